"""Geometric decisions on symbolic points.

Each is made at one reference point of the inputs and variables. If it could go the other way
elsewhere, the condition under which it holds is recorded.
"""

from functools import cache

import mpmath
import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.numeric import Array, Values, at_precision, on_arrays
from yieldline.derivations.algebra.radicals import SignOf, simplify_roots
from yieldline.derivations.algebra.tidying import Signs, tidy
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC
from yieldline.derivations.algebra.vectors import Vector, dot, times
from yieldline.derivations.geometry.endless import at_infinity, far_limit
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    Condition,
    Sign,
    all_of,
    alternatives,
    conjuncts,
    holds,
    interior,
    map_signs,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import signs_on
from yieldline.derivations.logic.plain import by_factors, has_room, outside


def coordinates_at(points: tuple[Vector, ...], at: Values) -> Array:
    """The coordinates of symbolic points, for some values of their symbols."""
    return np.array([[on_arrays(sp.sympify(c), at) for c in point] for point in points])


class Decider:
    """Decides signs at a reference point, and records the conditions under which they hold."""

    def __init__(self, domain: Domain, reference: Values) -> None:
        """`domain` is open, and holds `reference`."""
        self.domain, self.reference = domain, reference
        self.recorded: dict[Condition, str] = {}
        # Coordinates are analytic, so one that vanishes at an arbitrary point does so everywhere.
        random = np.random.default_rng(2)
        self._arbitrary = {
            s: v * (1 + 1e-7 * random.random()) + 1e-13 for s, v in reference.items()
        }
        self._known: dict[sp.Expr, int] = {}
        self._places: dict[tuple[Vector, ...], Array] = {}
        # Many parts ask the same questions.
        self.is_zero = cache(self._is_zero)
        self._box = cache(lambda points: [(min(c), max(c)) for c in self.place(points).T.tolist()])
        self._is_ordered = cache(lambda low, high: domain.bounds(sp.sympify(high - low))[0] >= 0)

    def place(self, points: tuple[Vector, ...]) -> Array:
        """The points at the reference."""
        if points not in self._places:
            self._places[points] = coordinates_at(points, self.reference)
        return self._places[points]

    def are_apart(self, first: tuple[Vector, ...], second: tuple[Vector, ...]) -> bool:
        """True is a quick proof that one set of points always lies beyond the other on an axis."""
        for axis, (a, b) in enumerate(zip(self._box(first), self._box(second), strict=True)):
            if max(b[0] - a[1], a[0] - b[1]) > 1e-9 * max(map(abs, (*a, *b))):
                lows, highs = (first, second) if a[0] < b[0] else (second, first)
                if all(self._is_ordered(p[axis], q[axis]) for p in lows for q in highs):
                    return True
        return False

    def _is_zero(self, expr: sp.Expr) -> bool:
        """Zero everywhere: its value is rounding alone, and so changes with the precision."""
        values = []
        for digits in (60, 90):
            with mpmath.workdps(digits):
                values.append(at_precision(sp.sympify(expr), self._arbitrary))
        return not abs(values[0] - values[1]) < 1e-3 * abs(values[1])

    def sign(
        self, expr: sp.Expr, reason: str = "past it the parts would lie or move in another way"
    ) -> int:
        expr = far_limit(expr)
        if expr not in self._known:
            if self.is_zero(expr):
                self._known[expr] = 0
            else:
                with mpmath.workdps(60):
                    self._known[expr] = (
                        1 if at_precision(sp.sympify(expr), self._arbitrary) > 0 else -1
                    )
                self.require(Sign(self._known[expr] * expr), reason)
        return self._known[expr]

    def holds(self, condition: Condition) -> bool:
        """At the reference, where a sign that is zero everywhere counts as met."""
        return bool(holds(self.without_zeros(condition), self._arbitrary))

    def without_zeros(self, condition: Condition) -> Condition:
        return map_signs(
            at_infinity(condition), lambda sign: ALWAYS if self.is_zero(sign.expr) else sign
        )

    def require(self, condition: Condition, reason: str) -> None:
        """Narrow the domain to a condition that holds at the reference."""
        condition = by_factors(at_infinity(condition), self.domain)
        if condition == ALWAYS or not has_room(self.domain, outside(condition)):
            return
        cases = [all_of(*case) for case in alternatives(condition)]
        cases = [case for case in cases if holds(case, self._arbitrary)]
        if isinstance(condition, Sign) or not cases:
            self.recorded[condition] = reason
            self.domain = self.domain.extended_by({}, interior(condition))
        else:
            # One alternative is enough here. The others become further arrangements.
            for sign in conjuncts(max(cases, key=lambda case: self.domain.where(case).sum())):
                self.require(sign, reason)

    def simplify(self, expr: sp.Expr) -> sp.Expr:
        if self.is_zero(expr):
            return sp.S.Zero
        shifted, shifts = _with_angles_shifted(sp.sympify(expr))
        general, values = _with_angles_named(shifted)
        values |= shifts
        known = signs_on(self.domain)

        def specific(sign_of: SignOf) -> SignOf:
            return lambda factor: sign_of(sp.sympify(factor.xreplace(values)))

        free = simplify_roots(general, specific(lambda factor: self.sign(factor) or 1))
        return tidy(free, Signs(specific(known.proved), specific(known.guessed))).xreplace(values)

    def reduce(self, expr: sp.Expr) -> sp.Expr:
        """Lowest terms: quicker than `simplify`, for what no reader sees."""
        shifted, shifts = _with_angles_shifted(sp.sympify(expr))
        return sp.S.Zero if self.is_zero(expr) else lowest_terms(shifted).xreplace(shifts)

    def length(self, v: Vector) -> sp.Expr:
        return self.simplify(sp.sqrt(dot(v, v)))

    def unit(self, v: Vector) -> Vector:
        return times(1 / self.length(v), v)


