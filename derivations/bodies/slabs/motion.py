"""The one motion in which every panel stays plane, on its supports, and joined to the others.

Each condition is linear in the deflections. It removes one from a list of independent motions.
"""

from collections.abc import Iterator, Mapping
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, mean, minus, times
from yieldline.derivations.bodies.slabs.fans import slope
from yieldline.derivations.bodies.slabs.fitting import is_centre
from yieldline.derivations.bodies.slabs.plan import Plan, Tile
from yieldline.derivations.bodies.slabs.seams import Border, Seam, across_axis
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, is_within, split_facets
from yieldline.derivations.geometry.freedoms import STILL, motions_without
from yieldline.derivations.geometry.polygons import contains, faces
from yieldline.derivations.geometry.regions import divide_by_regions
from yieldline.derivations.language.slabs import Polygon

# For each tile that moves: the deflection at the origin, downwards, and its gradient.
# For a fan, the deflection of its centre and two zeros.
Deflections = Mapping[Tile, Vector]
_AT_REST = "the slab at rest"


# If this is among the tiles of a motion, all of the slab sinks by its deflection. The others then
# deflect by so much more.
WHOLE_SLAB = Tile("rest", "the rest of the slab", (), (), None, None)


def sinking(motion: Deflections) -> sp.Expr:
    """How far the slab round the panels sinks."""
    return motion.get(WHOLE_SLAB, STILL)[0]


def gradient(motion: Deflections, border: Border | None) -> Vector:
    """The gradient of the deflection beside a border. Beyond a support it is zero."""
    if border is None:
        return STILL[1:]
    height, *own = motion.get(border.tile, STILL)
    return times(height, slope(border.tile.arc, border.ray)) if border.tile.arc else tuple(own)


def deflection(motion: Deflections, border: Border | None, point: Vector) -> sp.Expr:
    """The deflection of the tile behind a border, at a point."""
    if border is None:
        return sp.S.Zero
    arm = minus(point, border.tile.arc.centre) if border.tile.arc else point
    return motion.get(border.tile, STILL)[0] + dot(gradient(motion, border), arm)


def find_motion(
    plan: Plan,
    tiles: tuple[Tile, ...],
    seams: list[Seam],
    decider: Decider,
    only: Deflections | None = None,
) -> Deflections:
    """Find how the panels deflect, to a factor. With `only`, that motion is merely checked."""
    motions = list(_independent(plan, tiles, decider)) if only is None else [only]
    meant = [tile for tile in tiles if tile.axis or tile.arc]

    def is_spoilt() -> bool:
        return not motions or not all(any(tile in each for each in motions) for tile in meant)

    if _stands_on_column(plan, tiles, decider):
        _check_rest_can_sink(plan, tiles, seams, decider)
        motions += [{WHOLE_SLAB: (sp.S.One, *STILL[1:])}] if only is None else []
    for border, point, support in _held_points(plan, tiles, seams, decider):
        miss = deflection if support == _AT_REST else _whole_deflection
        motions = motions_without(motions, partial(miss, border=border, point=point), decider)
        if is_spoilt():
            raise MisfitError(
                f"{border.tile.name} would move {support} at {point}. "
                "A panel can turn only about a line through all that holds it: split it there."
            )
    held = [tile.name for tile in tiles if not any(tile in each for each in motions)]
    for seam in seams:
        for point in seam.facet.points if seam.far else ():
            motions = motions_without(motions, partial(_step, seam=seam, point=point), decider)
            if is_spoilt():
                raise _not_plane(seam, held)
    if len(motions) > 1 and plan.inherited:
        inherited = dict(plan.inherited)
        return find_motion(
            plan,
            tiles,
            seams,
            decider,
            {t: inherited[t.name] for t in (*tiles, WHOLE_SLAB) if t.name in inherited},
        )
    if len(motions) > 1:
        smallest = min(motions, key=len)
        raise InputError(
            f"The panels can move in {len(motions)} independent ways, one of them with "
            f"{next(iter(smallest)).name}. Give it an `axis`, or `turns` to it and "
            "to another panel, or declare each way as a mechanism of its own."
        )
    return motions[0]


