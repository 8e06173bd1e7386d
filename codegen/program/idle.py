"""Which inputs cannot affect a result when others are zero, as a strength cannot without steel."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import combinations

import sympy as sp

from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.ranges import bounds
from yieldline.derivations.terms.notation import definition_of

_MOST_ZEROS = 3


def idle_inputs(derivation: Derivation) -> dict[str, tuple[float, list[list[str]]]]:
    """By an input's name: a value to stand in for it, and each set whose zeros make it idle."""
    exprs = [derivation.minimum.unbounded, *(e for each in derivation.regimes for e in each.exprs)]
    groups = {group.plain: definition_of(group) for group in derivation.notation.groups}
    can_be_zero = [q.plain for q in derivation.inputs if _holds_zero(q, derivation)]
    ever_needed = _needed(exprs, groups, frozenset(can_be_zero))
    found: dict[str, tuple[float, list[list[str]]]] = {}
    others = [q for q in derivation.inputs if q.plain not in ever_needed]
    for zeros in _sets(can_be_zero) if others else ():
        needed = _needed(exprs, groups, zeros) | zeros
        names = sorted(symbol.name for symbol in zeros)
        for quantity in (q for q in others if q.plain not in needed):
            _, sets = found.setdefault(quantity.name, (_stand_in(quantity, derivation), []))
            sets += [names] * (not any({*each} < {*names} for each in sets))
    return found


def _sets(symbols: list[sp.Symbol]) -> Iterator[frozenset[sp.Symbol]]:
    counts = range(1, _MOST_ZEROS + 1)
    return (frozenset(each) for count in counts for each in combinations(symbols, count))


def _holds_zero(quantity: Quantity, derivation: Derivation) -> bool:
    span = derivation.minimum.problem.parameters[quantity.plain]
    return span.low == 0 and not span.open_low


def _stand_in(quantity: Quantity, derivation: Derivation) -> float:
    low, high = bounds(quantity.plain, derivation.minimum.problem.parameters)
    for value in (quantity.facts.typical, quantity.facts.default, 1, (low + high) / 2):
        if value is not None and low < value < high:
            return float(value)
    return low + 1 if low > -float("inf") else high - 1


def _needed(
    exprs: Iterable[sp.Basic], groups: Mapping[sp.Symbol, sp.Expr], zeros: frozenset[sp.Symbol]
) -> frozenset[sp.Symbol]:
    """The symbols that are left once each product that holds a zero is gone."""

    @cache
    def is_zero(node: sp.Basic) -> bool:
        if node in groups:
            return is_zero(groups[node])
        if node.is_Mul:
            return any(map(is_zero, node.args))
        if node.is_Add:
            return all(map(is_zero, node.args))
        return is_zero(node.base) and bool(node.exp.is_positive) if node.is_Pow else node in zeros

    @cache
    def symbols(node: sp.Basic, is_whole: bool) -> frozenset[sp.Symbol]:
        if node in groups:
            return symbols(groups[node], is_whole)
        if node.is_Symbol:
            return frozenset([node])
        if not is_whole and is_zero(node) and not may_be_endless(node):
            return frozenset()
        # In 0/0 the limit may rest on anything.
        if not is_whole and node.is_Mul and any(map(is_pole, node.args)):
            is_whole = not has_one_zero_group(node)
        return frozenset().union(*(symbols(each, is_whole) for each in node.args))

    def has_one_zero_group(node: sp.Basic) -> bool:
        """Then it has the same limit, however that group comes to zero."""
        first, *others = (each for each in node.free_symbols if symbols(each, True) & zeros)
        return not others and first in groups and is_zero(first)

    def is_pole(node: sp.Basic) -> bool:
        """Whether it divides by something that the zeros may make vanish."""
        if isinstance(node, sp.cot | sp.csc | sp.log):
            return bool(symbols(node, True) & zeros)
        if not (node.is_Pow and not node.exp.is_positive and symbols(node.base, True) & zeros):
            return False
        there = node.base.xreplace(groups).xreplace(dict.fromkeys(zeros, sp.S.Zero))
        return bool(there == 0 or there.has(sp.nan, sp.zoo))

    @cache
    def may_be_endless(node: sp.Basic) -> bool:
        return is_pole(node) or any(may_be_endless(groups.get(each, each)) for each in node.args)

    return frozenset().union(*(symbols(each, False) for each in exprs))
