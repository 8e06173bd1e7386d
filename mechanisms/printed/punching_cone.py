"""Braestrup 1979, section 5: the cone alone."""

from sympy import cos, pi, sin, sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c, phi
from yieldline.mechanisms.punching_cone import P, d_0, h

B = "braestrup1979"
k = (1 + sin(phi)) / (1 - sin(phi))

printed = [
    Printed.result(B, "18", P, pi * f_c * h * (d_0 + h * tan(phi)) * (1 - sin(phi)) / cos(phi) / 2),
    Printed.result(
        B, "Marti and Thürlimann", P, pi * f_c * h * (d_0 / sqrt(k) + h * (1 - 1 / k) / 2) / 2
    ),
]
