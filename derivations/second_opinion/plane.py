"""Points, segments and polygons in floating point."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError

Segment = tuple[complex, complex]
# As shares of the whole drawing: what is the same place, and what is clearly another.
SAME, CLEAR = 1e-11, 1e-7


def dot(first: Any, second: Any) -> Any:
    return first.real * second.real + first.imag * second.imag


def cross(first: Any, second: Any) -> Any:
    return first.real * second.imag - first.imag * second.real


def edges(corners: Sequence[complex]) -> list[Segment]:
    return list(pairwise([*corners, *corners[:1]]))


def area(corners: Sequence[complex]) -> float:
    """Positive if the corners run anticlockwise."""
    return float(sum(cross(a - corners[0], b - corners[0]) for a, b in edges(corners)) / 2)


def polygon(corners: Any) -> Any:
    return shapely.polygons(np.array(corners, dtype=complex).view(float).reshape(-1, 2))


def line(points: Any) -> Any:
    return shapely.linestrings(np.array(points, dtype=complex).view(float).reshape(-1, 2))


def centroid(shape: Any) -> complex:
    return complex(*shapely.get_coordinates(shapely.centroid(shape))[0])


def clip_polygon(corners: Sequence[complex], height: Callable[[complex], float]) -> list[complex]:
    """The part of a convex polygon where a linear function is not negative."""
    kept = []
    for a, b in edges(corners):
        first, second = height(a), height(b)
        kept += [a] * int(first >= 0)
        kept += [a + (b - a) * first / (first - second)] if first * second < 0 else []
    return kept


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Places and weights that integrate a smooth function from 0 to 1."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2


def integral(function: Callable[[float], float]) -> float:
    """From 0 to 1, of a function that may have kinks."""
    from scipy.integrate import quad

    value, error, *_ = quad(function, 0, 1, epsabs=0, epsrel=1e-9, limit=60, full_output=True)
    if error > 1e-8 * abs(value):
        raise UnclearError
    return float(value)


class Ruler:
    """Decides what touches what, to a tolerance that suits the size of these points."""

    def __init__(self, points: Iterable[complex]) -> None:
        places = np.array(list(points))
        self.size = float(np.abs(places - places[0]).max())
        if not 1e-70 < self.size < 1e70 or np.abs(places).max() > 1e4 * self.size:
            raise UnclearError
        self.same, self.clear = SAME * self.size, CLEAR * self.size

    def is_nothing(self, length: float) -> bool:
        if self.same < length < self.clear:
            raise UnclearError
        return length <= self.same

    def outline(self, corners: Sequence[complex], name: str) -> list[complex]:
        """The corners, each once and anticlockwise. None are left of a shape without area."""
        kept = [a for a, b in edges(corners) if not self.is_nothing(abs(b - a))]
        for index in reversed(range(len(kept))):
            # Where a part of the shape has closed up, its outline runs out and back.
            before, tip, after = kept[index - 1], kept[index], kept[(index + 1) % len(kept)]
            if self.lies_on(before, (tip, after)) or self.lies_on(after, (tip, before)):
                return self.outline(kept[:index] + kept[index + 1 :], name)
        if len(kept) < 3:
            return []
        if not polygon(kept).is_valid:
            raise NoMotionError(f"the outline of {name} crosses itself")
        return kept if area(kept) > 0 else kept[::-1]

    def lies_on(self, point: complex, segment: Segment) -> bool:
        start, along = segment[0], segment[1] - segment[0]
        if abs(along) <= self.same:
            return abs(point - start) <= self.same
        place = (point - start) / along
        if -SAME <= place.real <= 1 + SAME:
            return self.is_nothing(abs(place.imag * along))
        return self.is_nothing(min(abs(point - start), abs(point - segment[1])))

    def runs_along(self, piece: Segment, segment: Segment) -> bool:
        return self.lies_on(piece[0], segment) and self.lies_on(piece[1], segment)

    def pieces(self, segment: Segment, others: Iterable[Segment]) -> list[Segment]:
        """The segment, cut wherever another one crosses it or ends on it."""
        start, along = segment[0], segment[1] - segment[0]
        length, cuts = abs(along), [0.0, 1.0]
        if self.is_nothing(length):
            return []
        for ends in others:
            a, b = (ends[0] - start) / along, (ends[1] - start) / along
            touching = [end.real for end in (a, b) if abs(end.imag) * length <= self.same]
            if not touching and a.imag * b.imag < 0:
                touching = [a.real + (b.real - a.real) * a.imag / (a.imag - b.imag)]
            cuts += [cut for cut in touching if 0 < cut < 1]
        shares = (s for s in pairwise(sorted(cuts)) if not self.is_nothing((s[1] - s[0]) * length))
        return [(start + a * along, start + b * along) for a, b in shares]

    def on_edge(self, corners: Sequence[complex], point: complex) -> bool:
        return any(self.lies_on(point, edge) for edge in edges(corners))

    def holds(self, corners: Sequence[complex], point: complex) -> bool:
        """Whether the point lies in the polygon or on its edge."""
        return self.on_edge(corners, point) or bool(
            shapely.contains_xy(polygon(corners), point.real, point.imag)
        )

    def has_area(self, shape: Any) -> bool:
        """Whether it is more than a sliver that rounding left."""
        return bool(shape.area > self.same * max(shape.length, self.size))

    def overlap(self, shapes: Sequence[Any]) -> bool:
        return any(self.has_area(self.shared(a, b)) for a, b in combinations(shapes, 2))

    def shared(self, first: Any, second: Any) -> Any:
        # Without a grid, edges that all but coincide can make an overlay lose a whole face.
        return _areas(shapely.intersection(first, second, grid_size=1e-3 * self.same))

    def beyond(self, first: Any, second: Any) -> Any:
        return _areas(shapely.difference(first, second, grid_size=1e-3 * self.same))


def _areas(shape: Any) -> Any:
    """Without the lines and points that an overlay leaves where two shapes only touch."""
    if shape.geom_type in ("Polygon", "MultiPolygon"):
        return shape
    return shapely.MultiPolygon([part for part in shapely.get_parts(shape) if part.area])


@cache
def graded() -> tuple[Array, Array]:
    """As `gauss`, for a function that is steep towards an end: the tanh-sinh rule."""
    steps = np.arange(-38, 39) / 12
    inner = np.pi / 2 * np.sinh(steps)
    weights = np.cosh(steps) / np.cosh(inner) ** 2
    return 1 / (1 + np.exp(-2 * inner)), weights / weights.sum()
