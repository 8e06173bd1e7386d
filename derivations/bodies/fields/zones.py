"""Zones of constant stress in a disk: struts, nodes and homogeneous fields."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Self

import sympy as sp

from yieldline.derivations.algebra.vectors import (
    Vector,
    mean,
    minus,
    plus,
    read_plane_points,
    read_vector,
    times,
)
from yieldline.derivations.bodies.fields.body import FieldBody, Statics
from yieldline.derivations.bodies.fields.demands import Demands, on_face, uniaxial
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import Faults, InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, is_within, split_facets
from yieldline.derivations.geometry.polygons import faces
from yieldline.derivations.language.fields import Field, Zone
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.parts import Bar, SmearedSteel
from yieldline.derivations.language.slabs import Polygon
from yieldline.derivations.limits import MOST_PARTS
from yieldline.derivations.terms.body import Declared, Placed, check_is_finite, distinct_names
from yieldline.derivations.terms.dimensions import sum_of_alike
from yieldline.derivations.terms.loads import PlacedLoad, Spread, read_segment
from yieldline.derivations.terms.notation import in_plain_symbols, plain_points
from yieldline.derivations.terms.records import A_STRESS
from yieldline.derivations.terms.stated import plane_material, read_argument

Stated = list[tuple[str, sp.Basic]]


@dataclass(frozen=True)
class Steel:
    """Smeared bars along a direction, or one bar between two points."""

    label: str
    stress: sp.Expr
    strength: sp.Expr
    tension_only: bool
    points: tuple[Vector, ...]


@dataclass(frozen=True)
class StressZone:
    """A zone in plain symbols. `stress` is the concrete's."""

    label: str
    name: str
    stress: Vector
    principal: Vector
    material: Material | None
    steel: tuple[Steel, ...]
    planes: tuple[tuple[sp.Expr, Material], ...]
    carries: Vector
    corners: Polygon

    @property
    def total(self) -> Vector:
        return plus(self.stress, *(uniaxial(each.stress, each.points[0]) for each in self.steel))


@dataclass(frozen=True)
class Disk(FieldBody):
    """Zones, with the loads and ties on their edges. By default a pressure acts inwards."""

    marks = (Zone,)
    takes = (Bar,)
    spreads = frozenset({Spread.POINT, Spread.SURFACE})
    refusal = (
        "This {} is not part of a stress field. "
        "Give Zones, and the Bars, Forces and Pressures that act at places on their edges."
    )

    zones: tuple[StressZone, ...]
    ties: tuple[Steel, ...]
    supports: tuple[tuple[Vector, ...], ...]
    outline: Polygon
    thickness: sp.Expr

    @classmethod
    def read(cls, field: Field, placed: Sequence[Placed]) -> Self:
        zones = of_kind(placed, Zone)
        if not 0 < len(zones) <= MOST_PARTS:
            raise InputError(
                f"A stress field needs 1 to {MOST_PARTS} Zones, or a Slab with Moments."
            )
        points = [*field.body, *(p for each in field.supports for p in each)]
        points += [corner for zone in zones for corner in zone.corners]
        length = next((c for point in points for c in point if c != 0), sp.S.One)
        a_force = A_STRESS * length * field.thickness
        stated: Stated = [("`thickness`", field.thickness)]
        patches, loads, ties, faults = [], [], [], Faults()
        for zone, name in zip(zones, distinct_names([z.label for z in zones]), strict=True):
            with faults:
                patches.append(_patch(zone, name, stated))
        for bar in of_kind(placed, Bar):
            with faults:
                role = f"`along` of '{bar.label}'"
                ends = read_plane_points(read_segment(bar.along, role), role)
                sizes = (read_argument(bar, "force"), read_argument(bar, "yield_force"))
                ties.append(_steel(bar, sizes, ends, a_force, stated))
                points += ends
        for load in of_kind(placed, PlacedLoad):
            with faults:
                _check_load(load, a_force, stated)
                loads.append(load.plain())
                points += load.points
        faults.raise_any()
        stated.append(("The list of all coordinates", sum_of_alike(c for p in points for c in p)))
        return cls(
            tuple(patches),
            tuple(ties),
            tuple(map(plain_points, field.supports)),
            plain_points(field.body),
            in_plain_symbols(field.thickness),
            loads=tuple(loads),
            declared=Declared(tuple(stated)),
        )

    def statics(self, demands: Demands, decider: Decider) -> Statics:
        _demand(self, demands, decider)
        names = ("sigma_xx", "sigma_yy", "sigma_xy")
        stresses = ((z.label, dict(zip(names, z.stress, strict=True))) for z in self.zones)
        return Statics(demands, tuple(stresses))

    @property
    def whole(self) -> Polygon:
        return self.outline

    @property
    def materials(self) -> list[Material]:
        own = [zone.material for zone in self.zones if zone.material]
        return own + [material for zone in self.zones for _, material in zone.planes]

    @property
    def named(self) -> list[tuple[str, Polygon]]:
        return [(zone.name, zone.corners) for zone in self.zones if zone.corners]


