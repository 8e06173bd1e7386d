"""Check the regimes of a surface of revolution against direct minimisation."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.bodies.plugs.direct import Stack
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.logic.conditions import Sign, holds, map_signs
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range, draw_points
from yieldline.derivations.minimiser.result import Minimum, evaluate_minimum
from yieldline.derivations.minimiser.verification import across_limits, at_ends
from yieldline.derivations.terms.records import Revolving
from yieldline.derivations.work.dissipation import Dissipation

Inputs = Mapping[sp.Symbol, float]

# What the stack of cones can resolve.
_TOLERANCE = 1e-6


def verify_surface(minimum: Minimum, term: Revolving, law: Dissipation, is_alone: bool) -> Minimum:
    """Check a plug's regimes against a stack of cones.

    The same minimum with the number of points checked. `term` is in plain symbols.
    """
    symbols = list(minimum.problem.parameters)
    rows = np.array(_test_points(minimum, term))
    claims = evaluate_minimum(minimum, {sp.Dummy(): np.zeros(len(rows)), **_columns(symbols, rows)})
    references = []
    for i, row in enumerate(rows):
        point = dict(zip(symbols, map(float, row), strict=True))
        optimum = {x: values[i] for x, values in claims.optimum.items() if x != term.cone_depth}
        with np.errstate(all="ignore"):
            # A formula of the dissipation may be 0/0 where an angle of friction is 0.
            stack = Stack(law, {symbol: value or 1e-11 for symbol, value in point.items()})
            # A needle along the axis has no C. To give no load is safe only if nothing competes.
            is_needle = stack.has_cylinder and on_arrays(term.start, {**point, **optimum}) == 0
            if is_needle and is_alone and claims.regime[i] < 0:
                continue
            judged = partial(_judged, minimum, term, stack, point, claims.value[i], optimum)
            fault, value = judged(600)
            # Few cones may not resolve a kink, so many more have the last word.
            fault, value = judged(6000) if fault else (fault, value)
        references.append((point, value))
        if fault:
            place = ", ".join(f"{symbol} = {value:.10g}" for symbol, value in point.items())
            raise DerivationError(
                f"The surface of '{term.label}' failed verification: {fault} (at {place}). "
                "Narrow the ranges so that they keep clear of this point."
            )
    return replace(minimum, points_verified=len(rows), references=tuple(references))


def _columns(symbols: list[sp.Symbol], rows: Array) -> dict[sp.Symbol, Array]:
    return dict(zip(symbols, rows.T, strict=True))


def _judged(
    minimum: Minimum,
    term: Revolving,
    stack: Stack,
    point: Inputs,
    claim: float,
    optimum: Inputs,
    cones: int,
) -> tuple[str, float]:
    """What is wrong with the claim, if anything, and the load of the stack at its optimum."""
    (objective,) = minimum.problem.objectives
    ranges = {x: span for x, span in objective.variables.items() if x in optimum}
    limits = replace(objective, variables=ranges).feasible
    work = sp.Dummy()
    load = objective.expr.replace(term.work.func, lambda *_: work)

    def direct(place: Inputs, slack: float = 0) -> tuple[float, float]:
        """The load with the variables there, and the error to allow in it."""
        known = {**point, **place}
        depth, start, end = (float(on_arrays(e, known)) for e in (term.depth, term.start, term.end))
        if not holds(map_signs(limits, lambda sign: Sign(sign.expr + slack)), known):
            return np.inf, 0
        least = stack.least(depth, start, end, cones)
        # Where the true work is infinite, that of a nearly cylindrical stack is merely huge.
        is_huge = claim == np.inf and least > 1e5 * stack.strength * (end + depth) ** 2
        if is_huge or not np.isfinite(least):
            return np.inf, 0
        error = _TOLERANCE * least + stack.strength * (1e-13 * end**2 + 1e-10 * depth**2)
        value, beside = (float(on_arrays(load, {**known, work: w})) for w in (least, least + error))
        return value, abs(beside - value) + 1e-12 * abs(value)

    own, stated = np.inf, f"the result is {claim:.10g}, but a stack of cones"
    if np.isfinite(claim):
        own, error = direct(optimum, 1e-11 * max(map(abs, optimum.values()), default=1))
        if not abs(own - claim) <= error:
            return f"{stated} there gives {own:.10g}", own
    for place in _rivals(ranges, point, optimum):
        value, error = direct(place)
        if value + error < claim:
            return f"{stated} reaches {value:.10g}", own
    return "", own


def _rivals(ranges: Mapping[sp.Symbol, Range], point: Inputs, optimum: Inputs) -> Iterator[Inputs]:
    """Values of the variables all over their ranges, at their ends, and near the optimum."""
    fixed = {s: Range(sp.Float(v, 17), sp.Float(v, 17)) for s, v in point.items()}
    cloud = draw_points({**fixed, **ranges}, 4, seed=1)
    spread = [{x: cloud[x][row] for x in ranges} for row in range(4 if ranges else 1)]
    yield from spread
    for x, span in ranges.items():
        ends = (float(on_arrays(end, {**point, **spread[0]})) for end in (span.low, span.high))
        yield from ({**spread[0], x: end} for end in ends if np.isfinite(end))
        yield from ({**optimum, x: optimum[x] * factor} for factor in (0.9, 0.995, 1.005, 1.1))


def _test_points(minimum: Minimum, term: Revolving) -> list[Array]:
    """In each regime, on both sides of each limit between regimes, and at the ends of ranges."""
    problem = minimum.problem
    symbols, domain = list(problem.parameters), Domain(problem.parameters, problem.facts)
    if not symbols:
        return [np.zeros(0)]
    is_searched = minimum.kind == "numerical"
    table = np.array([domain.interior().points[s] for s in symbols]).T[
        : 40 if is_searched else None
    ]
    found = evaluate_minimum(minimum, _columns(symbols, table))
    # Rounding swamps a stack that is nearly flat, so such points come last.
    known = {**_columns(symbols, table), **found.optimum}
    order = np.argsort(on_arrays(term.end / term.depth, known) > 100, kind="stable")
    table, labels = table[order], found.regime[order]
    groups = [table[labels == label] for label in np.unique(labels)]
    rows = [row for group in groups for row in group[: max(2, 16 // len(groups))]]
    if len(groups) > 1 and not is_searched:
        first, second = (
            np.array([g[0] for g in side]) for side in zip(*combinations(groups, 2), strict=True)
        )
        rows += across_limits(
            first, second, lambda at: evaluate_minimum(minimum, _columns(symbols, at)).regime, 12
        )
    rows += [end for group in groups for end in at_ends(group[0], domain)]
    return [row for row in rows if domain.contains(dict(zip(symbols, row, strict=True)))]
