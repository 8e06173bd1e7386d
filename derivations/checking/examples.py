"""Points at which to compare two formulas, and realistic ones to show a reader."""

from collections.abc import Iterable, Iterator

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.quantities import Facts, Quantity
from yieldline.derivations.logic.conditions import ALWAYS, Condition
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range, draw_points

Sample = dict[sp.Symbol, float]
_POINTS, _DRAWN = 12, 300
# Tried in turn: how many times larger or smaller than usual an input may be.
_SPREADS = (1.0, 1.5, 3.0, 10.0)


def samples(domain: Domain, condition: Condition = ALWAYS) -> list[Sample]:
    """Points of the domain, in short decimals where rounding keeps them inside."""
    rows = np.flatnonzero(domain.where(condition))
    points = [
        {s: float(values[row]) for s, values in domain.points.items()} for row in rows[:_POINTS]
    ]
    short = [{s: float(f"{value:.3g}") for s, value in point.items()} for point in points]
    return [s if domain.contains(s, condition) else p for s, p in zip(short, points, strict=True)]


def realistic_samples(
    domain: Domain, quantities: Iterable[Quantity], condition: Condition = ALWAYS
) -> Iterator[Sample]:
    """Points of the domain in round numbers, from the typical values and the defaults outwards."""
    facts = {q.plain: q.facts for q in quantities}
    for spread in _SPREADS:
        ranges = {s: _near(facts.get(s), span, spread) for s, span in domain.ranges.items()}
        drawn = draw_points(ranges, _DRAWN, seed=1)
        columns = {s: _rounded(values, facts.get(s), ranges[s]) for s, values in drawn.items()}
        rows = np.flatnonzero(domain.holds_at(columns, condition))
        yield from ({s: float(values[row]) for s, values in columns.items()} for row in rows[:4])


def _near(facts: Facts | None, span: Range, spread: float) -> Range:
    usual = None if facts is None else facts.default if facts.typical is None else facts.typical
    if usual is None or (usual == 0 and spread > 1):
        # Without a guide, neither huge nor tiny.
        is_positive = (span.low, span.high) == (0, sp.oo)
        return Range(sp.Float(0.5 / spread), sp.Float(2 * spread)) if is_positive else span
    return Range(*sorted([sp.Float(float(usual) / spread), sp.Float(float(usual) * spread)]))


def _rounded(values: Array, facts: Facts | None, span: Range) -> Array:
    if span.low == span.high:
        return values
    if facts and facts.is_angle:
        return np.radians(np.round(np.degrees(values)))
    return np.array([float(f"{value:.2g}") for value in values])
