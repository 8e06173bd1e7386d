"""The yield conditions that come with yieldline. Each is written as a user would write one."""

from typing import Any

import sympy as sp
from sympy import Max, cos, pi, sin, tan

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import SurfaceCondition, YieldCondition

_ROLES = {
    "f_c": "The compressive strength",
    "f_t": "The tensile strength",
    "c": "The cohesion",
    "phi": "The angle of friction",
}


def _read(**given: Any) -> tuple[list[sp.Expr], list[sp.Basic]]:
    """The parameters, and what every material presumes of parameters with these names."""
    values = {name: exact(value, _ROLES[name]) for name, value in given.items()}
    limits = {
        "f_c": [(">=", 0)],
        "c": [(">=", 0)],
        "f_t": [(">=", 0)],
        "phi": [(">=", 0), ("<", pi / 2)],
    }
    requires = [
        sp.Rel(value, end, relation, evaluate=False)
        for name, value in values.items()
        for relation, end in limits[name]
    ]
    for name, value in values.items():
        if value.is_number and not all(sp.Rel(value, end, op) for op, end in limits[name]):
            wanted = "in radians, at least 0 and less than pi/2" if name == "phi" else "at least 0"
            raise InputError(f"{_ROLES[name]} is {value}, but it must be {wanted}.")
    return list(values.values()), requires


class Coulomb(YieldCondition):
    """Sliding where the shear stress on some plane reaches c − σ tan φ."""

    _form = YieldCondition._form.named("Coulomb")

    def __init__(self, c: Any, phi: Any) -> None:
        (c, phi), requires = _read(c=c, phi=phi)
        super().__init__(
            "Coulomb",
            lambda s1, s2, s3: [s1 * (1 + sin(phi)) - s3 * (1 - sin(phi)) <= 2 * c * cos(phi)],
            requires,
        )


class Tresca(YieldCondition):
    """Coulomb's condition without friction: no shear stress exceeds c."""

    _form = YieldCondition._form.named("Tresca")

    def __init__(self, c: Any) -> None:
        (c,), requires = _read(c=c)
        super().__init__("Tresca", lambda s1, s2, s3: [s1 - s3 <= 2 * c], requires)


class ModifiedCoulomb(YieldCondition):
    """Coulomb's condition with a cut-off in tension."""

    _form = YieldCondition._form.named("ModifiedCoulomb")

    def __init__(self, f_c: Any, f_t: Any, phi: Any) -> None:
        (f_c, f_t, phi), requires = _read(f_c=f_c, f_t=f_t, phi=phi)
        k = (1 + sin(phi)) / (1 - sin(phi))
        super().__init__(
            "modified Coulomb", lambda s1, s2, s3: [k * s1 - s3 <= f_c, s1 <= f_t], requires
        )

    @classmethod
    def from_cohesion(cls, c: Any, f_t: Any, phi: Any) -> "ModifiedCoulomb":
        """The same condition, given the shear strength `c` under no normal stress."""
        (c, phi), _ = _read(c=c, phi=phi)
        return cls(2 * c * cos(phi) / (1 - sin(phi)), f_t, phi)


class SquareLocus(YieldCondition):
    """Plane stress in which each principal stress lies between −f_c and f_t."""

    _form = YieldCondition._form.named("SquareLocus")

    def __init__(self, f_c: Any, f_t: Any = 0) -> None:
        (f_c, f_t), requires = _read(f_c=f_c, f_t=f_t)
        super().__init__("square locus", lambda s1, s2: [s1 <= f_t, -s2 <= f_c], requires)


class ParabolicEnvelope(YieldCondition):
    """Braestrup's envelope τ² = f_c²(1 − sin φ)²/4 − σ f_c sin φ, with a cut-off in tension."""

    _form = YieldCondition._form.named("ParabolicEnvelope")

    def __init__(self, f_c: Any, f_t: Any, phi: Any) -> None:
        (f_c, f_t, phi), requires = _read(f_c=f_c, f_t=f_t, phi=phi)
        slope = f_c * sin(phi)

        def inside(s1: sp.Expr, s2: sp.Expr, s3: sp.Expr) -> list[sp.Basic]:
            # A Mohr circle narrower than `slope` can touch the parabola only at its tip.
            excess = Max(s1 - s3 - slope, 0)
            return [excess**2 + 4 * slope * s1 <= (f_c - slope) ** 2, s1 <= f_t]

        super().__init__("parabolic envelope", inside, [*requires, sp.Gt(phi, 0, evaluate=False)])


class CrackedConcrete(YieldCondition):
    """Hoang's concrete with cracks in all directions, which halve its cohesion. Plane stress."""

    _form = YieldCondition._form.named("CrackedConcrete")

    def __init__(self, f_c: Any) -> None:
        (f_c,), requires = _read(f_c=f_c)
        super().__init__(
            "isotropically cracked concrete",
            lambda s1, s2: [4 * s1 - s2 <= f_c / 2, -s2 <= f_c, s1 <= 0],
            requires,
        )


class BalandinGeniev(YieldCondition):
    """The paraboloid J₂ + (f_c − f_t) I₁/3 = f_c f_t/3, which is von Mises's for f_t = f_c."""

    _form = YieldCondition._form.named("BalandinGeniev")

    def __init__(self, f_c: Any, f_t: Any) -> None:
        (f_c, f_t), requires = _read(f_c=f_c, f_t=f_t)

        def inside(s1: sp.Expr, s2: sp.Expr, s3: sp.Expr) -> list[sp.Basic]:
            distortion = s1**2 + s2**2 + s3**2 - s1 * s2 - s2 * s3 - s3 * s1
            return [distortion + (f_c - f_t) * (s1 + s2 + s3) <= f_c * f_t]

        super().__init__("Balandin-Geniev", inside, requires)


class Crack(SurfaceCondition):
    """One crack along the yield line, which takes no tension and slides at c − σ tan φ."""

    _form = SurfaceCondition._form.named("Crack")

    def __init__(self, c: Any, phi: Any) -> None:
        (c, phi), requires = _read(c=c, phi=phi)
        super().__init__(
            "crack", lambda sigma, tau: [tau <= c - sigma * tan(phi), sigma <= 0], requires
        )
