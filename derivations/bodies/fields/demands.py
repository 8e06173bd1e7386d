"""What a stress field must meet: equations of equilibrium, and limits that keep it safe."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, permutations

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.vectors import Vector, dot
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import STRESS, Facts, Quantity
from yieldline.derivations.logic.conditions import Condition, Sign, all_of, from_sympy, substitute
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.terms.notation import in_plain_symbols


@dataclass(frozen=True)
class Balance:
    """What the field gives at some place must equal what acts there."""

    place: str
    given: sp.Expr
    acting: sp.Expr


@dataclass
class Demands:
    """Collects them. `taken` holds the names in use."""

    taken: set[str]
    balances: list[Balance] = field(default_factory=list)
    limits: list[tuple[Condition, str]] = field(default_factory=list)
    # Unknowns that the limits bring with them.
    added: list[Quantity] = field(default_factory=list)
    # The safe fields form a convex set if all of these are linear in the unknowns.
    arguments: list[sp.Expr] = field(default_factory=list)

    def balance(self, place: str, given: sp.Expr, acting: sp.Expr = sp.S.Zero) -> None:
        self.balances.append(Balance(place, sp.sympify(given), sp.sympify(acting)))

    def at_least_zero(self, margins: Iterable[sp.Expr], reason: str) -> None:
        for margin in margins:
            self.limits.append((Sign(margin), reason))
            self.arguments.append(margin)

    def cone(self, first: sp.Expr, second: sp.Expr, across: sp.Expr, reason: str) -> None:
        """across² ≤ first × second, with neither negative."""
        self.at_least_zero([first, second], reason)
        if across != 0:
            self.limits.append((Sign(first * second - across**2), reason))
            self.arguments.append(across)

    def stress(self, stress: Vector, material: Material, label: str) -> None:
        """(σ_x, σ_y, τ_xy) is admissible."""
        centre, offset = (stress[0] + stress[1]) / 2, (stress[0] - stress[1]) / 2
        radius = offset + stress[2]
        if not (is_zero(offset) or is_zero(stress[2])):
            # Within an admissible circle of Mohr's, every smaller one is admissible too.
            radius = self._unknown("R", f"radius of a Mohr's circle around the stress in {label}")
            reason = f"Mohr's circle holds the stress in '{label}'"
            self.at_least_zero([radius], reason)
            self.limits.append((Sign(radius**2 - offset**2 - stress[2] ** 2), reason))
            self.arguments += [offset, stress[2]]
        self.principal((centre + radius, centre - radius), material, label)

    def principal(self, pair: Vector, material: Material, label: str) -> None:
        """In plane strain the stress across the plane is taken halfway, which is always safe."""
        across = (pair[0] + pair[1]) / 2 if material.state == "plane strain" else sp.S.Zero
        orders = permutations([*pair, across][: len(material.condition.stresses)])
        self._admissible(orders, material, label)

    def plane(self, stress: Vector, angle: sp.Expr, material: Material, label: str) -> None:
        """The stress on a crack or a joint at this angle to x is admissible."""
        cosine, sine = sp.cos(2 * angle), sp.sin(2 * angle)
        centre, offset = (stress[0] + stress[1]) / 2, (stress[0] - stress[1]) / 2
        normal = centre - offset * cosine - stress[2] * sine
        shear = stress[2] * cosine - offset * sine
        if material.state == "on its surface":
            self._admissible([(normal, shear), (normal, -shear)], material, label)
        else:
            # Equilibrium leaves the stress along a thin layer free.
            along = self._unknown("sigma_l", f"stress along {label}")
            self.stress((along, normal, shear), material, label)

    def _admissible(self, orders: Iterable[Vector], material: Material, label: str) -> None:
        condition = material.condition
        stated = all_of(*(from_sympy(in_plain_symbols(each)) for each in condition.inequalities))
        symbols = [stress.plain for stress in condition.stresses]
        for order in orders:
            limit = substitute(stated, dict(zip(symbols, order, strict=True)))
            self.limits.append(
                (limit, f"'{label}' must meet its yield condition ({condition.name})")
            )
            self.arguments += order

    def _unknown(self, stem: str, meaning: str) -> sp.Symbol:
        names: Iterator[str] = (f"{stem}_{number}" if number else stem for number in count())
        name = next(name for name in names if name not in self.taken)
        self.taken.add(name)
        self.added.append(Quantity(name, Facts(meaning, STRESS, Range())))
        return self.added[-1].plain


def on_face(stress: Vector, normal: Vector) -> Vector:
    """The force from (σ_x, σ_y, τ_xy) on a face as large as its normal is long."""
    return dot((stress[0], stress[2]), normal), dot((stress[2], stress[1]), normal)


def uniaxial(size: sp.Expr, direction: Vector) -> Vector:
    """(σ_x, σ_y, τ_xy) for a stress of this size along a direction."""
    x, y = direction
    return tuple(size * part / (x**2 + y**2) for part in (x**2, y**2, x * y))
