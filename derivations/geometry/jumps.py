"""Where a yield line can come to lie on a free face, a joint or an edge."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero, lowest_terms
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import Vector, dot, mean, minus
from yieldline.derivations.geometry.contacts import Layout
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.geometry.parts import Jump
from yieldline.derivations.geometry.polygons import twice_area
from yieldline.derivations.geometry.scene import Scene
from yieldline.derivations.minimiser.problem import Point


def reaching(line: Facet, target: Facet, words: str, decider: Decider) -> Iterator[Jump]:
    """None if the two are in line already."""
    gaps = tuple(sp.sympify(target.height(point)) for point in line.points)
    if not all(map(decider.is_zero, gaps)):
        overlaps = [dot(line.normal, line.normal)]
        if len(line.points) == 2:
            # Two segments in line overlap where their middles are nearer than their half lengths.
            apart = minus(mean(line.points), mean(target.points))
            lengths = sum(sp.sqrt(dot(f.normal, f.normal)) for f in (line, target))
            overlaps += [] if any(target.endless) else [lengths**2 / 4 - dot(apart, apart)]
        yield Jump(words, gaps, tuple(overlaps))


def jumps_of(scene: Scene, layout: Layout, decider: Decider) -> Iterator[Jump]:
    targets = [(facet, "the surface") for facet in (*layout.outline, *map(Facet, scene.free))]
    targets += [(Facet(points), f"'{label}'") for label, points, _ in scene.joints]
    for contact in layout.contacts:
        facet = contact.face.facet
        if not all(decider.is_zero(part) for p in facet.points for part in contact.jump(p)):
            for target, name in targets:
                yield from reaching(facet, target, f"'{contact.label}' on {name}", decider)


def without_repeats(corners: tuple[Vector, ...]) -> tuple[Vector, ...]:
    """The corners that are left where some have come together. None, if there is no area left."""
    corners = tuple(dict.fromkeys(tuple(map(lowest_terms, corner)) for corner in corners))
    return () if len(corners[0]) == 2 and is_zero(twice_area(corners)) else corners


def scene_at(scene: Scene, point: Point) -> Scene:
    """Without the blocks that shrink to nothing there."""
    scene = with_values(scene, point)
    shapes = (
        s if s.spiral else replace(s, corners=without_repeats(s.corners)) for s in scene.shapes
    )
    return replace(scene, shapes=tuple(shape for shape in shapes if shape.corners))
