"""Put numbers into what a declaration states. A point in the plane is a complex number."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.language.coordinates import FAR, SPACE, with_far
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.second_opinion.work import UnclearError

Values = Mapping[str, float]


def write_out_groups(expr: sp.Basic) -> sp.Basic:
    """The expression with each group replaced by its definition."""
    groups = {q: q.facts.definition for q in expr.atoms(Quantity) if q.facts.definition is not None}
    return write_out_groups(expr.xreplace(groups)) if groups else expr


@lru_cache(maxsize=4096, typed=True)
def as_function(stated: Any) -> tuple[list[str], Callable[..., Any]]:
    """The names that an expression needs, and a function of their values."""
    expr = write_out_groups(
        stated if isinstance(stated, sp.Basic) else read_expression(stated, "A number")
    )
    symbols = sorted(expr.free_symbols, key=str)
    names = [symbol.name for symbol in symbols]
    if expr.is_Symbol:
        return names, float
    plain = {symbol: sp.Symbol(f"x{n}", real=True) for n, symbol in enumerate(symbols)}
    body = expr.xreplace(plain)
    return names, sp.lambdify(
        [*plain.values()], body, [{"inf": math.inf}, "math"], docstring_limit=0
    )


class Numbers:
    """Gives the value of whatever a declaration states, for one set of inputs and variables."""

    def __init__(self, values: Values) -> None:
        self.values = {FAR.name: 0.0, **values}

    def reaching_beyond(self, stated: Iterable[Any]) -> "Numbers":
        """The same numbers, in which a place at infinity lies well beyond these points."""
        finite = Numbers({**self.values, FAR.name: 0.0})
        sizes = (abs(finite(with_far(part))) for point in stated for part in point)
        return Numbers({**self.values, FAR.name: 9 * max(sizes, default=0.0)})

    def at(self, stated: Any, point: Iterable[float]) -> float:
        """The value of a polynomial in the coordinates."""
        place = zip((each.name for each in SPACE), point, strict=False)
        return Numbers({**self.values, **dict(place)})(stated)

    def __call__(self, stated: Any) -> float:
        names, function = as_function(stated)
        try:
            value = float(function(*(self.values[name] for name in names)))
        except (ArithmeticError, ValueError, TypeError):
            raise UnclearError from None
        if math.isnan(value):
            raise UnclearError
        return value

    def point(self, stated: Any) -> complex:
        x, y = with_far(stated)
        return complex(self(x), self(y))

    def points(self, stated: Iterable[Any]) -> list[complex]:
        return [self.point(each) for each in stated]

    def heading(self, stated: Any) -> complex:
        """A direction in the plane, of length 1."""
        direction = self.point(stated)
        return direction / abs(direction)

    def vector(self, stated: Iterable[Any]) -> Array:
        return np.array([self(with_far(part)) for part in stated])

    def vectors(self, stated: Iterable[Any]) -> Array:
        return np.array([self.vector(each) for each in stated]).reshape(-1, 3)

    def meets(self, limit: Any, leeway: float = 0.0) -> bool:
        """Whether an inequality holds, or misses by no more than this share of its terms."""
        if isinstance(limit, sp.And | sp.Or):
            join = all if isinstance(limit, sp.And) else any
            return join(self.meets(part, leeway) for part in limit.args)
        if leeway and isinstance(limit, sp.Le | sp.Ge | sp.Lt | sp.Gt):
            terms = (*sp.Add.make_args(limit.lts), *sp.Add.make_args(limit.gts))
            size = sum(abs(self(term)) for term in terms)
            return self(limit.lts) <= self(limit.gts) + leeway * size
        return bool(self(sp.sympify(limit)))

    def are_fixed(self, points: Iterable[Any], variables: Iterable[str]) -> bool:
        """Whether no variable moves any of the points."""
        names = {name for point in points for part in point for name in as_function(part)[0]}
        return names.isdisjoint(variables)
