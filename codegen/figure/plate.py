"""Draw what a slab has before it breaks: supports, columns, walls, beams and bars."""

import numpy as np
import sympy as sp

from yieldline.codegen.figure.canvas import SAMPLE, SWATCH, Canvas
from yieldline.codegen.figure.drawing import SQUARE, left, unit
from yieldline.codegen.figure.marks import draw_line, draw_support
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.slabs.fans import rim
from yieldline.derivations.bodies.slabs.plan import Plan, Plate
from yieldline.derivations.language.slabs import Arc, Support

# Along x, and along y.
_BARS = (SAMPLE, np.array([[0, -10], [0, 10]]))


def outline_of(plate: Plate) -> tuple[Vector, ...]:
    """Its corners, or many points on its circle."""
    if plate.radius is None:
        return plate.outline
    zero = sp.S.Zero
    return rim(Arc((zero, zero), (plate.radius, zero), (zero, plate.radius), 2 * sp.pi), 96)[:-1]


def edges_of(outline: Array) -> Array:
    """The two ends of each edge of a polygon, so that the outside lies to its right."""
    ends = np.roll(outline, -1, axis=0)
    is_anticlockwise = (outline[:, 0] * ends[:, 1] - outline[:, 1] * ends[:, 0]).sum() > 0
    return np.stack([outline, ends] if is_anticlockwise else [ends, outline], axis=1)


def draw_supports(canvas: Canvas, plate: Plate, view: View) -> None:
    """Hatch the edges of a slab."""
    edges = edges_of(view.page(outline_of(plate)))
    held = plate.membrane.restrained if plate.membrane else (False,) * len(plate.edges)
    kinds = [
        [_kind(support, view), "restrained"][: 1 + is_held]
        for support, is_held in zip(plate.edges, held, strict=True)
    ]
    for edge, own in zip(edges, kinds * (len(edges) // len(kinds)), strict=True):
        for start, end in view.cut_line(edge):
            for kind in own:
                draw_support(canvas, start, end, kind)


def _kind(support: Support, view: View) -> str:
    is_limp = support.moment is not None and not view.number(support.moment)[0]
    return "simple" if is_limp else support.kind


def draw_fixed_parts(canvas: Canvas, plan: Plan, view: View) -> None:
    """Draw regions, walls and beams."""
    for number, region in enumerate(plan.plate.regions, 1):
        corners = view.page(region.corners)
        draw_line(canvas, view, [*corners, corners[0]], "bars")
        canvas.name(view.cut_area(corners), f"region {number}", "bars")
    for wall in plan.plate.walls:
        for ends in view.cut_line(view.page(wall)):
            canvas.line(_band(ends), "column")
            canvas.key("wall").line(SWATCH * (1, 0.5), "column")
    for rib in plan.ribs:
        for ends in view.cut_line(view.page(rib.ends)):
            canvas.line(_band(ends), "rest")
            along = ends[0] + np.outer((0.3, 0.7, 0.2, 0.8, 0.4, 0.6), ends[1] - ends[0])
            canvas.label(along, rib.label, "edge", left(ends[1] - ends[0]), 7)


def _band(ends: Array) -> Array:
    across = 3 * unit(left(ends[1] - ends[0]))
    return np.array([*(ends + across), *(ends - across)[::-1]])


def draw_columns(canvas: Canvas, plate: Plate, view: View) -> None:
    """Each is a black square."""
    for place in filter(view.shows, (view.page([column])[0] for column in plate.columns)):
        canvas.line(place + 5 * SQUARE, "column")
        canvas.key("column").line(5 * SQUARE, "column")


def explain_bars(canvas: Canvas, plate: Plate, view: View) -> None:
    """Show in the legend which way the bars run, each with the yield moment that they give."""
    places = [("", plate.steel), *((f", region {n}", e) for n, e in enumerate(plate.regions, 1))]
    for where, steel in places:
        faces = {"bottom bars": steel.sagging, "top bars": steel.hogging}
        if steel.sagging == steel.hogging:
            faces = {"bars, both faces": steel.sagging}
        for face, moments in faces.items():
            for moment in dict.fromkeys(moments):
                # A section has no value for a moment that the mechanism does not need.
                if (moment != 0 or where) and moment.free_symbols <= view.values.keys():
                    sample = canvas.key(face + where, moment)
                    for ends in (e for e, own in zip(_BARS, moments, strict=True) if own == moment):
                        sample.line(ends, "bars", 2)
