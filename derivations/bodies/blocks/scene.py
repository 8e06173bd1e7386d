"""Blocks as they are read: their shapes, and what is placed among them."""

from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.vectors import Vector, cross, dot, minus
from yieldline.derivations.language.blocks import Motion
from yieldline.derivations.language.curves import Spiral
from yieldline.derivations.language.materials import Material
from yieldline.derivations.terms.arrangement import Mention
from yieldline.derivations.terms.body import Body
from yieldline.derivations.work.dissipation import Dissipation


@dataclass(frozen=True)
class Shape:
    """A block or a fan. `name` tells it from copies with the same label."""

    label: str
    name: str
    corners: tuple[Vector, ...]
    motions: tuple[Motion, ...]
    spiral: Spiral | None
    is_fan: bool
    # Whether its motion is to be found. Until then a block is at rest, and a fan has a speed of 1.
    is_free: bool

    @property
    def moves(self) -> bool:
        return any(part != 0 for motion in self.motions for part in (*motion.moves, *motion.turns))

    @property
    def spin(self) -> sp.Expr:
        """The rate at which a block turns, or that at which a fan's outer end does."""
        if not (self.is_fan and self.spiral):
            return self.motions[0].turns[0]
        radius = minus(self.spiral.start, self.spiral.pole)
        return cross(radius, self.motions[0].moves) / dot(radius, radius)

    @property
    def outline(self) -> tuple[Vector, ...]:
        """The corners, and the pole of a block's spiral unless that is one of them."""
        pole = self.spiral.pole if self.spiral and not self.is_fan else None
        if pole is None or any(all(map(is_zero, minus(pole, c))) for c in self.corners):
            return self.corners
        return (*self.corners, pole)


@dataclass(frozen=True)
class PlacedSteel:
    """A bar between two `ends`, or else bars along `direction` throughout the body."""

    label: str
    # Of the bar, or for each unit of area.
    yield_force: sp.Expr
    ends: tuple[Vector, ...]
    direction: Vector
    tension_only: bool


@dataclass(frozen=True)
class Scene(Body):
    """Blocks, with the body that they lie in and its steel."""

    shapes: tuple[Shape, ...]
    steel: tuple[PlacedSteel, ...]
    material: Material
    joints: tuple[tuple[str, tuple[Vector, ...], Material], ...]
    thickness: sp.Expr
    # The corners of the whole body, or the points of its free surface, if either is given.
    body: tuple[Vector, ...]
    surface: tuple[Vector, ...]
    free: tuple[tuple[Vector, ...], ...]
    # For free blocks: the dissipation of each material, and the angles of the jumps that fix them.
    laws: tuple[tuple[Material, Dissipation], ...] = ()
    angles: tuple[sp.Symbol, ...] = ()

    @property
    def has_free_shapes(self) -> bool:
        return any(shape.is_free for shape in self.shapes)

    @property
    def dimensions(self) -> int:
        return len(self.shapes[0].corners[0])

    @property
    def materials(self) -> list[Material]:
        return [self.material, *(material for _, _, material in self.joints)]

    @property
    def outlines(self) -> list[tuple[Vector, ...]]:
        return [shape.outline for shape in self.shapes]

    @property
    def mentions(self) -> list[Mention]:
        """The loads, the steel, the joints, then the openings."""
        found = [Mention(e.label, e.points, "lies on no block", e, True) for e in self.loads]
        for each in self.steel:
            miss = "crosses no yield line" if each.ends else "is stretched by no yield line"
            found.append(Mention(each.label, each.ends or (each.direction,), miss, each, True))
        found += [
            Mention(j[0], j[1], "lies on no face that blocks share", j, True) for j in self.joints
        ]
        return found + [Mention("free", f, "lies on no face of a block", f) for f in self.free]
