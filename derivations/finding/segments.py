"""Points and segments in floating point. A point is a complex number, and the slab's size is 1."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array

Segment = tuple[complex, complex]
# Points that are closer than this are one.
TOUCH = 1e-8


def dot(first: Any, second: Any) -> Any:
    return first.real * second.real + first.imag * second.imag


def cross(first: Any, second: Any) -> Any:
    return first.real * second.imag - first.imag * second.real


def as_rows(points: Any) -> Array:
    """Points with their x and y along a last axis."""
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def as_points(shape: Any) -> Array:
    """The corners of a Shapely geometry."""
    return np.asarray(shapely.get_coordinates(shape) @ (1, 1j))


def polygon(corners: Any) -> Any:
    return shapely.Polygon(as_rows(np.asarray(corners)))


def areas_of(shape: Any) -> list[Any]:
    """The polygons in a geometry."""
    return [part for part in shapely.get_parts(shape) if part.area > TOUCH**2]


def borders(shape: Any) -> list[Segment]:
    """The edges of a shape, each with the shape on its left."""
    parts = (shapely.orient_polygons(part) for part in areas_of(shape))
    rings = (as_points(ring).tolist() for part in parts for ring in shapely.get_rings(part))
    return [(a, b) for ring in rings for a, b in pairwise(ring) if abs(b - a) > TOUCH]


def is_inside(shape: Any, points: Any) -> Array:
    """Which points lie strictly within a shape."""
    return np.asarray(shapely.contains_xy(shape, np.real(points), np.imag(points)))


def touches(shape: Any, points: Any) -> Array:
    """Which points lie within a shape or on its border."""
    return np.asarray(shapely.dwithin(shape, shapely.points(as_rows(points)), TOUCH))


def nearest_on(segment: Segment, points: Any) -> Any:
    start, step = segment[0], segment[1] - segment[0]
    return start + step * np.clip(dot(points - start, step) / abs(step) ** 2, 0, 1)


def lies_on(segment: Segment, points: Any) -> Any:
    return np.abs(points - nearest_on(segment, points)) < TOUCH


def lies_on_any(segments: Iterable[Segment], points: Array) -> Array:
    return np.asarray(sum((lies_on(each, points) for each in segments), np.zeros(len(points))) > 0)


def in_order_on(segment: Segment, points: Array) -> Array:
    """The indices of the points on a segment, from its start."""
    found = np.flatnonzero(lies_on(segment, points))
    return np.asarray(found[np.argsort(np.abs(points[found] - segment[0]))])


def spaced(points: Any, gap: float = TOUCH) -> Array:
    """The points, without each that is within `gap` of an earlier one that is kept."""
    from scipy.spatial import KDTree

    points = np.asarray(points, dtype=complex)
    is_kept = np.ones(len(points), dtype=bool)
    for first, second in sorted(KDTree(as_rows(points)).query_pairs(gap)):
        is_kept[second] &= not is_kept[first]
    return np.asarray(points[is_kept])


def crossings(segments: Sequence[Segment] | Array) -> Array:
    """The ends of some segments, and then the points where they cross."""
    ends = np.asarray(segments, dtype=complex).reshape(-1, 2)
    lines = shapely.linestrings(as_rows(ends))
    first, second = shapely.STRtree(lines).query(lines, "crosses")
    start, step = ends[:, 0], ends[:, 1] - ends[:, 0]
    skew = cross(step[first], step[second])
    is_clear = np.abs(skew) > 1e-7 * np.abs(step[first] * step[second])
    first, second, skew = first[is_clear], second[is_clear], skew[is_clear]
    met = start[first] + step[first] * cross(start[second] - start[first], step[second]) / skew
    return spaced([*ends.ravel(), *met])


def pieces(segment: Segment, points: Array) -> list[Segment]:
    """A segment, cut at the points that lie on it. Its ends are among them."""
    return list(pairwise(points[in_order_on(segment, points)].tolist()))


def gauss(degree: int) -> tuple[Array, Array]:
    """Places from 0 to 1, and weights, that integrate a polynomial of this degree."""
    places, weights = np.polynomial.legendre.leggauss(degree // 2 + 1)
    return (places + 1) / 2, weights / 2
