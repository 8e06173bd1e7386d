"""The terms of a work equation. Yield lines and blocks both come down to these."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.parts import Bar, Pressure, SmearedSteel, StrainField, YieldLine
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.quantities import STRESS, Facts, Quantity
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.work.notation import expanded

A_STRESS = Quantity("strength", Facts("any stress", STRESS, Range()))


@dataclass(frozen=True)
class Sliding:
    """Work in concrete: area × jump × the material's dissipation at this angle."""

    label: str
    area: sp.Expr
    jump: sp.Expr
    angle: sp.Expr
    material: Material
    # Found from blocks, and so known not to be negative.
    is_found: bool = False

    @property
    def measure(self) -> sp.Expr:
        """Something of the same dimension as the work."""
        return self.area * self.jump * A_STRESS

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.area, self.jump, self.angle, *self.material._condition._inequalities)


@dataclass(frozen=True)
class Turning:
    """Work in a straight line with a constant slip, whose opening rises from `least` to `most`."""

    label: str
    area: sp.Expr
    slip: sp.Expr
    least: sp.Expr
    most: sp.Expr
    material: Material


@dataclass(frozen=True)
class Folding:
    """Work in a hinge, moment × rotation, or that along a slab's yield lines."""

    label: str
    work: sp.Expr


@dataclass(frozen=True)
class Straining:
    """Work in concrete: volume × the material's dissipation under these principal strains."""

    label: str
    volume: sp.Expr
    strains: tuple[sp.Expr, ...]
    material: Material

    @property
    def measure(self) -> sp.Expr:
        return self.volume * sp.Add(*self.strains, evaluate=False) * A_STRESS

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        yield from (self.volume, sp.Add(*self.strains, evaluate=False))
        yield from self.material._condition._inequalities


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


class LeastWork(sp.Function):
    """Stands for the least work over all curves, and holds all that this depends on."""


@dataclass(frozen=True)
class Revolving:
    """Work in a surface of revolution that widens from `start` to `end` over a depth."""

    label: str
    depth: sp.Expr
    start: sp.Expr
    end: sp.Expr
    material: Material
    cone_depth: sp.Symbol | None

    @property
    def measure(self) -> sp.Expr:
        return self.depth * sp.Add(self.start, self.end, evaluate=False) * A_STRESS

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        lengths = [self.depth, self.start, self.end, self.cone_depth or sp.S.Zero]
        yield sp.Add(*lengths, evaluate=False)
        yield from self.material._condition._inequalities

    @property
    def plain(self) -> "Revolving":
        depth, start, end = map(expanded, (self.depth, self.start, self.end))
        cone_depth = self.cone_depth and expanded(self.cone_depth)
        return Revolving(self.label, depth, start, end, self.material, cone_depth)

    @property
    def work(self) -> sp.Expr:
        condition = self.material._condition
        strengths = sp.Tuple(*condition._inequalities).free_symbols - {*condition._stresses}
        given = (self.depth, self.start, self.end, *sorted(strengths, key=str))
        return LeastWork(*map(expanded, given))


Declared = Sliding | Straining | Stretching | Pushing | Revolving
Term = Declared | Turning | Folding


def field(part: Any, name: str) -> sp.Expr:
    if getattr(part, name) is None:
        raise InputError(f"'{part.label}' has no `{name}`. Give it, or its place among blocks.")
    value = exact(getattr(part, name), f"`{name}` of '{part.label}'")
    if value.has(sp.oo, -sp.oo):
        raise InputError(f"`{name}` of '{part.label}' is infinite. Give a finite value.")
    return value


def in_plane(material: Any, owner: str) -> Material:
    if not isinstance(material, Material):
        hint = "Add" if isinstance(material, YieldCondition) else "Give ModifiedCoulomb(...) with"
        raise InputError(
            f"{owner} has no material in a plane. {hint} .plane_strain() or .plane_stress()."
        )
    return material


def term(part: Any) -> Declared:
    """The term of a part that states its own motion."""
    label = str(part.label)
    if isinstance(part, YieldLine):
        material, slope = in_plane(part.material, f"'{label}'"), field(part, "angle")
        if slope.is_number and abs(slope) > sp.pi:
            raise InputError(f"`angle` of '{label}' is {slope}, but angles are in radians.")
        return Sliding(label, field(part, "area"), field(part, "jump"), slope, material)
    if isinstance(part, Plug):
        return _revolving(part)
    if isinstance(part, StrainField):
        return _straining(part)
    if isinstance(part, Bar | SmearedSteel):
        factors = ["yield_force"] if isinstance(part, Bar) else ["ratio", "yield_stress", "area"]
        force = sp.Mul(*(field(part, name) for name in factors))
        return Stretching(label, force, field(part, "stretch"), bool(part.tension_only))
    area = field(part, "area") if isinstance(part, Pressure) else 1
    return Pushing(label, field(part, "size"), area * field(part, "moves"))


def _revolving(part: Plug) -> Revolving:
    material = in_plane(part.material, f"'{part.label}'")
    if material._state == "plane stress":
        raise InputError(
            f"'{part.label}' is in plane stress, but nothing strains around a surface of "
            "revolution. Use .plane_strain()."
        )
    given = part.radii if isinstance(part.radii, tuple | list) else ()
    radii = [exact(radius, f"A radius of '{part.label}'") for radius in given]
    if len(radii) != 2 or sp.Tuple(*radii).has(sp.oo, -sp.oo):
        raise InputError(f"`radii` of '{part.label}' is {part.radii}. Give (start, end), finite.")
    if not isinstance(part.cone_depth, Quantity | None):
        raise InputError(f"`cone_depth` of '{part.label}' must be a symbol made by length().")
    start, end = radii
    return Revolving(str(part.label), field(part, "depth"), start, end, material, part.cone_depth)


def _straining(part: StrainField) -> Straining:
    given = part.strains if isinstance(part.strains, tuple | list) else ()
    strains = [exact(strain, f"A strain of '{part.label}'") for strain in given]
    material = part.material
    if isinstance(material, YieldCondition) and len(material._stresses) == len(strains) == 3:
        material = Material(material, "in space")
    elif not (
        isinstance(material, Material) and material._state.startswith("plane") and len(strains) == 2
    ):
        raise InputError(
            f"'{part.label}' needs three principal strains and a yield condition, or two and a "
            "material in .plane_strain() or .plane_stress()."
        )
    strains += [sp.S.Zero] * (material._state == "plane strain")
    return Straining(str(part.label), field(part, "volume"), tuple(strains), material)
