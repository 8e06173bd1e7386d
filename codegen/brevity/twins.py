"""Say once what several regimes share: an optimum, or everything but two subscripts."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import sympy as sp

from yieldline.codegen.brevity.lengths import total_length
from yieldline.codegen.brevity.limits import limit_key
from yieldline.codegen.brevity.record import Brief, Summary, Twin
from yieldline.codegen.brevity.scope import Scope, agree
from yieldline.codegen.notation.mathematics import name_parts
from yieldline.derivations.algebra.numeric import Values
from yieldline.derivations.minimiser.problem import Point

# About as long as the words that refer to a twin.
_WORDS = 30


def with_common_optimum(summary: Summary) -> Summary:
    """What all regimes say of the optimum moves to the head of the result."""
    first, *others = summary.briefs
    common = [each for each in first.optimum if all(each in brief.optimum for brief in others)]
    if not others or any(brief.steps for brief in summary.briefs):
        return summary
    briefs = (
        replace(b, optimum=tuple(e for e in b.optimum if e not in common)) for b in summary.briefs
    )
    return replace(summary, briefs=tuple(briefs), common=(*summary.common, *common))


def with_twins(summary: Summary, scope: Scope) -> Summary:
    """Each regime that mirrors an earlier one refers to it, and keeps its load and what differs."""
    briefs = list(summary.briefs)
    symbols = sp.Tuple(*summary.formulas).free_symbols.union(*(b.variables for b in briefs))
    swaps = [((), {}), *_exchanges(symbols)]
    for index, brief in enumerate(briefs):
        regime = scope.derivation.regimes[index]
        inside = (
            None
            if regime.steps or regime.iteration
            else scope.within(regime.condition, regime.optimum)
        )
        ways = (
            _as_twin(brief, earlier, subscripts, swap, inside)
            for earlier in briefs[:index]
            if not earlier.twin
            for subscripts, swap in swaps
        )
        best = min(filter(None, ways), key=_length, default=brief)
        briefs[index] = best if _length(best) + _WORDS < _length(brief) else brief
    return replace(summary, briefs=tuple(briefs))


def _length(brief: Brief) -> int:
    steps = (step.expr for step in brief.steps)
    return total_length([brief.condition, *brief.optimum, *steps]) + 2 * len(brief.optimum)


def _exchanges(symbols: set[sp.Symbol]) -> Iterator[tuple[tuple[str, str], Point]]:
    """Each pair of letters or digits that end subscripts, with the symbols that they pair."""
    split = {}
    for symbol in symbols:
        words, mark = name_parts(symbol.name)
        if len(words) > 1 and re.fullmatch(r"[A-Za-z]?[a-z\d]|[A-Za-z]{2}[xyz]", words[-1]):
            split["_".join(words)[:-1], words[-1][-1], mark] = symbol
    for first, second in combinations(sorted({end for _, end, _ in split}), 2):
        pairs = [
            (symbol, split.get((stem, second if end == first else first, mark)))
            for (stem, end, mark), symbol in split.items()
            if end in (first, second) and not stem.endswith((first, second))
        ]
        # A reader could not tell what becomes of a symbol that has no partner.
        if pairs and all(other for _, other in pairs):
            yield (first, second), dict(pairs)


def _as_twin(
    brief: Brief, earlier: Brief, subscripts: tuple[str, ...], swap: Point, inside: Values | None
) -> Brief | None:
    """The regime without what the earlier one says. None if their loads differ."""

    def is_same(own: sp.Expr, other: sp.Expr) -> bool:
        mirrored = other.xreplace(swap)
        return own == mirrored or bool(inside and agree(own, mirrored, inside))

    if not is_same(brief.load.rhs, earlier.load.rhs) or brief.steps != earlier.steps:
        return None
    if (brief.steps and swap) or any(b.is_otherwise or b.exceptions for b in (brief, earlier)):
        return None
    theirs = {each.lhs.xreplace(swap): each.rhs for each in earlier.optimum}
    if theirs.keys() != {each.lhs for each in brief.optimum}:
        return None
    needed = set() if brief.steps else brief.load.rhs.free_symbols
    own = tuple(
        each
        for each in brief.optimum
        if each.lhs.has(*needed) or not is_same(each.rhs, theirs[each.lhs])
    )
    has_its_limits = _key(brief.condition, {}) == _key(earlier.condition, swap)
    return replace(
        brief,
        condition=sp.true if has_its_limits else brief.condition,
        steps=(),
        optimum=own,
        twin=Twin(earlier.number, subscripts, has_its_limits),
    )


def _key(condition: sp.Basic, swap: Point) -> object:
    """Equal for conditions that are the same but for the way in which they are written."""
    if isinstance(condition, sp.And | sp.Or):
        return condition.func, frozenset(_key(part, swap) for part in condition.args)
    if not isinstance(condition, sp.Le | sp.Ge | sp.Lt | sp.Gt):
        return condition.xreplace(swap)
    gap, side = limit_key((condition.gts - condition.lts).xreplace(swap))
    return gap, side, isinstance(condition, sp.Lt | sp.Gt)
