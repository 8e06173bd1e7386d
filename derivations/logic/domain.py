"""A set of points given by ranges and facts, and what can be proved on it."""

from functools import cached_property

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    Sign,
    all_of,
    conjuncts,
    holds,
    interior,
    symbols_in,
)
from yieldline.derivations.logic.prover import decide
from yieldline.derivations.logic.ranges import Bounds, Ranges, bounds, draw_points

_DRAWN, _KEPT = 12000, 3000


class Domain:
    """The points that lie in some ranges and meet some facts.

    Sample points can show that something is possible. Only a proof shows that it is not.
    """

    def __init__(self, ranges: Ranges, facts: Condition = ALWAYS) -> None:
        self.ranges = dict(ranges)
        self.facts = facts
        limits = [limit for symbol, span in ranges.items() for limit in span.limits(symbol)]
        self._everything = all_of(*limits, facts)
        self._possible: dict[Condition, bool] = {}
        self._signs: dict[sp.Expr, int] = {}

    @cached_property
    def points(self) -> dict[sp.Symbol, Array]:
        """Seeded samples, which grow by each point that the prover finds."""
        drawn = draw_points(self.ranges, _DRAWN)
        kept = np.flatnonzero(holds(self._everything, drawn))[:_KEPT]
        return {symbol: values[kept] for symbol, values in drawn.items()}

    def extended_by(self, ranges: Ranges, *facts: Condition) -> "Domain":
        return Domain({**self.ranges, **ranges}, all_of(self.facts, *facts))

    def interior(self) -> "Domain":
        return Domain({s: span.interior() for s, span in self.ranges.items()}, interior(self.facts))

    def bounds(self, expr: sp.Expr) -> Bounds:
        return bounds(expr, self.ranges)

    def values(self, expr: sp.Expr) -> Array:
        return np.atleast_1d(on_arrays(expr, self.points))

    def where(self, condition: Condition) -> Array:
        return np.atleast_1d(holds(condition, self.points))

    def contains(self, point: Values, condition: Condition = ALWAYS) -> bool:
        return bool(self.holds_at(point, condition))

    def holds_at(self, points: Values, condition: Condition = ALWAYS) -> Array:
        """Which of some points lie in the domain, and meet a condition."""
        return holds(all_of(self._everything, condition), points)

    def possible(self, *conditions: Condition) -> bool:
        """False is a proof that the conditions never hold together."""
        condition = all_of(*conditions)
        if condition not in self._possible:
            self._possible[condition] = condition != NEVER and (
                bool(self.where(condition).any()) or not self.refutes(condition)
            )
        return self._possible[condition]

    def refutes(self, condition: Condition) -> bool:
        """Ask the prover, whatever the samples say."""
        if self._is_beyond_bounds(condition):
            return True
        answer = decide(all_of(condition, *self._bearing_on(condition)), self.ranges)
        if answer.suggestion:
            self._remember(answer.suggestion)
        return answer.impossible

    def _is_beyond_bounds(self, condition: Condition) -> bool:
        """Whether intervals alone rule out a part that must hold."""
        for part in conjuncts(condition):
            if isinstance(part, Sign):
                low, high = self.bounds(part.expr)
                if high < -1e-9 or (part.relation == "==" and low > 1e-9):
                    return True
        return False

    def _is_never_zero(self, expr: sp.Expr) -> bool:
        """Whether it is built by sums and products from symbols that are always positive."""
        if expr.is_Symbol:
            span = self.ranges.get(expr)
            return bool(span and span.open_low and self.bounds(span.low)[0] >= 0)
        if expr.is_Add:
            is_rising = all(self.bounds(term)[0] >= 0 for term in expr.args)
            return is_rising and any(map(self._is_never_zero, expr.args))
        if expr.is_Mul or (expr.is_Pow and expr.exp.is_Rational):
            return all(map(self._is_never_zero, expr.args))
        return bool(expr.is_Rational and expr != 0)

    def sign(self, expr: sp.Expr) -> int:
        """1 if proved never negative, -1 if proved never positive, and otherwise 0."""
        if expr not in self._signs:
            self._signs[expr] = self._proved_sign(expr)
        return self._signs[expr]

    def _proved_sign(self, expr: sp.Expr) -> int:
        low, high = self.bounds(expr)
        if low >= 0 or high <= 0:
            return 1 if low >= 0 else -1
        values = self.values(expr)
        for side in (1, -1):
            if not (side * values < -1e-9).any() and self._never(Sign(-side * expr, ">")):
                return side
        return 0

    def can_vanish(self, expr: sp.Expr) -> bool:
        low, high = self.bounds(expr)
        if low > 1e-9 or high < -1e-9 or isinstance(expr, sp.exp) or self._is_never_zero(expr):
            return False
        if expr.is_Pow and not expr.exp.is_number and not self.can_vanish(expr.base):
            return False
        values = self.values(expr)
        return bool((values > 0).any() and (values < 0).any()) or not self._never(Sign(expr, "=="))

    def _never(self, condition: Condition) -> bool:
        if condition not in self._possible:
            self._possible[condition] = not self.refutes(condition)
        return not self._possible[condition]

    def _bearing_on(self, condition: Condition) -> list[Condition]:
        """The facts linked to a condition through shared symbols. The rest only slow Z3."""
        symbols = symbols_in(condition)
        facts = [(fact, symbols_in(fact)) for fact in conjuncts(self._everything)]
        for _ in self.ranges:
            symbols = symbols.union(*(own for _, own in facts if own & symbols))
        return [fact for fact, own in facts if own & symbols or not symbols or not own]

    def _remember(self, suggestion: dict[sp.Symbol, float]) -> None:
        others = self.points if all(map(len, self.points.values())) else draw_points(self.ranges, 1)
        point = {symbol: suggestion.get(symbol, others[symbol][0]) for symbol in self.ranges}
        if self.contains(point):
            for symbol, value in point.items():
                self.points[symbol] = np.append(self.points[symbol], value)
