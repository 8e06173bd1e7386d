"""Jensen 1977, chapter 4: two of his upper bounds, reached from below."""

from sympy import cos, sin

from yieldline import Printed
from yieldline.mechanisms._common import phi
from yieldline.mechanisms.construction_joint_prism import beta, c, f_t, sigma

printed = [
    Printed.result("jensen1977", "4-9", sigma, c * cos(phi) / (cos(beta) * sin(beta - phi))),
    Printed.result("jensen1977", "4-18", sigma, 2 * c * cos(phi) / (1 - sin(phi)), given={f_t: 0}),
]
