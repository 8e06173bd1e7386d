"""Jensen's splitting formulas, which differ only in one slenderness."""

from sympy import Expr, cos, sin, sqrt, tan

from yieldline.mechanisms._common import f_c, f_t, phi

s = sin(phi)
cohesion = f_c * (1 - s) / (2 * cos(phi))


def upper_bound(slenderness: Expr, beta: Expr) -> Expr:
    crack = sin(beta + phi) * (slenderness * sin(beta) - cos(beta)) * f_t
    return ((1 - s) / 2 * f_c + crack) / (sin(beta) * cos(beta + phi))


def best_cotangent(slenderness: Expr, strength_ratio: Expr) -> Expr:
    root = sqrt(1 + slenderness * cos(phi) / (strength_ratio * (1 - s) / 2 - s))
    return tan(phi) + root / cos(phi)


def least(slenderness: Expr, beta: Expr) -> Expr:
    return f_t * (slenderness * tan(2 * beta + phi) - 1)
