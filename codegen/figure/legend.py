"""Set out what the lines and shades of a drawing mean."""

import numpy as np
import sympy as sp

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.lettering import half_size

_ROW, _SAMPLE, _GAP = 23, 40, 24
# A drawing that its legend would make wider than this has the legend below it.
_WIDEST = 580


def draw_legend(canvas: Canvas, is_below: bool = False) -> None:
    """In one column to the right of all that is drawn, or else in several below it."""
    canvas.settle()
    if not canvas.keys:
        return
    low, high = canvas.extent.min(axis=0), canvas.extent.max(axis=0)
    width = _SAMPLE + _GAP + max(_width(*key) for key in canvas.keys)
    rows, corner = len(canvas.keys), np.array([high[0] + _GAP, high[1] - _ROW / 2])
    if is_below or high[0] - low[0] + width > _WIDEST:
        rows = -(
            -rows // max(1, int((max(high[0] - low[0], 380 * (not is_below)) + _GAP) // width))
        )
        columns = -(-len(canvas.keys) // rows)
        corner = np.array([(low[0] + high[0] - columns * width + _GAP) / 2, low[1] - _GAP])
    for number, ((words, formula), sample) in enumerate(canvas.keys.items()):
        start = corner + np.array([width * (number // rows), -_ROW * (number % rows)])
        canvas.paste(sample, start + np.array([15, 0]))
        canvas.place(start + np.array([_SAMPLE, 0]), words, "edge", "start")
        if formula is not None:
            after = np.array([_SAMPLE + _width(words, None) + 4, 0])
            canvas.place(start + after, formula, "edge", "start")
    canvas.keys = {}


def _width(words: str, formula: sp.Basic | None) -> float:
    return float(
        2 * half_size(words)[0] + (0 if formula is None else 4 + 2 * half_size(formula)[0])
    )
