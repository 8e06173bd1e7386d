"""The work in a slab whose motion is given in numbers, as a plane for each of many panels.

Nothing is taken on trust: the panels must lie in the slab, meet each other and leave the supports
still. What they do not cover is at rest.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.frames import Member
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.slabs import Slab, Support
from yieldline.derivations.second_opinion.loads import GivenLoad, loaded_points, placed_loads
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import cross, dot, edges, gauss, polygon
from yieldline.derivations.second_opinion.work import NoMotionError, WorkSum

# As shares of the slab's size and of the greatest deflection.
_NEAR, _STILL = 1e-8, 1e-6


def _rows(points: Any) -> Array:
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def _sides(shapes: Array) -> tuple[Array, Array, Array]:
    """The start and end of each side, with its shape on the left, and the index of that shape."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    rings, of_ring = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
    rows, ring = shapely.get_coordinates(rings, return_index=True)
    points = rows @ (1, 1j)
    is_side = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:])
    return points[:-1][is_side], points[1:][is_side], owners[of_ring[ring[:-1][is_side]]]


class GivenSlab:
    """A declared slab and its loads, for one set of inputs."""

    def __init__(self, mechanism: Mechanism, numbers: Numbers) -> None:
        (self.slab,), self.members = (
            of_kind(mechanism.parts, Slab),
            of_kind(mechanism.parts, Member),
        )
        slab, self.loads = self.slab, placed_loads(mechanism)
        shapes = [slab.outline, slab.columns, *slab.openings, *slab.walls]
        shapes += [*(e.corners for e in slab.regions), *(e.ends for e in self.members)]
        stated = [*(point for shape in shapes for point in shape), *loaded_points(mechanism)]
        self.numbers = numbers = numbers.reaching_beyond(stated)
        self.outline = numbers.points(slab.outline)
        self.openings = [numbers.points(each) for each in slab.openings]
        self.usual = np.array(numbers.points([slab.sagging, slab.hogging]))
        self.regions = [
            (
                polygon(numbers.points(each.corners)),
                np.array(
                    numbers.points([each.sagging or slab.sagging, each.hogging or slab.hogging])
                ),
            )
            for each in slab.regions
        ]

    def work(self, shapes: Array, heights: Array, slopes: Array) -> WorkSum:
        """Within each Shapely polygon the deflection is height + slope · point."""
        return _GivenMotion(self, shapes, heights, slopes).total()


