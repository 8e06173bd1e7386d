"""Hoang 2000, section 3.5.4, and the strains of region 6a. His λ is 2, 2/5 and 1 in turn."""

from functools import partial

from sympy import Rational as R
from sympy import atan, cos, pi, sin

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi_x, Phi_y, rho_x, rho_y, tau
from yieldline.mechanisms.disk_shear_homogeneous import e, psi

H = "hoang2000"
result, work = partial(Printed.result, H), partial(Printed.work, H)
equal, bars = {rho_y: rho_x}, ["x bars", "y bars"]
a, b, c = ({**equal, psi: pi / 2, e: mean} for mean in (1, R(3, 5), 0))
along_x = e + cos(psi)
# Its mirror image in x and y has the other sign.
region_6a = (Phi_x > R(1, 10)) & (Phi_x < R(3, 10)) & (Phi_y > 1)

printed = [
    result("3.52", 2 * sin(psi), 4 * along_x / 3),
    Printed.not_derivable(H, "3.53", "it gives the principal strains, which are declared here"),
    result("3.54", e + 1, 4 * along_x / 3),
    Printed.not_derivable(H, "3.55", "it gives their direction, which is declared here"),
    result("3.56", psi / 2, pi / 4 - atan(R(3, 4)) / 2, where=region_6a),
    result("3.98 and 3.99", along_x, (e + 1) / 2, given=equal),
    work("3.100", bars, 2 * Phi_x * f_c, given=a),
    work("3.101", "shear", 2 * tau, given=a),
    result("3.102", tau, Phi_x * f_c, given=equal),
    result("3.103", e + 1, -4 * (e - 1), given=equal),
    result("3.104", along_x, R(3, 2) * R(2, 5), given=equal),
    work("3.106", bars, 3 * R(2, 5) * Phi_x * f_c, given=b),
    work("3.105 and 3.107", "concrete", R(2, 5) * f_c / 2, given=b),
    work("3.108", "shear", 5 * R(2, 5) * tau, given=b),
    result("3.109", tau, (6 * Phi_x / 10 + R(1, 10)) * f_c, given=equal),
    result("3.110 and 3.111", e + 1, 1 - e, given=equal),
    work("3.112", "concrete", f_c - f_c / 8, given=c),
    result("3.113", tau, 7 * f_c / 16, given=equal),
]
