"""The smallest mechanisms in which a material shows what the papers print about it."""

from typing import Any

from sympy import cos, oo, pi, sin

from yieldline import (
    Mechanism,
    Pressure,
    StrainField,
    YieldLine,
    angle,
    ratio,
    stress,
)

alpha = angle("alpha", "angle from the yield line to the jump", between=(-pi / 2, pi / 2))
sigma_1 = stress("sigma_1", "lateral stress", between=(-oo, 0))
p = stress("p", "axial compression at failure")
sigma = stress("sigma", "normal stress on a section", between=(-oo, 0))
tau, tension = stress("tau", "shear stress at failure"), stress("f", "tension at failure")
contraction = ratio("x", "the size of the least strain", at_least=0)
_theta = angle("theta", "slope of the yield line", between=(0, pi / 2))
_load = Pressure(p, area=1, moves=1)


def line(material: Any) -> Mechanism:
    """A unit jump across a unit area."""
    return Mechanism(YieldLine(area=1, angle=alpha, material=material, label="it"), load=_load)


def field(material: Any, *strains: Any, volume: Any = 1) -> Mechanism:
    return Mechanism(
        StrainField(volume=volume, strains=strains, material=material, label="it"), load=_load
    )


def confined(material: Any) -> Mechanism:
    """A prism of unit width under a lateral stress, crushed along its axis."""
    return Mechanism(
        YieldLine(area=1 / cos(_theta), angle=alpha, material=material),
        Pressure(sigma_1, area=sin(_theta) / cos(_theta), moves=cos(_theta - alpha)),
        load=Pressure(p, area=1, moves=sin(_theta - alpha)),
        minimise_over=[_theta, alpha],
    )


def sheared(material: Any) -> Mechanism:
    """A section under a normal stress. Its strength in shear is Mohr's envelope."""
    return Mechanism(
        YieldLine(area=1, angle=alpha, material=material),
        Pressure(sigma, area=1, moves=sin(alpha)),
        load=Pressure(tau, area=1, moves=cos(alpha)),
        minimise_over=[alpha],
    )


def squeezed(material: Any, *lateral: Any) -> Mechanism:
    """A cube with these lateral strains, whose axial strain is left to the flow rule."""
    return Mechanism(
        StrainField(volume=1, strains=(*lateral, -contraction), material=material),
        Pressure(sigma_1, area=1, moves=sum(lateral)),
        load=Pressure(p, area=1, moves=contraction),
        minimise_over=[contraction],
    )


def pulled(material: Any) -> Mechanism:
    """A square with a unit strain along its load, whose other strain is left to the flow rule."""
    return Mechanism(
        StrainField(volume=1, strains=(1, -contraction), material=material),
        load=Pressure(tension, area=1, moves=1),
        minimise_over=[contraction],
    )
