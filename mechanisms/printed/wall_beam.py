"""Dovzhenko et al. 2016, equations 6 and 7. They are no upper bound for the paper's criterion.

The copy does not define δ and γ. Here δh is the offset of the line's ends, and qγhb is P.
"""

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

share = h * b / (tan(alpha) + tan(beta))
tensile = f_t * (k + tan(alpha)) * (tan(beta) + delta)

printed = [
    Printed.equation(
        D,
        "6",
        P,
        share * (as_printed(k, tan(beta), tan(beta) + 1) * (tan(alpha) - delta) + tensile),
        correction=share * (bracket(k, tan(beta)) * (tan(alpha) - delta) + tensile),
        mechanism=broken_line,
    ),
    Printed.not_derivable(D, "7", "its points and lever arms are in a figure that the copy lacks"),
]
