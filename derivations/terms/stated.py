"""Read the parts that state their own motion, each into its term."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.dispatch import entry_for, has_entry
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.parts import (
    Bar,
    Force,
    Part,
    Pressure,
    SmearedSteel,
    StrainField,
    YieldLine,
)
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.terms.records import (
    Pushing,
    Revolving,
    Sliding,
    Straining,
    Stretching,
    Term,
)


def read_argument(part: Any, name: str) -> sp.Expr:
    """Read an argument of a part, which must be given and finite."""
    if getattr(part, name) is None:
        raise InputError(f"'{part.label}' has no `{name}`. Give it, or its place among blocks.")
    value = read_expression(getattr(part, name), f"`{name}` of '{part.label}'")
    if value.has(sp.oo, -sp.oo):
        raise InputError(f"`{name}` of '{part.label}' is infinite. Give a finite value.")
    return value


def plane_material(material: Any, owner: str) -> Material:
    """The material, which must be one in plane strain, in plane stress or on a surface."""
    if not isinstance(material, Material):
        hint = "Add" if isinstance(material, YieldCondition) else "Give ModifiedCoulomb(...) with"
        raise InputError(
            f"{owner} has no material in a plane. {hint} .plane_strain() or .plane_stress()."
        )
    return material


def _sliding(part: YieldLine) -> Sliding:
    label = str(part.label)
    material, slope = plane_material(part.material, f"'{label}'"), read_argument(part, "angle")
    if slope.is_number and abs(slope) > sp.pi:
        raise InputError(f"`angle` of '{label}' is {slope}, but angles are in radians.")
    return Sliding(label, read_argument(part, "area"), read_argument(part, "jump"), slope, material)


def _product(part: Part, *names: str) -> sp.Expr:
    return sp.Mul(*(read_argument(part, name) for name in names))


def _stretching(part: Bar | SmearedSteel, *factors: str) -> Stretching:
    force, stretch = _product(part, *factors), read_argument(part, "stretch")
    return Stretching(str(part.label), force, stretch, bool(part.tension_only))


def _pushing(part: Force | Pressure, *factors: str) -> Pushing:
    if getattr(part, "varying", None) is not None:
        raise InputError(
            f"'{part.label}' has `varying`, which needs a place. Give it `on` in place of `area` "
            "and `moves`, or leave `varying` out."
        )
    per_unit = _product(part, *factors, "moves")
    return Pushing(str(part.label), read_argument(part, "size"), per_unit)


def _revolving(part: Plug) -> Revolving:
    material = plane_material(part.material, f"'{part.label}'")
    if material.state == "plane stress":
        raise InputError(
            f"'{part.label}' is in plane stress, but nothing strains around a surface of "
            "revolution. Use .plane_strain()."
        )
    given = part.radii if isinstance(part.radii, tuple | list) else ()
    radii = [read_expression(radius, f"A radius of '{part.label}'") for radius in given]
    if len(radii) != 2 or sp.Tuple(*radii).has(sp.oo, -sp.oo):
        raise InputError(f"`radii` of '{part.label}' is {part.radii}. Give (start, end), finite.")
    if not isinstance(part.cone_depth, Quantity | None):
        raise InputError(f"`cone_depth` of '{part.label}' must be a symbol made by length().")
    start, end = radii
    return Revolving(
        str(part.label), read_argument(part, "depth"), start, end, material, part.cone_depth
    )


def _straining(part: StrainField) -> Straining:
    given = part.strains if isinstance(part.strains, tuple | list) else ()
    strains = [read_expression(strain, f"A strain of '{part.label}'") for strain in given]
    material = part.material
    if isinstance(material, YieldCondition) and len(material.stresses) == len(strains) == 3:
        material = Material(material, "in space")
    elif not (
        isinstance(material, Material) and material.state.startswith("plane") and len(strains) == 2
    ):
        raise InputError(
            f"'{part.label}' needs three principal strains and a yield condition, or two and a "
            "material in .plane_strain() or .plane_stress()."
        )
    strains += [sp.S.Zero] * (material.state == "plane strain")
    return Straining(str(part.label), read_argument(part, "volume"), tuple(strains), material)


@dataclass(frozen=True)
class _Reader:
    read: Callable[[Any], Term]
    # The arguments that state the motion, and the one that would give a place instead.
    motion: tuple[str, ...] = ()
    place: str = ""


_READERS: dict[type, _Reader] = {
    YieldLine: _Reader(_sliding),
    StrainField: _Reader(_straining),
    Plug: _Reader(_revolving),
    Bar: _Reader(lambda bar: _stretching(bar, "yield_force"), ("stretch",), "along"),
    SmearedSteel: _Reader(
        lambda steel: _stretching(steel, "ratio", "yield_stress", "area"),
        ("area", "stretch"),
        "direction",
    ),
    Force: _Reader(_pushing, ("moves",), "at"),
    Pressure: _Reader(lambda load: _pushing(load, "area"), ("area", "moves"), "on"),
}


def states_its_motion(part: object, everywhere: tuple[type, ...] = ()) -> bool:
    """Whether a part is read here, and not by the body. Refuses one with a motion and a place.

    A part with neither covers the whole body if it is of a kind in `everywhere`.
    """
    if not has_entry(_READERS, part):
        return False
    reader = entry_for(_READERS, part)
    given = [name for name in reader.motion if getattr(part, name) is not None]
    if not reader.place or getattr(part, reader.place) is None:
        return bool(given) or not isinstance(part, everywhere)
    if given:
        label = getattr(part, "label", "")
        raise InputError(f"'{label}' has both `{reader.place}` and `{given[0]}`. Keep one.")
    return False


def stated_term(part: Part) -> Term:
    """The term of a part that states its own motion."""
    return entry_for(_READERS, part).read(part)
