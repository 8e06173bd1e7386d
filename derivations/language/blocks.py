"""Rigid blocks, fans and joints: a mechanism stated by its geometry."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_times,
    cross,
    left_of,
    minus,
    plus,
    read_vector,
    times,
)
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Coordinates, Points, Scalar
from yieldline.derivations.language.copying import Change, Copyable
from yieldline.derivations.language.curves import Spiral, place_spiral, spiral_about, turn
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.materials import Material, YieldCondition

Free = Literal["free"]
FREE: Free = "free"


@dataclass(frozen=True)
class Motion:
    """A translation, and a turn about a point. In the plane `turns` has one component."""

    moves: Vector
    turns: Vector
    about: Vector

    _form = Form("Motion", "moves turns about")

    def at(self, point: Vector) -> Vector:
        arm = minus(point, self.about)
        spin = times(self.turns[0], left_of(arm)) if len(arm) == 2 else cross(self.turns, arm)
        return plus(self.moves, spin)


def translation(moves: Vector) -> Motion:
    """A motion without a turn."""
    zero = times(sp.S.Zero, moves)
    return Motion(moves, zero if len(moves) == 3 else zero[:1], zero)


class MovingPart(Copyable):
    """What blocks and fans share: corners, a motion along each edge, and perhaps a curved edge."""

    is_fan: ClassVar[bool] = False
    # Whether the engine is asked to find its motion.
    is_free = False
    label: str
    corners: tuple[Vector, ...]
    # One motion, or for a fan those of its first and its last ray.
    motions: tuple[Motion, ...]
    spiral: Spiral | None

    def _dimensions(self) -> int:
        return len(self.corners[0])

    def _placed(self, place: Change, linear: Change, flip: int) -> dict[str, Any]:
        def spin(turns: Vector) -> Vector:
            return times(flip, turns if len(turns) == 1 else linear(turns))

        motions = (Motion(linear(m.moves), spin(m.turns), place(m.about)) for m in self.motions)
        return {
            "corners": tuple(map(place, self.corners)),
            "motions": tuple(motions),
            "spiral": self.spiral and place_spiral(self.spiral, place, flip),
        }


class Block(MovingPart):
    """A rigid block that `moves`, and `turns` anticlockwise `about` a point. By default at rest.

    In the plane, list its `corners` in order; one entry may be a Spiral. In space, list the corners
    of a convex polyhedron in any order, and give `turns` as a vector along the axis. In the plane,
    moves="free" has the engine find a translation that all faces admit. `label` names it in the
    derivation.

    >>> import yieldline as yl
    >>> b, c, p = yl.length("b", "side"), yl.stress("c", "cohesion"), yl.stress("p", "load")
    >>> upper = yl.Block([(0, 0), (b, 0), (b, b), (0, b)], moves=(1, 0))
    >>> lower = yl.Block([(0, 0), (b, 0), (b, -b), (0, -b)])
    >>> clay, push = yl.Tresca(c).plane_strain(), yl.Pressure(p, on=[(0, 0), (0, b)])
    >>> yl.derive(yl.Mechanism(upper, lower, material=clay, load=push)).value
    c
    """

    _form = Form("Block", "label _corners _spiral _motions")

    def __init__(
        self,
        corners: Sequence[Coordinates | Spiral],
        *,
        moves: Coordinates | Free | None = None,
        turns: Scalar | Coordinates | None = None,
        about: Coordinates | None = None,
        label: str = "",
    ) -> None:
        self.label = str(label)
        name = f"'{label}'" if label else "a block"
        if not isinstance(corners, Sequence) or isinstance(corners, str):
            raise InputError(f"The corners of {name} are {corners!r}. Give a list of points.")
        spirals = [each for each in corners if isinstance(each, Spiral)]
        ends = ([c.start, c.end] if isinstance(c, Spiral) else [c] for c in corners)
        points = [read_vector(point, f"A corner of {name}") for pair in ends for point in pair]
        self.corners = tuple(p for i, p in enumerate(points) if p != points[i - 1])
        sizes = {len(point) for point in points}
        if len(sizes) != 1 or len(self.corners) <= min(sizes) or len(spirals) > 1:
            raise InputError(
                f"The corners of {name} make no block. Give at least three points (x, y), with "
                "at most one Spiral among them, or at least four points (x, y, z)."
            )
        self.spiral = spirals[0] if spirals else None
        if (turns is None) != (about is None):
            raise InputError(f"Give {name} both `turns` and `about`, or neither.")
        if sizes == {2}:
            spin = (read_expression(0 if turns is None else turns, f"`turns` of {name}"),)
        else:
            spin = self._vector(turns, f"`turns` of {name}", (0, 0, 0))
        self.is_free = _is_free(moves, f"`moves` of {name}")
        if self.is_free and (sizes != {2} or spirals or turns is not None):
            raise InputError(
                f'Only a block in the plane that has no Spiral and does not turn moves "free". '
                f"State the motion of {name}."
            )
        velocity = self._vector(None if self.is_free else moves, f"`moves` of {name}", (0, 0, 0))
        self.motions = (
            Motion(velocity, spin, self._vector(about, f"`about` of {name}", (0, 0, 0))),
        )


class Fan(MovingPart):
    """A sector about a `centre` that shears, bounded by a spiral that slides on the body at rest.

    From the ray through `start` it sweeps the angle `sweep`, anticlockwise unless `clockwise`.
    `phi` is the spiral's angle of friction. Every ray moves square to itself, in the direction of
    the sweep, at `speed` times its length. If that is "free", or is left out among free blocks, it
    follows from the neighbours. `label` names it in the derivation.

    >>> import yieldline as yl
    >>> from sympy import pi
    >>> fan = yl.Fan((0, 0), (0, -1), sweep=pi / 2, phi=0)
    >>> fan.end, fan.start_moves, fan.end_moves
    ((1, 0), (1, 0), (0, 1))
    """

    is_fan = True
    _form = Form("Fan", "label _spiral _corners _motions")

    def __init__(
        self,
        centre: Coordinates,
        start: Coordinates,
        *,
        sweep: Scalar,
        phi: Scalar,
        clockwise: bool = False,
        speed: Scalar | Free = 1,
        label: str = "",
    ) -> None:
        self.label = str(label)
        self.spiral = spiral = spiral_about(centre, start, sweep, phi, clockwise)
        self.corners = (spiral.pole, spiral.start, spiral.end)
        self.is_free = _is_free(speed, "`speed` of a fan")
        rate = read_expression(1 if self.is_free else speed, "`speed` of a fan") * spiral.sense
        first = times(rate, left_of(minus(spiral.start, spiral.pole)))
        self.motions = (translation(first), translation(complex_times(turn(spiral), first)))

    @property
    def end(self) -> Vector:
        """The outer end of the last ray."""
        return self.corners[2]

    @property
    def start_moves(self) -> Vector | Free:
        """The velocity of the first ray, which a block beside it can share."""
        return FREE if self.is_free else self.motions[0].moves

    @property
    def end_moves(self) -> Vector | Free:
        """The velocity of the last ray."""
        return FREE if self.is_free else self.motions[1].moves


def _is_free(given: object, role: str) -> bool:
    if isinstance(given, str) and given != FREE:
        raise InputError(f'{role} is {given!r}. The one word that it may be is "free".')
    return isinstance(given, str)


def free_among(parts: Sequence[MovingPart]) -> list[bool]:
    """Which parts the engine moves. Among free ones, so it does a fan with the default speed."""

    def has_default_speed(part: MovingPart) -> bool:
        assert part.spiral
        usual = times(part.spiral.sense, left_of(minus(part.spiral.start, part.spiral.pole)))
        return all(map(is_zero, minus(part.motions[0].moves, usual)))

    any_is_free = any(part.is_free for part in parts)
    return [p.is_free or (any_is_free and p.is_fan and has_default_speed(p)) for p in parts]


@dataclass(frozen=True, kw_only=True)
class Joint:
    """Gives its own `material` to the yield lines `on` a segment, or on a polygon in space.

    `label` names it in the derivation.

    >>> import yieldline as yl
    >>> b, c, p = yl.length("b", "side"), yl.stress("c", "cohesion"), yl.stress("p", "load")
    >>> upper = yl.Block([(0, 0), (b, 0), (b, b), (0, b)], moves=(1, 0))
    >>> lower = yl.Block([(0, 0), (b, 0), (b, -b), (0, -b)])
    >>> clay, push = yl.Tresca(c).plane_strain(), yl.Pressure(p, on=[(0, 0), (0, b)])
    >>> seam = yl.Joint(on=[(0, 0), (b, 0)], material=yl.Tresca(c / 2).plane_strain())
    >>> yl.derive(yl.Mechanism(upper, lower, seam, material=clay, load=push)).value
    c/2
    """

    on: Points
    material: Material | YieldCondition
    label: str = "joint"

    _form = Form("Joint", "on material label")
