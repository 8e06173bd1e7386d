"""A reinforced, cracked disk in pure shear, cut by one yield line. The bars along x do not yield.

The disk has unit depth and thickness, and one part moves along y.
"""

from sympy import cos, pi, tan

from yieldline import CrackedConcrete, Mechanism, Pressure, SmearedSteel, YieldLine, angle
from yieldline.mechanisms._common import HOANG, f_c, f_y
from yieldline.mechanisms._disks import Phi_y, rho_y, tau

alpha = angle("alpha", "angle from the yield line to the motion", between=(0, pi / 2))
concrete = CrackedConcrete(f_c).plane_stress()

disk_shear_yield_line = Mechanism(
    YieldLine(area=1 / cos(alpha), angle=alpha, material=concrete, label="concrete"),
    SmearedSteel(ratio=rho_y, yield_stress=f_y, area=tan(alpha), stretch=1, label="y bars"),
    load=Pressure(tau, area=1, moves=1, label="shear"),
    minimise_over=[alpha],
    groups=[Phi_y],
    title="Cracked disk in pure shear, by one yield line",
    source=f"{HOANG}, section 3.5.5",
)
