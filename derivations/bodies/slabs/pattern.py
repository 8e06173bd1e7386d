"""Every way in which a slab's panels can lie, with its yield lines and its work."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.algebra.vectors import Vector, dot, left_of, minus
from yieldline.derivations.bodies.slabs.bending import fold_work
from yieldline.derivations.bodies.slabs.fans import spread
from yieldline.derivations.bodies.slabs.fitting import fault, fit, outlines
from yieldline.derivations.bodies.slabs.jumps import line_jumps, rim_jumps
from yieldline.derivations.bodies.slabs.loads import check_place, slab_load_work
from yieldline.derivations.bodies.slabs.motion import Deflections, deflection, find_motion, gradient
from yieldline.derivations.bodies.slabs.plan import Plan, Plate, Tile
from yieldline.derivations.bodies.slabs.seams import (
    REST,
    Border,
    Seam,
    beyond_rim,
    find_seams,
    share_out_slab,
)
from yieldline.derivations.geometry.arrangements import explore_arrangements
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.freedoms import driven_side, scale_motion
from yieldline.derivations.language.slabs import Arc, Support
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.arrangement import Arrangement, Jump, Misfit
from yieldline.derivations.terms.records import Folding, Pushing

_KINDS = {1: "sagging", -1: "hogging"}


@dataclass(frozen=True)
class Fold:
    """A yield line: a segment, a fan's rim, or all of a fan's rays. `side` is 1 if it sags."""

    label: str
    side: int
    work: sp.Expr
    ends: tuple[Vector, ...] = ()
    rim: Arc | None = None
    rays: Arc | None = None
    # The number of the slab's edge, if it is a straight line on one.
    edge: int = 0


@dataclass(frozen=True)
class Pattern:
    """The layout of a slab: its tiles, their deflections and the yield lines."""

    tiles: tuple[Tile, ...]
    motion: Deflections
    # Where the deflection is 1, downwards unless `lifts`.
    peak: Vector
    lifts: bool
    folds: tuple[Fold, ...]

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
    )


def _arranged(plan: Plan, sense: int, decider: Decider) -> Arrangement[Pattern]:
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
    jumps: list[Jump] = []
    for seam in joins:
        for fold in _straight(seam, motion, plan.plate, decider):
            folds.append(fold)
            jumps += (
                line_jumps(seam, fold.side, motion, plan.plate, decider) if fold.work != 0 else ()
            )
    for tile, beyond in rims.items():
        folds += _curved(tile, beyond, motion[tile][0], plan.plate, decider)
        jumps += rim_jumps(tile, plan.plate, decider) if beyond is REST else ()
    totals: dict[str, sp.Expr] = {}
    for fold in folds:
        label = f"{fold.label}, {_KINDS[fold.side]}"
        totals[label] = totals.get(label, sp.S.Zero) + fold.work
    pushes = [
        (load.is_live, Pushing(load.label, load.size, side * work))
        for load, work in zip(plan.loads, works, strict=True)
    ]
    return Arrangement(
        decider.recorded,
        Pattern(tiles, motion, peak, side < 0, tuple(folds)),
        (
            *(Folding(label, decider.simplify(w)) for label, w in totals.items() if w != 0),
            *(push for is_live, push in pushes if not is_live),
        ),
        tuple(push for is_live, push in pushes if is_live),
        met=frozenset(index for index, work in enumerate(works) if work != 0),
        jumps=tuple(jumps),
    )


def _peak(motion: Deflections, decider: Decider) -> tuple[Vector, sp.Expr]:
    """The corner that moves most, and by how much."""
    heights = [
        (tile.arc.centre, motion[tile][0])
        if tile.arc
        else (corner, deflection(motion, Border(tile), corner))
        for tile in motion
        for corner in tile.corners or [()]
    ]
    sizes = [abs(float(on_arrays(height, decider.reference))) for _, height in heights]
    return next(pair for pair, s in zip(heights, sizes, strict=True) if s > 0.999 * max(sizes))


def _resisted(normal: Vector, side: int, beyond: Support | None, plate: Plate) -> sp.Expr:
    if beyond and beyond.moment is not None:
        return fold_work(normal, side, plate.sagging, (beyond.moment, beyond.moment))
    return fold_work(normal, side, plate.sagging, plate.hogging)


def _straight(seam: Seam, motion: Deflections, plate: Plate, decider: Decider) -> Iterator[Fold]:
    if seam.support and seam.support.kind != "clamped":
        return
    normal, near = seam.facet.normal, seam.near.tile.label
    # The rotation in the line, over the line's length.
    jump = minus(gradient(motion, seam.near), gradient(motion, seam.far))
    rate = dot(jump, normal) / dot(normal, normal)
    if seam.far:
        label = " / ".join(dict.fromkeys([near, seam.far.tile.label]))
    else:
        label = f"edge {seam.edge}" if seam.edge else f"{near} / rest"
    side = decider.sign(rate, f"'{label}' folds the same way")
    if side:
        work = side * rate * _resisted(normal, side, seam.support, plate)
        yield Fold(label, side, work, seam.facet.points, edge=seam.edge)


def _curved(
    tile: Tile, beyond: Support, height: sp.Expr, plate: Plate, decider: Decider
) -> Iterator[Fold]:
    """A fan is the limit of thin triangles. Its rays fold one way, and its rim the other."""
    arc, side, t = tile.arc, decider.sign(height), sp.Dummy(real=True)
    assert arc
    rate = side * height / (decider.sign(spread(arc)) * spread(arc))

    def summed(line: Vector, way: int, support: Support) -> sp.Expr:
        # A quadratic form in cos t and sin t is known from three values.
        form = _resisted(left_of(line), way, support, plate)
        along, between, across = (form.xreplace({t: n * sp.pi / 4}) for n in range(3))
        middle, sweep = (along + across) / 2, arc.sweep
        waves = (along - middle) * sp.sin(2 * sweep) / 2 + (between - middle) * sp.sin(sweep) ** 2
        return rate * lowest_terms(middle * sweep + waves)

    yield Fold(f"{tile.label}, rays", side, summed(arc.radius(t), side, REST), rays=arc)
    if beyond.kind == "clamped":
        work = summed(arc.radius(t + sp.pi / 2), -side, beyond)
        yield Fold(f"{tile.label}, rim", -side, work, rim=arc)
