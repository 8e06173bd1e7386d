"""Flat pieces of surface: segments in the plane, and convex polygons in space."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.vectors import (
    Vector,
    cross,
    dot,
    left_of,
    mean,
    minus,
    plus,
    times,
)
from yieldline.derivations.geometry.deciding import Decider, coordinates_at

# A linear function of position. It stands for the half-space where it is not negative.
Side = Callable[[Vector], sp.Expr]


def side(origin: Vector, normal: Vector) -> Side:
    """The half-space through a point that a normal points into."""
    return lambda point: dot(minus(point, origin), normal)


@dataclass(frozen=True)
class Facet:
    """A segment in the plane, or a convex polygon in space.

    Its normal is to the right of a segment, or faces whoever sees a polygon anticlockwise.
    """

    points: tuple[Vector, ...]
    # Whether a segment goes on for ever beyond each of its points.
    endless: tuple[bool, bool] = (False, False)

    def simplices(self) -> Iterator[tuple[Vector, tuple[Vector, ...]]]:
        """(normal × area, corners) for the segment, or for each triangle of the polygon."""
        first, *rest = self.points
        if len(rest) == 1:
            yield left_of(minus(first, rest[0])), self.points
        for a, b in pairwise(rest):
            yield times(sp.S.Half, cross(minus(a, first), minus(b, first))), (first, a, b)

    def elements(self) -> Iterator[tuple[Vector, Vector]]:
        """(normal × area, centroid) for each part. They integrate a linear function exactly."""
        return ((normal, mean(corners)) for normal, corners in self.simplices())

    @property
    def normal(self) -> Vector:
        """As long as the facet is large."""
        return plus(*(normal for normal, _ in self.elements()))

    @property
    def height(self) -> Side:
        return side(self.points[0], self.normal)

    def sides(self) -> list[Side]:
        """The half-spaces, square to the facet, that it is made of."""
        points = self.points
        if len(points) == 2:
            ends = zip((points, points[::-1]), self.endless, strict=True)
            return [side(a, minus(b, a)) for (a, b), is_endless in ends if not is_endless]
        normal = self.normal
        return [side(a, cross(normal, minus(a, points[i - 1]))) for i, a in enumerate(points)]


def clip(points: tuple[Vector, ...], keep: Side, decider: Decider) -> tuple[Vector, ...]:
    """The part of a segment or convex polygon on one side. Empty if that part has no size."""
    heights = [keep(point) for point in points]
    signs = [decider.sign(height) for height in heights]
    if min(signs) >= 0:
        return points
    if max(signs) <= 0:
        return ()
    found = []
    for i, point in enumerate(points):
        if signs[i] * signs[i - 1] < 0 and (len(points) > 2 or i):
            share = heights[i] / (heights[i] - heights[i - 1])
            found.append(
                tuple(map(lowest_terms, plus(point, times(share, minus(points[i - 1], point)))))
            )
        if signs[i] >= 0:
            found.append(point)
    return tuple(found)


def is_within(point: Vector, sides: list[Side], decider: Decider) -> bool:
    """Whether a point lies on the inner side of each of some sides."""
    heights = [sp.sympify(keep(point)) for keep in sides]
    # A side that excludes the point goes first, since it settles the matter alone.
    order = coordinates_at((tuple(heights),), decider.reference)[0].argsort()
    return all(decider.sign(heights[index]) >= 0 for index in order)


def opposite(keep: Side) -> Side:
    """The other half-space."""
    return lambda point: -keep(point)


def split(facet: Facet, cutter: Facet, decider: Decider) -> tuple[Facet | None, list[Facet]]:
    """The part of a facet that another covers, and the parts that it leaves."""
    is_apart = not any(cutter.endless) and decider.are_apart(facet.points, cutter.points)
    if is_apart or not _in_one_plane(facet, cutter, decider):
        return None, [facet]
    at_reference = partial(_most, facet=facet, decider=decider)
    # The side that excludes most goes first: if it excludes all, nothing else need be decided.
    inside, left = facet.points, []
    for keep in sorted(cutter.sides(), key=at_reference):
        left.append(clip(inside, opposite(keep), decider))
        inside = clip(inside, keep, decider)
        if not inside:
            return None, [facet]
    return Facet(inside), [Facet(points) for points in left if points]


def _most(keep: Side, facet: Facet, decider: Decider) -> float:
    return float(coordinates_at((tuple(map(keep, facet.points)),), decider.reference).max())


def _in_one_plane(first: Facet, second: Facet, decider: Decider) -> bool:
    points = np.concatenate([decider.place(facet.points) for facet in (first, second)])
    spread = np.linalg.svd(points - points[0], compute_uv=False)
    if spread[points.shape[1] - 1] > 1e-7 * spread[0]:
        return False
    return all(decider.is_zero(first.height(point)) for point in second.points)


def split_facets(
    facets: list[Facet], cutter: Facet, decider: Decider
) -> tuple[list[Facet], list[Facet]]:
    """The parts of some facets that another covers, and the parts that it leaves."""
    parts = [split(facet, cutter, decider) for facet in facets]
    return [inside for inside, _ in parts if inside], [f for _, left in parts for f in left]
