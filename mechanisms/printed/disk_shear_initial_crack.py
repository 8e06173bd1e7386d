"""Hoang 2000, sections 4.2.2 and 4.2.3, which take the bars along x as the stronger."""

from functools import partial

from sympy import Expr, Rational, sqrt

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi_x, Phi_y, sigma_cx, sigma_cy, tau

H = "hoang2000"
result = partial(Printed.result, H)
total, r = Phi_x + Phi_y, Phi_y / Phi_x
normal = partial(
    Printed.limit, H, of=f_c * sqrt(Phi_x * Phi_y), where=(Phi_x >= Phi_y) & (total <= 1)
)
# The concrete's compression, and the cotangent and squared sine of its direction.
sigma_c, cotangent = -sigma_cx - sigma_cy, -tau / sigma_cy
sine_squared = 1 / (1 + cotangent**2)
sliding = sqrt(Phi_y * (16 * Phi_y + 1)) - 3 * Phi_y
roots = (1 - sqrt(r)) * (1 + 7 * sqrt(r))
# 4.10 as it should be, and the range of section 4.2.3, which violates it and meets 4.18.
is_normal = (Phi_x >= Phi_y) & (total <= 1) & (total * roots <= 1 + r)
slides = (Phi_x > Phi_y) & (total < 1) & (total * roots > 1 + r) & (Phi_y <= Rational(9, 25))


def bracket(cot: Expr) -> Expr:
    """cos Δ sin Δ − 0.75 sin² Δ, for Δ = 45° − θ."""
    return ((cot**2 - 1) - Rational(3, 4) * (cot - 1) ** 2) / (2 * (1 + cot**2))


printed = [
    normal("4.8", 8 * total * bracket(1 / sqrt(r)) <= 1),
    result("4.9", sqrt(sine_squared), sqrt(Phi_y / total), where=is_normal),
    normal("4.10", total * roots <= 1, correction=total * roots <= 1 + r),
    result("4.11", sigma_cy, -Phi_y * f_c, where=slides),
    result("4.12", Phi_y, sigma_c / f_c * sine_squared, where=slides),
    result("4.13", tau / f_c, Phi_y * cotangent, where=slides),
    result("4.14", Phi_y, sine_squared / (8 * bracket(cotangent)), where=slides),
    result("4.15", Phi_y * cotangent**2 + 6 * Phi_y * cotangent, 7 * Phi_y + 1, where=slides),
    result("4.16", cotangent, (sqrt(16 * Phi_y + 1) - 3 * sqrt(Phi_y)) / sqrt(Phi_y), where=slides),
    result("4.17", tau / f_c, sliding, where=slides),
    Printed.limit(H, "4.18", Phi_y <= Rational(9, 25), of=f_c * sliding),
    normal("4.22", total * roots <= 1, correction=total * roots <= 1 + r),
    Printed.not_derivable(H, "4.23", "it is a fit to tests"),
]
