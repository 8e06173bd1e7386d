"""Recover the program of a generated module, of this version or an earlier one.

The module's own functions are run on stand-ins that write down each operation. Nothing is
simplified, so the order in which floats are rounded stays as it is.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from types import FunctionType
from typing import Any

import numpy as np
import sympy as sp
from numpy.lib.mixins import NDArrayOperatorsMixin

from yieldline.codegen.program.record import Branch, Check, Formula, Input, Program
from yieldline.derivations.algebra.numeric import NUMPY_NAMES, fabs


def _as_written(kind: Any) -> Callable[..., sp.Basic]:
    return partial(kind, evaluate=False)


_add, _multiply, _power = map(_as_written, (sp.Add, sp.Mul, sp.Pow))
_OPERATIONS: dict[str, Callable[..., sp.Basic]] = {
    **{name: _as_written(kind) for kind, name in NUMPY_NAMES.items()},
    "add": _add,
    "subtract": lambda a, b: _add(a, _multiply(-1, b)),
    "negative": lambda a: _multiply(-1, a),
    "multiply": _multiply,
    "divide": lambda a, b: _multiply(a, _power(b, -1)),
    "reciprocal": lambda a: _power(a, -1),
    "power": _power,
    "sqrt": lambda a: _power(a, sp.S.Half),
    "absolute": fabs,
    "maximum": _as_written(sp.Max),
    "minimum": _as_written(sp.Min),
    "clip": lambda a, low, high: sp.Min(sp.Max(a, low, evaluate=False), high, evaluate=False),
    "where": lambda when, a, b: sp.Piecewise((a, when), (b, True), evaluate=False),
    "less": _as_written(sp.Lt),
    "less_equal": _as_written(sp.Le),
    "greater": _as_written(sp.Gt),
    "greater_equal": _as_written(sp.Ge),
    "equal": _as_written(sp.Eq),
    "not_equal": _as_written(sp.Ne),
    "bitwise_and": _as_written(sp.And),
    "bitwise_or": _as_written(sp.Or),
    "invert": _as_written(sp.Not),
}


@dataclass(eq=False)
class _StandIn(NDArrayOperatorsMixin):
    expr: sp.Basic

    def __array_ufunc__(self, ufunc: Any, _: str, *arguments: Any, **__: Any) -> "_StandIn":
        return _StandIn(_OPERATIONS[ufunc.__name__](*map(_expr, arguments)))

    def __array_function__(self, function: Any, _: Any, arguments: Any, __: Any) -> "_StandIn":
        return _StandIn(_OPERATIONS[function.__name__](*map(_expr, arguments)))


def _expr(value: Any) -> sp.Basic:
    return value.expr if isinstance(value, _StandIn) else sp.sympify(np.asarray(value).item())


def recover_program(module: Any) -> Program:
    """The checks and the loads of a module in closed form, without its optima and its words."""
    losses: dict[sp.Basic, sp.Basic] = {}

    def noted(value: Any, lost: Any, *_: Any) -> Any:
        losses[_expr(value)] = _expr(lost)
        return value

    given = {name: _StandIn(sp.Symbol(name)) for name in module._INPUTS}
    names = {**module._regimes.__globals__, "_reworked": noted}
    regimes = FunctionType(module._regimes.__code__, names)(np.less_equal, False, **given)
    branches = []
    for number, (applies, value, *_) in enumerate(regimes, 1):
        least = _expr(value)
        formula = Formula(least, losses.get(least, sp.S.Zero), least, least)
        branches.append(Branch(number, _expr(applies), formula))
    return Program(
        tuple(map(Input, module._INPUTS)),
        tuple(Check(_expr(met)) for met, _, _ in module._limits(**given)),
        tuple(branches),
        module._SEEKS_GREATEST,
        module._HAS_DEAD_LOAD,
    )
