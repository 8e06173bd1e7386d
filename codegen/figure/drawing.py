"""A drawing, in no particular format. Lengths are in points, and y runs upwards."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
import sympy as sp

from yieldline.codegen.figure.lettering import half_size
from yieldline.codegen.figure.styles import PENS, Style
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.quantities import Quantity

Place = tuple[float, float]
Align = Literal["start", "middle", "end"]
_TURN = np.linspace(0, 2 * np.pi, 17)
RING = np.stack([np.cos(_TURN), np.sin(_TURN)], axis=1)
SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])


@dataclass(frozen=True)
class Stroke:
    """A line through points, closed if its style is filled, with arrowheads at 0, 1 or 2 ends."""

    points: tuple[Place, ...]
    style: Style
    heads: int = 0
    # For the style "shade": red, green and blue, in hexadecimal.
    colour: str = ""

    @property
    def is_filled(self) -> bool:
        return bool(PENS[self.style].fill)

    @property
    def arrowheads(self) -> list[Array]:
        """Each as a triangle."""
        found = []
        for points in (self.points, self.points[::-1])[: self.heads]:
            tip = np.array(points[-1])
            back = unit(points[-2] - tip) * (6 if self.style in ("dimension", "bars") else 8)
            found.append(
                tip + np.array([0 * back, *(back + s * left(back) for s in (0.36, -0.36))])
            )
        return found

    def moved(self, shift: Array) -> Self:
        return replace(self, points=tuple(as_place(point + shift) for point in self.points))


@dataclass(frozen=True)
class Label:
    """Mathematics, or the user's text, with its start, its middle or its end at a place."""

    place: Place
    content: sp.Basic | str
    style: Style
    align: Align = "middle"

    @property
    def corners(self) -> Array:
        """Of a box that holds it."""
        half = half_size(self.content)
        shift = {"start": 1, "middle": 0, "end": -1}[self.align]
        return np.asarray(self.place + half * (np.array([shift, 0]) + SQUARE))

    def moved(self, shift: Array) -> Self:
        return replace(self, place=as_place(self.place + shift))


@dataclass(frozen=True)
class Drawing:
    """Strokes and labels, with a title and a caption."""

    title: str
    strokes: tuple[Stroke, ...]
    labels: tuple[Label, ...]
    # The inputs, then the results, that the figure shows.
    caption: tuple[tuple[tuple[sp.Symbol, str], ...], ...]


def as_place(point: Array) -> Place:
    """A point to the nearest tenth."""
    return round(float(point[0]), 1) + 0.0, round(float(point[1]), 1) + 0.0


def unit(v: Array) -> Array:
    """The vector scaled to length 1."""
    return np.asarray(v / (np.linalg.norm(v, axis=0) + 1e-300))


def left(v: Array) -> Array:
    """The vector turned anticlockwise by a right angle."""
    return np.array([-v[1], v[0]])


def caption_value(quantity: Quantity, value: float) -> str:
    """A value as a caption gives it."""
    if quantity.facts.is_angle:
        return f"{np.degrees(value) + 0.0:.1f}°"
    return f"{float(f'{value:.4g}'):.9g}"
