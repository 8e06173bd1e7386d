"""Moment fields in a slab: their equilibrium, their edges, and their safety at every point."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Self

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.vectors import Vector, dot, left_of, minus, plus, times
from yieldline.derivations.bodies.fields.body import FieldBody, Statics
from yieldline.derivations.bodies.fields.demands import Demands, on_face
from yieldline.derivations.bodies.slabs.bending import reserves
from yieldline.derivations.bodies.slabs.plan import Plate, plate_of, sizes_and_moments
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import DerivationError, InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.polygons import convex_parts, faces
from yieldline.derivations.language.coordinates import COORDINATES
from yieldline.derivations.language.fields import Field, Moments, Strips
from yieldline.derivations.language.parts import Pressure
from yieldline.derivations.language.slabs import Polygon, Slab
from yieldline.derivations.logic.conditions import Sign, any_of
from yieldline.derivations.logic.plain import outside
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.faces import stationary_points
from yieldline.derivations.minimiser.problem import Piece
from yieldline.derivations.terms.body import Declared, Placed, check_is_finite, not_negative
from yieldline.derivations.terms.dimensions import sum_of_alike
from yieldline.derivations.terms.integration import monomials
from yieldline.derivations.terms.loads import PlacedLoad, Spread
from yieldline.derivations.terms.notation import in_plain_symbols, plain_points
from yieldline.derivations.terms.stated import read_argument

X, Y = PLACE = tuple(each.plain for each in COORDINATES)
_ALONG = sp.Symbol("_along", real=True)
_ZERO = (sp.S.Zero,) * 3


@dataclass(frozen=True)
class SlabField(FieldBody):
    """A slab with its moments. Each set of strips is (axis, load, hogging moments at its ends)."""

    marks = (Slab, Moments, Strips)
    spreads = frozenset({Spread.SURFACE})
    everywhere = (Pressure,)
    refusal = (
        'A moment field cannot hold this {}. It takes Moments, Strips along "x" or "y" with two '
        "`ends`, and Pressures on the whole slab."
    )

    plate: Plate
    moments: Vector
    strips: tuple[tuple[int, sp.Expr, Vector], ...]
    load: sp.Expr

    @classmethod
    def read(cls, field: Field, placed: Sequence[Placed]) -> Self:
        slabs = of_kind(placed, Slab)
        if len(slabs) != 1 or slabs[0].radius is not None or slabs[0].openings:
            raise InputError("A moment field needs one Slab, with straight edges and no openings.")
        if slabs[0].regions:
            raise InputError(
                "A moment field takes no `regions`. Leave them out, and give the slab the least "
                "of their moments."
            )
        if slabs[0].membrane:
            raise InputError(
                "A field is without membrane action. Leave out `deflection` and `restrained`."
            )
        check_is_finite(slabs[0].outline, "The slab of a moment field")
        if field.thickness != 1 or field.body or field.supports:
            raise InputError(
                "`thickness`, `body` and `supports` are for zones. The Slab has its own."
            )
        sizes, strengths = sizes_and_moments(slabs[0])
        fields = [_ZERO, *(part.moments for part in of_kind(placed, Moments))]
        strips = [_read_strips(part) for part in of_kind(placed, Strips)]
        loads = [sp.S.Zero, *map(_intensity, of_kind(placed, PlacedLoad))]
        moments = [*strengths, *(m for each in fields for m in each)]
        moments += [m for _, _, ends in strips for m in ends]
        area = next((size**2 for size in sizes if size != 0), COORDINATES[0] ** 2)
        moments += [load * area for load in (*loads, *(load for _, load, _ in strips))]
        stated = (
            ("The list of the slab's coordinates", sum_of_alike(sizes)),
            ("The list of all moments, and of all loads times an area", sum_of_alike(moments)),
        )
        # Yield moments that a design seeks are kept from being negative by their ranges.
        requires = not_negative(m for m in strengths if not m.has(*field.variables))
        return cls(
            plate_of(slabs[0]),
            tuple(map(in_plain_symbols, plus(*fields))),
            tuple((axis, in_plain_symbols(load), plain_points([e])[0]) for axis, load, e in strips),
            in_plain_symbols(sp.Add(*loads)),
            declared=Declared(stated, requires=requires),
        )

    def statics(self, demands: Demands, decider: Decider) -> Statics:
        _demand(self, demands, decider)
        moments = zip(("m_xx", "m_yy", "m_xy"), _all_moments(self, decider), strict=True)
        return Statics(demands, (("moments", dict(moments)),))

    @property
    def named(self) -> list[tuple[str, Polygon]]:
        return [("the slab", self.plate.outline)] * bool(self.plate.outline)


def _read_strips(part: Strips) -> tuple[int, sp.Expr, Vector]:
    if part.along not in ("x", "y") or len(part.ends) != 2:
        raise InputError(SlabField.refusal.format("Strips"))
    ends = tuple(read_expression(end, f"`ends` of '{part.label}'") for end in part.ends)
    return "xy".index(part.along), read_argument(part, "load"), ends


def _intensity(load: PlacedLoad) -> sp.Expr:
    if load.points or load.direction:
        raise InputError(SlabField.refusal.format(load.kind))
    load.profile_like(sp.S.One)
    return load.size * load.profile


def _all_moments(slab: SlabField, decider: Decider) -> Vector:
    return plus(slab.moments, *(_of_strips(each, slab.plate, decider) for each in slab.strips))


def _box(outline: Polygon, decider: Decider) -> list[tuple[sp.Expr, sp.Expr]]:
    """The ends along x and y of a rectangle that follows the axes. Empty for any other shape."""
    spans = [list(dict.fromkeys(corner[axis] for corner in outline)) for axis in (0, 1)]
    if len(outline) != 4 or any(len(span) != 2 for span in spans):
        return []
    return [(a, b) if decider.sign(b - a) > 0 else (b, a) for a, b in spans]


def _of_strips(strips: tuple[int, sp.Expr, Vector], plate: Plate, decider: Decider) -> Vector:
    """A beam's moment: a parabola from its load, hung from the moments at its ends."""
    axis, load, (first, last) = strips
    box = _box(plate.outline, decider)
    if not box:
        raise InputError("Strips need a rectangle with sides along x and y. Give Moments instead.")
    (low, high), s = box[axis], PLACE[axis]
    moment = load * (s - low) * (high - s) / 2 - (first * (high - s) + last * (s - low)) / (
        high - low
    )
    return tuple(moment if index == axis else sp.S.Zero for index in range(3))


