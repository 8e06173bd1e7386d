"""Write down what a function of arrays does, by running it on stand-ins.

Unlike SymPy's trees, a tape shares what is repeated, so derivatives of long formulas stay short.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin


class UntraceableError(Exception):
    """The function does something that a tape cannot hold, such as branching on a value."""


@dataclass(eq=False, repr=False)
class Term(NDArrayOperatorsMixin):
    """A NumPy function of earlier terms and of numbers, or else an argument."""

    tape: "Tape"
    number: int
    operation: str
    parts: tuple[Any, ...]
    # Whether it changes within a row of inputs.
    varies: bool

    def __array_ufunc__(self, ufunc: Any, method: str, *parts: Any, **options: Any) -> Any:
        if method != "__call__":
            raise UntraceableError(method)
        # Work in place gives a new term, to which Python then binds the name.
        return self.tape.apply(ufunc.__name__, *parts)

    def __array_function__(self, function: Any, _: Any, parts: Any, __: Any) -> Any:
        if function is np.clip:
            return np.minimum(np.maximum(parts[0], parts[1]), parts[2])
        if function is not np.where:
            raise UntraceableError(function.__name__)
        return self.tape.apply("where", *parts)

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise UntraceableError("an array of terms")

    def __bool__(self) -> bool:
        raise UntraceableError("a branch")


class Tape:
    """Terms in the order of their making. None is made twice."""

    def __init__(self) -> None:
        self._terms: dict[Any, Term] = {}

    def arguments(self, count: int, *, varies: bool) -> list[Term]:
        return [self._term(len(self._terms), "argument", (), varies) for _ in range(count)]

    def apply(self, operation: str, *given: Any) -> Any:
        parts = tuple(p if isinstance(p, Term) else np.asarray(p).item() for p in given)
        if (plainer := _plainer(operation, *parts)) is not None:
            return plainer
        key = (operation, *(p.number if isinstance(p, Term) else repr(p) for p in parts))
        return self._term(key, operation, parts, any(getattr(p, "varies", False) for p in parts))

    def _term(self, key: Any, operation: str, parts: tuple[Any, ...], varies: bool) -> Term:
        return self._terms.setdefault(key, Term(self, len(self._terms), operation, parts, varies))


def _is(part: Any, number: float) -> bool:
    return not isinstance(part, Term) and part == number


def _plainer(operation: str, first: Any, second: Any = None, *_: Any) -> Any:
    """The result without this operation, or None. Derivatives are full of zeros and ones."""
    if operation == "add" and (_is(first, 0) or _is(second, 0)):
        return second if _is(first, 0) else first
    if operation == "subtract" and _is(second, 0):
        return first
    if operation == "multiply" and (_is(first, 0) or _is(second, 0)):
        return 0.0
    if operation == "multiply" and (_is(first, 1) or _is(second, 1)):
        return second if _is(first, 1) else first
    if operation == "square":
        return first * first
    if operation == "reciprocal":
        return 1 / first
    # Division is slow, so all that have one divisor share its inverse.
    if operation == "divide" and not _is(first, 1):
        return first * np.divide(1.0, second)
    if operation == "power" and not isinstance(second, Term) and float(2 * second).is_integer():
        return _power(first, second)
    return None


def _power(base: Term, exponent: float) -> Any:
    if exponent < 0:
        return _power(1 / base, -exponent)
    if exponent < 2:
        return (base if exponent >= 1 else 1.0) * (np.sqrt(base) if exponent % 1 else 1.0)
    half = _power(base, exponent // 2)
    return half * half * _power(base, exponent % 2)


def needed_for(results: Iterable[Any]) -> list[Term]:
    """The terms that some results rest on, with those themselves, in order."""
    found: dict[int, Term] = {}
    waiting = list(results)
    while waiting:
        if isinstance(term := waiting.pop(), Term) and term.number not in found:
            found[term.number] = term
            waiting += term.parts
    return [found[number] for number in sorted(found)]


def replayed(
    results: Sequence[Any], known: dict[int, Any], rules: dict[str, Callable[..., Any]]
) -> list[Any]:
    """The results for arguments given by their numbers. `rules` replace NumPy's functions."""
    known = dict(known)

    def value(part: Any) -> Any:
        return known[part.number] if isinstance(part, Term) else part

    for term in needed_for(results):
        if term.number not in known:
            rule = rules.get(term.operation) or getattr(np, term.operation)
            known[term.number] = rule(*map(value, term.parts))
    return [value(result) for result in results]


# From the result and the parts, the derivative by each part.
_SLOPES: dict[str, Callable[..., tuple[Any, ...]]] = {
    "add": lambda y, a, b: (1, 1),
    "subtract": lambda y, a, b: (1, -1),
    "negative": lambda y, a: (-1,),
    "multiply": lambda y, a, b: (b, a),
    "divide": lambda y, a, b: (1 / b, -y / b),
    "power": lambda y, a, b: (b * a ** (b - 1), y * np.log(a)),
    "sqrt": lambda y, a: (0.5 / y,),
    "exp": lambda y, a: (y,),
    "expm1": lambda y, a: (np.exp(a),),
    "log": lambda y, a: (1 / a,),
    "sin": lambda y, a: (np.cos(a),),
    "cos": lambda y, a: (-np.sin(a),),
    "tan": lambda y, a: (1 + y * y,),
    "sinh": lambda y, a: (np.cosh(a),),
    "cosh": lambda y, a: (np.sinh(a),),
    "tanh": lambda y, a: (np.cosh(a) ** -2,),
    "arcsin": lambda y, a: ((1 - a * a) ** -0.5,),
    "arccos": lambda y, a: (-((1 - a * a) ** -0.5),),
    "arctan": lambda y, a: (1 / (1 + a * a),),
    "arctan2": lambda y, a, b: (b / (a * a + b * b), -a / (a * a + b * b)),
    "arcsinh": lambda y, a: ((a * a + 1) ** -0.5,),
    "arccosh": lambda y, a: ((a * a - 1) ** -0.5,),
    "arctanh": lambda y, a: (1 / (1 - a * a),),
    "absolute": lambda y, a: (np.sign(a),),
    "sign": lambda y, a: (0,),
    "maximum": lambda y, a, b: (np.where(a > b, 1.0, 0.0), np.where(a > b, 0.0, 1.0)),
    "minimum": lambda y, a, b: (np.where(a < b, 1.0, 0.0), np.where(a < b, 0.0, 1.0)),
}


def derivatives(results: Sequence[Any], by: Term) -> list[Any]:
    """The derivative of each result by one argument."""
    known: dict[int, Any] = {by.number: 1.0}

    def slope(part: Any) -> Any:
        return known.get(part.number, 0.0) if isinstance(part, Term) else 0.0

    for term in needed_for(results):
        inner = [slope(part) for part in term.parts]
        if all(_is(each, 0) for each in inner):
            continue
        if term.operation == "where":
            known[term.number] = np.where(term.parts[0], *inner[1:])
        elif term.operation in _SLOPES:
            outer = _SLOPES[term.operation](term, *term.parts)
            known[term.number] = sum(a * b for a, b in zip(outer, inner, strict=True))
        elif term.operation not in _COMPARISONS:
            raise UntraceableError(term.operation)
    return [slope(result) for result in results]


_COMPARISONS = {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal"}
