"""What an objective does where it has no value: at its poles, and at infinity."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import permutations, product

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, lowest_terms
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.errors import UndecidedError
from yieldline.derivations.logic.conditions import (
    NEVER,
    Condition,
    Sign,
    all_of,
    any_of,
    interior,
    map_signs,
    substitute,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.plain import by_factors, has_room, outside
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.asymptotes import GAP, NoLimitError, leading_term
from yieldline.derivations.minimiser.pieces import smooth_pieces
from yieldline.derivations.minimiser.problem import Candidate, Objective, Piece, Point
from yieldline.derivations.minimiser.roots import NoClosedFormError, all_roots, roots
from yieldline.derivations.minimiser.systems import being_real, solutions, value_at

Search = Callable[[Piece, Domain], Iterator[Candidate]]
_NEAR = sp.Rational(1, 10**9)


def edge_candidates(piece: Piece, parameters: Domain, search: Search) -> Iterator[Candidate]:
    """Values that are approached but not reached, minus infinity among them."""
    try:
        return iter(list(_approached(piece, parameters, search)))
    except NoLimitError:
        # A limit such as that of exp(a x) is known once the sign of a is.
        known = parameters.extended_by({}, piece.condition)
        unsigned = [s for s in parameters.ranges if piece.expr.has(s) and not known.sign(s)]
        if not unsigned:
            raise UndecidedError("a limit at the end of a range could not be found") from None
    halves = [all_of(piece.condition, Sign(side * unsigned[0], ">")) for side in (1, -1)]
    parts = (replace(piece, condition=half) for half in halves)
    return (found for part in parts for found in edge_candidates(part, parameters, search))


def _approached(piece: Piece, parameters: Domain, search: Search) -> Iterator[Candidate]:
    may_curve = False
    for path, end, box in _paths(piece, parameters):
        exists = all_of(piece.condition, being_real(*end.values()))
        domain = parameters.extended_by({**box, GAP: Range(sp.S.Zero, sp.S.One, True)}, exists)
        limits = [leading_term(limit, path, domain)[1] for limit in (*piece.poles, *piece.limits)]
        poles = [Sign(pole, ">") for pole in limits[: len(piece.poles)]]
        constraint = all_of(exists, *map(Sign, limits))
        if not domain.possible(constraint, *poles):
            continue
        order, factor = leading_term(piece.expr, path, domain)
        if order < 0 and factor.has(*box):
            may_curve = may_curve or domain.possible(constraint, Sign(factor, "=="), *poles)
        if order < 0 and not domain.possible(constraint, Sign(-factor, ">")):
            continue
        on_edge = Objective(sp.S.Zero if order > 0 else factor, box, constraint)
        found = list(_on_edge(on_edge, order, parameters, search))
        falls = [candidate for candidate in found if candidate.value == -sp.oo]
        if falls and any(limit.has(*box) for limit in limits):
            inside = all_of(exists, *(Sign(limit, ">") for limit in limits if limit != 0))
            sure = _on_edge(replace(on_edge, constraint=inside), order, parameters, search)
            found = [candidate for candidate in found if candidate.value != -sp.oo]
            found += _confirmed(falls, list(sure), piece, path, domain)
        for candidate in found:
            optimum = {x: end.get(x, x).xreplace(candidate.optimum) for x in piece.box}
            optimum = {x: sp.S.Zero if v is sp.nan else v for x, v in optimum.items()}
            yield replace(candidate, optimum=optimum, attained=False, expr=piece.expr)
    if may_curve:
        yield from _along_curves(piece, parameters, search)


def _on_edge(
    leading_term: Objective, order: int, parameters: Domain, search: Search
) -> Iterator[Candidate]:
    for part in smooth_pieces(leading_term, parameters):
        for found in search(part, parameters):
            if order >= 0 or found.value == -sp.oo:
                yield found
            elif found.box:
                raise UndecidedError("it is not known where the expression is bounded below")
            else:
                falls = all_of(found.condition, Sign(-found.value, ">"))
                yield replace(found, value=-sp.oo, condition=falls)


def _confirmed(
    falls: list[Candidate], sure: list[Candidate], piece: Piece, path: Point, domain: Domain
) -> list[Candidate]:
    """The falls that keep within the limits. No numerical check can confirm one later.

    A limit whose leading term is zero may be broken all the way, as y ≥ x² is for x = 0, y < 0.
    Those that are `sure` have no such limit.
    """
    claimed = any_of(*(fall.condition for fall in falls))
    kept = [candidate for candidate in sure if candidate.value == -sp.oo]

    def in_doubt() -> Condition:
        doubt = all_of(claimed, *(outside(candidate.condition) for candidate in kept))
        return doubt if has_room(domain, by_factors(doubt, domain)) else NEVER

    if in_doubt() == NEVER:
        return falls
    for fall in falls:
        if fall.attained:
            line = {x: path.get(x, x).xreplace(fall.optimum) for x in piece.box}
            within = [Sign(leading_term(limit, line, domain)[1]) for limit in piece.limits]
            kept.append(replace(fall, condition=all_of(fall.condition, *within)))
    if domain.possible(interior(in_doubt()), substitute(piece.regular, path), Sign(_NEAR - GAP)):
        raise UndecidedError("it is not known where the expression is bounded below")
    return kept


def _along_curves(piece: Piece, parameters: Domain, search: Search) -> Iterator[Candidate]:
    """Where a leading term vanishes, the way down may be a curve: a limit, or a valley floor."""
    domain = parameters.extended_by(piece.box, piece.regular)
    *_, y = piece.box
    others = {x: span for x, span in piece.box.items() if x != y}
    for equation in (piece.expr.diff(y), *piece.limits):
        try:
            curves = all_roots(equation, y, domain)
        except NoClosedFormError:
            continue
        for curve in curves:
            if curve.has(sp.I) or not curve.has(*others):
                continue
            try:
                expr = lowest_terms(value_at(piece.expr, {y: curve}, domain))
                within = map_signs(
                    piece.regular, partial(_on_curve, point={y: curve}, domain=domain)
                )
            except ZeroDivisionError:
                continue
            for part in smooth_pieces(
                Objective(expr, others, all_of(being_real(curve), within)), parameters
            ):
                for found in edge_candidates(part, parameters, search):
                    end = curve.xreplace(found.optimum)
                    optimum = {**found.optimum, y: sp.S.Zero if end.has(sp.nan, sp.zoo) else end}
                    yield replace(found, optimum=optimum, expr=piece.expr)


def _on_curve(sign: Sign, point: Point, domain: Domain) -> Sign:
    return Sign(lowest_terms(value_at(sign.expr, point, domain)), sign.relation)


def _paths(piece: Piece, parameters: Domain) -> Iterator[tuple[Point, Point, Ranges]]:
    """Each way to an edge: (the variables on the way, at the end, the ranges left to vary)."""
    closed = parameters.extended_by(piece.box, piece.condition, *map(Sign, piece.limits))
    for pole in (pole for pole in piece.poles if pole + piece.expr != 0):
        variable, places = _places(pole, piece, closed)
        others = {x: span for x, span in piece.box.items() if x != variable}
        for place in places:
            for side in (1, -1):
                yield {variable: place + side * GAP}, {variable: place}, others
        for corner in _corners(pole, piece, closed):
            for (x, y), side in product(permutations(corner), (1, -1)):
                path = {x: corner[x] + side * GAP, y: corner[y] + y * GAP}
                yield path, corner, {y: Range(-sp.S.One, sp.S.One)}
    endless = [
        (x, side)
        for x, span in piece.box.items()
        for side, end in ((1, span.high), (-1, span.low))
        if end == side * sp.oo
    ]
    for variable, side in endless:
        others = {x: span for x, span in piece.box.items() if x != variable}
        yield {variable: side / GAP}, {variable: side * sp.oo}, others
        # Along a ray, each other endless variable stands for its ratio to this one.
        partners = {x for x, _ in endless if x != variable}
        if partners:
            ratios = dict.fromkeys(partners, Range(-sp.S.One, sp.S.One))
            path = {variable: side / GAP, **{x: x / GAP for x in partners}}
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
