"""Jensen 1977, chapter 7. His F σ_F is A_s f_y, and his l is L."""

from functools import partial

from sympy import Rational, atan, cos, sin, sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c, f_y, phi
from yieldline.mechanisms.reinforced_splitting import A_s, L, Phi, a, alpha, beta, sigma_f

J = "jensen1977"
result, work = partial(Printed.result, J), partial(Printed.work, J)
equation = partial(Printed.equation, J)

s = sin(phi)
SLIDING = {alpha: phi}
AT_37_DEGREES = {phi: atan(Rational(3, 4))}
down, sideways = cos(beta + phi), sin(beta + phi)

printed = [
    # The two velocities, each by the work that it does.
    work("7-1", "bearing stress", 2 * a * L * sigma_f * down, given=SLIDING),
    work("7-2", "bars", 2 * A_s * f_y * sideways, given=SLIDING),
    work("7-3", "bars", A_s * f_y * 2 * sideways, given=SLIDING),
    work("7-4", "wedge / side", (1 - s) / 2 * f_c * 2 * a * L / sin(beta), given=SLIDING),
    work("7-5", "bearing stress", 2 * a * L * sigma_f * down, given=SLIDING),
    equation(
        "7-6",
        sigma_f,
        (2 * A_s * f_y * sideways * sin(beta) + (1 - s) * a * L * f_c)
        / (2 * a * L * down * sin(beta)),
        given=SLIDING,
    ),
    Printed.not_derivable(J, "7-7", "it defines Φ"),
    equation(
        "7-8",
        sigma_f / f_c,
        (4 * Phi * sideways * sin(beta) + 1 - s) / (2 * down * sin(beta)),
        given=SLIDING,
    ),
    result(
        "7-9",
        tan(beta),
        (-s + sqrt(1 + 4 * Phi * cos(phi) / (1 - s))) / (4 * Phi / (1 - s) + cos(phi)),
    ),
    equation(
        "7-10",
        sigma_f / f_c,
        (0.4 + 2 * Phi * (0.8 - cos(2 * beta + phi))) / (sin(2 * beta + phi) - 0.6),
        given={**SLIDING, **AT_37_DEGREES},
    ),
    result("7-11", tan(beta), (-0.6 + sqrt(1 + 8 * Phi)) / (10 * Phi + 0.8), given=AT_37_DEGREES),
]
