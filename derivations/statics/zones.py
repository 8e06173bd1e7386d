"""Zones of constant stress in a disk: struts, nodes and homogeneous fields."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.vectors import (
    Vector,
    mean,
    minus,
    plane_points,
    plus,
    times,
    vector,
)
from yieldline.derivations.errors import Faults, InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, within, without
from yieldline.derivations.geometry.polygons import faces
from yieldline.derivations.geometry.scene import told_apart
from yieldline.derivations.language.fields import Field, Zone
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.parts import Bar, Force, Pressure, SmearedSteel
from yieldline.derivations.language.slabs import Polygon
from yieldline.derivations.limits import MOST_PARTS
from yieldline.derivations.statics.demands import Demands, on_face, uniaxial
from yieldline.derivations.work.dimensions import alike
from yieldline.derivations.work.notation import expanded, plain_points
from yieldline.derivations.work.terms import A_STRESS, field, in_plane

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
class Patch:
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
class Push:
    """A force at a point, or a stress on a segment: inwards, unless it has a direction."""

    label: str
    size: sp.Expr
    points: tuple[Vector, ...]
    direction: Vector | None


@dataclass(frozen=True)
class Disk:
    zones: tuple[Patch, ...]
    loads: tuple[Push, ...]
    ties: tuple[Steel, ...]
    supports: tuple[tuple[Vector, ...], ...]
    outline: Polygon
    thickness: sp.Expr

    @property
    def materials(self) -> list[Material]:
        own = [zone.material for zone in self.zones if zone.material]
        return own + [material for zone in self.zones for _, material in zone.planes]

    @property
    def named(self) -> list[tuple[str, Polygon]]:
        return [(zone.name, zone.corners) for zone in self.zones if zone.corners]


def read_disk(declared: Field) -> tuple[Disk, Stated]:
    zones = [part for part in declared._parts if isinstance(part, Zone)]
    if not 0 < len(zones) <= MOST_PARTS:
        raise InputError(f"A stress field needs 1 to {MOST_PARTS} Zones, or a Slab with Moments.")
    points = [*declared._body, *(p for each in declared._supports for p in each)]
    points += [corner for zone in zones for corner in zone._corners]
    length = next((c for point in points for c in point if c != 0), sp.S.One)
    a_force = A_STRESS * length * declared._thickness
    stated: Stated = [("`thickness`", declared._thickness)]
    patches, loads, ties, faults = [], [], [], Faults()
    for zone, name in zip(zones, told_apart([zone.label for zone in zones]), strict=True):
        with faults:
            patches.append(_patch(zone, name, stated))
    for part in (part for part in declared._parts if not isinstance(part, Zone)):
        with faults:
            if isinstance(part, Bar):
                ends = _segment(part.along, f"`along` of '{part.label}'")
                sizes = (field(part, "force"), field(part, "yield_force"))
                ties.append(_steel(part, sizes, ends, a_force, stated))
            elif isinstance(part, Force | Pressure):
                ends = _place(part)
                loads.append(_push(part, ends, a_force if len(ends) == 1 else A_STRESS, stated))
            else:
                raise InputError(
                    f"A {type(part).__name__} is not part of a stress field. "
                    "Give Zones, and the Bars, Forces and Pressures that act on their edges."
                )
            points += ends
    faults.raise_any()
    stated.append(("The list of all coordinates", alike(c for point in points for c in point)))
    supports = tuple(map(plain_points, declared._supports))
    outline, thickness = plain_points(declared._body), expanded(declared._thickness)
    return Disk(tuple(patches), tuple(loads), tuple(ties), supports, outline, thickness), stated


def _patch(zone: Zone, name: str, stated: Stated) -> Patch:
    stress, angle = zone._stress, zone._angle
    stated.append((f"The stress in {name}", alike([*stress, *zone._carries, A_STRESS])))
    if angle is not None:
        cosine, sine = sp.cos(angle), sp.sin(angle)
        stated.append((f"`angle` of {name}", cosine))
        first, second = stress
        stress = (
            first * cosine**2 + second * sine**2,
            first * sine**2 + second * cosine**2,
            (first - second) * sine * cosine,
        )
    material = None if zone._material is None else in_plane(zone._material, name)
    if material and material._state == "on its surface":
        raise InputError(f"'{material}' limits one plane only. List it in `planes` of {name}.")
    planes = [(slope, in_plane(each, f"A plane of {name}")) for slope, each in zone._planes]
    stated += [(f"A plane of {name}", sp.cos(slope)) for slope, _ in planes]
    for each in filter(None, [material, *(each for _, each in planes)]):
        stated += [(f"'{each}'", inequality) for inequality in each._condition._inequalities]
    steel = []
    for bars in zone._steel:
        sizes = (field(bars, "stress"), field(bars, "ratio") * field(bars, "yield_stress"))
        steel.append(_steel(bars, sizes, (_direction(bars, stated),), A_STRESS, stated))
    stress, principal, carries = plain_points((stress, zone._stress, zone._carries))
    return Patch(
        zone.label,
        name,
        stress,
        () if angle is None else principal,
        material,
        tuple(steel),
        tuple((expanded(slope), each) for slope, each in planes),
        carries,
        plain_points(zone._corners),
    )


def _steel(
    part: Bar | SmearedSteel, sizes: Vector, points: Polygon, kind: sp.Expr, stated: Stated
) -> Steel:
    stated.append((f"'{part.label}'", alike([*sizes, kind])))
    stress, strength = map(expanded, sizes)
    return Steel(str(part.label), stress, strength, bool(part.tension_only), plain_points(points))


def _segment(given: Any, role: str) -> tuple[Vector, ...]:
    ends = plane_points(given, role)
    if len(set(ends)) != 2 or len(ends) != 2:
        raise InputError(f"{role} must be the two ends of a segment.")
    return ends


def _place(load: Force | Pressure) -> tuple[Vector, ...]:
    if isinstance(load, Force):
        return plane_points([load.at], f"`at` of '{load.label}'")
    return _segment(load.on, f"`on` of '{load.label}'")


def _direction(part: Any, stated: Stated) -> Vector:
    role = f"`direction` of '{part.label}'"
    direction = vector(part.direction, role)
    if len(direction) != 2 or not any(each != 0 for each in direction):
        raise InputError(f"{role} is {direction}. Give (x, y), not both zero.")
    stated.append((role, alike(direction)))
    return tuple(map(expanded, direction))


def _push(load: Force | Pressure, points: Polygon, kind: sp.Expr, stated: Stated) -> Push:
    size, is_inwards = field(load, "size"), len(points) == 2 and load.direction is None
    stated.append((f"'{load.label}', with the `thickness`,", alike([size, kind])))
    direction = None if is_inwards else _direction(load, stated)
    return Push(str(load.label), expanded(size), plain_points(points), direction)


def demand_of_disk(disk: Disk, demands: Demands, decider: Decider) -> None:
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
            demands.balance(f"{place}, along {axis}", *map(decider.simplified, sides))

    edges = [(zone, e) for zone in disk.zones if zone.corners for e in faces(zone.corners, decider)]
    left = [[edge] for _, edge in edges]
    for (i, (near, first)), (j, (far, second)) in combinations(enumerate(edges), 2):
        shared, left[i] = without(left[i], second, decider) if near is not far else ([], left[i])
        if shared:
            left[j] = without(left[j], first, decider)[1]
            sides = (on_face(zone.total, first.normal) for zone in (near, far))
            balance(f"between {near.name} and {far.name}", *sides)
    loads = [*disk.loads, *(end for tie in disk.ties for end in _anchors(tie, disk, decider))]
    met: set[int] = set()
    for (zone, _), facets in zip(edges, left, strict=True):
        for support in disk.supports:
            facets = without(facets, Facet(support), decider)[1]
        for load in (load for load in loads if len(load.points) == 2):
            facets = [f for part in without(facets, Facet(load.points), decider) for f in part]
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


def _anchors(tie: Steel, disk: Disk, decider: Decider) -> list[Push]:
    """A bar pulls at each end that is not on a support."""
    return [
        Push(tie.label, tie.stress, (end,), minus(other, end))
        for end, other in (tie.points, tie.points[::-1])
        if not any(_lies_on(end, Facet(support), decider) for support in disk.supports)
    ]


def _lies_on(point: Vector, facet: Facet, decider: Decider) -> bool:
    return decider.is_zero(facet.height(point)) and within(point, facet.sides(), decider)


def _force_on(facet: Facet, load: Push, disk: Disk, decider: Decider) -> Vector | None:
    middle = mean(facet.points)
    if len(load.points) == 1:
        is_here = all(map(decider.is_zero, minus(load.points[0], middle)))
        return times(load.size, decider.unit(load.direction or ())) if is_here else None
    if not without([facet], Facet(load.points), decider)[0]:
        return None
    if load.direction is None:
        return times(-load.size * disk.thickness, facet.normal)
    size = load.size * disk.thickness * decider.length(facet.normal)
    return times(size, decider.unit(load.direction))


def _is_covered(load: Push, outer: list[Facet], decider: Decider) -> bool:
    left = [Facet(load.points)] if len(load.points) == 2 else []
    for facet in outer:
        left = without(left, facet, decider)[1]
    return not left
