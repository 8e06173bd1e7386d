"""Replace a condition by the plainest one that is proved to describe the same region.

Regions count as the same if they differ only on their boundaries.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_rarely_zero
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.algebra.ring import Ring
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.algebra.unfolding import INVERSES
from yieldline.derivations.logic.angles import without_inverses
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    Sign,
    all_of,
    any_of,
    closure,
    conjuncts,
    interior,
    map_signs,
    negation,
    signs,
)
from yieldline.derivations.logic.domain import Domain

_ROUNDS = 10
# Squaring away a root is not worth it beyond this many terms.
_LONGEST = 150
_UNREADABLE = 150


def outside(condition: Condition) -> Condition:
    """The rest of the domain. A boundary stays out only if the condition owns it explicitly."""
    return closure(negation(condition))


def has_room(domain: Domain, *conditions: Condition) -> bool:
    """Whether some conditions may fill a region of the domain together. False is a proof."""
    return domain.possible(interior(all_of(*conditions)))


def by_factors(condition: Condition, domain: Domain) -> Condition:
    """The condition in signs of irreducible polynomials, with square roots squared away."""

    def restated(sign: Sign) -> Condition:
        if sign.relation == "==":
            return NEVER if is_rarely_zero(sign.expr) else sign
        found = _not_negative(sign.expr, domain)
        if sign.relation == ">":
            return NEVER if factorise(sign.expr).number == 0 else interior(found)
        return found

    return map_signs(
        map_signs(condition, lambda sign: without_inverses(sign, domain.ranges)), restated
    )


def _not_negative(expr: sp.Expr, domain: Domain) -> Condition:
    factored = factorise(expr)
    if factored.number == 0:
        return ALWAYS
    above: Condition = ALWAYS if factored.number > 0 else NEVER
    below = negation(above)
    for factor, power in factored.powers:
        if power % 2:
            plus, minus = _sides(factor, domain)
            above, below = (
                any_of(all_of(above, plus), all_of(below, minus)),
                any_of(all_of(above, minus), all_of(below, plus)),
            )
    return above


def _sides(factor: sp.Expr, domain: Domain) -> tuple[Condition, Condition]:
    """Where an irreducible factor is not negative, and where it is not positive."""
    parts = _around_root(factor)
    if parts is None:
        sign = domain.sign(factor)
        if sign:
            return (ALWAYS, NEVER) if sign > 0 else (NEVER, ALWAYS)
        return Sign(factor), Sign(-factor)
    rational, multiple, norm = parts
    found = []
    for side in (1, -1):
        first, second = (_not_negative(side * part, domain) for part in (rational, multiple))
        first_wins = all_of(first, _not_negative(norm, domain))
        second_wins = all_of(second, _not_negative(-norm, domain))
        found.append(any_of(all_of(first, second), first_wins, second_wins))
    return found[0], found[1]


@lru_cache(maxsize=1024)
def _around_root(factor: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    """U, V and U² − V²R, if the factor is U + V√R."""
    ring = Ring(factor)
    poly = ring.quotients[0][0]
    root = next((r for r in ring.roots if r.index in ring.present(poly)), None)
    if root is None or root.degree != 2 or factor.is_number:
        return None
    norm = ring.without_root(poly, root)
    if max(map(len, (part for part, _ in norm.factor()[1])), default=0) > _LONGEST:
        return None
    rational, multiple = ring.coefficients(poly, root.index)
    number, parts = norm.factor()
    product = sp.Mul(ring.express(ring.one * number), *(ring.express(p) ** n for p, n in parts))
    return ring.express(rational), ring.express(multiple * root.scale), product


def plainest_condition(
    condition: Condition, domain: Domain, known: Sequence[sp.Expr] = ()
) -> Condition:
    """The plainest condition that is proved to describe the same region.

    `known` offers more expressions whose signs may describe the region.

    Samples suggest a description, and the prover confirms it or offers a further sample.
    """
    exact = by_factors(condition, domain)
    if exact in (ALWAYS, NEVER):
        return exact
    strict = {sign.expr for sign in signs(exact) if sign.relation == ">"}
    own = [sign.expr for sign in signs(exact)]
    # Squaring away a root can leave something far longer than the root itself.
    rooted = [s.expr for s in signs(condition) if radicands(s.expr) and not s.expr.has(*INVERSES)]
    rooted *= max(map(size, own)) > _UNREADABLE
    words = sorted(dict.fromkeys([*known, *own, *rooted]), key=_awkwardness)
    for _ in range(_ROUNDS):
        count = len(domain.where(exact))
        guess = _learn(domain.where(exact), words, domain)
        too_narrow = has_room(domain, exact, _loosely(outside(guess), domain))
        if not too_narrow and not has_room(domain, _loosely(guess, domain), outside(exact)):
            return map_signs(
                guess, lambda sign: Sign(sign.expr, ">" if sign.expr in strict else ">=")
            )
        if len(domain.where(exact)) == count:
            break
    return _trimmed(condition, domain)


def _awkwardness(word: sp.Expr) -> float:
    return size(word) * (1.5 if radicands(word) else 1)


def _loosely(condition: Condition, domain: Domain) -> Condition:
    """True also wherever a sign holds a root that is not real, and so could come out either way."""

    def loose(sign: Sign) -> Condition:
        return any_of(sign, *(Sign(-radicand, ">") for radicand in radicands(sign.expr)))

    return by_factors(map_signs(condition, loose), domain)


def _learn(inside: Array, words: list[sp.Expr], domain: Domain) -> Condition:
    """Few and short signs that separate the samples inside from the others."""
    sides = np.array([np.sign(domain.values(word)) for word in words])
    others = sides[:, ~inside & (sides != 0).all(axis=0)]
    waiting = inside & (sides != 0).all(axis=0)
    cases = []
    while waiting.any():
        point = sides[:, np.flatnonzero(waiting)[0]]
        kept = [index for index in range(len(words)) if np.isfinite(point[index])]
        # Drop the signs that vary inside first, so that one case can cover everything.
        steady = {i for i in kept if (sides[i, waiting] == point[i]).all()}
        for index in sorted(kept, key=lambda i: (i in steady, -i)):
            rest = [i for i in kept if i != index]
            if (others[rest] == -point[rest, None]).any(axis=0).all():
                kept = rest
        cases.append([Sign(int(point[i]) * words[i]) for i in kept])
        waiting &= ~(sides[kept] == point[kept, None]).all(axis=0)
    shared = [sign for sign in cases[0] if all(sign in case for case in cases)] if cases else []
    rests = (all_of(*(sign for sign in case if sign not in shared)) for case in cases)
    return all_of(*shared, any_of(*rests))


def _trimmed(condition: Condition, domain: Domain) -> Condition:
    """Drop only those parts that are proved to follow from the others."""
    parts = list(conjuncts(condition))
    for part in reversed(parts.copy()):
        rest = [other for other in parts if other != part]
        if not has_room(domain, _loosely(all_of(*rest, outside(part)), domain)):
            parts = rest
    return all_of(*parts)