class Glance(Decider):
    """Decides at the reference and records nothing. What it finds must be justified afterwards."""

    def require(self, condition: Condition, reason: str) -> None:
        pass


def _with_angles_shifted(expr: sp.Expr) -> tuple[sp.Expr, dict[sp.Symbol, sp.Expr]]:
    """A symbol for the π/4 + φ/2 of a slip line, in which sin φ too needs no √2."""

    def has_constant(within: sp.Expr, x: sp.Symbol) -> bool:
        return any(c.args[0].has(sp.pi) for c in within.atoms(*TRIGONOMETRIC) if c.has(x))

    shifts = {}
    for x in sorted(expr.free_symbols, key=str):
        if has_constant(expr, x):
            half = sp.Symbol(f"_half_{x}", real=True)
            shifted = expr.xreplace({x: 2 * half - sp.pi / 2})
            if not has_constant(shifted, half):
                expr, shifts[half] = shifted, sp.pi / 4 + x / 2
    return expr, shifts


def _with_angles_named(expr: sp.Expr) -> tuple[sp.Expr, dict[sp.Symbol, sp.Expr]]:
    """A symbol for the π/6 in sin(β + π/6), whose √3 would keep squares from showing."""
    names: dict[sp.Expr, sp.Symbol] = {}

    def named(call: sp.Expr) -> sp.Expr:
        constant, rest = call.args[0].as_independent(*call.free_symbols, as_Add=True)
        if rest == 0 or not (constant / sp.pi).is_Rational or (2 * constant / sp.pi).is_Integer:
            return call
        # SymPy writes an angle and its complement in turn, so both get one symbol.
        quarters, small = divmod(constant / sp.pi + sp.Rational(1, 4), sp.S.Half)
        small -= sp.Rational(1, 4)
        name = names.setdefault(abs(small) * sp.pi, sp.Dummy("angle", real=True))
        return call.func(rest + quarters * sp.pi / 2 + sp.sign(small) * name)

    general = expr.replace(
        lambda node: isinstance(node, TRIGONOMETRIC) and node.free_symbols, named
    )
    return general, {name: value for value, name in names.items()}
