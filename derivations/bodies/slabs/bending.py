"""The yield condition of an orthotropic slab, and the moment in a yield line that follows."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.language.slabs import Pair

MOMENTS = sp.symbols("m_x m_y m_xy", real=True)
_SAGGING = sp.symbols("m_Fx m_Fy", real=True)
_HOGGING = sp.symbols("m_Fx_prime m_Fy_prime", real=True)
_NORMAL = sp.symbols("_n_x _n_y", real=True)


@dataclass(frozen=True)
class Bending:
    """For display: the condition, and the moment in each kind of line whose normal is at θ to x."""

    condition: tuple[sp.Basic, ...]
    sagging: sp.Expr
    hogging: sp.Expr


def reserves(moments: Vector, sagging: Pair, hogging: Pair) -> list[list[sp.Expr]]:
    """What the yield condition leaves in reserve.

    Two cones (Nielsen's 3.3.1). Each is a surface and its two sides, none of them negative.
    """
    m_x, m_y, twist = moments
    sides = [(sagging[0] - m_x, sagging[1] - m_y), (hogging[0] + m_x, hogging[1] + m_y)]
    return [[x * y - twist**2, x, y] for x, y in sides]


@cache
def _greatest_work(side: int) -> sp.Expr:
    """By the flow rule, for a curvature along the normal alone: sagging for 1, hogging for -1.

    The condition is convex, so moments at which the curvature is normal to it do the most work.
    """
    n_x, n_y = _NORMAL
    curvature = [side * n_x**2, side * n_y**2, 2 * side * n_x * n_y]
    distance = sp.Dummy(positive=True)
    for surface, *sides in reserves(MOMENTS, _SAGGING, _HOGGING):
        flow = [surface.diff(m) + distance * k for m, k in zip(MOMENTS, curvature, strict=True)]
        (values,) = sp.linsolve(flow, MOMENTS)
        point = dict(zip(MOMENTS, values, strict=True))
        if is_zero(surface.xreplace(point)) and all(
            s.xreplace(point).is_nonnegative for s in sides
        ):
            return sp.expand(sp.Add(*(m * k for m, k in zip(values, curvature, strict=True))))
    raise AssertionError("no part of the yield condition has this normal")


def fold_work(normal: Vector, side: int, sagging: Pair, hogging: Pair) -> sp.Expr:
    """The yield moment across this normal, times the square of the normal's length."""
    symbols, values = (*_NORMAL, *_SAGGING, *_HOGGING), (*normal, *sagging, *hogging)
    return sp.sympify(_greatest_work(side).xreplace(dict(zip(symbols, values, strict=True))))


def describe_bending() -> Bending:
    """The yield condition and its moments, in general symbols."""
    theta = sp.Symbol("theta", real=True)
    normal = (sp.cos(theta), sp.sin(theta))
    # Users often call their yield moments m_x and m_y.
    moments = sp.symbols("m_xx m_yy m_xy", real=True)
    condition = [
        relation
        for surface, x, y in reserves(moments, _SAGGING, _HOGGING)
        for relation in (
            sp.Le(x * y - surface, x * y, evaluate=False),
            sp.Ge(x, 0, evaluate=False) & sp.Ge(y, 0, evaluate=False),
        )
    ]
    return Bending(tuple(condition), *(fold_work(normal, s, _SAGGING, _HOGGING) for s in (1, -1)))
