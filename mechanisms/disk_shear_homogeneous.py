"""A reinforced, cracked disk in pure shear, strained alike throughout.

The report takes equal bars and principal strains at 45° to them. Here both are free.
"""

from sympy import cos, oo, pi, sin

from yieldline import CrackedConcrete, Mechanism, Pressure, SmearedSteel, StrainField, angle, ratio
from yieldline.mechanisms._common import HOANG, f_c, f_y
from yieldline.mechanisms._disks import Phi_x, Phi_y, rho_x, rho_y, tau

# Mohr's circle of strain has radius 1.
e = ratio("e", "mean of the principal strains", between=(-oo, oo))
psi = angle("psi", "twice the angle from x to the greater principal strain", between=(0, pi))

disk_shear_homogeneous = Mechanism(
    StrainField(
        volume=1,
        strains=(e + 1, e - 1),
        material=CrackedConcrete(f_c).plane_stress(),
        label="concrete",
    ),
    SmearedSteel(ratio=rho_x, yield_stress=f_y, area=1, stretch=e + cos(psi), label="x bars"),
    SmearedSteel(ratio=rho_y, yield_stress=f_y, area=1, stretch=e - cos(psi), label="y bars"),
    load=Pressure(tau, area=1, moves=2 * sin(psi), label="shear"),
    minimise_over=[e, psi],
    groups=[Phi_x, Phi_y],
    title="Cracked disk in pure shear, by a homogeneous strain",
    source=f"{HOANG}, section 3.5.4",
)
