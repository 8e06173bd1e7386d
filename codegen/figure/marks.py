"""The conventional signs: shaded areas, hatched supports, yield lines and hinges."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from yieldline.codegen.figure.canvas import SAMPLE, Canvas
from yieldline.codegen.figure.drawing import RING, left, unit
from yieldline.codegen.figure.styles import PENS, Style
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array

MEANINGS: dict[Style, str] = {"block": "moves", "rest": "at rest"}


def draw_line(
    canvas: Canvas, view: View, places: Array | Sequence[Array], style: Style, key: str = ""
) -> None:
    """As much of a line as the window shows."""
    for piece in view.cut_line(places):
        canvas.line(piece, style, key=key)


def draw_area(canvas: Canvas, view: View, places: Array, style: Style, key: str = "") -> None:
    """As much of an area as the window shows. Where it is cut off, it has no outline."""
    if view.shows(places):
        canvas.line(places, style, key=key)
    else:
        shade(canvas, view.cut_area(places), style, key)
        draw_line(canvas, view, [*places, places[0]], "edge")


def shade(canvas: Canvas, area: Any, style: Style, key: str = "") -> None:
    """A Shapely area in the colour of a style, without an outline."""
    for part in (each for each in shapely.get_parts(area) if each.area > 1):
        for ring, own in zip(shapely.get_rings(part), _fills(part, style), strict=True):
            canvas.shade(shapely.get_coordinates(ring), PENS[own].fill, key * (own == style))


def _fills(polygon: Any, style: Style) -> list[Style]:
    hole: Style = "opening"
    return [style, *[hole] * shapely.get_num_interior_rings(polygon)]


def hatch(canvas: Canvas, start: Array, end: Array, kind: str) -> None:
    """To the right of the edge: one way for a simple support, and both ways for a clamped one."""
    along = unit(end - start)
    outwards, count = -left(along), round(np.linalg.norm(end - start) / 8)
    if kind == "restrained":
        canvas.line([start + 9 * outwards, end + 9 * outwards], "steel")
        return
    if kind == "symmetry":
        for offset in (4, 7):
            canvas.line([start + offset * outwards, end + offset * outwards], "guide")
        return
    for share in (np.arange(count) + 0.5) / max(count, 1):
        middle = start + share * (end - start) + 4 * outwards
        for side in {"free": (), "simple": (1,), "clamped": (1, -1)}[kind]:
            half = 4 * (outwards + side * along)
            canvas.line([middle - half, middle + half], "edge")


def draw_support(canvas: Canvas, start: Array, end: Array, kind: str, key: str = "") -> None:
    """Hatch an edge, and say so in the legend."""
    hatch(canvas, start, end, kind)
    sample, ends = canvas.key(key or kind), SAMPLE + np.array([0, 4 * (kind != "free")])
    sample.line(ends, "edge")
    hatch(sample, ends[0], ends[1], kind)


def draw_yield_line(canvas: Canvas, points: Array, kind: str) -> None:
    """A sagging line is wavy, and a hogging line is dashed."""
    for target, line in ((canvas, points), (canvas.key(kind), SAMPLE)):
        is_wavy = kind == "sagging" and len(line) == 2
        target.line(_wavy(line) if is_wavy else line, "yield" if kind == "sagging" else "hogging")


def _wavy(ends: Array) -> Array:
    step = ends[1] - ends[0]
    waves = max(1, round(np.linalg.norm(step) / 12))
    shares = np.linspace(0, 1, 6 * waves + 1)[:, None]
    swing = 1.8 * np.sin(2 * np.pi * waves * shares) * unit(left(step))
    return np.asarray(ends[0] + shares * step + swing)


def draw_hinge(canvas: Canvas, place: Array) -> None:
    """A plastic hinge is an open ring."""
    canvas.line(place + 4.5 * RING, "opening")
    canvas.key("plastic hinge").line(4.5 * RING, "opening")


def note_unseen(canvas: Canvas, what: str) -> None:
    """Say in the legend that something lies outside the window."""
    canvas.key(f"off the figure: {what}")
