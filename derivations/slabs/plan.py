"""Read the parts of a slab mechanism: the slab, its panels, and the loads placed on it."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, plane_points
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.geometry.parts import Mention
from yieldline.derivations.geometry.scene import check_has_no_blocks, is_geometric, told_apart
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Force, LineLoad, Pressure
from yieldline.derivations.language.slabs import (
    Arc,
    Clamped,
    Pair,
    Panel,
    Polygon,
    Slab,
    Support,
    polygon,
)
from yieldline.derivations.limits import MOST_PARTS, check_count
from yieldline.derivations.work.dimensions import alike
from yieldline.derivations.work.notation import expanded, plain_points
from yieldline.derivations.work.terms import field


@dataclass(frozen=True)
class Plate:
    """A slab in plain symbols."""

    outline: Polygon
    radius: sp.Expr | None
    edges: tuple[Support, ...]
    sagging: Pair
    hogging: Pair
    columns: tuple[Vector, ...]
    openings: tuple[Polygon, ...]


@dataclass(frozen=True)
class Tile:
    """A panel, or a fan if it has an arc. `name` tells it from copies with the same label."""

    label: str
    name: str
    corners: Polygon
    axis: tuple[Vector, ...]
    turns: sp.Expr | None
    arc: Arc | None


@dataclass(frozen=True)
class Loading:
    """A load downwards. A pressure without points covers the whole slab."""

    kind: Literal["force", "line", "pressure"]
    label: str
    size: sp.Expr
    points: tuple[Vector, ...]
    is_live: bool


@dataclass(frozen=True)
class Plan:
    """The five fields from `fixed` on keep the declared symbols, as those of a Scene do."""

    plate: Plate
    tiles: tuple[Tile, ...]
    has_rest: bool
    loads: tuple[Loading, ...]
    # What describes the slab itself, and so may hold no variable.
    fixed: tuple[sp.Expr, ...]
    requires: tuple[sp.Basic, ...]
    stated: tuple[tuple[str, sp.Basic], ...]
    live_sizes: tuple[sp.Expr, ...]
    measures: tuple[tuple[str, sp.Expr], ...]
    # By a tile's name, its motion on the way to a free edge. There the supports no longer fix it.
    inherited: tuple[tuple[str, Vector], ...] = ()

    @property
    def mentions(self) -> list[Mention]:
        return [Mention(e.label, e.points, "lies on nothing that moves", e) for e in self.loads]


def is_on_slab(part: Any) -> bool:
    is_uniform = isinstance(part, Pressure) and part.area is None and part.moves is None
    return isinstance(part, Slab | Panel) or is_uniform or is_geometric(part)


def has_slab(mechanism: Mechanism) -> bool:
    return any(isinstance(part, Slab | Panel) for part in mechanism.parts)


def plan_of(mechanism: Mechanism) -> Plan:
    slabs = [part for part in mechanism.parts if isinstance(part, Slab)]
    panels = [part for part in mechanism.parts if isinstance(part, Panel)]
    moving = [panel for panel in panels if not panel._is_rest]
    _check_parts(mechanism, slabs, moving)
    (slab,), faults = slabs, Faults()
    loads = []
    for parts, is_live in ((mechanism.load, True), (mechanism.parts, False)):
        for part in filter(is_on_slab, parts):
            with faults:
                if is_live or not isinstance(part, Slab | Panel):
                    loads.append(_loading(part, is_live))
    faults.raise_any()

    labels = [p.label or f"{'fan' if p._arc else 'panel'} {n}" for n, p in enumerate(moving, 1)]
    tiles = [
        Tile(label, name, panel._corners, panel._axis, panel._turns, panel._arc)
        for panel, label, name in zip(moving, labels, told_apart(labels), strict=True)
    ]
    sizes, moments = sizes_and_moments(slab)
    places = [(tile.name, _coordinates(tile)) for tile in tiles]
    places += [(f"'{each.label}'", [c for p in each.points for c in p]) for each in loads]
    coordinates = [*sizes, *(c for _, each in places for c in each)]
    stated = [
        ("The slab", sp.Tuple(*sizes, *moments)),
        *((f"The place of {name}", sp.Tuple(*each)) for name, each in places),
        *((f"The sweep of {t.name}", sp.sin(t.arc.sweep)) for t in tiles if t.arc),
        *((f"'{each.label}'", each.size) for each in loads if not each.is_live),
        ("The list of all coordinates", alike(coordinates)),
        ("The list of all yield moments", alike(moments)),
        ("The list of all `turns`", alike([t.turns for t in tiles if t.turns is not None])),
    ]
    length = next((c for c in coordinates if c != 0), sp.S.One)
    powers = {"force": 0, "line": 1, "pressure": 2}
    return Plan(
        plate_of(slab),
        tuple(map(_plain_tile, tiles)),
        len(moving) < len(panels),
        tuple(replace(e, size=expanded(e.size), points=plain_points(e.points)) for e in loads),
        (*sizes, *moments),
        tuple(sp.Ge(moment, 0, evaluate=False) for moment in dict.fromkeys(moments)),
        tuple(stated),
        tuple(each.size for each in loads if each.is_live),
        (
            *((each.label, each.size * length ** powers[each.kind]) for each in loads),
            ("the yield lines, whose moments are for each unit of width", alike(moments)),
        ),
    )


def _check_parts(mechanism: Mechanism, slabs: list[Slab], panels: list[Panel]) -> None:
    if len(slabs) != 1 or not panels:
        raise InputError("A slab mechanism needs one Slab, and at least one Panel that can move.")
    check_count(panels, "panels", MOST_PARTS)
    check_has_no_blocks(mechanism, "the Slab holds the outline and the yield moments")
    without_corners = [not (panel._corners or panel._arc) for panel in panels]
    if any(without_corners) and not (all(without_corners) and slabs[0]._outline):
        raise InputError(
            "Panels without corners share out the slab's outline among them. "
            "Give the slab an outline, and leave out the corners of all panels or of none."
        )


def _loading(part: Any, is_live: bool) -> Loading:
    if not isinstance(part, Force | LineLoad | Pressure):
        raise InputError(
            f"A {type(part).__name__} is no load on a slab. Give a Force, a LineLoad or a "
            "Pressure; the slab's own weight is a Pressure, and its steel is in its moments."
        )
    label, size = str(part.label), field(part, "size")
    for name in ("direction", "moves", "area"):
        if getattr(part, name, None) is not None:
            raise InputError(f"'{label}' acts downwards at its place on the slab. Drop `{name}`.")
    if isinstance(part, Force):
        return Loading("force", label, size, plane_points([part.at], f"`at` of '{label}'"), is_live)
    if isinstance(part, Pressure):
        patch = () if part.on is None else polygon(part.on, f"`on` of '{label}'")
        return Loading("pressure", label, size, patch, is_live)
    ends = plane_points(part.along, f"`along` of '{label}'")
    if len(ends) != 2 or ends[0] == ends[1]:
        raise InputError(f"`along` of '{label}' must be the two ends of a segment.")
    return Loading("line", label, size, ends, is_live)


def _coordinates(tile: Tile) -> list[sp.Expr]:
    curved = (tile.arc.centre, tile.arc.first, tile.arc.second) if tile.arc else ()
    return [c for point in (*tile.corners, *tile.axis, *curved) for c in point]


def _plain_tile(tile: Tile) -> Tile:
    arc, turns = tile.arc, None if tile.turns is None else expanded(tile.turns)
    if arc:
        centre, first, second = plain_points((arc.centre, arc.first, arc.second))
        arc = Arc(centre, first, second, expanded(arc.sweep))
    return Tile(
        tile.label, tile.name, plain_points(tile.corners), plain_points(tile.axis), turns, arc
    )


def sizes_and_moments(slab: Slab) -> tuple[list[sp.Expr], list[sp.Expr]]:
    moments = [*slab._sagging, *slab._hogging]
    moments += [edge.moment for edge in slab._edges if isinstance(edge, Clamped)]
    own = [*slab._outline, *slab._columns, *(p for each in slab._openings for p in each)]
    sizes = [*(c for point in own for c in point), *filter(None, [slab._radius])]
    return sizes, moments


def plate_of(slab: Slab) -> Plate:
    sagging, hogging = plain_points((slab._sagging, slab._hogging))
    return Plate(
        plain_points(slab._outline),
        None if slab._radius is None else expanded(slab._radius),
        tuple(Clamped(expanded(e.moment)) if isinstance(e, Clamped) else e for e in slab._edges),
        sagging,
        hogging,
        plain_points(slab._columns),
        tuple(map(plain_points, slab._openings)),
    )
