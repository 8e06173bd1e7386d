"""Loads inside a curved part: a fan, or what lies between a block's spiral and its chord."""

import sympy as sp

from yieldline.derivations.algebra.vectors import (
    Vector,
    cross,
    dot,
    left_of,
    mean,
    minus,
    plus,
    times,
)
from yieldline.derivations.bodies.blocks.scene import Shape
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, Side, clip, is_within, side
from yieldline.derivations.language.blocks import translation
from yieldline.derivations.terms.integration import Cell, load_work, motion_along
from yieldline.derivations.terms.loads import PlacedLoad

Piece = tuple[Vector, ...]


class CurvedPart:
    """The curved part of one shape, with the motion inside it."""

    def __init__(self, shape: Shape, decider: Decider) -> None:
        assert shape.spiral
        self.shape, self.spiral, self.decider = shape, shape.spiral, decider
        self.radius = minus(self.spiral.start, self.spiral.pole)

    def _sides(self) -> list[Side]:
        """The straight sides of the curved part. A circle cuts its chord's side off by itself."""
        spiral, way = self.spiral, self.spiral.sense
        last = minus(spiral.end, spiral.pole)
        rays = [
            side(spiral.pole, times(w, left_of(r))) for w, r in ((way, self.radius), (-way, last))
        ]
        chord = side(spiral.start, times(-way, left_of(minus(spiral.end, spiral.start))))
        return rays if self.shape.is_fan else [chord, *(rays if spiral.phi != 0 else ())]

    def _growth(self, point: Vector) -> sp.Expr:
        """The spiral's radius on the ray through a point, over its first radius."""
        if self.spiral.phi == 0:
            return sp.S.One
        arm, simple = minus(point, self.spiral.pole), self.decider.simplify
        angle = sp.atan2(
            simple(self.spiral.sense * cross(self.radius, arm)), simple(dot(self.radius, arm))
        )
        return sp.exp(angle * sp.tan(self.spiral.phi))

    def _is_inside_curve(self, point: Vector) -> bool:
        arm = minus(point, self.spiral.pole)
        if all(map(self.decider.is_zero, arm)):
            return True
        room = dot(self.radius, self.radius) * self._growth(point) ** 2 - dot(arm, arm)
        return self.decider.sign(room, f"the load stays on its side of {self.shape.name}") >= 0

    def _is_beside(self, points: Piece) -> bool:
        """On the line of an edge beside the spiral, which that never crosses."""
        corners = self.shape.corners
        index = corners.index(self.spiral.start)
        edges = [
            (corners[n % len(corners)], corners[(n + 1) % len(corners)])
            for n in (index - 1, index + 1)
        ]
        return not self.shape.is_fan and any(
            all(self.decider.is_zero(Facet(edge).height(point)) for point in points)
            for edge in edges
        )

    def holds(self, point: Vector) -> bool:
        if self._is_beside((point,)):
            return False
        return is_within(point, self._sides(), self.decider) and self._is_inside_curve(point)

    def velocity(self, point: Vector, label: str) -> Vector:
        if not self.shape.is_fan:
            return self.shape.motions[0].at(point)
        arm = minus(point, self.spiral.pole)
        if all(map(self.decider.is_zero, arm)):
            raise InputError(
                f"'{label}' acts at the centre of {self.shape.name}, where every ray moves its own "
                "way. Move it into one part, or give its `moves` instead."
            )
        return times(self._speed() * self._growth(point), left_of(self.decider.unit(arm)))

    def _speed(self) -> sp.Expr:
        """Of a fan's first ray, anticlockwise."""
        return cross(self.radius, self.shape.motions[0].moves) / self.decider.length(self.radius)

    def part_of(self, piece: Piece, label: str) -> Piece:
        """What the curved part holds of a segment."""
        piece = () if self._is_beside(piece) else piece
        for keep in self._sides():
            piece = piece and clip(piece, keep, self.decider)
        if not piece or all(map(self._is_inside_curve, piece)):
            return piece
        along, foot = self._line(piece)
        away = minus(foot, self.spiral.pole)
        if self.spiral.phi == 0 or all(map(self.decider.is_zero, away)):
            ray = max(piece, key=lambda p: not self._is_inside_curve(p))
            reach = dot(self.radius, self.radius) * self._growth(ray) ** 2 - dot(away, away)
            if self.decider.sign(reach) <= 0:
                return ()
            half = self.decider.simplify(sp.sqrt(reach))
            for way in (1, -1):
                keep = side(plus(foot, times(-way * half, along)), times(way, along))
                piece = piece and clip(piece, keep, self.decider)
            return piece
        # Here the line touches a smaller or a larger copy of the spiral.
        deepest = plus(foot, times(self.spiral.sense * sp.tan(self.spiral.phi), left_of(away)))
        if any(map(self._is_inside_curve, piece)) or (
            is_within(deepest, Facet(piece).sides(), self.decider)
            and self._is_inside_curve(deepest)
        ):
            raise self._no_closed_form(label, "cross the spiral of")
        return ()

    def _line(self, piece: Piece) -> tuple[Vector, Vector]:
        """The direction of a segment, and the point of its line that is nearest to the pole."""
        along = self.decider.unit(minus(piece[1], piece[0]))
        foot = plus(piece[0], times(dot(minus(self.spiral.pole, piece[0]), along), along))
        return along, tuple(map(self.decider.simplify, foot))

    def work_along(self, piece: Piece, load: PlacedLoad, heading: Vector) -> sp.Expr:
        """The work of a load along a segment that the curved part holds."""
        decider, (along, foot), label = self.decider, self._line(piece), load.label
        away = minus(foot, self.spiral.pole)
        if not self.shape.is_fan or all(map(decider.is_zero, away)):
            motion = self.shape.motions[0]
            on_ray = translation(self.velocity(mean(piece), label)) if self.shape.is_fan else motion
            length = dot(along, minus(piece[1], piece[0]))
            return load_work(load, [Cell(piece, length, motion_along(heading, on_ray.at))])
        if load.profile != 1:
            raise InputError(
                f"'{label}' varies, and can run across the rays of {self.shape.name}. Give it as "
                "a few even loads, or keep the two apart with `subject_to`."
            )
        if self.spiral.phi != 0:
            raise self._no_closed_form(label, "run across the rays of")

        def primitive(point: Vector) -> Vector:
            slope = decider.simplify(dot(minus(point, foot), along) / decider.length(away))
            return plus(
                times(sp.asinh(slope), away),
                times(decider.length(minus(point, self.spiral.pole)), along),
            )

        return self._speed() * dot(heading, left_of(minus(*map(primitive, piece[::-1]))))

    def _no_closed_form(self, label: str, action: str) -> InputError:
        return InputError(
            f"'{label}' can {action} {self.shape.name}, where its work has no closed form unless "
            "phi is 0. Give it as a few Forces, or keep the two apart with `subject_to`."
        )
