"""Shear along a plane that bars cross at right angles, in a thin body.

Any motion is admissible in plane stress. Under high compression the plane closes, and the bars
then yield in compression.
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
    stress,
)
from yieldline.mechanisms._common import (
    JENSEN,
    f_c,
    f_t,
    f_t_is_attainable,
    f_y,
    nu,
    phi,
    rho,
    sigma_n,
    t,
)

b, h = length("b", "width of the plane"), length("h", "height of the plane")
tau = stress("tau", "shear strength")
alpha = angle("alpha", "angle from the plane to the motion", between=(-pi / 2, pi / 2))

Phi = group("Phi", "degree of reinforcement", rho * f_y / f_c)
Phi_star = group("Phi_star", "degree of clamping against opening", Phi - sigma_n / f_c)
Psi = group("Psi", "degree of compression less that of reinforcement", -sigma_n / f_c - Phi)

concrete = ModifiedCoulomb(nu * f_c, nu * f_t, phi).plane_stress()

shear_plane_stress = Mechanism(
    YieldLine(area=b * h, angle=alpha, material=concrete, label="concrete"),
    SmearedSteel(ratio=rho, yield_stress=f_y, area=b * h, stretch=sin(alpha), label="bars"),
    Pressure(sigma_n, area=b * h, moves=sin(alpha), label="normal stress"),
    load=Pressure(tau, area=b * h, moves=cos(alpha), label="shear stress"),
    minimise_over=[alpha],
    requires=[f_t_is_attainable],
    groups=[Phi_star, Psi, t],
    title="Shear across a reinforced plane, in plane stress",
    source=f"{JENSEN}, chapter 5",
)
