"""Draw the loads on a slab, seen from above."""

from collections.abc import Sequence

import numpy as np
import shapely

from yieldline.codegen.figure.canvas import SWATCH, Canvas
from yieldline.codegen.figure.drawing import RING, left, unit
from yieldline.codegen.figure.loads import (
    draw_arrows,
    draw_couple,
    explain_colours,
    intensities,
    load_key,
    load_name,
    load_style,
)
from yieldline.codegen.figure.marks import note_unseen
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.language.coordinates import SPACE
from yieldline.derivations.terms.loads import PlacedLoad, Spread

_X, _Y = np.eye(2)


def draw_plan_loads(
    canvas: Canvas, loads: Sequence[PlacedLoad], whole: Sequence[Vector], view: View
) -> None:
    """A load on the `whole` slab stands in the legend, and beside the slab if it varies."""
    drawers = {Spread.POINT: _draw_point, Spread.LINE: _draw_strip, Spread.SURFACE: _draw_patch}
    earlier: list[Array] = []
    for load in loads:
        places = view.page(load.points or whole)
        if load.spread is Spread.COUPLE:
            draw_couple(canvas, load, view)
        elif not load.points:
            load_key(canvas, load, "on the whole slab").line(
                SWATCH[[0, 1, 2, 3, 0]], load_style(load)
            )
        else:
            # Loads at the same place are drawn one round the other.
            twins = sum(p.shape == places.shape and np.abs(p - places).max() < 2 for p in earlier)
            earlier.append(places)
            if not drawers[load.spread](canvas, load, places, twins, view):
                note_unseen(canvas, load.label)
                continue
        if load.spread is Spread.SURFACE:
            _draw_profiles(canvas, load, places.clip(view.low, view.high), view)
    explain_colours(canvas, loads)


def _draw_point(canvas: Canvas, load: PlacedLoad, places: Array, twins: int, view: View) -> bool:
    """Like the other two drawers, it says whether the window shows the load."""
    if not view.shows(places):
        return False
    style, radius = load_style(load), 7 + 3 * twins
    for target, place in ((canvas, places[0]), (canvas.key("point load"), np.zeros(2))):
        target.line(place + radius * RING, style)
        for axis in (_X, _Y):
            target.line([place - 7 * axis, place + 7 * axis], style)
    canvas.label(places[0], load_name(load), style, _X + _Y, radius + 2)
    return True


def _draw_strip(canvas: Canvas, load: PlacedLoad, places: Array, twins: int, view: View) -> bool:
    pieces, style = view.cut_line(places), load_style(load)
    for start, end in pieces:
        along, half = unit(end - start), 2 + 3 * twins
        # It stops just short of its ends, which leaves a gap to the next one.
        ends = np.array([start + 2 * along, end - 2 * along])
        band = [*(ends + half * left(along)), *(ends - half * left(along))[::-1]]
        canvas.line([*band, band[0]], style)
        canvas.key("line load").line(SWATCH[[0, 1, 2, 3, 0]] * (1, 1 / 3), style)
        if load.profile.has(*(each.plain for each in SPACE)):
            tips = np.linspace(ends[0], ends[1], 9)
            sizes = 26 * intensities(load, tips / view.scale, view)
            draw_arrows(canvas, load, tips, -left(along), sizes)
        else:
            anchors = start + np.outer((0.5, 0.35, 0.65, 0.2, 0.8), end - start)
            canvas.label(anchors, load_name(load), style, left(along), half + 4)
    return bool(pieces)


def _draw_patch(canvas: Canvas, load: PlacedLoad, places: Array, twins: int, view: View) -> bool:
    """The outline lies just inside the patch, so that neighbours do not share a line."""
    area, style = view.cut_area(places), load_style(load)
    with np.errstate(all="ignore"):
        inner = area.buffer(-2.5 - 3 * twins, join_style="mitre")
    for part in shapely.get_parts(area if inner.is_empty else inner):
        if not part.is_empty and len(corners := shapely.get_coordinates(part)) > 1:
            canvas.line(corners, style)
    canvas.name(area, load_name(load), style)
    return not area.is_empty


def _draw_profiles(canvas: Canvas, load: PlacedLoad, places: Array, view: View) -> None:
    """The intensity beside an area, along each axis in which it varies."""
    low, high, middle = places.min(axis=0), places.max(axis=0), places.mean(axis=0)
    for axis, (along, heading) in enumerate([(_X, -_Y), (_Y, _X)]):
        if load.profile.has(SPACE[axis].plain):
            section = middle + (np.linspace(low, high, 9) - middle) * along
            tips = section * along - ((canvas.extent @ -heading).max() + 8) * heading
            sizes = 26 * intensities(load, section / view.scale, view)
            draw_arrows(canvas, load, tips, heading, sizes)
