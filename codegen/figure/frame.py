"""Draw a frame with its supports and loads, and over it the shape that it collapses into."""

from dataclasses import replace

import numpy as np

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.drawing import RING, left, unit
from yieldline.codegen.figure.lengths import mark_lengths
from yieldline.codegen.figure.loads import draw_loads
from yieldline.codegen.figure.marks import draw_hinge, draw_line, hatch
from yieldline.codegen.figure.subject import Subject
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.terms.loads import Spread

_X, _Y = np.eye(2)
# How far the point that moves most is drawn from its place, in points.
_DISPLACED = 30


def draw_frame(canvas: Canvas, subject: Subject) -> None:
    """Draw a frame, and the shape that it collapses into, with the name of each hinge in that."""
    skeleton, linkage = subject.body, subject.equation.layout
    corners = [point for ends, _ in linkage.moving for point in ends]
    moving = [p for ends, speeds in linkage.moving if any(map(any, speeds)) for p in ends]
    view = View(subject.values, moving or corners, corners)
    places = view.page(corners)
    moves = view.page([velocity for _, velocities in linkage.moving for velocity in velocities])
    moves *= _DISPLACED / np.linalg.norm(moves, axis=1).max()
    for point, kind in skeleton.supports:
        beside = places[corners.index(point) ^ 1] if point in corners else None
        if view.shows(place := view.page([point])[0]):
            _draw_support(canvas, place, kind, beside)
    for ends, shifts in zip(places.reshape(-1, 2, 2), moves.reshape(-1, 2, 2), strict=True):
        draw_line(canvas, view, ends, "edge", "at rest")
        if np.abs(shifts).max() > 1e-6:
            canvas.line(ends + shifts, "yield", key="as it moves")
    loads = [
        (replace(e, direction=None) if e.spread is Spread.COUPLE else e, view.page([e.direction]))
        for e in skeleton.loads
    ]
    draw_loads(canvas, [(load, unit(heading[0])) for load, heading in loads], view)
    for kink in linkage.kinks:
        place = (places + moves)[corners.index(kink.at)]
        draw_hinge(canvas, place)
        canvas.label(place, kink.label, "yield", _X - _Y, 7)
    corners += [point for load in skeleton.loads for point in load.points]
    mark_lengths(canvas, subject.shown, corners, view)


def _draw_support(canvas: Canvas, place: Array, kind: str, beside: Array | None) -> None:
    """A fixed end is drawn square to its member, which runs towards `beside`."""
    across = -left(unit(beside - place)) if kind == "fixed" and beside is not None else _X
    if kind != "fixed":
        canvas.line([place, place - 14 * _Y - 9 * _X, place - 14 * _Y + 9 * _X], "opening")
        place = place - 14 * _Y
    if kind == "rollers":
        for side in (-1, 1):
            canvas.line(place + 5 * side * _X - 3.5 * _Y + 3.5 * RING, "opening")
        place = place - 7 * _Y
    canvas.line([place - 16 * across, place + 16 * across], "edge")
    hatch(canvas, place - 16 * across, place + 16 * across, "simple")
