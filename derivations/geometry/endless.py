"""Decide things about places at infinity, by what happens as FAR grows."""

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.logic.conditions import Condition, Sign, map_signs
from yieldline.derivations.terms.integration import monomials

_FAR = FAR.plain


@lru_cache(maxsize=8192)
def far_limit(expr: sp.Expr) -> sp.Expr:
    """An expression free of FAR, with the sign that this one has once FAR is large enough."""
    if not sp.sympify(expr).has(_FAR):
        return expr
    top, bottom = map(_leading, sp.fraction(sp.together(expr)))
    return top / bottom


def _leading(expr: sp.Expr) -> sp.Expr:
    if not expr.is_polynomial(_FAR):
        raise InputError(
            "A place at oo cannot be worked out here. Let it run along x or y, or give it as "
            "towards(angle, oo, start)."
        )
    by_power = sorted(monomials(expr, [_FAR]).items(), key=lambda pair: pair[0], reverse=True)
    return next((factor for _, factor in by_power if not is_zero(factor)), sp.S.Zero)


def at_infinity(condition: Condition) -> Condition:
    """The condition once FAR is large enough."""
    return map_signs(condition, lambda sign: Sign(far_limit(sign.expr), sign.relation))


def finite_points(points: Iterable[Vector]) -> tuple[Vector, ...]:
    """Those of the points that are not at infinity."""
    return tuple(point for point in points if not sp.Tuple(*point).has(_FAR))
