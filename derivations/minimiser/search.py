"""The symbolic search: pieces, their faces and edges, and the least of what they offer."""

from collections.abc import Iterator
from dataclasses import replace

from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.edges import edge_candidates
from yieldline.derivations.minimiser.faces import stationary_points
from yieldline.derivations.minimiser.pieces import pieces
from yieldline.derivations.minimiser.problem import Candidate, Piece, Problem
from yieldline.derivations.minimiser.regimes import least


def search(problem: Problem, parameters: Domain) -> list[Candidate]:
    """The regimes in closed form, followed by any candidates known only by their equations."""
    closed: list[Candidate] = []
    implicit: list[Candidate] = []
    for index, objective in enumerate(problem.objectives):
        found = [
            replace(candidate, objective=index)
            for piece in pieces(objective, parameters)
            for candidate in _candidates(piece, parameters)
        ]
        closed += least([c for c in found if not c.box], parameters)
        implicit += [c for c in found if c.box]
    return (least(closed, parameters) if len(problem.objectives) > 1 else closed) + implicit


def _candidates(piece: Piece, parameters: Domain) -> Iterator[Candidate]:
    yield from stationary_points(piece, parameters)
    yield from edge_candidates(piece, parameters, _candidates)
