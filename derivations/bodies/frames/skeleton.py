"""A frame mechanism as it is read: the frame, its hinges, and the loads placed on it."""

from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.terms.arrangement import Mention
from yieldline.derivations.terms.body import Body


@dataclass(frozen=True)
class Beam:
    """A member in plain symbols."""

    ends: tuple[Vector, ...]
    sagging: sp.Expr
    hogging: sp.Expr


@dataclass(frozen=True)
class Release:
    """A hinge in plain symbols. `member` is an index."""

    label: str
    at: Vector
    member: int | None
    moment: sp.Expr | None


@dataclass(frozen=True)
class Skeleton(Body):
    """A frame with its hinges. Each of its loads has a direction."""

    beams: tuple[Beam, ...]
    supports: tuple[tuple[Vector, str], ...]
    hinges: tuple[Release, ...]

    @property
    def outlines(self) -> list[tuple[Vector, ...]]:
        return [beam.ends for beam in self.beams]

    @property
    def mentions(self) -> list[Mention]:
        return [Mention(e.label, e.points, "does no work in any mechanism", e) for e in self.loads]
