"""Draw a frame with its supports and loads, and beside it the shape that it collapses into."""

from dataclasses import replace

import numpy as np

from yieldline.codegen.figure.drawing import RING, Canvas, unit
from yieldline.codegen.figure.loads import draw_arrows, draw_couple, load_name
from yieldline.codegen.figure.measures import mark_lengths
from yieldline.codegen.figure.plan import hatch
from yieldline.codegen.figure.subject import Subject, lengths_among
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.terms.loads import PlacedLoad, Spread

_X, _Y = np.eye(2)
# How far the point that moves most is drawn from its place, in points.
_DISPLACED = 30


def draw_frame(canvas: Canvas, subject: Subject) -> None:
    """Draw a frame, and the shape that it collapses into."""
    skeleton, linkage = subject.body, subject.equation.layout
    corners = [point for ends, _ in linkage.moving for point in ends]
    view = View(subject.values, corners)
    places = view.page(corners)
    moves = view.page([velocity for _, velocities in linkage.moving for velocity in velocities])
    moves *= _DISPLACED / np.linalg.norm(moves, axis=1).max()
    for point, kind in skeleton.supports:
        beside = places[corners.index(point) ^ 1] if point in corners else None
        _draw_support(canvas, view.page([point])[0], kind, beside)
    for ends in places.reshape(-1, 2, 2):
        canvas.line(ends, "edge")
    for ends in (places + moves).reshape(-1, 2, 2):
        canvas.line(ends, "yield")
    for load in skeleton.loads:
        _draw_load(canvas, load, view)
    hinges = [(k.label, (places + moves)[corners.index(k.at)]) for k in linkage.kinks]
    for _, place in hinges:
        canvas.line(place + 4.5 * RING, "opening")
    corners += [point for load in skeleton.loads for point in load.points]
    mark_lengths(canvas, lengths_among(subject.shown), corners, view)
    for label, place in hinges:
        canvas.beside(place, label, "yield")


def _draw_support(canvas: Canvas, place: Array, kind: str, beside: Array | None) -> None:
    """A fixed end is drawn square to its member, which runs towards `beside`."""
    across = _X
    if kind == "fixed" and beside is not None:
        across = unit(beside - place)[::-1] * (1, -1)
    if kind != "fixed":
        canvas.line([place, place - 14 * _Y - 8 * _X, place - 14 * _Y + 8 * _X], "opening")
        place = place - (19 if kind == "rollers" else 14) * _Y
    canvas.line([place - 16 * across, place + 16 * across], "edge")
    hatch(canvas, place - 16 * across, place + 16 * across, "simple")


def _draw_load(canvas: Canvas, load: PlacedLoad, view: View) -> None:
    if load.spread is Spread.COUPLE:
        draw_couple(canvas, replace(load, direction=None), view)
        return
    ends, heading = view.page(load.points), unit(view.page([load.direction or ()])[0])
    if len(ends) > 1:
        count = max(2, round(np.linalg.norm(ends[1] - ends[0]) / 28))
        draw_arrows(canvas, load, np.linspace(ends[0], ends[1], count) - 3 * heading, heading, view)
    else:
        canvas.line([ends[0] - 52 * heading, ends[0] - 3 * heading], "load", 1)
    tail = ends.mean(axis=0) - (29 if len(ends) > 1 else 52) * heading
    canvas.label(tail - heading * (18, 10), load_name(load), "load", -heading)