def _demand(slab: SlabField, demands: Demands, decider: Decider) -> None:
    moments, plate = _all_moments(slab, decider), slab.plate
    m_x, m_y, twist = moments
    shear = (m_x.diff(X) + twist.diff(Y), twist.diff(X) + m_y.diff(Y))
    _balance(demands, "inside the slab", -shear[0].diff(X) - shear[1].diff(Y), slab.load, PLACE)
    edges = faces(plate.outline, decider) if plate.outline else []
    twists = []
    for number, (edge, support) in enumerate(zip(edges, plate.edges, strict=True), 1):
        normal, (start, end) = edge.normal, edge.points
        point = dict(zip(PLACE, plus(start, times(_ALONG, minus(end, start))), strict=True))
        across = times(1 / dot(normal, normal), on_face(moments, normal))
        bending = dot(across, normal).xreplace(point)
        twists.append(dot(across, left_of(normal)))
        if support.kind in ("free", "simple"):
            _balance(demands, f"the moment on edge {number}", bending, sp.S.Zero, [_ALONG])
        if not support.holds:
            force = dot(shear, normal).xreplace(point) + twists[-1].xreplace(point).diff(_ALONG)
            _balance(demands, f"the shear on edge {number}", force, sp.S.Zero, [_ALONG])
        if support.moment is not None:
            unit = {_ALONG: Range(sp.S.Zero, sp.S.One)}
            piece = Piece(bending + support.moment, unit, (_ALONG, 1 - _ALONG))
            _never_negative(
                piece, f"the top steel can carry no more at edge {number}", demands, decider
            )
    for index, corner in enumerate(plate.outline):
        if (
            not (plate.edges[index].holds or plate.edges[index - 1].holds)
            and corner not in plate.columns
        ):
            force = (twists[index] - twists[index - 1]).xreplace(
                dict(zip(PLACE, corner, strict=True))
            )
            demands.balance(f"the force at corner {index + 1}", lowest_terms(force))
    _demand_safety(moments, plate, demands, decider)


