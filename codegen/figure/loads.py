"""Draw loads: arrows that follow their intensity, and couples."""

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import Canvas, unit
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import minus, plus, times
from yieldline.derivations.terms.integration import intensity_at
from yieldline.derivations.terms.loads import PlacedLoad

_TURN = np.linspace(-0.6, 4.2, 15)


def load_name(load: PlacedLoad) -> sp.Expr | str:
    """What a load is called in a figure."""
    return load.size if load.size.free_symbols else load.label


def intensities(load: PlacedLoad, count: int, view: View) -> Array:
    """From the first point of a load to its second, with the greatest as 1 or -1."""
    start, step = load.points[0], minus(load.points[1], load.points[0])
    points = (plus(start, times(sp.Rational(n, count - 1), step)) for n in range(count))
    values = np.array([view.number(intensity_at(load, point))[0] for point in points])
    return np.asarray(values / (np.abs(values).max() or 1))


def draw_arrows(canvas: Canvas, load: PlacedLoad, tips: Array, heading: Array, view: View) -> None:
    """A row of arrows onto some points of the page, with the line that joins their tails."""
    is_row = len(load.points) == 2
    heights = intensities(load, len(tips), view) if is_row else np.ones(len(tips))
    tails = tips - 26 * heights[:, None] * heading
    for tail, tip, height in zip(tails, tips, heights, strict=True):
        canvas.line([tail, tip], "load", int(abs(height) > 0.25))
    canvas.line([*tails, *tails[: not is_row]], "load")


def draw_couple(canvas: Canvas, load: PlacedLoad, view: View) -> None:
    """A curved arrow in the plane, and else a double arrow along its axis."""
    (place,) = view.page(load.points)
    if load.direction:
        along = unit(view.page([load.direction])[0])
        for reach in (34, 42):
            canvas.line([place, place + reach * along], "load", 1)
        canvas.label(place + 54 * along, load_name(load), "load", along)
    else:
        canvas.line(place + 17 * np.stack([np.cos(_TURN), np.sin(_TURN)], axis=1), "load", 1)
        canvas.label(place + np.array([22, 26]), load_name(load), "load", np.array([0, 1]))
