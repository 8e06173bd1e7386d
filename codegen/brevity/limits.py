"""The limits of the regimes, as few and as plain as they can be. Only a proof changes one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import sympy as sp

from yieldline.codegen.brevity.lengths import printed_length, total_length
from yieldline.codegen.brevity.record import Summary, equals, map_relations
from yieldline.codegen.brevity.scope import Scope, sign_at
from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.logic.conditions import from_sympy, negation
from yieldline.derivations.logic.plain import by_factors, has_room, outside
from yieldline.derivations.minimiser.result import Regime

# From this length on, a limit is worth solving, and a regime's limits worth the word "otherwise".
_WORTH_SOLVING, _WORTH_SPARING = 24, 60
_MOST_TO_PROVE = 5


def with_plain_limits(summary: Summary, scope: Scope) -> Summary:
    """Without what the ranges or the formulas settle, and solved where that is plainer."""
    regimes = scope.derivation.regimes
    briefs = []
    for brief, regime in zip(summary.briefs, regimes, strict=True):
        condition = map_relations(brief.condition, partial(_unless_settled, scope))
        condition = map_relations(condition, partial(_unless_covered, regime, regimes))
        condition = map_relations(condition, _turned)
        briefs.append(replace(brief, condition=_solved(_with_values_put_in(condition), scope)))
    return replace(summary, briefs=tuple(briefs))


def as_least_of_several(summary: Summary, scope: Scope) -> Summary:
    """p = min(p_1, p_2), if that spares the limits which say only that one is the lower.

    Each regime gives the load of a real motion within its own limits, so none is too low.
    """
    derivation = scope.derivation
    regimes, load = derivation.regimes, derivation.notation.load.plain
    if derivation.kind != "closed form" or len({regime.objective for regime in regimes}) < 2:
        return summary
    # On a line of special inputs the load may jump.
    if any(regime.condition.has(sp.Eq, sp.Ne) for regime in regimes):
        return summary
    own = [r.condition if r.unrivalled is None else r.unrivalled for r in regimes]
    taken = {quantity.name for quantity in derivation.notation.everything}
    names = [sp.Symbol(_numbered(load.name, brief.number), real=True) for brief in summary.briefs]
    pick = sp.Min if derivation.formulation.sense > 0 else sp.Max
    least = equals(load, pick(*names, evaluate=False))
    saved = total_length(summary.conditions[:-1]) - total_length(own)
    if saved <= printed_length(least) + 4 * len(names) or taken & {name.name for name in names}:
        return summary
    briefs = (
        replace(brief, condition=condition, load=equals(name, brief.load.rhs))
        for brief, condition, name in zip(summary.briefs, own, names, strict=True)
    )
    return replace(summary, briefs=tuple(briefs), least=least)


def _numbered(name: str, number: int) -> str:
    stem, mark = re.fullmatch(r"(.*?)(_star|_prime|)", name).groups()  # type: ignore[union-attr]
    return f"{stem}_{number}{mark}"


def with_otherwise(summary: Summary, scope: Scope) -> Summary:
    """The longest limits give way to "otherwise", if the regimes leave no gap."""
    derivation, conditions = scope.derivation, summary.conditions[:-1]
    longest = max(summary.briefs, key=lambda brief: printed_length(brief.condition))
    if derivation.kind != "closed form" or summary.least is not None or len(conditions) < 2:
        return summary
    if summary.unbounded != sp.false or any(r.condition.has(sp.Ne) for r in derivation.regimes):
        return summary
    if printed_length(longest.condition) < _WORTH_SPARING or not _leave_no_gap(conditions, scope):
        return summary
    spared = replace(longest, condition=sp.true, is_otherwise=True)
    return replace(summary, briefs=tuple(spared if b is longest else b for b in summary.briefs))


def _leave_no_gap(conditions: list[sp.Basic], scope: Scope) -> bool:
    """In a gap that no sample finds, a mechanism cannot move, and so any load is on the safe side.

    That is not so of a stress field, nor of a load that holds the body. They need a proof.
    """
    formulation = scope.derivation.formulation
    if not np.logical_or.reduce([scope.where(each) for each in conditions]).all():
        return False
    if formulation.sense > 0 and not formulation.is_field:
        return True
    return len(conditions) < _MOST_TO_PROVE and _is_same(sp.Or(*conditions), sp.true, scope)


def _unless_settled(scope: Scope, limit: sp.Rel) -> sp.Basic:
    """True or false, if the ranges of the inputs decide it."""
    if isinstance(limit, sp.Eq | sp.Ne) or not limit.free_symbols <= scope.inputs.ranges.keys():
        return limit
    holds = scope.where(limit)
    if holds.any() != holds.all() or radicands(limit):
        return limit
    contrary = negation(from_sympy(limit)) if holds.all() else from_sympy(limit)
    return limit if scope.inputs.possible(contrary) else sp.sympify(bool(holds.all()))


def _unless_covered(regime: Regime, regimes: Sequence[Regime], limit: sp.Rel) -> sp.Basic:
    """x ≠ 0 goes without saying if the load divides by x, or if the case has the same load."""
    if not isinstance(limit, sp.Ne) or limit not in sp.And.make_args(regime.condition):
        return limit
    case = equals(*limit.args)
    specials = [each for each in regimes if each.condition.has(case)]
    if not specials:
        return (
            sp.true if regime.value.xreplace({limit.lhs: limit.rhs}).has(sp.zoo, sp.nan) else limit
        )
    for special in specials:
        fixed = {each.lhs: each.rhs for each in special.condition.atoms(sp.Eq)}
        gap = (regime.value - special.value).xreplace(fixed).xreplace(fixed)
        if regime.iteration or special.iteration or gap != 0:
            return limit
    return sp.true


def _turned(limit: sp.Rel) -> sp.Rel:
    """x ≥ 0 for 0 ≤ x, so that it can join x ≤ h, and x ≥ y for x − y ≥ 0."""
    if limit.lhs.is_number and not limit.rhs.is_number:
        return limit.reversed
    taken = [term for term in limit.lhs.args if term.could_extract_minus_sign()]
    if limit.lhs.is_Add and limit.rhs == 0 and (len(limit.lhs.args), len(taken)) == (2, 1):
        return limit.func(limit.lhs - taken[0], -taken[0], evaluate=False)
    return limit


def _with_values_put_in(condition: sp.Basic) -> sp.Basic:
    """x = 0 and y = 0, for x = 0 and y = −x."""
    cases = [each for each in sp.And.make_args(condition) if isinstance(each, sp.Eq)]
    numbers = {each.lhs: each.rhs for each in cases if each.rhs.is_number}
    changes = {each: equals(each.lhs, each.rhs.xreplace(numbers)) for each in cases}
    return map_relations(condition, lambda each: changes.get(each, each))


def _solved(condition: sp.Basic, scope: Scope) -> sp.Basic:
    """With each long limit that is quadratic in a group solved for it."""
    for limit in sp.And.make_args(condition):
        is_long = isinstance(limit, sp.Le | sp.Ge) and printed_length(limit) > _WORTH_SOLVING
        if not is_long or not limit.has(*scope.problem.groups) or limit.lhs.is_Symbol:
            continue
        others = [each for each in sp.And.make_args(condition) if each != limit]
        inside = scope.where(condition)
        for solved in _roots_as_limits(limit, scope):
            fewer = [each for each in others if not each.has(solved.lhs)]
            for shorter in (sp.And(solved, *fewer), sp.And(solved, *others)):
                if (scope.where(shorter) == inside).all() and _is_same(condition, shorter, scope):
                    return _solved(shorter, scope)
    return condition


def _roots_as_limits(limit: sp.Rel, scope: Scope) -> Iterator[sp.Rel]:
    """Those that are no longer than the limit, by far."""
    gap = limit.gts - limit.lts
    for group in (g for g in scope.problem.groups if gap.has(g) and gap.is_polynomial(g)):
        bend = gap.diff(group, 2)
        if bend.has(group) or is_zero(bend):
            continue
        rate, rest = (each.xreplace({group: sp.S.Zero}) for each in (gap.diff(group), gap))
        signs = scope.signs(scope.points)
        root = simplify_roots(sp.sqrt(rate**2 - 2 * bend * rest), signs.proved)
        if sign_at(scope.points, rate**2 - 2 * bend * rest) <= 0 or size(root) > size(gap):
            continue
        for side in (1, -1):
            value = tidy((side * root - rate) / bend, signs)
            if printed_length(value) <= printed_length(limit):
                yield from (way(group, value, evaluate=False) for way in (sp.Le, sp.Ge))


def _is_same(first: sp.Basic, second: sp.Basic, scope: Scope) -> bool:
    """Whether two conditions are proved to differ on their borders alone."""
    if not (closed := scope.domain_of(sp.Tuple(first, second))):
        return False
    domain = closed.interior()
    one, other = (by_factors(from_sympy(each), domain) for each in (first, second))
    return not (has_room(domain, one, outside(other)) or has_room(domain, other, outside(one)))


def limit_key(gap: sp.Expr) -> tuple[object, int]:
    """The same for all multiples of an expression by a number, and the sign of that number."""
    if gap.has(sp.Min, sp.Max, sp.Piecewise):
        return gap, 1
    factored = factorise(gap)
    return frozenset(factored.powers), int(sp.sign(factored.number))
