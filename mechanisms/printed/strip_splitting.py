"""Jensen 1977, section 6.3.1. He works with a unit length of the strip."""

from functools import partial

from sympy import cos, cot, pi, sin

from yieldline import Printed
from yieldline.mechanisms._common import f_c, f_t, phi
from yieldline.mechanisms.printed._splitting import best_cotangent, cohesion, least, s, upper_bound
from yieldline.mechanisms.strip_splitting import H, L, a, alpha, beta, sigma_f

J = "jensen1977"
result, work = partial(Printed.result, J), partial(Printed.work, J)

SLIDING = {alpha: phi, L: 1}
wedge = (1 - s) / 2 * f_c * 2 * a / sin(beta)
crack = f_t * (H - a * cot(beta)) * 2 * sin(beta + phi)

printed = [
    # The sideways velocity, by the work that it does in the crack.
    work("6-7", "side", crack, given=SLIDING),
    work("6-8", "bearing stress", sigma_f * 2 * a * cos(beta + phi), given=SLIDING),
    work("6-9", "wedge / side", wedge, given=SLIDING),
    Printed.equation(
        J,
        "6-10",
        sigma_f,
        (1 - s) * f_c / (2 * cos(beta + phi) * sin(beta)),
        given={**SLIDING, f_t: 0},
    ),
    result("6-10, least angle", beta, pi / 4 - phi / 2, given={f_t: 0}),
    result("6-10, least load", sigma_f, f_c, given={f_t: 0}),
    work("6-11", ["side", "wedge / side"], crack + wedge, given=SLIDING),
    Printed.equation(J, "6-12", sigma_f, upper_bound(H / a, beta), given=SLIDING),
    result(
        "6-13",
        cot(beta),
        best_cotangent(H / a, cohesion / f_t),
        correction=best_cotangent(H / a, f_c / f_t),
    ),
    result("6-14", sigma_f, least(H / a, beta)),
]
