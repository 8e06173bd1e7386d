"""Jensen 1977, chapter 5, for plane strain. His F σ_F is ρ b h f_y, and his P is τ b h."""

from functools import partial

from sympy import cos, pi, sin, sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c, f_t, f_y, nu, phi, rho, sigma_n, t
from yieldline.mechanisms.printed import _shear
from yieldline.mechanisms.printed._shear import (
    TABLE_ROWS,
    Phi,
    circle,
    circle_ends,
    corner,
    line,
    line_at_37,
    line_starts_at_37,
    s,
)
from yieldline.mechanisms.shear_plane_strain import alpha, b, h, key_ratio, tau

J = "jensen1977"
PLAIN, UNSTRESSED, AT_37_DEGREES = (
    {**given, key_ratio: 1} for given in (_shear.PLAIN, _shear.UNSTRESSED, _shear.AT_37_DEGREES)
)
SLIDING = {**PLAIN, alpha: phi}
KEYED = {sigma_n: 0, f_t: 0}
KEYED_FIT = {**KEYED, nu: 0.55, phi: pi / 4}
result, work = partial(Printed.result, J), partial(Printed.work, J)

dissipation = (1 - sin(alpha)) / 2 * f_c + (sin(alpha) - s) / (1 - s) * f_t
radius = 0.5 - t * s / (1 - s)
keyed_circle = sqrt(Phi * (nu * key_ratio - Phi))

keyed_corner = nu * key_ratio * (1 - s) / 2

printed = [
    Printed.not_derivable(J, "5-1", "it defines Φ"),
    Printed.not_derivable(J, "5-2", "it defines τ"),
    work("5-3", "shear stress", tau * b * h * cos(phi), given=SLIDING),
    work("5-4", "concrete", (1 - s) / 2 * f_c * h * b, given=SLIDING),
    work("5-5", "bars", rho * b * h * f_y * s, given=SLIDING),
    result(
        "5-6",
        tau / f_c,
        (1 - s) / (2 * cos(phi)) + Phi * tan(phi),
        given=PLAIN,
        where=Phi >= corner,
    ),
    work("5-7", "shear stress", tau * b * h * cos(alpha)),
    work("5-8", "bars", rho * b * h * f_y * sin(alpha)),
    work("5-9", "concrete", dissipation * b * h, given=PLAIN),
    Printed.equation(
        J,
        "5-10",
        tau / f_c,
        (1 - sin(alpha)) / (2 * cos(alpha))
        + (sin(alpha) - s) / ((1 - s) * cos(alpha)) * t
        + Phi * tan(alpha),
        given=PLAIN,
    ),
    result(
        "5-11",
        sin(alpha),
        1 - 2 * (Phi + t) * (1 - s) / (1 - s - 2 * t * s),
        given=PLAIN,
        where=Phi < corner,
    ),
    result(
        "5-12",
        tau / f_c,
        sqrt((Phi + t) * ((1 - s - 2 * t * s) / (1 - s) - (Phi + t))),
        given=PLAIN,
        where=Phi < corner,
    ),
    # The centre and radius of that circle, each with the other taken as right.
    result(
        "5-13",
        (tau / f_c) ** 2,
        radius**2 - (Phi - (0.5 - t / sin(Phi))) ** 2,
        given=PLAIN,
        correction=radius**2 - (Phi - (0.5 - t / (1 - s))) ** 2,
        where=Phi < corner,
    ),
    result(
        "5-14",
        (tau / f_c) ** 2 + (Phi - (0.5 - t / (1 - s))) ** 2,
        radius**2,
        given=PLAIN,
        where=Phi < corner,
    ),
    Printed.limit(J, "5-15", sin(alpha) > s, of=f_c * circle, given=PLAIN),
    Printed.limit(J, "5-16", Phi < corner, of=f_c * circle, given=PLAIN),
    result(
        "5-17",
        tau / f_c,
        (1 + s) / cos(phi) * ((1 - s) / 2 - s * t),
        given={**PLAIN, rho: corner * f_c / f_y},
        where=True,
    ),
    result("5-49", tau / f_c, circle, given=UNSTRESSED, where=Phi <= circle_ends),
    Printed.limit(J, "5-50", Phi <= circle_ends, of=f_c * circle, given=UNSTRESSED),
    result("5-51", tau / f_c, line, given=UNSTRESSED, where=Phi >= circle_ends),
    result(
        "table 5.1, line",
        tau / f_c,
        sqrt((1 - s) / (2 * cos(phi))) + Phi * tan(phi),
        given=UNSTRESSED,
        correction=line,
        where=Phi >= circle_ends,
    ),
    *(
        result(
            f"table 5.1, {row}", tau / f_c, formula, given={**AT_37_DEGREES, **given}, where=span
        )
        for row, given, formula, span in TABLE_ROWS
    ),
    result(
        "table 5.1, 37°, line",
        tau / f_c,
        line_at_37,
        given=AT_37_DEGREES,
        where=Phi >= line_starts_at_37,
    ),
    *(
        Printed.limit(
            J,
            f"table 5.1, {row}, limit",
            span,
            of=f_c * formula,
            given={**AT_37_DEGREES, **given},
        )
        for row, given, formula, span in TABLE_ROWS
    ),
    result("example 5.3 a", tau / f_c, keyed_circle, given=KEYED, where=Phi <= keyed_corner),
    result(
        "example 5.3 b",
        tau / f_c,
        nu * key_ratio * (1 - s) / (2 * cos(phi)) + Phi * tan(phi),
        given=KEYED,
        where=Phi >= keyed_corner,
    ),
    Printed.limit(J, "example 5.3 c", Phi <= keyed_corner, of=f_c * keyed_circle, given=KEYED),
    Printed.not_derivable(J, "example 5.3 d", "it is a fit to tests"),
    result(
        "example 5.3 e",
        tau / f_c,
        sqrt(Phi * (0.55 * key_ratio - Phi)),
        given=KEYED_FIT,
        where=Phi <= 0.08 * key_ratio,
    ),
    Printed.limit(
        J,
        "example 5.3 e, limit",
        Phi <= 0.08 * key_ratio,
        of=f_c * keyed_circle,
        given=KEYED_FIT,
        within=0.005 * key_ratio,
    ),
    result(
        "example 5.3 f",
        tau / f_c,
        0.11 * key_ratio + Phi,
        given=KEYED_FIT,
        within=0.005 * key_ratio,
        where=Phi >= 0.08 * key_ratio,
    ),
]
