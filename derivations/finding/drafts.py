"""A pattern in the user's own symbols, ready to be written as a declaration."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import shapely
import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.finding.family import Family
from yieldline.derivations.finding.panels import Panels
from yieldline.derivations.finding.question import Case
from yieldline.derivations.finding.segments import (
    TOUCH,
    as_points,
    as_rows,
    cross,
    dot,
)
from yieldline.derivations.finding.sketch import Sketch
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.slabs import Panel, Polygon
from yieldline.derivations.second_opinion.slab_work import slab_work
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError
from yieldline.derivations.terms.loads import Spread

# With more, the engine seldom finds a closed form.
_MOST_VARIABLES = 3
_RIM = np.exp(2j * np.pi * np.arange(25) / 24)


@dataclass(frozen=True)
class Variable:
    """`kind` is "x", "y" or "R"."""

    symbol: sp.Symbol
    kind: str
    low: sp.Expr
    high: sp.Expr


@dataclass(frozen=True)
class Draft:
    """Each of the `fans` is a centre and a radius. `load` is the least that has been seen."""

    load: float
    panels: tuple[Polygon, ...]
    has_rest: bool
    variables: tuple[Variable, ...] = ()
    fans: tuple[tuple[Vector, sp.Expr], ...] = ()


def drafts_of(family: Family) -> Iterator[Draft]:
    """With its variables if they are few, and then with each at a fixed share of its range."""
    (load, values), variables = family.best, []
    for symbol, value in zip(family.variables, values.tolist(), strict=True):
        kind = symbol.name[1]
        variables.append(Variable(symbol, kind, *family.marks.around("xy".index(kind), value)))
    if 0 < len(variables) <= _MOST_VARIABLES:
        yield _draft(family, load, {each.symbol: each.symbol for each in variables}, variables)
    number, options = family.case.number, []
    for finest in (6, 12, 20, 40, 100, 1000):
        fixed = {}
        for each, value in zip(variables, values.tolist(), strict=True):
            share = (value - number(each.low)) / (number(each.high - each.low) or 1)
            plain = sp.Rational(Fraction(share).limit_denominator(finest))
            fixed[each.symbol] = each.low + plain * (each.high - each.low)
        options.append((family.load_at(np.array([*map(number, fixed.values())])), fixed))
        if options[-1][0] < 1.005 * load:
            break
    load, fixed = min(options, key=lambda option: option[0])
    if load < np.inf:
        yield _draft(family, load, fixed, [])


def _draft(
    family: Family, load: float, free: dict[sp.Symbol, sp.Expr], variables: list[Variable]
) -> Draft:
    case, sketch = family.case, family.at(family.best[1])
    known = family.solution.formulas(family.coordinates, free)
    points = [
        tuple(sp.factor_terms(lowest_terms(sp.sympify(c).xreplace(known))) for c in vertex[:2])
        for vertex in family.vertices
    ]
    rings = (ring for face in family.moving for ring in _outlines(sketch, face))
    is_cut = not case.outline or sp.Tuple(*case.outline).has(FAR.plain)
    return Draft(
        load,
        tuple(tuple(points[vertex] for vertex in ring) for ring in rings),
        is_cut or len(family.moving) < len(sketch.faces),
        tuple(variables),
    )


def _outlines(sketch: Sketch, face: int) -> list[tuple[int, ...]]:
    """A panel may lie across an opening. One that goes round other panels is cut into parts."""
    (outside, *holes), sides = sketch.faces[face], sketch.sides
    around = [hole for hole in holes if any(s[::-1] in sides for s in pairwise((*hole, hole[0])))]
    if not around:
        return [outside]
    rows = as_rows(sketch.points)
    shape = shapely.Polygon(rows[list(outside)], [rows[list(hole)] for hole in around])
    parts = list(shapely.constrained_delaunay_triangles(shape).geoms)
    while joined := next(_joinable(parts), None):
        parts = [*(part for part in parts if part not in joined), shapely.union_all(joined)]
    corners = (as_points(shapely.orient_polygons(part))[:-1, None] for part in parts)
    return [tuple(np.abs(each - sketch.points).argmin(axis=1).tolist()) for each in corners]


def _joinable(parts: list[Any]) -> Iterator[tuple[Any, Any]]:
    for pair in combinations(parts, 2):
        whole = shapely.union_all(pair)
        if whole.geom_type == "Polygon" and not whole.interiors:
            yield pair


def fan_drafts(case: Case) -> list[tuple[Draft, Panels]]:
    """True cones, lowest first, each with a picture of it: on a round slab, under a force, or on
    all columns.
    """
    plan, zero = case.question.plan, sp.S.Zero
    forces = [e.points for e in plan.loads if e.spread is Spread.POINT and e.is_live]
    shares = (sp.Rational(1, n) for n in (2, 3, 4, 6, 10, 30, 1000))
    radii = [share * sp.Float(case.size) for share in shares]
    found, radius = [], sp.Symbol("_R", real=True)
    if plan.plate.radius is not None:
        whole = (((zero, zero), plan.plate.radius),)
        picture = _cones(case, [(zero, zero)], plan.plate.radius, 1)
        found.append((Draft(_fan_load(case, whole, False), (), False, (), whole), picture))
    can_sink = not (plan.plate.walls or any(edge.holds for edge in plan.plate.edges))
    for centres in filter(None, [*forces[:8], plan.plate.columns * can_sink]):
        tried = [(_fan_load(case, [(c, r) for c in centres], True), r) for r in radii]
        load, best = min(tried, key=lambda pair: float(f"{pair[0]:.8g}"))
        fans, variable = tuple((c, radius) for c in centres), Variable(radius, "R", zero, sp.oo)
        picture = _cones(case, centres, max(best, radii[-2]), 1 if centres in forces else -1)
        found.append((Draft(load, (), True, (variable,), fans), picture))
    return sorted((each for each in found if each[0].load < np.inf), key=lambda e: e[0].load)


def _fan_load(case: Case, fans: Sequence[tuple[Vector, sp.Expr]], has_rest: bool) -> float:
    """By the second opinion, and rounded up."""
    mechanism = copy(case.question.mechanism)
    declared = {each.plain: each for each in case.question.notation.parameters}
    cones = (Panel.fan(*with_values(fan, declared)) for fan in fans)
    vars(mechanism)["parts"] = (*mechanism.parts[:-1], *cones, *[Panel.rest()] * has_rest)
    with suppress(NoMotionError, UnclearError), np.errstate(all="ignore"):
        work = slab_work(mechanism, case.numbers)
        return np.inf if work.is_borderline else float(sum(work.least(1)))
    return np.inf


def _cones(case: Case, centres: Sequence[Vector], radius: sp.Expr, height: int) -> Panels:
    rim = _RIM * case.number(radius) / case.size
    tips = np.repeat(case.places(centres), len(rim) - 1)
    starts, ends = (
        np.tile(each, len(centres)) for each in (rim[:-1], np.append(rim[1:-1], rim[0]))
    )
    slopes = height * 1j * (ends - starts) / cross(starts, ends)
    shapes = shapely.polygons(as_rows(np.column_stack([tips, tips + starts, tips + ends])))
    return Panels(shapes, height - dot(slopes, tips), slopes)


def overrated_edges(case: Case) -> list[int]:
    """The indices of the clamped edges whose own moment is more than the slab has beside them."""
    sheet, found = case.sheet, []
    corners = case.places(case.outline)
    for index, edge in enumerate(case.question.plan.plate.edges):
        if edge.moment is not None:
            ends = (corners[index], corners[(index + 1) % len(corners)]) if corners.size else (0, 1)
            along, line = (
                (ends[1] - ends[0]) / abs(ends[1] - ends[0]),
                shapely.linestrings(as_rows(np.array(ends))),
            )
            beside = [sheet.steel, *(e for e in sheet.regions if e.shape.dwithin(line, TOUCH))]
            most = max(dot(e.hogging, along.imag**2 + 1j * along.real**2) for e in beside)
            found += [index] * bool(case.number(edge.moment) > most * case.moment * (1 + 1e-9))
    return found
