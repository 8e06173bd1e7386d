"""Hoang 2000: the beam without stirrups, and pure shear with bars in one direction yielding."""

from sympy import sqrt

from yieldline import Printed
from yieldline.mechanisms._common import f_c, nu
from yieldline.mechanisms.beam_shear import Phi_v, V, a, b, h, rho_v

H = "hoang2000"
shear = V / (b * h * f_c)

printed = [
    Printed.result(
        H, "d", shear, (sqrt(1 + (a / h) ** 2) - a / h) / 2, given={nu: 1, rho_v: 0}, where=True
    ),
    Printed.result(H, "4.4", shear, sqrt(Phi_v * (1 - Phi_v)), given={nu: 1}),
    Printed.result(H, "4.4, plateau", shear, 0.5, given={nu: 1}, where=Phi_v > 0.5),
    Printed.limit(H, "4.4, limit", Phi_v >= 0.5, of=b * h * f_c / 2, given={nu: 1}),
]
