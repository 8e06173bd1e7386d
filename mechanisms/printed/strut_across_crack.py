"""Hoang 2000, section 4.2. The copy has no absolute values, though the text speaks of them."""

from sympy import Expr, Max, Min, Rational, cos, sin

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms.strut_across_crack import Delta, sigma_c, sigma_con, theta

H = "hoang2000"
s, c, confining = sin(Delta), cos(Delta), sigma_con / f_c
shear, pressure = (sigma_c - sigma_con) * s * c, sigma_c * s**2 + sigma_con * c**2


def capped(confining: Expr) -> dict[str, Expr]:
    """As printed, and as it holds for a strut on either side of the cracks."""

    def ratio(product: Expr) -> Expr:
        return (product - 0.75 * s**2) / (Rational(1, 8) + confining * (product + 0.75 * c**2))

    return {"right": Min(1, 1 / ratio(s * c)), "correction": 1 / Max(1, ratio(abs(s * c)))}


printed = [
    Printed.result(H, "4.6", shear, f_c / 8 + 0.75 * pressure, where=(sigma_c < f_c) & (Delta > 0)),
    Printed.result(H, "4.7", sigma_c / f_c, **capped(0), given={sigma_con: 0}, where=theta >= 0),
    Printed.result(H, "4.19", sigma_c / f_c, **capped(confining), where=theta >= 0),
    Printed.result(
        H,
        "e",
        sigma_c / f_c,
        1 / (8 * (abs(s * c) - 0.75 * s**2)),
        given={sigma_con: 0},
        where=sigma_c < f_c,
    ),
]
