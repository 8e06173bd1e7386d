"""Numerical values of expressions: on NumPy arrays, or to many digits."""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy.codegen.cfunctions import expm1

Array = NDArray[Any]
Values = Mapping[sp.Symbol, Any]


class fabs(sp.Function):
    """An absolute value that SymPy leaves as it is written."""


# SymPy function: its name in NumPy. mpmath uses SymPy's names.
NUMPY_NAMES = {
    sp.sin: "sin",
    sp.cos: "cos",
    sp.tan: "tan",
    sp.asin: "arcsin",
    sp.acos: "arccos",
    sp.atan: "arctan",
    sp.atan2: "arctan2",
    sp.sinh: "sinh",
    sp.cosh: "cosh",
    sp.tanh: "tanh",
    sp.asinh: "arcsinh",
    sp.acosh: "arccosh",
    sp.atanh: "arctanh",
    sp.exp: "exp",
    expm1: "expm1",
    sp.log: "log",
    sp.Abs: "abs",
    fabs: "abs",
    sp.sign: "sign",
}
RECIPROCALS = {sp.cot: sp.tan, sp.sec: sp.cos, sp.csc: sp.sin}
_FOLDS: dict[type, Callable[[Any, Any], Any]] = {
    sp.Add: operator.add,
    sp.Mul: operator.mul,
    sp.And: operator.and_,
    sp.Or: operator.or_,
    sp.Lt: operator.lt,
    sp.Le: operator.le,
    sp.Gt: operator.gt,
    sp.Ge: operator.ge,
    sp.Eq: operator.eq,
    sp.Ne: operator.ne,
}


def on_arrays(expr: sp.Basic, values: Values, *, known_real: bool = False) -> Array:
    """Evaluate in floating point, with NaN where the expression is not real.

    With `known_real`, an argument just outside a function's domain is put down to rounding.
    """
    known: dict[sp.Basic, Any] = dict(values)

    def walk(node: sp.Basic) -> Any:
        if node not in known:
            known[node] = _array_node(node, walk, known_real)
        return known[node]

    shapes = {v.shape if hasattr(v, "shape") else np.shape(v) for v in values.values()}
    shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    with np.errstate(all="ignore"):
        found = np.broadcast_to(walk(expr), shape)
    # `walk` refers to itself, so its arrays would otherwise wait for the collector.
    known.clear()
    return found


@lru_cache(maxsize=4096, typed=True)
def _constant(node: sp.Basic) -> Any:
    if node is sp.true or node is sp.false:
        return np.bool_(bool(node))
    return np.float64(node if node.is_extended_real else "nan")


def _array_node(node: sp.Basic, walk: Callable[[sp.Basic], Any], known_real: bool) -> Any:
    if not node.args:
        return _constant(node)
    if isinstance(node, sp.Piecewise):
        choices, conditions = zip(*((walk(e), walk(c)) for e, c in node.args), strict=True)
        return np.select(np.broadcast_arrays(*conditions), choices, np.nan)
    args = [walk(arg) for arg in node.args]
    if node.func in _FOLDS:
        return reduce(_FOLDS[node.func], args)
    if known_real and isinstance(node, sp.asin | sp.acos):
        args[0] = np.clip(args[0], -1, 1)
    if known_real and node.is_Pow and not node.exp.is_Integer:
        args[0] = np.maximum(args[0], 0)
    if node.is_Pow:
        return _power(*args) if node.exp.is_Integer else np.power(*args)
    if isinstance(node, sp.Max | sp.Min):
        return reduce(np.maximum if isinstance(node, sp.Max) else np.minimum, args)
    if node.func in RECIPROCALS:
        return 1 / getattr(np, NUMPY_NAMES[RECIPROCALS[node.func]])(*args)
    return getattr(np, NUMPY_NAMES[node.func])(*args)


def _power(base: Any, exponent: float) -> Any:
    """A few products take a tenth of the time of a power."""
    if not 2 < abs(exponent) <= 8:
        return np.power(base, exponent)
    half = _power(base, abs(exponent) // 2)
    whole = half * half * base if exponent % 2 else half * half
    return whole if exponent > 0 else 1 / whole


def at_precision(expr: sp.Basic, values: Values, *, known_real: bool = False) -> Any:
    """As `on_arrays`, for single numbers at mpmath's working precision."""
    known: dict[sp.Basic, Any] = {symbol: mpmath.mpf(value) for symbol, value in values.items()}

    def walk(node: sp.Basic) -> Any:
        if node not in known:
            try:
                value = _precise_node(node, walk, known_real)
            except ZeroDivisionError:
                value = mpmath.nan
            known[node] = mpmath.nan if isinstance(value, mpmath.mpc) else value
        return known[node]

    return walk(expr)


def _precise_node(node: sp.Basic, walk: Callable[[sp.Basic], Any], known_real: bool) -> Any:
    if node is sp.true or node is sp.false:
        return bool(node)
    if node.is_Rational:
        return mpmath.mpf(node.p) / node.q
    if not node.args:
        return (
            mpmath.mpf(str(node.evalf(mpmath.mp.dps)).replace("oo", "inf"))
            if node.is_extended_real
            else mpmath.nan
        )
    if isinstance(node, sp.Piecewise):
        return next((walk(e) for e, condition in node.args if walk(condition)), mpmath.nan)
    args = [walk(arg) for arg in node.args]
    if node.func in _FOLDS:
        return reduce(_FOLDS[node.func], args)
    if any(mpmath.isnan(arg) for arg in args):
        return mpmath.nan
    if known_real and isinstance(node, sp.asin | sp.acos):
        args[0] = min(max(args[0], -1), 1)
    if known_real and node.is_Pow and not node.exp.is_Integer:
        args[0] = max(args[0], mpmath.mpf(0))
    if node.is_Pow:
        return args[0] ** args[1]
    builtin: Any = {sp.Max: max, sp.Min: min, sp.Abs: abs}.get(node.func)
    return (builtin or getattr(mpmath, node.func.__name__))(*args)


def unknown_functions(expr: sp.Basic) -> list[str]:
    """The names of the operations in an expression that cannot be evaluated."""
    known = {*NUMPY_NAMES, *RECIPROCALS, *_FOLDS, sp.Pow, sp.Max, sp.Min, sp.Piecewise}
    known.add(sp.functions.elementary.piecewise.ExprCondPair)
    nodes = sp.preorder_traversal(expr)
    return sorted({n.func.__name__ for n in nodes if n.args and n.func not in known})
