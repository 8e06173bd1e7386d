"""Set out what the lines and shades of a drawing mean."""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from yieldline.codegen.figure.canvas import SAMPLE, Canvas, Key
from yieldline.codegen.figure.lettering import half_size
from yieldline.derivations.algebra.numeric import Array

_ROW, _SAMPLE, _GAP = 23, 40, 24
# A drawing that its legend would make wider than this has the legend below it.
_WIDEST = 640


def draw_legend(canvas: Canvas, is_below: bool = False) -> None:
    """In one column to the right of all that is drawn, or else in several below it."""
    canvas.settle()
    # Remarks have no sample, and come last.
    keys = sorted(canvas.keys, key=lambda key: not canvas.keys[key].strokes)
    if not keys:
        return
    low, high = canvas.extent.min(axis=0), canvas.extent.max(axis=0)
    columns, corner = [keys], np.array([high[0] + _GAP, high[1] - _ROW / 2])
    if is_below or high[0] - low[0] + _width(columns) > _WIDEST:
        for rows in range(1, len(keys) + 1):
            columns = [keys[first : first + rows] for first in range(0, len(keys), rows)]
            if _width(columns) <= high[0] - low[0] + _GAP:
                break
        corner = np.array([(low[0] + high[0] - _width(columns) + _GAP) / 2, low[1] - _GAP])
    for number, column in enumerate(columns):
        for row, key in enumerate(column):
            _draw_entry(canvas, key, corner + np.array([_width(columns[:number]), -_ROW * row]))
    canvas.keys = {}


def _draw_entry(canvas: Canvas, key: Key, start: Array) -> None:
    words, formula = key
    canvas.paste(canvas.keys[key], start - SAMPLE[0])
    canvas.place(start + np.array([_SAMPLE, 0]), words, "edge", "start")
    if formula is not None:
        canvas.place(start + np.array([_SAMPLE + _length(words), 0]), formula, "edge", "start")


def _width(columns: Sequence[Sequence[Key]]) -> float:
    """With a gap after each."""
    return sum(_SAMPLE + max(sum(map(_length, key)) for key in each) + _GAP for each in columns)


def _length(content: sp.Basic | str | None) -> float:
    return 0 if content is None else float(2 * half_size(content)[0] + 3)
