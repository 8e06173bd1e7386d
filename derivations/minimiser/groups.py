"""Write a problem in its named groups, each of which takes the place of one parameter."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.ring import Ring
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.logic.angles import is_linear
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    conjuncts,
    map_signs,
    substitute,
    symbols_in,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import signs_on
from yieldline.derivations.logic.ranges import Range, in_dependency_order
from yieldline.derivations.minimiser.pieces import exact_end
from yieldline.derivations.minimiser.problem import Objective, Point, Problem
from yieldline.derivations.minimiser.result import Regime


def in_groups(problem: Problem) -> tuple[Problem, Point]:
    """Write a problem in its groups. Also each parameter that gave way, in the new ones."""
    names = list(problem.groups)
    gone: dict[sp.Symbol, sp.Expr] = {}
    for name in names:
        options = _exchanges(problem, name)
        problem, point = min(options, key=lambda pair: _length(pair[0]), default=(problem, {}))
        gone |= point
    if not names:
        return problem, gone
    used = {s for o in problem.objectives for s in _symbols(o)}
    order = [s for s in (*names, *problem.parameters) if s in problem.parameters and s in used]
    parameters = {s: problem.parameters[s] for s in (*order, *problem.parameters)}
    # Forgetting a fact only widens the range that is solved for, and spares the prover.
    facts = [fact for fact in conjuncts(problem.facts) if symbols_in(fact) <= used]
    return Problem(problem.objectives, parameters, all_of(*facts)), gone


def _symbols(objective: Objective) -> set[sp.Symbol]:
    return set(objective.expr.free_symbols) | symbols_in(objective.feasible)


def _length(problem: Problem) -> tuple[int, float]:
    symbols = {s for objective in problem.objectives for s in _symbols(objective)}
    return len(symbols), sum(size(objective.expr) for objective in problem.objectives)


def _exchanges(problem: Problem, name: sp.Symbol) -> Iterator[tuple[Problem, Point]]:
    definition = problem.groups[name]
    domain = Domain(problem.parameters, problem.facts)
    side, is_open = domain.sign(definition), not domain.can_vanish(definition)
    span = {1: Range(sp.S.Zero, sp.oo, is_open), -1: Range(-sp.oo, sp.S.Zero, False, is_open)}
    own = span.get(side, Range())
    if is_linear(definition) and all(map(math.isfinite, domain.bounds(definition))):
        # A difference of angles must stay within a turn, or the prover cannot follow it.
        own = Range(*map(exact_end, domain.bounds(definition), (math.floor, math.ceil)))
    ring = Ring(definition)
    top, bottom = ring.quotients[0]
    for symbol in problem.parameters:
        holding = [i for i, meaning in enumerate(ring.meanings) if meaning.has(symbol)]
        if symbol in problem.groups or [ring.meanings[i] for i in holding] != [symbol]:
            continue
        # What the group measures is above the line; what it is measured by stays in the result.
        tops = [ring.express(poly) for poly in ring.coefficients(top, holding[0])]
        if len(tops) != 2 or holding[0] in ring.present(bottom) or domain.can_vanish(tops[1]):
            continue
        point = {symbol: (name * ring.express(bottom) - tops[0]) / tops[1]}
        others = {s: r.substitute(point) for s, r in problem.parameters.items() if s != symbol}
        parameters = {name: own, **others}
        if len(in_dependency_order(parameters)) < len(parameters):
            continue
        facts = all_of(problem.facts, *problem.parameters[symbol].limits(symbol))
        wider = Domain(parameters)
        exchanged = Problem(
            tuple(
                _cancelled(objective.substitute(point), wider) for objective in problem.objectives
            ),
            parameters,
            _stripped(substitute(facts, point), wider),
            {group: sp.sympify(e.xreplace(point)) for group, e in problem.groups.items()},
        )
        yield exchanged, point


def _cancelled(objective: Objective, domain: Domain) -> Objective:
    """Remove the symbols that cancel, without multiplying anything out."""
    objective = replace(objective, constraint=_stripped(objective.constraint, domain))
    kept = symbols_in(objective.feasible)
    for symbol in sorted(objective.expr.free_symbols - kept, key=str):
        if cancels(symbol, objective.expr) and not domain.can_vanish(symbol):
            value = sp.Integer(domain.sign(symbol))
            objective = replace(objective, expr=objective.expr.xreplace({symbol: value}))
    return objective


def cancels(symbol: sp.Symbol, expr: sp.Expr) -> bool:
    """Whether the expression is proved not to depend on the symbol."""
    if not expr.has(symbol):
        return True
    choices = [node for node in sp.preorder_traversal(expr) if isinstance(node, sp.Piecewise)]
    if not choices:
        return not factorise(expr).expr.has(symbol)
    return all(
        not when.has(symbol) and cancels(symbol, expr.xreplace({choices[0]: value}))
        for value, when in choices[0].args
    )


def _stripped(condition: Condition, domain: Domain) -> Condition:
    """Drop from each sign the factors that never change it."""

    def stripped(sign: Sign) -> Condition:
        if not sign.expr.free_symbols <= domain.ranges.keys():
            return sign
        factored = factorise(sign.expr)
        parts = [sp.sign(factored.number)]
        for factor, power in factored.powers:
            fixed = domain.sign(factor) and (power < 0 or not domain.can_vanish(factor))
            parts.append((domain.sign(factor) if fixed else factor) ** sp.Integer(power))
        expr = sp.Mul(*parts)
        idle = sign.relation == ">=" and domain.sign(expr) > 0
        return all_of() if idle else Sign(expr, sign.relation)

    return map_signs(condition, stripped)


def without_stray_roots(regime: Regime, gone: Point, domain: Domain) -> Regime:
    """A parameter that gave way to a root comes back, wherever that is shorter."""
    ones = [symbol / value for symbol, value in gone.items() if radicands(value)]

    def shortened(expr: sp.Expr) -> sp.Expr:
        for one in ones:
            others = (simplify_roots(expr * one**power, domain.sign) for power in (1, -1, 2, -2))
            expr = min(expr, *(tidy(other, signs_on(domain)) for other in others), key=size)
        return expr

    return with_formulas(regime, shortened) if regime.attained else regime


def with_formulas(regime: Regime, change: Callable[[sp.Expr], sp.Expr]) -> Regime:
    """A regime in closed form with its value and its optimum rewritten."""
    if regime.iteration:
        return regime
    optimum = {x: change(value) for x, value in regime.optimum.items()}
    return replace(regime, value=change(regime.value), optimum=optimum)
