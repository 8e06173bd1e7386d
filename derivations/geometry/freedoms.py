"""Narrow down how rigid parts can move, each with three freedoms, and choose the way they go."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.algebra.vectors import Vector, minus, times
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.terms.loads import PlacedLoad

Key = TypeVar("Key")
STILL = (sp.S.Zero,) * 3


def motions_without(
    motions: list[Mapping[Key, Vector]],
    miss: Callable[[Mapping[Key, Vector]], sp.Expr],
    decider: Decider,
) -> list[Mapping[Key, Vector]]:
    """The combinations of the motions in which `miss`, a linear function, is zero."""
    misses = [(motion, miss(motion)) for motion in motions]
    kept = [motion for motion, value in misses if decider.is_zero(value)]
    others = [(motion, lowest_terms(value)) for motion, value in misses if motion not in kept]
    others.sort(key=lambda pair: size(pair[1]))
    for motion, value in others[1:]:
        pivot, share = others[0][0], value / others[0][1]
        combined = {
            part: minus(motion.get(part, STILL), times(share, pivot.get(part, STILL)))
            for part in {**motion, **pivot}
        }
        kept.append(
            {
                part: tuple(map(lowest_terms, rates))
                for part, rates in combined.items()
                if not all(map(decider.is_zero, rates))
            }
        )
    return kept


def scale_motion(motion: Mapping[Key, Vector], factor: sp.Expr) -> Mapping[Key, Vector]:
    """The motion with every rate multiplied by a factor."""
    return {part: tuple(map(lowest_terms, times(factor, rates))) for part, rates in motion.items()}


def driven_side(
    loads: Sequence[PlacedLoad], works: list[sp.Expr], sense: int, decider: Decider
) -> int:
    """Which way the parts move, 1 or -1: as the live load drives them, or else the dead load."""
    pairs = list(zip(loads, works, strict=True))
    live = sp.Add(*(load.size * work for load, work in pairs if load.is_live))
    # The live load is the one symbol that is neither an input nor a variable.
    live = live.xreplace(dict.fromkeys(live.free_symbols - decider.reference.keys(), sp.S.One))
    dead = sp.Add(*(load.size * work for load, work in pairs if not load.is_live))
    reason = "the load does positive work" if sense > 0 else "the load resists"
    return decider.sign(sense * live, reason) or decider.sign(dead) or 1
