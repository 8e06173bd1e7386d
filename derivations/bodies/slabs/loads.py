"""What each load on a slab moves, for each unit of its size."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, left_of, minus, plus, times
from yieldline.derivations.bodies.slabs.fans import on_circle, spread, wedge
from yieldline.derivations.bodies.slabs.fitting import is_centre, is_on_slab
from yieldline.derivations.bodies.slabs.motion import (
    WHOLE_SLAB,
    Deflections,
    deflection,
    gradient,
    sinking,
)
from yieldline.derivations.bodies.slabs.plan import Plate, Tile
from yieldline.derivations.bodies.slabs.polar import (
    ALONG,
    COSINE,
    SINE,
    chords_on_fans,
    on_slab,
    outline_within,
    whole_sweep,
)
from yieldline.derivations.bodies.slabs.seams import Border
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import is_within
from yieldline.derivations.geometry.polygons import (
    contains,
    convex_parts,
    faces,
    twice_area,
    winding,
)
from yieldline.derivations.geometry.regions import Piece, divide_by_regions
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.slabs import Arc, Polygon
from yieldline.derivations.terms.arrangement import off_body
from yieldline.derivations.terms.integration import Cell, intensity_at, load_work, monomials
from yieldline.derivations.terms.loads import PlacedLoad, Spread

_OUT = sp.Dummy("out", real=True)


def slab_load_work(
    load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider
) -> sp.Expr:
    """The work of a load for each unit of its size. What lies over an opening does none."""
    tiles = {tile: rates for tile, rates in motion.items() if tile is not WHOLE_SLAB}
    work = WORK_BY_SPREAD[load.spread](load, plate, tiles, decider)
    return work + sinking(motion) * _total(load, plate, decider) if WHOLE_SLAB in motion else work


def check_place(load: PlacedLoad, plate: Plate, decider: Decider) -> None:
    """Raise OffBodyError unless a load lies wholly on the slab."""
    if len(load.points) == 1:
        (point,) = load.points
        is_off = bool(plate.outline) and not contains(plate.outline, point, decider)
        is_off |= plate.radius is not None and not is_on_slab(load.points, plate, decider)
        for opening in plate.openings:
            on_edge = any(
                decider.is_zero(edge.height(point)) and is_within(point, edge.sides(), decider)
                for edge in faces(opening, decider)
            )
            is_off |= not on_edge and contains(opening, point, decider)
    else:
        is_bounded = plate.outline or plate.radius is not None
        is_off = bool(load.points and is_bounded) and not is_on_slab(load.points, plate, decider)
    if is_off:
        raise off_body(load, "is not on the slab, or not wholly")


def _moves(tile: Tile, motion: Deflections) -> Callable[[Vector], sp.Expr]:
    return partial(deflection, motion, Border(tile))


def _owners(point: Vector, motion: Deflections, decider: Decider) -> Iterator[Tile]:
    """The moving tiles that hold a point."""
    for tile in motion:
        if tile.arc is None:
            yield from [tile] if contains(tile.corners, point, decider) else []
        elif is_within(point, wedge(tile.arc), decider):
            place = on_circle(tile.arc, point)
            yield from [tile] if decider.sign(1 - dot(place, place)) > 0 else []


def _at_point(load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider) -> sp.Expr:
    (point,) = load.points
    tile = next(_owners(point, motion, decider), None)
    if tile and tile.arc:
        return motion[tile][0] * (1 - decider.length(on_circle(tile.arc, point)))
    return load_work(load, [Cell(load.points, sp.S.One, _moves(tile, motion))] if tile else [])


def _of_couple(load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider) -> sp.Expr:
    """With z upwards, a slab turns about its axis as the deflection rises to the right of that."""
    (point,), works = load.points, []
    rightwards = times(-1, left_of(decider.unit(load.direction or ())))
    for tile in _owners(point, motion, decider):
        if tile.arc and is_centre(tile.arc, point, decider):
            works += [sp.S.Zero, sp.S.One]
        elif tile.arc:
            outwards = decider.unit(on_circle(tile.arc, point))
            step = on_circle(tile.arc, plus(tile.arc.centre, rightwards))
            works.append(-motion[tile][0] * dot(outwards, step))
        else:
            works.append(dot(gradient(motion, Border(tile)), rightwards))
    if not all(decider.is_zero(work - works[0]) for work in works):
        raise InputError(
            f"'{load.label}' acts on a yield line, whose two sides turn differently. "
            "Move it into one panel, or give it as two Forces."
        )
    return works[0] if works else sp.S.Zero


def _line_pieces(load: PlacedLoad, plate: Plate, decider: Decider) -> list[Piece]:
    return divide_by_regions([load.points], plate.openings, decider, with_edges=False)[1]


def _along_line(load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider) -> sp.Expr:
    along, cells = decider.unit(minus(load.points[1], load.points[0])), []
    left = _line_pieces(load, plate, decider)
    for tile in (tile for tile in motion if tile.corners):
        inside, left = divide_by_regions(left, [tile.corners], decider)
        cells += [Cell(e, dot(along, minus(e[1], e[0])), _moves(tile, motion)) for e in inside]
    work = load_work(load, cells)
    for tile, arc, chord in chords_on_fans(left, motion, decider):
        stretch = dot(along, minus(on_slab(arc, chord.heading), arc.centre))
        intensity = intensity_at(load, on_slab(arc, chord.at(ALONG)))
        level, fall = (chord.integral(intensity, power, decider) for power in (0, 1))
        work += motion[tile][0] * stretch * (level - fall)
    return work


def _on_polygon(
    load: PlacedLoad, corners: Polygon, moves: Callable[..., Any], plate: Plate, decider: Decider
) -> sp.Expr:
    """The work of a pressure on what it covers of a polygon, without the openings."""

    def work_on(piece: Piece) -> sp.Expr:
        triangles = ((piece[0], *pair) for pair in pairwise(piece[1:]))
        cells = (Cell(each, twice_area(each) / 2, moves) for each in triangles)
        return winding(piece, decider) * load_work(load, cells)

    pieces = convex_parts(corners, decider) if load.points or plate.openings else [corners]
    if load.points and load.points != corners:
        pieces = divide_by_regions(pieces, [load.points], decider)[0]
    holes = divide_by_regions(pieces, plate.openings, decider)[0]
    return sp.Add(*map(work_on, pieces)) - sp.Add(*map(work_on, holes))


def _over_area(load: PlacedLoad, plate: Plate, motion: Deflections, decider: Decider) -> sp.Expr:
    works = [motion[t][0] * _on_cone(load, t.arc, 1, decider) for t in motion if t.arc]
    planes = (tile for tile in motion if tile.corners)
    works += [_on_polygon(load, t.corners, _moves(t, motion), plate, decider) for t in planes]
    return sp.Add(*works)


def _on_cone(load: PlacedLoad, arc: Arc, fall: int, decider: Decider) -> sp.Expr:
    """The work of a pressure on a fan that sinks by 1 at its centre, `fall` less at its rim."""
    chords, sweeps = (
        outline_within(arc, load.points, decider) if load.points else ([], [whole_sweep(arc)])
    )

    def outwards(end: Vector) -> tuple[sp.Expr, sp.Expr]:
        """From the centre to a point: the integrals of intensity × share, and × its square."""
        by_power = monomials(intensity_at(load, on_slab(arc, times(_OUT, end))), [_OUT]).items()
        first, second = (sp.Add(*(f / (k + n) for (k,), f in by_power)) for n in (2, 3))
        return first, fall * second

    level, drop = outwards((COSINE, SINE))
    work = sp.Add(*(sweep.integral(level - drop) for sweep in sweeps))
    for chord in chords:
        level, drop = outwards(chord.at(ALONG))
        work += chord.distance * (
            chord.integral(level, 0, decider) - chord.integral(drop, 1, decider)
        )
    return decider.sign(spread(arc)) * spread(arc) * work


def _total(load: PlacedLoad, plate: Plate, decider: Decider) -> sp.Expr:
    """The work of a load if the whole slab sinks by 1."""

    def level(_: Vector) -> sp.Expr:
        return sp.S.One

    if len(load.points) == 1:
        return sp.S.Zero if load.spread is Spread.COUPLE else sp.S.One
    if len(load.points) == 2:
        pieces = _line_pieces(load, plate, decider)
        return load_work(load, (Cell(e, decider.length(minus(*e)), level) for e in pieces))
    if load.points or plate.outline:
        return _on_polygon(load, load.points or plate.outline, level, plate, decider)
    zero, radius = sp.S.Zero, FAR.plain if plate.radius is None else plate.radius
    disc = Arc((zero, zero), (radius, zero), (zero, radius), 2 * sp.pi)
    whole = replace(plate, openings=())
    holes = (_on_polygon(load, each, level, whole, decider) for each in plate.openings)
    return _on_cone(load, disc, 0, decider) - sp.Add(*holes)


WORK_BY_SPREAD = {
    Spread.POINT: _at_point,
    Spread.LINE: _along_line,
    Spread.SURFACE: _over_area,
    Spread.COUPLE: _of_couple,
}
