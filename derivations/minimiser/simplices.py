"""Three or more terms A/P + B/Q + C/R whose divisors are linear, and have a fixed weighted sum.

The areas of the panels around a point in a triangle are such divisors.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero, lowest_terms
from yieldline.derivations.minimiser.problem import Point


@dataclass(frozen=True)
class Simplex:
    """Some variables in terms of `shares`, which are not negative and add up to 1."""

    # The last is 1 less the others, which are symbols.
    shares: tuple[sp.Expr, ...]
    # Where each share is 1.
    corners: tuple[Point, ...]
    # Each share in terms of the variables.
    meanings: tuple[sp.Expr, ...]

    @property
    def point(self) -> Point:
        pairs = list(zip(self.shares, self.corners, strict=True))
        return {x: sp.Add(*(share * at[x] for share, at in pairs)) for x in self.corners[0]}

    def at(self, values: Sequence[sp.Expr]) -> Point:
        """The symbols of the shares, with these values."""
        return dict(zip(self.shares[:-1], values, strict=False))


def simplices(poles: Sequence[sp.Expr], variables: Sequence[sp.Symbol]) -> Iterator[Simplex]:
    """Each set of linear poles that encloses the two or more variables which it holds."""
    linear = [p for p in poles if not any(p.diff(x).has(*variables) for x in variables)]
    for number in range(3, len(variables) + 2):
        for sides in combinations(linear, number):
            own = [x for x in variables if sp.Tuple(*sides).has(x)]
            if len(own) == number - 1 and (found := _simplex(sides, own)):
                yield found


def _simplex(sides: Sequence[sp.Expr], own: list[sp.Symbol]) -> Simplex | None:
    origin = dict.fromkeys(own, sp.S.Zero)
    rows = sp.Matrix([[*map(side.diff, own), side.xreplace(origin)] for side in sides])
    if is_zero(whole := rows.det(method="berkowitz")):
        return None
    # Each column of the inverse is a corner, in homogeneous coordinates.
    corners = rows.adjugate(method="berkowitz")
    if any(map(is_zero, corners[-1, :])):
        return None
    free = [sp.Symbol(f"_share_{n}", real=True) for n in range(len(own))]
    shares = (*free, 1 - sp.Add(*free))
    points = (
        {x: lowest_terms(corners[i, n] / corners[-1, n]) for i, x in enumerate(own)}
        for n in range(len(sides))
    )
    meanings = (lowest_terms(corners[-1, n] / whole) * side for n, side in enumerate(sides))
    return Simplex(shares, tuple(points), tuple(meanings))


def numerators(expr: sp.Expr, simplex: Simplex) -> tuple[sp.Expr, list[sp.Expr]] | None:
    """R and each A, if the expression is R + Σ A/share."""
    shares = simplex.shares
    expr = factorise(expr.xreplace(simplex.point)).expr
    tops = []
    for share in shares:
        middle = [sp.Rational(int(other != share), len(shares) - 1) for other in shares]
        tops.append(factorise(expr * share).expr.xreplace(simplex.at(middle)))
    if sp.Tuple(*tops).has(sp.zoo, sp.nan) or 0 in tops:
        return None
    rest = factorise(expr - sp.Add(*(a / s for a, s in zip(tops, shares, strict=True)))).expr
    return None if rest.has(*shares[:-1]) else (rest, tops)
