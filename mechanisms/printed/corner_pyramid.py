"""Jensen 1977, section 6.3.2. His 4a²σ_f is P."""

from sympy import cos, cot, sin

from yieldline import Printed
from yieldline.mechanisms._common import f_c, f_t, phi
from yieldline.mechanisms.corner_pyramid import H, P, alpha, b, beta, c
from yieldline.mechanisms.printed._splitting import best_cotangent, cohesion, least, upper_bound

J = "jensen1977"
slenderness = 2 * H * c / b**2
bound = b**2 * upper_bound(slenderness, beta)

printed = [
    # In the copy the denominator is divided by itself.
    Printed.equation(
        J, "6-27", P, bound * sin(beta) * cos(beta + phi), given={alpha: phi}, correction=bound
    ),
    Printed.result(
        J,
        "6-28",
        cot(beta),
        best_cotangent(slenderness, f_c / cohesion),
        correction=best_cotangent(slenderness, f_c / f_t),
    ),
    Printed.result(J, "6-29", P, b**2 * least(slenderness, beta)),
]
