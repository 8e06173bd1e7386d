"""Cut segments and polygons by a fan, and integrate over the pieces in closed form.

All is in the fan's own coordinates, in which its rim is the unit circle.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, cross, dot, left_of, minus, plus, times
from yieldline.derivations.bodies.slabs.fans import on_circle, spread, stays_behind, wedge
from yieldline.derivations.bodies.slabs.fitting import clear_of
from yieldline.derivations.bodies.slabs.plan import Tile
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import clip
from yieldline.derivations.geometry.polygons import convex_parts, faces, winding
from yieldline.derivations.geometry.regions import Piece
from yieldline.derivations.language.slabs import Arc, Polygon
from yieldline.derivations.logic.conditions import all_of
from yieldline.derivations.terms.integration import monomials

# The coordinates of a direction from the centre, and a place along a chord.
COSINE, SINE, ALONG = (sp.Dummy(name, real=True) for name in ("cosine", "sine", "along"))


@dataclass(frozen=True)
class Chord:
    """A straight piece within the rim, which passes the centre on its left at a `distance`.

    Its two `places` are measured from where it is nearest, and `radii` from the centre.
    """

    heading: Vector
    distance: sp.Expr
    places: tuple[sp.Expr, sp.Expr]
    radii: tuple[sp.Expr, sp.Expr]

    def at(self, place: sp.Expr) -> Vector:
        return minus(times(place, self.heading), times(self.distance, left_of(self.heading)))

    def integral(self, polynomial: sp.Expr, power: int, decider: Decider) -> sp.Expr:
        """Of a polynomial in ALONG times the radius to the power 0, 1 or -3."""
        square, clearance = self.distance**2, decider.length((self.distance,))

        def primitive(k: int, s: sp.Expr, radius: sp.Expr) -> sp.Expr:
            spread = sp.asinh(decider.simplify(s / clearance)) if clearance != 0 else sp.S.Zero
            if power == 0:
                return s ** (k + 1) / (k + 1)
            if power == -3:
                return (s / (square * radius), -1 / radius, spread - s / radius)[k]
            if k == 0:
                return (s * radius + square * spread) / 2
            lower = (k - 1) * square * primitive(k - 2, s, radius) if k > 1 else 0
            return (s ** (k - 1) * radius**3 - lower) / (k + 2)

        first, last = zip(self.places, self.radii, strict=True)
        return sp.Add(
            *(
                factor * (primitive(k, *last) - primitive(k, *first))
                for (k,), factor in monomials(sp.sympify(polynomial), [ALONG]).items()
            )
        )


@dataclass(frozen=True)
class Sweep:
    """A piece of the rim, from one direction to another. `angle` is negative if it runs back."""

    first: Vector
    last: Vector
    angle: sp.Expr

    def integral(self, polynomial: sp.Expr) -> sp.Expr:
        """Over the angle, of a polynomial in COSINE and SINE."""

        def change(i: int, j: int) -> sp.Expr:
            return self.last[0] ** i * self.last[1] ** j - self.first[0] ** i * self.first[1] ** j

        def of_powers(i: int, j: int) -> sp.Expr:
            if j > 0:
                lower = (j - 1) * of_powers(i, j - 2) if j > 1 else 0
                return (lower - change(i + 1, j - 1)) / sp.Integer(i + j)
            if i > 0:
                lower = (i - 1) * of_powers(i - 2, 0) if i > 1 else 0
                return (lower + change(i - 1, 1)) / sp.Integer(i)
            return self.angle

        by_powers = monomials(sp.sympify(polynomial), [COSINE, SINE])
        return sp.Add(*(factor * of_powers(*powers) for powers, factor in by_powers.items()))


def on_slab(arc: Arc, point: Vector) -> Vector:
    """The place on the slab of a point in the fan's own coordinates."""
    return plus(arc.centre, times(point[0], arc.first), times(point[1], arc.second))


def chord_of(arc: Arc, ends: Piece, decider: Decider) -> Chord | None:
    """What a fan holds of a segment."""
    for keep in wedge(arc):
        ends = ends and clip(ends, keep, decider)
    return _within_rim(on_circle(arc, ends[0]), on_circle(arc, ends[1]), decider) if ends else None


