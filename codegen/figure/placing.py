"""Find each label a place where it covers no line and no other label."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.drawing import RING, Label, Stroke, as_place
from yieldline.codegen.figure.lettering import half_size
from yieldline.codegen.figure.styles import Style
from yieldline.derivations.algebra.numeric import Array

# What a label keeps from the middle of a line, in points.
_CLEAR = 2.2
_LEADS = (14, 22, 32, 44, 60, 80, 110, 150, 200, 280, 400, 600)
_TURN = np.linspace(0, 2 * np.pi, 24, endpoint=False) + 0.13
_WAYS = np.stack([np.cos(_TURN), np.sin(_TURN)], axis=1)


@dataclass(frozen=True)
class Wish:
    """A label without a place yet. If none of its `options` is free, a line leads to `anchor`."""

    content: sp.Basic | str
    style: Style
    anchor: Array
    # Places for its middle, the best first.
    options: Array


def beside(points: Array, ways: Array, content: sp.Basic | str, gap: float) -> Array:
    """The middles of a label that stands off from each point in each way, by a gap."""
    # A label that stands off aslant has its corner there, and else the middle of a side.
    shifts = gap * ways + half_size(content) * (3 * ways).clip(-1, 1)
    return np.asarray(points + shifts).reshape(-1, 2)


def segments_of(strokes: Sequence[Stroke]) -> Array:
    """Every straight piece that is inked, by its two ends."""
    found = [np.empty((0, 2, 2))]
    for stroke in (each for each in strokes if each.style != "shade"):
        own = np.array([*stroke.points, *stroke.points[: stroke.is_filled]])
        for path in (own, *(head[[0, 1, 2, 0]] for head in stroke.arrowheads)):
            found.append(np.stack([path[:-1], path[1:]], axis=1))
    return np.concatenate(found)


def place_labels(
    wishes: Sequence[Wish], strokes: Sequence[Stroke], fixed: Sequence[Label]
) -> tuple[list[Label], list[Stroke]]:
    """The labels in their places, and the lines that lead from those which had to stand off."""
    lines = shapely.STRtree(shapely.linestrings(segments_of(strokes)))
    taken = [shapely.Polygon(label.corners) for label in fixed]
    free = [w.options[_crossings(_boxes(w.options, w.content), lines) == 0] for w in wishes]
    # No label may hide a point that a line will lead to.
    anchors = [shapely.Point(w.anchor) for w, own in zip(wishes, free, strict=True) if not len(own)]
    labels, homeless, leaders = [], [], []
    for wish, options in sorted(zip(wishes, free, strict=True), key=lambda pair: len(pair[1])):
        is_free = _crossings(_boxes(options, wish.content), shapely.STRtree(taken + anchors)) == 0
        if is_free.any():
            labels.append(Label(as_place(options[is_free.argmax()]), wish.content, wish.style))
            taken.append(shapely.Polygon(labels[-1].corners))
        else:
            homeless.append(wish)
    for wish in homeless:
        middle, end = _led_away(wish, lines, shapely.STRtree(taken), shapely.STRtree(anchors))
        labels.append(Label(as_place(middle), wish.content, wish.style))
        leaders.append(Stroke((as_place(end), as_place(wish.anchor)), "leader"))
        leaders.append(Stroke(tuple(map(as_place, wish.anchor + 0.8 * RING[:-1:2])), "column"))
        taken += [shapely.Polygon(labels[-1].corners), shapely.LineString([end, wish.anchor])]
    return labels, leaders


def _led_away(
    wish: Wish, lines: shapely.STRtree, taken: shapely.STRtree, anchors: shapely.STRtree
) -> tuple[Array, Array]:
    """The label's middle and its leader's end: free, near, and across few lines."""
    leads = np.repeat(_LEADS, len(_WAYS))
    ways = np.tile(_WAYS, (len(_LEADS), 1))
    ends = wish.anchor + leads[:, None] * ways
    # From its middle, a way leaves the box through one side.
    middles = ends + ways * ((half_size(wish.content) + 1.5) / np.abs(ways)).min(axis=1)[:, None]
    boxes = _boxes(middles, wish.content)
    paths = shapely.linestrings(np.stack([wish.anchor + 2 * ways, ends], axis=1))
    faults = sum(_crossings(boxes, each) for each in (lines, taken, anchors))
    costs = 1e4 * (faults + _crossings(paths, taken)) + leads + 9 * _crossings(paths, lines)
    return middles[costs.argmin()], ends[costs.argmin()]


def _boxes(middles: Array, content: sp.Basic | str) -> Array:
    half = half_size(content) + _CLEAR
    return np.asarray(shapely.box(*(middles - half).T, *(middles + half).T))


def _crossings(shapes: Array, others: shapely.STRtree) -> Array:
    return np.bincount(others.query(shapes, "intersects")[0], minlength=len(shapes))
