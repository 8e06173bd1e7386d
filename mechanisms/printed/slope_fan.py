"""Jensen 1977, examples 3.2 and 3.4. His V₀ is r₀ here, and he starts from isosceles triangles."""

from sympy import cos, cot, exp, pi, sin, tan

from yieldline import Printed
from yieldline.mechanisms._common import c
from yieldline.mechanisms.slope_fan import beta, eta, p, phi, r_0, xi

J = "jensen1977"
ISOSCELES = {xi: pi / 4 + phi / 2, eta: pi / 4 - phi / 2}
growth = exp((2 * beta - pi) * tan(phi))
k = tan(pi / 4 + phi / 2) ** 2
fan = ["fan, spiral", "fan, shear"]

printed = [
    Printed.work(
        J, "example 3.2 f", fan, c * r_0**2 * cot(phi) * (exp(2 * (beta - xi - eta) * tan(phi)) - 1)
    ),
    Printed.work(J, "example 3.4 b", "pressure", p * r_0**2 * (1 - sin(phi)), given=ISOSCELES),
    Printed.work(
        J,
        "example 3.4 d",
        ["active", "passive", *fan],
        c * r_0**2 * (cos(phi) + growth * cos(phi) + cot(phi) * (growth - 1)),
        given=ISOSCELES,
    ),
    Printed.result(
        J,
        "example 3.4 e",
        p,
        c / (1 - sin(phi)) * (cos(phi) - cot(phi) + (cos(phi) - cot(phi)) * growth),
        correction=c / (1 - sin(phi)) * (cos(phi) - cot(phi) + (cos(phi) + cot(phi)) * growth),
        where=phi > 0,
    ),
    Printed.result(J, "example 3.4 f", p, c * cot(phi) * (k * growth - 1), where=phi > 0),
    Printed.result(
        J,
        "example 3.4 g",
        p,
        c * cot(phi) * (k * exp(pi * tan(phi)) - 1),
        given={beta: pi},
        where=phi > 0,
    ),
]
