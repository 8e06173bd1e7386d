"""Hoang 2000, sections 2.3 and 3.1 to 3.7. His ρ σ_s is s.

For equal bars, and for none, he prints what the general equations become, so one transcription
serves all three.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from sympy import Expr, S, atan, pi, sqrt, tan
from sympy import Rational as R

from yieldline import CrackedConcrete, Printed
from yieldline.mechanisms._common import f_c, nu
from yieldline.mechanisms._disks import Phi_x as X
from yieldline.mechanisms._disks import Phi_y as Y
from yieldline.mechanisms._disks import (
    rho_x,
    rho_y,
    s_x,
    s_y,
    sigma_cx,
    sigma_cy,
    sigma_x,
    sigma_y,
    tau,
)
from yieldline.mechanisms.printed import _probes
from yieldline.mechanisms.printed._regions import between, limits, sliding, squares, x, y

H = "hoang2000"
result, limit = partial(Printed.result, H), partial(Printed.limit, H)
shear = tau / f_c
any_bars = {nu: 1}
equal_bars, no_bars = {**any_bars, rho_y: rho_x}, {**any_bars, rho_x: 0, rho_y: 0}
pure = {**any_bars, sigma_x: 0, sigma_y: 0}

as_printed = {
    "3a": sliding(1 - 2 * X + 6 * Y, 1 - 2 * Y + 6 * X),
    "3b": sliding(1 - 2 * X - 8 * Y, 1 + 2 * X + 8 * Y),
    "3c": sliding(1 + 2 * X + 8 * Y, 1 - 2 * X - 8 * Y),
}


def surface(first: int, other: Expr, given: Any, misprints: dict[str, Expr]) -> Iterator[Printed]:
    """The 14 equations from the number `first` on, and then their limits."""
    misprints = {**misprints, "8": R(7, 16) ** 2 / f_c**2}
    for number, (region, square) in enumerate(squares(X, other).items(), first):
        known = {"correction": square} if region in misprints else {}
        bounds, formula = limits(X, other)[region], misprints.get(region, square)
        yield result(f"3.{number}", shear**2, formula, given=given, where=bounds, **known)
        yield limit(f"3.{number + 14}", bounds, of=f_c * sqrt(square), given=given)


def in_pure_shear(number: int, formula: Expr, bounds: Expr) -> Iterator[Printed]:
    yield result(f"3.{number}", shear, formula, given=pure, where=bounds)
    yield limit(f"3.{number + 1}", bounds, of=f_c * formula, given=pure)


plain, plain_limits = squares(S.Zero, S.Zero), limits(S.Zero, S.Zero)
plain_limits["3"] = (x >= 4 * y - R(1, 2)) & (y >= 4 * x - R(1, 2))
plain_limits["3"] &= between(-R(9, 8), x + y, -R(1, 2))
plain["3"] = plain["3a"]
c_x, c_y = (sigma_x - s_x) / f_c, (sigma_y - s_y) / f_c
slope = 2 * tau / (sigma_cx - sigma_cy)
# The regions of 3.8 to 3.10, in the stresses of the concrete.
of_concrete = {r: plain_limits[r].xreplace({sigma_x: sigma_cx, sigma_y: sigma_cy}) for r in "123"}
section = _probes.sheared(CrackedConcrete(f_c).plane_stress())

printed = [
    # Between the points at which it touches the two circles of figure 2.6.
    result(
        "2.14",
        _probes.tau,
        f_c / 8 - 0.75 * _probes.sigma,
        where=between(-R(3, 10), _probes.sigma / f_c, -R(1, 10)),
        mechanism=section,
    ),
    result("3.1", sigma_x, sigma_cx + s_x, where=True),
    # Where the concrete is in uniaxial compression, its greater principal stress is zero.
    result(
        "3.2",
        sigma_cx + sigma_cy,
        -sqrt((sigma_cx - sigma_cy) ** 2 + 4 * tau**2),
        given=any_bars,
        where=of_concrete["1"],
    ),
    # There the direction of the compression follows from one normal stress and the shear.
    result("3.3", tan(2 * atan(-sigma_cx / tau)), slope, given=no_bars, where=plain_limits["1"]),
    result(
        "3.4, third row",
        atan(-sigma_cx / tau),
        atan(slope + pi) / 2,
        correction=(atan(slope) + pi) / 2,
        given=no_bars,
        where=(x < y) & plain_limits["1"],
    ),
    *(
        result(f"3.{n}", shear**2, plain[r], given=no_bars, where=plain_limits[r])
        for n, r in enumerate("123", 5)
    ),
    *(
        limit(f"3.{n}", plain_limits[r], of=f_c * sqrt(plain[r]), given=no_bars)
        for n, r in enumerate(["1", "2", "3", "3a", "3b", "3c"], 8)
    ),
    result("3.14", s_x**2, (X * f_c) ** 2),
    Printed.not_derivable(H, "3.15", "it defines Φ"),
    result("3.16", sigma_x, sigma_cx + s_x, given=equal_bars, where=True),
    result("3.17", sigma_y, sigma_cy + s_y, given=equal_bars, where=True),
    # The concrete's shear is that which leaves it in uniaxial compression.
    result("3.18", tau, sqrt(sigma_cx * sigma_cy), given=equal_bars, where=limits(X, X)["1"]),
    result("3.19", sigma_cx, sigma_x - s_x, given=equal_bars, where=True),
    result("3.20", sigma_cy, sigma_y - s_y, given=equal_bars, where=True),
    result("3.21", shear**2, c_x * c_y, given=equal_bars, where=of_concrete["1"]),
    result("3.22", shear**2, (1 + c_x) * (1 + c_y), given=equal_bars, where=of_concrete["2"]),
    result(
        "3.23",
        shear**2,
        (1 + 2 * c_x - 8 * c_y) * (1 + 2 * c_y - 8 * c_x) / 100,
        given=equal_bars,
        where=of_concrete["3"],
    ),
    *surface(24, X, equal_bars, {}),
    *surface(57, Y, any_bars, as_printed),
    result("3.85", sigma_cx, -s_x / rho_x, correction=-s_x, given=pure, where=True),
    *in_pure_shear(86, sqrt(X * Y), X + Y <= 0.5),
    *in_pure_shear(
        88,
        sqrt((1 - 2 * X + 8 * Y) * (1 - 2 * Y + 8 * X)) / 10,
        between(R(1, 2), X + Y, R(9, 8)) & (16 * X - 34 * Y <= 3) & (16 * Y - 34 * X <= 3),
    ),
    *in_pure_shear(90, sqrt(Y * (R(1, 2) - Y)), (X + Y >= 0.5) & (Y <= 0.1)),
    *in_pure_shear(
        92, R(1, 8) + 3 * Y / 4, (16 * X - 34 * Y >= 3) & between(R(1, 10), Y, R(3, 10))
    ),
    *in_pure_shear(
        94, sqrt((1 - Y) * (Y - R(1, 8))), (R(9, 8) <= X + Y) & between(R(3, 10), Y, R(9, 16))
    ),
    *in_pure_shear(96, R(7, 16), (R(9, 16) <= X) & (R(9, 16) <= Y)),
    Printed.not_derivable(H, "3.127", "it is a fit to tests"),
]
