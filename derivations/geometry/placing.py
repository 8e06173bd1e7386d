"""The terms of what is placed among the blocks: what each load moves, and each bar crosses."""

from collections.abc import Iterator
from types import ModuleType

import sympy as sp

from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_over,
    complex_times,
    dot,
    left_of,
    mean,
    minus,
    plus,
    times,
)
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.contacts import Contact, Layout
from yieldline.derivations.geometry.curved import Curved, Piece
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, clipped, opposite, within, without
from yieldline.derivations.geometry.parts import off_body
from yieldline.derivations.geometry.regions import divided
from yieldline.derivations.geometry.scene import Placed, Scene, Shape
from yieldline.derivations.language.curves import turn
from yieldline.derivations.work.terms import Pushing, Stretching


class Placing:
    def __init__(self, scene: Scene, layout: Layout, space: ModuleType, decider: Decider) -> None:
        self.scene, self.layout, self.space, self.decider = scene, layout, space, decider
        self.curves = [Curved(shape, decider) for shape in scene.shapes if shape.spiral]

    def terms(self, part: Placed) -> Iterator[Pushing | Stretching]:
        """None for a part that lies wholly on concrete at rest, or crosses no yield line."""
        if part.kind in ("bar", "smeared"):
            yield from self._steel(part)
            return
        method = {"force": self._point, "weight": self._weight}.get(part.kind, self._surface)
        method = self._line if part.kind == "line" and self.scene.dimensions == 3 else method
        work = method(part)
        if work is not None:
            yield Pushing(part.label, part.size, self.decider.simplified(work))

    def _direction(self, part: Placed) -> Vector:
        return self.decider.unit(part.direction or minus(part.points[1], part.points[0]))

    def _nowhere(self, part: Placed) -> MisfitError:
        return off_body(part, "lies on no block, or not wholly")

    def _holds(self, corners: tuple[Vector, ...], point: Vector) -> bool:
        cells = self.space.cells(corners, self.decider)
        return any(within(point, cell, self.decider) for cell in cells)

    def _point(self, part: Placed) -> sp.Expr | None:
        (point,), direction = part.points, self._direction(part)
        owners = [s for s in self.scene.shapes if not s.is_fan and self._holds(s.corners, point)]
        motions = [dot(shape.motions[0].at(point), direction) for shape in owners]
        for curve in self.curves:
            if curve.shape not in owners and curve.holds(point):
                owners.append(curve.shape)
                motions.append(dot(curve.velocity(point, part.label), direction))
        if not owners:
            if not self._is_in_body(point):
                raise self._nowhere(part)
            return None
        if not all(self.decider.is_zero(motion - motions[0]) for motion in motions):
            raise InputError(
                f"'{part.label}' acts where {' and '.join(s.name for s in owners)} meet, and they "
                "move differently. Move it into one of them, or give its `moves` instead."
            )
        return motions[0]

    def _surface(self, part: Placed) -> sp.Expr | None:
        loaded = Facet(part.points)
        work, left = sp.S.Zero, [loaded]
        for face in self.layout.free:
            for piece in without([face.facet], loaded, self.decider)[0]:
                left = without(left, piece, self.decider)[1]
                for normal, centre in piece.elements():
                    push = times(-1, normal)
                    if part.direction:
                        push = times(
                            dot(normal, self.decider.unit(face.facet.normal)), self._direction(part)
                        )
                    work += dot(push, face.motion.at(centre))
        touches = left != [loaded]
        for contact in self.layout.contacts:
            if without(left, contact.face.facet, self.decider)[0]:
                raise InputError(
                    f"'{part.label}' acts on '{contact.label}', which is inside the body. "
                    "Put it on a free face, or give its `area` and `moves`."
                )
        for at_rest in self.layout.outline:
            left = without(left, at_rest, self.decider)[1]
        pieces = [facet.points for facet in left]
        flows = list(self._buried(part, pieces)) if self.scene.dimensions == 2 else []
        if not self._is_endless and self._sticks_out(pieces):
            raise self._nowhere(part)
        if not touches and not flows:
            return None
        work += sum(dot(flow, self._direction(part)) for flow in flows)
        return work * (self.scene.thickness if part.kind == "pressure" else 1)

    def _buried(self, part: Placed, pieces: list[Piece]) -> Iterator[Vector]:
        """The integral of the velocity along each stretch of a load that lies inside a part."""

        def checked(piece: Piece, shape: Shape) -> Piece:
            if part.direction is None:
                raise InputError(
                    f"'{part.label}' acts inside {shape.name}, where no way is inwards. "
                    "Put it on a free face, or give its `direction`."
                )
            return piece

        for shape in (shape for shape in self.scene.shapes if pieces and not shape.is_fan):
            inside, pieces = divided(pieces, [shape.corners], self.decider)
            for start, end in (checked(piece, shape) for piece in inside):
                length = self.decider.length(minus(end, start))
                yield times(length, shape.motions[0].at(mean([start, end])))
        for curve in self.curves:
            for piece in filter(None, (curve.part_of(piece, part.label) for piece in pieces)):
                yield curve.flow(checked(piece, curve.shape), part.label)

    def _sticks_out(self, pieces: list[Piece]) -> bool:
        """Whether any of what is left of a load lies neither on the body's faces nor inside it."""
        if not pieces or self.scene.dimensions == 3:
            return bool(pieces)
        return bool(divided(pieces, self._outlines, self.decider)[1])

    @property
    def _is_endless(self) -> bool:
        """A surface goes on beyond its last points, and so does the ground round a spiral."""
        return not self.scene.body and bool(self.scene.surface or self.curves)

    @property
    def _outlines(self) -> list[Piece]:
        return [self.scene.body] if self.scene.body else [s.corners for s in self.scene.shapes]

    def _line(self, part: Placed) -> sp.Expr:
        along = self.decider.unit(minus(part.points[1], part.points[0]))
        work, left = sp.S.Zero, dot(along, minus(part.points[1], part.points[0]))
        for shape in self.scene.shapes:
            points = part.points
            for keep in self.space.cells(shape.corners, self.decider)[0]:
                points = points and clipped(points, keep, self.decider)
            if points:
                length = dot(along, minus(points[1], points[0]))
                work += length * dot(shape.motions[0].at(mean(points)), self._direction(part))
                left -= length
        if self.decider.sign(left) < 0:
            raise InputError(
                f"'{part.label}' runs where two blocks meet. Move it into one of them."
            )
        in_body = self.scene.body and all(self._holds(self.scene.body, p) for p in part.points)
        if self.decider.sign(left) and not in_body:
            raise self._nowhere(part)
        return work

    def _weight(self, part: Placed) -> sp.Expr:
        flows = map(self._flow, self.scene.shapes, self.layout.faces)
        return dot(plus(*flows), self._direction(part)) * self.scene.thickness

    def _flow(self, shape: Shape, faces: tuple[Facet, ...]) -> Vector:
        """The integral of the velocity over a shape, as cones from one point to its faces."""
        size, spiral, motion = self.scene.dimensions, shape.spiral, shape.motions[0]
        apex = spiral.pole if spiral else shape.corners[0]
        flow = times(sp.S.Zero, apex)
        for normal, centre in (element for face in faces for element in face.elements()):
            arm = minus(centre, apex)
            centroid = plus(apex, times(sp.Rational(size, size + 1), arm))
            flow = plus(flow, times(dot(normal, arm) / size, motion.at(centroid)))
        if spiral is None:
            return flow
        radius = minus(spiral.start, spiral.pole)
        rate = (3 * sp.tan(spiral._phi), sp.Integer(spiral._sense))
        moment = times(dot(radius, radius), complex_over(minus(turn(spiral, 3), (1, 0)), rate))
        if shape.is_fan:
            return times(sp.S.Half, complex_times(moment, motion.moves))
        return plus(flow, times(motion.turns[0] / 3, left_of(complex_times(moment, radius))))

    def _steel(self, part: Placed) -> Iterator[Stretching]:
        if any(shape.spiral for shape in self.scene.shapes):
            raise InputError(
                f"'{part.label}' cannot be placed among spirals and fans. Give its `stretch`."
            )
        method = self._bar if part.kind == "bar" else self._layer
        totals: dict[sp.Expr, int] = {}
        for contact in self.layout.contacts:
            for stretch in map(self.decider.simplified, method(part, contact)):
                totals[stretch] = totals.get(stretch, 0) + 1
        for stretch, count in totals.items():
            if stretch != 0 or len(totals) == 1:
                yield Stretching(part.label, count * part.size, stretch, part.tension_only)

    def _is_in_body(self, point: Vector) -> bool:
        return self._is_endless or any(self._holds(corners, point) for corners in self._outlines)

    def _bar(self, part: Placed, contact: Contact) -> Iterator[sp.Expr]:
        facet, (start, end) = contact.face.facet, part.points
        before, after = facet.height(start), facet.height(end)
        if self.decider.is_zero(after - before):
            return
        point = plus(start, times(before / (before - after), minus(end, start)))
        if not within(point, [*facet.sides(), *Facet(part.points).sides()], self.decider):
            return
        # Along the body's surface a bar meets one line at its end, but inside it meets several.
        if any(self.decider.is_zero(keep(point)) for keep in facet.sides()) and any(
            self.decider.is_zero(other.height(point)) and within(point, other.sides(), self.decider)
            for other in (each.face.facet for each in self.layout.contacts if each is not contact)
        ):
            raise InputError(
                f"'{part.label}' runs through an end of '{contact.label}', where yield lines meet. "
                "Move it a little."
            )
        if self.decider.sign(before) and self.decider.sign(after):
            yield self.decider.sign(after) * dot(contact.jump(point), self._direction(part))

    def _layer(self, part: Placed, contact: Contact) -> Iterator[sp.Expr]:
        facet, direction = contact.face.facet, self._direction(part)

        def stretch(point: Vector) -> sp.Expr:
            return dot(contact.jump(point), direction)

        pieces = [facet.points]
        if not all(
            self.decider.is_zero(stretch(p) - stretch(facet.points[0])) for p in facet.points
        ):
            pieces = [
                clipped(facet.points, keep, self.decider) for keep in (stretch, opposite(stretch))
            ]
        for points in filter(None, pieces):
            total = sum(dot(n, direction) * stretch(c) for n, c in Facet(points).elements())
            yield total * self.scene.thickness