def _patch(zone: Zone, name: str, stated: Stated) -> StressZone:
    stress, angle = zone.stress, zone.angle
    stated.append((f"The stress in {name}", sum_of_alike([*stress, *zone.carries, A_STRESS])))
    if angle is not None:
        cosine, sine = sp.cos(angle), sp.sin(angle)
        stated.append((f"`angle` of {name}", cosine))
        first, second = stress
        stress = (
            first * cosine**2 + second * sine**2,
            first * sine**2 + second * cosine**2,
            (first - second) * sine * cosine,
        )
    material = None if zone.material is None else plane_material(zone.material, name)
    if material and material.state == "on its surface":
        raise InputError(f"'{material}' limits one plane only. List it in `planes` of {name}.")
    planes = [(slope, plane_material(each, f"A plane of {name}")) for slope, each in zone.planes]
    stated += [(f"A plane of {name}", sp.cos(slope)) for slope, _ in planes]
    for each in filter(None, [material, *(each for _, each in planes)]):
        stated += [(f"'{each}'", inequality) for inequality in each.condition.inequalities]
    steel = []
    for bars in zone.steel:
        sizes = (
            read_argument(bars, "stress"),
            read_argument(bars, "ratio") * read_argument(bars, "yield_stress"),
        )
        steel.append(_steel(bars, sizes, (_direction(bars, stated),), A_STRESS, stated))
    stress, principal, carries = plain_points((stress, zone.stress, zone.carries))
    return StressZone(
        zone.label,
        name,
        stress,
        () if angle is None else principal,
        material,
        tuple(steel),
        tuple((in_plain_symbols(slope), each) for slope, each in planes),
        carries,
        plain_points(zone.corners),
    )


def _steel(
    part: Bar | SmearedSteel, sizes: Vector, points: Polygon, kind: sp.Expr, stated: Stated
) -> Steel:
    stated.append((f"'{part.label}'", sum_of_alike([*sizes, kind])))
    stress, strength = map(in_plain_symbols, sizes)
    return Steel(str(part.label), stress, strength, bool(part.tension_only), plain_points(points))


def _direction(part: PlacedLoad | SmearedSteel, stated: Stated) -> Vector:
    role = f"`direction` of '{part.label}'"
    direction = read_vector(part.direction, role)
    if len(direction) != 2 or not any(each != 0 for each in direction):
        raise InputError(f"{role} is {direction}. Give (x, y), not both zero.")
    stated.append((role, sum_of_alike(direction)))
    return tuple(map(in_plain_symbols, direction))


def _check_load(load: PlacedLoad, a_force: sp.Expr, stated: Stated) -> None:
    load.check_is_in_plane()
    check_is_finite(load.points, f"'{load.label}' on a zone")
    if load.profile != 1:
        raise InputError(
            f"'{load.label}' varies, but the stress in a zone does not. Leave `varying` out, and "
            "give each zone an even load."
        )
    is_force = load.spread is Spread.POINT
    if not is_force:
        read_segment(load.points, load.role)
    kind = a_force if is_force else A_STRESS
    stated.append((f"'{load.label}', with the `thickness`,", sum_of_alike([load.size, kind])))
    if is_force or load.direction:
        _direction(load, stated)


