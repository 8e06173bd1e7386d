"""The symbolic search: pieces, their faces and edges, and the least of what they offer."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.logic.conditions import Sign, conjuncts
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.convex import convex_candidates
from yieldline.derivations.minimiser.edges import edge_candidates
from yieldline.derivations.minimiser.faces import stationary_points
from yieldline.derivations.minimiser.hardness import unsolved_faces
from yieldline.derivations.minimiser.pieces import smooth_pieces
from yieldline.derivations.minimiser.problem import Candidate, Objective, Piece, Problem
from yieldline.derivations.minimiser.regimes import least_candidates


def find_candidates(problem: Problem, parameters: Domain) -> list[Candidate]:
    """Every point that may be the minimum, for parameters in general position."""
    found: list[Candidate] = []
    for index, objective in enumerate(problem.objectives):
        if objective.is_convex_curve:
            found += (replace(c, objective=index) for c in convex_candidates(objective, parameters))
            continue
        for piece in smooth_pieces(objective, parameters):
            for candidate in _candidates(piece, parameters):
                attained = candidate.attained and (
                    not problem.check_borders or _is_reached(candidate, objective, parameters)
                )
                found.append(replace(candidate, objective=index, attained=attained))
    return found


def surviving_candidates(
    problem: Problem, found: list[Candidate], parameters: Domain
) -> list[Candidate]:
    """The regimes in closed form, followed by any candidates known only by their equations."""
    closed: list[Candidate] = []
    for index in range(len(problem.objectives)):
        closed += least_candidates(
            [c for c in found if c.objective == index and not c.box], parameters
        )
    if len(problem.objectives) > 1:
        closed = least_candidates([replace(c, unrivalled=c.condition) for c in closed], parameters)
    return closed + [c for c in found if c.box]


def _is_reached(candidate: Candidate, objective: Objective, parameters: Domain) -> bool:
    """False at the open side of a jump or of a strict constraint. This only labels the result."""
    if candidate.box:
        return True
    strict = [
        s for s in conjuncts(objective.constraint) if isinstance(s, Sign) and s.relation == ">"
    ]
    if any(limit.expr in candidate.active for limit in strict):
        return False
    if not objective.may_jump:
        return True
    point = {**parameters.points, **{x: parameters.values(v) for x, v in candidate.optimum.items()}}
    same = np.isclose(on_arrays(objective.expr, point), parameters.values(candidate.value))
    return bool(same[parameters.where(candidate.condition)].all())


def _candidates(piece: Piece, parameters: Domain) -> Iterator[Candidate]:
    if piece.is_hopeless:
        yield from unsolved_faces(piece)
        return
    yield from stationary_points(piece, parameters)
    yield from edge_candidates(piece, parameters, _candidates)
