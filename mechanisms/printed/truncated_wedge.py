"""Dovzhenko et al. 2016, equations 8 and 9, which presume that the block moves down."""

from sympy import Expr, cos, sin, tan

from yieldline import Printed
from yieldline.mechanisms.printed._dovzhenko import D, as_printed, bracket
from yieldline.mechanisms.truncated_wedge import P, alpha, b_w, beta, d, h_w, k, truncated_wedge

down, sideways = cos(beta) - k * sin(beta), sin(beta) + k * cos(beta)


def equation(label: str, case: str, ratio: Expr, slope: Expr, rest: Expr) -> Printed:
    """`ratio` is the paper's k, towards the side where the line ends."""
    return Printed.equation(
        D,
        label,
        P,
        as_printed(ratio, slope, ratio * slope + 1) * h_w * b_w / rest,
        where=down > 0,
        mechanism=truncated_wedge.mechanisms[case],
        correction=bracket(ratio, slope) * h_w * b_w / rest,
    )


to_square, to_flared = -sideways / down, sideways / down
tg_gamma, tg_theta = 1 / d, (1 + d * sin(alpha)) / (d * cos(alpha))

printed = [
    equation(
        "8", "case I", to_square, tg_gamma, tg_gamma * cos(beta) * (1 - tan(beta) * to_square)
    ),
    equation(
        "9",
        "case II",
        to_flared,
        tg_theta,
        cos(beta) * (tg_theta - tan(alpha)) * (1 + tan(beta) * to_flared),
    ),
]
