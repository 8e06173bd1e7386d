"""Axes with ticks, in which to draw curves, regions and points."""

from collections.abc import Mapping

import numpy as np

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.lettering import half_size
from yieldline.codegen.notation.mathematics import superscript
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.quantities import Quantity

_X, _Y = np.eye(2)


class Chart:
    """Maps the box from `low` to `high` onto a frame of some `size`, with its foot at `corner`."""

    def __init__(self, low: Array, high: Array, size: tuple[float, float], corner: Array) -> None:
        self.low, self.high, self.size, self.corner = low, high, np.array(size), corner

    def page(self, points: Array) -> Array:
        return np.asarray(self.corner + (points - self.low) / (self.high - self.low) * self.size)

    def draw_axes(self, canvas: Canvas, x: Quantity, y: Quantity, units: Mapping[str, str]) -> None:
        """Each axis has its symbol, with the scale and the unit of its numbers after it."""
        frame = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
        canvas.line(self.corner + frame * self.size, "edge")
        places = (self.size * (0.5, 0) - 34 * _Y, self.size * _Y + (-12, 18))
        for index, (along, outwards, quantity) in enumerate(((_X, -_Y, x), (_Y, -_X, y))):
            marks = ticks(self.low[index], self.high[index])
            power = 3 * int(np.log10(np.abs(marks).max()) // 3)
            power *= not -3 <= power <= 3 or np.abs(marks).max() > 2e4
            for tick in marks:
                foot = self.page(self.low + (tick - self.low[index]) * along)
                text = f"{tick / 10.0**power:.6g}".replace("-", "−")
                canvas.line([foot, foot + 4 * outwards], "edge")
                place = foot + (7 if index else 13) * outwards
                canvas.place(place, text, "edge", "end" if index else "middle")
            place = self.corner + places[index]
            canvas.place(place, quantity.plain, "dimension")
            scale = f"× 10{superscript(power)} " * bool(power) + units.get(quantity.name, "")
            if scale:
                after = place + (half_size(quantity.plain)[0] + 4) * _X
                canvas.place(after, f"({scale.strip()})", "edge", "start")


def ticks(low: float, high: float) -> Array:
    """Three to seven round numbers."""
    unit = 10 ** np.floor(np.log10((high - low) / 7))
    step = next(unit * each for each in (1, 2, 5, 10) if (high - low) / (unit * each) < 7)
    return np.arange(np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9) + 1) * step + 0.0
