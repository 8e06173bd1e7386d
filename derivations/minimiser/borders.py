"""Solve again on the borders between regimes, where the minimum may jump.

The search holds for parameters in general position. Its formulas carry over to a border only if
the minimum is continuous there, which −a²x for x ≥ 0 is not at a = 0.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.logic.conditions import (
    NEVER,
    Sign,
    all_of,
    from_sympy,
    signs,
    substitute,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import draw_points, in_dependency_order
from yieldline.derivations.minimiser.pieces import poles_of
from yieldline.derivations.minimiser.problem import Candidate, Objective, Point, Problem
from yieldline.derivations.minimiser.result import Minimum, evaluate_minimum
from yieldline.derivations.minimiser.roots import NoClosedFormError, roots

# Gives the minimum in general position, and every candidate that was considered for it.
Solver = Callable[[Problem], tuple[Minimum, list[Candidate]]]
_SAMPLES = 200
# Borders meet in exponentially many ways, so with more parameters, and no jump, only the borders
# at a fixed value of one parameter are tried.
_FEW_PARAMETERS = 3


def with_borders(minimum: Minimum, candidates: list[Candidate], solve: Solver) -> Minimum:
    """The minimum with a regime for each border on which it jumps."""
    problem = minimum.problem
    if not problem.check_borders or all(map(_is_steady, problem.objectives)):
        return minimum
    count = len(problem.parameters)
    thorough = count <= _FEW_PARAMETERS or any(o.may_jump for o in problem.objectives)
    level: list[tuple[Point, Problem, list[Candidate]]] = [({}, problem, candidates)]
    seen = set()
    for _ in range(count if thorough else 1):
        wider, level = level, []
        for earlier, parent, found in wider:
            for symbol, value in _borders(parent, found, thorough):
                point = {s: v.xreplace({symbol: value}) for s, v in earlier.items()}
                point[symbol] = value
                if frozenset(point.items()) in seen:
                    continue
                seen.add(frozenset(point.items()))
                narrower = _on_border(parent, symbol, value)
                if len(in_dependency_order(narrower.parameters)) < len(narrower.parameters):
                    continue
                special, candidates = solve(narrower)
                level.append((point, narrower, candidates))
                if not _carries_over(minimum, special, point):
                    minimum = with_case(minimum, special, point)
    return minimum


def fix_parameter(problem: Problem, symbol: sp.Symbol, value: sp.Expr) -> Problem:
    """The problem with one parameter replaced by a value."""
    point = {symbol: value}
    objectives = tuple(
        # An objective that divides by zero there offers nothing.
        replace(there, expr=sp.S.Zero, constraint=NEVER) if there.expr.has(sp.zoo) else there
        for there in (objective.substitute(point) for objective in problem.objectives)
    )
    others = {s: span.substitute(point) for s, span in problem.parameters.items() if s != symbol}
    facts = all_of(problem.facts, *problem.parameters[symbol].limits(symbol))
    return Problem(objectives, others, substitute(facts, point))


def exclude_point(condition: sp.Basic, point: Point) -> sp.Basic:
    """The condition, made false at the point: a > 0 rather than a ≥ 0 and a ≠ 0."""
    if len(point) == 1:
        ((symbol, value),) = point.items()
        ends = [r for r in condition.atoms(sp.Le, sp.Ge) if r.args == (symbol, value)]
        condition = condition.xreplace({end: end.strict for end in ends})
    if substitute(from_sympy(condition), point) == NEVER:
        return condition
    return condition & sp.Or(*(sp.Ne(symbol, value) for symbol, value in point.items()))


def _is_steady(objective: Objective) -> bool:
    """A continuous function on a box that moves continuously has a continuous minimum."""
    ends = [end for span in objective.variables.values() for end in (span.low, span.high)]
    return not (
        objective.may_jump
        or objective.constraint != all_of()
        or not all(end.is_number and end.is_finite for end in ends)
        or any(radicand.free_symbols for radicand in radicands(objective.expr))
        or any(power.exp.is_negative for power in objective.expr.atoms(sp.Pow))
        or objective.expr.has(sp.tan, sp.cot, sp.sec, sp.csc, sp.atan2)
    )


def _borders(
    problem: Problem, candidates: Sequence[Candidate], thorough: bool
) -> list[tuple[sp.Symbol, sp.Expr]]:
    """The ends of ranges, and where a candidate's condition turns or its formulas have a pole."""
    domain = Domain(problem.parameters, problem.facts)
    found = [
        (symbol, end)
        for symbol, span in problem.parameters.items()
        for end, is_open in ((span.low, span.open_low), (span.high, span.open_high))
        if not is_open and not end.is_infinite
    ]
    factors = (factor for candidate in candidates for factor in _critical(candidate))
    for factor in dict.fromkeys(factors):
        wanted = thorough or len(factor.free_symbols) == 1
        if wanted and factor.free_symbols <= domain.ranges.keys() and domain.can_vanish(factor):
            found += _zeros(factor, domain)
    return [(s, v) for s, v in dict.fromkeys(found) if domain.possible(Sign(s - v, "=="))]


