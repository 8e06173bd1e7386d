"""Hoang 2000, chapter 3: the 14 regions' equations and limits, in units of f_c, with ν = 1."""

from sympy import Expr
from sympy import Rational as R

from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import sigma_x, sigma_y

x, y = sigma_x / f_c, sigma_y / f_c
both, half, most = x + y, R(1, 2), R(9, 8)


def squares(X: Expr, Y: Expr) -> dict[str, Expr]:
    """(τ/f_c)² for the degrees of reinforcement X and Y. Those of 3a to 3c are corrected."""
    return {
        "1": (X - x) * (Y - y),
        "2": (1 + X + x) * (1 + Y + y),
        "3a": sliding(1 - 2 * X + 8 * Y, 1 - 2 * Y + 8 * X),
        "3b": sliding(1 - 2 * X - 8 * Y, 1 + 8 * X + 2 * Y),
        "3c": sliding(1 + 2 * X + 8 * Y, 1 - 8 * X - 2 * Y),
        "4a": -(1 + Y + y) * (R(1, 8) + Y + y),
        "4b": -(1 + X + x) * (R(1, 8) + X + x),
        "5a": -(X - R(1, 8) - x) * (X - 1 - x),
        "5b": -(Y - R(1, 8) - y) * (Y - 1 - y),
        "6a": (R(5, 2) + 15 * X - 15 * x) ** 2 / 400,
        "6b": (R(5, 2) + 15 * Y - 15 * y) ** 2 / 400,
        "7a": (X - x) * (half - X + x),
        "7b": (Y - y) * (half - Y + y),
        "8": R(7, 16) ** 2,
    }


def sliding(first: Expr, second: Expr) -> Expr:
    return (first + 2 * x - 8 * y) * (second + 2 * y - 8 * x) / 100


def between(low: Expr, value: Expr, high: Expr) -> Expr:
    return (value >= low) & (value <= high)


def limits(X: Expr, Y: Expr) -> dict[str, Expr]:
    return {
        "1": (x <= X) & (y <= Y) & (both >= X + Y - half),
        "2": (x >= -1 - X) & (y >= -1 - Y) & (both <= -most - X - Y),
        "3a": (x >= (34 * y - (34 * Y - 16 * X + 3)) / 16)
        & (y >= (34 * x - (34 * X - 16 * Y + 3)) / 16)
        & between(X + Y - most, both, X + Y - half),
        "3b": (x >= (16 * y + 16 * Y + 34 * X + 3) / 34)
        & (y >= 4 * x - (4 * X + Y + half))
        & between(X - Y - most, both, X - Y - half),
        "3c": (x >= 4 * y - (X + 4 * Y + half))
        & (y >= (16 * x + 16 * X + 34 * Y + 3) / 34)
        & between(Y - X - most, both, Y - X - half),
        "4a": between(-1 - Y, y, -R(9, 16) - Y) & between(-most - X - Y, both, X - Y - most),
        "4b": between(-1 - X, x, -R(9, 16) - X) & between(-most - X - Y, both, Y - X - most),
        "5a": between(X - R(9, 16), x, X - R(3, 10)) & between(X - Y - most, both, X + Y - most),
        "5b": between(Y - R(9, 16), y, Y - R(3, 10)) & between(Y - X - most, both, X + Y - most),
        "6a": between((34 * x - 3 - 34 * X - 16 * Y) / 16, y, (34 * x - 3 - 34 * X + 16 * Y) / 16)
        & between(X - R(3, 10), x, X - R(1, 10)),
        "6b": between((34 * y - 3 - 34 * Y - 16 * X) / 16, x, (34 * y - 3 - 34 * Y + 16 * X) / 16)
        & between(Y - R(3, 10), y, Y - R(1, 10)),
        "7a": between(X - R(1, 10), x, X) & between(X - Y - half, both, X + Y - half),
        "7b": between(Y - R(1, 10), y, Y) & between(Y - X - half, both, X + Y - half),
        "8": between(-X - R(9, 16), x, X - R(9, 16)) & between(-Y - R(9, 16), y, Y - R(9, 16)),
    }
