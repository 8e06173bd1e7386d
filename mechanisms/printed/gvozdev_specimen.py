"""Dovzhenko et al. 2016, equations 4 and 5. They are no upper bound for the paper's criterion."""

from sympy import tan

from yieldline import Printed
from yieldline.mechanisms.printed._dovzhenko import (
    D,
    P,
    alpha,
    as_printed,
    b,
    beta,
    bracket,
    broken_line,
    delta,
    f_t,
    h,
    k,
)

share = h * b / (tan(beta) + tan(alpha))
tensile = f_t * tan(beta) * (k + tan(alpha))

printed = [
    Printed.equation(
        D,
        "4",
        P,
        share * (as_printed(k, tan(beta), tan(beta) + 1, stray=1) * tan(alpha) + tensile),
        given={delta: 0},
        correction=share * (bracket(k, tan(beta)) * tan(alpha) + tensile),
        mechanism=broken_line,
    ),
    Printed.not_derivable(D, "5", "the paper does not say what forces ΣX = 0 sums"),
]
