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

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.finding.eliminating import TangledError
from yieldline.derivations.finding.family import Family
from yieldline.derivations.finding.fitting import Fit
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

# With more variables, or more of those times panels, the engine seldom finds a closed form.
_MOST_VARIABLES, _MOST_TIMES_PANELS = 3, 16
_CHOICES = 8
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
    # For each panel: its axis if it must be told to turn as others do, and else nothing.
    axes: tuple[Polygon, ...] = ()


def drafts_of(fit: Fit) -> Iterator[Draft]:
    """With its variables if they are few, and then with each at a fixed share of its range."""
    fit = fit.optimised
    ways, marks = fit.ties.freedoms(fit.state), fit.ties.marks
    if 0 < len(ways) <= min(_MOST_VARIABLES, _MOST_TIMES_PANELS / len(fit.ties.moving)):
        with suppress(TangledError):
            family = Family(fit, {})
            variables = (
                Variable(x, x.name[1], *marks.around("xy".index(x.name[1]), value))
                for x, value in family.variables.items()
            )
            yield _draft(fit, family, tuple(variables))
    for entries in _choices(fit, ways):
        with suppress(TangledError):
            rounded, pinned = _pinned(fit, entries)
            if not (family := Family(rounded, pinned)).variables:
                yield _draft(rounded, family, ())
                return


def _choices(fit: Fit, ways: Array) -> Iterator[list[int]]:
    """Sets of entries of the state that fix the rest.

    Where many panels meet, a vertex should be among them, or its equations are not linear.
    """
    sides, count = fit.sketch.sides, len(fit.sketch.points)
    degrees = np.bincount([start for start, _ in sides], minlength=count)
    random = np.random.default_rng(0)
    for attempt in range(_CHOICES if len(ways) else 1):
        weights = np.outer(4.0 ** degrees.clip(0, 5), [1, 1, 0.3 * (attempt % 2)]).ravel()
        weights *= np.exp(random.normal(size=len(weights))) if attempt > 1 else 1
        left, entries = ways[:, : 3 * count].copy(), []
        for _ in ways:
            sizes = np.linalg.norm(left, axis=0).round(9)
            entries.append(int(np.argmax(weights * sizes * (sizes > 0.02))))
            column = left[:, entries[-1]] / (sizes[entries[-1]] or 1)
            left -= np.outer(column, column @ left)
        yield entries


def _pinned(fit: Fit, entries: list[int]) -> tuple[Fit, dict[int, sp.Expr]]:
    """With those entries at the plainest shares that hardly raise the load."""
    case, options = fit.ties.marks.case, []
    shifts, sizes = (*as_rows(case.origin), 0), (case.size, case.size, 1)
    for finest in (8, 20, 50, 200):
        formulas, values = {}, {}
        for entry in entries:
            axis = entry % 3
            value = shifts[axis] + sizes[axis] * fit.state[entry]
            low, high = fit.ties.marks.around(axis, value) if axis < 2 else (sp.S.Zero, sp.S.One)
            share = Fraction((value - case.number(low)) / (case.number(high - low) or 1))
            formulas[entry] = low + sp.Rational(share.limit_denominator(finest)) * (high - low)
            values[entry] = (case.number(formulas[entry]) - shifts[axis]) / sizes[axis]
        if rounded := fit.ties.fitted(fit.state, values):
            options.append((rounded, formulas))
            if rounded.load < 1.005 * fit.load:
                break
    if not options:
        raise TangledError
    return min(options, key=lambda option: option[0].load)


def _draft(fit: Fit, family: Family, variables: tuple[Variable, ...]) -> Draft:
    case, points, pivots = fit.ties.marks.case, family.points, _pivots(fit)
    rings = {ring: face for face in fit.ties.moving for ring in _outlines(fit.sketch, face)}
    is_cut = not case.outline or sp.Tuple(*case.outline).has(FAR.plain)
    return Draft(
        fit.load,
        tuple(tuple(points[vertex] for vertex in ring) for ring in rings),
        is_cut or len(fit.ties.moving) < len(fit.sketch.faces),
        variables,
        axes=tuple(tuple(points[v] for v in pivots.get(face, ())) for face in rings.values()),
    )


def _pivots(fit: Fit) -> dict[int, list[int]]:
    """Where only symmetry ties the panels' motions: two vertices on the axis of each of some faces
    that turn alike.
    """
    sketch, ties, rows = fit.sketch, fit.ties, []
    units, owners = np.eye(len(ties.moving))[:, :, None], dict[int, Array]()
    for unit, face in zip(units, ties.moving, strict=True):
        rows += [unit * (1, *as_rows(p)) for p in ties.marks.case.places(ties.held_under[face])]
        for vertex in sketch.vertices(face):
            own = unit * (1, *as_rows(sketch.points[vertex]))
            rows.append(own if ties.is_held[vertex] else own - owners.setdefault(vertex, own))
    if np.linalg.matrix_rank(np.reshape(rows, (len(rows), -1)), 1e-7) >= 3 * len(units) - 1:
        return {}
    still = {
        f: [v for v in sketch.vertices(f) if abs(fit.state[3 * v + 2]) < 1e-9] for f in ties.moving
    }
    steepness = {face: abs(sketch.slopes[face]) for face, own in still.items() if own[1:]}
    most = max(steepness.values(), default=0)
    return {face: still[face][:2] for face, own in steepness.items() if own > (1 - 1e-9) * most}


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
