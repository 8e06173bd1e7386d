"""One way in which the parts of a body can lie: its limits, its terms, and where they jump."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import Condition
from yieldline.derivations.terms.loads import PlacedLoad
from yieldline.derivations.terms.records import Pushing, Term


class UntreatedError(InputError):
    """An arrangement is a mechanism, but its work is not derived. It must not be left out."""


class OffBodyError(MisfitError):
    """A load or a fixed part lies off the body. `need` says what must hold instead."""

    need: str
    points: tuple[Vector, ...]
    # None for a part of the body itself.
    load: PlacedLoad | None = None


def off_body(load: PlacedLoad, fault: str) -> OffBodyError:
    """The error for a load that misses the body. `fault` says how."""
    error = OffBodyError(f"'{load.label}' at {list(load.points)} {fault}. Move it.")
    place = " to ".join(map(str, load.points))
    error.need = f"'{load.label}' ({load.size} at {place}) must lie on the body"
    error.points, error.load = load.points, load
    return error


def misplaced(fault: str, need: str) -> OffBodyError:
    """The error for a part of the body itself, such as a wall, that is not where it can be."""
    error = OffBodyError(fault)
    error.need, error.points = need, ()
    return error


@dataclass(frozen=True)
class Mention:
    """A load, bar, joint or opening, with the words for it if nothing ever meets it."""

    label: str
    points: tuple[Vector, ...]
    miss: str
    # Its whole record, since two parts may share both label and place.
    identity: object
    # Whether it is refused if no other part of its label is met either.
    is_needed: bool = False


@dataclass(frozen=True)
class Jump:
    """Where all `gaps` close, a line comes to lie on something weaker, and its work drops."""

    words: str
    gaps: tuple[sp.Expr, ...]
    # Each of these must be positive there, or the line has no length on what it reaches.
    overlaps: tuple[sp.Expr, ...] = ()
    # Each of these must stay finite, or the mechanism is torn before it gets there.
    finite: tuple[sp.Expr, ...] = ()


Found = TypeVar("Found")


@dataclass(frozen=True)
class Arrangement(Generic[Found]):
    """One way to lie, within its `limits`. `layout` is the body's own record of it."""

    limits: dict[Condition, str]
    layout: Found
    terms: tuple[Term, ...]
    live: tuple[Pushing, ...]
    name: str = ""
    # The indices of those of the body's `mentions` that take part.
    met: frozenset[int] = field(default=frozenset(), compare=False)
    jumps: tuple[Jump, ...] = field(default=(), compare=False)
    # False if the parts that state their own motion stay at rest in it.
    has_stated_motions: bool = True
    # Those of its own, besides the mechanism's. The work is convex in them, and they are free.
    variables: tuple[Quantity, ...] = ()


@dataclass(frozen=True)
class Misfit:
    """An arrangement in which the parts make no mechanism."""

    limits: dict[Condition, str]
    error: MisfitError
