"""The panels and fans of a slab: where they lie, and how they can deflect."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.slabs import Panel
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import (
    Ruler,
    Segment,
    area,
    clip_polygon,
    cross,
    dot,
    edges,
    gauss,
    graded,
    polygon,
)
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError


@dataclass(frozen=True)
class Cone:
    """A fan, whose rim is centre + first cos t + second sin t. Its centre deflects by 1."""

    centre: complex
    first: complex
    second: complex
    sweep: float

    @property
    def is_whole(self) -> bool:
        return self.sweep > 2 * math.pi - 1e-12

    def radius(self, t: Any) -> Any:
        return self.first * np.cos(t) + self.second * np.sin(t)

    def slope(self, t: Any) -> Any:
        """The gradient along one ray: square to the rim, and falling by 1 over the radius."""
        across = 1j * self.radius(t + math.pi / 2)
        return -across / dot(across, self.radius(t))

    def unit(self, point: complex) -> complex:
        """The point, where the rim is the unit circle."""
        arm, spread = point - self.centre, cross(self.first, self.second)
        return complex(cross(arm, self.second), cross(self.first, arm)) / spread

    def deflection(self, point: complex) -> float:
        place = self.unit(point)
        angle = (math.atan2(place.imag, place.real) + 1e-12) % (2 * math.pi)
        is_within = self.is_whole or angle <= self.sweep + 2e-12 or abs(place) < 1e-12
        return max(1 - abs(place), 0.0) if is_within else 0.0

    def angle(self, point: complex) -> float:
        """That of the ray through a point."""
        return cmath.phase(self.unit(point))

    def crossings(self, ends: Segment) -> list[complex]:
        """The points of a segment's line that are on the whole rim, and nearest to the centre."""
        start, step = self.unit(ends[0]), self.unit(ends[1]) - self.unit(ends[0])
        foot = -start / step
        square = 1 / abs(step) ** 2 - foot.imag**2
        halves = (
            (0.0, math.sqrt(square), -math.sqrt(square)) if square > 1e-14 / abs(step) ** 2 else ()
        )
        return [ends[0] + (foot.real + half) * (ends[1] - ends[0]) for half in halves]

    def rays(self, outlines: Sequence[Sequence[complex]] = ()) -> tuple[Array, Array]:
        """Angles and weights for an integral over the rays, which allow for these polygons."""
        marked = [p for each in outlines for e in edges(each) for p in (e[0], *self.crossings(e))]
        angles = {self.angle(point) % (2 * math.pi) for point in marked}
        stops = sorted({0.0, self.sweep, *(angle for angle in angles if angle < self.sweep)})
        shares, weights = graded() if outlines else gauss(24)
        spans = [(low, high - low) for low, high in pairwise(stops) if high - low > 1e-12]
        places = np.concatenate([low + width * shares for low, width in spans])
        return places, np.concatenate([width * weights for _, width in spans])

    def exits(self, angles: Array, corners: Sequence[complex]) -> Iterator[tuple[Array, Array]]:
        """For each edge of a polygon: at what share of each ray it is met, and with what sign.

        That is 1 where the ray leaves the polygon, -1 where it enters, and 0 where it misses.
        """
        way, rays = math.copysign(1, area(corners)), self.radius(angles)
        for start, end in edges(corners):
            facing, arm = cross(rays, end - start), start - self.centre
            share, along = cross(arm, end - start) / facing, cross(arm, rays) / facing
            meets = (share > 0) & (along >= 0) & (along < 1)
            yield np.where(meets, share, 0.0), np.where(meets, way * np.sign(facing), 0.0)

    def region(self, is_around: bool = False) -> Any:
        """A polygon just inside the rim, or one just around it."""
        steps = 96
        grown = 1 / math.cos(self.sweep / steps / 2) if is_around else 1.0
        rim = self.centre + grown * self.radius(np.linspace(0, self.sweep, steps + 1))
        return polygon(rim[:-1] if self.is_whole else [self.centre, *rim])


