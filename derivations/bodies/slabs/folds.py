"""The work in a slab's yield lines, with the steel of each region that they pass through."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.vectors import Vector, dot, left_of, minus, times
from yieldline.derivations.bodies.slabs.bending import fold_work
from yieldline.derivations.bodies.slabs.fans import spread
from yieldline.derivations.bodies.slabs.motion import Deflections, gradient
from yieldline.derivations.bodies.slabs.plan import Plate, Steel, Tile
from yieldline.derivations.bodies.slabs.polar import (
    ALONG,
    COSINE,
    SINE,
    on_slab,
    outline_within,
    whole_sweep,
)
from yieldline.derivations.bodies.slabs.seams import Seam
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.geometry.regions import Piece, divide_by_regions
from yieldline.derivations.language.slabs import Arc, Pair, Support
from yieldline.derivations.terms.records import Hinging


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
    rows: tuple[Hinging, ...] = field(default=(), compare=False)


def _resisted(normal: Vector, side: int, moments: Pair) -> sp.Expr:
    return fold_work(normal, side, moments, moments)


def _own_moment(support: Support | None, side: int) -> Pair | None:
    """That of a clamped edge, which stands for the top steel there."""
    is_own = support and support.moment is not None and side < 0
    return (support.moment, support.moment) if support and is_own else None


def regions_against(plate: Plate, side: int) -> list[Steel]:
    """The regions that resist a line which folds this way otherwise than the slab does."""
    return [each for each in plate.regions if each.against(side) != plate.steel.against(side)]


def _steel_beside(
    ends: Piece, towards: Vector, side: int, plate: Plate, decider: Decider
) -> Iterator[tuple[Piece, Pair]]:
    """A segment in pieces, each with the yield moments just to one side of it."""
    left = [ends]
    for region in regions_against(plate, side):
        inside, left = divide_by_regions(left, [region.corners], decider, towards)
        yield from ((piece, region.against(side)) for piece in inside)
    yield from ((piece, plate.steel.against(side)) for piece in left)


def _stretches(
    seam: Seam, side: int, plate: Plate, decider: Decider
) -> Iterator[tuple[sp.Expr, Pair]]:
    """Each share of a seam's length, with the yield moments that resist there."""
    normal = seam.facet.normal
    if own := _own_moment(seam.support, side):
        yield sp.S.One, own
        return
    for part, near in _steel_beside(seam.facet.points, times(-1, normal), side, plate, decider):
        beyond = [(part, near)] if seam.edge else _steel_beside(part, normal, side, plate, decider)
        for piece, far in beyond:
            first, second = (_resisted(normal, side, moments) for moments in (near, far))
            is_first = decider.sign(second - first, "the line takes the weaker steel") >= 0
            is_whole = piece == seam.facet.points
            share = sp.S.One if is_whole else dot(Facet(piece).normal, normal) / dot(normal, normal)
            yield share, near if is_first else far


def _rows(normal: Vector, rate: sp.Expr, share: sp.Expr, moments: Pair) -> list[Hinging]:
    """One row, or one for each set of bars with the line projected across them."""
    if moments[0] == moments[1]:
        spans = [(dot(normal, normal), moments[0], "")]
    else:
        spans = [
            (n**2, m, axis) for n, m, axis in zip(normal, moments, "xy", strict=True) if n != 0
        ]
    return [
        Hinging(
            share * rate * s * m,
            share * sp.sqrt(s),
            rate * sp.sqrt(s),
            m,
            bars=axis * (len(spans) > 1),
        )
        for s, m, axis in spans
    ]


def seam_label(seam: Seam) -> str:
    """The name of a yield line, after what lies on its two sides."""
    if seam.far:
        return " / ".join(dict.fromkeys([seam.near.tile.label, seam.far.tile.label]))
    return f"edge {seam.edge}" if seam.edge else f"{seam.near.tile.label} / rest"


def straight_fold(seam: Seam, motion: Deflections, plate: Plate, decider: Decider) -> Fold | None:
    """The yield line in a seam, unless that turns freely or not at all."""
    if seam.support and not seam.support.restrains:
        return None
    normal, label = seam.facet.normal, seam_label(seam)
    # The rotation in the line, over the line's length.
    jump = minus(gradient(motion, seam.near), gradient(motion, seam.far))
    rate = dot(jump, normal) / dot(normal, normal)
    side = decider.sign(rate, f"'{label}' does not fold the other way")
    if not side:
        return None
    stretches = list(_stretches(seam, side, plate, decider))
    work = side * rate * sp.Add(*(share * _resisted(normal, side, m) for share, m in stretches))
    rows = tuple(row for each in stretches for row in _rows(normal, side * rate, *each))
    return Fold(label, side, work, seam.facet.points, edge=seam.edge, rows=rows)


def fan_folds(
    tile: Tile, beyond: Support, height: sp.Expr, plate: Plate, decider: Decider
) -> Iterator[Fold]:
    """A fan is the limit of thin triangles. Its rays fold one way, and its rim the other."""
    arc, side = tile.arc, decider.sign(height)
    assert arc
    rate = side * height / (decider.sign(spread(arc)) * spread(arc))

    def across(line: Vector, way: int, moments: Pair) -> sp.Expr:
        """For a line in the fan's own coordinates."""
        return _resisted(left_of(minus(on_slab(arc, line), arc.centre)), way, moments)

    def total(line: Vector, way: int, own: Pair | None) -> sp.Expr:
        """`line` is the direction of a ray, or of the rim at that ray's end."""
        usual = own or plate.steel.against(way)
        work = lowest_terms(whole_sweep(arc).integral(across(line, way, usual)))
        for region in () if own else regions_against(plate, way):
            first, second = minus(region.against(way), usual)
            chords, sweeps = outline_within(arc, region.corners, decider)
            work += sum(each.integral(across(line, way, (first, second))) for each in sweeps)
            # A ray that ends on a chord runs only so far in the region. The rim is beyond it.
            for chord in chords if way == side else ():
                on_ray = across(chord.at(ALONG), way, (first, second))
                work += chord.distance * chord.integral(on_ray, -3, decider)
        return rate * work

    def row(work: sp.Expr, lengths: sp.Expr) -> tuple[Hinging]:
        """In a circle, for a length of so many radii. The moment is a mean."""
        radius = sp.sqrt(dot(arc.first, arc.first))
        if not decider.is_zero(radius**2 - dot(arc.second, arc.second)):
            return (Hinging(work),)
        turn = side * height * arc.sweep
        return (Hinging(work, lengths * radius, turn / (lengths * radius), work / turn),)

    work = total((COSINE, SINE), side, None)
    yield Fold(f"{tile.label}, rays", side, work, rays=arc, rows=row(work, sp.S.One))
    if beyond.restrains:
        work = total((-SINE, COSINE), -side, _own_moment(beyond, -side))
        yield Fold(f"{tile.label}, rim", -side, work, rim=arc, rows=row(work, arc.sweep))
