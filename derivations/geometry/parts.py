"""What arrangements say of the parts placed on a body, and of where its work jumps."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.errors import MisfitError


class OffBodyError(MisfitError):
    """A load lies off the body."""

    load: Any


def off_body(load: Any, fault: str) -> OffBodyError:
    """`load` is the record of a load on blocks, a slab or a frame."""
    error = OffBodyError(f"'{load.label}' at {list(load.points)} {fault}. Move it.")
    error.load = load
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
