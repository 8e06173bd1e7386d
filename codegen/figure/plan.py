"""Draw a slab's mechanism in plan, in the conventional notation, with the names of its parts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.drawing import left, unit
from yieldline.codegen.figure.lengths import mark_lengths
from yieldline.codegen.figure.marks import (
    MEANINGS,
    draw_area,
    draw_hinge,
    draw_line,
    draw_yield_line,
    note_unseen,
    shade,
)
from yieldline.codegen.figure.plan_loads import draw_plan_loads
from yieldline.codegen.figure.plate import (
    draw_columns,
    draw_fixed_parts,
    draw_supports,
    edges_of,
    explain_bars,
    outline_of,
)
from yieldline.codegen.figure.styles import Style
from yieldline.codegen.figure.subject import Subject
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.slabs.fans import rim
from yieldline.derivations.bodies.slabs.folds import Fold
from yieldline.derivations.bodies.slabs.motion import WHOLE_SLAB
from yieldline.derivations.bodies.slabs.pattern import Pattern
from yieldline.derivations.bodies.slabs.plan import Plan, Plate, Tile
from yieldline.derivations.geometry.endless import finite_points

# How far an axis of rotation runs on beyond its panel, in points.
_OVERSHOOT = 24


def draw_plan(canvas: Canvas, subject: Subject) -> None:
    """Draw a slab with its panels, yield lines, axes of rotation, bars and loads."""
    plan, pattern = subject.body, subject.equation.layout
    plate, outline = plan.plate, outline_of(plan.plate)
    regions = {tile: _region(tile) for tile in pattern.tiles}
    moving = [point for tile in regions if tile in pattern.motion for point in regions[tile]]
    sinks = WHOLE_SLAB in pattern.motion
    context = [*outline, *_fixed_points(plan)]
    # Sections and curves are drawn below the slab, and the page must hold them too.
    size = (340, 240) if plate.membrane or subject.derivation.sections else (400, 330)
    view = View(subject.values, [*moving, *finite_points(outline * sinks)], context, size)
    style: Style = "block" if sinks else "rest"
    whole = view.cut_area(view.page(outline)) if outline else view.window
    areas = {tile: view.cut_area(view.page(region)) for tile, region in regions.items()}
    with np.errstate(all="ignore"):
        holes = shapely.union_all([view.cut_area(view.page(each)) for each in plate.openings])
        rest = whole - holes - _grown([areas[t] for t in areas if t in pattern.motion])
        unnamed = rest - _grown(list(areas.values()))
    key = MEANINGS[style] * (rest.area > 20)
    if outline:
        draw_area(canvas, view, view.page(outline), style, key)
    else:
        shade(canvas, whole, style, key)
    for tile, region in regions.items():
        if tile in pattern.motion:
            canvas.line(view.page(region), "block", key=MEANINGS["block"])
        room = areas[tile] - holes if plate.openings else areas[tile]
        canvas.name(_room_for_name(tile, room, view), tile.label)
    for fold in [each for each in pattern.folds if each.label.endswith(" / rest")][:1]:
        # At the optimum the rest may have shrunk to the line beside it.
        line = shapely.LineString(view.page(fold.ends))
        canvas.name(unnamed if unnamed.area > 1 else line, "rest")
    for opening in plate.openings:
        draw_area(canvas, view, view.page(opening), "opening", "opening")
    if outline:
        draw_supports(canvas, plate, view)
        _name_edges(canvas, plate, pattern, view)
    draw_fixed_parts(canvas, plan, view)
    _draw_axes(canvas, pattern, view)
    for fold in pattern.folds:
        _draw_fold(canvas, fold, view)
    for hinge in view.page(pattern.hinges) if pattern.hinges else ():
        draw_hinge(canvas, hinge)
    draw_columns(canvas, plate, view)
    explain_bars(canvas, plate, view)
    draw_plan_loads(canvas, plan.loads, outline or moving, view)
    mark_lengths(canvas, subject.shown, _landmarks(plan, pattern), view)


def _room_for_name(tile: Tile, area: Any, view: View) -> Any:
    """The middle of a fan is taken by its rays, and by its load or column."""
    if not tile.arc:
        return area
    centre = shapely.Point(view.page([tile.arc.centre])[0])
    return area - centre.buffer(0.3 * np.sqrt(area.area))


def _grown(areas: list[Any]) -> Any:
    """Their union, without the slivers that rounding leaves between them."""
    return shapely.union_all(shapely.buffer(areas, 0.5))


def _fixed_points(plan: Plan) -> list[Vector]:
    plate = plan.plate
    shapes = [*(load.points for load in plan.loads), *plate.walls, plate.columns, *plate.openings]
    shapes += [*(rib.ends for rib in plan.ribs), *(each.corners for each in plate.regions)]
    return [point for shape in shapes for point in shape]


def _landmarks(plan: Plan, pattern: Pattern) -> list[Vector]:
    """The points between which a length may be measured."""
    points, zero = [*plan.plate.outline, *_fixed_points(plan)], sp.S.Zero
    if plan.plate.radius is not None:
        points += [(zero, zero), (plan.plate.radius, zero)]
    for tile in pattern.tiles:
        points += [tile.arc.centre, *rim(tile.arc, 4)] if tile.arc else tile.corners
    return points


def _region(tile: Tile) -> tuple[Vector, ...]:
    if tile.arc is None:
        return tile.corners
    return rim(tile.arc) if tile.arc.is_closed else (tile.arc.centre, *rim(tile.arc))


def _name_edges(canvas: Canvas, plate: Plate, pattern: Pattern, view: View) -> None:
    """Number those on which work is done, as the terms of the work do."""
    held = plate.membrane.restrained if plate.membrane else ()
    numbers = {fold.edge for fold in pattern.folds if fold.edge and fold.work != 0}
    numbers |= {number for number, is_held in enumerate(held, 1) if is_held}
    for number in sorted(numbers) if plate.outline else ():
        for start, end in view.cut_line(edges_of(view.page(plate.outline))[number - 1]):
            along = start + np.outer((0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8), end - start)
            canvas.label(along, f"edge {number}", "edge", -left(end - start), 13)


@dataclass
class _Axis:
    """A line through `foot`, from `low` to `high` in the direction `along`."""

    foot: Array
    along: Array
    low: float
    high: float


def _draw_axes(canvas: Canvas, pattern: Pattern, view: View) -> None:
    """The axis of each panel that turns. One that is no edge of its panel says whose it is."""
    axes: list[_Axis] = []
    for tile in (each for each in pattern.tiles if each in pattern.motion and not each.arc):
        height, *slope = (view.number(part)[0] for part in pattern.motion[tile])
        corners, rise = view.page(tile.corners), np.array(slope) / view.scale
        heights, steepness = height + corners @ rise, np.linalg.norm(rise)
        if np.ptp(heights) <= 1e-9 * np.abs(heights).max():
            continue
        foot, along = -height * unit(rise) / steepness, left(unit(rise))
        reach = np.sort(corners @ along)[[0, -1]] + np.array([-_OVERSHOOT, _OVERSHOOT])
        pieces = view.cut_line(foot + np.outer(reach, along))
        if not pieces:
            note_unseen(canvas, f"axis of {tile.label}")
            continue
        ((start, end),) = pieces
        if (np.abs(heights) / steepness < 0.5).sum() < 2:
            anchors = start + np.outer((0.5, 0.7, 0.3, 0.85, 0.15), end - start)
            away = -rise * np.sign(heights.sum())
            canvas.label(anchors, f"axis of {tile.label}", "axis", away)
        _add_axis(axes, _Axis(foot, along, start @ along, end @ along))
    for axis in axes:
        ends = axis.foot + np.outer((axis.low, axis.high), axis.along)
        draw_line(canvas, view, ends, "axis", "axis of rotation")


def _add_axis(axes: list[_Axis], new: _Axis) -> None:
    """Panels with one axis share a line, since two sets of dashes would fill each other's gaps."""
    for axis in axes:
        if np.linalg.norm(axis.foot - new.foot) < 0.5 and abs(left(axis.along) @ new.along) < 1e-3:
            ends = np.array([new.low, new.high]) * (axis.along @ new.along)
            axis.low, axis.high = min(axis.low, *ends), max(axis.high, *ends)
            return
    axes.append(new)


def _draw_fold(canvas: Canvas, fold: Fold, view: View) -> None:
    # A clamped edge without a moment of its own is a simple support.
    is_known = fold.work.free_symbols <= view.values.keys()
    if fold.edge and is_known and view.number(fold.work)[0] == 0:
        return
    if fold.rays:
        count = max(2, round(view.number(fold.rays.sweep)[0] * 5 / np.pi))
        lines = [view.page([fold.rays.centre, end]) for end in rim(fold.rays, count)[1:]]
        # The rays stop short of the centre, where they would make a blot.
        for line in lines:
            line[0] += 0.12 * (line[1] - line[0])
    else:
        lines = [view.page(rim(fold.rim) if fold.rim else fold.ends)]
    for line in lines:
        draw_yield_line(canvas, line, "sagging" if fold.side > 0 else "hogging")
