"""Jensen 1977, example 3.7."""

from sympy import cos, pi, sin

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms.compression_test import alpha, b, beta, d, p

J = "jensen1977"

printed = [
    Printed.work(J, "example 3.7 a", "compression", p * b * d * sin(beta - alpha)),
    Printed.work(J, "example 3.7 b", "concrete", f_c / 2 * (1 - sin(alpha)) * b * d / cos(beta)),
    Printed.equation(
        J, "example 3.7 c", p, f_c / 2 * (1 - sin(alpha)) / (cos(beta) * sin(beta - alpha))
    ),
    Printed.equation(J, "example 3.7, valley", p, f_c, given={beta: pi / 4 + alpha / 2}),
    Printed.result(J, "example 3.7", p, f_c),
]
