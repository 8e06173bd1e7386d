"""Where the open outline of a body goes on beyond the points that were given."""

from itertools import pairwise

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.vectors import Vector, dot, minus
from yieldline.derivations.bodies.blocks.scene import Scene
from yieldline.derivations.geometry.endless import finite_points
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.logic.conditions import Sign
from yieldline.derivations.logic.domain import Domain


def surface_of(scene: Scene, domain: Domain) -> list[Facet]:
    """An end that a corner can slide past only marks a direction, like a far point of the ground.

    A face that always runs past an end goes into the body there.
    """
    corners = [corner for shape in scene.shapes for corner in shape.corners]
    pairs = list(pairwise(scene.surface))

    def is_passed(end: Vector, before: Vector) -> bool:
        if len(finite_points((end, before))) < 2:
            return False
        in_line = (c for c in corners if is_zero(sp.sympify(Facet((before, end)).height(c))))
        beyond = (dot(minus(corner, end), minus(end, before)) for corner in in_line)
        return any(all(domain.possible(Sign(way * b, ">")) for way in (1, -1)) for b in beyond)

    return [
        Facet(pair, (n == 0 and is_passed(*pair), n == len(pairs) - 1 and is_passed(*pair[::-1])))
        for n, pair in enumerate(pairs)
    ]
