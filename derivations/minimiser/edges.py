"""What an objective does where it has no value: at its poles, and at infinity."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import permutations, product

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.errors import UndecidedError
from yieldline.derivations.logic.conditions import Sign, all_of
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.pieces import pieces
from yieldline.derivations.minimiser.problem import Candidate, Objective, Piece, Point
from yieldline.derivations.minimiser.roots import NoClosedFormError, roots
from yieldline.derivations.minimiser.systems import at, real, solutions

Search = Callable[[Piece, Domain], Iterator[Candidate]]
# The distance from the edge, or its reciprocal at infinity.
_GAP = sp.Dummy("gap", real=True)
_HIGHEST_ORDER = 8


class _NoLimitError(Exception):
    pass


def edge_candidates(piece: Piece, parameters: Domain, search: Search) -> Iterator[Candidate]:
    """Values that are approached but not reached, minus infinity among them."""
    try:
        return iter(list(_approached(piece, parameters, search)))
    except _NoLimitError:
        # A limit such as that of exp(a x) is known once the sign of a is.
        known = parameters.extended({}, piece.condition)
        unsigned = [s for s in parameters.ranges if piece.expr.has(s) and not known.sign(s)]
        if not unsigned:
            raise UndecidedError("a limit at the end of a range could not be found") from None
    halves = [all_of(piece.condition, Sign(side * unsigned[0], ">")) for side in (1, -1)]
    parts = (replace(piece, condition=half) for half in halves)
    return (found for part in parts for found in edge_candidates(part, parameters, search))


def _approached(piece: Piece, parameters: Domain, search: Search) -> Iterator[Candidate]:
    for path, end, box in _paths(piece, parameters):
        domain = parameters.extended(
            {**box, _GAP: Range(sp.S.Zero, sp.S.One, True)}, real(*end.values()), piece.condition
        )
        limits = [_leading(limit, path, domain)[1] for limit in (*piece.poles, *piece.limits)]
        poles = [Sign(pole, ">") for pole in limits[: len(piece.poles)]]
        constraint = all_of(piece.condition, real(*end.values()), *map(Sign, limits))
        if not domain.possible(constraint, *poles):
            continue
        order, factor = _leading(piece.expr, path, domain)
        if order < 0 and not domain.possible(constraint, Sign(-factor, ">")):
            continue
        on_edge = Objective(sp.S.Zero if order > 0 else factor, box, constraint)
        for part in pieces(on_edge, parameters):
            for found in search(part, parameters):
                optimum = {x: end.get(x, x).xreplace(found.optimum) for x in piece.box}
                optimum = {x: sp.S.Zero if v is sp.nan else v for x, v in optimum.items()}
                found = replace(found, optimum=optimum, attained=False, expr=piece.expr)
                if order >= 0 or found.value == -sp.oo:
                    yield found
                elif found.box:
                    raise UndecidedError("it is not known where the expression is bounded below")
                else:
                    falls = all_of(found.condition, Sign(-found.value, ">"))
                    yield replace(found, value=-sp.oo, condition=falls)


def _paths(piece: Piece, parameters: Domain) -> Iterator[tuple[Point, Point, Ranges]]:
    """Each way to an edge: (the variables on the way, at the end, the ranges left to vary)."""
    closed = parameters.extended(piece.box, piece.condition, *map(Sign, piece.limits))
    for pole in piece.poles:
        variable, places = _places(pole, piece, closed)
        others = {x: span for x, span in piece.box.items() if x != variable}
        for place in places:
            for side in (1, -1):
                yield {variable: place + side * _GAP}, {variable: place}, others
        for corner in _corners(pole, piece, closed):
            for (x, y), side in product(permutations(corner), (1, -1)):
                path = {x: corner[x] + side * _GAP, y: corner[y] + y * _GAP}
                yield path, corner, {y: Range(-sp.S.One, sp.S.One)}
    endless = [
        (x, side)
        for x, span in piece.box.items()
        for side, end in ((1, span.high), (-1, span.low))
        if end == side * sp.oo
    ]
    for variable, side in endless:
        others = {x: span for x, span in piece.box.items() if x != variable}
        yield {variable: side / _GAP}, {variable: side * sp.oo}, others
        # Along a ray, each other endless variable stands for its ratio to this one.
        partners = {x for x, _ in endless if x != variable}
        if partners:
            ratios = dict.fromkeys(partners, Range(-sp.S.One, sp.S.One))
            path = {variable: side / _GAP, **{x: x / _GAP for x in partners}}
            end = {variable: side * sp.oo, **{x: x * sp.oo for x in partners}}
            yield path, end, {**others, **ratios}


def _corners(pole: sp.Expr, piece: Piece, domain: Domain) -> list[Point]:
    """Points of a plane at which the expression is 0/0, so that each direction has its limit."""
    unknowns, factored = list(piece.box), factorise(piece.expr)
    if len(unknowns) != 2 or not all(map(pole.has, unknowns)):
        return []
    try:
        found = solutions([pole, sp.Mul(*factored.above)], unknowns, domain)
    except NoClosedFormError:
        return []
    return [solution.point for solution in found if solution.unique]


def _places(pole: sp.Expr, piece: Piece, domain: Domain) -> tuple[sp.Symbol, list[sp.Expr]]:
    options = []
    for variable in piece.box:
        if pole.has(variable):
            try:
                options.append((variable, roots(pole, variable, domain)))
            except NoClosedFormError:
                continue
    if not options:
        raise UndecidedError(f"the pole at {pole} = 0 has no closed form")
    variable, places = min(options, key=lambda o: len(radicands(sp.Tuple(*o[1]))))
    return variable, [place for place in places if not place.has(sp.I)]


def _leading(expr: sp.Expr, path: Point, domain: Domain) -> tuple[int, sp.Expr]:
    """(n, c) such that the expression behaves as c × gap**n, or as a positive power of that."""
    if not expr.has(*path):
        return 0, expr
    stretch = math.lcm(*(power.exp.q for power in expr.atoms(sp.Pow) if is_root(power)))
    near = {x: value.xreplace({_GAP: _GAP**stretch}) for x, value in path.items()}
    along = at(expr, near, domain)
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
            value = at(expr, {_GAP: sp.S.Zero}, domain)
            if value.has(sp.AccumBounds) or any(k.has(_GAP) for k in expr.atoms(sp.Abs)):
                return None
            if not is_zero(value):
                return order, value / math.factorial(order)
        except ZeroDivisionError:
            return None
        expr = expr.diff(_GAP)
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
        limit = sp.limit(expr.xreplace(signed), signed[_GAP], 0, "+").xreplace(back)
    except (NotImplementedError, ValueError, TypeError, sp.PoleError) as error:
        raise _NoLimitError from error
    infinite, factor = limit.as_coeff_Mul()
    factor = factor.replace(sp.sign, sp.Id)
    if factor.has(sp.oo, -sp.oo, sp.zoo, sp.nan, sp.AccumBounds, sp.Limit, sp.I):
        raise _NoLimitError
    if infinite in (sp.oo, -sp.oo):
        return -1, sp.sign(infinite) * factor
    if limit == 0 and domain.sign(expr):
        return 1, sp.Integer(domain.sign(expr))
    return 0, limit
