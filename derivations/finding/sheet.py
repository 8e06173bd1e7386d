"""A slab in numbers, without units: its size, its greatest moment and its live load are about 1."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.segments import (
    TOUCH,
    Segment,
    areas_of,
    as_points,
    borders,
    crossings,
    is_inside,
    lies_on,
    pieces,
    polygon,
    spaced,
    touches,
)
from yieldline.derivations.language.slabs import Support
from yieldline.derivations.terms.loads import Spread


@dataclass(frozen=True)
class Edge:
    """A segment on which the slab's edge is not free."""

    ends: Segment
    support: Support
    # That of a clamped edge, if it has its own.
    moment: float = np.inf


@dataclass(frozen=True)
class Layers:
    """The steel within a shape. Each moment is m_x + i m_y."""

    sagging: complex
    hogging: complex
    shape: Any = None


@dataclass(frozen=True)
class Beam:
    ends: Segment
    sagging: float
    hogging: float


@dataclass(frozen=True)
class Burden:
    """A load. A pressure without `points` covers the slab."""

    spread: Spread
    points: tuple[complex, ...]
    size: float
    is_live: bool
    # What the size is multiplied by at each point: a polynomial of this degree.
    profile: Callable[[Array], Any]
    degree: int = 0
    # For a couple, the direction in which it pushes the slab down.
    lean: complex = 0j

    def at(self, points: Array) -> Array:
        return np.asarray(self.size * self.profile(points) + np.zeros(np.shape(points)))

    @property
    def ends(self) -> Segment:
        return self.points[0], self.points[1]


@dataclass(frozen=True)
class Sheet:
    """A slab within a polygon. Where its border lies on none of the `edges`, it is free."""

    solid: Any
    edges: tuple[Edge, ...]
    columns: tuple[complex, ...]
    walls: tuple[Segment, ...]
    beams: tuple[Beam, ...]
    steel: Layers
    regions: tuple[Layers, ...]
    loads: tuple[Burden, ...]
    # Columns that stand for a curved support.
    props: tuple[complex, ...] = ()

    def loads_on(self, *spreads: Spread) -> list[Burden]:
        return [load for load in self.loads if load.spread in spreads]

    def covered_by(self, load: Burden) -> Any:
        """The part of the slab under a pressure."""
        return self.solid.intersection(polygon(load.points)) if load.points else self.solid

    def extent_of(self, load: Burden) -> float:
        """About all of a load, whatever its sign."""
        if load.spread is Spread.SURFACE:
            shape = self.covered_by(load)
            samples = as_points(shapely.segmentize(shape, 0.1))
            inner = np.append(samples, (samples + np.roll(samples, len(samples) // 3)) / 2)
            return float(shape.area and shape.area * np.abs(load.at(inner)).mean())
        if load.spread is Spread.LINE:
            return float(np.abs(load.at(np.linspace(*load.ends, 11)) * np.diff(load.ends)).mean())
        return abs(load.size)

    @cached_property
    def border(self) -> list[Segment]:
        """With the slab on its left."""
        return borders(self.solid)

    @cached_property
    def barriers(self) -> list[Segment]:
        """What a yield line cannot cross, unless it has a node there."""
        return [*self.border, *self.walls, *(beam.ends for beam in self.beams)]

    @cached_property
    def spots(self) -> Array:
        """The points round which the slab may break in a fan."""
        return spaced([*self.columns, *(e.points[0] for e in self.loads_on(Spread.POINT))])

    @cached_property
    def corners(self) -> Array:
        """Every point that is stated, or where two stated lines cross."""
        points = spaced([*self.spots, *crossings(self._lines)])
        return np.asarray(points[touches(self.solid, points)])

    @cached_property
    def features(self) -> list[Segment]:
        """Every stated line on the slab, once, and cut at the corners."""
        cut = (piece for line in self._lines for piece in pieces(line, self.corners))
        found = {frozenset(piece): piece for piece in cut}
        return [(a, b) for a, b in found.values() if touches(self.solid, (a + b) / 2)]

    @cached_property
    def _lines(self) -> list[Segment]:
        patches = (polygon(e.points) for e in self.loads_on(Spread.SURFACE) if e.points)
        shapes = [*patches, *(region.shape for region in self.regions)]
        lines = [*self.barriers, *(load.ends for load in self.loads_on(Spread.LINE))]
        return [*lines, *(edge for shape in shapes for edge in borders(shape))]

    def supports_at(self, points: Array) -> tuple[Array, Array, Array]:
        """For points on the border: whether it is held, whether restrained, and by what moment."""
        holds, restrains = np.zeros((2, len(points)), dtype=bool)
        moments = np.full(len(points), np.inf)
        for edge in self.edges:
            is_on = lies_on(edge.ends, points)
            holds |= is_on & edge.support.holds
            restrains |= is_on & edge.support.restrains
            moments[is_on] = edge.moment
        return holds, restrains, moments

    def nudged(self, points: Array) -> Array:
        """Points just beside these, within the slab and on no line that is likely."""
        beside = points[:, None] + 10 * TOUCH * np.exp(1j * (0.1234 + np.arange(96) * 2.39996))
        return np.asarray(beside[np.arange(len(points)), is_inside(self.solid, beside).argmax(1)])

    def within(self, solid: Any) -> "Sheet":
        """What lies on a part of the slab."""
        shapely.prepare(solid := shapely.union_all(areas_of(solid)))

        def parts(ends: Segment) -> list[Segment]:
            cut = pieces(ends, crossings([ends, *borders(solid)]))
            return [(a, b) for a, b in cut if touches(solid, (a + b) / 2)]

        def left_of(load: Burden) -> Iterator[Burden]:
            if load.spread is Spread.LINE:
                yield from (replace(load, points=part) for part in parts(load.ends))
            elif load.spread is Spread.SURFACE or touches(solid, load.points[0]):
                yield load

        return replace(
            self,
            solid=solid,
            columns=tuple(each for each in self.columns if touches(solid, each)),
            walls=tuple(part for wall in self.walls for part in parts(wall)),
            beams=tuple(replace(e, ends=part) for e in self.beams for part in parts(e.ends)),
            loads=tuple(part for load in self.loads for part in left_of(load)),
        )


def beam_joints(sheet: Sheet) -> list[tuple[int, ...]]:
    """The ends of beams that take a moment: two that meet in line, or one at a restrained edge.

    The ends of the beam at index n are 2 n and 2 n + 1.
    """
    tips = np.array([end for beam in sheet.beams for end in beam.ends], dtype=complex)
    inwards = tips.reshape(-1, 2)[:, ::-1].ravel() - tips
    inwards /= np.abs(inwards)
    found: list[tuple[int, ...]] = []
    left = set(range(len(tips)))
    for first, second in combinations(range(len(tips)), 2):
        misses = abs(tips[first] - tips[second]), abs(inwards[first] + inwards[second])
        if max(misses) < TOUCH and {first, second} <= left:
            found.append((first, second))
            left -= {first, second}
    is_restrained = sheet.supports_at(tips)[1]
    return found + [(tip,) for tip in sorted(left) if is_restrained[tip]]
