"""The yield lines of a slab that has deflected, with what holds each in the slab's plane."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, left_of, minus, plus, times
from yieldline.derivations.bodies.slabs.folds import Fold, fan_folds, seam_label
from yieldline.derivations.bodies.slabs.motion import Deflections, deflection, gradient, sinking
from yieldline.derivations.bodies.slabs.plan import Plate, Tile
from yieldline.derivations.bodies.slabs.seams import REST, Seam
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.freedoms import STILL, motions_without
from yieldline.derivations.language.slabs import Support
from yieldline.derivations.terms.arrangement import UntreatedError

# For each part: its velocity in the plane at the origin and at the level of the top face, and its
# spin. For a fan, the level that its sectors turn about, and two zeros.
Shifts = Mapping[Tile | int, Vector]
Measure = Callable[[Shifts], sp.Expr]


@dataclass(frozen=True)
class Crease:
    """A line that folds. `turn` is its rotation times its length, and is positive if it sags."""

    label: str
    turn: sp.Expr
    # The share of the bars along x that counts across it. Those along y have the rest.
    share: sp.Expr
    # At each end: the deflection, and the level of the neutral axis in a motion in the plane.
    sinks: tuple[sp.Expr, ...]
    levels: tuple[Measure, ...]
    # Its work without membrane forces.
    fold: Fold | None


@dataclass(frozen=True)
class Creasing:
    """The motions in the plane in which no line slips, and the lines that they open and close."""

    shifts: list[Shifts]
    creases: list[Crease]


def untreated(what: str, remedy: str) -> UntreatedError:
    """The refusal of a pattern."""
    return UntreatedError(
        f"Membrane action is not derived for {what}. {remedy}, or leave out `deflection`."
    )


def creasing_of(
    plate: Plate,
    tiles: tuple[Tile, ...],
    folds: Mapping[Seam, Fold | None],
    rims: Mapping[Tile, Support],
    motion: Deflections,
    decider: Decider,
) -> Creasing:
    """A line along a support that slides carries no force in the plane, and is left out."""
    units = [tuple(map(sp.Integer, row)) for row in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
    shifts: list[Shifts] = [{t: unit} for t in tiles for unit in units[: 1 if t.arc else 3]]
    creases = [c for tile, rim in rims.items() for c in _of_fan(tile, rim, plate, motion, decider)]
    held = [s for s in folds if s.far or _is_held(s.support, s.edge, plate)]
    mirrors = {s.edge: s for s in folds if s not in held and s.support == Support("symmetry")}
    shifts += [{edge: (*seam.facet.normal, sp.S.Zero)} for edge, seam in mirrors.items()]
    for seam in (seam for seam in folds if seam in held or seam.edge in mirrors):
        normal, ends = seam.facet.normal, seam.facet.points
        turn = dot(minus(gradient(motion, seam.near), gradient(motion, seam.far)), normal)
        gaps = [partial(_parting, seam, end, normal) for end in ends]
        # Along a line of symmetry both sides move alike, so nothing slips there.
        is_mirror = seam.support == Support("symmetry")
        still = [] if is_mirror else [partial(_parting, seam, ends[0], left_of(normal))]
        if decider.is_zero(turn):
            still += gaps
        else:
            creases.append(
                Crease(
                    seam_label(seam),
                    turn,
                    normal[0] ** 2 / dot(normal, normal),
                    tuple(deflection(motion, seam.near, end) + sinking(motion) for end in ends),
                    tuple(partial(_over, gap, turn) for gap in gaps),
                    folds[seam],
                )
            )
        for miss in still:
            shifts = motions_without(shifts, miss, decider)
    return Creasing(shifts, creases)


def _is_held(support: Support | None, edge: int, plate: Plate) -> bool:
    assert plate.membrane
    if support is REST and not plate.membrane.holds_rest:
        raise untreated(
            "Panel.rest() in a slab whose edges slide, since what is at rest would have to hold "
            "the panels together",
            "Cover the slab with panels, make it `restrained`",
        )
    return support is REST or plate.membrane.restrained[edge - 1]


def _parting(seam: Seam, point: Vector, along: Vector, shifts: Shifts) -> sp.Expr:
    """How much faster the near side moves along a vector than the far side, at the top face."""
    near, far = (
        shifts.get(k, STILL) for k in (seam.near.tile, seam.far.tile if seam.far else seam.edge)
    )
    *velocity, spin = minus(near, far)
    return dot(plus(tuple(velocity), times(spin, left_of(point))), along)


def _over(gap: Measure, turn: sp.Expr, shifts: Shifts) -> sp.Expr:
    return gap(shifts) / turn


def _of_fan(
    tile: Tile, beyond: Support, plate: Plate, motion: Deflections, decider: Decider
) -> Iterator[Crease]:
    arc, height, rim = tile.arc, motion[tile][0], sinking(motion)
    assert arc and plate.membrane
    ovals = (dot(arc.first, arc.second), dot(arc.first, arc.first) - dot(arc.second, arc.second))
    if not (
        arc.is_closed and all(map(decider.is_zero, ovals)) and plate.membrane.section.is_isotropic
    ):
        raise untreated(
            f"{tile.name}: a fan must be a whole circle, with the same bars both ways",
            "Use triangular panels",
        )
    levels = (lambda shifts: shifts.get(tile, STILL)[0],) * 2
    rays, *edge = fan_folds(tile, beyond, height, plate, decider)
    yield Crease(rays.label, 2 * sp.pi * height, sp.S.One, (rim + height, rim), levels, rays)
    if _is_held(beyond, 1, plate):
        fold = next(iter(edge), None)
        yield Crease(f"{tile.label}, rim", -2 * sp.pi * height, sp.S.One, (rim, rim), levels, fold)
