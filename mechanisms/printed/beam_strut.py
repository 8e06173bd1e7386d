"""Hoang 2000, equations (a) to (d)."""

from functools import partial

from sympy import sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._beams import V, a, b, h, sigma_c, theta, x_0
from yieldline.mechanisms._common import f_c

result = partial(Printed.result, "hoang2000")
slope = sqrt(1 + (a / h) ** 2) - a / h

printed = [
    Printed.equation("hoang2000", "a", V, sigma_c * b * x_0),
    result("b", x_0, (sqrt(a**2 + h**2) - a) / 2),
    result("c", tan(theta), slope),
    result("d", V / (b * h * f_c), slope / 2),
]
