"""The yield conditions that come with yieldline. Each is written as a user would write one."""

import sympy as sp
from sympy import Max, cos, pi, sin, tan

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.materials import SurfaceCondition, YieldCondition

_ROLES = {
    "f_c": "The compressive strength",
    "f_t": "The tensile strength",
    "c": "The cohesion",
    "phi": "The angle of friction",
}


def _read(**given: Scalar) -> tuple[list[sp.Expr], list[sp.Basic]]:
    """The parameters, and what every material presumes of parameters with these names."""
    values = {name: read_expression(value, _ROLES[name]) for name, value in given.items()}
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
    """A material that slides where the shear stress on some plane reaches c − σ tan φ.

    `c` is its cohesion, and `phi` its angle of friction.

    >>> import yieldline as yl
    >>> from sympy import cos, pi
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.Coulomb(f, pi / 6).plane_strain()
    >>> line = yl.YieldLine(area=1, angle=pi / 6, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=cos(pi / 6)))).value
    f
    """

    _form = YieldCondition._form.named("Coulomb")

    def __init__(self, c: Scalar, phi: Scalar) -> None:
        (c, phi), requires = _read(c=c, phi=phi)
        super().__init__(
            "Coulomb",
            lambda s1, s2, s3: [s1 * (1 + sin(phi)) - s3 * (1 - sin(phi)) <= 2 * c * cos(phi)],
            requires,
        )


class Tresca(YieldCondition):
    """A material without friction, in which no shear stress exceeds `c`.

    >>> import yieldline as yl
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.Tresca(f).plane_strain()
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    f
    """

    _form = YieldCondition._form.named("Tresca")

    def __init__(self, c: Scalar) -> None:
        (c,), requires = _read(c=c)
        super().__init__("Tresca", lambda s1, s2, s3: [s1 - s3 <= 2 * c], requires)


class ModifiedCoulomb(YieldCondition):
    """Concrete by Coulomb's condition, with a cut-off in tension.

    `f_c` and `f_t` are its strengths in compression and in tension, and `phi` its angle of
    friction.

    >>> import yieldline as yl
    >>> from sympy import pi
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.ModifiedCoulomb(f, 0, pi / 6).plane_stress()
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    f/2
    """

    _form = YieldCondition._form.named("ModifiedCoulomb")

    def __init__(self, f_c: Scalar, f_t: Scalar, phi: Scalar) -> None:
        (f_c, f_t, phi), requires = _read(f_c=f_c, f_t=f_t, phi=phi)
        k = (1 + sin(phi)) / (1 - sin(phi))
        super().__init__(
            "modified Coulomb", lambda s1, s2, s3: [k * s1 - s3 <= f_c, s1 <= f_t], requires
        )

    @classmethod
    def from_cohesion(cls, c: Scalar, f_t: Scalar, phi: Scalar) -> "ModifiedCoulomb":
        """The same condition, given the shear strength `c` under no normal stress, `f_t` and `phi`.

        >>> import yieldline as yl
        >>> from sympy import cos, pi
        >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
        >>> material = yl.ModifiedCoulomb.from_cohesion(f, 0, pi / 6).plane_strain()
        >>> line = yl.YieldLine(area=1, angle=pi / 6, material=material)
        >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=cos(pi / 6)))).value
        f
        """
        (c, phi), _ = _read(c=c, phi=phi)
        return cls(2 * c * cos(phi) / (1 - sin(phi)), f_t, phi)


class SquareLocus(YieldCondition):
    """Concrete in plane stress, where each principal stress lies between −`f_c` and `f_t`.

    >>> import yieldline as yl
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.SquareLocus(f).plane_stress()
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    f/2
    """

    _form = YieldCondition._form.named("SquareLocus")

    def __init__(self, f_c: Scalar, f_t: Scalar = 0) -> None:
        (f_c, f_t), requires = _read(f_c=f_c, f_t=f_t)
        super().__init__("square locus", lambda s1, s2: [s1 <= f_t, -s2 <= f_c], requires)


class ParabolicEnvelope(YieldCondition):
    """Concrete by Braestrup's envelope τ² = f_c²(1 − sin φ)²/4 − σ f_c sin φ.

    `f_c` is its compressive strength, `f_t` its cut-off in tension, and `phi` the slope of the
    envelope in uniaxial compression.

    >>> import yieldline as yl
    >>> from sympy import pi
    >>> print(yl.ParabolicEnvelope(yl.stress("f_c", "strength"), 0, pi / 6).plane_strain())
    parabolic envelope, plane strain
    """

    _form = YieldCondition._form.named("ParabolicEnvelope")

    def __init__(self, f_c: Scalar, f_t: Scalar, phi: Scalar) -> None:
        (f_c, f_t, phi), requires = _read(f_c=f_c, f_t=f_t, phi=phi)
        slope = f_c * sin(phi)

        def inside(s1: sp.Expr, s2: sp.Expr, s3: sp.Expr) -> list[sp.Basic]:
            # A Mohr circle narrower than `slope` can touch the parabola only at its tip.
            excess = Max(s1 - s3 - slope, 0)
            return [excess**2 + 4 * slope * s1 <= (f_c - slope) ** 2, s1 <= f_t]

        super().__init__("parabolic envelope", inside, [*requires, sp.Gt(phi, 0, evaluate=False)])


class CrackedConcrete(YieldCondition):
    """Hoang's concrete of strength `f_c`, with cracks in all directions that halve its cohesion.

    It is for plane stress.

    >>> import yieldline as yl
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.CrackedConcrete(f).plane_stress()
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    7*f/16
    """

    _form = YieldCondition._form.named("CrackedConcrete")

    def __init__(self, f_c: Scalar) -> None:
        (f_c,), requires = _read(f_c=f_c)
        super().__init__(
            "isotropically cracked concrete",
            lambda s1, s2: [4 * s1 - s2 <= f_c / 2, -s2 <= f_c, s1 <= 0],
            requires,
        )


class BalandinGeniev(YieldCondition):
    """Concrete by the paraboloid J₂ + (f_c − f_t) I₁/3 = f_c f_t/3.

    `f_c` and `f_t` are its strengths in compression and in tension. Where they are equal it is von
    Mises's condition.

    >>> import yieldline as yl
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.BalandinGeniev(f, f).plane_stress()
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    sqrt(3)*f/3
    """

    _form = YieldCondition._form.named("BalandinGeniev")

    def __init__(self, f_c: Scalar, f_t: Scalar) -> None:
        (f_c, f_t), requires = _read(f_c=f_c, f_t=f_t)

        def inside(s1: sp.Expr, s2: sp.Expr, s3: sp.Expr) -> list[sp.Basic]:
            distortion = s1**2 + s2**2 + s3**2 - s1 * s2 - s2 * s3 - s3 * s1
            return [distortion + (f_c - f_t) * (s1 + s2 + s3) <= f_c * f_t]

        super().__init__("Balandin-Geniev", inside, requires)


class Crack(SurfaceCondition):
    """One crack along a yield line, which takes no tension and slides at c − σ tan φ.

    `c` is its cohesion, and `phi` its angle of friction.

    >>> import yieldline as yl
    >>> from sympy import cos, pi
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.Crack(f, pi / 4)
    >>> line = yl.YieldLine(area=1, angle=pi / 4, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=cos(pi / 4)))).value
    f
    """

    _form = SurfaceCondition._form.named("Crack")

    def __init__(self, c: Scalar, phi: Scalar) -> None:
        (c, phi), requires = _read(c=c, phi=phi)
        super().__init__(
            "crack", lambda sigma, tau: [tau <= c - sigma * tan(phi), sigma <= 0], requires
        )
