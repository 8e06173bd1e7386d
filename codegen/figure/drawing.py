"""A drawing, in no particular format. Lengths are in points, and y runs upwards."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.quantities import Quantity

Style = Literal[
    "block",
    "rest",
    "edge",
    "yield",
    "yield_face",
    "hogging",
    "axis",
    "opening",
    "column",
    "steel",
    "guide",
    "velocity",
    "load",
    "dimension",
    "fine_yield",
    "fine_hogging",
    "shade",
]
FILLED = ("block", "rest", "yield_face", "opening", "column", "shade")
Place = tuple[float, float]
_TURN = np.linspace(0, 2 * np.pi, 17)
RING = np.stack([np.cos(_TURN), np.sin(_TURN)], axis=1)


@dataclass(frozen=True)
class Stroke:
    """A line through points, closed if its style is filled, with arrowheads at 0, 1 or 2 ends."""

    points: tuple[Place, ...]
    style: Style
    heads: int = 0
    # For the style "shade": red, green and blue, in hexadecimal.
    colour: str = ""


@dataclass(frozen=True)
class Label:
    """Centred on a place: mathematics, or the user's text."""

    place: Place
    content: sp.Basic | str
    style: Style


@dataclass(frozen=True)
class Drawing:
    """Strokes and labels, with a title and a caption."""

    title: str
    strokes: tuple[Stroke, ...]
    labels: tuple[Label, ...]
    # The inputs, then the results, that the figure shows.
    caption: tuple[tuple[tuple[sp.Symbol, str], ...], ...]


@dataclass
class Canvas:
    """Collects strokes and labels."""

    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, points: Array | list[Array], style: Style, heads: int = 0) -> None:
        self.strokes.append(Stroke(tuple(map(_place, points)), style, heads))

    def shade(self, points: Array, colour: str) -> None:
        self.strokes.append(Stroke(tuple(map(_place, points)), "shade", colour=colour))

    def label(
        self, place: Array, content: sp.Basic | str, style: Style, away: Array | None = None
    ) -> None:
        """Steps on in the direction `away` while another label is in the way."""
        step = 7 * unit(np.array([0.0, -1.0]) if away is None else away)
        for _ in range(8):
            gaps = [
                np.abs(place - other.place) / (6 * _width(content, other.content), 14)
                for other in self.labels
            ]
            if all(gap.max() >= 1 for gap in gaps):
                break
            place = place + step
        self.place(place, content, style)

    def beside(self, place: Array, content: sp.Basic | str, style: Style) -> None:
        """On whichever side of a place the label hides fewest lines and other labels."""
        half = np.array([6 * _width(content) + 2, 8])
        drawn = [np.linspace(a, b, 60) for s in self.strokes for a, b in pairwise(s.points)]
        points = np.concatenate([*drawn, *(np.array([each.place] * 60) for each in self.labels)])
        sides = [(1, -1), (-1, -1), (0, -1), (1, 1), (-1, 1), (0, 1), (1, 0), (-1, 0)]
        options = [place + (half + gap) * side for gap in (6, 16) for side in sides]
        best = min(options, key=lambda at: (np.abs(points - at) < half).all(axis=1).sum())
        self.place(best, content, style)

    def place(self, place: Array, content: sp.Basic | str, style: Style) -> None:
        self.labels.append(Label(_place(place), content, style))

    @property
    def extent(self) -> Array:
        """Every point drawn so far."""
        return np.array(
            [p for s in self.strokes for p in s.points] + [each.place for each in self.labels]
        )


def _width(*contents: sp.Basic | str) -> float:
    return sum(len(c) * 0.55 if isinstance(c, str) else 1.5 for c in contents)


def _place(point: Array) -> Place:
    return round(float(point[0]), 1) + 0.0, round(float(point[1]), 1) + 0.0


def unit(v: Array) -> Array:
    """The vector scaled to length 1."""
    return np.asarray(v / (np.linalg.norm(v, axis=0) + 1e-300))


def caption_value(quantity: Quantity, value: float) -> str:
    """A value as a caption gives it."""
    if quantity.facts.is_angle:
        return f"{np.degrees(value) + 0.0:.1f}°"
    return f"{float(f'{value:.4g}'):.9g}"


def draw_dimension(
    canvas: Canvas,
    ends: Sequence[Array | tuple[float, float]],
    side: tuple[int, int],
    name: sp.Expr,
) -> None:
    """A dimension line between two places, set off to one side."""
    places, normal = np.array(ends), np.array(side)
    for place in places:
        canvas.line([place + 3 * normal, place + 22 * normal], "guide")
    canvas.line(places + 18 * normal, "dimension", 2)
    canvas.label(places.mean(axis=0) + 30 * normal, name, "dimension", normal)
