"""Jensen 1977, example 3.1."""

from sympy import cot

from yieldline import Printed
from yieldline.mechanisms._common import c, positive_phi
from yieldline.mechanisms.uniaxial_extension import a, sigma

J = "jensen1977"
apex = c * cot(positive_phi)

printed = [
    Printed.equation(J, "example 3.1 b", sigma * a**2, apex * (1 / a) * a**3),
    Printed.result(J, "example 3.1 c", sigma, apex),
]
