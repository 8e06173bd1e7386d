"""Prepare a formula for floating point: rewrite what cancels, and bound what still may."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from sympy.codegen.cfunctions import expm1

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.logic.ranges import Range, Ranges, bounds
from yieldline.derivations.precision.rounding import roundings_lost, with_definitions

Definitions = Mapping[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class GuardedFormula:
    """A formula prepared for floating point.

    `quick` is for floats, and is off by `lost` roundings. `exact` is in the inputs alone.
    """

    quick: sp.Expr
    lost: sp.Expr
    exact: sp.Expr

    @property
    def inputs(self) -> list[sp.Symbol]:
        return sorted(self.exact.free_symbols, key=str)


def guard_against_rounding(
    expr: sp.Expr, ranges: Ranges, definitions: Definitions
) -> GuardedFormula:
    """Rewrite a formula so that it cancels less, and bound what it still loses.

    `definitions` gives each group or constant that the formula may hold, in the inputs.
    """
    return _guarded(expr, tuple(ranges.items()), tuple(definitions.items()))


@lru_cache(maxsize=1024)
def _guarded(
    expr: sp.Expr,
    spans: tuple[tuple[sp.Symbol, Range], ...],
    named: tuple[tuple[sp.Symbol, sp.Expr], ...],
) -> GuardedFormula:
    ranges, definitions = dict(spans), dict(named)
    known = with_definitions(ranges, definitions)
    quick, lost = expr, roundings_lost(expr, ranges, definitions)
    for rewrite in (_with_tangents, _in_expm1, _without_differences):
        if lost != 0 and (other := rewrite(quick, known)) != quick:
            quick, lost = other, roundings_lost(other, ranges, definitions)
    exact = sp.sympify(expr.xreplace(definitions))
    if lost != 0 and (zero := _plain_zeros(exact, ranges)) != sp.false:
        quick, lost = (sp.Piecewise((0, zero), (each, True)) for each in (quick, lost))
    return GuardedFormula(quick, lost, exact)


def _plain_zeros(expr: sp.Expr, ranges: Ranges) -> sp.Basic:
    """Where an input of zero, such as no steel, leaves exactly nothing. No float can show that."""
    signed = {s: sp.Dummy(positive=True) for s in ranges if bounds(s, ranges)[0] >= 0}
    used = (s for s in signed if s in expr.free_symbols and not _is_never_zero(s, ranges))
    return sp.Or(*(sp.Eq(s, 0) for s in used if expr.xreplace({**signed, s: sp.S.Zero}) == 0))


def _without_differences(expr: sp.Expr, ranges: Ranges) -> sp.Expr:
    def rewritten(total: sp.Expr) -> sp.Expr:
        for first, second in (total.args, total.args[::-1]):
            number, rest = first.as_coeff_Mul()
            if second == -number and isinstance(rest, sp.exp):
                return number * expm1(*rest.args)
            if second == -number and isinstance(rest, sp.cos):
                return -2 * number * sp.sin(rest.args[0] / 2) ** 2
            if second == -number and isinstance(rest, sp.sin) and bounds(rest, ranges)[0] >= 0:
                return -number * sp.cos(*rest.args) ** 2 / (1 + rest)
            if any(map(is_root, sp.Mul.make_args(first))) and _opposed(first, second, ranges):
                # √(a² + h²) − a is h²/(√(a² + h²) + a).
                square = sp.expand(first**2)
                top = square - sp.expand(second**2)
                is_safe = _is_never_zero(top, ranges) or _is_never_zero(second, ranges)
                if is_safe and len(sp.Add.make_args(top)) < len(sp.Add.make_args(square)):
                    return sp.factor_terms(top) / (first - second)
        return total

    return expr.replace(lambda node: node.is_Add and len(node.args) == 2, rewritten)


def _opposed(first: sp.Expr, second: sp.Expr, ranges: Ranges) -> bool:
    return bounds(first * second, ranges)[1] <= 0


def _is_never_zero(expr: sp.Expr, ranges: Ranges) -> bool:
    low, high = bounds(expr, ranges)
    if low > 1e-9 or high < -1e-9:
        return True
    if expr in ranges:
        span = ranges[expr]
        return low >= 0 and (span.open_low or _is_never_zero(span.low, ranges))
    parts = expr.args if expr.is_Mul else expr.args[:1] if expr.is_Pow else ()
    return bool(parts) and all(_is_never_zero(part, ranges) for part in parts)


def _with_tangents(expr: sp.Expr, _: Ranges) -> sp.Expr:
    """arcsin x is steep at x = 1, but 1 − x may be known there to all its digits."""

    def rewritten(call: sp.Expr) -> sp.Expr:
        (x,) = call.args
        if x.is_number or size(x) > 60 or x.has(sp.Piecewise):
            return call
        other = sp.sqrt(factorise(1 - x).expr * factorise(1 + x).expr)
        sides = (x, other) if isinstance(call, sp.asin) else (other, x)
        return sp.atan2(*sides, evaluate=False)

    return expr.replace(lambda node: isinstance(node, sp.asin | sp.acos), rewritten)


def _in_expm1(expr: sp.Expr, ranges: Ranges) -> sp.Expr:
    """For a small x, the ones in a sum of multiples of exp(x) may cancel exactly."""
    rising = [call for call in expr.atoms(sp.exp) if bounds(call.args[0], ranges)[0] >= 0]
    if len(rising) != 1 or size(expr) > 200 or expr.has(sp.Piecewise, sp.atan2):
        return expr
    other = factorise(expr.xreplace({rising[0]: 1 + expm1(*rising[0].args)})).expr
    return other if size(other) < 2 * size(expr) else expr
