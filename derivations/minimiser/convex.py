"""The least point of a convex curve with kinks, which needs no comparison of values."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.logic.conditions import all_of
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.faces import stationary_points
from yieldline.derivations.minimiser.pieces import smooth_pieces
from yieldline.derivations.minimiser.problem import Candidate, Objective


def convex_candidates(objective: Objective, parameters: Domain) -> Iterator[Candidate]:
    """Each is the least wherever it applies: the curve is level there, or rises on both sides."""
    ((x, span),) = objective.variables.items()
    # For each end of a piece: the candidates from which the curve rises to the right, and the left.
    ends: dict[sp.Expr, dict[int, list[Candidate]]] = {}
    for piece in smooth_pieces(objective, parameters):
        for candidate in stationary_points(piece, parameters):
            if candidate.active:
                sides = ends.setdefault(sp.expand(candidate.optimum[x]), {1: [], -1: []})
                sides[parameters.sign(candidate.active[0].diff(x))].append(candidate)
            else:
                yield replace(candidate, is_least=True)
    for place, sides in ends.items():
        if any(is_zero(place - end) for end in (span.low, span.high)):
            yield from (
                replace(each, is_least=True) for each in sides[1 if place == span.low else -1]
            )
            continue
        for right, left in product(sides[1], sides[-1]):
            yield replace(right, condition=all_of(right.condition, left.condition), is_least=True)
