"""Map the regimes of a yield surface over the plane of two of its stresses."""

from collections.abc import Sequence

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.chart import Chart
from yieldline.codegen.figure.subject import Subject
from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.derivation import Derivation

_CELLS, _SIZE = 480, 400


def signed_inputs(derivation: Derivation) -> list[sp.Symbol]:
    """The inputs that may have either sign, as applied stresses may."""
    spans = {q.plain: q.facts.range for q in sorted(derivation.inputs, key=lambda q: len(q.name))}
    return [symbol for symbol, span in spans.items() if (-span.low, span.high) == (sp.oo, sp.oo)]


def draw_regions(canvas: Canvas, subject: Subject, corner: Array) -> None:
    """Draw the map of the regimes, with its foot at a corner."""
    derivation, values = subject.derivation, subject.values
    axes = signed_inputs(derivation)[:2]
    quantities = {q.plain: q for q in derivation.inputs}
    fixed = {q.plain: values[q.plain] for q in derivation.inputs}

    groups = derivation.minimum.problem.groups

    def regimes(low: Array, high: Array, count: int) -> Array:
        shares = (np.arange(count) + 0.5) / count
        x, y = (a + shares * (b - a) for a, b in zip(low, high, strict=True))
        grid = {**fixed, axes[0]: x[None, :], axes[1]: y[:, None]}
        grid |= {
            name: on_arrays(each, fixed if not each.has(*axes) else grid)
            for name, each in groups.items()
        }
        return np.select(
            [on_arrays(r.condition, grid) for r in derivation.regimes],
            range(len(derivation.regimes)),
            -1,
        )

    reach = abs(values[derivation.notation.load.plain]) or 1.0
    low, high = -reach * np.ones(2), reach * np.ones(2)
    for widening in 2.0 ** np.arange(12):
        found = regimes(widening * low, widening * high, 64) >= 0
        if found.any() and found.sum() == found[1:-1, 1:-1].sum():
            cells = np.argwhere(found)[:, ::-1]
            ends = (cells.min(axis=0) - 1.5, cells.max(axis=0) + 2.5)
            low, high = (widening * reach * (end / 32 - 1) for end in ends)
            break
    chart = Chart(low, high, (_SIZE, _SIZE), corner)
    grid = regimes(low, high, _CELLS)
    for number in np.unique(grid[grid >= 0]):
        for region in _outlines(grid == number):
            places = corner + np.array(region.exterior.coords) * _SIZE / _CELLS
            canvas.line(places, "block")
            canvas.name(shapely.Polygon(places), str(number + 1))
    chart.draw_axes(canvas, quantities[axes[0]], quantities[axes[1]], subject.units)
    heading = corner + np.array([_SIZE, _SIZE + 12])
    canvas.place(heading, "Regimes" + ". White: no load" * bool((grid < 0).any()), "edge", "end")


def _outlines(inside: Array) -> Sequence[shapely.Polygon]:
    steps = np.diff(np.pad(inside, ((0, 0), (1, 1))).astype(int), axis=1)
    (rows, starts), (_, ends) = np.nonzero(steps > 0), np.nonzero(steps < 0)
    whole = shapely.union_all(shapely.box(starts, rows, ends, rows + 1))
    return [part.simplify(1.6) for part in shapely.get_parts(whole) if part.area > 20]
