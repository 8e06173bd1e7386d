"""A reinforced disk in pure shear that slides in an initial crack at 45°.

The disk has unit depth and thickness, and one part moves along y, so the bars along x do no work.
"""

from sympy import cos, pi, tan

from yieldline import Mechanism, Pressure, SmearedSteel, YieldLine
from yieldline.mechanisms._common import HOANG, f_y
from yieldline.mechanisms._disks import Phi_y, crack, rho_y, tau

slope = pi / 4

disk_crack_sliding = Mechanism(
    YieldLine(area=1 / cos(slope), angle=slope, material=crack, label="crack"),
    SmearedSteel(ratio=rho_y, yield_stress=f_y, area=tan(slope), stretch=1, label="y bars"),
    load=Pressure(tau, area=1, moves=1, label="shear"),
    groups=[Phi_y],
    title="Disk in pure shear, sliding in an initial crack",
    source=f"{HOANG}, equations (4.20) and (4.21)",
)
