"""Every way in which a slab's panels can lie, with its yield lines and its work."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.slabs.creases import creasing_of
from yieldline.derivations.bodies.slabs.fitting import check_fixed_parts, fault, fit, outlines
from yieldline.derivations.bodies.slabs.folds import Fold, fan_folds, straight_fold
from yieldline.derivations.bodies.slabs.jumps import line_jumps, rim_jumps
from yieldline.derivations.bodies.slabs.loads import check_place, slab_load_work
from yieldline.derivations.bodies.slabs.membrane import Arching, arching_of
from yieldline.derivations.bodies.slabs.motion import (
    WHOLE_SLAB,
    Deflections,
    deflection,
    find_motion,
    sinking,
)
from yieldline.derivations.bodies.slabs.plan import Plan, Tile
from yieldline.derivations.bodies.slabs.ribs import bend_work, bends
from yieldline.derivations.bodies.slabs.seams import (
    REST,
    Border,
    beyond_rim,
    find_seams,
    share_out_slab,
)
from yieldline.derivations.geometry.arrangements import explore_arrangements
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.freedoms import driven_side, scale_motion
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.arrangement import Arrangement, Misfit
from yieldline.derivations.terms.records import Folding, Hinging, Pushing

_KINDS = {1: "sagging", -1: "hogging"}


@dataclass(frozen=True)
class Pattern:
    """The layout of a slab: its tiles, their deflections and the yield lines."""

    tiles: tuple[Tile, ...]
    motion: Deflections
    # Where the deflection is 1, downwards unless `lifts`.
    peak: Vector
    lifts: bool
    folds: tuple[Fold, ...]
    # Where beams yield.
    hinges: tuple[Vector, ...]

    @property
    def slopes(self) -> list[tuple[str, Vector]]:
        """The gradient of each plane panel that moves. The first copy stands for the others."""
        found: dict[str, Vector] = {}
        for tile in self.tiles:
            if tile in self.motion and not tile.arc:
                found.setdefault(tile.label, self.motion[tile][1:])
        return list(found.items())


def patterns(plan: Plan, declared: Domain, sense: int) -> Iterator[Arrangement[Pattern] | Misfit]:
    """Each arrangement of the panels, or the reason why it makes no mechanism."""
    return explore_arrangements(
        declared.interior(),
        outlines(plan),
        partial(fault, plan),
        partial(fit, plan),
        partial(_arranged, plan, sense),
        "panels",
        plan.is_endless,
    )


def _arranged(plan: Plan, sense: int, decider: Decider) -> Arrangement[Pattern]:
    check_fixed_parts(plan, decider)
    for load in plan.loads:
        check_place(load, plan.plate, decider)
    tiles = share_out_slab(plan, decider)
    joins = find_seams(plan, tiles, decider)
    rims = {tile: beyond_rim(tile, tile.arc, plan, decider) for tile in tiles if tile.arc}
    motion = find_motion(plan, tiles, joins, decider)
    peak, height = _peak(motion, decider)
    motion = scale_motion(motion, 1 / height)
    works = [
        decider.simplify(slab_load_work(load, plan.plate, motion, decider)) for load in plan.loads
    ]
    side = driven_side(plan.loads, works, sense, decider)
    motion = scale_motion(motion, sp.Integer(side))

    folds: list[Fold] = []
    found, jumps = bends(plan, motion, decider)
    straight = {seam: straight_fold(seam, motion, plan.plate, decider) for seam in joins}
    for seam, fold in straight.items():
        if fold:
            folds.append(fold)
            jumps += (
                line_jumps(seam, fold.side, motion, plan.plate, decider) if fold.work != 0 else ()
            )
    for tile, beyond in rims.items():
        folds += fan_folds(tile, beyond, motion[tile][0], plan.plate, decider)
        jumps += rim_jumps(tile, plan.plate, decider) if beyond is REST else ()
    arching = Arching()
    if plan.plate.membrane:
        creasing = creasing_of(plan.plate, tiles, straight, rims, motion, decider)
        arching = arching_of(creasing, plan, _greatest(motion, decider), decider)
    bending = [(each.rib.label, *bend_work(each, decider)) for each in found]
    terms = _folding([each for each in folds if each not in arching.replaced], bending, decider)
    bent = {rib for each in found for rib in (each.rib, each.other)}
    met = [*(work != 0 for work in works), *(rib in bent for rib in plan.ribs)]
    pushes = [
        (load.is_live, Pushing(load.label, load.size, side * work))
        for load, work in zip(plan.loads, works, strict=True)
    ]
    return Arrangement(
        decider.recorded,
        Pattern(tiles, motion, peak, side < 0, tuple(folds), tuple(each.at for each in found)),
        (
            *arching.terms,
            *terms,
            *(push for is_live, push in pushes if not is_live),
        ),
        tuple(push for is_live, push in pushes if is_live),
        met=frozenset(index for index, is_met in enumerate(met) if is_met),
        jumps=tuple(jumps),
        variables=arching.variables,
    )


def _folding(
    folds: list[Fold], bending: list[tuple[str, int, Hinging]], decider: Decider
) -> list[Folding]:
    """One term for all the lines, or all the hinges, of one name that fold one way."""
    totals: dict[str, Folding] = {}
    resisted = [(each.label, each.side, each.work, each.rows) for each in folds]
    for name, way, work, rows in (*resisted, *((n, way, r.work, (r,)) for n, way, r in bending)):
        label = f"{name}, {_KINDS[way]}"
        earlier = totals.get(label, Folding(label, sp.S.Zero))
        totals[label] = Folding(label, earlier.work + work, (*earlier.rows, *rows))
    return [replace(e, work=decider.simplify(e.work)) for e in totals.values() if e.work != 0]


def _heights(motion: Deflections) -> list[tuple[Vector, sp.Expr]]:
    """Each corner that may move, with its deflection beyond the sinking of all."""
    return [
        (tile.arc.centre, motion[tile][0])
        if tile.arc
        else (corner, deflection(motion, Border(tile), corner))
        for tile in motion
        for corner in tile.corners or [()] * bool(tile.arc)
    ]


def _peak(motion: Deflections, decider: Decider) -> tuple[Vector, sp.Expr]:
    """The corner that moves most, and by how much. If the slab sinks, a point of a fan's rim."""
    if WHOLE_SLAB in motion:
        return next(tile.arc.at(sp.S.Zero) for tile in motion if tile.arc), sinking(motion)
    heights = _heights(motion)
    sizes = [abs(float(on_arrays(height, decider.reference))) for _, height in heights]
    return next(pair for pair, s in zip(heights, sizes, strict=True) if s > 0.999 * max(sizes))


def _greatest(motion: Deflections, decider: Decider) -> sp.Expr:
    """The size of the greatest deflection. Unlike the peak, it is so all over the arrangement."""
    greatest = sp.S.One
    for _, height in _heights(motion):
        for size in (height + sinking(motion), -height - sinking(motion)):
            if decider.sign(size - greatest, "the same point deflects most") > 0:
                greatest = size
    return greatest
