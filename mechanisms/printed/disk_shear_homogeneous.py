"""Hoang 2000, section 3.5.4, and the strains of region 6a. His λ is 2, 2/5 and 1 in turn."""

from functools import partial

from sympy import Rational as R
from sympy import atan, cos, pi, sin, sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi_x, Phi_y, rho_x, rho_y, tau
from yieldline.mechanisms.disk_shear_homogeneous import e, psi

H = "hoang2000"
result, work = partial(Printed.result, H), partial(Printed.work, H)
state = partial(Printed.state, H)
equal, bars = {rho_y: rho_x}, ["x bars", "y bars"]
a, b, c = ({**equal, psi: pi / 2, e: mean} for mean in (1, R(3, 5), 0))
along_x, along_y, shear = e + cos(psi), e - cos(psi), 2 * sin(psi)
radius = sqrt((along_x - along_y) ** 2 / 4 + (shear / 2) ** 2)
(s_1, s_2, _), (eps_1, eps_2, _) = Printed.stresses, Printed.strains

# The range of 3.93 with x for y, and those of 3.87, 3.89 and 3.97 for equal bars.
region_6a = (Phi_x > R(1, 10)) & (Phi_x < R(3, 10)) & (16 * Phi_y - 34 * Phi_x >= 3)
in_6a = partial(result, where=region_6a)
in_a, in_b, in_c = (
    partial(result, given=equal, where=span)
    for span in (Phi_x <= R(1, 4), (Phi_x >= R(1, 4)) & (Phi_x <= R(9, 16)), Phi_x >= R(9, 16))
)

printed = [
    in_6a("3.52", shear, 4 * along_x / 3),
    in_6a("3.52, along y", along_y, 0),
    state("3.53", "concrete", eps_1, (along_x + along_y) / 2 + radius),
    state("3.53, second", "concrete", eps_2, (along_x + along_y) / 2 - radius),
    in_6a("3.54", e + 1, 4 * along_x / 3),
    in_6a("3.54, second", e - 1, -along_x / 3),
    # With the strains of 3.52.
    in_6a("3.55", tan(psi), (4 * along_x / 3) / (along_x - 0)),
    in_6a("3.56", psi / 2, pi / 4 - atan(R(3, 4)) / 2),
    in_a("3.98", e - 1, 0),
    in_a("3.99", along_x, (e + 1) / 2),
    work("3.100", bars, 2 * Phi_x * f_c, given=a),
    work("3.101", "shear", 2 * tau, given=a),
    in_a("3.102", tau, Phi_x * f_c),
    in_b("3.103", e + 1, -4 * (e - 1)),
    in_b("3.104", along_x, R(3, 2) * R(2, 5)),
    # Any stress from B to C answers this strain, so no range is claimed.
    state("3.105", "concrete", s_1, 0, given=b),
    state("3.105, second", "concrete", s_2, -f_c / 2, given=b),
    work("3.106", bars, 3 * R(2, 5) * Phi_x * f_c, given=b),
    work("3.107", "concrete", R(2, 5) * f_c / 2, given=b),
    work("3.108", "shear", 5 * R(2, 5) * tau, given=b),
    in_b("3.109", tau, (6 * Phi_x / 10 + R(1, 10)) * f_c),
    in_c("3.110", e + 1, 1 - e),
    in_c("3.111", along_x, 0),
    state("3.112", "concrete", s_1, -f_c / 8, given=c, where=True),
    state("3.112, second", "concrete", s_2, -f_c, given=c, where=True),
    work("3.113, work", "concrete", f_c - f_c / 8, given=c),
    in_c("3.113", tau, 7 * f_c / 16),
]
