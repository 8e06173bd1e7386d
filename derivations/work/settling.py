"""Solve equalities for a variable, or else for an input, so that it is settled by the others."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero, lowest_terms
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.logic.conditions import (
    NEVER,
    Condition,
    Sign,
    all_of,
    closure,
    map_signs,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import in_dependency_order
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.minimiser.roots import NoClosedFormError, roots
from yieldline.derivations.minimiser.systems import being_real
from yieldline.derivations.terms.arrangement import Jump
from yieldline.derivations.work.stresses import can_hold


def compose_values(first: Point, second: Point) -> Point:
    """Both settlements in one, where the second is in terms of what the first leaves free."""
    return {**{s: lowest_terms(value.xreplace(second)) for s, value in first.items()}, **second}


def condition_at(condition: Condition, point: Point) -> Condition:
    """The condition with values put in.

    A limit that the point lies on is met, and one that has a pole there is not.
    """

    def there(sign: Sign) -> Condition:
        expr = sp.sympify(sign.expr.xreplace(point))
        try:
            return Sign(sp.S.Zero if is_zero(expr) else expr, sign.relation)
        except ZeroDivisionError:
            return NEVER

    return map_signs(condition, there) if point else condition


def in_range(point: Point, domain: Domain) -> Condition:
    """The condition under which some values are real and within their ranges."""
    limits = (limit for symbol in point for limit in domain.ranges[symbol].limits(symbol))
    return all_of(being_real(*point.values()), condition_at(all_of(*limits), point))


def domain_without(domain: Domain, point: Point) -> Domain:
    """The domain of the symbols that the point leaves free."""
    ranges = {s: span.substitute(point) for s, span in domain.ranges.items() if s not in point}
    return Domain(ranges, condition_at(domain.facts, point))


def equality_among(limits: Sequence[Condition], domain: Domain) -> Sign | None:
    """A limit that can only just be met, as the flow rule of a material that keeps its volume."""
    signs = [limit for limit in limits if isinstance(limit, Sign) and limit.relation != ">"]
    for sign in signs:
        is_faced = any(other.expr + sign.expr == 0 for other in signs)
        if (
            is_faced
            or sign.relation == "=="
            or not can_hold(all_of(*limits, Sign(sign.expr, ">")), domain)
        ):
            return sign
    return None


def zeros(expr: sp.Expr, symbols: Sequence[sp.Symbol], domain: Domain) -> list[Point]:
    """Each way to make the expression vanish, by the first symbol that gives a closed form.

    Raises NoClosedFormError if some factor that holds one of them can be solved for none.
    """
    factors = [f for f in factorise(expr).above if f.has(*symbols) and domain.can_vanish(f)]
    found = [point for factor in factors for point in _zeros_of(factor, symbols, domain)]
    return [
        point for point in found if can_hold(in_range(point, domain), domain_without(domain, point))
    ]


def _zeros_of(factor: sp.Expr, symbols: Sequence[sp.Symbol], domain: Domain) -> list[Point]:
    # Where the rate is free of the symbol and never zero, there is one root and none is missed.
    rates = {symbol: factor.diff(symbol) for symbol in symbols if factor.has(symbol)}
    for symbol in sorted(rates, key=lambda s: (rates[s].has(s), not rates[s].is_number)):
        try:
            points = [{symbol: v} for v in roots(factor, symbol, domain) if not v.has(sp.I)]
        except NoClosedFormError:
            continue
        ranges = [domain_without(domain, point).ranges for point in points]
        if all(len(in_dependency_order(each)) == len(each) for each in ranges):
            with suppress(ZeroDivisionError):
                misses = [simplify_roots(factor.xreplace(point), domain.sign) for point in points]
                # Squaring a root away brings false zeros, and a miss with Abs is one only in part.
                if not any(miss.has(sp.Abs) for miss in misses):
                    return [p for p, miss in zip(points, misses, strict=True) if is_zero(miss)]
    raise NoClosedFormError


def places_of(
    jump: Jump, limits: Condition, variables: Sequence[sp.Symbol], domain: Domain
) -> Iterator[Point]:
    """The values at which a jump is reached, on the border of an arrangement with these limits."""

    def closing(gaps: Sequence[sp.Expr], point: Point) -> Iterator[Point]:
        left = domain_without(domain, point)
        gaps = [gap for gap in (sp.sympify(g.xreplace(point)) for g in gaps) if not is_zero(gap)]
        if not gaps:
            yield point
            return
        for factor in factorise(gaps[0]).above:
            own = [x for x in variables if factor.has(x)] or [*reversed(left.ranges)]
            for more in zeros(factor, own, left):
                yield from closing(gaps[1:], compose_values(point, more))

    try:
        points = list(closing(jump.gaps, {}))
    except (ZeroDivisionError, NoClosedFormError):
        return
    for point in points:
        overlaps = all_of(*(Sign(each, ">") for each in jump.overlaps))
        if not _has_pole(jump.finite, point):
            there = condition_at(all_of(overlaps, closure(limits)), point)
            if can_hold(all_of(there, in_range(point, domain)), domain_without(domain, point)):
                yield point


def _has_pole(exprs: Sequence[sp.Expr], point: Point) -> bool:
    return any(is_zero(f.xreplace(point)) for expr in exprs for f in factorise(expr).below)
