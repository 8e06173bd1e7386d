"""Blocks and fans in the plane: where they are, and how each of their points moves."""

import cmath
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from yieldline.derivations.language.blocks import MovingPart
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import (
    Ruler,
    Segment,
    area,
    cross,
    edges,
    gauss,
    polygon,
)
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError


@dataclass(frozen=True)
class Curve:
    """A logarithmic spiral, whose radius is multiplied by exp(`turn`) from `start` to `end`."""

    start: complex
    end: complex
    turn: complex

    def at(self, share: Any) -> Any:
        return self.start + (self.end - self.start) * self._grown(share) / self._grown(1.0)

    def tangent(self, share: Any) -> Any:
        return (self.end - self.start) * self.turn * np.exp(self.turn * share) / self._grown(1.0)

    def _grown(self, share: Any) -> Any:
        # exp(z) - 1, without losing the digits of a flat spiral.
        return 2 * np.sinh(self.turn * share / 2) * np.exp(self.turn * share / 2)

    @property
    def pole(self) -> complex:
        return complex(self.start - (self.end - self.start) / self._grown(1.0))

    def share(self, point: complex) -> float:
        """How far along the sweep the ray through a point lies."""
        middle = (self.start - self.pole) * cmath.exp(self.turn / 2)
        return 0.5 + cmath.phase((point - self.pole) / middle) / self.turn.imag

    def overshoot(self, point: complex) -> float:
        """How far a point lies outside the spiral, along its ray."""
        return float(abs(point - self.pole) - abs(self.at(self.share(point)) - self.pole))


@dataclass(frozen=True)
class MovingShape:
    """A block or a fan, in numbers.

    A fan's `moves` is that of its first ray. The corners run anticlockwise.
    """

    name: str
    corners: list[complex]
    moves: complex
    turns: float
    about: complex
    curve: Curve | None
    is_fan: bool
    is_free: bool

    def velocity(self, point: complex) -> complex:
        if self.is_fan and self.curve:
            return self.moves * cmath.exp(self.curve.turn * self.curve.share(point))
        return self.moves + 1j * self.turns * (point - self.about)

    def along(self, face: Segment, point: complex) -> complex:
        """The velocity on a straight face, which at a fan's centre is that of the ray."""
        return self.velocity((face[0] + face[1]) / 2 if self.is_fan else point)

    @property
    def faces(self) -> list[Segment]:
        if self.is_fan and self.curve:
            rays = [(self.corners[0], self.curve.start), (self.curve.end, self.corners[0])]
            return rays if self.curve.turn.imag > 0 else [(b, a) for a, b in rays]
        chord = {self.curve.start, self.curve.end} if self.curve else set()
        return [edge for edge in edges(self.corners) if {*edge} != chord]

    def region(self, is_curved: bool) -> Any:
        """As a polygon: with many points on its curve, or else with the chord."""
        if not (self.curve and is_curved):
            return polygon(self.corners)
        arc = self.curve.at(np.linspace(0, 1, 33)[1:-1])[:: 1 if self.curve.turn.imag > 0 else -1]
        first = self.curve.start if self.curve.turn.imag > 0 else self.curve.end
        index = self.corners.index(first) + 1
        return polygon([*self.corners[:index], *arc, *self.corners[index:]])

    def holds(self, point: complex, ruler: Ruler) -> bool:
        if ruler.holds(self.corners, point):
            return True
        curve = self.curve
        if not curve or cross(curve.end - curve.start, point - curve.start) * curve.turn.imag > 0:
            return False
        if not 0 < curve.share(point) < 1:
            return False
        if abs(curve.overshoot(point)) < ruler.clear:
            raise UnclearError
        return curve.overshoot(point) < 0

    def flow(self) -> tuple[complex, float]:
        """The integrals of the velocity and of the speed, by thin triangles from one corner."""
        apex = self.corners[0]
        sides = [((a + b) / 2, b - a) for a, b in self.faces]
        if self.curve:
            shares, weights = gauss(32)
            steps = math.copysign(1, self.curve.turn.imag) * self.curve.tangent(shares) * weights
            sides += zip(self.curve.at(shares).tolist(), steps.tolist(), strict=True)
        flows = [
            cross(middle - apex, step) / 2 * self.velocity(apex + (middle - apex) * 2 / 3)
            for middle, step in sides
        ]
        return sum(flows), sum(map(abs, flows))


def shape_of(
    region: MovingPart, is_free: bool, numbers: Numbers, ruler: Ruler
) -> MovingShape | None:
    """None for a block that has shrunk to nothing."""
    name, motion = f"'{region.label or 'block'}'", region.motions[0]
    stated, spiral, curve = numbers.points(region.corners), region.spiral, None
    is_fan = region.is_fan
    if spiral:
        sweep = numbers(spiral.sweep)
        if not 0 <= sweep <= math.pi * (1 + 1e-12):
            raise NoMotionError(f"the sweep of {name} is not between 0 and π")
        turn = sweep * complex(math.tan(numbers(spiral.phi)), spiral.sense)
        curve = Curve(numbers.point(spiral.start), numbers.point(spiral.end), turn)
        if ruler.is_nothing(abs(curve.end - curve.start)) or sweep < 1e-7:
            raise UnclearError
    corners = stated if is_fan else ruler.outline(stated, name)
    if is_fan:
        corners = stated if curve and curve.turn.imag > 0 else [stated[0], stated[2], stated[1]]
    elif curve:
        if len(corners) < len(stated):
            raise UnclearError
        _check_curve(name, stated, curve)
    moves, about = numbers.points([motion.moves, motion.about])
    turns = numbers(motion.turns[0])
    return (
        MovingShape(name, corners, moves, turns, about, curve, is_fan, is_free) if corners else None
    )


def _check_curve(name: str, corners: list[complex], curve: Curve) -> None:
    """A spiral bulges outwards, and the edges beside it go on as the body's surface."""
    sense, index = math.copysign(1, curve.turn.imag), corners.index(curve.start)
    if sense * area(corners) < 0:
        raise NoMotionError(f"the spiral of {name} bulges into it")
    beside = (corners[index - 1] - curve.start, corners[(index + 2) % len(corners)] - curve.end)
    for share, edge in enumerate(beside):
        tangent = curve.tangent(float(share))
        if sense * cross(tangent, edge) < -1e-11 * abs(tangent * edge):
            raise NoMotionError(f"the spiral of {name} leaves the body")
