"""Draw a frame with its supports and loads, and beside it the shape that it collapses into."""

from collections.abc import Sequence

import numpy as np

from yieldline.codegen.figure.drawing import RING, Sheet, unit
from yieldline.codegen.figure.measures import mark_lengths
from yieldline.codegen.figure.plan import hatch
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array, Values
from yieldline.derivations.frames.linkage import Linkage
from yieldline.derivations.frames.skeleton import Action, Skeleton
from yieldline.derivations.language.quantities import Quantity

_X, _Y = np.eye(2)
# How far the point that moves most is drawn from its place, in points.
_DISPLACED = 30


def draw_frame(
    sheet: Sheet, skeleton: Skeleton, linkage: Linkage, values: Values, shown: Sequence[Quantity]
) -> None:
    corners = [point for ends, _ in linkage.moving for point in ends]
    view = View(values, corners)
    places = view.page(corners)
    moves = view.page([velocity for _, velocities in linkage.moving for velocity in velocities])
    moves *= _DISPLACED / np.linalg.norm(moves, axis=1).max()
    for point, kind in skeleton.supports:
        beside = places[corners.index(point) ^ 1] if point in corners else None
        _draw_support(sheet, view.page([point])[0], kind, beside)
    for ends in places.reshape(-1, 2, 2):
        sheet.line(ends, "edge")
    for ends in (places + moves).reshape(-1, 2, 2):
        sheet.line(ends, "yield")
    for load in skeleton.loads:
        _draw_load(sheet, load, view)
    hinges = [(k.label, (places + moves)[corners.index(k.at)]) for k in linkage.kinks]
    for _, place in hinges:
        sheet.line(place + 4.5 * RING, "opening")
    corners += [point for load in skeleton.loads for point in load.points]
    mark_lengths(sheet, [q.plain for q in shown if q.facts.kind == "length"], corners, view)
    for label, place in hinges:
        sheet.beside(place, label, "yield")


def _draw_support(sheet: Sheet, place: Array, kind: str, beside: Array | None) -> None:
    """A fixed end is drawn square to its member, which runs towards `beside`."""
    across = _X
    if kind == "fixed" and beside is not None:
        across = unit(beside - place)[::-1] * (1, -1)
    if kind != "fixed":
        sheet.line([place, place - 14 * _Y - 8 * _X, place - 14 * _Y + 8 * _X], "opening")
        place = place - (19 if kind == "rollers" else 14) * _Y
    sheet.line([place - 16 * across, place + 16 * across], "edge")
    hatch(sheet, place - 16 * across, place + 16 * across, "simple")


def _draw_load(sheet: Sheet, load: Action, view: View) -> None:
    ends, heading = view.page(load.points), unit(view.page([load.direction])[0])
    is_spread = len(ends) > 1
    count = max(2, round(np.linalg.norm(ends[-1] - ends[0]) / 28)) if is_spread else 1
    tails = ends - (26 if is_spread else 52) * heading
    for tail, tip in zip(*(np.linspace(e[0], e[-1], count) for e in (tails, ends)), strict=True):
        sheet.line([tail, tip - 3 * heading], "load", 1)
    if is_spread:
        sheet.line(tails, "load")
    size = load.size if load.size.free_symbols else load.label
    sheet.label(tails.mean(axis=0) - heading * (18, 10), size, "load", -heading)
