"""Narrow each candidate to where it is the least. None is dropped without a proof."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    Sign,
    all_of,
    any_of,
    closure,
    conjuncts,
    negation,
    signs,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.plain import by_factors, has_room, outside, plainest_condition
from yieldline.derivations.minimiser.problem import Candidate


def least_candidates(candidates: Sequence[Candidate], domain: Domain) -> list[Candidate]:
    """Each candidate, narrowed to where no other is lower."""
    rivals = _merged([found for c in candidates if (found := _plain(c, domain))], domain)
    # Between equal values the earlier one wins, so put first the one that covers the most.
    rivals.sort(key=lambda c: (-domain.where(c.condition).sum(), not c.attained, c.unique))
    known = [sign.expr for rival in rivals for sign in signs(rival.condition)]
    regimes = []
    for index, candidate in enumerate(rivals):
        beats = [
            _beats(candidate, rival, index < other, domain)
            for other, rival in enumerate(rivals)
            if other != index
        ]
        narrowed = replace(candidate, condition=all_of(candidate.condition, *beats))
        regimes.append(_plain(narrowed, domain, known))
    return [regime for regime in regimes if regime]


def with_guard(candidate: Candidate, closed: Domain) -> Candidate:
    """Keep a candidate's condition from taking in points where it is not feasible.

    A plain condition may take in stray lines, as x ≥ 0 and x y ≥ 1 − z² do at x = 0, z = 1.

    An infeasible stress field there would be an unsafe load, so the limits that it breaks return.
    """
    condition = candidate.condition
    for part in conjuncts(closure(by_factors(candidate.guard, closed.interior()))):
        if closed.possible(closure(condition), negation(part)):
            condition = all_of(condition, part)
    return replace(candidate, condition=condition)


def _plain(candidate: Candidate, domain: Domain, known: Sequence[sp.Expr] = ()) -> Candidate | None:
    if not has_room(domain, by_factors(candidate.condition, domain)):
        return None
    condition = plainest_condition(candidate.condition, domain, known)
    return None if condition == NEVER else replace(candidate, condition=condition)


def _merged(candidates: list[Candidate], domain: Domain) -> list[Candidate]:
    """Join the candidates that are one and the same point."""
    kept: list[Candidate] = []
    for candidate in candidates:
        for index, other in enumerate(kept):
            if _same_point(candidate, other, domain):
                either = plainest_condition(any_of(other.condition, candidate.condition), domain)
                kept[index] = replace(
                    other, condition=either, is_least=other.is_least and candidate.is_least
                )
                break
        else:
            kept.append(candidate)
    return kept


def _same_point(first: Candidate, second: Candidate, domain: Domain) -> bool:
    if first.objective != second.objective or not _equal(first.value, second.value, domain):
        return False
    pairs = ((value, second.optimum[x]) for x, value in first.optimum.items())
    return first.value == -sp.oo or all(_equal(a, b, domain) for a, b in pairs)


def _equal(first: sp.Expr, second: sp.Expr, domain: Domain) -> bool:
    if first == second or sp.Tuple(first, second).has(sp.oo, -sp.oo):
        return bool(first == second)
    close = np.isclose(domain.values(first), domain.values(second), equal_nan=True)
    if close.mean() <= 0.5:
        return False
    return is_zero(first - second) or is_zero(simplify_roots(first - second, domain.sign))


def _beats(candidate: Candidate, rival: Candidate, wins_ties: bool, domain: Domain) -> Condition:
    """Where the rival does not take the candidate's place."""
    is_own = candidate.objective == rival.objective
    if is_own and candidate.is_least and not _equal(candidate.value, rival.value, domain):
        return ALWAYS
    both = all_of(candidate.condition, rival.condition)
    if not has_room(domain, by_factors(both, domain)):
        return ALWAYS
    if _equal(candidate.value, rival.value, domain):
        return ALWAYS if wins_ties else outside(rival.condition)
    if is_own and rival.is_least:
        return outside(rival.condition)
    if -sp.oo in (candidate.value, rival.value):
        return ALWAYS if candidate.value == -sp.oo else outside(rival.condition)
    margin = rival.value - candidate.value
    if not has_room(domain, by_factors(all_of(both, Sign(-margin)), domain)):
        return ALWAYS
    if not has_room(domain, by_factors(all_of(both, Sign(margin)), domain)):
        return outside(rival.condition)
    return any_of(outside(rival.condition), Sign(margin))
