"""One record for every load that is given by its place: where, how intense, and which way."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.vectors import (
    Vector,
    read_plane_points,
    read_points,
    read_vector,
)
from yieldline.derivations.dispatch import entry_for, has_entry
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.coordinates import SPACE, with_far
from yieldline.derivations.language.parts import Couple, Force, LineLoad, Load, Pressure, Weight
from yieldline.derivations.terms.notation import in_plain_symbols, plain_points
from yieldline.derivations.terms.stated import read_argument


class Spread(Enum):
    """What a load acts on. In the plane, a surface is a segment times the thickness.

    Its value is the power of length by which the size falls short of a force.
    """

    COUPLE = -1
    POINT = 0
    LINE = 1
    SURFACE = 2
    VOLUME = 3


@dataclass(frozen=True)
class PlacedLoad:
    """A load on a body. What is left open here, the body settles in its own way."""

    label: str
    # The name of its class, and the argument that gives its place, for errors.
    kind: str
    argument: str
    spread: Spread
    # Empty for a load on the whole body.
    points: tuple[Vector, ...]
    size: sp.Expr
    # For a couple, its axis.
    direction: Vector | None
    is_live: bool = False
    # What the size is multiplied by: a polynomial in SPACE.
    profile: sp.Expr = sp.S.One

    @property
    def role(self) -> str:
        """What errors call its place."""
        return f"`{self.argument}` of '{self.label}'"

    @property
    def coordinates(self) -> list[sp.Expr]:
        return [coordinate for point in self.points for coordinate in point]

    def plain(self) -> "PlacedLoad":
        """The same load in plain symbols."""
        direction = self.direction and plain_points([self.direction])[0]
        points, size = plain_points(self.points), in_plain_symbols(self.size)
        profile = in_plain_symbols(self.profile)
        return replace(self, points=points, size=size, direction=direction, profile=profile)

    def profile_like(self, length: sp.Expr, dimensions: int = 2) -> sp.Expr:
        """The profile with a length for each coordinate, for the checks on symbols and units."""
        if self.profile.has(*SPACE[dimensions:]):
            raise InputError(f"`varying` of '{self.label}' uses z. In the plane, give x and y.")
        # Numbers that no declaration is likely to cancel.
        shares = (sp.log(prime) * length for prime in (2, 3, 5))
        return sp.sympify(self.profile.xreplace(dict(zip(SPACE, shares, strict=True))))

    def check_is_in_plane(self) -> None:
        """Raise InputError if its place or its direction has a third coordinate."""
        read_plane_points(self.points, self.role)
        if self.direction:
            read_plane_points([self.direction], f"The direction of '{self.label}'")


def read_segment(given: object, role: str) -> tuple[Vector, ...]:
    """Read a user's two different points. `role` names them in errors."""
    ends = read_points(given, role)
    if len(ends) != 2 or ends[0] == ends[1]:
        raise InputError(f"{role} must be the two ends of a segment.")
    return ends


def read_direction(given: object, label: str, argument: str = "direction") -> Vector:
    """Read the `direction` of the part with this label."""
    role = f"`{argument}` of '{label}'"
    direction = read_vector(given, role)
    if not any(each != 0 for each in direction):
        raise InputError(f"{role} is zero. Give a vector such as (1, 0).")
    return direction


@dataclass(frozen=True)
class _Reader:
    spread: Spread
    argument: str
    read_place: Callable[[Any, str], tuple[Vector, ...]]
    heading: str = "direction"


_READERS: dict[type, _Reader] = {
    Force: _Reader(Spread.POINT, "at", lambda at, role: read_points([at], role)),
    LineLoad: _Reader(Spread.LINE, "along", read_segment),
    Pressure: _Reader(
        Spread.SURFACE, "on", lambda on, role: () if on is None else read_points(on, role)
    ),
    Weight: _Reader(Spread.VOLUME, "", lambda *_: ()),
    Couple: _Reader(Spread.COUPLE, "at", lambda at, role: read_points([at], role), "axis"),
}


def is_load(part: object) -> bool:
    """Whether a part is of a kind that `read_load` reads."""
    return has_entry(_READERS, part)


def read_load(part: Load, is_live: bool) -> PlacedLoad:
    """Read a load that is given by its place. It keeps the declared symbols."""
    reader, label = entry_for(_READERS, part), str(part.label)
    role = f"`{reader.argument}` of '{label}'"
    heading, profile = getattr(part, reader.heading), getattr(part, "varying", None)
    return PlacedLoad(
        label,
        type(part).__name__,
        reader.argument,
        reader.spread,
        reader.read_place(with_far(getattr(part, reader.argument, None)), role),
        read_argument(part, "size"),
        None if heading is None else read_direction(heading, label, reader.heading),
        is_live,
        sp.S.One if profile is None else profile,
    )
