"""A slab's lines of symmetry. Both bounds are convex problems, so one side of each is enough."""

import cmath
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
import shapely

from yieldline.derivations.finding.segments import (
    TOUCH,
    Segment,
    as_points,
    as_rows,
    cross,
    lies_on,
    polygon,
)
from yieldline.derivations.finding.sheet import Beam, Burden, Edge, Layers, Sheet
from yieldline.derivations.language.slabs import Support
from yieldline.derivations.terms.loads import Spread

Item = TypeVar("Item")
_SAMPLES = np.exp(1j * np.arange(1, 50)) * np.linspace(0.1, 0.5, 49)


@dataclass(frozen=True)
class Mirror:
    """A line through a point. What is kept lies on the left of its direction."""

    through: complex
    along: complex

    @property
    def ends(self) -> Segment:
        return self.through - 4 * self.along, self.through + 4 * self.along

    def height(self, points: Any) -> Any:
        return cross(self.along, points - self.through)

    def image(self, points: Any) -> Any:
        """A point on the line stays exactly as it is."""
        height = self.height(points)
        return points - 2j * self.along * height * (np.abs(height) > TOUCH)

    def turned(self, vectors: Any) -> Any:
        return self.along**2 * np.conj(vectors)

    def shape_image(self, shape: Any) -> Any:
        return shapely.transform(shape, lambda rows: as_rows(self.image(rows @ (1, 1j))))


def mirrors_of(sheet: Sheet) -> list[Mirror]:
    """Those of the lines along x, along y and at 45° that a slab needs to be made whole."""
    (centre,) = as_points(sheet.solid.centroid)
    ways = (1 + 0j, -1j, cmath.rect(1, np.pi / 4), cmath.rect(1, -np.pi / 4))
    return [each for way in ways if is_symmetric(sheet, each := Mirror(centre, way))][:3]


def is_symmetric(sheet: Sheet, mirror: Mirror) -> bool:
    """Whether everything on a slab has its like beyond a mirror."""

    def faces(first: Sequence[complex], second: Sequence[complex]) -> bool:
        gaps = np.abs(mirror.image(np.array(first, dtype=complex))[:, None] - np.array(second))
        return len(first) == len(second) and bool((gaps < TOUCH).any(axis=1).all())

    def covers(first: Any, second: Any) -> bool:
        return bool(mirror.shape_image(first).symmetric_difference(second).area < TOUCH / 100)

    def same_steel(first: Layers, second: Layers) -> bool:
        is_oblique = abs(mirror.along.real * mirror.along.imag) > TOUCH
        own = np.array([first.sagging, first.hogging])
        own = 1j * own.conj() if is_oblique else own
        return np.allclose(own, [second.sagging, second.hogging], 1e-12, 0)

    def same_load(first: Burden, second: Burden) -> bool:
        sizes = first.at(mirror.image(_SAMPLES)), second.at(_SAMPLES)
        is_alike = (first.spread, first.is_live) == (second.spread, second.is_live)
        is_equal = np.abs(sizes[0] - sizes[1]).max() <= 1e-12 * np.abs(sizes).max()
        if not (is_alike and is_equal) or first.spread is Spread.COUPLE:
            return False
        if first.spread is Spread.SURFACE:
            return covers(sheet.covered_by(first), sheet.covered_by(second))
        return faces(first.points, second.points)

    def same_beam(first: Beam, second: Beam) -> bool:
        start, end = mirror.height(np.array(first.ends))
        way = (first.ends[1] - first.ends[0]) / mirror.along
        # Beams that meet the mirror aslant are not joined across it.
        is_square = min(abs(way.real), abs(way.imag)) < TOUCH or start * end > TOUCH**2
        is_equal = (first.sagging, first.hogging) == (second.sagging, second.hogging)
        return is_square and is_equal and faces(first.ends, second.ends)

    def same_edge(first: Edge, second: Edge) -> bool:
        is_equal = (first.support.kind, first.moment) == (second.support.kind, second.moment)
        return is_equal and faces(first.ends, second.ends)

    return (
        covers(sheet.solid, sheet.solid)
        and same_steel(sheet.steel, sheet.steel)
        and faces(sheet.columns, sheet.columns)
        and _are_paired(sheet.edges, same_edge)
        and _are_paired(sheet.walls, faces)
        and _are_paired(sheet.beams, same_beam)
        and _are_paired(sheet.regions, lambda a, b: same_steel(a, b) and covers(a.shape, b.shape))
        and _are_paired(sheet.loads, same_load)
    )


def _are_paired(items: Sequence[Item], match: Callable[[Item, Item], bool]) -> bool:
    left = list(range(len(items)))
    for item in items:
        partner = next((index for index in left if match(item, items[index])), None)
        if partner is None:
            return False
        left.remove(partner)
    return True


def folded(sheet: Sheet, mirrors: Sequence[Mirror]) -> Sheet:
    """The part on the left of each mirror, with half of whatever lies on one."""

    def share(points: Sequence[complex]) -> float:
        return 0.5 ** sum(bool(lies_on(each.ends, np.array(points)).all()) for each in mirrors)

    if not mirrors:
        return sheet
    solid = sheet.solid
    for mirror in mirrors:
        start, end = mirror.ends
        half = polygon([start, end, end + 4j * mirror.along, start + 4j * mirror.along])
        solid = shapely.intersection(solid, half, grid_size=2.0**-44)
    part = sheet.within(shapely.set_precision(solid, 0))
    beams = ((beam, share(beam.ends)) for beam in part.beams)
    return replace(
        part,
        edges=(*sheet.edges, *(Edge(each.ends, Support("symmetry")) for each in mirrors)),
        beams=tuple(Beam(e.ends, s * e.sagging, s * e.hogging) for e, s in beams),
        loads=tuple(
            load
            if load.spread is Spread.SURFACE
            else replace(load, size=load.size * share(load.points))
            for load in part.loads
        ),
    )
