"""Triangles that follow every stated line of a slab, and their refinement."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.nodes import grid_nodes
from yieldline.derivations.finding.segments import (
    TOUCH,
    as_rows,
    cross,
    in_order_on,
    is_inside,
    lies_on,
    nearest_on,
    spaced,
    touches,
)
from yieldline.derivations.finding.sheet import Sheet
from yieldline.derivations.finding.solvers import UnsolvedError

_MOST_SPLITS = 30


@dataclass(frozen=True)
class Mesh:
    """`triangles` has rows of three indices of `nodes`, anticlockwise."""

    nodes: Array
    triangles: Array

    @cached_property
    def corners(self) -> Array:
        return np.asarray(self.nodes[self.triangles])

    @cached_property
    def sides(self) -> Array:
        """From each corner of each triangle to the next."""
        return np.asarray(np.roll(self.corners, -1, axis=1) - self.corners)

    @cached_property
    def areas(self) -> Array:
        return np.asarray(cross(self.sides[:, 0], self.sides[:, 1]) / 2)

    @cached_property
    def edges(self) -> tuple[Array, Array]:
        """The nodes of each edge, the lower first, and the edge that each side is."""
        pairs = np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=-1)
        found, places = np.unique(np.sort(pairs.reshape(-1, 2)), axis=0, return_inverse=True)
        return found, places.reshape(-1, 3)


def first_mesh(sheet: Sheet, spacing: float, fineness: int = 1) -> Mesh:
    """Moments turn round a column, a force or a corner, so each is the hub of a wheel."""
    nodes, hubs = grid_nodes(sheet, spacing), _hubs(sheet)
    rims = []
    for hub, spokes in hubs.items():
        own = [each for each in sheet.features if lies_on(each, hub)]
        others = (abs(nearest_on(e, hub) - hub) for e in sheet.features if e not in own)
        gaps = np.abs(sheet.corners - hub)
        radius = min(0.55 * spacing, 0.4 * min([*others, *gaps[gaps > TOUCH]]))
        nodes = nodes[(np.abs(nodes - hub) > 1.3 * radius) | (np.abs(nodes - hub) < TOUCH)]
        arms = [end - hub for each in own for end in each if abs(end - hub) > TOUCH]
        ways = np.sort(np.angle(arms or [1]))
        for first, last in pairwise([*ways, ways[0] + 2 * np.pi]):
            count = max(1, round((last - first) * fineness * spokes / (2 * np.pi)))
            rims += [*(hub + radius * np.exp(1j * np.linspace(first, last, count + 1)[:-1]))]
    nodes = spaced([*nodes, *rims])
    return _conforming(sheet, nodes[touches(sheet.solid, nodes)])


def _hubs(sheet: Sheet) -> dict[complex, int]:
    """Each with the number of spokes for a whole turn."""
    border = sheet.border
    hubs = dict.fromkeys((end for ends in sheet.barriers[len(border) :] for end in ends), 16)
    for start, end in border:
        before = next(a for a, b in border if abs(b - start) < TOUCH)
        turn = np.angle((end - start) / (start - before))
        # Among very many corners, the outline stands for a curve.
        if abs(turn) > 0.3 or len(border) < 12:
            hubs[start] = 16 if turn > 0 else 24
    hubs |= dict.fromkeys(sheet.spots.tolist(), 32)
    corners = sheet.corners
    return {complex(corners[np.abs(corners - hub).argmin()]): count for hub, count in hubs.items()}


def _conforming(sheet: Sheet, nodes: Array) -> Mesh:
    """Delaunay's triangles, with a node added on each stated line until they follow it."""
    from scipy.spatial import Delaunay

    frame = nodes.mean() + 5 * 1j ** np.arange(4)
    for _ in range(_MOST_SPLITS):
        mesh = Mesh(np.append(nodes, frame), Delaunay(as_rows(np.append(nodes, frame))).simplices)
        present = set(map(tuple, mesh.edges[0].tolist()))
        wanted = (pair for each in sheet.features for pair in pairwise(in_order_on(each, nodes)))
        missing = [pair for pair in wanted if tuple(sorted(pair)) not in present]
        if not missing:
            is_kept = is_inside(sheet.solid, mesh.corners.mean(axis=1)) & (mesh.areas > 1e-14)
            if abs(mesh.areas[is_kept].sum() - sheet.solid.area) < 1e-9:
                return Mesh(nodes, mesh.triangles[is_kept])
            break
        nodes = np.append(nodes, nodes[np.array(missing)].mean(axis=1))
    raise UnsolvedError("no mesh follows the slab's lines, as two of them nearly coincide")


def refined(mesh: Mesh, marked: Array) -> Mesh:
    """Halve the longest side of each marked triangle, and of each that shares a halved side."""
    edges, places = mesh.edges
    turns = (np.abs(mesh.sides).round(12).argmax(axis=1)[:, None] + np.arange(3)) % 3
    triangles, places = (np.take_along_axis(e, turns, axis=1) for e in (mesh.triangles, places))
    is_halved = np.zeros(len(edges), dtype=bool)
    while not is_halved[places[marked, 0]].all():
        is_halved[places[marked, 0]] = True
        marked = np.asarray(is_halved[places].any(axis=1))
    middles = np.where(is_halved, len(mesh.nodes) + np.cumsum(is_halved) - 1, -1)[places]
    found = []
    for (a, b, c), (ab, bc, ca) in zip(triangles.tolist(), middles.tolist(), strict=True):
        if ab < 0:
            found.append((a, b, c))
        else:
            found += [(ab, b, c)] if bc < 0 else [(ab, b, bc), (ab, bc, c)]
            found += [(a, ab, c)] if ca < 0 else [(a, ab, ca), (ab, c, ca)]
    return Mesh(np.append(mesh.nodes, mesh.nodes[edges[is_halved]].mean(axis=1)), np.array(found))
