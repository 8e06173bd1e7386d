"""A pattern as a drawing: its vertices, and the panels between them. And simpler ones like it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.panels import Panels
from yieldline.derivations.finding.segments import (
    TOUCH,
    as_points,
    as_rows,
    lies_on,
    spaced,
)

# The indices of its vertices: first round the outside, and then round each hole.
Face = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Sketch:
    """The faces cover the sheet. Each deflects by height + slope · point, and may be at rest."""

    points: Array
    faces: tuple[Face, ...]
    heights: Array
    slopes: Array

    @cached_property
    def panels(self) -> Panels:
        rows = as_rows(self.points)
        rings = [ring for face in self.faces for ring in face]
        of_ring = np.repeat(np.arange(len(rings)), [*map(len, rings)])
        of_face = np.repeat(np.arange(len(self.faces)), [*map(len, self.faces)])
        closed = shapely.linearrings(rows[np.concatenate(rings)], indices=of_ring)
        return Panels(shapely.polygons(closed, indices=of_face), self.heights, self.slopes)

    @property
    def is_moving(self) -> Array:
        sizes = np.abs(self.heights) + np.abs(self.slopes)
        return np.asarray(sizes > 1e-7 * max(sizes.max(), 1e-2))

    def vertices(self, face: int) -> list[int]:
        return [vertex for ring in self.faces[face] for vertex in ring]

    @cached_property
    def sides(self) -> dict[tuple[int, int], int]:
        """The face on the left of each side."""
        return {
            side: number
            for number, face in enumerate(self.faces)
            for ring in face
            for side in zip(ring, (*ring[1:], ring[0]), strict=True)
        }

    @property
    def shortest(self) -> float:
        """The length of the shortest side."""
        return float(np.abs(np.diff(self.points[np.array([*self.sides])])).min())

    @property
    def intricacy(self) -> tuple[int, int]:
        moving = np.flatnonzero(self.is_moving).tolist()
        return len(moving), len({vertex for face in moving for vertex in self.vertices(face)})


def sketch_of(panels: Panels, fixed: Array, is_exact: bool = True) -> Sketch:
    """A vertex at which just two sides meet is kept only if it is among the `fixed` points.

    Where the motion is exact, one at a bend is kept too.
    """
    shapes = shapely.orient_polygons(panels.shapes)
    rings = [[as_points(ring)[:-1] for ring in shapely.get_rings(shape)] for shape in shapes]
    points = spaced(np.concatenate([ring for face in rings for ring in face]))
    faces = [
        [np.abs(ring[:, None] - points).argmin(axis=1).tolist() for ring in face] for face in rings
    ]
    whole = Sketch(
        points, tuple(tuple(map(tuple, f)) for f in faces), panels.heights, panels.slopes
    )
    beside: dict[int, set[int]] = {}
    for first, second in whole.sides:
        beside.setdefault(first, set()).add(second)
        beside.setdefault(second, set()).add(first)
    is_fixed = np.abs(points[:, None] - fixed).min(axis=1, initial=1) < TOUCH
    idle = {
        vertex
        for vertex, others in beside.items()
        if len(others) == 2
        and not is_fixed[vertex]
        and (not is_exact or lies_on(tuple(points[list(others)]), points[vertex]))
    }
    return _relabelled(whole, dict.fromkeys(idle, -1))


def _relabelled(sketch: Sketch, changes: Mapping[int, int]) -> Sketch:
    """Some vertices become others, or vanish (-1). So does a face with fewer than three left."""

    def ring_of(ring: tuple[int, ...]) -> tuple[int, ...]:
        kept = [new for vertex in ring if (new := changes.get(vertex, vertex)) >= 0]
        return tuple(vertex for n, vertex in enumerate(kept) if vertex != kept[n - 1])

    faces = [[ring_of(ring) for ring in face] for face in sketch.faces]
    kept = [number for number, face in enumerate(faces) if len(face[0]) > 2]
    used = sorted({vertex for number in kept for ring in faces[number] for vertex in ring})
    index = {vertex: number for number, vertex in enumerate(used)}
    return Sketch(
        sketch.points[used],
        tuple(
            tuple(tuple(map(index.__getitem__, r)) for r in faces[n] if len(r) > 2) for n in kept
        ),
        sketch.heights[kept],
        sketch.slopes[kept],
    )


def simpler_sketches(sketch: Sketch, fixed: Array, ranks: Array) -> Iterator[Sketch]:
    """Without the weakest folds, or without the shortest sides. Their planes no longer quite meet.

    Of two vertices that become one, that of the higher rank stays where it is.
    """
    sides, points = sketch.sides, sketch.points
    lengths = {side: abs(points[side[0]] - points[side[1]]) for side in sides}
    works: Counter[tuple[int, int]] = Counter()
    for (start, end), near in sides.items():
        if (far := sides.get((end, start), near)) < near:
            works[near, far] += lengths[start, end] * abs(sketch.slopes[near] - sketch.slopes[far])
    short = {s: length for s, length in lengths.items() if min(ranks[list(s)]) < ranks.max()}
    options: list[Any] = [
        (work / sum(works.values()), _merged, pair) for pair, work in works.items()
    ]
    options += [(length / 2, _collapsed, tuple(sorted(side))) for side, length in short.items()]
    # Those that a symmetry makes alike go together.
    alike: dict[tuple[float, Any], list[Any]] = {}
    for size, change, pair in options:
        alike.setdefault((round(size, 6), change), []).append(pair)
    for (_, change), pairs in sorted(alike.items(), key=lambda each: each[0][0]):
        if (changed := change(sketch, pairs, ranks)) and len(changed.faces):
            changed = sketch_of(changed.panels, fixed, is_exact=False)
            yield from [changed] if len(changed.faces) and changed.is_moving.any() else []


def _groups(pairs: list[tuple[int, int]]) -> list[list[int]]:
    groups: list[set[int]] = []
    for pair in pairs:
        joined = set(pair).union(*(group for group in groups if group & set(pair)))
        groups = [*(group for group in groups if not group & joined), joined]
    return [sorted(group) for group in groups]


def _merged(sketch: Sketch, pairs: list[tuple[int, int]], _: Array) -> Sketch | None:
    """The largest of the faces that become one keeps its plane."""
    panels = replace(sketch.panels, shapes=sketch.panels.shapes.copy())
    is_kept = np.ones(len(sketch.faces), dtype=bool)
    for group in _groups(pairs):
        first = max(group, key=shapely.area(panels.shapes).__getitem__)
        panels.shapes[first] = shapely.union_all(panels.shapes[group])
        is_kept[group], is_kept[first] = False, True
    if (shapely.get_num_geometries(panels.shapes) > 1).any():
        return None
    left = Panels(panels.shapes[is_kept], panels.heights[is_kept], panels.slopes[is_kept])
    return sketch_of(left, sketch.points)


def _collapsed(sketch: Sketch, pairs: list[tuple[int, int]], ranks: Array) -> Sketch | None:
    points, changes = sketch.points.copy(), dict[int, int]()
    for group in _groups(pairs):
        best = [vertex for vertex in group if ranks[vertex] == ranks[group].max()]
        points[best[0]] = points[best].mean()
        changes |= dict.fromkeys(group, best[0])
    changed = _relabelled(replace(sketch, points=points), changes)
    return changed if changed.faces and shapely.is_valid(changed.panels.shapes).all() else None


def with_ridges(sketch: Sketch, ranks: Array) -> Iterator[Sketch]:
    """Where four panels meet in a free point, each way to draw that out into a line."""
    sides = sketch.sides
    for vertex in np.flatnonzero(ranks == 0).tolist():
        arms = {end: sketch.points[end] - sketch.points[vertex] for s, end in sides if s == vertex}
        ends = sorted(arms, key=lambda end: float(np.angle(arms[end])))
        for first in (0, 1) if len(ends) == 4 else ():
            moved, new = ends[first : first + 2], len(sketch.points)
            way = sum(arms[end] / abs(arms[end]) * (1 if end in moved else -1) for end in ends)
            step = 0.02 * way / abs(way)
            points = np.append(sketch.points, sketch.points[vertex] + step)
            points[vertex] -= step
            faces = [tuple(_split(r, vertex, new, moved) for r in face) for face in sketch.faces]
            yield replace(sketch, points=points, faces=tuple(faces))


def _split(ring: tuple[int, ...], vertex: int, new: int, moved: list[int]) -> tuple[int, ...]:
    """The sides from the vertex to those that are `moved` start from the new one instead."""
    if vertex not in ring:
        return ring
    place = ring.index(vertex)
    beside = ring[place - 1], ring[(place + 1) % len(ring)]
    own = dict.fromkeys(new if each in moved else vertex for each in beside)
    return (*ring[:place], *own, *ring[place + 1 :])
