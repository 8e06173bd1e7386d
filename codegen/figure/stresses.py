"""Draw a stress field: its zones with their principal stresses, or a slab with its moments."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.canvas import SAMPLE, Canvas
from yieldline.codegen.figure.drawing import SQUARE, left, unit
from yieldline.codegen.figure.legend import draw_legend
from yieldline.codegen.figure.lengths import mark_lengths
from yieldline.codegen.figure.loads import draw_loads
from yieldline.codegen.figure.marks import draw_support
from yieldline.codegen.figure.plate import draw_supports, explain_bars
from yieldline.codegen.figure.regions import draw_regions, signed_inputs
from yieldline.codegen.figure.subject import Subject
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.fields.moments import PLACE, SlabField
from yieldline.derivations.bodies.fields.zones import Disk, StressZone

_X, _Y = np.eye(2)
_HALF = 62
_SQUARE = _HALF * SQUARE


def draw_disk(canvas: Canvas, subject: Subject) -> None:
    """Draw zones with their principal stresses."""
    _draw_field(canvas, subject, partial(_draw_disk, canvas, subject.body))


def draw_moment_field(canvas: Canvas, subject: Subject) -> None:
    """Draw a slab with its moments, or else one element of it."""
    ((_, components),) = subject.equation.layout.stresses
    slab, moments = subject.body, tuple(components.values())

    def draw(view: View) -> None:
        if slab.named:
            _draw_moments(canvas, slab, moments, view)
        else:
            canvas.line(_SQUARE, "block")
            _draw_applied(canvas, np.zeros(2), moments)

    _draw_field(canvas, subject, draw)


def _draw_field(canvas: Canvas, subject: Subject, draw: Callable[[View], None]) -> None:
    """Add the lengths, and for a yield surface the map of its regimes."""
    derivation = subject.derivation
    corners = [corner for _, outline in subject.body.named for corner in outline]
    view = View(subject.values, [*corners, *_fixed_points(subject.body)] or [(0, 0), (1, 1)])
    draw(view)
    if corners:
        mark_lengths(canvas, subject.shown, [*corners, *_fixed_points(subject.body)], view)
    if len(signed_inputs(derivation)) > 1 and derivation.kind == "closed form":
        draw_legend(canvas, is_below=True)
        corner = canvas.extent.max(axis=0) * (1, 0) + (60, -200)
        draw_regions(canvas, subject, corner)


def _fixed_points(body: Disk | SlabField) -> list[Vector]:
    """Those of the supports, ties and loads of zones that have a place."""
    if not (isinstance(body, Disk) and body.named):
        return []
    parts = [*body.supports, *(t.points for t in body.ties), *(e.points for e in body.loads)]
    return [point for part in parts for point in part]


def _draw_disk(canvas: Canvas, disk: Disk, view: View) -> None:
    if disk.outline:
        canvas.line(view.page(disk.outline), "rest", key="unstressed")
    for number, zone in enumerate(disk.zones):
        origin = -260.0 * number * _Y
        outline = view.page(zone.corners) if zone.corners else origin + _SQUARE
        canvas.line(outline, "block", key="uniform stress")
        if len(disk.zones) > 1:
            canvas.name(shapely.make_valid(shapely.Polygon(outline)), zone.label)
        _draw_inside(canvas, zone, outline, view)
        _draw_applied(canvas, origin, zone.carries)
    middle = view.page([c for zone in disk.zones for c in zone.corners] or [(0, 0)]).mean(axis=0)
    for support in map(view.page, disk.supports):
        along, arm = support[1] - support[0], middle - support[0]
        start, end = support[:: 1 if along[0] * arm[1] > along[1] * arm[0] else -1]
        draw_support(canvas, start, end, "simple", "support")
    for tie in disk.ties:
        canvas.line(view.page(tie.points), "steel", key=tie.label)
    headings = []
    for load in disk.loads:
        places = view.page(load.points)
        normal = left(places[-1] - places[0])
        inwards = normal * np.sign(normal @ (middle - places[0]))
        headings.append(unit(view.page([load.direction])[0] if load.direction else inwards))
    # A field does not tell its live loads from its dead ones.
    loads = (replace(load, is_live=True) for load in disk.loads)
    draw_loads(canvas, list(zip(loads, headings, strict=True)), view)


def _draw_inside(canvas: Canvas, zone: StressZone, outline: Array, view: View) -> None:
    """Bars, cracks, and the principal stresses in the concrete as pairs of arrows."""
    centre = outline.mean(axis=0)
    edges = np.roll(outline, -1, axis=0) - outline
    arms = centre - outline
    room = np.abs(edges[:, 0] * arms[:, 1] - edges[:, 1] * arms[:, 0])
    reach = min(float((room / (np.linalg.norm(edges, axis=1) + 1e-9)).min()), _HALF)
    for steel in zone.steel:
        along = unit(view.page(steel.points)[0])
        for shift in (-0.8, 0.8):
            middle = centre + shift * reach * left(along)
            canvas.line([middle - reach * along, middle + reach * along], "steel")
        canvas.key(steel.label).line(np.outer((-10, 10), along), "steel")
    for angle, _ in zone.planes:
        along = np.array([f(view.number(angle)[0]) for f in (np.cos, np.sin)])
        for shift in (-0.45, 0.45):
            middle = centre + shift * reach * left(along)
            canvas.line(
                [middle - 0.85 * reach * along, middle + 0.85 * reach * along],
                "hogging",
                key="crack or joint",
            )
    s_x, s_y, shear = (view.number(part)[0] for part in zone.stress)
    sizes, directions = np.linalg.eigh([[s_x, shear], [shear, s_y]])
    for size, along in zip(sizes / (np.abs(sizes).max() or 1), directions.T, strict=True):
        length = abs(size) * max(0.75 * reach, 0.2 * np.abs(arms @ along).max())
        for side in (1, -1) if length > 12 else ():
            ends = [centre + side * along * distance for distance in (3, length)]
            canvas.line(ends[:: 1 if size > 0 else -1], "velocity", 1)
            sample = canvas.key("tension" if size > 0 else "compression")
            for end in SAMPLE:
                sample.line([0.1 * end, end][:: 1 if size > 0 else -1], "velocity", 1)


def _draw_applied(canvas: Canvas, origin: Array, stress: Vector) -> None:
    """Each component that is not zero, in the direction in which its symbol is positive."""
    for index, part in enumerate(stress):
        sense = -1 if part.could_extract_minus_sign() else 1
        for normal in (_X, _Y) if index == 2 else ((_X, _Y)[index],):
            for side in (1, -1) if part != 0 else ():
                out, along = side * normal, side * normal[::-1]
                ends = [(_HALF + 8) * out + s * 34 * along for s in (-1, 1)]
                ends = ends if index == 2 else [(_HALF + d) * out for d in (16, 48)]
                canvas.line(origin + np.array(ends[::sense]), "load", 1)
        places = (_X * (_HALF + 48), _Y * (_HALF + 48), np.array([_HALF + 10, 34]))
        if part != 0:
            canvas.label(origin + places[index], sense * part, "load", (_X, _Y, _X)[index])


def _draw_moments(canvas: Canvas, slab: SlabField, moments: Vector, view: View) -> None:
    """Each bending moment along the line through the middle, hung on its tension side."""
    outline = slab.plate.outline
    canvas.line(view.page(outline), "block")
    draw_supports(canvas, slab.plate, view)
    explain_bars(canvas, slab.plate, view)
    corners = view.world(outline)[..., 0]
    low, high = corners.min(axis=0), corners.max(axis=0)
    shares, known = np.linspace(-0.5, 0.5, 25)[:, None], {s: v[0] for s, v in view.values.items()}
    lines = [(low + high) / 2 + shares * (high - low) * axis for axis in (_X, _Y)]
    sizes = [
        on_arrays(moment, {**known, **dict(zip(PLACE, line.T, strict=True))})
        for moment, line in zip(moments, lines, strict=False)
    ]
    scale = 0.22 * view.scale * (high - low).min() / (np.abs(sizes).max() or 1)
    for line, size, across, name in zip(lines, sizes, (-_Y, _X), ("m_xx", "m_yy"), strict=True):
        base = line * view.scale
        curve = base + scale * size[:, None] * across
        canvas.line(base[[0, -1]], "guide")
        canvas.line([base[0], *curve, base[-1]], "velocity", key="bending moment")
        anchors = curve[[5, 6, 4, 7] if name == "m_xx" else [19, 18, 20, 17]]
        canvas.label(anchors, sp.Symbol(name), "dimension", across, 9)