@dataclass(frozen=True)
class Side:
    """A straight edge, with its tile on the left. On a fan, `ray` is its angle."""

    tile: int
    ends: Segment
    ray: float = 0.0


@dataclass(frozen=True)
class PanelShape:
    """A panel or a fan, in numbers. Its unknowns are three for a plane panel, and one for a fan."""

    corners: list[complex]
    cone: Cone | None
    axis: list[complex]
    # The gradient that `turns` gives it, if it has that.
    tilt: complex | None

    def sides(self, index: int) -> list[Side]:
        cone = self.cone
        if cone is None:
            return [Side(index, edge) for edge in edges(self.corners)]
        if cone.is_whole:
            return []
        way = 1 if cross(cone.first, cone.second) > 0 else -1
        start, end = (cone.centre + complex(cone.radius(t)) for t in (0.0, cone.sweep))
        rays = [((cone.centre, start), 0.0), ((end, cone.centre), cone.sweep)]
        return [Side(index, (ends[::way][0], ends[::way][1]), t) for ends, t in rays]

    @property
    def region(self) -> Any:
        return self.cone.region() if self.cone else polygon(self.corners)


def marks(panel: Panel, numbers: Numbers) -> list[complex]:
    """Points that show how large the panel is."""
    if panel.arc is None:
        return numbers.points(panel.corners)
    centre, first, second = numbers.points([panel.arc.centre, panel.arc.first, panel.arc.second])
    return [centre, centre + first, centre + second]


def tiles_of(
    panels: list[Panel], outline: list[complex], numbers: Numbers, ruler: Ruler
) -> list[PanelShape]:
    """Without those that have shrunk to nothing."""
    if not (panels[0].corners or panels[0].arc):
        return _shared_out(panels, outline, numbers, ruler)
    tiles = []
    for panel in panels:
        if panel.arc:
            tiles.append(PanelShape([], _cone(panel, numbers, ruler), [], None))
        elif corners := ruler.outline(numbers.points(panel.corners), f"'{panel.label}'"):
            tilt = _tilt(panel, numbers, numbers.points(panel.corners))
            tiles.append(PanelShape(corners, None, numbers.points(panel.axis), tilt))
    return tiles


def _cone(panel: Panel, numbers: Numbers, ruler: Ruler) -> Cone:
    arc = panel.arc
    assert arc
    centre, first, second = numbers.points([arc.centre, arc.first, arc.second])
    cone = Cone(centre, first, second, numbers(arc.sweep))
    if not (0 <= cone.sweep <= math.pi * (1 + 1e-12) or arc.is_closed):
        raise NoMotionError("a fan sweeps more than π")
    if min(abs(first), abs(second)) * min(cone.sweep, 1) < ruler.clear:
        raise UnclearError
    return cone


def _tilt(panel: Panel, numbers: Numbers, around: list[complex]) -> complex | None:
    """The middle of these points goes down."""
    if panel.turns is None:
        return None
    start, end = numbers.points(panel.axis)
    across = 1j * (end - start) / abs(end - start)
    side = dot(across, sum(around) / len(around) - start)
    if abs(side) < 1e-9 * abs(end - start):
        raise UnclearError
    return numbers(panel.turns) * math.copysign(1, side) * across


def _shared_out(
    panels: list[Panel], outline: list[complex], numbers: Numbers, ruler: Ruler
) -> list[PanelShape]:
    """Each covers the part of the slab where it deflects least."""
    planes = [(_tilt(p, numbers, outline) or 0j, numbers.points(p.axis)) for p in panels]

    def deflections(point: complex) -> Array:
        return np.array([dot(tilt, point - axis[0]) for tilt, axis in planes])

    tiles = []
    for own, (tilt, axis) in enumerate(planes):
        corners = outline
        for other in range(len(planes)):
            weights = np.eye(len(planes))[other] - np.eye(len(planes))[own]
            corners = clip_polygon(corners, lambda p, w=weights: float(w @ deflections(p)))  # type: ignore[misc]
        if corners := ruler.outline(corners, "a panel"):
            tiles.append(PanelShape(corners, None, axis, tilt))
    return tiles