def _demand(disk: Disk, demands: Demands, decider: Decider) -> None:
    for zone in disk.zones:
        for axis, total, given in zip(("x", "y", "xy"), zone.total, zone.carries, strict=False):
            demands.balance(f"{zone.name}, component {axis}", total, given)
        if zone.material and zone.principal:
            demands.principal(zone.principal, zone.material, zone.label)
        elif zone.material:
            demands.stress(zone.stress, zone.material, zone.label)
        for number, (angle, material) in enumerate(zone.planes, 1):
            demands.plane(zone.stress, angle, material, f"plane {number} of {zone.label}")
    for steel in (*(each for zone in disk.zones for each in zone.steel), *disk.ties):
        least = sp.S.Zero if steel.tension_only else -steel.strength
        margins = [steel.strength - steel.stress, steel.stress - least]
        demands.at_least_zero(margins, f"'{steel.label}' can carry no more")
    _balance_edges(disk, demands, decider)


def _balance_edges(disk: Disk, demands: Demands, decider: Decider) -> None:
    def balance(place: str, given: Vector, acting: Vector) -> None:
        for axis, *sides in zip("xy", given, acting, strict=True):
            demands.balance(f"{place}, along {axis}", *map(decider.simplify, sides))

    edges = [(zone, e) for zone in disk.zones if zone.corners for e in faces(zone.corners, decider)]
    left = [[edge] for _, edge in edges]
    for (i, (near, first)), (j, (far, second)) in combinations(enumerate(edges), 2):
        shared, left[i] = (
            split_facets(left[i], second, decider) if near is not far else ([], left[i])
        )
        if shared:
            left[j] = split_facets(left[j], first, decider)[1]
            sides = (on_face(zone.total, first.normal) for zone in (near, far))
            balance(f"between {near.name} and {far.name}", *sides)
    loads = [*disk.loads, *(end for tie in disk.ties for end in _anchors(tie, disk, decider))]
    met: set[int] = set()
    for (zone, _), facets in zip(edges, left, strict=True):
        for support in disk.supports:
            facets = split_facets(facets, Facet(support), decider)[1]
        for load in (load for load in loads if len(load.points) == 2):
            facets = [f for part in split_facets(facets, Facet(load.points), decider) for f in part]
        for facet in facets:
            forces = {n: _force_on(facet, load, disk, decider) for n, load in enumerate(loads)}
            acting = {number: force for number, force in forces.items() if force}
            met |= acting.keys()
            whose = " and ".join(f"'{loads[number].label}'" for number in acting)
            balance(
                f"{zone.name} under {whose}" if acting else f"a free edge of {zone.name}",
                times(disk.thickness, on_face(zone.total, facet.normal)),
                plus((0, 0), *acting.values()),
            )
    for number, load in enumerate(loads):
        if number not in met or not _is_covered(load, [f for each in left for f in each], decider):
            raise MisfitError(
                f"'{load.label}' at {list(load.points)} is not carried. A force, or the end of a "
                "bar, must act at the middle of a zone's outer edge, and a pressure on such edges."
            )


def _anchors(tie: Steel, disk: Disk, decider: Decider) -> list[PlacedLoad]:
    """A bar pulls at each end that is not on a support."""
    return [
        PlacedLoad(tie.label, "Bar", "along", Spread.POINT, (end,), tie.stress, minus(other, end))
        for end, other in (tie.points, tie.points[::-1])
        if not any(_lies_on(end, Facet(support), decider) for support in disk.supports)
    ]


def _lies_on(point: Vector, facet: Facet, decider: Decider) -> bool:
    return decider.is_zero(facet.height(point)) and is_within(point, facet.sides(), decider)


def _force_on(facet: Facet, load: PlacedLoad, disk: Disk, decider: Decider) -> Vector | None:
    middle = mean(facet.points)
    if len(load.points) == 1:
        is_here = all(map(decider.is_zero, minus(load.points[0], middle)))
        return times(load.size, decider.unit(load.direction or ())) if is_here else None
    if not split_facets([facet], Facet(load.points), decider)[0]:
        return None
    if load.direction is None:
        return times(-load.size * disk.thickness, facet.normal)
    size = load.size * disk.thickness * decider.length(facet.normal)
    return times(size, decider.unit(load.direction))


def _is_covered(load: PlacedLoad, outer: list[Facet], decider: Decider) -> bool:
    left = [Facet(load.points)] if len(load.points) == 2 else []
    for facet in outer:
        left = split_facets(left, facet, decider)[1]
    return not left
