"""Hoang 2000, section 4.3."""

from functools import partial

from sympy import sqrt

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi, sigma_n, sigma_t, tau

H = "hoang2000"
result, limit = partial(Printed.result, H), partial(Printed.limit, H)
tension = (Phi * f_c - sigma_n) * (Phi * f_c - sigma_t)
compression = (f_c + sigma_n) * (f_c + sigma_t)
dividing = -(1 - Phi) * f_c

printed = [
    result("4.24 and 4.28e", tau**2, tension),
    limit("4.24, sides", sigma_n <= Phi, correction=sigma_n <= Phi * f_c, of=sqrt(tension)),
    limit("4.24, divide", sigma_n + sigma_t >= dividing, of=sqrt(tension)),
    result("4.25 and 4.28f", tau**2, compression),
    limit("4.25, divide", sigma_n + sigma_t <= dividing, of=sqrt(compression)),
    result("4.26, 4.27 and 4.28g", tau**2, (f_c / 8 - 0.75 * (sigma_t - Phi * f_c)) ** 2),
    limit("4.28a and b", (sigma_n <= Phi * f_c) & (sigma_t <= Phi * f_c), of=sqrt(tension)),
    limit("4.28c and d", (sigma_n >= -f_c) & (sigma_t >= -f_c), of=sqrt(compression)),
]
