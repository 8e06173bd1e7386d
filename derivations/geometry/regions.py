"""Cut segments and convex polygons by polygons of any shape."""

from collections.abc import Iterable

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, plus
from yieldline.derivations.geometry.deciding import Decider, coordinates_at
from yieldline.derivations.geometry.facets import Side, clip, opposite
from yieldline.derivations.geometry.polygons import cells

Piece = tuple[Vector, ...]


def divide_by_regions(
    pieces: Iterable[Piece],
    regions: Iterable[Piece],
    decider: Decider,
    with_edges: bool | Vector = True,
) -> tuple[list[Piece], list[Piece]]:
    """The parts inside any of the regions, and the parts outside them all.

    `with_edges` says whether what runs along an edge is inside. If it is a vector, that is so
    where the region lies to that side.
    """
    inside, outside = [], list(pieces)
    for sides in (cell for region in regions for cell in cells(region, decider)):
        parts = [_cut(piece, sides, decider, with_edges) for piece in outside]
        inside += [within for within, _ in parts if within]
        outside = [piece for _, left in parts for piece in left]
    return inside, outside


def _cut(
    piece: Piece, sides: list[Side], decider: Decider, with_edges: bool | Vector
) -> tuple[Piece, list[Piece]]:
    def most(keep: Side) -> float:
        return float(coordinates_at((tuple(map(keep, piece)),), decider.reference).max())

    # The side that excludes most goes first: if it excludes all, nothing else need be decided.
    inside, left = piece, []
    for keep in sorted(sides, key=most):
        if all(decider.is_zero(sp.sympify(keep(point))) for point in inside):
            beside = isinstance(with_edges, tuple) and keep(plus(inside[0], with_edges))
            if with_edges is True or (beside and decider.sign(beside) > 0):
                continue
            return (), [piece]
        left.append(clip(inside, opposite(keep), decider))
        inside = clip(inside, keep, decider)
        if not inside:
            return (), [piece]
    return inside, [points for points in left if points]
