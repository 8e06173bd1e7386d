"""Jensen 1977, chapter 4. His primed c, φ and σ_t are the joint's c, phi and f_t.

The declaration has one angle of friction, so a prime that the copy lacks on φ (4-11, 4-15)
makes no difference here.
"""

from functools import partial

from sympy import cos, pi, sin, tan

from yieldline import Printed
from yieldline.mechanisms._common import phi
from yieldline.mechanisms.construction_joint import alpha, b, beta, c, d, f_t, sigma

J = "jensen1977"
result, work = partial(Printed.result, J), partial(Printed.work, J)
equation = partial(Printed.equation, J)

s = sin(phi)
# 4-13 defines k as the joint's tensile strength over its compressive strength.
k = f_t * (1 - s) / (2 * c * cos(phi))
sliding = c * cos(phi) / (cos(beta) * sin(beta - phi))
descent = cos(beta) * sin(beta - alpha)

printed = [
    work("4-1", "compression", sigma * b * d * cos(pi / 2 - beta + phi), given={alpha: phi}),
    work("4-2", "joint", c * cos(phi) * b * d / cos(beta), given={alpha: phi}),
    result("4-3", sigma, sliding),
    result("4-4", sigma, 2 * c * cos(phi) / (1 - s), given={beta: pi / 4 + phi / 2}),
    *(
        Printed.not_derivable(J, f"4-{number}", "it belongs to a stress field, not to a mechanism")
        for number in (5, 6, 7, 8)
    ),
    result("4-9", sigma, sliding),
    work("4-10", "compression", sigma * b * d * sin(beta - alpha)),
    work(
        "4-11",
        "joint",
        ((1 - sin(alpha)) / (1 - s) * c * cos(phi) + (sin(alpha) - s) / (1 - s) * f_t)
        * b
        * d
        / cos(beta),
    ),
    equation(
        "4-12",
        sigma,
        ((1 - sin(alpha)) * c * cos(phi) + f_t * (sin(alpha) - s)) / (descent * (1 - s)),
    ),
    Printed.not_derivable(J, "4-13", "it defines k"),
    equation(
        "4-14",
        sigma,
        c * cos(phi) / ((1 - s) * descent) * (1 - sin(alpha) + 2 * k * (sin(alpha) - s) / (1 - s)),
    ),
    result(
        "4-15",
        tan(beta - alpha),
        ((1 - s) * (1 - sin(alpha)) + 2 * k * (sin(alpha) - s))
        / ((1 - s) * cos(alpha) - 2 * k * cos(alpha)),
    ),
    equation("4-16", sigma, c * cos(phi) * (1 - sin(alpha)) / ((1 - s) * descent), given={f_t: 0}),
    result("4-17", tan(beta - alpha), (1 - sin(alpha)) / cos(alpha), given={f_t: 0}),
    result("4-18", sigma, 2 * c * cos(phi) / (1 - s), given={f_t: 0}),
    # β₁, the slope at which the joint starts to open, multiplied out so that it holds for all k.
    Printed.limit(
        J,
        "4-19",
        tan(beta - phi) * ((1 - s) * cos(phi) - 2 * k * cos(phi)) <= (1 - s) ** 2,
        of=sliding,
    ),
    Printed.limit(
        J,
        "4-20",
        tan(beta - phi) * (1 - s - 2 * k) <= tan(pi / 4 - phi / 2) * (1 - s),
        of=sliding,
    ),
]
