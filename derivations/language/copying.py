"""Mirrored and rotated copies of a part, for mechanisms with symmetry."""

from collections.abc import Callable
from typing import Any, Self

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_times,
    dot,
    minus,
    plus,
    read_vector,
    times,
)
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Coordinates, Scalar

Change = Callable[[Vector], Vector]


class Copyable:
    """A part that has mirrored and rotated copies."""

    def mirrored(
        self, normal: Coordinates | None = None, through: Coordinates | None = None
    ) -> Self:
        """The mirror image, with its motion.

        The mirror is square to `normal`, by default the x axis, and goes `through` a point, by
        default the origin.

        >>> import yieldline as yl
        >>> yl.Panel([(0, 0), (2, 0), (2, 1)]).mirrored().corners
        ((0, 0), (-2, 0), (-2, 1))
        """
        across = self._vector(normal, "`normal`", (1, 0, 0))
        if dot(across, across) == 0:
            raise InputError("`normal` is zero. Give the direction square to the mirror.")
        scale = 2 / dot(across, across)
        return self._copied(lambda v: minus(v, times(scale * dot(v, across), across)), through, -1)

    def rotated(self, angle: Scalar, through: Coordinates | None = None) -> Self:
        """A copy, with its motion, turned anticlockwise by an `angle`.

        The axis is along z, and goes `through` a point, by default the origin.

        >>> import yieldline as yl
        >>> from sympy import pi
        >>> yl.Panel([(0, 0), (2, 0), (2, 1)]).rotated(pi / 2).corners
        ((0, 0), (0, 2), (-1, 2))
        """
        angle = read_expression(angle, "The angle of a rotated copy")
        by = (sp.cos(angle), sp.sin(angle))
        return self._copied(lambda v: (*complex_times(by, v[:2]), *v[2:]), through, 1)

    def around(self, count: int, through: Coordinates | None = None) -> list[Self]:
        """This and its rotated copies, `count` in all, evenly spaced round the axis `through` a
        point.

        >>> import yieldline as yl
        >>> len(yl.Panel([(0, 0), (1, -1), (1, 1)]).around(4))
        4
        """
        if not isinstance(count, int) or not 1 <= count <= 24:
            raise InputError(f"`count` is {count!r}. Give a whole number from 1 to 24.")
        return [self.rotated(2 * sp.pi * step / count, through) for step in range(count)]

    def _vector(self, given: Any, role: str, default: Vector) -> Vector:
        size = self._dimensions()
        found = read_vector(default[:size] if given is None else given, role)
        if len(found) != size:
            raise InputError(f"{role} is {found}, but the corners have {size} coordinates.")
        return found

    def _copied(self, linear: Change, through: Coordinates | None, flip: int) -> Self:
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
