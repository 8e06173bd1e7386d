"""Draw a slab in plan, in the conventional notation."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import RING, Canvas, unit
from yieldline.codegen.figure.loads import draw_arrows, draw_couple, load_name
from yieldline.codegen.figure.measures import mark_lengths
from yieldline.codegen.figure.subject import Subject, lengths_among
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.slabs.fans import rim
from yieldline.derivations.bodies.slabs.folds import Fold
from yieldline.derivations.bodies.slabs.motion import WHOLE_SLAB
from yieldline.derivations.bodies.slabs.pattern import Pattern
from yieldline.derivations.bodies.slabs.plan import Plan, Plate, Tile
from yieldline.derivations.language.coordinates import FAR, SPACE
from yieldline.derivations.language.slabs import Arc, Support
from yieldline.derivations.terms.loads import PlacedLoad, Spread

_X, _Y = np.eye(2)
_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])


def draw_plan(canvas: Canvas, subject: Subject) -> None:
    """Draw a slab with its yield lines, its loads and a key."""
    plan, pattern = subject.body, subject.equation.layout
    plate = plan.plate
    outline, regions = outline_of(plate), [_region(tile) for tile in pattern.tiles]
    view = View(
        subject.values,
        [*outline, *(point for region in regions for point in region)],
        _fixed_points(plan),
    )
    if outline:
        canvas.line(view.page(outline), "block" if WHOLE_SLAB in pattern.motion else "rest")
    for tile, region in zip(pattern.tiles, regions, strict=True):
        if tile in pattern.motion:
            canvas.line(view.page(region), "block")
    for opening in plate.openings:
        canvas.line(view.page(opening), "opening")
    keys = draw_supports(canvas, plate, view) if outline else []
    keys += draw_fixed_parts(canvas, plan, view)
    for tile in pattern.tiles:
        keys += _draw_axis(canvas, tile, pattern, plan, view)
    for fold in pattern.folds:
        keys += _draw_fold(canvas, fold, view)
    for hinge in view.page(pattern.hinges) if pattern.hinges else ():
        canvas.line(hinge + 4.5 * RING, "opening")
    keys += draw_columns(canvas, plate, view)
    for load in plan.loads:
        draw_load(canvas, load, outline or [p for r in regions for p in r], view)

    corners = [*plate.outline, *plate.columns, *(p for each in plate.openings for p in each)]
    corners += _fixed_points(plan)
    for tile in pattern.tiles:
        corners += [tile.arc.centre, *rim(tile.arc, 4)] if tile.arc else tile.corners
    mark_lengths(canvas, lengths_among(subject.shown), corners, view)
    draw_keys(canvas, keys)


def draw_columns(canvas: Canvas, plate: Plate, view: View) -> list[str]:
    """Gives their entries in the key."""
    places = (view.page([column])[0] - 15 * _X for column in plate.columns)
    return [key for place in places for key in _draw_key(canvas, "column", place)]


def draw_keys(canvas: Canvas, keys: list[str]) -> None:
    """To the right of all that is drawn."""
    corner = canvas.extent.max(axis=0) + 24 * _X - 24 * _Y
    for row, key in enumerate(dict.fromkeys(keys)):
        _draw_key(canvas, key, corner - 22 * row * _Y)
        canvas.label(corner - 22 * row * _Y + (40 + 3.2 * len(key)) * _X, key, "edge")


def _fixed_points(plan: Plan) -> list[Vector]:
    shapes = [*(load.points for load in plan.loads), *plan.plate.walls]
    shapes += [*(rib.ends for rib in plan.ribs), *(each.corners for each in plan.plate.regions)]
    return [point for shape in shapes for point in shape]


def draw_fixed_parts(canvas: Canvas, plan: Plan, view: View) -> list[str]:
    """Draw regions, walls and beams. Gives the kind of each, for the key."""
    for region in plan.plate.regions:
        corners = view.page(region.corners)
        canvas.line([*corners, corners[0]], "steel")
    lines = [*((w, "wall") for w in plan.plate.walls), *((r.ends, "beam") for r in plan.ribs)]
    for ends, kind in lines:
        _draw_band(canvas, view.page(ends), kind)
    return ["region"] * bool(plan.plate.regions) + [kind for _, kind in lines]


def _draw_band(canvas: Canvas, ends: Array, kind: str) -> None:
    across = 3 * unit((ends[1] - ends[0])[::-1] * (1, -1))
    canvas.line([*(ends + across), *(ends - across)[::-1]], "column" if kind == "wall" else "rest")


def outline_of(plate: Plate) -> tuple[Vector, ...]:
    """Its corners, or many points on its circle."""
    if plate.radius is None:
        return plate.outline
    zero = sp.S.Zero
    return rim(Arc((zero, zero), (plate.radius, zero), (zero, plate.radius), 2 * sp.pi), 96)[:-1]


def _region(tile: Tile) -> tuple[Vector, ...]:
    if tile.arc is None:
        return tile.corners
    return rim(tile.arc) if tile.arc.is_closed else (tile.arc.centre, *rim(tile.arc))


def draw_supports(canvas: Canvas, plate: Plate, view: View) -> list[str]:
    """Hatch the edges of a slab. Gives the kind of each, for the key."""
    starts = view.page(outline_of(plate))
    ends = np.roll(starts, -1, axis=0)
    is_anticlockwise = (starts[:, 0] * ends[:, 1] - starts[:, 1] * ends[:, 0]).sum() > 0
    supports = plate.edges * (len(starts) // len(plate.edges))
    kinds = [_kind(support, view) for support in supports]
    corners = outline_of(plate)
    # An edge that lies wholly at infinity is only where the figure is cut off.
    is_far = [
        any(a == b and a.has(FAR.plain) for a, b in zip(start, end, strict=True))
        for start, end in pairwise([*corners, corners[0]])
    ]
    held = plate.membrane.restrained if plate.membrane else (False,) * len(plate.edges)
    held *= len(starts) // len(plate.edges)
    keys = []
    for start, end, kind, is_held, skipped in zip(starts, ends, kinds, held, is_far, strict=True):
        for key in [] if skipped else [kind, "restrained"][: 1 + is_held]:
            hatch(canvas, *((start, end) if is_anticlockwise else (end, start)), key)
            keys.append(key)
    return keys


def _kind(support: Support, view: View) -> str:
    is_limp = support.moment is not None and not view.number(support.moment)[0]
    return "simple" if is_limp else support.kind


def hatch(canvas: Canvas, start: Array, end: Array, kind: str) -> None:
    """To the right of the edge: one way for a simple support, and both ways for a clamped one."""
    along = unit(end - start)
    outwards, count = np.array([along[1], -along[0]]), round(np.linalg.norm(end - start) / 8)
    if kind == "restrained":
        canvas.line([start + 9 * outwards, end + 9 * outwards], "steel")
        return
    if kind == "symmetry":
        canvas.line([start + 5 * outwards, end + 5 * outwards], "axis")
        return
    for share in (np.arange(count) + 0.5) / max(count, 1):
        middle = start + share * (end - start) + 4 * outwards
        for side in {"free": (), "simple": (1,), "clamped": (1, -1)}[kind]:
            half = 4 * (outwards + side * along)
            canvas.line([middle - half, middle + half], "edge")


def _draw_axis(canvas: Canvas, tile: Tile, pattern: Pattern, plan: Plan, view: View) -> list[str]:
    """An axis is drawn where no supported edge or hogging line already shows it."""
    if tile.arc or tile not in pattern.motion:
        return []
    height, *slope = (view.number(part)[0] for part in pattern.motion[tile])
    corners, steepness = view.world(tile.corners)[..., 0], np.linalg.norm(slope)
    heights = height + corners @ slope
    if (np.abs(heights) < 1e-9).sum() > 1 or steepness * np.ptp(corners) < 1e-9:
        return []
    foot = (
        corners[np.abs(heights).argmin()]
        - heights[np.abs(heights).argmin()] * unit(np.array(slope)) / steepness
    )
    along = 70 * unit(np.array([-slope[1], slope[0]]))
    if np.abs(heights).min() / steepness * view.scale > 60:
        return []
    canvas.line([foot * view.scale - along, foot * view.scale + along], "axis")
    return ["axis"]


def _draw_fold(canvas: Canvas, fold: Fold, view: View) -> list[str]:
    kind = "sagging" if fold.side > 0 else "hogging"
    if fold.rays:
        count = max(2, round(view.number(fold.rays.sweep)[0] * 5 / np.pi))
        lines = [view.page([fold.rays.centre, end]) for end in rim(fold.rays, count)[1:]]
        # The rays stop short of the centre, where they would make a blot.
        for line in lines:
            line[0] += 0.12 * (line[1] - line[0])
    else:
        lines = [view.page(rim(fold.rim) if fold.rim else fold.ends)]
    # A clamped edge without a moment of its own is a simple support.
    is_known = fold.work.free_symbols <= view.values.keys()
    if fold.edge and is_known and view.number(fold.work)[0] == 0:
        return []
    for line in lines:
        draw_yield_line(canvas, line, kind)
    return [kind]


def draw_yield_line(canvas: Canvas, points: Array, kind: str) -> None:
    """A sagging line is wavy, and a hogging line is dashed."""
    if kind == "sagging" and len(points) == 2:
        step = points[1] - points[0]
        waves = max(1, round(np.linalg.norm(step) / 12))
        shares = np.linspace(0, 1, 6 * waves + 1)[:, None]
        across = unit(np.array([-step[1], step[0]]))
        points = points[0] + shares * step + 1.8 * np.sin(2 * np.pi * waves * shares) * across
    canvas.line(points, "yield" if kind == "sagging" else "hogging")


def _draw_key(canvas: Canvas, key: str, start: Array) -> list[str]:
    ends = np.array([start, start + 30 * _X])
    if key == "column":
        canvas.line(ends.mean(axis=0) + 5 * _SQUARE, "column")
    elif key in ("wall", "beam"):
        _draw_band(canvas, ends, key)
    elif key == "region":
        canvas.line(ends, "steel")
    elif key in ("sagging line", "hogging line"):
        canvas.line(ends, "fine_yield" if key == "sagging line" else "fine_hogging")
    elif key in ("sagging", "hogging"):
        draw_yield_line(canvas, ends, key)
    else:
        canvas.line(ends, "axis" if key == "axis" else "edge")
        hatch(canvas, ends[0], ends[1], "free" if key == "axis" else key)
    return [key]


def draw_load(canvas: Canvas, load: PlacedLoad, whole: Sequence[Vector], view: View) -> None:
    """A load on the whole slab is drawn only if it varies."""
    if load.spread is Spread.COUPLE:
        draw_couple(canvas, load, view)
        return
    if load.profile.has(*(each.plain for each in SPACE)):
        _draw_profile(canvas, load, load.points or whole, view)
    if not load.points:
        return
    places = view.page(load.points)
    if load.spread is Spread.POINT:
        canvas.line(places[0] + 7 * RING, "load")
        for axis in (_X, _Y):
            canvas.line([places[0] - 7 * axis, places[0] + 7 * axis], "load")
    elif load.spread is Spread.LINE:
        across = 2 * unit((places[1] - places[0])[::-1] * (1, -1))
        for side in (1, -1):
            canvas.line(places + side * across, "load")
    else:
        canvas.line([*places, places[0]], "load")
    canvas.label(places.mean(axis=0) + np.array([34, 10]), load_name(load), "load")


def _draw_profile(canvas: Canvas, load: PlacedLoad, points: Sequence[Vector], view: View) -> None:
    """The intensity along a line, or beside an area along each axis in which it varies."""
    if load.spread is Spread.LINE:
        start, end = view.page(points)
        heading = unit((end - start)[::-1] * (1, -1))
        draw_arrows(canvas, load, np.linspace(start, end, 9), heading, view)
        return
    world = view.world(points)[..., 0]
    low, high, middle = world.min(axis=0), world.max(axis=0), world.mean(axis=0)
    for axis, (along, heading) in enumerate([(_X, -_Y), (_Y, _X)]):
        if load.profile.has(SPACE[axis].plain):
            ends = [middle + (each - middle) * along for each in (low, high)]
            edge = (canvas.extent @ -heading).max() + 8
            first, last = (view.scale * end * along - edge * heading for end in ends)
            tips = np.linspace(first, last, 9)
            section = replace(load, points=tuple(tuple(map(sp.Float, end)) for end in ends))
            draw_arrows(canvas, section, tips, heading, view)
            canvas.label(tips[4] - 42 * heading, load_name(load), "load", -heading)
