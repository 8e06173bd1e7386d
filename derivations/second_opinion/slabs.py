"""How a slab moves, for given numbers. Deflections are downwards."""

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.frames import Member
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.slabs import Panel, Slab, Support
from yieldline.derivations.second_opinion.loads import (
    loaded_points,
)
from yieldline.derivations.second_opinion.numbers import Numbers, Values
from yieldline.derivations.second_opinion.panels import Cone, PanelShape, Side, marks, tiles_of
from yieldline.derivations.second_opinion.plane import (
    Ruler,
    Segment,
    edges,
    polygon,
)
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError, WorkSum

# Where the slab goes on at rest, it holds a panel as a clamped edge does.
AT_REST = Support("clamped")


@dataclass(frozen=True)
class Join:
    """A piece of a side, and what lies to its right: another side, or a support."""

    ends: Segment
    near: Side
    far: Side | None
    support: Support | None


class SlabMotion:
    """The motion of a slab, for given numbers.

    The unknowns are three for each tile: a deflection, and slopes times the size of the slab.
    """

    def __init__(self, mechanism: Mechanism, numbers: Numbers) -> None:
        (self.slab,), panels = of_kind(mechanism.parts, Slab), of_kind(mechanism.parts, Panel)
        self.members = of_kind(mechanism.parts, Member)
        lines = [*self.slab.walls, *(member.ends for member in self.members)]
        shapes = [*lines, *(p.corners for p in panels), *(r.corners for r in self.slab.regions)]
        arcs = [(a.centre, a.first, a.second) for a in filter(None, (p.arc for p in panels))]
        shapes += [self.slab.outline, self.slab.columns, *self.slab.openings, *arcs]
        stated = [*(point for shape in shapes for point in shape), *loaded_points(mechanism)]
        numbers = numbers.reaching_beyond(stated)
        self.mechanism, self.numbers, self.work = mechanism, numbers, WorkSum()
        self.walls = [self._segment(wall) for wall in self.slab.walls]
        self.has_rest = any(panel.is_rest for panel in panels)
        panels = [panel for panel in panels if not panel.is_rest]
        self.outline = numbers.points(self.slab.outline)
        self.radius = None if self.slab.radius is None else numbers(self.slab.radius)
        self.openings = [numbers.points(each) for each in self.slab.openings]
        points = [*self.outline, *(point for panel in panels for point in marks(panel, numbers))]
        self.ruler, self.origin = Ruler([*points, self.radius or points[0]]), points[0]
        self._check_slab()
        self.tiles = tiles_of(panels, self.outline, numbers, self.ruler)
        self._check_fit()
        self.sides = [side for n, tile in enumerate(self.tiles) for side in tile.sides(n)]
        self.seams = list(self._seams())

    def _segment(self, stated: Any) -> Segment:
        start, end = self.numbers.points(stated)
        return start, end

    def _check_slab(self) -> None:
        for ends in (*self.walls, *(self._segment(member.ends) for member in self.members)):
            middles = [sum(piece) / 2 for piece in self.ruler.pieces(ends, edges(self.outline))]
            if not all(map(self.is_within, (*ends, *middles))):
                raise NoMotionError("a wall or a beam leaves the slab")
        regions = [polygon(self.numbers.points(each.corners)) for each in self.slab.regions]
        if not all(region.is_valid for region in regions) or self.ruler.overlap(regions):
            raise NoMotionError("the regions overlap")
        for corners in filter(None, [self.outline, *self.openings]):
            if len(self.ruler.outline(corners, "the slab")) < len(corners):
                raise UnclearError
        if self.ruler.overlap([*map(polygon, self.openings)]):
            raise NoMotionError("two openings overlap")
        if not all(self.is_inside(polygon(each)) for each in self.openings):
            raise NoMotionError("an opening leaves the slab")
        if not all(map(self.is_within, self.numbers.points(self.slab.columns))):
            raise NoMotionError("a column stands outside the slab")

    def is_within(self, point: complex) -> bool:
        if self.radius is not None:
            return abs(point) <= self.radius + self.ruler.same
        return not self.outline or self.ruler.holds(self.outline, point)

    def is_inside(self, region: Any) -> bool:
        if self.radius is not None:
            reach = np.hypot(*shapely.get_coordinates(region).T).max()
            return bool(reach <= self.radius + self.ruler.same)
        outside = self.outline and self.ruler.beyond(region, polygon(self.outline))
        return not (outside and self.ruler.has_area(outside))

    def _check_fit(self) -> None:
        def fit(regions: list[Any]) -> bool:
            fans = [r for r, tile in zip(regions, self.tiles, strict=True) if tile.cone]
            holes = [self.ruler.shared(fan, polygon(o)) for fan in fans for o in self.openings]
            is_clear = not (self.ruler.overlap(regions) or any(map(self.ruler.has_area, holes)))
            return is_clear and all(map(self.is_inside, regions))

        if not self.tiles or not fit([tile.region for tile in self.tiles]):
            raise NoMotionError("the panels overlap, or leave the slab")
        if any(tile.cone and not self.is_on_edge(tile.cone) for tile in self.tiles):
            around = [tile.cone.region(True) if tile.cone else tile.region for tile in self.tiles]
            self.work.is_borderline |= not fit(around)
            if not self.has_rest:
                raise NoMotionError("there is a gap beside a fan")

    def is_on_edge(self, cone: Cone) -> bool:
        rim = cone.centre + cone.radius(np.linspace(0, cone.sweep, 7))
        return self.radius is not None and self.ruler.is_nothing(abs(abs(rim) - self.radius).max())

    def _seams(self) -> Iterator[Join]:
        ruler, supports = (
            self.ruler,
            list(zip(edges(self.outline), self.slab.supports, strict=False)),
        )
        cutters = [*(side.ends for side in self.sides), *edges(self.outline)]
        cutters += [edge for opening in self.openings for edge in edges(opening)]
        for near in self.sides:
            for piece in ruler.pieces(near.ends, cutters):
                if any(ruler.holds(hole, (piece[0] + piece[1]) / 2) for hole in self.openings):
                    continue
                others = (s for s in self.sides if s.tile != near.tile)
                far = next((s for s in others if ruler.runs_along(piece, s.ends)), None)
                held = next((s for edge, s in supports if ruler.runs_along(piece, edge)), None)
                if not (far or held or self.has_rest):
                    raise NoMotionError("there is a gap between the panels")
                if far is None or far.tile > near.tile:
                    yield Join(piece, near, far, None if far else held or AT_REST)

    def _row(self, tile: int, point: complex) -> Array:
        """Gives the deflection of a tile at a point, from the unknowns."""
        row, cone = np.zeros((len(self.tiles) + 1, 3)), self.tiles[tile].cone
        arm = (point - self.origin) / self.ruler.size
        row[tile] = (1 - abs(cone.unit(point)), 0, 0) if cone else (1, arm.real, arm.imag)
        return row.ravel()

    def _held(self) -> Iterator[complex]:
        """Points of the supports: enough to hold each tile, and the rest, that lies on one."""
        yield from self.numbers.points(self.slab.columns)
        supported = zip(edges(self.outline), self.slab.supports, strict=False)
        for ends in (*self.walls, *(edge for edge, support in supported if support.holds)):
            for start, end in self.pieces(ends):
                if not self.is_over_opening(middle := (start + end) / 2):
                    yield from (start, middle, end)
        if self.radius is not None and self.slab.supports[0].holds:
            yield complex(self.radius)

    def _conditions(self) -> Iterator[Array]:
        """Each is zero in a motion."""
        unit = np.eye(3 * len(self.tiles) + 3)
        cones = list(filter(None, (tile.cone for tile in self.tiles)))
        gaps = (c.centre - at for c in cones for at in self.numbers.points(self.slab.columns))
        # Only round a fan on a column may the rest of the slab sink.
        yield from unit[-2 if any(self.ruler.is_nothing(abs(gap)) for gap in gaps) else -3 :]
        for point in self._held():
            own = self.owner(point)
            is_moved = own is not None and (
                not (cone := self.tiles[own].cone) or cone.deflection(point) > 1e-9
            )
            yield unit[-3] + (self._row(own, point) if own is not None and is_moved else 0)
        for seam in self.seams:
            for point in seam.ends if seam.far or seam.support is AT_REST else ():
                beyond = self._row(seam.far.tile, point) if seam.far else 0
                yield self._row(seam.near.tile, point) - beyond
        tilted = [(n, tile.tilt) for n, tile in enumerate(self.tiles) if tile.tilt is not None]
        lead, most = max(tilted, key=lambda pair: abs(pair[1]), default=(0, 0j))
        for n, tile in enumerate(self.tiles):
            yield from (self._row(n, point) for point in tile.axis)
            yield from unit[3 * n + 1 : 3 * n + 3] if tile.cone else ()
            if tile.tilt is not None and most:
                share, rate = tile.tilt / abs(most), most / abs(most)
                leading = rate.real * unit[3 * lead + 1] + rate.imag * unit[3 * lead + 2]
                yield unit[3 * n + 1] - share.real * leading
                yield unit[3 * n + 2] - share.imag * leading

    def _holds(self, tile: PanelShape, point: complex) -> bool:
        return bool(tile.corners) and self.ruler.holds(tile.corners, point)

    def motions(self) -> Array:
        """The independent motions, as rows."""
        count = 3 * len(self.tiles) + 3
        _, spreads, axes = np.linalg.svd(np.vstack([*self._conditions(), np.zeros((count, count))]))
        if ((spreads > 1e-11) & (spreads < 1e-6)).any():
            raise UnclearError
        return np.asarray(axes[spreads <= 1e-11])

    def rates(self) -> Array:
        """The one motion: a row of unknowns for each tile, then one for the sinking of all."""
        motions = self.motions()
        if not len(motions):
            raise NoMotionError("the panels cannot move")
        motion = (motions[0] if len(motions) == 1 else self._as_nearby(motions)).reshape(-1, 3)
        for tile, own in zip(self.tiles, motion, strict=False):
            if (tile.axis or tile.cone) and np.abs(own).max() < 1e-9:
                raise NoMotionError("a fan, or a panel with an axis, cannot move")
        return motion

    def _as_nearby(self, motions: Array) -> Array:
        """A line that reaches a free edge frees the panels. They keep the motion that they had."""
        chance, values = random.Random(0), self.numbers.values
        # In a very long slab, a step in proportion to its length would be no small one.
        sides = (abs(side.ends[1] - side.ends[0]) for side in self.sides)
        size = min(self.ruler.size, 10 * min(sides, default=np.inf))
        for _ in range(24):
            way = {n: chance.uniform(-1, 1) * (v or size) for n, v in values.items()}
            with suppress(NoMotionError, UnclearError):
                near, far = (
                    self._motion_at({n: v + step * way[n] for n, v in values.items()})
                    for step in (1e-5, 2e-5)
                )
                self.work.coarseness = 1e-7
                return np.asarray(motions @ (2 * near - np.sign(near @ far) * far) @ motions)
        raise UnclearError

    def _motion_at(self, values: Values) -> Array:
        other = SlabMotion(self.mechanism, Numbers(values))
        motions = other.motions()
        if len(motions) != 1 or len(other.tiles) != len(self.tiles):
            raise UnclearError
        return np.asarray(motions[0])

    def owner(self, point: complex) -> int | None:
        """The index of a tile that holds a point, with the plane ones first."""
        planes = (n for n, tile in enumerate(self.tiles) if self._holds(tile, point))
        fans = (n for n, t in enumerate(self.tiles) if t.cone and t.cone.deflection(point) > 0)
        return next(planes, next(fans, None))

    def deflection(self, tile: int, point: complex, motion: Array) -> float:
        """That of one tile, beyond the sinking of all."""
        return float(self._row(tile, point) @ motion.ravel())

    def slope(self, tile: int | None, motion: Array, ray: float = 0.0) -> complex:
        """The gradient of a tile, or of a fan along one of its rays."""
        if tile is None:
            return 0j
        (height, x, y), cone = motion[tile], self.tiles[tile].cone
        return complex(height * cone.slope(ray) if cone else complex(x, y) / self.ruler.size)

    def is_over_opening(self, point: complex) -> bool:
        return any(
            self.ruler.holds(o, point) and not self.ruler.on_edge(o, point) for o in self.openings
        )

    def pieces(self, ends: Segment) -> list[Segment]:
        """A segment, cut wherever the deflection along it may have a kink or be sharply curved."""
        cutters = [side.ends for side in self.sides]
        cutters += [edge for each in (self.outline, *self.openings) for edge in edges(each)]
        for cone in filter(None, (tile.cone for tile in self.tiles)):
            cutters += [(point, point) for point in cone.crossings(ends)]
        return self.ruler.pieces(ends, cutters)
