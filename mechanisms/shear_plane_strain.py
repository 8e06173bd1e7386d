"""Shear along a plane that bars cross at right angles, in a body too thick to strain sideways.

In a keyed joint only the keys are sheared, so only the concrete's area shrinks.
"""

from sympy import cos, pi, sin

from yieldline import (
    Mechanism,
    ModifiedCoulomb,
    Pressure,
    SmearedSteel,
    YieldLine,
    angle,
    group,
    length,
    ratio,
    stress,
)
from yieldline.mechanisms._common import JENSEN, f_c, f_t, f_y, nu, phi, rho, sigma_n, t

b, h = length("b", "width of the plane"), length("h", "height of the plane")
key_ratio = ratio("key_ratio", "area of the keys over that of the plane", at_most=1, default=1)
tau = stress("tau", "shear strength")
alpha = angle("alpha", "angle from the plane to the motion", between=(-pi / 2, pi / 2))

Phi = group("Phi", "degree of reinforcement", rho * f_y / f_c)
Phi_star = group("Phi_star", "degree of clamping against opening", Phi - sigma_n / f_c)

concrete = ModifiedCoulomb(nu * f_c, nu * f_t, phi).plane_strain()

shear_plane_strain = Mechanism(
    YieldLine(area=key_ratio * b * h, angle=alpha, material=concrete, label="concrete"),
    SmearedSteel(ratio=rho, yield_stress=f_y, area=b * h, stretch=sin(alpha), label="bars"),
    Pressure(sigma_n, area=b * h, moves=sin(alpha), label="normal stress"),
    load=Pressure(tau, area=b * h, moves=cos(alpha), label="shear stress"),
    minimise_over=[alpha],
    # Beyond the apex of Coulomb's condition, a cut-off in tension cuts nothing off.
    requires=[2 * f_t * sin(phi) < f_c * (1 - sin(phi))],
    groups=[Phi_star, t],
    title="Shear across a reinforced plane, in plane strain",
    source=f"{JENSEN}, chapter 5",
)
