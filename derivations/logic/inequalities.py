"""Write conditions and formulas as a reader expects them: Φ ≤ ν/2, not ν − 2Φ ≥ 0."""

import math
from collections.abc import Iterator
from functools import cache, partial

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.ring import Ring
from yieldline.derivations.algebra.tidying import Signs, size, tidy
from yieldline.derivations.logic.conditions import ALWAYS, Condition, Sign, to_sympy
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import ROUNDING


def signs_on(domain: Domain, condition: Condition = ALWAYS) -> Signs:
    """What is proved and what is guessed of signs on a domain, for tidying formulas there."""
    inside = np.flatnonzero(domain.where(condition))

    @cache
    def guessed(expr: sp.Expr) -> int:
        known = expr.free_symbols <= domain.ranges.keys()
        values = domain.values(expr)[inside] if known else np.zeros(0)
        if (values > 0).any() != (values < 0).any():
            return 1 if (values > 0).any() else -1
        return -all(term.as_coeff_Mul()[0] < 0 for term in sp.Add.make_args(expr))

    return Signs(domain.sign, guessed)


def readable_condition(condition: Condition, domain: Domain) -> sp.Basic:
    """A condition as SymPy inequalities, written as a reader expects them.

    The domain's earlier symbols are preferred as the subject of an inequality.
    """
    return to_sympy(condition, partial(inequality, domain=domain))


def inequality(sign: Sign, domain: Domain) -> sp.Basic:
    """One sign as an inequality with a subject on its left."""
    sign = without_fixed_factors(sign, domain)
    shorten = partial(tidy, signs=signs_on(domain))
    for subject, side, limit in _as_plane(sign.expr, domain):
        return _relation(subject, side, shorten(limit), sign)
    short = shorten(sign.expr)
    bare = without_fixed_factors(Sign(short, sign.relation), domain)
    if size(bare.expr) < size(short) - 4:
        sign, short = bare, bare.expr
    expr = sign.expr if sign.relation == "==" else _as_angle(short, domain) or sign.expr
    terms = sp.Add.make_args(short)
    right = -sp.Add(*(term for term in terms if term.as_coeff_Mul()[0] < 0))
    choices = [(a, side, shorten(b)) for a, side, b in _isolated(expr, domain)]
    choices.append((short + right, 1, right) if short + right != 0 else (right, -1, sp.S.Zero))
    least = min(size(a) + size(b) for a, _, b in choices)
    left, side, right = next(c for c in choices if size(c[0]) + size(c[2]) <= 1.5 * least + 6)
    return _relation(left, side, right, sign)


def _relation(left: sp.Expr, side: int, right: sp.Expr, sign: Sign) -> sp.Basic:
    relation = sign.relation if side > 0 else sign.relation.replace(">", "<")
    return sp.Rel(left, right, relation, evaluate=False)


def without_fixed_factors(sign: Sign, domain: Domain) -> Sign:
    """The same sign without the factors, as written, that are never zero."""
    factors = [
        domain.sign(factor) if domain.sign(factor) and not domain.can_vanish(factor) else factor
        for factor in sp.Mul.make_args(sign.expr)
    ]
    return Sign(sp.Mul(*factors), sign.relation) if sign.expr.is_Mul else sign


def _as_plane(expr: sp.Expr, domain: Domain) -> Iterator[tuple[sp.Expr, int, sp.Expr]]:
    """As `_isolated`, for a plane among symbols of either sign, such as the stresses in a disk."""
    signed = [s for s, span in domain.ranges.items() if (-span.low, span.high) == (sp.oo, sp.oo)]
    rates = {s: sp.expand(expr.diff(s)) for s in signed if expr.has(s)}
    if len(signed) > 1 and rates and all(rate.is_Rational for rate in rates.values()):
        scale, subject = sp.Add(*(rate * s for s, rate in rates.items())).primitive()
        side = sp.sign(max(rates.values(), key=abs))
        yield side * subject, side, -side * expr.xreplace(dict.fromkeys(rates, sp.S.Zero)) / scale


def _isolated(expr: sp.Expr, domain: Domain) -> Iterator[tuple[sp.Expr, int, sp.Expr]]:
    """(subject, side, limit) for each way to write `expr` as ±(subject − limit) × positive."""
    ring = Ring(expr)
    poly, below = ring.quotients[0]
    if not below.is_constant():
        divisor = ring.express(below)
        if domain.can_vanish(divisor):
            return
        poly *= domain.sign(divisor)
    for symbol in domain.ranges:
        indices = [i for i in ring.present(poly) if ring.meanings[i].has(symbol)]
        if len(indices) == 1 and poly.degrees()[indices[0]] == 1:
            constant, slope = map(ring.express, ring.coefficients(poly, indices[0]))
            side = domain.sign(slope)
            if side and not domain.can_vanish(slope):
                yield ring.meanings[indices[0]], side, -constant / slope


def _as_angle(expr: sp.Expr, domain: Domain) -> sp.Expr | None:
    """An angle with the same sign, if the expression is a single sine or cosine."""
    number, call = expr.as_coeff_Mul()
    if not isinstance(call, sp.sin | sp.cos):
        return None
    for quarter in range(-4, 5):
        angle = call.args[0] + quarter * sp.pi / 2
        low, high = domain.bounds(angle)
        if -math.pi + ROUNDING < low and high < math.pi - ROUNDING:
            for side in (1, -1):
                if (quarter - isinstance(call, sp.cos)) % 4 == 1 - side:
                    return sp.sign(number) * side * angle
    return None
