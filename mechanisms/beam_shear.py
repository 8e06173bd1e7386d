"""Shear in a beam: one straight yield line over the depth, across which the motion is vertical.

The longitudinal bars do not yield, and the concrete has no tensile strength.
"""

from sympy import atan, sqrt

from yieldline import (
    Force,
    Mechanism,
    ModifiedCoulomb,
    SmearedSteel,
    YieldLine,
    force,
    group,
    length,
    ratio,
)
from yieldline.mechanisms._common import HOANG, f_c, f_y, nu, phi

a = length("a", "clear shear span", at_least=0)
b, h = length("b", "width of the web"), length("h", "depth of the beam")
rho_v = ratio("rho_v", "stirrup area over the web's plan area", between=(0, 1))
V = force("V", "shear capacity")
x = length("x", "horizontal projection of the yield line", between=(0, a))

Phi_v = group("Phi_v", "degree of shear reinforcement", rho_v * f_y / f_c)

concrete = ModifiedCoulomb(nu * f_c, 0, phi).plane_stress()

beam_shear = Mechanism(
    YieldLine(area=b * sqrt(x**2 + h**2), angle=atan(x / h), material=concrete, label="web"),
    SmearedSteel(ratio=rho_v, yield_stress=f_y, area=b * x, stretch=1, label="stirrups"),
    load=Force(V, moves=1, label="shear force"),
    minimise_over=[x],
    groups=[Phi_v],
    title="Shear in a beam with vertical stirrups",
    source=f"{HOANG}, equations (d) and (4.4)",
)
