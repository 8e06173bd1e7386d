"""What each load on a slab moves, for each unit of its size."""

from functools import partial
from itertools import pairwise

import sympy as sp

from yieldline.derivations.algebra.vectors import dot, minus
from yieldline.derivations.bodies.slabs.fans import on_circle, spread, stays_behind, wedge
from yieldline.derivations.bodies.slabs.fitting import clear_of
from yieldline.derivations.bodies.slabs.motion import Deflections, deflection
from yieldline.derivations.bodies.slabs.plan import Plate, Tile
from yieldline.derivations.bodies.slabs.seams import Border
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, is_within
from yieldline.derivations.geometry.polygons import (
    contains,
    convex_parts,
    faces,
    twice_area,
    winding,
)
from yieldline.derivations.geometry.regions import Piece, divide_by_regions
from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.slabs import Arc
from yieldline.derivations.logic.conditions import all_of, any_of
from yieldline.derivations.terms.arrangement import off_body
from yieldline.derivations.terms.integration import Cell, load_work
from yieldline.derivations.terms.loads import PlacedLoad, Spread


def slab_load_work(
    load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider
) -> sp.Expr:
    """The work of a load for each unit of its size. What lies over an opening does none."""
    return WORK_BY_SPREAD[load.spread](load, plate, motion, decider)


def _cell(corners: Piece, measure: Scalar, tile: Tile, motion: Deflections) -> Cell:
    return Cell(corners, measure, partial(deflection, motion, Border(tile)))


def _on_fans(load: PlacedLoad, motion: Deflections, decider: Decider) -> sp.Expr:
    return sp.Add(*(_on_fan(load, t, t.arc, decider) * motion[t][0] for t in motion if t.arc))


def check_place(load: PlacedLoad, plate: Plate, decider: Decider) -> None:
    """Raise OffBodyError unless a load lies wholly on the slab."""
    if load.spread is Spread.POINT:
        (point,) = load.points
        is_off = bool(plate.outline) and not contains(plate.outline, point, decider)
        for opening in plate.openings:
            on_edge = any(
                decider.is_zero(edge.height(point)) and is_within(point, edge.sides(), decider)
                for edge in faces(opening, decider)
            )
            is_off |= not on_edge and contains(opening, point, decider)
    elif load.points and plate.outline:
        pieces = [load.points] if load.spread is Spread.LINE else convex_parts(load.points, decider)
        is_off = bool(divide_by_regions(pieces, [plate.outline], decider)[1])
    else:
        is_off = False
    if plate.radius is not None:
        is_off |= any(decider.sign(plate.radius**2 - dot(p, p)) < 0 for p in load.points)
    if is_off:
        raise off_body(load, "is not on the slab, or not wholly")


def _at_point(load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider) -> sp.Expr:
    (point,) = load.points
    for tile, (height, *_) in motion.items():
        if tile.arc is None:
            if contains(tile.corners, point, decider):
                return load_work(load, [_cell(load.points, 1, tile, motion)])
        elif is_within(point, wedge(tile.arc), decider):
            place = on_circle(tile.arc, point)
            if decider.sign(1 - dot(place, place)) > 0:
                return height * (1 - decider.length(place))
    return sp.S.Zero


def _along_line(load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider) -> sp.Expr:
    on_fans, cells = _on_fans(load, motion, decider), []
    along = decider.unit(minus(load.points[1], load.points[0]))
    left = divide_by_regions([load.points], plate.openings, decider, with_edges=False)[1]
    for tile in (tile for tile in motion if tile.corners):
        inside, left = divide_by_regions(left, [tile.corners], decider)
        cells += [_cell(e, dot(along, minus(e[1], e[0])), tile, motion) for e in inside]
    return on_fans + load_work(load, cells)


def _over_area(load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider) -> sp.Expr:
    def work_on(piece: Piece, tile: Tile) -> sp.Expr:
        triangles = ((piece[0], *pair) for pair in pairwise(piece[1:]))
        cells = (_cell(each, twice_area(each) / 2, tile, motion) for each in triangles)
        return winding(piece, decider) * load_work(load, cells)

    works = [_on_fans(load, motion, decider)]
    for tile in (tile for tile in motion if tile.corners):
        is_cut = load.points or plate.openings
        pieces = convex_parts(tile.corners, decider) if is_cut else [tile.corners]
        if load.points:
            pieces = divide_by_regions(pieces, [load.points], decider)[0]
        works += [work_on(piece, tile) for piece in pieces]
        works += [-work_on(p, tile) for p in divide_by_regions(pieces, plate.openings, decider)[0]]
    return sp.Add(*works)


def _on_fan(load: PlacedLoad, tile: Tile, arc: Arc, decider: Decider) -> sp.Expr:
    """For a deflection of 1 at the centre. A load covers the whole fan, or misses it."""
    volume = decider.sign(spread(arc)) * spread(arc) * arc.sweep / 6
    if not load.points:
        return volume
    if load.spread is Spread.LINE:
        ends = (load.points, load.points[::-1])
        cases = [(any_of(*(stays_behind(arc, Facet(each)) for each in ends)), sp.S.Zero)]
        # A load along a ray lies on the fan, though the fan keeps to one side of it.
        cases = [] if decider.is_zero(Facet(load.points).height(arc.centre)) else cases
    else:
        covered = all_of(*(stays_behind(arc, edge) for edge in faces(load.points, decider)))
        cases = [(covered, volume), (clear_of(arc, load.points, decider), sp.S.Zero)]
    for condition, work in cases:
        if decider.holds(condition):
            decider.require(condition, f"{tile.name} lies wholly on one side of '{load.label}'")
            return work
    raise InputError(
        f"'{load.label}' can lie on a part of {tile.name}, which has no closed form. "
        "Keep the two apart with `subject_to`, or use triangular panels for the fan."
    )


WORK_BY_SPREAD = {Spread.POINT: _at_point, Spread.LINE: _along_line, Spread.SURFACE: _over_area}
