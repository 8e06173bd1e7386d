"""Jensen 1977, chapter 5, for plane stress. His F σ_F is ρ b h f_y, and his P is τ b h."""

from functools import partial
from typing import Any

from sympy import Expr, Rational, cos, sin, sqrt, tan

from yieldline import Printed
from yieldline.mechanisms._common import f_c, f_t, f_y, nu, phi, rho, sigma_n, t
from yieldline.mechanisms.printed._shear import (
    AT_37_DEGREES,
    PLAIN,
    TABLE_ROWS,
    UNSTRESSED,
    Phi,
    circle,
    circle_ends,
    corner,
    line,
    line_at_37,
    line_starts_at_37,
    s,
)
from yieldline.mechanisms.shear_plane_stress import alpha, b, h, tau

J = "jensen1977"
result, work = partial(Printed.result, J), partial(Printed.work, J)
equation, limit = partial(Printed.equation, J), partial(Printed.limit, J)

half = Rational(1, 2)
crushing = f_c * (1 - sin(alpha)) / 2 * b * h
with_tension = crushing + (sin(alpha) - s) / (1 - s) * f_t * b * h
steel = rho * b * h * f_y * sin(alpha)
unreinforced_circle = sqrt(Phi * (nu - Phi))
clamping = Phi - sigma_n / f_c
# The primed quantities of 5-43 to 5-45, from P, F σ_F and N.
area = nu * b * h
tau_43, Phi_44, sigma_45 = (
    tau * b * h / area,
    rho * b * h * f_y / (area * f_c),
    sigma_n * b * h / area,
)

# The ranges of 5-30, 5-55 and 5-57.
on_circle = ((1 - s) / 2 < Phi) & (Phi < half)
on_line = (circle_ends <= Phi) & (Phi <= nu * (1 - s) / 2)
on_second_circle = (nu * (1 - s) / 2 <= Phi) & (Phi <= nu / 2)


def replaced(label: str, shear: Expr, degree: Expr, **options: Any) -> Printed:
    """The claim that 5-26 and its range hold with these in place of τ and Φ."""
    span = ((1 - s) / 2 < degree) & (degree < half)
    return result(label, shear / f_c, sqrt(degree * (1 - degree)), where=span, **options)


