"""Jensen 1977, examples 3.2 and 3.3, with his r₀, α and V₀ taken from the spiral's pole."""

from sympy import cot, exp, tan

from yieldline import Printed
from yieldline.mechanisms._common import c
from yieldline.mechanisms.slope_spiral import b, p, phi, spiral, theta

J = "jensen1977"
r0_cos_alpha, r0_sin_alpha = spiral.pole[0] + b, spiral.pole[1]
r0_squared = r0_cos_alpha**2 + r0_sin_alpha**2
growth = cot(phi) * (exp(2 * theta * tan(phi)) - 1)
# V₀ is r₀/b.
internal = c * r0_squared / b * growth / 2

printed = [
    Printed.work(J, "example 3.2 e", "block, spiral", internal),
    Printed.work(J, "example 3.3 b", "pressure", p * r0_cos_alpha * (1 - b / (2 * r0_cos_alpha))),
    Printed.work(J, "example 3.3 c", "block, spiral", internal),
    Printed.equation(
        J, "example 3.3 d", p, c * r0_squared / (2 * b * r0_cos_alpha - b**2) * growth
    ),
]