class _GivenMotion:
    def __init__(self, given: GivenSlab, shapes: Array, heights: Array, slopes: Array) -> None:
        self.given, self.numbers, self.shapes = given, given.numbers, shapes
        # The index -1 stands for what is at rest.
        self.heights, self.slopes = np.append(heights, 0), np.append(slopes, 0)
        self.start, self.end, self.near = _sides(shapes)
        sides = zip(self.start.tolist(), self.end.tolist(), strict=True)
        owners = dict(zip(sides, self.near.tolist(), strict=True))
        backwards = zip(self.end.tolist(), self.start.tolist(), strict=True)
        self.far = np.array([owners.get(side, -1) for side in backwards])
        self.tolerance = _NEAR * np.ptp(_rows(self.start), axis=0).max()
        self.peak = np.abs(self.deflection(self.near, self.start)).max()
        self.tree = shapely.STRtree(shapes)
        self.work = WorkSum(coarseness=1e-8)

    def deflection(self, panels: Any, points: Any) -> Any:
        return self.heights[panels] + dot(self.slopes[panels], points)

    def total(self) -> WorkSum:
        self._check_fit()
        self._check_supports()
        self._add_folds()
        self._add_beams()
        for load in self.given.loads:
            self.work.push(self.numbers(load.size) * self._moved(load), load.is_live)
        return self.work

    def _check_fit(self) -> None:
        given = self.given
        if not shapely.is_valid(self.shapes).all():
            raise NoMotionError("a panel crosses itself")
        whole, slight = shapely.union_all(self.shapes), self.tolerance**2 / _NEAR
        outside = sum(whole.intersection(polygon(each)).area for each in given.openings)
        outside += whole.difference(polygon(given.outline)).area if given.outline else 0
        radius = np.inf if given.slab.radius is None else self.numbers(given.slab.radius)
        if outside > slight or np.abs(self.start).max() > radius + self.tolerance:
            raise NoMotionError("the panels leave the slab")
        if shapely.area(self.shapes).sum() - whole.area > slight:
            raise NoMotionError("the panels overlap")

    def _check_is_still(self, deflections: Array, where: str) -> None:
        if np.abs(deflections).max(initial=0) > _STILL * self.peak:
            raise NoMotionError(f"the slab moves at {where}")

    def _owners(self, points: Array) -> Array:
        found = np.full(len(points), -1)
        asked, panels = self.tree.query_nearest(shapely.points(_rows(points)), self.tolerance)
        found[asked] = panels
        return found

    def _lies_on(self, points: Array, start: complex, end: complex) -> Array:
        shares = np.clip(dot(points - start, end - start) / abs(end - start) ** 2, 0, 1)
        return np.asarray(np.abs(start + shares * (end - start) - points) <= self.tolerance)

    def _pieces(self, stated: Any) -> tuple[Array, Array, Array]:
        """A segment, cut by the sides of the panels: the starts, the ends and the panels."""
        first, last = self.numbers.points(stated)
        length = abs(last - first)
        start, end = ((each - first) * length / (last - first) for each in (self.start, self.end))
        is_across = (start.imag * end.imag < 0) & (np.abs(start.imag - end.imag) > self.tolerance)
        met = start + (end - start) * start.imag / np.where(is_across, start.imag - end.imag, 1)
        cuts = np.append(met[is_across].real, start[np.abs(start.imag) <= self.tolerance].real)
        cuts = np.sort(np.append(cuts.clip(0, length), [0, length]))
        points = first + (last - first) * cuts / length
        is_long = np.diff(cuts) > 10 * self.tolerance
        starts, ends = points[:-1][is_long], points[1:][is_long]
        return starts, ends, self._owners((starts + ends) / 2)

    def _check_supports(self) -> None:
        columns = np.array(self.numbers.points(self.given.slab.columns), dtype=complex)
        self._check_is_still(self.deflection(self._owners(columns), columns), "a column")
        for wall in self.given.slab.walls:
            *ends, panels = self._pieces(wall)
            self._check_is_still(self.deflection(panels, np.array(ends)), "a wall")

    def _edges_under(self, points: Array) -> Iterator[tuple[Array, Support]]:
        """For each edge of the slab or of an opening: which points lie on it, and its support."""
        for edge, support in zip(edges(self.given.outline), self.given.slab.supports, strict=False):
            yield self._lies_on(points, *edge), support
        for edge in (edge for opening in self.given.openings for edge in edges(opening)):
            yield self._lies_on(points, *edge), Support("free")

    def _add_folds(self) -> None:
        is_joined, is_folded = np.ones(len(self.near), dtype=bool), self.near > self.far
        is_inner, own = is_joined.copy(), np.full(len(self.near), np.inf)
        for is_on, support in self._edges_under((self.start + self.end) / 2):
            is_on &= self.far < 0
            is_joined[is_on], is_folded[is_on] = support.holds, support.restrains
            is_inner[is_on] = False
            own[is_on] = np.inf if support.moment is None else self.numbers(support.moment)
        for ends in (self.start, self.end):
            steps = self.deflection(self.near, ends) - self.deflection(self.far, ends)
            self._check_is_still(steps[is_joined], "a support, or parts at a yield line")
        start, end, rows = self._cut_by_regions(np.flatnonzero(is_folded))
        normals = -1j * (end - start) / np.abs(end - start)
        falls = dot(self.slopes[self.near[rows]] - self.slopes[self.far[rows]], normals)
        widths = normals.real**2 + 1j * normals.imag**2
        left, right = (
            dot(self._steel((start + end) / 2 + side * self.tolerance * normals, falls), widths)
            for side in (-1, 1)
        )
        # At a clamped edge the line forms in the edge's own steel, or else just inside.
        beyond = np.where(is_inner[rows], right, np.where(falls < 0, own[rows], np.inf))
        self.work.resist(float((np.minimum(left, beyond) * np.abs(falls * (end - start))).sum()))

    def _cut_by_regions(self, rows: Array) -> tuple[Array, Array, Array]:
        start, end = self.start[rows], self.end[rows]
        outlines = np.array([shape for shape, _ in self.given.regions], dtype=object)
        for first, last, _ in zip(*_sides(outlines), strict=True):
            before, after = (
                cross(last - first, e - first) / abs(last - first) for e in (start, end)
            )
            is_cut = (before * after < 0) & (np.minimum(abs(before), abs(after)) > self.tolerance)
            met = start[is_cut] + (end - start)[is_cut] * before[is_cut] / (before - after)[is_cut]
            start, rows = np.append(start, met), np.append(rows, rows[is_cut])
            end = np.append(end, end[is_cut])
            end[np.flatnonzero(is_cut)] = met
        return start, end, rows

    def _steel(self, points: Array, falls: Array) -> Array:
        found = np.where(falls > 0, *self.given.usual)
        for shape, steel in self.given.regions:
            is_in = shapely.contains_xy(shape, points.real, points.imag)
            found = np.where(is_in, np.where(falls > 0, *steel), found)
        return found

    def _add_beams(self) -> None:
        # Each end of a beam: its place, the way in from it, the slope that way, and the moments.
        tips, hinges = [], []
        for member in self.given.members:
            first, last = self.numbers.points(member.ends)
            along = (last - first) / abs(last - first)
            slopes = dot(self.slopes[self._pieces(member.ends)[2]], along)
            moments = self.numbers.vector((member.sagging, member.hogging))
            hinges += [(before - after, moments) for before, after in pairwise(slopes)]
            tips += [(first, along, slopes[0], moments), (last, -along, -slopes[-1], moments)]
        for point, inwards, slope, moments in tips:
            # Each of two ends that meet in line adds half.
            halves = [
                (-(slope + other) / 2, np.minimum(moments, theirs))
                for place, way, other, theirs in tips
                if abs(place - point) <= self.tolerance and abs(way + inwards) < _NEAR
            ]
            held = [s.restrains for is_on, s in self._edges_under(np.array([point])) if is_on[0]]
            goes_on = (
                not held and self._owners(np.array([point - 9 * self.tolerance * inwards])) < 0
            )
            hinges += halves[:1] or [(-slope, moments)] * bool(any(held) or goes_on)
        self.work.resist(sum(max(fall * m[0], -fall * m[1]) for fall, m in hinges))

    def _moved(self, load: GivenLoad) -> float:
        points = np.array(self.numbers.points(load.points), dtype=complex)
        if load.acts_on == "point":
            return float(self.deflection(self._owners(points), points)[0])
        if load.acts_on == "couple":
            # On a yield line it may act on either panel.
            near = self.tree.query(shapely.points(_rows(points[0])), "dwithin", 20 * self.tolerance)
            rightwards = -1j * self.numbers.heading(tuple(load.direction or ())[:2])
            moves = dot(self.slopes[near if near.size else [-1]], rightwards)
            return float(moves[np.argmax(moves * self.numbers(load.size))])
        shares, weights = gauss(2 if load.varying is None else 6)
        if load.acts_on == "line":
            start, end, panels = (each[:, None] for each in self._pieces(load.points))
            places, sizes = start + shares * (end - start), weights * np.abs(end - start)
        else:
            under = (
                shapely.intersection(self.shapes, polygon(points)) if points.size else self.shapes
            )
            start, end, panels = (each[:, None, None] for each in _sides(under))
            # A triangle from one point to each side, which counts against the rest if reversed.
            hub = self.start[0]
            places = hub + shares[:, None] * (start + shares * (end - start) - hub)
            sizes = (weights * shares)[:, None] * weights * cross(start - hub, end - hub)
        moves = self.deflection(panels, places)
        return float((sizes * load.intensities(places, self.numbers) * moves).sum())
