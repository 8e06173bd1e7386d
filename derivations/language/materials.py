"""A material is its yield condition. Dissipation and admissible motions are derived from it."""

from dataclasses import dataclass
from typing import Any, Literal

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.language.quantities import STRESS, Facts, Quantity
from yieldline.derivations.logic.ranges import Range

PRINCIPAL_STRESSES = tuple(
    Quantity(f"sigma_{numeral}", Facts("principal stress", STRESS, Range()))
    for numeral in ("I", "II", "III")
)


@dataclass(frozen=True)
class YieldCondition:
    """Inequalities that the principal stresses meet in every order, tension positive.

    They must describe a convex set. `requires` holds what they presume of their parameters.
    """

    name: str
    inequalities: tuple[sp.Basic, ...]
    requires: tuple[sp.Basic, ...] = ()

    def plane_strain(self) -> "Material":
        """The material where nothing strains across the plane of the motion."""
        return Material(self, "plane strain")

    def plane_stress(self) -> "Material":
        """The material where no stress acts across the plane of the motion."""
        return Material(self, "plane stress")


@dataclass(frozen=True)
class Material:
    condition: YieldCondition
    state: Literal["plane strain", "plane stress"]

    def __str__(self) -> str:
        return f"{self.condition.name}, {self.state}"


class ModifiedCoulomb(YieldCondition):
    """Coulomb's sliding condition with a cut-off in tension."""

    def __init__(self, f_c: Any, f_t: Any, phi: Any) -> None:
        f_c = exact(f_c, "The compressive strength")
        f_t = exact(f_t, "The tensile strength")
        phi = exact(phi, "The angle of friction")
        greatest, _, least = PRINCIPAL_STRESSES
        sliding = greatest * (1 + sp.sin(phi)) / (1 - sp.sin(phi)) - least
        super().__init__(
            "modified Coulomb",
            (sp.Le(sliding, f_c, evaluate=False), sp.Le(greatest, f_t, evaluate=False)),
            tuple(
                sp.Rel(left, right, relation, evaluate=False)
                for left, relation, right in (
                    (f_c, ">", 0),
                    (f_t, ">=", 0),
                    (phi, ">=", 0),
                    (phi, "<", sp.pi / 2),
                )
            ),
        )

    @classmethod
    def from_cohesion(cls, c: Any, f_t: Any, phi: Any) -> "ModifiedCoulomb":
        """The same condition, given the shear strength `c` under no normal stress."""
        c, phi = exact(c, "The cohesion"), exact(phi, "The angle of friction")
        return cls(2 * c * sp.cos(phi) / (1 - sp.sin(phi)), f_t, phi)