def _critical(candidate: Candidate) -> Iterator[sp.Expr]:
    for sign in signs(candidate.condition):
        yield from (factor for factor, _ in factorise(sign.expr).powers)
    for formula in (candidate.expr, candidate.value, *candidate.optimum.values()):
        if not formula.has(sp.oo, -sp.oo):
            yield from poles_of(formula)


def _zeros(factor: sp.Expr, domain: Domain) -> list[tuple[sp.Symbol, sp.Expr]]:
    """Only those that a number can hit: no root of one parameter in terms of the others."""
    for symbol in reversed(in_dependency_order(domain.ranges)):
        try:
            values = roots(factor, symbol, domain) if factor.has(symbol) else []
        except NoClosedFormError:
            continue
        usable = [v for v in values if (v.is_real if v.is_number else v.is_rational_function())]
        if usable:
            return [(symbol, value) for value in usable]
    return []


def _on_border(problem: Problem, symbol: sp.Symbol, value: sp.Expr) -> Problem:
    """Without an objective, and so without a minimum, if the problem has no meaning there."""
    with suppress(TypeError, ValueError):
        narrower = fix_parameter(problem, symbol, value)
        exprs = [o.expr for o in narrower.objectives]
        exprs += [sign.expr for o in narrower.objectives for sign in signs(o.feasible)]
        if not sp.Tuple(*exprs).has(sp.zoo, sp.nan, sp.I):
            return narrower
    return fix_parameter(replace(problem, objectives=()), symbol, value)


def _carries_over(minimum: Minimum, special: Minimum, point: Point) -> bool:
    """Whether each formula that applies on the border gives what was derived for the border."""
    domain = Domain(special.problem.parameters, special.problem.facts)
    closed = minimum.kind == special.kind == "closed form"
    count = _SAMPLES if closed else 8
    samples = {symbol: values[:count] for symbol, values in domain.points.items()}
    if not all(map(len, samples.values())):
        samples = draw_points(domain.ranges, 1)
    expected = evaluate_minimum(special, samples).value
    values = {**samples, **{symbol: on_arrays(v, samples) for symbol, v in point.items()}}
    claims = [evaluate_minimum(minimum, values).value]
    for regime in minimum.regimes if closed else ():
        own = on_arrays(regime.value, values, known_real=True)
        own = np.where(np.isfinite(own), own, np.nan)
        claims.append(np.where(on_arrays(regime.condition, values), own, expected))
    # A root magnifies rounding on the border to about 1e-8.
    scale = np.where(np.isfinite(expected), np.abs(expected), 0).mean() or 1.0
    return all(np.allclose(claim, expected, rtol=1e-7, atol=1e-7 * scale) for claim in claims)


def with_case(minimum: Minimum, special: Minimum, point: Point) -> Minimum:
    """The minimum with the regimes of a special case, which holds at one point, added."""
    case = sp.And(*(sp.Eq(symbol, value) for symbol, value in point.items()))
    regimes = [replace(r, condition=exclude_point(r.condition, point)) for r in minimum.regimes]
    regimes += [replace(r, condition=r.condition & case) for r in special.regimes]
    unbounded = exclude_point(minimum.unbounded, point) | (special.unbounded & case)
    return replace(minimum, regimes=tuple(regimes), unbounded=unbounded)
