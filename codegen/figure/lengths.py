"""Find the span that each declared length states, and draw its dimension there."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.drawing import left, unit
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.geometry.endless import finite_points
from yieldline.derivations.language.quantities import Quantity

# Words in a length's meaning that say along which axis it lies. The last axis is upright.
_AXES = {r"\balong x\b": 0, r"\balong y\b": 1, r"\b(height|depth|rise)\b": -1}
# A span that is shorter on the page than this has no dimension.
_SHORTEST = 1.5
# What a dimension keeps from the rest of the drawing.
_OFFSET = 14


@dataclass(frozen=True)
class _Span:
    """Two places of the page. `foot` is the second, brought onto the line that is measured."""

    expr: sp.Expr
    # The lowest is the likeliest to be what the symbol states.
    rank: tuple[int, ...]
    first: Array
    second: Array
    foot: Array


def mark_lengths(
    canvas: Canvas, quantities: Sequence[Quantity], points: Sequence[Vector], view: View
) -> None:
    """Draw a dimension for each of the lengths among these that shows between two points."""
    lengths = [each for each in quantities if each.facts.kind == "length"]
    points = list(dict.fromkeys(finite_points(points)))
    chosen: dict[sp.Expr, list[_Span]] = {}
    for length in (each for each in lengths if view.number(each.plain)[0]):
        spans = list(_spans(length, lengths, points, view))
        best = min((span.rank for span in spans), default=None)
        spans = [shown for s in spans if s.rank == best and (shown := _in_window(s, view))]
        if spans and np.linalg.norm(spans[0].foot - spans[0].first) > _SHORTEST:
            chosen.setdefault(spans[0].expr, [s for s in spans if s.expr == spans[0].expr])
    # The short ones go first, so that the long ones pass outside them.
    for spans in sorted(chosen.values(), key=lambda s: round(np.hypot(*s[0].foot - s[0].first))):
        _draw_nearest(canvas, spans, view)


def _spans(
    length: Quantity, lengths: Sequence[Quantity], points: Sequence[Vector], view: View
) -> Iterator[_Span]:
    """Pairs of points that are this far apart for any inputs, directly or along an axis.

    Several may be. The one that is stated is the one whose coordinates are written most plainly.
    """
    symbol, world = length.plain, view.world(points)
    meant = next((a for words, a in _AXES.items() if re.search(words, length.facts.meaning)), None)
    firsts, seconds = np.triu_indices(len(points), 1)
    steps = np.abs(world[seconds] - world[firsts])
    distances = np.linalg.norm(steps, axis=1)
    is_oblique = (steps[..., 1] > 1e-9 * distances[:, 1:]).sum(axis=1) > 1
    measures = np.concatenate([steps, np.where(is_oblique[:, None], distances, 0)[:, None]], axis=1)
    sums = [symbol + other.plain for other in lengths if other != length]
    for form, expr in enumerate([symbol, 2 * symbol, symbol / 2, *sums]):
        size = np.abs(view.number(expr))
        for pair, axis in np.argwhere((np.abs(measures - size) < 1e-7 * size).all(axis=2)):
            first, second = firsts[pair], seconds[pair]
            axes = list(range(view.size)) if axis == view.size else [axis]
            written = [sp.sympify(points[n][a]) for n in (first, second) for a in axes]
            rank = (
                form > 1,
                meant is not None and axis != meant % view.size,
                sum(map(_intricacy, written)),
                bool(is_oblique[pair] and axis < view.size),
                min(form, 3),
                sum(each.could_extract_minus_sign() for each in written),
            )
            foot = world[first].copy()
            foot[axes] = world[second][axes]
            yield _Span(expr, rank, *view.flat(np.array([world[first], world[second], foot])))


def _in_window(span: _Span, view: View) -> _Span | None:
    """An end outside the window is moved to its border, if that leaves the length as it is."""
    first, second, foot = np.clip([span.first, span.second, span.foot], view.low, view.high)
    if np.abs(foot - first - (span.foot - span.first)).max() > 1e-6:
        return None
    return replace(span, first=first, second=second, foot=foot)


@lru_cache(maxsize=1024)
def _intricacy(coordinate: sp.Expr) -> int:
    """How many symbols, numbers and operations it is written with beyond one, but for its sign."""
    unsigned = -coordinate if coordinate.could_extract_minus_sign() else coordinate
    return sum(1 for _ in sp.preorder_traversal(unsigned)) - 1


def _draw_nearest(canvas: Canvas, spans: list[_Span], view: View) -> None:
    """Of spans that state the same, the one with the shortest way out of the drawing."""
    segments, options = canvas.segments, []
    for span in spans[:40]:
        ends = np.array([span.first, span.second if view.size == 2 else span.foot])
        for normal in np.outer((1, -1), left(unit(span.foot - span.first))):
            offset = _clear_level(segments, ends, normal) - (ends @ normal).max()
            # Of equals, the one below or to the left leaves room for loads.
            cost = 2 * offset + np.ptp(ends @ normal) + 12 * normal[1] + 3 * normal[0]
            if np.abs(normal).max() < 0.999 and offset > 60:
                # Far from its span, a slanting one would seem to measure something else.
                offset, cost = 0, 1e3 + _crossed(segments, ends + _OFFSET * normal)
            options.append((round(cost, 1), span, ends, normal, offset))
    _, span, ends, normal, offset = min(options, key=lambda option: option[0])
    if np.linalg.norm(span.second - ends[1]) > 1:
        canvas.line([span.second, span.foot], "guide")
    draw_dimension(canvas, ends, normal, span.expr, _OFFSET + offset)


def _crossed(segments: Array, ends: Array) -> int:
    with np.errstate(all="ignore"):
        return int(
            shapely.intersects(shapely.linestrings(segments), shapely.LineString(ends)).sum()
        )


def _clear_level(segments: Array, ends: Array, normal: Array) -> float:
    """How far along the normal the drawing reaches, between two places."""
    low, high = np.sort(ends @ left(normal)) + np.array([0.7, -0.7])
    along, out = segments @ left(normal), segments @ normal
    is_between = (along.max(axis=1) > low) & (along.min(axis=1) < high)
    along, out = along[is_between], out[is_between]
    rise, run = np.diff(out), np.diff(along)
    levels = out + (along.clip(low, high) - along) * rise / np.where(np.abs(run) < 1e-9, 1, run)
    return float(levels.max(initial=(ends @ normal).max()))


def draw_dimension(
    canvas: Canvas,
    ends: Array | Sequence[Array | tuple[float, float]],
    side: Array | tuple[int, int],
    name: sp.Expr,
    offset: float = 18,
) -> None:
    """A dimension line, set off to one side of two places, with a line out to it from each."""
    places, normal = np.array(ends), np.array(side)
    feet = places + np.outer((places @ normal).max() + offset - places @ normal, normal)
    for place, foot in zip(places, feet, strict=True):
        canvas.line([place + 3 * normal, foot + 4 * normal], "guide")
    step = feet[1] - feet[0]
    if np.linalg.norm(step) > 16:
        canvas.line(feet, "dimension", 2)
    else:
        # There is no room for the arrowheads between the ends.
        canvas.line(feet, "dimension")
        for foot, way in zip(feet, (-1, 1), strict=True):
            canvas.line([foot + 11 * way * unit(step), foot], "dimension", 1)
    along = feet[0] + np.outer((0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8), step)
    canvas.label(along, name, "dimension", normal, 4 if np.linalg.norm(step) > 40 else 7)
