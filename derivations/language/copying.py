"""Mirrored and rotated copies of a part, for mechanisms with symmetry."""

from collections.abc import Callable
from typing import Any, Self

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_times,
    dot,
    minus,
    plus,
    times,
    vector,
)
from yieldline.derivations.errors import InputError

Change = Callable[[Vector], Vector]


class Copyable:
    def mirrored(self, normal: Any = None, through: Any = None) -> Self:
        """The mirror image, with its motion, across this normal: by default the x axis."""
        across = self._vector(normal, "`normal`", (1, 0, 0))
        if dot(across, across) == 0:
            raise InputError("`normal` is zero. Give the direction square to the mirror.")
        scale = 2 / dot(across, across)
        return self._copied(lambda v: minus(v, times(scale * dot(v, across), across)), through, -1)

    def rotated(self, angle: Any, through: Any = None) -> Self:
        """A copy, with its motion, turned anticlockwise about a point; in space, about z there."""
        angle = exact(angle, "The angle of a rotated copy")
        by = (sp.cos(angle), sp.sin(angle))
        return self._copied(lambda v: (*complex_times(by, v[:2]), *v[2:]), through, 1)

    def around(self, count: int, through: Any = None) -> list[Self]:
        """This and its rotated copies, `count` in all, evenly spaced."""
        if not isinstance(count, int) or not 1 <= count <= 24:
            raise InputError(f"`count` is {count!r}. Give a whole number from 1 to 24.")
        return [self.rotated(2 * sp.pi * step / count, through) for step in range(count)]

    def _vector(self, given: Any, role: str, default: Vector) -> Vector:
        size = self._dimensions()
        found = vector(default[:size] if given is None else given, role)
        if len(found) != size:
            raise InputError(f"{role} is {found}, but the corners have {size} coordinates.")
        return found

    def _copied(self, linear: Change, through: Any, flip: int) -> Self:
        centre = self._vector(through, "`through`", (0, 0, 0))

        def place(point: Vector) -> Vector:
            return plus(centre, linear(minus(point, centre)))

        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **self._placed(place, linear, flip))
        return copy

    def _dimensions(self) -> int:
        return 2

    def _placed(self, place: Change, linear: Change, flip: int) -> dict[str, Any]:
        """What changes if points are `place`d and directions turn by `linear`. -1 flips sides."""
        raise NotImplementedError
