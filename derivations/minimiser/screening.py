"""Look at thousands of parameter points at once for places where a minimum may be wrong.

This is done in floating point, so it only raises suspicions. The verification judges them.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.logic.conditions import Sign, all_of, conjuncts, holds
from yieldline.derivations.logic.ranges import Range, Ranges, draw_points, in_dependency_order
from yieldline.derivations.minimiser.problem import Objective, Problem
from yieldline.derivations.minimiser.result import Minimum, Regime, applies
from yieldline.derivations.minimiser.scales import magnitude, units_at
from yieldline.derivations.minimiser.steps import work_out_steps

_POINTS = 6000
_RIVALS = 4
_CLEAR = 1e-7
# Of each kind of suspicion in each regime.
_JUDGED = 2


@dataclass(frozen=True)
class Suspect:
    """A parameter point at which a minimum may be wrong."""

    point: dict[sp.Symbol, float]
    # For each objective, values of its variables that may do better.
    rivals: list[dict[sp.Symbol, float]]
    # For each regime, the values of its unknowns at which its formulas were tried.
    unknowns: list[dict[sp.Symbol, float]]


def find_suspects(minimum: Minimum) -> Iterator[Suspect]:
    """The parameter points, among thousands, at which a minimum looks most likely to be wrong."""
    problem = minimum.problem
    if not problem.parameters:
        return
    points, is_usual = _points(problem)
    # Rounding makes a different miss of a point that is all but the same. A fault does not.
    moved = {s: v * (1 + 1e-11 / (2 + n)) for n, (s, v) in enumerate(points.items())}
    # The least extreme points come first.
    spread = np.ptp(np.log(np.abs([*points.values()]) + 1e-300), axis=0) + 1e3 * ~is_usual
    misses, rivals, unknowns = _misses(minimum, points, is_usual)
    if not any((miss > _CLEAR).any() for miss in misses):
        return
    chosen: list[int] = []
    for miss, again in zip(misses, _misses(minimum, moved, is_usual)[0], strict=True):
        rows = np.flatnonzero((miss > _CLEAR) & (np.abs(miss - again) < 1e-4 * miss))
        chosen += rows[np.argsort(spread[rows], kind="stable")][:_JUDGED].tolist()
    for row in dict.fromkeys(chosen):
        yield Suspect(
            _row(points, row), *([_row(e, row) for e in each] for each in (rivals, unknowns))
        )


def _row(columns: Values, row: int) -> dict[sp.Symbol, float]:
    return {symbol: float(column[row]) for symbol, column in columns.items()}


def scatter_points(
    ranges: Ranges, known: Values, units: Values, count: int, seed: int
) -> dict[sp.Symbol, Array]:
    """Seeded points in ranges that may rest on known values. An endless one has a unit."""
    points: dict[sp.Symbol, Array] = {}
    for n, x in enumerate(in_dependency_order(ranges)):
        low, high = (on_arrays(e, {**known, **points}) for e in (ranges[x].low, ranges[x].high))
        share, step = (
            draw_points({x: span}, count, 100 * seed + n)[x]
            for span in (Range(sp.S.Zero, sp.S.One), Range())
        )
        step = step * units[x]
        cases = (np.isfinite(low + high), np.isfinite(low), np.isfinite(high), step)
        places = [low + share * (high - low), low + np.abs(step), high - np.abs(step)]
        points[x] = np.select(np.broadcast_arrays(*cases)[:3], places, step)
    return points


def _points(problem: Problem) -> tuple[dict[sp.Symbol, Array], Array]:
    """A third lie near one. A third are as in other units, and a third have extreme ratios."""
    random, kind = np.random.default_rng(0), np.arange(_POINTS) % 3
    common = random.uniform(-4, 10, _POINTS)
    points: dict[sp.Symbol, Array] = {}
    for n, s in enumerate(in_dependency_order(problem.parameters)):
        span, own = problem.parameters[s], random.uniform(-6, 9, _POINTS)
        power = np.choose(kind, [0 * own, np.where(own > -2, common, 0), own])
        points |= scatter_points({s: span}, points, {s: 10**power}, _POINTS, n)
        if not (span.low.is_infinite or span.high.is_infinite):
            # A wide range has decades too.
            low = on_arrays(span.low, points)
            share = np.where((kind == 2) & (own > 0), 10**-own, 1)
            points[s] = low + share * (points[s] - low)
    limits = [limit for s, span in problem.parameters.items() for limit in span.limits(s)]
    kept = holds(all_of(*limits, problem.facts), points)
    return {s: points[s][kept] for s in problem.parameters}, kind[kept] == 0


def _misses(
    minimum: Minimum, points: Values, is_usual: Array
) -> tuple[list[Array], list[Values], list[Values]]:
    """Relative misses of several kinds at each point, then the rivals and unknowns tried."""
    problem, count = minimum.problem, len(is_usual)
    known = {**points, **{g: on_arrays(e, points) for g, e in problem.groups.items()}}
    units = [units_at(objective, points) for objective in problem.objectives]
    trials = [
        [scatter_points(o.variables, points, unit, count, seed) for seed in range(_RIVALS)]
        for o, unit in zip(problem.objectives, units, strict=True)
    ]
    optima = [dict(each[0]) for each in trials]
    misses, claims = [], []
    unknowns: list[Values] = []
    for regime in minimum.regimes:
        index = regime.objective
        objective = problem.objectives[index]
        box = regime.iteration.box if regime.iteration else {}
        drawn = scatter_points(box, known, dict.fromkeys(box, 1.0), count, 0)
        unknowns.append({x: trials[index][0].get(x, drawn[x]) for x in box})
        where, value, place = _claim(regime, objective, {**known, **unknowns[-1]})
        claims.append(np.where(where, value, np.nan))
        if not regime.attained:
            place = _approached(place, trials[index][0], units[index])
        miss = _miss(objective, {**points, **place}, value, units[index], regime)
        # A limit is only estimated, and the search that would judge it needs ordinary numbers.
        misses.append(np.where(where & (regime.attained | is_usual & (miss > 1e-3)), miss, 0))
        optima[index] = {x: np.where(where, place[x], old) for x, old in optima[index].items()}
    lowest = np.full(count, np.inf)
    rivals: list[Values] = []
    for objective, own, optimum in zip(problem.objectives, trials, optima, strict=True):
        least, rival = _best_rival(objective, points, own, optimum)
        lowest, rivals = np.minimum(lowest, least), [*rivals, rival]
    if minimum.kind == "closed form":
        misses += [np.nan_to_num((c - lowest) / (abs(c) + abs(lowest))) for c in claims]
        is_covered = ~np.isnan(claims).all(axis=0) | applies(minimum.unbounded, known, 0)
        misses.append(1.0 * (~is_covered & (lowest < np.inf)))
    return misses, rivals, unknowns


def _claim(
    regime: Regime, objective: Objective, known: Values
) -> tuple[Array, Array, dict[sp.Symbol, Array]]:
    """Where a regime applies, its value and its optimum. An iteration's hold at any unknowns."""
    values = work_out_steps(regime.steps, known)
    value = on_arrays(regime.value, values, known_real=True)
    where = applies(regime.condition, values, 0) & np.isfinite(value)
    for margin in regime.iteration.margins if regime.iteration else ():
        where = where & (on_arrays(margin, values) >= 0)
    place = {x: on_arrays(regime.optimum[x], values, known_real=True) for x in objective.variables}
    return where, value, place


