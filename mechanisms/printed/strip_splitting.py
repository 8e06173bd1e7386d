"""Jensen 1977, section 6.3.1. He works with a unit length of the strip."""

from functools import partial

from sympy import Expr, cos, cot, pi, sin, sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c, f_t, phi
from yieldline.mechanisms.strip_splitting import H, L, a, alpha, beta, sigma_f

J = "jensen1977"
result, work = partial(Printed.result, J), partial(Printed.work, J)

s = sin(phi)
SLIDING = {alpha: phi, L: 1}
wedge = (1 - s) / 2 * f_c * 2 * a / sin(beta)
crack = f_t * (H - a * cot(beta)) * 2 * sin(beta + phi)
cohesion = f_c * (1 - s) / (2 * cos(phi))


def best_cotangent(strength: Expr) -> Expr:
    return tan(phi) + sqrt(1 + H / a * cos(phi) / (strength / f_t * (1 - s) / 2 - s)) / cos(phi)


printed = [
    # The sideways velocity, by the work that it does in the crack.
    work("6-7", "crack", crack, given=SLIDING),
    work("6-8", "bearing stress", sigma_f * 2 * a * cos(beta + phi), given=SLIDING),
    work("6-9", "wedge", wedge, given=SLIDING),
    Printed.equation(
        J,
        "6-10",
        sigma_f,
        (1 - s) * f_c / (2 * cos(beta + phi) * sin(beta)),
        given={**SLIDING, f_t: 0},
    ),
    result("6-10, least angle", beta, pi / 4 - phi / 2, given={f_t: 0}),
    result("6-10, least load", sigma_f, f_c, given={f_t: 0}),
    work("6-11", ["crack", "wedge"], crack + wedge, given=SLIDING),
    Printed.equation(
        J,
        "6-12",
        sigma_f,
        ((1 - s) / 2 * f_c + sin(beta + phi) * (H / a * sin(beta) - cos(beta)) * f_t)
        / (sin(beta) * cos(beta + phi)),
        given=SLIDING,
    ),
    result("6-13", cot(beta), best_cotangent(cohesion), correction=best_cotangent(f_c)),
    result("6-14", sigma_f, f_t * (H / a * tan(2 * beta + phi) - 1)),
]