printed = [
    work("5-18", "shear stress", tau * b * h, given={alpha: 0}),
    work("5-19", "concrete", f_c * h * b / 2, given={**PLAIN, alpha: 0}),
    result("5-20", tau / f_c, half, given=PLAIN, where=Phi >= half),
    work("5-21", "shear stress", tau * b * h * cos(alpha)),
    work("5-22", "concrete", crushing, given=PLAIN, where=(alpha >= 0) & (alpha <= phi)),
    work("5-23", "bars", steel, where=alpha >= 0),
    equation(
        "5-24",
        tau / f_c,
        (1 - sin(alpha)) / (2 * cos(alpha)) + Phi * tan(alpha),
        given=PLAIN,
        where=(alpha >= 0) & (alpha <= phi),
    ),
    result("5-25", sin(alpha), 1 - 2 * Phi, given=PLAIN, where=on_circle),
    result("5-26", tau / f_c, sqrt(Phi * (1 - Phi)), given=PLAIN, where=on_circle),
    # The centre and radius of that circle, each with the other taken as right.
    result(
        "5-27",
        half**2,
        Phi**2 + (tau / f_c - half) ** 2,
        given=PLAIN,
        correction=(Phi - half) ** 2 + (tau / f_c) ** 2,
        where=on_circle,
    ),
    result("5-28", (Phi - half) ** 2 + (tau / f_c) ** 2, half**2, given=PLAIN, where=on_circle),
    limit("5-29", (sin(alpha) > 0) & (sin(alpha) < s), of=f_c * unreinforced_circle, given=PLAIN),
    limit("5-30", on_circle, of=f_c * unreinforced_circle, given=PLAIN),
    result("5-31", tau / f_c, half, given={**PLAIN, rho: f_c / (2 * f_y)}, where=True),
    result(
        "5-32",
        tau / f_c,
        (1 - s) / (2 * cos(phi)) + Phi * tan(phi),
        given=PLAIN,
        where=(corner <= Phi) & (Phi <= (1 - s) / 2),
    ),
    result(
        "5-33", tau / f_c, cos(phi) / 2, given={**PLAIN, rho: (1 - s) / 2 * f_c / f_y}, where=True
    ),
    work("5-34", "concrete", with_tension, given=PLAIN, where=alpha > phi),
    equation(
        "5-35",
        tau / f_c,
        (1 - sin(alpha)) / (2 * cos(alpha))
        + (sin(alpha) - s) / ((1 - s) * cos(alpha)) * t
        + Phi * tan(alpha),
        given=PLAIN,
        where=alpha > phi,
    ),
    result(
        "5-36",
        tau / f_c,
        sqrt((Phi + t) * ((1 - s - 2 * t * s) / (1 - s) - (Phi + t))),
        given=PLAIN,
        where=Phi < corner,
    ),
    work(
        "5-37", ["shear stress", "normal stress"], b * h * (tau * cos(alpha) + sigma_n * sin(alpha))
    ),
    work("5-38", "bars", steel, where=alpha >= 0),
    # He writes the concrete's work as a symbol; here it stands for the work of 5-22.
    equation(
        "5-39", b * h * (tau * cos(alpha) + sigma_n * sin(alpha)), crushing + steel, given={nu: 1}
    ),
    Printed.not_derivable(J, "5-40", "it defines σ_N"),
    equation(
        "5-41",
        tau / f_c,
        crushing / (f_c * cos(alpha)) + clamping * tan(alpha),
        given={nu: 1},
        correction=crushing / (b * h * f_c * cos(alpha)) + clamping * tan(alpha),
    ),
    replaced("5-42", tau, clamping, given={nu: 1}),
    *(replaced(label, tau_43, Phi_44, given=UNSTRESSED) for label in ("5-43", "5-44")),
    replaced("5-45", tau_43, Phi_44 - sigma_45 / f_c),
    *(replaced(label, tau / nu, Phi / nu, given=UNSTRESSED) for label in ("5-46", "5-47")),
    replaced("5-48", tau / nu, Phi / nu - sigma_n / nu / f_c),
    result("5-52", tau / f_c, circle, given=UNSTRESSED, where=Phi <= circle_ends),
    limit("5-53", Phi <= circle_ends, of=f_c * circle, given=UNSTRESSED),
    result("5-54", tau / f_c, line, given=UNSTRESSED, where=on_line),
    limit("5-55", on_line, of=f_c * line, given=UNSTRESSED),
    result("5-56", tau / f_c, unreinforced_circle, given=UNSTRESSED, where=on_second_circle),
    limit("5-57", on_second_circle, of=f_c * unreinforced_circle, given=UNSTRESSED),
    result("5-58", tau / f_c, nu / 2, given=UNSTRESSED, where=Phi >= nu / 2),
    limit("5-59", Phi >= nu / 2, of=f_c * nu / 2, given=UNSTRESSED),
    *(
        result(
            f"table 5.2, {row}", tau / f_c, formula, given={**AT_37_DEGREES, **given}, where=span
        )
        for row, given, formula, span in TABLE_ROWS
    ),
    result(
        "table 5.2, 37°, line",
        tau / f_c,
        line_at_37,
        given=AT_37_DEGREES,
        where=(line_starts_at_37 <= Phi) & (Phi <= 0.2 * nu),
    ),
    result(
        "table 5.2, 37°, second circle",
        tau / f_c,
        unreinforced_circle,
        given=AT_37_DEGREES,
        where=(0.2 * nu <= Phi) & (Phi <= 0.5 * nu),
    ),
    result(
        "table 5.2, 37°, plateau", tau / f_c, 0.5 * nu, given=AT_37_DEGREES, where=Phi >= 0.5 * nu
    ),
]
