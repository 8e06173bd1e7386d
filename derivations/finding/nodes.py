"""The nodes that yield lines may join, and the pairs of them that are tried."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.segments import (
    TOUCH,
    as_rows,
    cross,
    is_inside,
    lies_on,
    nearest_on,
    spaced,
)
from yieldline.derivations.finding.sheet import Sheet

_RING = np.exp(2j * np.pi * np.arange(24) / 24)


@dataclass(frozen=True)
class Layout:
    """Nodes, the `pairs` of their indices that may be joined, and which of those to start with."""

    nodes: Array
    pairs: Array
    is_first: Array


def grid_lines(corners: Array, spacing: float) -> Array:
    """Coordinates about `spacing` apart, which include those of the corners where they can."""
    values, counts = np.unique(corners.round(11), return_counts=True)
    order = np.argsort(-counts, kind="stable")
    keys = np.sort(spaced([values[0], values[-1], *values[order]], 0.45 * spacing).real)
    steps = (np.linspace(a, b, max(2, round((b - a) / spacing) + 1)) for a, b in pairwise(keys))
    return np.unique(np.concatenate([keys, *steps]))


def grid_nodes(sheet: Sheet, spacing: float) -> Array:
    """The corners, then points on the stated lines, and then a grid that keeps clear of those."""
    xs, ys = (grid_lines(part(sheet.corners), spacing) for part in (np.real, np.imag))
    found, grid = [sheet.corners], (xs[:, None] + 1j * ys).ravel()
    for start, end in sheet.features:
        step = end - start
        is_level = abs(step.real) >= abs(step.imag) - TOUCH
        shares = (xs - start.real) / step.real if is_level else (ys - start.imag) / step.imag
        is_clear = np.minimum(shares, 1 - shares) * abs(step) > 0.3 * spacing
        found.append(start + step * shares[is_clear])
        grid = grid[np.abs(grid - nearest_on((start, end), grid)) > 0.3 * spacing]
    grid = grid[np.abs(grid[:, None] - sheet.corners).min(axis=1) > 0.3 * spacing]
    return np.concatenate([*found, grid[is_inside(sheet.solid, grid)]])


def grid_layout(sheet: Sheet, spacing: float, reach: float, is_plain: bool = False) -> Layout:
    """A grid, with rings round columns and forces, and all lines up to `reach` spacings long.

    For a plain pattern the rings are coarse, and a line may pass through nodes.
    """
    from scipy.spatial import KDTree

    ring = 0.5 * _RING[::3] if is_plain else np.outer((0.2, 0.7), _RING).ravel()
    rings = _settled(sheet, (sheet.spots[:, None] + spacing * ring).ravel(), 0.02 * spacing)
    nodes = spaced([*grid_nodes(sheet, spacing), *rings], TOUCH)
    pairs = KDTree(as_rows(nodes)).query_pairs(reach * spacing, output_type="ndarray")
    pairs = pairs if is_plain else _shortest_each_way(nodes, pairs)
    return _layout(sheet, nodes, _triangulated(nodes), pairs)


def layout_around(sheet: Sheet, lines: Array, step: float) -> Layout:
    """The lines of a pattern, and all that they become as each end moves by a step."""
    from scipy.spatial import KDTree

    ends = spaced(lines.ravel())
    moved = _settled(sheet, ends[:, None] + step * _RING[::3], 0.45 * step)
    moved[np.abs(ends[:, None] - sheet.spots).min(axis=1, initial=1) < TOUCH] = np.nan
    clusters = np.column_stack([ends, moved])
    kept = spaced([*sheet.corners, *ends])
    middles = lines.mean(axis=1)[np.abs(lines[:, 1] - lines[:, 0]) > 2 * step]
    more = spaced([*kept, *middles, *moved[np.isfinite(moved)]], 0.3 * step)
    nodes = spaced([*kept, *more])
    tree = KDTree(as_rows(nodes))
    clusters = tree.query(as_rows(np.where(np.isfinite(clusters), clusters, ends[:, None])))[1]
    first, second = KDTree(as_rows(ends)).query(as_rows(lines))[1].T
    shifted = np.stack(np.broadcast_arrays(clusters[first, :, None], clusters[second, None]), -1)
    near = tree.query(as_rows(nodes), min(len(nodes), 12))[1]
    near = np.stack(np.broadcast_arrays(near[:, :1], near), -1)
    old = np.column_stack([clusters[first, 0], clusters[second, 0]])
    among = np.unique(tree.query(as_rows(np.concatenate([kept, middles])))[1])
    close = KDTree(as_rows(nodes[among])).query(as_rows(nodes[among]), min(len(among), 80))[1]
    close = among[np.stack(np.broadcast_arrays(close[:, :1], close), -1)]
    others = np.concatenate([each.reshape(-1, 2) for each in (shifted, near, close)])
    return _layout(sheet, nodes, np.concatenate([old, _triangulated(nodes)]), others)


def _settled(sheet: Sheet, points: Array, reach: float) -> Array:
    """Each point, put on a stated line that is within reach. Off the slab it is dropped, or NaN."""
    found, gaps = points.copy(), np.full(points.shape, reach)
    for feature in sheet.features:
        nearest = nearest_on(feature, points)
        is_nearer = np.abs(nearest - points) < gaps
        found[is_nearer], gaps[is_nearer] = nearest[is_nearer], np.abs(nearest - points)[is_nearer]
    is_kept = (gaps < reach) | is_inside(sheet.solid, points)
    return np.asarray(found[is_kept] if points.ndim == 1 else np.where(is_kept, found, np.nan))


def _triangulated(nodes: Array) -> Array:
    from scipy.spatial import Delaunay

    triangles = Delaunay(as_rows(nodes)).simplices
    return np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1).reshape(-1, 2)


def _shortest_each_way(nodes: Array, pairs: Array) -> Array:
    """A line that passes through a node is the sum of two shorter ones."""
    both = np.concatenate([pairs, pairs[:, ::-1]])
    steps = nodes[both[:, 1]] - nodes[both[:, 0]]
    ways = np.round(np.angle(steps * np.exp(0.1j)) * 1e7)
    order = np.lexsort((np.abs(steps), ways, both[:, 0]))
    both, ways = both[order], ways[order]
    is_first = (np.diff(ways, prepend=np.inf) != 0) | (np.diff(both[:, 0], prepend=-1) != 0)
    return np.asarray(both[is_first & (both[:, 0] < both[:, 1])])


def _layout(sheet: Sheet, nodes: Array, first: Array, others: Array) -> Layout:
    """Of some pairs, those whose lines stay on the slab and meet no barrier on the way."""
    first, others = (np.sort(each, axis=1) @ (len(nodes), 1) for each in (first, others))
    keys = np.unique(np.concatenate([first, others]))
    pairs = np.column_stack(np.divmod(keys, len(nodes)))
    start, step = nodes[pairs[:, 0]], nodes[pairs[:, 1]] - nodes[pairs[:, 0]]
    length = np.abs(step)
    is_free = (length > 0) & is_inside(sheet.solid, start + step / 2)
    along = step / np.where(length > 0, length, 1)
    for barrier in sheet.barriers:
        near, far = ((end - start) * along.conj() for end in barrier)
        for end in (near, far):
            is_free &= (np.abs(end.imag) > TOUCH) | (
                np.minimum(end.real, length - end.real) < TOUCH
            )
        unit = (barrier[1] - barrier[0]) / abs(barrier[1] - barrier[0])
        sides = np.sort([cross(unit, each - barrier[0]) for each in (start, start + step)], axis=0)
        is_across = (sides[0] < -TOUCH) & (sides[1] > TOUCH)
        is_free &= ~(is_across & (near.imag * far.imag < 0))
        is_free &= ~lies_on(barrier, start + step / 2)
    return Layout(nodes, pairs[is_free], np.isin(keys[is_free], first))
