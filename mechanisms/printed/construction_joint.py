"""Jensen 1977, chapter 4. His primed c, φ and σ_t are the joint's c, phi and f_t.

Where the copy prints φ without a prime, it is the concrete's 37°.
"""

from functools import partial

from sympy import Expr, Rational, cos, pi, sin, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c, phi
from yieldline.mechanisms.construction_joint import alpha, b, beta, c, d, f_t, sigma

J = "jensen1977"
result, work = partial(Printed.result, J), partial(Printed.work, J)
equation = partial(Printed.equation, J)

s = sin(phi)
# 4-13 defines k as the joint's tensile strength over its compressive strength.
k = f_t * (1 - s) / (2 * c * cos(phi))
sliding = c * cos(phi) / (cos(beta) * sin(beta - phi))
descent = cos(beta) * sin(beta - alpha)
sin_37 = Rational(3, 5)
# The joint governs until the load reaches the strength of the concrete.
in_joint = sigma < f_c
opens = in_joint & (sin(alpha) > s)
# β₁ of 4-19 is the slope at which the joint starts to open. Multiplied out, it holds for all k.
below_beta_1 = tan(beta - phi) * ((1 - s) * cos(phi) - 2 * k * cos(phi)) <= (1 - s) ** 2
steep = (beta >= pi / 4 + phi / 2) & (2 * c * cos(phi) / (1 - s) <= f_c)


def joint_work(sine: Expr) -> Expr:
    bracket = (1 - sin(alpha)) / (1 - sine) * c * cos(phi) + (sin(alpha) - s) / (1 - s) * f_t
    return bracket * b * d / cos(beta)


def best_tangent(sine: Expr) -> Expr:
    top = (1 - sine) * (1 - sin(alpha)) + 2 * k * (sin(alpha) - sine)
    return top / ((1 - sine) * cos(alpha) - 2 * k * cos(alpha))


printed = [
    work("4-1", "compression", sigma * b * d * cos(pi / 2 - beta + phi), given={alpha: phi}),
    work("4-2", "joint", c * cos(phi) * b * d / cos(beta), given={alpha: phi}),
    result("4-3", sigma, sliding, where=(beta > phi) & (sliding <= f_c) & below_beta_1),
    result(
        "4-4",
        sigma,
        2 * c * cos(phi) / (1 - s),
        given={beta: pi / 4 + phi / 2},
        where=2 * c * cos(phi) / (1 - s) <= f_c,
    ),
    work("4-10", "compression", sigma * b * d * sin(beta - alpha)),
    work("4-11", "joint", joint_work(sin_37), correction=joint_work(s)),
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
        "4-15", tan(beta - alpha), best_tangent(sin_37), correction=best_tangent(s), where=opens
    ),
    equation("4-16", sigma, c * cos(phi) * (1 - sin(alpha)) / ((1 - s) * descent), given={f_t: 0}),
    result("4-17", tan(beta - alpha), (1 - sin(alpha)) / cos(alpha), given={f_t: 0}, where=steep),
    result("4-18", sigma, 2 * c * cos(phi) / (1 - s), given={f_t: 0}, where=steep),
    Printed.limit(J, "4-19", below_beta_1, of=sliding),
    Printed.limit(
        J,
        "4-20",
        tan(beta - phi) * (1 - s - 2 * k) <= tan(pi / 4 - phi / 2) * (1 - s),
        of=sliding,
    ),
]
