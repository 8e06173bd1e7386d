"""Inequalities between angles, restated in sines and cosines."""

import math

import sympy as sp

from yieldline.derivations.algebra.unfolding import INVERSES
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    Relation,
    Sign,
    all_of,
    any_of,
    map_signs,
)
from yieldline.derivations.logic.ranges import ROUNDING, Ranges, bounds


def is_linear(expr: sp.Expr) -> bool:
    """Whether this is a constant plus rational multiples of symbols."""
    return all(t.is_number or t.as_coeff_Mul()[1].is_Symbol for t in sp.Add.make_args(expr))


def without_inverses(sign: Sign, ranges: Ranges) -> Condition:
    """An equivalent condition in which no term is an arcsine, arccosine or arctangent."""
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(sign.expr)]
    inverses = [(k, call) for k, call in terms if isinstance(call, INVERSES) and not call.is_number]
    if not inverses:
        return sign
    if sign.relation == "==":
        return all_of(*(without_inverses(Sign(side * sign.expr), ranges) for side in (1, -1)))
    by_bounds = _by_bounds(sign, ranges)
    if by_bounds != sign:
        return by_bounds
    multiple, call = max(inverses, key=lambda pair: abs(pair[0]))
    rest = sign.expr - multiple * call
    condition: Condition
    if isinstance(call, sp.acos):
        condition = Sign(rest + multiple * (sp.pi / 2 - sp.asin(call.args[0])), sign.relation)
    elif isinstance(call, sp.atan2):
        y, x = call.args
        cases = [
            all_of(
                Sign(side * y, ">"),
                Sign(rest + multiple * (side * sp.pi / 2 - sp.atan(x / y)), sign.relation),
            )
            for side in (1, -1)
        ]
        on_axis = [
            all_of(Sign(y, "=="), Sign(side * x), Sign(rest + multiple * angle, sign.relation))
            for side, angle in ((1, 0), (-1, sp.pi))
        ]
        condition = any_of(*cases, *on_axis)
    else:
        argument = sp.sign(multiple) * call.args[0]
        condition = _exceeds(call.func, argument, -rest / abs(multiple), sign.relation, ranges)
    return map_signs(condition, lambda inner: without_inverses(inner, ranges))


def _exceeds(
    inverse: type, argument: sp.Expr, angle: sp.Expr, relation: Relation, ranges: Ranges
) -> Condition:
    """inverse(argument) ≥ angle, for the arcsine or arctangent."""
    low, high = bounds(angle, ranges)
    if inverse is sp.asin:
        inside = argument - sp.sin(angle)
    elif any(t.as_coeff_Mul()[0].q == 2 for t in sp.Add.make_args(angle) if not t.is_number):
        # Stay with whole angles. This form is zero at both ends, so they are settled apart.
        inside = argument * (1 + sp.cos(2 * angle)) - sp.sin(2 * angle)
        below = NEVER if low > -math.pi / 2 + ROUNDING else Sign(-sp.pi / 2 - angle)
        not_above = ALWAYS if high < math.pi / 2 - ROUNDING else Sign(sp.pi / 2 - angle, ">")
        return any_of(below, all_of(not_above, Sign(inside, relation)))
    else:
        inside = argument * sp.cos(angle) - sp.sin(angle)
    below = NEVER if low >= -math.pi / 2 - ROUNDING else Sign(-sp.pi / 2 - angle, ">")
    not_above = ALWAYS if high <= math.pi / 2 + ROUNDING else Sign(sp.pi / 2 - angle)
    return any_of(below, all_of(not_above, Sign(inside, relation)))


def _by_bounds(sign: Sign, ranges: Ranges) -> Condition:
    low, high = bounds(sign.expr, ranges)
    if low > ROUNDING or (sign.relation == ">=" and low > -ROUNDING):
        return ALWAYS
    if high < -ROUNDING or (sign.relation == ">" and high < ROUNDING):
        return NEVER
    return sign


def consequence(sign: Sign, ranges: Ranges) -> Condition:
    """What an inequality that is linear in angles implies for their sines and cosines."""
    sine, cosine = sp.sin(sign.expr), sp.cos(sign.expr)
    if sign.relation == "==":
        return all_of(Sign(sine, "=="), Sign(cosine, ">"))
    high = bounds(sign.expr, ranges)[1]
    if high < ROUNDING:
        return consequence(Sign(sign.expr, "=="), ranges) if sign.relation == ">=" else NEVER
    if high < math.pi - ROUNDING:
        not_half_turn = Sign(1 + cosine, ">") if sign.relation == ">=" else ALWAYS
        return all_of(Sign(sine, sign.relation), not_half_turn)
    if high < math.pi + ROUNDING:
        return any_of(Sign(sine, sign.relation), Sign(1 + cosine, "=="))
    if high < 1.5 * math.pi + ROUNDING:
        return any_of(Sign(sine, sign.relation), Sign(-cosine))
    return ALWAYS