def _balance(
    demands: Demands,
    place: str,
    given: sp.Expr,
    acting: sp.Expr,
    coordinates: Vector | list[sp.Symbol],
) -> None:
    """Each power of the coordinates must balance on its own."""
    terms = sp.Poly(sp.expand(given), *coordinates).as_dict()
    loads = monomials(acting, list(coordinates))
    for powers in dict.fromkeys([(0,) * len(coordinates), *terms, *loads]):
        words = f", in its terms of degree {sum(powers)}" * any(powers)
        demands.balance(place + words, terms.get(powers, 0), loads.get(powers, 0))


def _demand_safety(moments: Vector, plate: Plate, demands: Demands, decider: Decider) -> None:
    cones = reserves(moments, plate.sagging, plate.hogging)
    for (surface, *sides), steel in zip(cones, ("bottom", "top"), strict=True):
        reason = f"the {steel} steel can carry no more"
        margins = [*sides, surface] if moments[2] != 0 else sides
        places = _deciding_places(margins, plate.outline, decider)
        for place in places:
            first, second, twist = (lowest_terms(e.xreplace(place)) for e in (*sides, moments[2]))
            at = ", ".join(str(value) for value in place.values())
            demands.cone(first, second, twist, f"{reason} at ({at})" if place else reason)
        if not places and not plate.outline:
            raise InputError("Moments that vary need a slab with an outline. Give it one.")
        for part in () if places else convex_parts(plate.outline, decider):
            limits = tuple(-edge.height(PLACE) for edge in faces(part, decider))
            for margin in margins:
                piece = Piece(margin, dict.fromkeys(PLACE, Range()), limits)
                _never_negative(piece, reason, demands, decider)


def _deciding_places(
    margins: list[sp.Expr], outline: Polygon, decider: Decider
) -> list[dict[sp.Symbol, sp.Expr]]:
    """A few points at which all margins are least, or none if that cannot be told at sight.

    On a rectangle, what is linear in x, or in the square of x from the middle, is least at an end.
    """
    if not sp.Tuple(*margins).has(*PLACE):
        return [{}]
    choices = []
    for s, (low, high) in zip(PLACE, _box(outline, decider), strict=False):
        centred = (sp.expand(margin.xreplace({s: s + (low + high) / 2})) for margin in margins)
        powers = {power for margin in centred for (power,) in sp.Poly(margin, s).monoms()}
        if not (powers <= {0, 1} or powers <= {0, 2}):
            return []
        choices.append([(low + high) / 2 if 2 in powers else low, high])
    return [dict(zip(PLACE, point, strict=True)) for point in product(*choices) if choices]


def _never_negative(piece: Piece, reason: str, demands: Demands, decider: Decider) -> None:
    """The margin is least at one of its stationary points, so each of them is limited."""
    for candidate in stationary_points(piece, decider.domain):
        if candidate.box:
            raise DerivationError(
                f"The least margin of {reason} has no closed form. Use moments of a lower degree."
            )
        limit = any_of(outside(candidate.condition), Sign(candidate.value))
        demands.limits.append((limit, reason))
        demands.arguments.append(candidate.value)
