"""Where a yield line can come to lie on a free face, a joint or an edge."""

from collections.abc import Iterator

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero, lowest_terms
from yieldline.derivations.algebra.vectors import Vector, dot, mean, minus
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.endless import far_limit, finite_points
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.geometry.polygons import twice_area
from yieldline.derivations.terms.arrangement import Jump


def jumps_on_reaching(line: Facet, target: Facet, words: str, decider: Decider) -> Iterator[Jump]:
    """The jump, if any, where a line comes to lie on a target. None if it does so already."""
    gaps = tuple(far_limit(sp.sympify(target.height(point))) for point in line.points)
    if not all(map(decider.is_zero, gaps)):
        overlaps = [dot(line.normal, line.normal)]
        if len(line.points) == 2:
            # Two segments in line overlap where their middles are nearer than their half lengths.
            is_endless = any(target.endless) or finite_points(target.points) != target.points
            apart = minus(mean(line.points), mean(target.points))
            lengths = sum(sp.sqrt(dot(f.normal, f.normal)) for f in (line, target))
            overlaps += [] if is_endless else [lengths**2 / 4 - dot(apart, apart)]
        yield Jump(words, gaps, tuple(overlaps))


def without_repeats(corners: tuple[Vector, ...]) -> tuple[Vector, ...]:
    """The corners that are left where some have come together. None, if there is no area left."""
    corners = tuple(dict.fromkeys(tuple(map(lowest_terms, corner)) for corner in corners))
    return () if len(corners[0]) == 2 and is_zero(twice_area(corners)) else corners
