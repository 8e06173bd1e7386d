"""The work of a slab's yield lines and loads. Deflections are downwards."""

import math
import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.slabs import Panel, Slab, Support
from yieldline.derivations.second_opinion.loads import GivenLoad, off_the_body, placed_loads
from yieldline.derivations.second_opinion.numbers import Numbers, Values
from yieldline.derivations.second_opinion.panels import Cone, PanelShape, Side, marks, tiles_of
from yieldline.derivations.second_opinion.plane import (
    Ruler,
    Segment,
    centroid,
    dot,
    edges,
    gauss,
    integral,
    line,
    polygon,
)
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError, WorkSum

# Where the slab goes on at rest, it holds a panel as a clamped edge does.
_REST = Support("clamped")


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
        self.mechanism, self.numbers, self.work = mechanism, numbers, WorkSum()
        (self.slab,), panels = of_kind(mechanism.parts, Slab), of_kind(mechanism.parts, Panel)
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

    def _check_slab(self) -> None:
        for corners in filter(None, [self.outline, *self.openings]):
            if len(self.ruler.outline(corners, "the slab")) < len(corners):
                raise UnclearError
        if self.ruler.overlap([*map(polygon, self.openings)]):
            raise NoMotionError("two openings overlap")
        if not all(self._is_inside(polygon(each)) for each in self.openings):
            raise NoMotionError("an opening leaves the slab")
        if not all(map(self._is_within, self.numbers.points(self.slab.columns))):
            raise NoMotionError("a column stands outside the slab")

    def _is_within(self, point: complex) -> bool:
        if self.radius is not None:
            return abs(point) <= self.radius + self.ruler.same
        return not self.outline or self.ruler.holds(self.outline, point)

    def _is_inside(self, region: Any) -> bool:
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
            return is_clear and all(map(self._is_inside, regions))

        if not self.tiles or not fit([tile.region for tile in self.tiles]):
            raise NoMotionError("the panels overlap, or leave the slab")
        if any(tile.cone and not self._is_on_edge(tile.cone) for tile in self.tiles):
            around = [tile.cone.region(True) if tile.cone else tile.region for tile in self.tiles]
            self.work.is_borderline |= not fit(around)
            if not self.has_rest:
                raise NoMotionError("there is a gap beside a fan")

    def _is_on_edge(self, cone: Cone) -> bool:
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
                    yield Join(piece, near, far, None if far else held or _REST)

    def _row(self, tile: int, point: complex) -> Array:
        """Gives the deflection of a tile at a point, from the unknowns."""
        row, cone = np.zeros((len(self.tiles), 3)), self.tiles[tile].cone
        arm = (point - self.origin) / self.ruler.size
        row[tile] = (1 - abs(cone.unit(point)), 0, 0) if cone else (1, arm.real, arm.imag)
        return row.ravel()

    def _conditions(self) -> Iterator[Array]:
        """Each is zero in a motion."""
        unit = np.eye(3 * len(self.tiles))
        for seam in self.seams:
            for point in seam.ends if seam.support != Support("free") else ():
                beyond = self._row(seam.far.tile, point) if seam.far else 0
                yield self._row(seam.near.tile, point) - beyond
        tilted = [(n, tile.tilt) for n, tile in enumerate(self.tiles) if tile.tilt is not None]
        lead, most = max(tilted, key=lambda pair: abs(pair[1]), default=(0, 0j))
        for n, tile in enumerate(self.tiles):
            yield from (self._row(n, point) for point in tile.axis)
            yield from unit[3 * n + 1 : 3 * n + 3] if tile.cone else ()
            for column in self.numbers.points(self.slab.columns):
                if tile.cone.deflection(column) > 1e-9 if tile.cone else self._holds(tile, column):
                    yield self._row(n, column)
            if tile.tilt is not None and most:
                share, rate = tile.tilt / abs(most), most / abs(most)
                leading = rate.real * unit[3 * lead + 1] + rate.imag * unit[3 * lead + 2]
                yield unit[3 * n + 1] - share.real * leading
                yield unit[3 * n + 2] - share.imag * leading

    def _holds(self, tile: PanelShape, point: complex) -> bool:
        return bool(tile.corners) and self.ruler.holds(tile.corners, point)

    def motions(self) -> Array:
        """The independent motions, as rows."""
        count = 3 * len(self.tiles)
        _, spreads, axes = np.linalg.svd(np.vstack([*self._conditions(), np.zeros((count, count))]))
        if ((spreads > 1e-11) & (spreads < 1e-6)).any():
            raise UnclearError
        return np.asarray(axes[spreads <= 1e-11])

    def total_work(self) -> WorkSum:
        motion = self._motion()
        loads = [
            (self.numbers(load.size), self._moved(load, motion), load.is_live)
            for load in placed_loads(self.mechanism)
        ]
        # The slab moves the way in which the live load does its work, or else the dead load.
        sense = 1 if self.mechanism.maximise_over is None else -1
        live, dead = (sum(s * m for s, (m, _), kind in loads if kind == k) for k in (True, False))
        most = sum(abs(size) * extent for size, (_, extent), is_live in loads if is_live)
        way = math.copysign(1, sense * live if abs(live) > 1e-13 * most else dead)
        for size, (moved, extent), is_live in loads:
            self.work.push(way * size * moved, is_live, size * extent)
        for seam in self.seams:
            self._add_fold(seam, way * motion)
        for tile, (height, _, _) in zip(self.tiles, way * motion, strict=True):
            if tile.cone:
                self._add_fan(tile.cone, height)
        return self.work

    def _motion(self) -> Array:
        motions = self.motions()
        if not len(motions):
            raise NoMotionError("the panels cannot move")
        motion = (motions[0] if len(motions) == 1 else self._as_nearby(motions)).reshape(-1, 3)
        for tile, own in zip(self.tiles, motion, strict=True):
            if (tile.axis or tile.cone) and np.abs(own).max() < 1e-9:
                raise NoMotionError("a fan, or a panel with an axis, cannot move")
        return motion

    def _as_nearby(self, motions: Array) -> Array:
        """A line that reaches a free edge frees the panels. They keep the motion that they had."""
        chance, values = random.Random(0), self.numbers.values
        for _ in range(24):
            way = {n: chance.uniform(-1, 1) * (v or self.ruler.size) for n, v in values.items()}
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

    def _slope(self, side: Side | None, motion: Array) -> complex:
        if side is None:
            return 0j
        (height, x, y), cone = motion[side.tile], self.tiles[side.tile].cone
        return complex(height * cone.slope(side.ray) if cone else complex(x, y) / self.ruler.size)

    def _folding(self, bend: Any, normal: Any, beyond: Support | None) -> float:
        """The work in lines as long as their normals, across which the slope falls by `bend`."""
        if beyond and beyond.kind in ("free", "simple"):
            return 0.0
        sagging, hogging = self.numbers.points([self.slab.sagging, self.slab.hogging])
        if beyond and beyond.moment is not None:
            hogging = self.numbers(beyond.moment) * (1 + 1j)
        # Johansen's stepped line: each layer of bars yields over its own share of the width.
        widths = (normal.real**2 + 1j * normal.imag**2) / abs(normal)
        works = np.where(bend > 0, bend * dot(sagging, widths), -bend * dot(hogging, widths))
        return float(works.sum())

    def _add_fold(self, seam: Join, motion: Array) -> None:
        normal = -1j * (seam.ends[1] - seam.ends[0])
        bend = dot(self._slope(seam.near, motion) - self._slope(seam.far, motion), normal)
        most = self._folding(np.array([1, -1]) / self.ruler.size, normal, seam.support)
        self.work.resist(self._folding(bend / abs(normal), normal, seam.support), most)

    def _add_fan(self, cone: Cone, height: float) -> None:
        shares, weights = gauss(24)
        angles, steps = cone.sweep * shares, cone.sweep * weights
        rays, along = cone.radius(angles), cone.radius(angles + math.pi / 2)
        # The gradient is harmonic in the angle, so a quarter turn on gives its rate of change.
        bends = height * abs(cone.slope(angles + math.pi / 2)) * steps
        self.work.resist(self._folding(bends, 1j * rays, _REST))
        beyond = self.slab.supports[0] if self._is_on_edge(cone) else _REST
        self.work.resist(
            self._folding(-height * abs(cone.slope(angles)), 1j * along * steps, beyond)
        )

    def _deflection(self, point: complex, motion: Array) -> float:
        for n, tile in enumerate(self.tiles):
            if self._holds(tile, point):
                return float(self._row(n, point) @ motion.ravel())
        fans = (
            own[0] * t.cone.deflection(point)
            for t, own in zip(self.tiles, motion, strict=True)
            if t.cone
        )
        return float(max(fans, key=abs, default=0.0))

    def _is_over_opening(self, point: complex) -> bool:
        return any(
            self.ruler.holds(o, point) and not self.ruler.on_edge(o, point) for o in self.openings
        )

    def _moved(self, load: GivenLoad, motion: Array) -> tuple[float, float]:
        """The work of a load of size 1, and that under a deflection of 1 all over."""
        points = self.numbers.points(load.points)
        methods = {"point": self._at_point, "line": self._on_segment, "surface": self._over_area}
        return methods[load.acts_on](load, points, motion)

    def _at_point(
        self, load: GivenLoad, points: list[complex], motion: Array
    ) -> tuple[float, float]:
        (point,) = points
        self._check_place(load, self._is_within(point) and not self._is_over_opening(point))
        return self._deflection(point, motion), 1.0

    def _on_segment(
        self, load: GivenLoad, points: list[complex], motion: Array
    ) -> tuple[float, float]:
        return self._along(load, (points[0], points[1]), motion), abs(points[1] - points[0])

    def _over_area(
        self, load: GivenLoad, points: list[complex], motion: Array
    ) -> tuple[float, float]:
        if points and len(self.ruler.outline(points, f"'{load.label}'")) < 3:
            raise UnclearError
        patch = polygon(points) if points else None
        self._check_place(load, patch is None or self._is_inside(patch))
        total = 0.0
        for n, tile in enumerate(self.tiles):
            if tile.cone:
                total += motion[n][0] * self._volume(tile.cone, patch)
                continue
            region = tile.region if patch is None else self.ruler.shared(tile.region, patch)
            for opening in self.openings:
                region = self.ruler.beyond(region, polygon(opening))
            total += region.area and region.area * self._row(n, centroid(region)) @ motion.ravel()
        return total, sum(tile.region.area for tile in self.tiles) if patch is None else patch.area

    def _check_place(self, load: GivenLoad, is_on_slab: bool) -> None:
        if not is_on_slab:
            raise off_the_body(load, self.mechanism, self.numbers, load.points)

    def _along(self, load: GivenLoad, ends: Segment, motion: Array) -> float:
        cutters = [side.ends for side in self.sides]
        cutters += [edge for each in (self.outline, *self.openings) for edge in edges(each)]
        fans = [tile.region for tile in self.tiles if tile.cone]
        total = 0.0
        for start, end in self.ruler.pieces(ends, cutters):
            middle = (start + end) / 2
            self._check_place(load, all(map(self._is_within, (start, middle, end))))
            if self._is_over_opening(middle):
                continue
            mean = self._deflection(middle, motion)
            if any(fan.intersects(line([start, end])) for fan in fans):
                mean = self._mean_deflection(start, end, motion)
            total += abs(end - start) * mean
        return total

    def _mean_deflection(self, start: complex, end: complex, motion: Array) -> float:
        # The offset keeps a relative tolerance meaningful where the mean is zero.
        return integral(lambda s: 2 + self._deflection(start + s * (end - start), motion)) - 2

    def _volume(self, cone: Cone, patch: Any) -> float:
        """Under a fan of height 1, within a patch: ray by ray, in shares of the radius."""
        shares, weights = gauss(24)
        tips = cone.centre + cone.radius(cone.sweep * shares)
        volumes = np.full(len(tips), 1 / 6)
        for n, tip in enumerate(tips if patch else ()):
            inside = shapely.get_parts(patch.intersection(line([cone.centre, tip])))
            ends = [
                [abs(cone.unit(complex(*p))) for p in part.coords] for part in inside if part.length
            ]
            volumes[n] = sum(abs((b**2 - a**2) / 2 - (b**3 - a**3) / 3) for a, *_, b in ends)
        if np.ptp(volumes) > 1e-12:
            # Where the patch has a corner, so few rays are only a guide.
            self.work.coarseness = 1e-2
        spread = abs(dot(1j * cone.first, cone.second))
        return float(spread * cone.sweep * weights @ volumes)
