"""The work in the beams of a slab: each bends with the slab along it, and resists no twist."""

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, mean, minus
from yieldline.derivations.bodies.slabs.motion import Deflections, gradient
from yieldline.derivations.bodies.slabs.plan import Plan, Plate, Rib
from yieldline.derivations.bodies.slabs.polar import chords_on_fans, on_slab
from yieldline.derivations.bodies.slabs.seams import Border
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.endless import far_limit
from yieldline.derivations.geometry.facets import Facet, is_within
from yieldline.derivations.geometry.polygons import faces
from yieldline.derivations.geometry.regions import divide_by_regions
from yieldline.derivations.terms.arrangement import Jump
from yieldline.derivations.terms.records import Hinging


@dataclass(frozen=True)
class Bend:
    """A hinge in a beam, or the bending along a fan. `rotation` is positive if it sags."""

    rib: Rib
    at: Vector
    rotation: sp.Expr
    # A beam that goes on in line from here, and yields instead if it is the weaker.
    other: Rib | None = None


def bends(plan: Plan, motion: Deflections, decider: Decider) -> tuple[list[Bend], list[Jump]]:
    """Where the beams yield, and where a hinge can reach the end of one."""
    kinks = {rib: _kinks(rib, motion, decider) for rib in plan.ribs}
    found, jumps = [], []
    for index, rib in enumerate(plan.ribs):
        for point, rotation in kinks[rib]:
            end = next((end for end in rib.ends if _is_same(point, end, decider)), None)
            if end is None:
                found.append(Bend(rib, point, rotation))
                words = f"a hinge at an end of {rib.label}"
                jumps += [
                    Jump(words, tuple(map(far_limit, minus(point, each))), finite=(rotation,))
                    for each in rib.ends
                ]
            elif other := _going_on(rib, end, plan.ribs, decider):
                beyond = [turn for at, turn in kinks[other] if _is_same(at, end, decider)]
                if not beyond or plan.ribs.index(other) > index:
                    found.append(Bend(rib, end, rotation + sum(beyond), other))
            elif _is_restrained(end, plan.plate, decider):
                found.append(Bend(rib, end, rotation))
    return [bend for bend in found if not decider.is_zero(bend.rotation)], jumps


def bend_work(bend: Bend, decider: Decider) -> tuple[int, Hinging]:
    """Whether it sags (1) or hogs (-1), and its work."""
    side = decider.sign(bend.rotation, f"{bend.rib.label} does not bend the other way")
    own, other = (r.sagging if side > 0 else r.hogging for r in (bend.rib, bend.other or bend.rib))
    weaker = own if decider.sign(other - own, "the weaker beam yields") >= 0 else other
    return side, Hinging(side * bend.rotation * weaker, None, side * bend.rotation, weaker, bend.at)


def _is_same(first: Vector, second: Vector, decider: Decider) -> bool:
    return all(map(decider.is_zero, minus(first, second)))


def _kinks(rib: Rib, motion: Deflections, decider: Decider) -> list[tuple[Vector, sp.Expr]]:
    """Each place where the slope falls, and by how much. Beyond the ends it counts as level."""
    along, left, falls = decider.unit(minus(rib.ends[1], rib.ends[0])), [rib.ends], []
    for tile in (tile for tile in motion if tile.corners):
        inside, left = divide_by_regions(left, [tile.corners], decider)
        slope = dot(gradient(motion, Border(tile)), along)
        falls += [pair for start, end in inside for pair in ((start, -slope), (end, slope))]
    for tile, arc, chord in chords_on_fans(left, motion, decider):
        rate = -motion[tile][0] / dot(along, minus(on_slab(arc, chord.heading), arc.centre))
        ends = zip(chord.places, chord.radii, (1, -1), strict=True)
        # At the centre the slope is that of the ray which the beam runs along.
        first, last = (rate * (way if radius == 0 else s / radius) for s, radius, way in ends)
        start, end = (on_slab(arc, chord.at(place)) for place in chord.places)
        # A section of a cone bends one way only, so all of that counts as one hinge.
        falls += [(start, -first), (mean([start, end]), first - last), (end, last)]
    merged: dict[Vector, sp.Expr] = {}
    for point, fall in falls:
        same = next((each for each in merged if _is_same(each, point, decider)), point)
        merged[same] = merged.get(same, sp.S.Zero) + fall
    return [(point, fall) for point, fall in merged.items() if not decider.is_zero(fall)]


def _going_on(rib: Rib, end: Vector, ribs: Iterable[Rib], decider: Decider) -> Rib | None:
    """The beam, if any, that starts at the end of this one and runs on in line."""
    (start,) = (each for each in rib.ends if each != end)
    for other in ribs:
        for near, far in (other.ends, other.ends[::-1]):
            is_in_line = decider.is_zero(Facet(rib.ends).height(far))
            is_joined = other is not rib and is_in_line and _is_same(near, end, decider)
            if is_joined and decider.sign(dot(minus(far, end), minus(end, start))) > 0:
                return other
    return None


def _is_restrained(end: Vector, plate: Plate, decider: Decider) -> bool:
    """Whether the end of a beam lies on an edge that keeps it from turning."""
    if plate.radius is not None:
        return plate.edges[0].restrains and decider.is_zero(dot(end, end) - plate.radius**2)
    edges = zip(faces(plate.outline, decider) if plate.outline else (), plate.edges, strict=True)
    return any(
        support.restrains
        and decider.is_zero(edge.height(end))
        and is_within(end, edge.sides(), decider)
        for edge, support in edges
    )
