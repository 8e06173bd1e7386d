"""Hoang 2000, sections 3.6 and 4.2.1: Nielsen's solution for pure shear."""

from functools import partial

from sympy import Rational, sqrt

from yieldline import Printed
from yieldline.mechanisms._common import f_c, nu
from yieldline.mechanisms._disks import Phi_x, Phi_y, sigma_cx, sigma_cy, sigma_x, sigma_y, tau

H = "hoang2000"
pure = {nu: 1, sigma_x: 0, sigma_y: 0}
result, limit = partial(Printed.result, H, given=pure), partial(Printed.limit, H, given=pure)
shear, slope = tau / f_c, -sigma_cy / tau
normal, crushing = sqrt(Phi_x * Phi_y), sqrt(Phi_y * (1 - Phi_y))
is_normal = Phi_x + Phi_y <= 1
crushes = (Phi_x + Phi_y > 1) & (Phi_x > Phi_y)
rising, level = crushes & (Phi_y <= 0.5), crushes & (Phi_y > 0.5)

printed = [
    result("4.1", shear, normal, where=is_normal),
    result("4.2, stress", -(sigma_cx + sigma_cy) / f_c, Phi_x + Phi_y, where=is_normal),
    limit("4.2", is_normal, of=f_c * normal),
    result("4.3", slope, sqrt(Phi_y / Phi_x), where=is_normal),
    result("4.4", shear, crushing, where=rising),
    result("4.4, plateau", shear, 0.5, where=level),
    limit("4.4, limit", Phi_y <= 0.5, of=f_c * crushing),
    result("4.5", slope, sqrt(Phi_y / (1 - Phi_y)), where=rising),
    result("4.5, plateau", slope, 1, where=level),
    # Cracks out of the plane halve the strength.
    result("section 3.6", shear, 0.25, given={**pure, nu: Rational(1, 2)}),
]