def _within_rim(start: Vector, end: Vector, decider: Decider) -> Chord | None:
    reason = "the fan's rim keeps to its side"
    heading = tuple(map(decider.simplify, decider.unit(minus(end, start))))
    distance = decider.simplify(cross(start, heading))
    is_inside = [decider.sign(1 - dot(point, point), reason) >= 0 for point in (start, end)]
    if not all(is_inside) and decider.sign(1 - distance**2, reason) <= 0:
        return None
    places, radii = [], []
    for point, way, inside in zip((start, end), (-1, 1), is_inside, strict=True):
        if not inside and decider.sign(way * dot(point, heading), reason) <= 0:
            return None
        place = dot(point, heading) if inside else way * sp.sqrt(1 - distance**2)
        places.append(decider.simplify(place))
        radii.append(decider.length(point) if inside else sp.S.One)
    if decider.is_zero(places[1] - places[0]):
        return None
    return Chord(heading, distance, (places[0], places[1]), (radii[0], radii[1]))


def outline_within(arc: Arc, corners: Polygon, decider: Decider) -> tuple[list[Chord], list[Sweep]]:
    """The edge of what a fan holds of a polygon, anticlockwise.

    Seen from the centre, the triangles to the chords and the sectors of the sweeps add up to it.
    """
    edges = faces(corners, decider)
    if decider.holds(covers := all_of(*(stays_behind(arc, edge) for edge in edges))):
        decider.require(covers, "the fan stays wholly inside")
        return [], [whole_sweep(arc)]
    if decider.holds(clear := clear_of(arc, corners, decider)):
        decider.require(clear, "the fan stays wholly outside")
        return [], []
    chords: list[Chord] = []
    sweeps: list[Sweep] = []
    for part in convex_parts(corners, decider):
        way = winding(part, decider) * decider.sign(spread(arc))
        for keep in wedge(arc):
            part = part and clip(part, keep, decider)
        points = [on_circle(arc, corner) for corner in part[::way]]
        for start, end in pairwise([*points, *points[:1]]):
            if decider.is_zero(cross(start, end)):
                continue
            chord = _within_rim(start, end, decider)
            chords += [chord] if chord else []
            stops = [start, *map(chord.at, chord.places), end] if chord else [start, end]
            pairs = zip(stops[::2], stops[1::2], strict=True)
            sweeps += [_sweep(a, b, decider) for a, b in pairs if not decider.is_zero(cross(a, b))]
    return chords, sweeps


def whole_sweep(arc: Arc) -> Sweep:
    """All of a fan's rim."""
    return Sweep((sp.S.One, sp.S.Zero), (sp.cos(arc.sweep), sp.sin(arc.sweep)), arc.sweep)


def _sweep(start: Vector, end: Vector, decider: Decider) -> Sweep:
    first, last = (tuple(map(decider.simplify, decider.unit(point))) for point in (start, end))
    sine, cosine = (decider.simplify(product(start, end)) for product in (cross, dot))
    # An arctangent is plainer than atan2, and the algebra knows it.
    side = decider.sign(cosine)
    if side == 0:
        return Sweep(first, last, decider.sign(sine) * sp.pi / 2)
    beyond = decider.sign(sine) * sp.pi if side < 0 else 0
    return Sweep(first, last, sp.atan(decider.simplify(sine / cosine)) + beyond)


def chords_on_fans(
    ends: Iterable[Piece], tiles: Iterable[Tile], decider: Decider
) -> Iterator[tuple[Tile, Arc, Chord]]:
    """What each fan holds of some segments. A ray that two fans share counts for the first."""
    seen: list[Vector] = []
    for piece in ends:
        for tile, arc in ((tile, tile.arc) for tile in tiles if tile.arc):
            if chord := chord_of(arc, piece, decider):
                middle = on_slab(arc, chord.at(sum(chord.places) / 2))
                if not any(all(map(decider.is_zero, minus(middle, each))) for each in seen):
                    seen.append(middle)
                    yield tile, arc, chord
