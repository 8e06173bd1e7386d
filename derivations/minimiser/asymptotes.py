"""The leading term of an expression on a path to an edge."""

import math

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.minimiser.systems import value_at

# The distance from the edge, or its reciprocal at infinity.
GAP = sp.Dummy("gap", real=True)
_HIGHEST_ORDER = 8


class NoLimitError(Exception):
    """The behaviour of an expression towards an edge could not be found."""

    pass


def leading_term(expr: sp.Expr, path: Point, domain: Domain) -> tuple[int, sp.Expr]:
    """(n, c) such that the expression behaves as c × gap**n, or as a positive power of that."""
    if not expr.has(*path):
        return 0, expr
    stretch = math.lcm(*(power.exp.q for power in expr.atoms(sp.Pow) if is_root(power)))
    near = {x: value.xreplace({GAP: GAP**stretch}) for x, value in path.items()}
    along = value_at(expr, near, domain)
    factored = factorise(along)
    order, factor = 0, factored.number
    for base, power in factored.powers:
        term = _first_term(base, domain)
        if term is None:
            return _by_limit(along, domain)
        order, factor = order + power * term[0], factor * term[1] ** power
    return order, factor


def _first_term(expr: sp.Expr, domain: Domain) -> tuple[int, sp.Expr] | None:
    """The first term of the Taylor series, if there is one."""
    for order in range(_HIGHEST_ORDER):
        try:
            value = value_at(expr, {GAP: sp.S.Zero}, domain)
            if value.has(sp.AccumBounds) or any(k.has(GAP) for k in expr.atoms(sp.Abs)):
                return None
            if not is_zero(value):
                return order, value / math.factorial(order)
        except ZeroDivisionError:
            return None
        expr = expr.diff(GAP)
    return None


def _by_limit(expr: sp.Expr, domain: Domain) -> tuple[int, sp.Expr]:
    """For logarithms and exponentials, which have no Taylor series at the edge."""
    signed = {
        s: domain.sign(s) * sp.Dummy(s.name, positive=True)
        for s in expr.free_symbols
        if domain.sign(s) and not domain.can_vanish(s)
    }
    back = {abs(dummy): domain.sign(s) * s for s, dummy in signed.items()}
    try:
        limit = sp.limit(expr.xreplace(signed), signed[GAP], 0, "+").xreplace(back)
    except (NotImplementedError, ValueError, TypeError, sp.PoleError) as error:
        raise NoLimitError from error
    infinite, factor = limit.as_coeff_Mul()
    factor = factor.replace(sp.sign, sp.Id)
    if factor.has(sp.oo, -sp.oo, sp.zoo, sp.nan, sp.AccumBounds, sp.Limit, sp.I):
        raise NoLimitError
    if infinite in (sp.oo, -sp.oo):
        return -1, sp.sign(infinite) * factor
    if limit == 0 and domain.sign(expr):
        return 1, sp.Integer(domain.sign(expr))
    return 0, limit
