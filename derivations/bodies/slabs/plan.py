"""A slab mechanism as it is read: the slab, its panels, and the loads placed on it."""

from dataclasses import dataclass, replace

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.language.slabs import (
    Arc,
    Membrane,
    Pair,
    Polygon,
    Region,
    Slab,
    Support,
)
from yieldline.derivations.terms.arrangement import Mention
from yieldline.derivations.terms.body import Body
from yieldline.derivations.terms.notation import in_plain_symbols, plain_points


@dataclass(frozen=True)
class Steel:
    """The yield moments within some corners, or in the rest of the slab."""

    sagging: Pair
    hogging: Pair
    corners: Polygon = ()

    def against(self, side: int) -> Pair:
        """Those against sagging for 1, and against hogging for -1."""
        return self.sagging if side > 0 else self.hogging


@dataclass(frozen=True)
class Rib:
    """A beam in the slab."""

    label: str
    ends: tuple[Vector, ...]
    sagging: sp.Expr
    hogging: sp.Expr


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
    walls: tuple[Polygon, ...]
    regions: tuple[Steel, ...]
    # In the declared symbols.
    membrane: Membrane | None

    @property
    def steel(self) -> Steel:
        return Steel(self.sagging, self.hogging)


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
class Plan(Body):
    """A slab with the panels that it breaks into. Its loads act downwards."""

    plate: Plate
    tiles: tuple[Tile, ...]
    has_rest: bool
    ribs: tuple[Rib, ...]
    # By a tile's name, its motion on the way to a free edge. There the supports no longer fix it.
    inherited: tuple[tuple[str, Vector], ...] = ()
    # The names that no level of an axis may have.
    taken: frozenset[str] = frozenset()

    @property
    def deflection(self) -> sp.Expr | None:
        return self.plate.membrane and in_plain_symbols(self.plate.membrane.deflection)

    @property
    def mentions(self) -> list[Mention]:
        return [
            *(Mention(e.label, e.points, "lies on nothing that moves", e) for e in self.loads),
            *(Mention(e.label, e.ends, "is bent by no yield line", e) for e in self.ribs),
        ]


def sizes_and_moments(slab: Slab) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """The coordinates and the yield moments of a slab, in the declared symbols."""
    moments = [*slab.sagging, *slab.hogging]
    moments += [edge.moment for edge in slab.supports if edge.moment is not None]
    own = [*slab.outline, *slab.columns, *(p for each in slab.openings for p in each)]
    moments += [m for r in slab.regions for pair in (r.sagging, r.hogging) for m in pair or ()]
    own += [p for each in (*slab.walls, *(r.corners for r in slab.regions)) for p in each]
    sizes = [*(c for point in own for c in point), *filter(None, [slab.radius])]
    return sizes, moments


def plate_of(slab: Slab) -> Plate:
    """A slab in plain symbols."""
    sagging, hogging = plain_points((slab.sagging, slab.hogging))
    return Plate(
        plain_points(slab.outline),
        None if slab.radius is None else in_plain_symbols(slab.radius),
        tuple(replace(e, moment=e.moment and in_plain_symbols(e.moment)) for e in slab.supports),
        sagging,
        hogging,
        plain_points(slab.columns),
        tuple(map(plain_points, slab.openings)),
        tuple(map(plain_points, slab.walls)),
        tuple(_steel_of(region, slab) for region in slab.regions),
        slab.membrane,
    )


def _steel_of(region: Region, slab: Slab) -> Steel:
    pairs = (region.sagging or slab.sagging, region.hogging or slab.hogging)
    sagging, hogging = plain_points(pairs)
    return Steel(sagging, hogging, plain_points(region.corners))