def _independent(plan: Plan, tiles: tuple[Tile, ...], decider: Decider) -> Iterator[Deflections]:
    one, zero = sp.S.One, sp.S.Zero
    together = {}
    for tile in tiles:
        if tile.axis:
            # Panels that were shared out went down at the middle of the slab.
            inside = mean(tile.corners if tile in plan.tiles else plan.plate.outline)
            tilt = across_axis(tile, inside, decider)
            plane = (-dot(tilt, tile.axis[0]), *tilt)
            if tile.turns is None:
                yield {tile: plane}
            else:
                together[tile] = plane
        else:
            planes = [(one, zero, zero), (zero, one, zero), (zero, zero, one)]
            yield from ({tile: plane} for plane in planes[: 1 if tile.arc else 3])
    if together:
        yield together


def _held_points(
    plan: Plan, tiles: tuple[Tile, ...], seams: list[Seam], decider: Decider
) -> Iterator[tuple[Border, Vector, str]]:
    for seam in seams:
        if seam.support and seam.support.holds:
            support = f"the support of edge {seam.edge}" if seam.edge else _AT_REST
            yield from ((seam.near, point, support) for point in seam.facet.points)
    for column in plan.plate.columns:
        for tile in tiles:
            if tile.corners and contains(tile.corners, column, decider):
                yield Border(tile), column, "the support of the column"
            elif tile.arc and is_centre(tile.arc, column, decider):
                yield Border(tile, sp.S.Zero), column, "the support of the column"
    for number, wall in enumerate(plan.plate.walls, 1):
        for tile in (tile for tile in tiles if tile.corners):
            points = _touching(wall, tile.corners, decider)
            yield from ((Border(tile), point, f"wall {number}") for point in points)


def _touching(wall: Polygon, corners: Polygon, decider: Decider) -> list[Vector]:
    """The ends of what a polygon holds of a wall, or else the points where the two only touch."""
    inside = divide_by_regions([wall], [corners], decider)[0]
    line = Facet(wall)
    ends = [end for end in wall if not inside and contains(corners, end, decider)]
    on_line = (corner for corner in corners if not inside and decider.is_zero(line.height(corner)))
    tips = [corner for corner in on_line if is_within(corner, line.sides(), decider)]
    return [*(end for piece in inside for end in piece), *ends, *tips]


def _whole_deflection(motion: Deflections, border: Border, point: Vector) -> sp.Expr:
    return deflection(motion, border, point) + sinking(motion)


def _stands_on_column(plan: Plan, tiles: tuple[Tile, ...], decider: Decider) -> bool:
    arcs = [tile.arc for tile in tiles if tile.arc]
    return any(is_centre(arc, column, decider) for arc in arcs for column in plan.plate.columns)


def _check_rest_can_sink(
    plan: Plan, tiles: tuple[Tile, ...], seams: list[Seam], decider: Decider
) -> None:
    """Every support must lie under a tile, or it would hold what the tiles leave."""
    plate, planes = plan.plate, [tile.corners for tile in tiles if tile.corners]
    holding = ["its edge"] if plate.radius is not None and plate.edges[0].holds else []
    edges = faces(plate.outline, decider) if plate.outline else []
    for number, (edge, support) in enumerate(zip(edges, plate.edges, strict=False), 1):
        left = [edge] if support.holds else []
        for seam in (seam for seam in seams if seam.edge == number):
            left = split_facets(left, seam.facet, decider)[1]
        holding += [f"edge {number}"] * bool(left)
    for number, wall in enumerate(plate.walls, 1):
        holding += [f"wall {number}"] * bool(divide_by_regions([wall], planes, decider)[1])
    for column in plate.columns:
        has_fan = any(tile.arc and is_centre(tile.arc, column, decider) for tile in tiles)
        if not (has_fan or any(contains(corners, column, decider) for corners in planes)):
            holding.append(f"the column at {column}")
    if holding:
        raise MisfitError(
            f"A fan stands on a column, so the slab round it must sink, but {holding[0]} holds "
            'that. Put a fan on each column and make the edges "symmetry" or "free", or use '
            "triangular panels."
        )


def _step(motion: Deflections, seam: Seam, point: Vector) -> sp.Expr:
    return deflection(motion, seam.near, point) - deflection(motion, seam.far, point)


def _not_plane(seam: Seam, held: list[str]) -> MisfitError:
    assert seam.far
    names = [seam.near.tile.name, seam.far.tile.name]
    stuck = "".join(f" {name} cannot turn, since it would move a support." for name in held)
    return MisfitError(
        f"{names[1]} cannot stay plane and meet {names[0]} along {list(seam.facet.points)}.{stuck} "
        "A yield line must pass through the point where the axes of its two panels cross, "
        "or be parallel to both. Move a corner, or split a panel."
    )
