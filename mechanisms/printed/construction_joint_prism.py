"""Jensen 1977, chapter 4: two of his upper bounds, reached from below."""

from sympy import cos, sin

from yieldline import Printed
from yieldline.mechanisms._common import f_c, phi
from yieldline.mechanisms.construction_joint_prism import beta, c, f_t, sigma
from yieldline.mechanisms.printed.construction_joint import below_beta_1, steep

J = "jensen1977"
sliding = c * cos(phi) / (cos(beta) * sin(beta - phi))

printed = [
    Printed.result(J, "4-9", sigma, sliding, where=(beta > phi) & (sliding <= f_c) & below_beta_1),
    Printed.result(
        J, "4-18", sigma, 2 * c * cos(phi) / (1 - sin(phi)), given={f_t: 0}, where=steep
    ),
]
