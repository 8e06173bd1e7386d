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
sliding = (f_c / 8 - 0.75 * (sigma_t - Phi * f_c)) ** 2

# All of 4.28 must hold, so the least of them gives the strength.
in_tension = (sigma_n <= Phi * f_c) & (sigma_t <= Phi * f_c) & (sigma_n + sigma_t >= dividing)
in_compression = (sigma_n >= -f_c) & (sigma_t >= -f_c) & (sigma_n + sigma_t <= dividing)
slides = (sliding <= tension) & (sliding <= compression)

printed = [
    *(
        result(n, tau**2, tension, where=in_tension & (tension <= sliding))
        for n in ("4.24", "4.28e")
    ),
    limit("4.24, sides", sigma_n <= Phi, correction=sigma_n <= Phi * f_c, of=sqrt(tension)),
    limit("4.24, divide", sigma_n + sigma_t >= dividing, of=sqrt(tension)),
    *(
        result(n, tau**2, compression, where=in_compression & (compression <= sliding))
        for n in ("4.25", "4.28f")
    ),
    limit("4.25, divide", sigma_n + sigma_t <= dividing, of=sqrt(compression)),
    # 4.26 is in the stress of the concrete, which is σ_t − Φ f_c where the bars yield.
    *(result(n, tau**2, sliding, where=slides) for n in ("4.26", "4.27", "4.28g")),
    limit("4.28a", sigma_n <= Phi * f_c, of=sqrt(tension)),
    limit("4.28b", sigma_t <= Phi * f_c, of=sqrt(tension)),
    limit("4.28c", sigma_n >= -f_c, of=sqrt(compression)),
    limit("4.28d", sigma_t >= -f_c, of=sqrt(compression)),
]
