"""A slab with its panels as a kind of body, and how it is read."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Self

import sympy as sp

from yieldline.derivations.bodies.slabs.creases import untreated
from yieldline.derivations.bodies.slabs.fitting import outlines
from yieldline.derivations.bodies.slabs.jumps import plan_at
from yieldline.derivations.bodies.slabs.loads import WORK_BY_SPREAD
from yieldline.derivations.bodies.slabs.pattern import Pattern, patterns
from yieldline.derivations.bodies.slabs.plan import Plan, Rib, Tile, plate_of, sizes_and_moments
from yieldline.derivations.bodies.slabs.rates import in_rates
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.language.frames import Member
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Pressure
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.slabs import Arc, Panel, Polygon, Slab, polygon
from yieldline.derivations.limits import MOST_PARTS, check_count
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.terms.arrangement import Arrangement, Misfit
from yieldline.derivations.terms.body import (
    Declared,
    Placed,
    check_has_no_blocks,
    check_is_finite,
    distinct_names,
    not_negative,
)
from yieldline.derivations.terms.dimensions import a_length, sum_of_alike
from yieldline.derivations.terms.loads import PlacedLoad, Spread
from yieldline.derivations.terms.notation import in_plain_symbols, plain_points


class SlabBody(Plan):
    """A slab that breaks into plane panels and fans."""

    marks = (Slab, Panel)
    takes = (Member,)
    spreads = frozenset(WORK_BY_SPREAD)
    everywhere = (Pressure,)
    refusal = (
        "A {} is no load on a slab. Give a Force, a LineLoad, a Pressure or a Couple. The slab's "
        "own weight is a Pressure, its steel is in its moments, and a beam in it is a Member."
    )

    @classmethod
    def read(cls, mechanism: Mechanism, placed: Sequence[Placed]) -> Self:
        slabs, panels = of_kind(placed, Slab), of_kind(placed, Panel)
        moving = [panel for panel in panels if not panel.is_rest]
        _check_parts(mechanism, slabs, moving)
        loads, faults = [], Faults()
        for load in of_kind(placed, PlacedLoad):
            with faults:
                loads.append(_on_slab(load))
        faults.raise_any()
        labels = [p.label or f"{'fan' if p.arc else 'panel'} {n}" for n, p in enumerate(moving, 1)]
        tiles = [
            Tile(label, name, panel.corners, panel.axis, panel.turns, panel.arc)
            for panel, label, name in zip(moving, labels, distinct_names(labels), strict=True)
        ]
        for tile in tiles:
            check_is_finite([tuple(_coordinates(tile))], tile.name)
        members = of_kind(placed, Member)
        check_count(members, "beams", MOST_PARTS)
        if slabs[0].membrane and (members or slabs[0].regions):
            raise untreated("a slab with a Member or a Region", "Give it one section throughout")
        return cls(
            plate_of(slabs[0]),
            tuple(map(_plain_tile, tiles)),
            len(moving) < len(panels),
            tuple(_rib(member, number) for number, member in enumerate(members, 1)),
            loads=tuple(load.plain() for load in loads),
            declared=_declared(slabs[0], tiles, loads, members),
        )

    def prepared(
        self, dissipation_of: object, variables: Ranges, taken: Collection[str]
    ) -> tuple[Self, tuple[Quantity, ...]]:
        return in_rates(replace(self, taken=frozenset(taken)), variables, taken)

    def arrangements(self, domain: Domain, sense: int) -> Iterator[Arrangement[Pattern] | Misfit]:
        return patterns(self, domain, sense)

    def at(self, values: Point, layout: Pattern) -> Self | None:
        there = plan_at(self, values, layout.motion)
        return there if there.tiles else None

    @property
    def outlines(self) -> list[Polygon]:
        return outlines(self)

    @property
    def advice_on_dimensions(self) -> str:
        if not self.plate.outline or sp.Tuple(*self.plate.outline).free_symbols:
            return ""
        return " The corners are bare numbers: multiply them by a length, as in (4 * a, 3 * a)."


def _on_slab(load: PlacedLoad) -> PlacedLoad:
    if load.spread is Spread.COUPLE:
        if not load.direction or any(load.direction[2:]):
            raise InputError(f"'{load.label}' needs an `axis` in the slab's plane, such as (1, 0).")
        load = replace(load, direction=load.direction[:2])
    elif load.direction:
        raise InputError(
            f"'{load.label}' acts downwards at its place on the slab. Drop `direction`."
        )
    load.check_is_in_plane()
    is_patch = load.spread is Spread.SURFACE and load.points
    return replace(load, points=polygon(load.points, load.role)) if is_patch else load


def _rib(member: Member, number: int) -> Rib:
    moments = map(in_plain_symbols, (member.sagging, member.hogging))
    return Rib(f"beam {number}", plain_points(member.ends), *moments)


def _declared(
    slab: Slab, tiles: list[Tile], loads: list[PlacedLoad], members: list[Member]
) -> Declared:
    sizes, moments = sizes_and_moments(slab)
    sizes += [c for member in members for end in member.ends for c in end]
    of_beams = [moment for member in members for moment in (member.sagging, member.hogging)]
    places = [(tile.name, _coordinates(tile)) for tile in tiles]
    places += [(f"'{load.label}'", load.coordinates) for load in loads]
    coordinates = [*sizes, *(c for _, each in places for c in each)]
    length = a_length(coordinates)
    stated = (
        ("The slab", sp.Tuple(*sizes, *moments)),
        *((f"The place of {name}", sp.Tuple(*each)) for name, each in places),
        *((f"The sweep of {t.name}", sp.sin(t.arc.sweep)) for t in tiles if t.arc),
        *((f"'{load.label}'", load.size) for load in loads if not load.is_live),
        ("The list of all coordinates", sum_of_alike(coordinates)),
        ("The list of all yield moments", sum_of_alike(moments)),
        ("The list of all `turns`", sum_of_alike(t.turns for t in tiles if t.turns is not None)),
        *((f"`varying` of '{load.label}'", load.profile_like(length)) for load in loads),
        *((f"`axis` of '{e.label}'", sum_of_alike(e.direction)) for e in loads if e.direction),
        ("The list of the beams' moments", sum_of_alike(of_beams)),
    )
    measures = (
        *((e.label, e.size * e.profile_like(length) * length**e.spread.value) for e in loads),
        ("the yield lines, whose moments are for each unit of width", sum_of_alike(moments)),
        ("the beams, whose moments are a force times a length", sum_of_alike(of_beams) / length),
    )
    moments += of_beams
    reached = [slab.membrane.deflection] if slab.membrane else []
    if slab.membrane:
        depths = sum_of_alike([slab.membrane.section.depth, *reached])
        stated += (("The list of the section's depth and the `deflection`", depths),)
    return Declared(stated, measures, (*sizes, *moments, *reached), not_negative(moments + reached))


def _check_parts(mechanism: Mechanism, slabs: list[Slab], panels: list[Panel]) -> None:
    if len(slabs) != 1 or not panels:
        raise InputError(
            "A slab mechanism needs one Slab, and at least one Panel that can move. "
            "To have the panels found, use `yieldline find`."
        )
    check_count(panels, "panels", MOST_PARTS)
    check_has_no_blocks(mechanism, "the Slab holds the outline and the yield moments")
    without_corners = [not (panel.corners or panel.arc) for panel in panels]
    if any(without_corners):
        check_is_finite(slabs[0].outline, "A slab that panels without corners share out")
    if any(without_corners) and not (all(without_corners) and slabs[0].outline):
        raise InputError(
            "Panels without corners share out the slab's outline among them. "
            "Give the slab an outline, and leave out the corners of all panels or of none."
        )


def _coordinates(tile: Tile) -> list[sp.Expr]:
    curved = (tile.arc.centre, tile.arc.first, tile.arc.second) if tile.arc else ()
    return [c for point in (*tile.corners, *tile.axis, *curved) for c in point]


def _plain_tile(tile: Tile) -> Tile:
    arc, turns = tile.arc, None if tile.turns is None else in_plain_symbols(tile.turns)
    if arc:
        centre, first, second = plain_points((arc.centre, arc.first, arc.second))
        arc = Arc(centre, first, second, in_plain_symbols(arc.sweep))
    return Tile(
        tile.label, tile.name, plain_points(tile.corners), plain_points(tile.axis), turns, arc
    )
