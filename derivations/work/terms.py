"""Reduce every part of a mechanism to one of three kinds of term.

This is the seam for other ways of declaring: whatever yields these terms gets the same work
equation, checks and minimiser.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.parts import Bar, Force, Pressure, SmearedSteel, YieldLine
from yieldline.derivations.language.quantities import STRESS, Facts, Quantity
from yieldline.derivations.logic.ranges import Range

_A_STRESS = Quantity("strength", Facts("any stress", STRESS, Range()))


@dataclass(frozen=True)
class Sliding:
    """Work in concrete: area × jump × the material's dissipation at this angle."""

    label: str
    area: sp.Expr
    jump: sp.Expr
    angle: sp.Expr
    material: Material

    @property
    def measure(self) -> sp.Expr:
        """Something of the same dimension as the work."""
        return self.area * self.jump * _A_STRESS

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.area, self.jump, self.angle, *self.material.condition.inequalities)


@dataclass(frozen=True)
class Stretching:
    """Work in steel: the yield force × the stretch, or × the shortening."""

    label: str
    force: sp.Expr
    stretch: sp.Expr
    tension_only: bool

    @property
    def measure(self) -> sp.Expr:
        return self.force * self.stretch

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.force, self.stretch)


@dataclass(frozen=True)
class Pushing:
    """Work of a load: its size × how much it does for each unit of size."""

    label: str
    size: sp.Expr
    per_unit: sp.Expr

    @property
    def measure(self) -> sp.Expr:
        return self.size * self.per_unit

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.size, self.per_unit)


Term = Sliding | Stretching | Pushing


def term(part: Any) -> Term:
    if not isinstance(part, YieldLine | Bar | SmearedSteel | Force | Pressure):
        hint = " Write *parts to pass a list." if isinstance(part, list | tuple) else ""
        raise InputError(
            f"A {type(part).__name__} is not part of a mechanism. "
            f"Give YieldLine, Bar, SmearedSteel, Force or Pressure.{hint}"
        )
    label = str(part.label)

    def read(field: str) -> sp.Expr:
        value = exact(getattr(part, field), f"`{field}` of '{label}'")
        if value.has(sp.oo, -sp.oo):
            raise InputError(f"`{field}` of '{label}' is infinite. Give a finite value.")
        return value

    if isinstance(part, YieldLine):
        if not isinstance(part.material, Material):
            hint = (
                "Add"
                if isinstance(part.material, YieldCondition)
                else "Give ModifiedCoulomb(...) with"
            )
            raise InputError(
                f"'{label}' has no material in a plane. {hint} .plane_strain() or .plane_stress()."
            )
        slope = read("angle")
        if slope.is_number and abs(slope) > sp.pi:
            raise InputError(f"`angle` of '{label}' is {slope}, but angles are in radians.")
        return Sliding(label, read("area"), read("jump"), slope, part.material)
    if isinstance(part, Bar):
        return Stretching(label, read("yield_force"), read("stretch"), bool(part.tension_only))
    if isinstance(part, SmearedSteel):
        force = read("ratio") * read("yield_stress") * read("area")
        return Stretching(label, force, read("stretch"), bool(part.tension_only))
    area = read("area") if isinstance(part, Pressure) else 1
    return Pushing(label, read("size"), area * read("moves"))
