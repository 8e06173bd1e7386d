"""Whether zones of constant stress are in equilibrium and safe."""

import cmath
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.fields import Field, Zone
from yieldline.derivations.language.parts import Bar
from yieldline.derivations.second_opinion.loads import GivenLoad, read_loads
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import Ruler, Segment, cross, dot, edges, polygon
from yieldline.derivations.second_opinion.stated import bar_force, layer_force
from yieldline.derivations.second_opinion.strength import strength_of
from yieldline.derivations.second_opinion.work import UnclearError

# An optimum that comes from a root or a search is known only to half the digits.
TOLERANCE = 1e-6


def _uniaxial(size: float, heading: complex) -> Array:
    return size * np.array([heading.real**2, heading.imag**2, heading.real * heading.imag])


def traction(stress: Any, normal: Any) -> Any:
    """The force from (σ_x, σ_y, τ_xy) on a face as large as its normal is long."""
    x, y, shear = stress
    return x * normal.real + shear * normal.imag + 1j * (shear * normal.real + y * normal.imag)


class Zones:
    """The stresses in the zones of a field, for given numbers."""

    def __init__(self, field: Field, numbers: Numbers) -> None:
        self.field, self.numbers = field, numbers
        self.zones = of_kind(field.parts, Zone)
        self.concrete = [self._concrete(zone) for zone in self.zones]
        self.totals = [
            own
            + sum(_uniaxial(numbers(s.stress), numbers.heading(s.direction)) for s in zone.steel)
            for zone, own in zip(self.zones, self.concrete, strict=True)
        ]
        materials = [m for z in self.zones for m in (z.material, *(m for _, m in z.planes)) if m]
        # Rounding follows the strengths as well as the stresses, which may all but vanish.
        strength = max(strength_of(material, numbers).size for material in materials)
        self.allowed = TOLERANCE * np.abs([*self.concrete, *self.totals]).max() + 1e-9 * strength

    def _concrete(self, zone: Zone) -> Array:
        stress = self.numbers.vector(zone.stress)
        if zone.angle is None:
            return stress
        heading = cmath.exp(1j * self.numbers(zone.angle))
        return np.asarray(_uniaxial(stress[0], heading) + _uniaxial(stress[1], 1j * heading))

    def faults(self) -> Iterator[str]:
        for zone, stress, total in zip(self.zones, self.concrete, self.totals, strict=True):
            if (
                zone.carries
                and np.abs(total - self.numbers.vector(zone.carries)).max() > self.allowed
            ):
                yield f"'{zone.label}' does not carry what it is given"
            if zone.material and self._excess(zone.material, stress) > self.allowed:
                yield f"the stress in '{zone.label}' breaks its yield condition"
            for angle, material in zone.planes:
                if self._on_plane(material, stress, self.numbers(angle)) > self.allowed:
                    yield f"a plane of '{zone.label}' breaks its yield condition"
            for steel in zone.steel:
                force, most = self.numbers(steel.stress), layer_force(steel, self.numbers)
                yield from self._overloaded(steel, force, most, self.allowed)
        if any(zone.corners for zone in self.zones):
            yield from self._on_edges()

    def _overloaded(self, steel: Any, force: float, most: float, allowed: float) -> Iterator[str]:
        if not (0 if steel.tension_only else -most) - allowed <= force <= most + allowed:
            yield f"'{steel.label}' carries more than it can"

    def _excess(self, material: Any, stress: Any) -> float:
        centre, radius = (
            (stress[0] + stress[1]) / 2,
            math.hypot((stress[0] - stress[1]) / 2, stress[2]),
        )
        strength = strength_of(material, self.numbers)
        return strength.excess([centre + radius, centre - radius, centre][: strength.count])[0]

    def _on_plane(self, material: Any, stress: Array, angle: float) -> float:
        normal = 1j * cmath.exp(1j * angle)
        across, shear = (part(normal, traction(stress, normal)) for part in (dot, cross))
        strength = strength_of(material, self.numbers)
        if material.state == "on its surface":
            return strength.excess([across, shear])[0]
        # Along a thin layer any stress may act, so the best one is looked for, ever more finely.
        best, reach = 0.0, 1e7 * (strength.size + abs(across) + abs(shear))
        while reach > 1e-2 * self.allowed:
            trials = (best + reach * np.array([0, -1, 1, -0.5, 0.5])).tolist()
            best = min(trials, key=lambda along: self._excess(material, (along, across, shear)))
            if self._excess(material, (best, across, shear)) <= self.allowed:
                break
            reach /= 2
        return self._excess(material, (best, across, shear))

    def _on_edges(self) -> Iterator[str]:
        numbers, field = self.numbers, self.field
        stated = [numbers.points(zone.corners) for zone in self.zones]
        ruler = Ruler(corner for corners in stated for corner in corners)
        outlines = [ruler.outline(corners, "a zone") for corners in stated]
        if any(len(a) != len(b) for a, b in zip(stated, outlines, strict=True)):
            raise UnclearError
        regions = [polygon(corners) for corners in outlines if corners]
        body = field.body and polygon(numbers.points(field.body))
        if ruler.overlap(regions) or (
            body and any(ruler.has_area(ruler.beyond(r, body)) for r in regions)
        ):
            yield "the zones overlap, or leave the body"
        thickness = numbers(field.thickness)
        allowed = self.allowed * thickness * ruler.size
        supports = [self._segment(each) for each in field.supports]
        loads: dict[str, list[GivenLoad]] = {"point": [], "surface": []}
        for load in read_loads(field.parts):
            loads[load.acts_on].append(load)
        pressures = [(self._segment(load.points), load) for load in loads["surface"]]
        forces = [
            (numbers.point(load.points[0]), numbers(load.size) * numbers.heading(load.direction))
            for load in loads["point"]
        ]
        for bar in of_kind(field.parts, Bar):
            yield from self._overloaded(bar, numbers(bar.force), bar_force(bar, numbers), allowed)
            ends = self._segment(bar.along)
            for end, other in (ends, ends[::-1]):
                if not any(ruler.lies_on(end, support) for support in supports):
                    forces.append((end, numbers(bar.force) * (other - end) / abs(other - end)))
        sides = [(n, edge) for n, corners in enumerate(outlines) for edge in edges(corners)]
        cutters = [*(edge for _, edge in sides), *supports, *(on for on, _ in pressures)]
        for own, edge in sides:
            parallel = [
                c
                for c in cutters
                if abs(cross(c[1] - c[0], edge[1] - edge[0])) <= ruler.clear * abs(c[1] - c[0])
            ]
            for piece in ruler.pieces(edge, parallel):
                if any(ruler.runs_along(piece, support) for support in supports) and not any(
                    n != own and ruler.runs_along(piece, e) for n, e in sides
                ):
                    continue
                normal = -1j * (piece[1] - piece[0]) * thickness
                acting = sum(
                    traction(self.totals[n], normal)
                    for n, e in sides
                    if n != own and ruler.runs_along(piece, e)
                )
                acting += sum(
                    self._pressed(p, normal) for on, p in pressures if ruler.runs_along(piece, on)
                )
                here = [pair for pair in forces if ruler.is_nothing(abs(pair[0] - sum(piece) / 2))]
                forces = [pair for pair in forces if pair not in here]
                if (
                    abs(traction(self.totals[own], normal) - acting - sum(f for _, f in here))
                    > allowed
                ):
                    yield f"an edge of '{self.zones[own].label}' is not in equilibrium"
        if any(abs(force) > allowed for _, force in forces):
            yield "a force, or the end of a bar, is not carried"

    def _segment(self, stated: Any) -> Segment:
        start, end = self.numbers.points(stated)
        return start, end

    def _pressed(self, pressure: GivenLoad, normal: complex) -> complex:
        given = pressure.direction
        heading = -normal if given is None else abs(normal) * self.numbers.heading(given)
        return self.numbers(pressure.size) * heading
