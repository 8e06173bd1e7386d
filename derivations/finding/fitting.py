"""Move a sketch's vertices until its planes meet, and then until its load is least.

The state is x, y and the deflection of each vertex, and then the height and the slopes of each face
that moves. All that it must meet is linear, but for each vertex lying in the planes round it.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.finding.landmarks import Landmarks
from yieldline.derivations.finding.mirrors import Mirror
from yieldline.derivations.finding.segments import (
    TOUCH,
    as_rows,
    dot,
    lies_on,
    lies_on_any,
    touches,
)
from yieldline.derivations.finding.sketch import Sketch
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError

_NEWTON_STEPS, _DESCENTS = 15, 10


class Ties:
    """What holds a sketch: the stated points and lines, the supports, and its symmetry."""

    def __init__(self, sketch: Sketch, marks: Landmarks) -> None:
        self.sketch, self.marks, points = sketch, marks, sketch.points
        self.moving, sheet = np.flatnonzero(sketch.is_moving).tolist(), marks.case.sheet
        self.is_held = sheet.supports_at(points)[0] | lies_on_any(sheet.walls, points)
        self.is_held |= np.abs(points[:, None] - sheet.columns).min(axis=1, initial=1) < TOUCH
        sunk = np.zeros(len(points))
        for face in range(len(sketch.faces)):
            own = sketch.vertices(face)
            sunk[own] = sketch.heights[face] + dot(sketch.slopes[face], points[own])
            self.is_held[own] |= face not in self.moving
        sunk[self.is_held] = 0
        self.peak = int(np.abs(sunk).argmax())
        size = abs(sunk[self.peak]) or 1.0
        self.sunk = sunk / size
        planes = np.column_stack([sketch.heights, as_rows(sketch.slopes)])[self.moving] / size
        self.start = np.append(np.column_stack([as_rows(points), self.sunk]), planes)
        # A plane changes more readily than a vertex moves.
        steepness = 3 + np.abs(planes).max(axis=1).repeat(3) * 3
        self.scales = np.append(np.tile([1, 1, 3], len(points)), steepness)
        meetings = [
            (3 * (len(points) + n), 3 * v)
            for n, f in enumerate(self.moving)
            for v in sketch.vertices(f)
        ]
        self._planes, self._vertices = np.array(meetings).T
        self._rows, self._right = self._as_matrix([*self._linear()])

    @cached_property
    def partners(self) -> list[tuple[Mirror, Array]]:
        """The mirrors that the sketch has too, each with the image of every vertex."""
        points, found = self.sketch.points, []
        for mirror in self.marks.mirrors:
            gaps = np.abs(mirror.image(points)[:, None] - points)
            images = gaps.argmin(axis=1)
            if gaps.min(axis=1).max() < 1e-6 and np.allclose(self.sunk, self.sunk[images], 0, 0.1):
                found.append((mirror, images))
        return found

    @cached_property
    def held_under(self) -> dict[int, list[Vector]]:
        """For each face that moves: the columns under it, and the ends of each wall that is."""
        marks, shapes, found = self.marks, self.sketch.panels.shapes, {}
        columns = marks.case.places(marks.columns)
        walls = [shapely.LineString(as_rows(marks.case.places(wall))) for wall in marks.walls]
        for face in self.moving:
            found[face] = [marks.columns[n] for n in np.flatnonzero(touches(shapes[face], columns))]
            for wall, line in zip(marks.walls, walls, strict=True):
                found[face] += (
                    wall if shapes[face].buffer(TOUCH).intersection(line).length > 1e-5 else ()
                )
        return found

    def _linear(self) -> Iterator[tuple[dict[int, Any], float]]:
        """Each equation: the factors of some entries of the state, and their sum."""
        points = self.sketch.points
        yield {3 * self.peak + 2: 1}, float(np.sign(self.sunk[self.peak]))
        yield from (({3 * vertex + 2: 1}, 0) for vertex in np.flatnonzero(self.is_held).tolist())
        is_stated = np.abs(points[:, None] - self.marks.places).min(axis=1, initial=1) < TOUCH
        ways = [(v, way) for v in np.flatnonzero(is_stated).tolist() for way in (1, 1j)]
        for start, end in self.marks.segments:
            on_line = np.flatnonzero(lies_on((start, end), points) & ~is_stated).tolist()
            ways += [(vertex, 1j * (end - start) / abs(end - start)) for vertex in on_line]
        for vertex, way in ways:
            yield {3 * vertex: way.real, 3 * vertex + 1: way.imag}, dot(way, points[vertex])
        for number, face in enumerate(self.moving):
            first = 3 * (len(points) + number)
            for point in self.marks.case.places(self.held_under[face]):
                yield {first: 1, first + 1: point.real, first + 2: point.imag}, 0
        for mirror, images in self.partners:
            for vertex, image in enumerate(images.tolist()):
                yield from [({3 * vertex + 2: 1, 3 * image + 2: -1}, 0.0)] * (vertex < image)
                for way, sign in ((mirror.along, -1), (1j * mirror.along, 1)) * (vertex <= image):
                    own = {3 * vertex: way.real, 3 * vertex + 1: way.imag}
                    for entry, part in ((3 * image, way.real), (3 * image + 1, way.imag)):
                        own[entry] = own.get(entry, 0) + sign * part
                    yield own, (1 + sign) * dot(way, mirror.through)

    def _as_matrix(self, equations: list[tuple[dict[int, Any], float]]) -> tuple[Array, Array]:
        rows = np.zeros((len(equations), len(self.start)))
        for row, (factors, _) in zip(rows, equations, strict=True):
            row[[*factors]] = [*factors.values()]
        return rows, np.array([total for _, total in equations])

    def _misses(self, state: Array) -> tuple[Array, Array]:
        """By how much each equation is missed, and its gradient in units of the scales."""
        plane, vertex, each = self._planes, self._vertices, np.arange(len(self._planes))
        (height, s_x, s_y), (x, y, sunk) = (
            state[i + np.arange(3)[:, None]] for i in (plane, vertex)
        )
        rows = np.zeros((len(each), len(state)))
        for n, (of_plane, of_vertex) in enumerate([(1, s_x), (x, s_y), (y, -1)]):
            rows[each, plane + n], rows[each, vertex + n] = of_plane, of_vertex
        misses = np.append(self._rows @ state - self._right, height + s_x * x + s_y * y - sunk)
        return misses, np.vstack([self._rows, rows]) * self.scales

    def fitted(
        self, state: Array, pinned: Mapping[int, float] | None = None, enough: float = 1e-11
    ) -> "Fit | None":
        """The nearest state that meets them, with some entries `pinned`, if it is a mechanism."""
        state, scales = state.copy(), np.ones(len(state))
        state[[*(pinned or {})]], scales[[*(pinned or {})]] = [*(pinned or {}).values()], 0
        for _ in range(_NEWTON_STEPS):
            misses, rows = self._misses(state)
            if not enough < np.abs(misses).max() < 1e3:
                break
            rows *= scales
            normal = rows @ rows.T
            normal[np.diag_indices(len(normal))] += 1e-13 * normal.max()
            state -= self.scales * (rows.T @ np.linalg.solve(normal, misses))
        if not (np.abs(misses).max() < max(enough, 1e-9) and self.sunk.any()):
            return None
        sketch = self._sketch_at(state)
        if sketch.shortest > min(0.005, self.sketch.shortest / 2):
            with suppress(NoMotionError, UnclearError, ShapelyError):
                return Fit(self, state, sketch, self.marks.case.judged(sketch.panels))
        return None

    def _sketch_at(self, state: Array) -> Sketch:
        vertices, moved = np.split(state.reshape(-1, 3), [len(self.sketch.points)])
        planes = np.zeros((len(self.sketch.faces), 3))
        planes[self.moving] = moved
        return Sketch(
            vertices[:, :2] @ (1, 1j), self.sketch.faces, planes[:, 0], planes[:, 1:] @ (1, 1j)
        )

    def freedoms(self, state: Array) -> Array:
        """Rows of the ways in which the state may change, each moving the vertices by 1 in all."""
        _, sizes, ways = np.linalg.svd(self._misses(state)[1])
        ways = ways[(sizes > 1e-7 * sizes[0]).sum() :] * self.scales
        moves = ways[:, : 3 * len(self.sunk)].reshape(len(ways), len(self.sunk), 3)[..., :2]
        if not len(ways):
            return np.asarray(ways)
        mixes, sizes, _ = np.linalg.svd(moves.reshape(len(ways), -1), full_matrices=False)
        return np.asarray((mixes[:, sizes > 1e-4] / sizes[sizes > 1e-4]).T @ ways)


@dataclass(frozen=True, eq=False)
class Fit:
    """A sketch whose planes meet, and its load by the second opinion."""

    ties: Ties
    state: Array
    sketch: Sketch
    load: float

    @cached_property
    def optimised(self) -> "Fit":
        """By a quasi-Newton descent, which backs away from what is no mechanism."""
        ways, best = self.ties.freedoms(self.state), self
        if not len(ways):
            return self
        inverse, slope = 0.1 * np.eye(len(ways)), self._slope(ways)
        for _ in range(_DESCENTS):
            step = -inverse @ slope
            step *= min(1, 0.1 / (np.abs(step).max() + 1e-30))
            for _ in range(6):
                found = self.ties.fitted(best.state + step @ ways)
                if found and found.load < best.load:
                    break
                step /= 2.5
            else:
                break
            gain, best = 1 - found.load / best.load, found
            if gain < 1e-5 * len(ways):
                break
            change = best._slope(ways) - slope
            if (bend := step @ change) > 1e-12:
                keep = np.eye(len(ways)) - np.outer(step, change) / bend
                inverse = keep @ inverse @ keep.T + np.outer(step, step) / bend
            slope += change
        return best

    def _slope(self, ways: Array) -> Array:
        beside = (self.ties.fitted(self.state + 1e-6 * way, enough=1e-8) for way in ways)
        return np.array([1e6 * (each.load / self.load - 1) if each else 0 for each in beside])


def fit_of(sketch: Sketch, marks: Landmarks) -> Fit | None:
    """None if the sketch cannot be made a mechanism."""
    ties = Ties(sketch, marks)
    return ties.fitted(ties.start)
