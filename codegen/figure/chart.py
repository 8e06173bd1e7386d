"""Axes with ticks, in which to draw curves, regions and points."""

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import Canvas
from yieldline.codegen.notation.mathematics import superscript
from yieldline.derivations.algebra.numeric import Array

_X, _Y = np.eye(2)


class Chart:
    """Maps the box from `low` to `high` onto a frame of some `size`, with its foot at `corner`."""

    def __init__(self, low: Array, high: Array, size: tuple[float, float], corner: Array) -> None:
        self.low, self.high, self.size, self.corner = low, high, np.array(size), corner

    def page(self, points: Array) -> Array:
        return np.asarray(self.corner + (points - self.low) / (self.high - self.low) * self.size)

    def draw_axes(self, canvas: Canvas, names: tuple[sp.Basic | str, sp.Basic | str]) -> None:
        frame = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
        canvas.line(self.corner + frame * self.size, "edge")
        # The upright axis has its name and scale above any label that stands on the frame there.
        top = self.corner + self.size * _Y
        offsets = (label.place - top for label in canvas.labels)
        top += _Y * (30 if any(0 <= x < 75 and y > 0 for x, y in offsets) else 14)
        for index, (along, outwards) in enumerate(((_X, -_Y), (_Y, -_X))):
            marks = ticks(self.low[index], self.high[index])
            power = 3 * int(np.log10(np.abs(marks).max()) // 3)
            power *= not -3 <= power <= 3 or np.abs(marks).max() > 2e4
            if power:
                place = top + 42 * _X if index else self.corner + self.size * _X - 32 * _Y
                canvas.place(place, f"× 10{superscript(power)}", "edge")
            for tick in marks:
                foot = self.page(self.low + (tick - self.low[index]) * along)
                text = f"{tick / 10.0**power:.6g}".replace("-", "−")
                canvas.line([foot, foot + 4 * outwards], "edge")
                canvas.place(foot + (8 + 3.4 * len(text) if index else 13) * outwards, text, "edge")
        canvas.place(self.corner + self.size * (0.5, 0) - 32 * _Y, names[0], "dimension")
        canvas.place(top, names[1], "dimension")


def ticks(low: float, high: float) -> Array:
    """Three to seven round numbers."""
    unit = 10 ** np.floor(np.log10((high - low) / 7))
    step = next(unit * each for each in (1, 2, 5, 10) if (high - low) / (unit * each) < 7)
    return np.arange(np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9) + 1) * step + 0.0
