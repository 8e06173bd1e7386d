"""The one motion in which every panel stays plane, on its supports, and joined to the others.

Each condition is linear in the deflections. It removes one from a list of independent motions.
"""

from collections.abc import Iterator, Mapping
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, mean, minus, times
from yieldline.derivations.bodies.slabs.fans import slope
from yieldline.derivations.bodies.slabs.plan import Plan, Tile
from yieldline.derivations.bodies.slabs.seams import Border, Seam, across_axis
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.freedoms import STILL, motions_without
from yieldline.derivations.geometry.polygons import contains

# For each tile that moves: the deflection at the origin, downwards, and its gradient.
# For a fan, the deflection of its centre and two zeros.
Deflections = Mapping[Tile, Vector]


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

    for border, point, support in _held_points(plan, tiles, seams, decider):
        motions = motions_without(motions, partial(deflection, border=border, point=point), decider)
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
            {t: inherited[t.name] for t in tiles if t.name in inherited},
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
        if seam.support and seam.support.kind != "free":
            support = f"the support of edge {seam.edge}" if seam.edge else "the slab at rest"
            yield from ((seam.near, point, support) for point in seam.facet.points)
    for column in plan.plate.columns:
        for tile in tiles:
            if tile.corners and contains(tile.corners, column, decider):
                yield Border(tile), column, "the support of the column"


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
