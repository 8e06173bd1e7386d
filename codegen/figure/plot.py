"""Plot the load against the input that governs which regime applies."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.chart import Chart
from yieldline.codegen.figure.drawing import RING, Drawing, caption_value
from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import all_of, holds
from yieldline.derivations.logic.ranges import bounds

_SIZE = (440, 220)


@dataclass(frozen=True)
class Plot:
    """The input `varied` runs through its range. The axis shows it, or a group that it sets."""

    drawing: Drawing
    varied: Quantity
    along: Quantity
    in_degrees: bool


@dataclass(frozen=True)
class _Sweep:
    varied: Quantity
    values: Array
    loads: Array
    regimes: Array

    @property
    def interest(self) -> tuple[int, float]:
        """How many regimes it shows, and how far it is from a plain proportion."""
        with np.errstate(all="ignore"):
            rates = np.diff(np.log(self.loads)) / np.diff(np.log(np.abs(self.values)))
        rates = rates[np.isfinite(rates)]
        return len(set(self.regimes)), bool(rates.size and np.ptp(rates) > 1e-6)


def plot(
    derivation: Derivation, values: Values, units: Mapping[str, str] | None = None
) -> Plot | None:
    """Plot the load against the input that decides its regime.

    None if the load is no more than proportional to powers of its inputs. `units` are those of the
    values, by their symbols' names.
    """
    problem = derivation.minimum.problem
    first = next(iter(problem.groups.values()), sp.S.One)
    # What the first group measures comes first, and the inputs that have a default last.
    inputs = sorted(derivation.inputs, key=lambda q: not sp.numer(first).has(q.plain))
    # The figure itself has the curve against a slab's deflection.
    inputs = [q for q in inputs if q.plain != derivation.formulation.deflection]
    if any(regime.iteration for regime in derivation.regimes):
        # An iteration is too slow for trying every input.
        inputs = sorted(inputs, key=lambda q: not q.facts.is_angle)[:1]
        sweeps = [_sweep(derivation, values, q, 5, 16) for q in inputs]
    else:
        sweeps = [_sweep(derivation, values, q, reach, 240) for q in inputs for reach in (3, 10)]
    sweeps = [sweep for sweep in sweeps if sweep.values.size > 3]
    best = max(sweeps, key=lambda sweep: sweep.interest, default=None)
    if not best or best.interest <= (1, False):
        return None
    return _drawn(derivation, values, best, units or {})


def draw_curve(
    canvas: Canvas,
    derivation: Derivation,
    values: Values,
    varied: Quantity,
    span: float,
    corner: Array,
    units: Mapping[str, str],
) -> None:
    """The load as one input runs over a `span`, with a dot where the figure is drawn."""
    count = 240 if derivation.kind == "closed form" else 32
    sweep = _sweep_over(derivation, values, varied, span, count, np.inf)
    if sweep.values.size > 3:
        chart = _draw_sweep(canvas, derivation, sweep, sweep.values, corner, (340, 170))
        chart.draw_axes(canvas, varied, derivation.notation.load, units)
        shown = np.array([values[varied.plain], values[derivation.notation.load.plain]])
        canvas.line(chart.page(shown) + 3 * RING, "column")


def _sweep(
    derivation: Derivation, values: Values, varied: Quantity, reach: int, count: int
) -> _Sweep:
    usual = abs(values[derivation.notation.load.plain])
    span = reach * (abs(values[varied.plain]) or usual or 1.0)
    # A load that grows without bound would flatten the rest of the curve.
    return _sweep_over(derivation, values, varied, span, count, 4 * usual or np.inf)


def _sweep_over(
    derivation: Derivation, values: Values, varied: Quantity, span: float, count: int, most: float
) -> _Sweep:
    problem, symbol = derivation.minimum.problem, varied.plain
    low, high = bounds(symbol, problem.parameters)
    if not varied.facts.is_angle:
        low, high = max(low, -span), min(high, max(low, 0) + span)
    points = {q.plain: np.full(count + 1, values[q.plain]) for q in derivation.inputs}
    points[symbol] = np.linspace(low, high, count + 1)
    limits = [limit for s, span in problem.parameters.items() for limit in span.limits(s)]
    is_valid = holds(all_of(*limits, problem.facts), points)
    found = derivation.at({s: each[is_valid] for s, each in points.items()})
    kept = (found.value >= 0) & (found.value <= most)
    loads, regimes = found.value[kept], found.regime[kept]
    # A special case at a single point is no stretch of the curve.
    if regimes.size > 1:
        regimes[0], regimes[-1] = regimes[1], regimes[-2]
    return _Sweep(varied, points[symbol][is_valid][kept], loads, regimes)


def _drawn(derivation: Derivation, values: Values, sweep: _Sweep, units: Mapping[str, str]) -> Plot:
    along, x = sweep.varied, sweep.values
    fixed = [q for q in derivation.inputs if q != sweep.varied]
    known = {**{q.plain: values[q.plain] for q in fixed}, sweep.varied.plain: x}
    groups = {q.plain: q for q in derivation.notation.groups}
    for name, definition in (
        () if along.facts.is_angle else derivation.minimum.problem.groups.items()
    ):
        steps = np.diff(on_arrays(definition, known))
        if (steps > 0).all() and np.ptp(steps) < 1e-6 * steps.max():
            along, x = groups[name], on_arrays(definition, known)
            break
    x = np.degrees(x) if along.facts.is_angle else x
    canvas = Canvas()
    chart = _draw_sweep(canvas, derivation, sweep, x, np.zeros(2), _SIZE)
    units = {**units, along.name: "°"} if along.facts.is_angle else units
    chart.draw_axes(canvas, along, derivation.notation.load, units)
    canvas.settle()
    caption = tuple((q.plain, caption_value(q, values[q.plain])) for q in fixed)
    drawing = Drawing(derivation.title, tuple(canvas.strokes), tuple(canvas.labels), (caption,))
    return Plot(drawing, sweep.varied, along, along.facts.is_angle)


def _draw_sweep(
    canvas: Canvas,
    derivation: Derivation,
    sweep: _Sweep,
    x: Array,
    corner: Array,
    size: tuple[float, float],
) -> Chart:
    low = np.array([0 if 0 < x[0] < 0.15 * x[-1] else x[0], 0])
    chart = Chart(low, np.array([x[-1], 1.15 * sweep.loads.max() or 1]), size, corner)
    points, top = chart.page(np.stack([x, sweep.loads], axis=1)), corner[1] + size[1]
    runs = [list(rows) for _, rows in groupby(range(len(x)), lambda row: sweep.regimes[row])]
    for rows in runs if len(derivation.regimes) > 1 else ():
        start, end = points[rows[0], 0], points[rows[-1], 0]
        if rows[0]:
            canvas.line([np.array([start, corner[1]]), np.array([start, top])], "guide")
        band = shapely.box(start, top - 22, max(end, start + 0.1), top)
        canvas.name(band, str(sweep.regimes[rows[0]] + 1))
    canvas.line(points, "velocity")
    return chart
