"""From a problem to its unverified minimum, by the symbolic or the numerical route."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.errors import UndecidedError
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    AllOf,
    Condition,
    Sign,
    conjuncts,
    from_sympy,
    map_signs,
    negation,
    to_sympy,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.abbreviating import abbreviate
from yieldline.derivations.minimiser.asymptotes import GAP, NoLimitError, leading_term
from yieldline.derivations.minimiser.borders import (
    exclude_point,
    fix_parameter,
    with_borders,
    with_case,
)
from yieldline.derivations.minimiser.groups import in_groups, without_stray_roots
from yieldline.derivations.minimiser.pieces import enclosing_box
from yieldline.derivations.minimiser.presenting import (
    iterated_regimes,
    regime_of,
    unbounded_where,
)
from yieldline.derivations.minimiser.problem import Candidate, Objective, Problem
from yieldline.derivations.minimiser.regimes import with_guard
from yieldline.derivations.minimiser.result import Iteration, Minimum, Regime
from yieldline.derivations.minimiser.search import find_candidates, surviving_candidates
from yieldline.derivations.minimiser.shares import restore_shares, without_shares
from yieldline.derivations.minimiser.special_cases import agrees_at, breakdowns, taking_in
from yieldline.derivations.minimiser.squares import (
    in_absolute_values,
    in_square_roots,
    signless_parameters,
    under_nested_roots,
)
from yieldline.derivations.minimiser.valleys import move_off_open_ends


def minimise_symbolically(problem: Problem) -> Minimum:
    """The minimum with its regimes, not yet verified. Raises UndecidedError if it cannot."""
    for reason in filter(None, (objective.hopeless for objective in problem.objectives)):
        raise UndecidedError(reason)
    for symbol, value in _cases(problem):
        return _with_own_case(problem, symbol, value)
    smaller, steps, weights = without_shares(problem)
    grouped, gone = in_groups(smaller)
    minimum = _solved(grouped)
    both = Domain({**smaller.parameters, **grouped.parameters})
    regimes = [without_stray_roots(regime, gone, both) for regime in minimum.regimes]
    regimes = [restore_shares(regime, steps[regime.objective], problem) for regime in regimes]
    sizes = {abs(s): s for s in smaller.parameters if both.bounds(s)[0] >= 0}
    regimes = [regime.substitute(sizes) for regime in regimes]
    minimum = replace(minimum, regimes=tuple(regimes)).substitute(weights, problem)
    idle = {name: each for name, each in problem.groups.items() if name not in grouped.parameters}
    regimes = [abbreviate(regime, problem.groups, idle, both) for regime in minimum.regimes]
    regimes = [
        move_off_open_ends(regime, problem.objectives[regime.objective]) for regime in regimes
    ]
    return replace(minimum, regimes=tuple(regimes))


def _cases(problem: Problem) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """The values of a parameter for which alone some objective competes."""
    for objective in problem.objectives:
        for limit in conjuncts(objective.constraint):
            if (
                isinstance(limit, Sign)
                and limit.relation == "=="
                and not limit.expr.has(*objective.variables)
            ):
                for symbol in reversed(problem.parameters):
                    if (rate := limit.expr.diff(symbol)).is_number and rate != 0:
                        yield symbol, sp.expand(symbol - limit.expr / rate)


def _with_own_case(problem: Problem, symbol: sp.Symbol, value: sp.Expr) -> Minimum:
    """The search holds in general position, so it would pass over such an objective."""

    def settled(objective: Objective, outcome: Condition) -> Objective:
        def change(sign: Sign) -> Condition:
            is_case = sign.relation == "==" and is_zero(sign.expr.xreplace({symbol: value}))
            return outcome if is_case else sign

        constraint = map_signs(objective.constraint, change)
        is_void = outcome == ALWAYS and objective.expr.xreplace({symbol: value}).has(sp.nan)
        return (
            Objective(sp.S.Zero, objective.variables, NEVER)
            if is_void
            else replace(objective, constraint=constraint)
        )

    general, special = (
        replace(problem, objectives=tuple(settled(each, outcome) for each in problem.objectives))
        for outcome in (NEVER, ALWAYS)
    )
    both = with_case(
        minimise_symbolically(general),
        minimise_symbolically(fix_parameter(special, symbol, value)),
        {symbol: value},
    )
    regimes = tuple(regime for regime in both.regimes if regime.condition != sp.false)
    return _labelled(replace(both, regimes=regimes, problem=problem))


def _solved(problem: Problem) -> Minimum:
    for symbol, end in _pinned(problem):
        special = _solved(fix_parameter(problem, symbol, end))
        case = sp.Eq(symbol, end)
        regimes = tuple(replace(r, condition=case & r.condition) for r in special.regimes)
        return replace(special, regimes=regimes, problem=problem)
    even = signless_parameters(problem)
    if even:
        return _solved(in_absolute_values(problem, even)).substitute(
            {s: abs(s) for s in even}, problem
        )
    minimum, considered = _in_general(problem)
    return _labelled(with_borders(minimum, considered, _in_general))


def _pinned(problem: Problem) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """The parameters that the facts hold at an end, as x + y = 0 does if neither is negative."""
    domain = Domain(problem.parameters, problem.facts)
    if not domain.interior().possible() and domain.possible():
        for symbol, span in problem.parameters.items():
            for end, side in ((span.low, 1), (span.high, -1)):
                if not end.is_infinite and not domain.possible(Sign(side * (symbol - end), ">")):
                    yield symbol, end


def _at_singular_end(problem: Problem, symbol: sp.Symbol, end: sp.Expr, side: int) -> Problem:
    """The problem in the limit, as for a spiral that becomes a circle."""
    inside = Domain(problem.parameters, problem.facts).interior()
    objectives = []
    for objective in problem.objectives:
        domain = inside.extended_by({**objective.variables, GAP: Range(sp.S.Zero, sp.S.One, True)})
        try:
            order, factor = leading_term(objective.expr, {symbol: end + side * GAP}, domain)
        except NoLimitError:
            raise UndecidedError(f"the limit at {symbol} = {end} could not be found") from None
        constraint = NEVER if order < 0 else objective.constraint
        objectives.append(
            replace(objective, expr=factor if order == 0 else sp.S.Zero, constraint=constraint)
        )
    return fix_parameter(replace(problem, objectives=tuple(objectives)), symbol, end)


def _in_general(problem: Problem) -> tuple[Minimum, list[Candidate]]:
    parameters = Domain(problem.parameters, problem.facts)
    inner = parameters.interior()
    considered = find_candidates(problem, inner)
    rooted = under_nested_roots(problem, considered)
    if rooted:
        minimum, _ = _in_general(in_square_roots(problem, rooted))
        return minimum.substitute({s: sp.sqrt(s) for s in rooted}, problem), considered
    candidates = surviving_candidates(problem, considered, inner)
    boxes = [
        Domain({**enclosing_box(o.variables, parameters), **problem.parameters}, problem.facts)
        for o in problem.objectives
    ]
    closed = [with_guard(c, parameters) for c in candidates if c.value != -sp.oo and not c.box]
    regimes = [regime_of(c, parameters, boxes[c.objective]) for c in closed]
    regimes += iterated_regimes([c for c in candidates if c.box], boxes)
    regimes.sort(key=lambda regime: _position(regime, parameters))
    minimum = Minimum(
        "closed form", tuple(regimes), unbounded_where(candidates, parameters), problem
    )
    return _labelled(_with_special_cases(minimum, parameters)), considered


def minimise_numerically(problem: Problem, note: str) -> Minimum:
    """A minimum that is found by search wherever it is evaluated. `note` says why."""
    parameters = Domain(problem.parameters, problem.facts)
    regimes = [
        Regime(
            objective.expr,
            {x: x for x in objective.variables},
            sp.true if objective.variables else to_sympy(objective.feasible),
            objective=index,
            branch=objective.expr,
            iteration=Iteration(
                enclosing_box(objective.variables, parameters),
                tuple(map(_margin, conjuncts(objective.feasible))),
            )
            if objective.variables
            else None,
        )
        for index, objective in enumerate(problem.objectives)
    ]
    return Minimum("numerical", tuple(regimes), sp.false, problem, note)


def _margin(condition: Condition) -> sp.Expr:
    if isinstance(condition, Sign):
        return -abs(condition.expr) if condition.relation == "==" else condition.expr
    if not condition.parts:
        return sp.Integer(1 if isinstance(condition, AllOf) else -1)
    return (sp.Min if isinstance(condition, AllOf) else sp.Max)(*map(_margin, condition.parts))


def _labelled(minimum: Minimum) -> Minimum:
    if any(regime.iteration for regime in minimum.regimes):
        note = "No closed form was found for the equations of the optimum."
        return replace(minimum, kind="implicit", note=note)
    return minimum


def _position(regime: Regime, parameters: Domain) -> tuple[int, bool, float]:
    """Regimes are listed by objective, and then along the first parameter."""
    first = next(iter(parameters.ranges), sp.S.Zero)
    values = parameters.values(first)
    ranks = values.argsort().argsort()[parameters.where(from_sympy(regime.condition))]
    return regime.objective, bool(regime.iteration), float(ranks.mean()) if ranks.size else 1e9


def _with_special_cases(minimum: Minimum, parameters: Domain) -> Minimum:
    """Solve again for parameters at which a formula divides by zero."""
    regimes, specials, unbounded = [], [], minimum.unbounded
    solved: dict[sp.Eq, Minimum] = {}
    problem = minimum.problem
    ends = {(symbol, end): side for symbol, end, side in problem.singular_ends}
    for regime in minimum.regimes:
        places = sorted(breakdowns(regime, parameters), key=lambda pair: not pair[1].is_number)
        for symbol, value in dict.fromkeys([*ends, *places]):
            case = sp.Eq(symbol, value)
            # An earlier case may have taken all of this one.
            if (symbol, value) not in ends and not parameters.possible(
                from_sympy(regime.condition & case)
            ):
                continue
            if case not in solved:
                side = ends.get((symbol, value))
                solved[case] = _solved(
                    _at_singular_end(problem, symbol, value, side)
                    if side
                    else fix_parameter(problem, symbol, value)
                )
                unbounded |= case & solved[case].unbounded
                for special in solved[case].regimes:
                    same = not regime.iteration and agrees_at(
                        regime.value, special.value, {symbol: value}, parameters
                    )
                    formula = regime.value if same and not special.iteration else special.value
                    specials.append(
                        replace(special, value=formula, condition=case & special.condition)
                    )
            for special in (each for each in specials if each.condition.has(case)):
                proper = move_off_open_ends(
                    special, solved[case].problem.objectives[special.objective]
                )
                if wider := taking_in(regime, proper, case, parameters):
                    specials.remove(special)
                    regime = wider
                    break
            else:
                regime = replace(regime, condition=exclude_point(regime.condition, {symbol: value}))
        regimes.append(regime)
    if all(each.is_convex or each.is_convex_curve for each in problem.objectives):
        # The minimum is then continuous, so a case that other regimes reach needs no formula.
        missed = [negation(from_sympy(r.condition)) for r in regimes if not r.iteration]
        specials = [s for s in specials if parameters.possible(from_sympy(s.condition), *missed)]
    return replace(minimum, regimes=(*regimes, *specials), unbounded=unbounded)
