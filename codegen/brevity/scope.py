"""The inputs of a result: samples, which suggest a shorter form, and a domain to prove it on."""

from functools import cached_property, partial

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.algebra.tidying import Signs
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.groups import in_groups
from yieldline.derivations.minimiser.problem import Point

_SAMPLES = 800
# With fewer points than this in a regime, agreement could be chance.
_ENOUGH = 4


class Scope:
    """What may be assumed of the symbols in one result."""

    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.problem = derivation, derivation.minimum.problem
        self.inputs = Domain(self.problem.parameters, self.problem.facts)

    @cached_property
    def points(self) -> dict[sp.Symbol, Array]:
        drawn = {symbol: values[:_SAMPLES] for symbol, values in self.inputs.points.items()}
        return self.with_groups(drawn or {sp.Dummy(): np.zeros(_ENOUGH)})

    def with_groups(self, inputs: Values) -> dict[sp.Symbol, Array]:
        return {**inputs, **{g: on_arrays(e, inputs) for g, e in self.problem.groups.items()}}

    @cached_property
    def _grouped(self) -> Domain:
        grouped, _ = in_groups(self.problem)
        return Domain(grouped.parameters, grouped.facts)

    def domain_of(self, expr: sp.Basic) -> Domain | None:
        """One that has all the symbols of an expression, if any has."""
        if expr.free_symbols <= self.inputs.ranges.keys():
            return self.inputs
        return self._grouped if expr.free_symbols <= self._grouped.ranges.keys() else None

    def where(self, condition: sp.Basic) -> Array:
        return on_arrays(condition, self.points)

    def within(self, condition: sp.Basic, optimum: Point) -> dict[sp.Symbol, Array] | None:
        """The samples that meet a condition, with the variables there. None if they are few."""
        rows = np.flatnonzero(self.where(condition))[:60]
        inputs = {symbol: values[rows] for symbol, values in self.points.items()}
        if len(rows) < _ENOUGH:
            return None
        return {**inputs, **{x: on_arrays(value, inputs) for x, value in optimum.items()}}

    def signs(self, points: Values) -> Signs:
        """Proved by the ranges alone, which is quick, and guessed at these points."""

        def proved(expr: sp.Expr) -> int:
            low, high = self.inputs.bounds(expr.xreplace(self.problem.groups))
            return int(low >= 0) or -int(high <= 0)

        return Signs(proved, partial(sign_at, points))


def sign_at(points: Values, expr: sp.Expr) -> int:
    """1 or -1 if an expression has that sign at all of some points, and otherwise 0."""
    if not expr.free_symbols <= points.keys():
        return 0
    values = on_arrays(expr, points)
    return int((values > 0).any()) - int((values < 0).any())


def agree(first: sp.Expr, second: sp.Expr, points: Values) -> bool:
    """Whether two formulas are one at some points."""
    if not sp.Tuple(first, second).free_symbols <= points.keys():
        return False
    ours, theirs = on_arrays(first, points), on_arrays(second, points)
    # Rounding spoils a few digits at the odd point, but a wrong branch spoils them all.
    rough, close = (np.isclose(ours, theirs, rtol=share, atol=0) for share in (1e-3, 1e-9))
    return bool(rough.all() and close.mean() > 0.7)
