"""Solve a stress field's equations of equilibrium for the unknowns that they fix."""

from collections.abc import Iterator

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero, lowest_terms
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.bodies.fields.demands import Balance
from yieldline.derivations.errors import InputError
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import signs_on
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.minimiser.roots import NoClosedFormError, roots


def in_equilibrium(
    balances: list[Balance], unknowns: list[sp.Symbol], known: Point, domain: Domain
) -> list[Point]:
    """Each way to fix the unknowns. The last is the load, which equilibrium may leave free."""
    waiting = [each for each in unknowns if each not in known]
    points, signs = [*_solutions(balances, waiting, unknowns[-1], known, domain)], signs_on(domain)
    left = [_residuals(balances, point, domain) for point in points]
    if all(left):
        faults = [
            f"The field is not in equilibrium: the residual for {place} is {tidy(expr, signs)}. "
            "Correct the stresses, or list one that equilibrium is to fix in `from_equilibrium`."
            for place, expr in min(left, key=len)
        ]
        raise InputError(*dict.fromkeys(faults))
    return [
        {symbol: tidy(value, signs) for symbol, value in point.items()}
        for point, residuals in zip(points, left, strict=True)
        if not residuals
    ]


def _residuals(balances: list[Balance], point: Point, domain: Domain) -> list[tuple[str, sp.Expr]]:
    found = ((b.place, (b.given - b.acting).xreplace(point)) for b in balances)
    simple = ((place, simplify_roots(expr, domain.sign)) for place, expr in found)
    return [(place, lowest_terms(expr)) for place, expr in simple if not is_zero(expr)]


def _solutions(
    balances: list[Balance], waiting: list[sp.Symbol], load: sp.Symbol, known: Point, domain: Domain
) -> Iterator[Point]:
    if not waiting:
        yield known
        return
    unknown, left = waiting[0], [expr for _, expr in _residuals(balances, known, domain)]
    values = _values_of(unknown, left, unknown == load, domain)
    if not values and unknown != load:
        raise InputError(
            f"Equilibrium does not fix {unknown} in closed form. Move it from `from_equilibrium` "
            "to the variables, and put there one of them that an equation gives."
        )
    for point in [{unknown: value} for value in values] or [{}]:
        more = {s: lowest_terms(e.xreplace(point)) for s, e in known.items()} | point
        yield from _solutions(balances, waiting[1:], load, more, domain)


def _values_of(
    unknown: sp.Symbol, residuals: list[sp.Expr], is_load: bool, domain: Domain
) -> list[sp.Expr]:
    """The plainest that a linear equation gives, or else every root of the plainest other."""
    factors = [f for each in residuals for f in factorise(each).above if f.has(unknown)]
    linear = [f for f in factors if not f.diff(unknown).has(unknown)]
    values = [lowest_terms(unknown - f / f.diff(unknown)) for f in linear]
    # A stress that must vanish is one way to be in equilibrium, but a load of zero is none.
    may_vanish = not is_load and domain.can_vanish(unknown)
    if values := [value for value in values if value != 0 or may_vanish]:
        return [min(values, key=size)]
    for factor in sorted((f for f in factors if f not in linear), key=size):
        try:
            found = roots(factor, unknown, domain) if domain.can_vanish(factor) else []
        except NoClosedFormError:
            continue
        if real := [value for value in found if not value.has(sp.I)]:
            return real
    return []
