"""Find what lies beyond each edge of each panel."""

from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import combinations

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, cross, dot, mean, minus, times
from yieldline.derivations.bodies.slabs.fitting import rays
from yieldline.derivations.bodies.slabs.plan import Plan, Tile
from yieldline.derivations.bodies.slabs.rates import axis_length, has_root
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider, Glance
from yieldline.derivations.geometry.facets import Facet, Side, clip, split_facets
from yieldline.derivations.geometry.polygons import convex_parts, faces
from yieldline.derivations.geometry.regions import divide_by_regions
from yieldline.derivations.language.slabs import Arc, Polygon, Support

# What lies beyond an edge where the slab goes on, at rest.
REST = Support("clamped")


@dataclass(frozen=True)
class Border:
    """A side of a tile. For a fan, `ray` is the angle of that side."""

    tile: Tile
    ray: sp.Expr | None = None


@dataclass(frozen=True)
class Seam:
    """A segment, with its normal away from `near`, and what it is joined to."""

    facet: Facet
    near: Border
    # Another tile, or else a support.
    far: Border | None
    support: Support | None = None
    # The number of the slab's edge, if it lies on one.
    edge: int = 0


def across_axis(tile: Tile, inside: Vector, decider: Decider) -> Vector:
    """The gradient that turning about the axis gives, with a point `inside` going down."""
    normal = Facet(tile.axis).normal
    side = decider.sign(dot(normal, minus(inside, tile.axis[0]))) or 1
    if tile.turns is None:
        return times(side, normal)
    rate = tile.turns / axis_length(tile)
    is_plain = not (has_root(rate) or rate.has(sp.Abs))
    return times(side * (rate if is_plain else tile.turns / decider.length(normal)), normal)


def share_out_slab(plan: Plan, decider: Decider) -> tuple[Tile, ...]:
    """The tiles, each with its corners. One that deflects least nowhere is left out."""
    outline = plan.plate.outline
    if plan.tiles[0].corners or plan.tiles[0].arc:
        return plan.tiles
    if len(convex_parts(outline, decider)) > 1:
        raise InputError("The slab is not convex, so its panels need their corners. Give them.")
    slopes = {tile: across_axis(tile, mean(outline), decider) for tile in plan.tiles}

    def lead(low: Tile, high: Tile, point: Vector) -> sp.Expr:
        deeper, own = (dot(slopes[tile], minus(point, tile.axis[0])) for tile in (high, low))
        return sp.sympify(deeper - own)

    found = []
    for tile in plan.tiles:
        leads: list[Side] = [
            partial(lead, tile, other) for other in plan.tiles if other is not tile
        ]
        corners = _clipped(outline, leads, decider)
        found += [replace(tile, corners=corners)] if corners else []
    return tuple(found)


def _clipped(outline: Polygon, sides: list[Side], decider: Decider) -> Polygon:
    """What some half-planes leave of a convex outline.

    It keeps its corners while each lies within all sides, whatever the steps on the way decided.
    """

    def by(judge: Decider) -> Polygon:
        return reduce(lambda left, keep: left and clip(left, keep, judge), sides, outline)

    corners = by(Glance(decider.domain, decider.reference))
    for keep in (*sides, *(edge.height for edge in faces(outline, decider))):
        for corner in corners:
            decider.sign(keep(corner))
    return corners or by(decider)


def find_seams(plan: Plan, tiles: tuple[Tile, ...], decider: Decider) -> list[Seam]:
    """Cut the sides of the tiles by what lies beyond them."""
    plate = plan.plate
    sides = [side for tile in tiles for side in _sides(tile, decider)]
    left = [
        [Facet(piece) for piece in divide_by_regions([facet.points], plate.openings, decider)[1]]
        for _, facet in sides
    ]
    found = []
    for (i, (near, first)), (j, (far, second)) in combinations(enumerate(sides), 2):
        if near.tile is not far.tile:
            shared, left[i] = split_facets(left[i], second, decider)
            if shared:
                left[j] = split_facets(left[j], first, decider)[1]
                found += [Seam(facet, near, far) for facet in shared]
    edges = faces(plate.outline, decider) if plate.outline else []
    for (near, _), facets in zip(sides, left, strict=True):
        for number, (edge, support) in enumerate(zip(edges, plate.edges, strict=False), 1):
            shared, facets = split_facets(facets, edge, decider)
            found += [Seam(facet, near, None, support, number) for facet in shared]
        if facets and not plan.has_rest:
            raise _gap(near.tile, f"its edge {list(facets[0].points)}")
        if (
            facets
            and plate.outline
            and divide_by_regions([facets[0].points], [plate.outline], decider)[1]
        ):
            raise MisfitError(f"{near.tile.name} reaches outside the slab. Check its corners.")
        found += [Seam(facet, near, None, REST) for facet in facets]
    return found


def beyond_rim(tile: Tile, arc: Arc, plan: Plan, decider: Decider) -> Support:
    """What holds the rim of a fan: the edge of a round slab, or the slab at rest."""
    radius = plan.plate.radius
    if radius is not None:
        gaps = [
            *arc.centre,
            dot(arc.first, arc.second),
            cross(arc.first, arc.second) ** 2 - radius**4,
        ]
        if all(map(decider.is_zero, [*gaps, dot(arc.first, arc.first) - radius**2])):
            return plan.plate.edges[0]
    if not plan.has_rest:
        raise _gap(tile, "its rim")
    return REST


def _sides(tile: Tile, decider: Decider) -> list[tuple[Border, Facet]]:
    if tile.arc is None:
        return [(Border(tile), facet) for facet in faces(tile.corners, decider)]
    angles = (sp.S.Zero, tile.arc.sweep)
    return [(Border(tile, t), ray) for t, ray in zip(angles, rays(tile.arc, decider), strict=False)]


def _gap(tile: Tile, place: str) -> MisfitError:
    return MisfitError(
        f"There is a gap beside {tile.name}, along {place}. Give neighbouring panels the same "
        "corners there, or add Panel.rest() if what they leave of the slab stays where it is."
    )
