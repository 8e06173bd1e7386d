"""Hoang 2000, section 3.5.5."""

from functools import partial

from sympy import Rational as R
from sympy import cos, sin, sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi_y, tau
from yieldline.mechanisms.disk_shear_yield_line import alpha

H = "hoang2000"
result, work = partial(Printed.result, H), partial(Printed.work, H)
shear, steep = tau / f_c, sqrt((Phi_y - R(1, 8)) * (1 - Phi_y))

printed = [
    work("3.114 and 3.121", "shear", tau),
    work("3.115", "concrete", f_c * (1 - sin(alpha)) / (4 * cos(alpha))),
    work("3.116 and 3.122", "y bars", Phi_y * f_c * tan(alpha)),
    Printed.equation(H, "3.117", shear, ((Phi_y - R(1, 4)) * sin(alpha) + R(1, 4)) / cos(alpha)),
    result("3.118", shear, sqrt(Phi_y * (R(1, 2) - Phi_y))),
    result("3.119", sin(alpha), 1 - 4 * Phi_y),
    result("3.120", shear, R(1, 8) + 3 * Phi_y / 4),
    work("3.123", "concrete", f_c * (7 - 9 * sin(alpha)) / (16 * cos(alpha))),
    result("3.124", shear, steep),
    result("3.125", sin(alpha), (9 - 16 * Phi_y) / 7),
    Printed.limit(H, "3.126", (Phi_y >= R(3, 10)) & (Phi_y <= R(9, 16)), of=f_c * steep),
]
