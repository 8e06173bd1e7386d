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
is_steep = (Phi_y >= R(3, 10)) & (Phi_y <= R(9, 16))

printed = [
    work("3.114", "shear", tau, where=sin(alpha) > 0.6),
    work("3.115", "concrete", f_c * (1 - sin(alpha)) / (4 * cos(alpha)), where=sin(alpha) > 0.6),
    work("3.116", "y bars", Phi_y * f_c * tan(alpha), where=sin(alpha) > 0.6),
    Printed.equation(
        H,
        "3.117",
        shear,
        ((Phi_y - R(1, 4)) * sin(alpha) + R(1, 4)) / cos(alpha),
        where=sin(alpha) > 0.6,
    ),
    result("3.118", shear, sqrt(Phi_y * (R(1, 2) - Phi_y)), where=Phi_y <= R(1, 10)),
    result("3.119", sin(alpha), 1 - 4 * Phi_y, where=Phi_y <= R(1, 10)),
    result(
        "3.120", shear, R(1, 8) + 3 * Phi_y / 4, where=(Phi_y >= R(1, 10)) & (Phi_y <= R(3, 10))
    ),
    work("3.121", "shear", tau, where=sin(alpha) < 0.6),
    work("3.122", "y bars", Phi_y * f_c * tan(alpha), where=sin(alpha) < 0.6),
    work(
        "3.123", "concrete", f_c * (7 - 9 * sin(alpha)) / (16 * cos(alpha)), where=sin(alpha) < 0.6
    ),
    result("3.124", shear, steep, where=is_steep),
    result("3.125", sin(alpha), (9 - 16 * Phi_y) / 7, where=is_steep),
    Printed.limit(H, "3.126", is_steep, of=f_c * steep),
]