def _approached(place: Values, inside: Values, units: Values) -> dict[sp.Symbol, Array]:
    return {
        x: np.where(np.isinf(v), np.sign(v) * 1e9 * units[x], v + 1e-9 * (inside[x] - v))
        for x, v in place.items()
    }


def _miss(
    objective: Objective, place: Values, value: Array, units: Values, regime: Regime
) -> Array:
    """By how much the objective misses a value at its optimum, or that optimum a limit."""
    reached = on_arrays(objective.expr, place, known_real=True)
    miss = np.nan_to_num(np.abs(reached - value) / (np.abs(reached) + np.abs(value)))
    sizes = {**place, **{x: np.abs(place[x]) + unit for x, unit in units.items()}}
    for limit in conjuncts(objective.feasible) if regime.attained else ():
        if isinstance(limit, Sign):
            broken = -on_arrays(limit.expr, place) / on_arrays(magnitude(limit.expr), sizes)
            miss = np.fmax(miss, broken)
    return miss


def _best_rival(
    objective: Objective, points: Values, trials: list[dict[sp.Symbol, Array]], optimum: Values
) -> tuple[Array, dict[sp.Symbol, Array]]:
    """The lowest of the trials, and of short steps from the optimum towards each."""
    shares = (1, 1e-1, 1e-3)
    places = {
        x: np.array([v + share * (trial[x] - v) for trial in trials for share in shares])
        for x, v in optimum.items()
    }
    cloud = {**points, **places}
    values = on_arrays(objective.expr, cloud)
    allowed = holds(objective.feasible, cloud) & np.isfinite(values)
    values = np.atleast_2d(np.where(allowed, values, np.inf))
    best = values.argmin(axis=0)[None]
    return values.min(axis=0), {x: np.take_along_axis(v, best, 0)[0] for x, v in places.items()}
