"""A material is its yield condition. Dissipation and admissible motions are derived from it."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

import sympy as sp

from yieldline.derivations.algebra.reading import read_inequality
from yieldline.derivations.display import Displayed
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Inequality
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.quantities import STRESS, Facts, Quantity
from yieldline.derivations.logic.ranges import Range

PRINCIPAL_STRESSES = tuple(
    Quantity(f"sigma_{numeral}", Facts("principal stress", STRESS, Range()))
    for numeral in ("I", "II", "III")
)
SURFACE_STRESSES = tuple(
    Quantity(name, Facts("stress on a surface", STRESS, Range())) for name in ("sigma_nn", "tau_nt")
)
State = Literal["plane strain", "plane stress", "in space", "on its surface"]


@dataclass(frozen=True, init=False)
class YieldCondition(Displayed):
    """A material of your own, under a `name`: a convex set of principal stresses, tension positive.

    `inequalities` takes the three principal stresses and returns what they must meet in every
    order. If it takes two, they are those in the plane, and the material is for plane stress.
    `requires` lists what the condition presumes of its parameters.

    >>> import yieldline as yl
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.YieldCondition("steel", lambda s1, s2, s3: [s1 - s3 <= f]).plane_strain()
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    f/2
    """

    name: str
    inequalities: tuple[sp.Basic, ...]
    stresses: tuple[Quantity, ...]
    requires: tuple[sp.Basic, ...]

    _form = Form("YieldCondition", "name _inequalities _stresses _requires")

    def __init__(
        self,
        name: str,
        inequalities: Callable[..., Inequality | Iterable[Inequality]],
        requires: Iterable[Inequality] = (),
    ) -> None:
        count = len(inspect.signature(inequalities).parameters) if callable(inequalities) else 0
        if count not in (2, 3):
            raise InputError(
                f"The yield condition '{name}' must be a function of two or three principal "
                "stresses, such as: lambda s1, s2, s3: [s1 - s3 <= f_y]."
            )
        _fill(self, name, inequalities, PRINCIPAL_STRESSES[:count], requires)

    def plane_strain(self) -> "Material":
        """The material where nothing strains across the plane of the motion.

        >>> import yieldline as yl
        >>> print(yl.Tresca(yl.stress("c", "cohesion")).plane_strain())
        Tresca, plane strain
        """
        if len(self.stresses) == 2:
            raise InputError(f"'{self.name}' is defined in the plane only. Use .plane_stress().")
        return Material(self, "plane strain")

    def plane_stress(self) -> "Material":
        """The material where no stress acts across the plane of the motion.

        >>> import yieldline as yl
        >>> print(yl.Tresca(yl.stress("c", "cohesion")).plane_stress())
        Tresca, plane stress
        """
        return Material(self, "plane stress")


@dataclass(frozen=True)
class Material(Displayed):
    """A yield condition, with the state in which it is used."""

    condition: YieldCondition
    state: State

    _form = Form("Material", "_condition _state")

    def __str__(self) -> str:
        return f"{self.condition.name}, {self.state}"


class SurfaceCondition(Material):
    """A material of your own for one surface, such as a crack, under a `name`.

    `inequalities` takes the normal and the shear stress on the surface, and returns what they must
    meet for shear of either sign. `requires` lists what it presumes of its parameters.

    >>> import yieldline as yl
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.SurfaceCondition("glue", lambda normal, shear: [shear <= f, normal <= f])
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    f
    """

    _form = Material._form.named("SurfaceCondition")

    def __init__(
        self,
        name: str,
        inequalities: Callable[[sp.Expr, sp.Expr], Inequality | Iterable[Inequality]],
        requires: Iterable[Inequality] = (),
    ) -> None:
        condition = object.__new__(YieldCondition)
        _fill(condition, name, inequalities, SURFACE_STRESSES, requires)
        super().__init__(condition, "on its surface")


def _fill(
    condition: YieldCondition,
    name: str,
    inequalities: Callable[..., Inequality | Iterable[Inequality]],
    stresses: tuple[Quantity, ...],
    requires: Iterable[Inequality],
) -> None:
    given = inequalities(*stresses)
    given = given if isinstance(given, Iterable) else [given]
    vars(condition).update(
        name=str(name),
        inequalities=tuple(read_inequality(each, f"A part of '{name}'") for each in given),
        stresses=stresses,
        requires=tuple(read_inequality(each, f"`requires` of '{name}'") for each in requires),
    )
