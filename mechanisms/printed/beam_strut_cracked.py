"""Hoang 2000, equations (f) and (g), which keep the strut that is best without cracks."""

from functools import partial

from sympy import cos, cot, pi, sin, tan

from yieldline import Printed
from yieldline.mechanisms._beams import V, a, arch, b, h, sigma_c, theta
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import crack

# Equation (c), solved for the span, and equation (d).
kept = {a: h * cot(2 * theta)}
original = tan(theta) / 2
result = partial(
    Printed.result, "hoang2000", mechanism=arch([(pi / 4, crack)], free=[sigma_c]), given=kept
)
shear, Delta = V / (b * h * f_c), pi / 4 - theta

printed = [
    result(
        "f",
        shear,
        original / (8 * (cos(Delta) * sin(Delta) - 0.75 * sin(Delta) ** 2)),
        where=sigma_c < f_c,
    ),
    result(
        "g",
        shear,
        original * (1 + 4 * original**2) / (1 - 28 * original**2 + 12 * original),
        where=sigma_c < f_c,
    ),
]
