"""Integrate the work of a load over the rigid pieces that a body finds beneath it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, mean
from yieldline.derivations.terms.loads import PlacedLoad


@dataclass(frozen=True)
class Cell:
    """A point, segment, triangle or tetrahedron that lies under a load and moves rigidly."""

    corners: tuple[Vector, ...]
    # Its length, area or volume, which counts against the rest if negative. For a point, 1.
    measure: sp.Expr
    # How far each point moves in the load's direction. It is linear.
    moves: Callable[[Vector], sp.Expr]


def motion_along(direction: Vector, velocity: Callable[[Vector], Vector]) -> Callable[..., Any]:
    """How far each point moves in one direction."""
    return lambda point: dot(direction, velocity(point))


def load_work(load: PlacedLoad, cells: Iterable[Cell]) -> sp.Expr:
    """The work of a load on some cells, for each unit of its size."""
    return sp.Add(*(cell.measure * cell.moves(mean(cell.corners)) for cell in cells))
