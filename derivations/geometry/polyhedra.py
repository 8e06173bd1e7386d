"""Convex blocks in space: their faces, whether they are sound, and when they fit."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from yieldline.derivations.algebra.numeric import Array, Values
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.geometry.deciding import Decider, coordinates_at
from yieldline.derivations.geometry.facets import Facet, Side, opposite
from yieldline.derivations.logic.conditions import Condition, Sign, all_of, any_of
from yieldline.derivations.terms.body import without_number

Corners = tuple[Vector, ...]
_FLAT = 1e-9


def _hull(points: Array) -> tuple[Array, list[list[int]]]:
    """The planes of the faces, and each one's corners, anticlockwise from outside."""
    from scipy.spatial import ConvexHull

    planes, rings = [], {}
    for plane in ConvexHull(points).equations:
        on = np.flatnonzero(np.abs(_heights(plane, points)) < _FLAT * np.ptp(points))
        arms = points[on] - points[on].mean(axis=0)
        angles = np.arctan2(np.cross(arms[0], arms) @ plane[:3], arms @ arms[0])
        angles[0] = 0
        if tuple(on) not in rings:
            rings[tuple(on)] = on[np.argsort(angles % (2 * np.pi))].tolist()
            planes.append(plane)
    return np.array(planes), [rings[key] for key in sorted(rings)]


def _heights(planes: Array, points: Array) -> Array:
    return np.asarray(planes[..., :3] @ points.T + planes[..., 3:])


def outline_fault(
    named: list[tuple[str, Corners]], whole: Corners, _: Corners, at: Values
) -> str | None:
    """What is wrong with the blocks at this point, if anything."""
    named = named + [("`body`", whole)] * bool(whole)
    solids: dict[str, tuple[Array, Array]] = {}
    for name, corners in named:
        points = coordinates_at(corners, at)
        try:
            planes, rings = _hull(points)
        except (RuntimeError, ValueError, IndexError):  # Qhull's error is the first.
            return f"{name} is flat. Give it corners that enclose a volume"
        if any(sum(i in ring for ring in rings) < 2 for i in range(len(points))):
            return f"{name} is not convex. Split it into convex blocks that move alike"
        solids[name] = planes, points
    slack = _FLAT * max(np.ptp(points) for _, points in solids.values())
    body = solids.pop("`body`", None)
    for (first, a), (second, b) in combinations(solids.items(), 2):
        if not any((_heights(x[0], y[1]).min(axis=1) > -slack).any() for x, y in ((a, b), (b, a))):
            return f"{first} and {second} overlap: no face parts them. Check their corners"
    for name, (_planes, points) in solids.items():
        if body and _heights(body[0], points).max() > slack:
            return f"{name} reaches outside `body`. Check their corners"
    return None


def faces(corners: Corners, decider: Decider) -> list[Facet]:
    return [Facet(tuple(corners[i] for i in ring)) for ring in _hull(decider.place(corners))[1]]


def cells(corners: Corners, decider: Decider) -> list[list[Side]]:
    return [[opposite(face.height) for face in faces(corners, decider)]]


def fit(
    blocks: list[tuple[str, Corners]], whole: Corners, _: Corners, decider: Decider
) -> Iterator[tuple[Condition, str]]:
    """Every block stays convex and in the body, and a face parts each two."""

    def beyond(face: Facet, corners: Corners, side: int) -> Condition:
        heights = (face.height(corner) for corner in corners if corner not in face.points)
        return all_of(*(Sign(side * height) for height in heights if not decider.is_zero(height)))

    named = [(name, corners, faces(corners, decider)) for name, corners in blocks]
    walls = faces(whole, decider) if whole else []
    for name, corners, own in [*named, ("the body", whole, walls)]:
        yield from (
            (beyond(face, corners, -1), f"{without_number(name)} cannot turn inside out")
            for face in own
        )
        yield from (
            (beyond(face, corners, -1), f"{without_number(name)} stays in the body")
            for face in walls
        )
    for (first, a, a_faces), (second, b, b_faces) in combinations(named, 2):
        options = [(face, b) for face in a_faces] + [(face, a) for face in b_faces]
        parting = [
            beyond(face, other, 1) for face, other in options if _parts(face, other, decider)
        ]
        yield any_of(*parting), f"{without_number(first)} cannot run into {without_number(second)}"


def _parts(face: Facet, corners: Corners, decider: Decider) -> bool:
    own, others = decider.place(face.points), decider.place(corners)
    normal = np.cross(own, np.roll(own, -1, axis=0)).sum(axis=0)
    return bool(
        ((others - own[0]) @ normal).min() > -_FLAT * np.ptp(others) * np.linalg.norm(normal)
    )
