"""Jensen 1977, sections 6.2 and 6.3.1."""

from sympy import cos, pi, sin

from yieldline import Printed
from yieldline.mechanisms._common import f_c, phi
from yieldline.mechanisms.edge_spalling import a, alpha, b, beta, sigma_f

J = "jensen1977"
SLIDING = {alpha: phi}
s = sin(phi)

printed = [
    *(
        Printed.not_derivable(J, label, "it belongs to the theory of elasticity")
        for label in ("6-2", "6-3", "6-6")
    ),
    Printed.not_derivable(J, "6-4", "it defines σ_f"),
    Printed.not_derivable(J, "6-5", "it is a fit to tests"),
    Printed.work(J, "6-15", "bearing stress", sigma_f * 2 * a * cos(beta + phi), given=SLIDING),
    Printed.work(J, "6-16", "spall", (1 - s) / 2 * f_c * (b + a) / sin(beta), given=SLIDING),
    Printed.equation(
        J,
        "6-17",
        sigma_f,
        (1 - s) * (b + a) / (4 * sin(beta) * cos(beta + phi) * a) * f_c,
        given=SLIDING,
    ),
    Printed.result(J, "6-18, angle", beta, pi / 4 - phi / 2),
    Printed.result(J, "6-18", sigma_f, (b + a) / (2 * a) * f_c),
]
