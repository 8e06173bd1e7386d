"""Braestrup 1979, sections 4 and 5. He has no counter-pressure, and no effectiveness factor yet.

The λ of his 9 and 16 is defined nowhere, and is read as the ℓ of 5.
"""

from sympy import Expr, Max, Min, cos, cosh, pi, sin, sinh, sqrt, tan

from yieldline import Plug, Printed
from yieldline.mechanisms._common import f_c, f_t, nu, phi
from yieldline.mechanisms.printed._probes import alpha, line
from yieldline.mechanisms.punching import D, P, concrete, d_0, d_1, h, h_0, q

B = "braestrup1979"
x, r, slope = Plug.x, Plug.r, Plug.slope
PLAIN = {nu: 1, q: 0}
has_cone = h_0 > 0

k = (1 + sin(phi)) / (1 - sin(phi))
ell, m = 1 - (k - 1) * f_t / f_c, 1 - (k + 1) * f_t / f_c
w_l = f_c * (ell - m * sin(alpha)) / 2
band = {"mechanism": line(concrete), "where": f_t <= f_c / k}

a = d_0 / 2 + h_0 * tan(phi)
cone = pi * f_c * h * (d_0 + h * tan(phi)) * (1 - sin(phi)) / (2 * cos(phi))


def catenary(depth: Expr) -> Expr:
    """11b, with the b and c that 13 and c² = a² − b² give."""
    b, c = a * sin(phi), a * cos(phi)
    return a * cosh((depth - h_0) / c) + b * sinh((depth - h_0) / c)


def load(is_inside_root: bool) -> Expr:
    """16, in which b/c is the slope at the loaded face, with a cone or without."""
    c = a / sqrt(1 + slope**2)
    ab, r_1 = a * slope * c, d_1 / 2
    end = r_1 * sqrt(r_1**2 - c**2 - ab) if is_inside_root else r_1 * sqrt(r_1**2 - c**2) - ab
    conical = h_0 * (d_0 + h_0 * tan(phi)) * (1 - sin(phi)) / cos(phi)
    return pi * f_c / 2 * (conical + ell * c * (h - h_0) + ell * end - m * (r_1**2 - a**2))


secant = sqrt(1 + slope**2)
printed = [
    # 5 defines the ℓ and m of 4.
    *(Printed.work(B, n, "it", w_l, given={nu: 1}, **band) for n in ("4", "5")),
    Printed.work(B, "6", "it", f_t, given={nu: 1, alpha: pi / 2}, **band),
    Printed.work(B, "7", "it", f_c * (1 - sin(phi)) / 2, given={nu: 1, alpha: phi}, **band),
    # 8 and 9, by what they integrate over the depth.
    Printed.work(
        B, "8", "surface", w_l.subs(sin(alpha), slope / secant) * 2 * pi * r * secant, given=PLAIN
    ),
    Printed.work(B, "9", "surface", pi * f_c * (ell * secant - m * slope) * r, given=PLAIN),
    # The inequalities 10 and 15, as a least and a greatest value.
    Printed.result(B, "10", Min(slope, tan(phi)), tan(phi), given=PLAIN, where=True),
    Printed.result(
        B,
        "11a",
        r,
        d_0 / 2 + tan(phi),
        given=PLAIN,
        correction=d_0 / 2 + x * tan(phi),
        where=x <= h_0,
    ),
    Printed.result(B, "11b", r, catenary(x), given=PLAIN, where=has_cone & (x >= h_0)),
    Printed.result(B, "12", r, a, given={**PLAIN, x: h_0}, where=True),
    Printed.result(B, "13", slope, tan(phi), given={**PLAIN, x: h_0}, where=has_cone),
    Printed.result(B, "14", d_1 / 2, catenary(h), given=PLAIN, where=has_cone),
    Printed.result(B, "15", slope, Max(slope, tan(phi)), given={**PLAIN, x: 0}, where=True),
    Printed.result(
        B, "16", P, load(True), given={**PLAIN, x: 0}, where=True, correction=load(False)
    ),
    Printed.limit(B, "17", d_0 + 2 * h * tan(phi) <= D, of=cone, given=PLAIN),
    Printed.result(B, "18", P, cone, given=PLAIN, where=h_0 >= h),
    Printed.not_derivable(B, "19", "it defines a nominal stress, which is an empirical measure"),
    # 18, with the effective strength in place of f_c.
    Printed.result(B, "20", P, cone.subs(f_c, nu * f_c), given={q: 0}, where=h_0 >= h),
]
