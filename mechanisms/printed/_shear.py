"""Jensen's formulas for shear, which plane strain and plane stress share."""

from sympy import Expr, Rational, Symbol, atan, cos, sin, sqrt, tan

from yieldline.mechanisms._common import f_c, f_t, f_y, nu, phi, rho, sigma_n, t

s = sin(phi)
Phi = rho * f_y / f_c

# He leaves out the normal stress, and at first the effectiveness factor too.
PLAIN = {nu: 1, sigma_n: 0}
UNSTRESSED = {sigma_n: 0}
AT_37_DEGREES = {sigma_n: 0, phi: atan(Rational(3, 4))}

circle = sqrt((Phi + nu * t) * (nu * (1 - s - 2 * t * s) / (1 - s) - (Phi + nu * t)))
line = nu * (1 - s) / (2 * cos(phi)) + Phi * tan(phi)
corner = (1 - s) / 2 - (1 + s) * t
circle_ends = nu * corner
line_at_37, line_starts_at_37 = 0.25 * nu + 0.75 * Phi, nu * (0.2 - 1.6 * t)

# Rows that both of his tables have: (label, fixed values, formula, range).
TABLE_ROWS: list[tuple[str, dict[Symbol, Expr], Expr, Expr]] = [
    (
        "37°, circle",
        {},
        sqrt((Phi + nu * t) * (nu * (1 - 3 * t) - (Phi + nu * t))),
        Phi <= nu * (0.2 - 1.6 * t),
    ),
    ("37°, no tension", {f_t: 0}, sqrt(Phi * (nu - Phi)), Phi <= 0.2 * nu),
    (
        "37°, tension 0.1",
        {f_t: f_c / 10},
        sqrt((Phi + 0.1 * nu) * (0.7 * nu - (Phi + 0.1 * nu))),
        Phi <= 0.04 * nu,
    ),
]
