"""Integrate the work of a load over the rigid pieces that a body finds beneath it."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, mean, plus, times
from yieldline.derivations.language.coordinates import SPACE
from yieldline.derivations.terms.loads import PlacedLoad

_PLACE = tuple(each.plain for each in SPACE)


@dataclass(frozen=True)
class Cell:
    """A point, segment, triangle or tetrahedron that lies under a load and moves rigidly."""

    corners: tuple[Vector, ...]
    # Its length, area or volume, which counts against the rest if negative. For a point, 1.
    measure: sp.Expr
    # How far each point moves in the load's direction. It is linear.
    moves: Callable[[Vector], sp.Expr]


def motion_along(direction: Vector, velocity: Callable[[Vector], Vector]) -> Callable[..., Any]:
    """How far each point moves in one direction."""
    return lambda point: dot(direction, velocity(point))


def intensity_at(load: PlacedLoad, point: Vector) -> sp.Expr:
    """What a load's size is multiplied by at a point."""
    return sp.sympify(load.profile.xreplace(dict(zip(_PLACE, point, strict=False))))


def load_work(load: PlacedLoad, cells: Iterable[Cell]) -> sp.Expr:
    """The work of a load on some cells, for each unit of its size."""
    return sp.Add(*(cell.measure * _mean_work(load, cell) for cell in cells))


def _mean_work(load: PlacedLoad, cell: Cell) -> sp.Expr:
    if not load.profile.has(*_PLACE):
        return load.profile * cell.moves(mean(cell.corners))
    # In the shares of the corners, the mean of each product of powers is Dirichlet's integral.
    shares = sp.symbols(f"share:{len(cell.corners)}", cls=sp.Dummy)
    point = plus(*(times(share, c) for share, c in zip(shares, cell.corners, strict=True)))
    moves = dot(shares, tuple(map(cell.moves, cell.corners)))
    order = len(shares) - 1
    return sp.Add(
        *(
            factor
            * sp.Rational(math.prod(map(math.factorial, (order, *powers))))
            / math.factorial(sum(powers) + order)
            for powers, factor in monomials(intensity_at(load, point) * moves, shares).items()
        )
    )


def monomials(expr: sp.Expr, symbols: Sequence[sp.Symbol]) -> dict[tuple[int, ...], sp.Expr]:
    """The factor of each product of powers in a polynomial. The factors are not multiplied out."""
    if not expr.has(*symbols):
        return {(0,) * len(symbols): expr}
    if expr.is_Symbol:
        return {tuple(int(each == expr) for each in symbols): sp.S.One}
    parts = [monomials(p, symbols) for p in ([expr.base] * expr.exp if expr.is_Pow else expr.args)]
    if expr.is_Add:
        return _gathered(pair for part in parts for pair in part.items())
    product = parts[0]
    for part in parts[1:]:
        product = _gathered(
            (plus(p, q), a * b) for p, a in product.items() for q, b in part.items()
        )
    return product


def _gathered(pairs: Iterable[tuple[tuple[int, ...], sp.Expr]]) -> dict[tuple[int, ...], sp.Expr]:
    totals: dict[tuple[int, ...], sp.Expr] = {}
    for powers, factor in pairs:
        totals[powers] = totals.get(powers, sp.S.Zero) + factor
    return totals
