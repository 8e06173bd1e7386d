"""Where a slab's yield line can reach an edge that is weaker than the slab."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

import sympy as sp

from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import dot
from yieldline.derivations.bodies.slabs.folds import regions_against
from yieldline.derivations.bodies.slabs.motion import WHOLE_SLAB, Deflections, gradient
from yieldline.derivations.bodies.slabs.plan import Plan, Plate, Tile
from yieldline.derivations.bodies.slabs.seams import Seam
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.jumps import jumps_on_reaching, without_repeats
from yieldline.derivations.geometry.polygons import faces
from yieldline.derivations.language.slabs import Support
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.terms.arrangement import Jump


def _is_weaker(support: Support, side: int, plate: Plate, decider: Decider) -> bool:
    """Whether a line that folds this way may do less work on the edge than inside the slab."""
    if support.moment is None:
        return support.kind != "clamped"
    tops = [moment for steel in (plate.steel, *plate.regions) for moment in steel.hogging]
    return side < 0 and any(decider.domain.sign(support.moment - own) < 1 for own in tops)


def line_jumps(
    seam: Seam, side: int, motion: Deflections, plate: Plate, decider: Decider
) -> Iterator[Jump]:
    """The places where a straight yield line can reach something weaker."""
    edges = zip(faces(plate.outline, decider) if plate.outline else (), plate.edges, strict=False)
    targets = [(edge, support, f"edge {n}") for n, (edge, support) in enumerate(edges, 1)]
    for number, opening in enumerate(plate.openings, 1):
        targets += [
            (edge, Support("free"), f"opening {number}") for edge in faces(opening, decider)
        ]
    slopes = tuple(part for border in (seam.near, seam.far) for part in gradient(motion, border))
    for edge, support, name in targets:
        if _is_weaker(support, side, plate, decider):
            for jump in jumps_on_reaching(seam.facet, edge, f"a line on {name}", decider):
                yield jump if not support.holds else replace(jump, finite=slopes)
    for region in regions_against(plate, side):
        words = f"a line on the border of region {plate.regions.index(region) + 1}"
        for edge in faces(region.corners, decider):
            found = jumps_on_reaching(seam.facet, edge, words, decider)
            yield from (replace(jump, finite=slopes) for jump in found)


def rim_jumps(tile: Tile, plate: Plate, decider: Decider) -> Iterator[Jump]:
    """The place, if any, where a fan's rim can reach a weaker edge."""
    arc = tile.arc
    if arc and plate.radius is not None and _is_weaker(plate.edges[0], -1, plate, decider):
        reaches = (dot(radius, radius) - plate.radius**2 for radius in (arc.first, arc.second))
        yield Jump("the rim on the edge", tuple(map(sp.sympify, (*arc.centre, *reaches))))


SomePlan = TypeVar("SomePlan", bound=Plan)


def plan_at(plan: SomePlan, point: Point, motion: Deflections) -> SomePlan:
    """Without the panels that shrink to nothing there."""
    plan = with_values(plan, point)
    tiles = [replace(t, corners=without_repeats(t.corners)) if t.corners else t for t in plan.tiles]
    kept = [
        new for old, new in zip(plan.tiles, tiles, strict=True) if new.corners or not old.corners
    ]
    names = {tile.name for tile in (*kept, WHOLE_SLAB)}
    inherited = tuple(
        (t.name, with_values(rates, point)) for t, rates in motion.items() if t.name in names
    )
    if any(sp.Tuple(*rates).has(sp.zoo, sp.nan) for _, rates in inherited):
        inherited = ()
    return replace(plan, tiles=tuple(kept), inherited=inherited)
