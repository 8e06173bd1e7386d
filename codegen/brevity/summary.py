"""From the regimes of a derivation to the result as it is printed."""

from dataclasses import replace
from functools import partial
from itertools import combinations

import sympy as sp
from sympy.codegen.cfunctions import expm1

from yieldline.codegen.brevity.lengths import printed_length, total_length
from yieldline.codegen.brevity.limits import as_least_of_several, with_otherwise, with_plain_limits
from yieldline.codegen.brevity.names import Names
from yieldline.codegen.brevity.optimum import (
    in_each_other,
    in_general,
    stated,
    with_load_in_optimum,
)
from yieldline.codegen.brevity.ratios import with_ratios
from yieldline.codegen.brevity.record import Brief, Summary, equals, map_relations, on_both_sides
from yieldline.codegen.brevity.repeats import with_part_named, with_repeats_named
from yieldline.codegen.brevity.scope import Scope
from yieldline.codegen.brevity.twins import with_common_optimum, with_twins
from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.logic.conditions import Sign
from yieldline.derivations.minimiser.result import Iteration, Minimum, Regime
from yieldline.derivations.minimiser.steps import constants
from yieldline.derivations.terms.notation import plain_ranges

# To look for a shorter form of a longer formula takes seconds.
_LONGEST = 120
# Every output of one derivation asks for its summary.
_latest: list[tuple[Minimum, Summary]] = []


def summary_of(derivation: Derivation) -> Summary:
    """The result in its shortest form."""
    if not (_latest and _latest[0][0] is derivation.minimum):
        _latest[:] = [(derivation.minimum, _shortened(derivation))]
    return _latest[0][1]


def names_for(derivation: Derivation) -> Names:
    """The source of names for one derivation, which knows the symbols that it has already."""
    own = (step.symbol for regime in derivation.regimes for step in regime.steps)
    constant = (let.symbol for surface in derivation.surfaces.values() for let in surface.constants)
    return Names(derivation.notation.everything, (*own, *constant))


def _shortened(derivation: Derivation) -> Summary:
    scope, names = Scope(derivation), names_for(derivation)
    briefs = (_brief(number, regime, scope) for number, regime in enumerate(derivation.regimes, 1))
    summary = Summary(tuple(briefs), derivation.minimum.unbounded)
    if not summary.briefs:
        return summary
    summary = _with_equilibrium(summary, derivation)
    summary = with_plain_limits(as_least_of_several(summary, scope), scope)
    summary = with_twins(with_common_optimum(with_otherwise(summary, scope)), scope)
    return with_repeats_named(with_ratios(summary, scope, names), names)


def shown_value(regime: Regime, sense: int) -> sp.Expr:
    """An iterated value as a load, without what serves only its evaluation."""
    if not regime.iteration:
        return regime.value
    return sense * (
        regime.smooth.rewrite(expm1, sp.exp) if regime.iteration.faces else regime.value
    )


def _brief(number: int, regime: Regime, scope: Scope) -> Brief:
    derivation = scope.derivation
    spans = scope.inputs.extended_by(plain_ranges(derivation.notation.variables))
    optimum = [
        stated(x, in_general(value), spans.bounds(x))
        for x, value in regime.optimum.items()
        if x != value
    ]
    brief = Brief(
        number,
        regime.condition,
        tuple(step for step in regime.steps if step not in constants(regime.steps)),
        tuple(optimum),
        equals(derivation.notation.load.plain, shown_value(regime, derivation.formulation.sense)),
        slopes=tuple(
            equals(slope, 0) for slope in regime.slopes if regime.iteration and slope != 0
        ),
        is_iterated=bool(regime.iteration or regime.steps != constants(regime.steps)),
    )
    if regime.steps:
        return _in_its_steps(brief, scope)
    if regime.iteration:
        return replace(
            brief, load=equals(brief.load.lhs, _tidied(brief.load.rhs, regime.iteration, scope))
        )
    return in_each_other(with_load_in_optimum(brief, regime, scope))


def _tidied(load: sp.Expr, iteration: Iteration, scope: Scope) -> sp.Expr:
    if size(load) > _LONGEST or radicands(load):
        return load
    margins = (Sign(each.xreplace(scope.problem.groups)) for each in iteration.margins)
    box = {x: span.substitute(scope.problem.groups) for x, span in iteration.box.items()}
    return tidy(
        load, scope.signs(scope.with_groups(scope.inputs.extended_by(box, *margins).points))
    )


def _in_its_steps(brief: Brief, scope: Scope) -> Brief:
    """With a variable in the place of its formula, in the load and in the limits."""
    for each in brief.optimum:
        if each.rhs.is_Mul and each.lhs.is_Symbol:
            named = partial(_with_variable, formula=each.rhs, variable=each.lhs)
            load = equals(brief.load.lhs, named(brief.load.rhs))
            condition = map_relations(brief.condition, on_both_sides(named))
            brief = replace(brief, load=load, condition=condition)
    return replace(brief, load=equals(brief.load.lhs, _by_terms(brief.load.rhs, scope)))


def _by_terms(load: sp.Expr, scope: Scope) -> sp.Expr:
    """With what cancels between its terms gone, and each inner sum in its shortest form."""
    signs = scope.signs(scope.points)
    load = load.replace(
        lambda node: node.is_Add and radicands(node) and size(node) < _LONGEST / 3,
        lambda node: tidy(node, signs),
    )
    common = sp.pi if all(term.has(sp.pi) for term in sp.Add.make_args(load)) else sp.S.One
    terms = [*sp.Add.make_args(sp.Add(*(term / common for term in sp.Add.make_args(load))))]
    for pair in combinations([term for term in terms if not radicands(term)], 2):
        joined = lowest_terms(sp.Add(*pair))
        if all(term in terms for term in pair) and size(joined) < min(map(size, pair)) + 2:
            terms = [joined, *(term for term in terms if term not in pair)]
    return min(load, common * sp.Add(*terms), key=printed_length)


def _with_variable(expr: sp.Expr, formula: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    for power in (1, 2):
        number, rest = (formula**power).as_coeff_Mul()
        expr = min(expr, with_part_named(expr, rest, variable**power / number), key=printed_length)
    return expr


def _with_equilibrium(summary: Summary, derivation: Derivation) -> Summary:
    """The stresses that equilibrium fixes are given once, in terms of the others."""
    equation, *others = derivation.formulation.equations
    for symbol, value in () if others else equation.solved.items():
        own = [each for brief in summary.briefs for each in brief.optimum if each.lhs == symbol]
        is_known = all(
            value.free_symbols & {*equation.objective.variables} <= b.variables
            for b in summary.briefs
        )
        if is_known and total_length(own) > printed_length(equals(symbol, value)):
            briefs = (
                replace(b, optimum=tuple(e for e in b.optimum if e not in own))
                for b in summary.briefs
            )
            summary = replace(
                summary, briefs=(*briefs,), common=(*summary.common, equals(symbol, value))
            )
    return summary
