"""What each load on a slab moves, for each unit of its size."""

from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, mean, minus
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, within
from yieldline.derivations.geometry.parts import off_body
from yieldline.derivations.geometry.polygons import (
    contains,
    convex_parts,
    faces,
    twice_area,
    winding,
)
from yieldline.derivations.geometry.regions import Piece, divided
from yieldline.derivations.language.slabs import Arc
from yieldline.derivations.logic.conditions import all_of, any_of
from yieldline.derivations.slabs.fans import on_circle, spread, stays_behind, wedge
from yieldline.derivations.slabs.fitting import clear_of
from yieldline.derivations.slabs.motion import Motion, deflection
from yieldline.derivations.slabs.plan import Loading, Plate, Tile
from yieldline.derivations.slabs.seams import Border


def moved(load: Loading, plate: Plate, motion: Motion, decider: Decider) -> sp.Expr:
    """What lies over an opening bears on nothing, and does no work."""
    if load.kind == "force":
        return _at_point(load.points[0], motion, decider)
    total = sp.Add(*(_on_fan(load, t, t.arc, decider) * motion[t][0] for t in motion if t.arc))
    method = _along_line if load.kind == "line" else _over_area
    return total + sp.Add(*method(load, plate, motion, decider))


def check_place(load: Loading, plate: Plate, decider: Decider) -> None:
    if load.kind == "force":
        (point,) = load.points
        is_off = bool(plate.outline) and not contains(plate.outline, point, decider)
        for opening in plate.openings:
            on_edge = any(
                decider.is_zero(edge.height(point)) and within(point, edge.sides(), decider)
                for edge in faces(opening, decider)
            )
            is_off |= not on_edge and contains(opening, point, decider)
    elif load.points and plate.outline:
        pieces = [load.points] if load.kind == "line" else convex_parts(load.points, decider)
        is_off = bool(divided(pieces, [plate.outline], decider)[1])
    else:
        is_off = False
    if plate.radius is not None:
        is_off |= any(decider.sign(plate.radius**2 - dot(p, p)) < 0 for p in load.points)
    if is_off:
        raise off_body(load, "is not on the slab, or not wholly")


def _at_point(point: Vector, motion: Motion, decider: Decider) -> sp.Expr:
    for tile, (height, *_) in motion.items():
        if tile.arc is None:
            if contains(tile.corners, point, decider):
                return deflection(motion, Border(tile), point)
        elif within(point, wedge(tile.arc), decider):
            place = on_circle(tile.arc, point)
            if decider.sign(1 - dot(place, place)) > 0:
                return height * (1 - decider.length(place))
    return sp.S.Zero


def _along_line(load: Loading, plate: Plate, motion: Motion, decider: Decider) -> Iterator[sp.Expr]:
    along = decider.unit(minus(load.points[1], load.points[0]))
    left = divided([load.points], plate.openings, decider, with_edges=False)[1]
    for tile in (tile for tile in motion if tile.corners):
        inside, left = divided(left, [tile.corners], decider)
        for start, end in inside:
            yield dot(along, minus(end, start)) * deflection(
                motion, Border(tile), mean([start, end])
            )


def _over_area(load: Loading, plate: Plate, motion: Motion, decider: Decider) -> Iterator[sp.Expr]:
    def volume(piece: Piece, border: Border) -> sp.Expr:
        triangles = ((piece[0], *pair) for pair in pairwise(piece[1:]))
        parts = (twice_area(t) / 2 * deflection(motion, border, mean(t)) for t in triangles)
        return winding(piece, decider) * sp.Add(*parts)

    for tile in (tile for tile in motion if tile.corners):
        is_cut = load.points or plate.openings
        pieces = convex_parts(tile.corners, decider) if is_cut else [tile.corners]
        if load.points:
            pieces = divided(pieces, [load.points], decider)[0]
        yield from (volume(piece, Border(tile)) for piece in pieces)
        yield from (-volume(p, Border(tile)) for p in divided(pieces, plate.openings, decider)[0])


def _on_fan(load: Loading, tile: Tile, arc: Arc, decider: Decider) -> sp.Expr:
    """For a deflection of 1 at the centre. A load covers the whole fan, or misses it."""
    volume = decider.sign(spread(arc)) * spread(arc) * arc.sweep / 6
    if not load.points:
        return volume
    if load.kind == "line":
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
