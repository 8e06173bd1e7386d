"""The smallest mechanisms in which a material shows what the papers print about it."""

from typing import Any

from sympy import cos, oo, pi, sin

from yieldline import (
    Mechanism,
    Pressure,
    StrainField,
    YieldLine,
    angle,
    stress,
)

alpha = angle("alpha", "angle from the yield line to the jump", between=(-pi / 2, pi / 2))
sigma_1 = stress("sigma_1", "lateral stress", between=(-oo, 0))
p = stress("p", "axial compression at failure")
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
