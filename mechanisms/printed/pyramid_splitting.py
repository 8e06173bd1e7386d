"""Jensen 1977, section 6.3.2."""

from functools import partial

from sympy import cos, cot, sin, sqrt

from yieldline import Printed
from yieldline.mechanisms._common import f_c, f_t, phi
from yieldline.mechanisms.printed._splitting import best_cotangent, least, s, upper_bound
from yieldline.mechanisms.pyramid_splitting import H, a, alpha, b, beta, c, sigma_f

J = "jensen1977"
result, work = partial(Printed.result, J), partial(Printed.work, J)

CENTRAL = {c: b}
SLIDING = {c: b, alpha: phi}
slenderness = 2 * H * b / a**2
sliding = (1 - s) / 2 * f_c * 4 * a**2 / sin(beta)
cracks = 4 * (sqrt(2) * b * H - sqrt(2) / 2 * a**2 * cot(beta))
separation = f_t * cracks * sqrt(2) * sin(beta + phi)

printed = [
    # The velocities and the areas, each by the work that it enters.
    work("6-19", "side", separation, given=SLIDING),
    work("6-20", "pyramid / side", sliding, given=SLIDING),
    work("6-21", "side", separation, given=SLIDING),
    work("6-22", "bearing stress", sigma_f * 4 * a**2 * cos(beta + phi), given=SLIDING),
    work("6-23", ["pyramid / side", "side"], sliding + separation, given=SLIDING),
    Printed.equation(J, "6-24", sigma_f, upper_bound(slenderness, beta), given=SLIDING),
    # The copy has a bare σ, which in his notation is the load.
    result(
        "6-25",
        cot(beta),
        best_cotangent(slenderness, sigma_f / f_t),
        given=CENTRAL,
        correction=best_cotangent(slenderness, f_c / f_t),
    ),
    result("6-26", sigma_f, least(slenderness, beta), given=CENTRAL),
    result("6-26, eccentric", sigma_f, least(H * (c + b) / a**2, beta)),
]
