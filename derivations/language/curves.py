"""Logarithmic spirals, and aids for placing points."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_over,
    complex_times,
    cross,
    minus,
    plus,
    read_vector,
    times,
)
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Coordinates, Scalar
from yieldline.derivations.language.coordinates import with_far
from yieldline.derivations.language.fingerprint import Form


def towards(angle: Scalar, distance: Scalar = 1, start: Coordinates = (0, 0)) -> Vector:
    """The point at a `distance` from `start`, in the direction `angle` anticlockwise from x.

    A distance of `oo` gives the far end of a load or an outline that runs that way.

    >>> import yieldline as yl
    >>> from sympy import pi
    >>> yl.towards(pi / 3, 2)
    (1, sqrt(3))
    """
    angle, distance = (
        read_expression(angle, "The angle"),
        read_expression(with_far(distance), "The distance"),
    )
    return plus(_plane(start, "`start`"), (distance * sp.cos(angle), distance * sp.sin(angle)))


def crossing(
    first: Coordinates, first_angle: Scalar, second: Coordinates, second_angle: Scalar
) -> Vector:
    """The point where two lines meet.

    One goes through `first` at `first_angle`, and the other through `second` at `second_angle`.
    Angles are anticlockwise from x.

    >>> import yieldline as yl
    >>> from sympy import pi
    >>> yl.crossing((0, 0), pi / 4, (2, 0), pi / 2)
    (2, 2)
    """
    first, second = _plane(first, "The first point"), _plane(second, "The second point")
    sine = sp.sin(
        read_expression(second_angle, "The angle") - read_expression(first_angle, "The angle")
    )
    if sine == 0:
        raise InputError("The two lines are parallel, so they do not cross. Change an angle.")
    return towards(first_angle, cross(minus(second, first), towards(second_angle)) / sine, first)


def _plane(point: Coordinates, role: str) -> Vector:
    found = read_vector(point, role)
    if len(found) != 2:
        raise InputError(f"{role} is {found}. Give a point in the plane: (x, y).")
    return found


@dataclass(frozen=True, init=False)
class Spiral:
    """A curved edge from `start` to `end`, which stands among the corners of a Block.

    Seen from its `pole` it sweeps the angle `sweep`, anticlockwise unless `clockwise`. Its radius
    grows by exp(sweep × tan phi), so a turn about the pole opens it at the angle `phi`.

    >>> import yieldline as yl
    >>> from sympy import pi
    >>> yl.Spiral((-1, 0), (0, -1), sweep=pi / 2, phi=0).pole
    (0, 0)
    """

    start: Vector
    end: Vector
    pole: Vector
    sweep: sp.Expr
    phi: sp.Expr
    # 1 for anticlockwise, -1 for clockwise.
    sense: int

    _form = Form("Spiral", "_sweep _phi _sense start end pole")

    def __init__(
        self,
        start: Coordinates,
        end: Coordinates,
        *,
        sweep: Scalar,
        phi: Scalar,
        clockwise: bool = False,
    ) -> None:
        start, end = _plane(start, "The spiral's start"), _plane(end, "The spiral's end")
        _shape(self, sweep, phi, clockwise)
        pole = minus(start, complex_over(minus(end, start), minus(turn(self), (1, 0))))
        vars(self).update(start=start, end=end, pole=pole)


# Stored fingerprints have a copy's fields in this order.
_COPY_FORM = Form("Spiral", "start end pole _sweep _phi _sense")


def _shape(spiral: Spiral, sweep: Scalar, phi: Scalar, clockwise: bool) -> None:
    sweep, phi = read_expression(sweep, "`sweep`"), read_expression(phi, "`phi`")
    if sweep.is_number and not 0 < sweep <= sp.pi:
        raise InputError(f"`sweep` is {sweep}. Give an angle in radians, above 0 and at most pi.")
    vars(spiral).update(sweep=sweep, phi=phi, sense=-1 if clockwise else 1)


def spiral_about(
    pole: Coordinates, start: Coordinates, sweep: Scalar, phi: Scalar, clockwise: bool
) -> Spiral:
    """The spiral from a point round a given pole."""
    spiral = object.__new__(Spiral)
    _shape(spiral, sweep, phi, clockwise)
    pole, start = _plane(pole, "The centre"), _plane(start, "The start")
    end = plus(pole, complex_times(turn(spiral), minus(start, pole)))
    vars(spiral).update(start=start, end=end, pole=pole)
    return spiral


def turn(spiral: Spiral, growths: int = 1, share: Scalar = 1) -> Vector:
    """The complex number that takes the first radius to the one after a share of the sweep."""
    angle = spiral.sweep * share
    growth = sp.exp(growths * angle * sp.tan(spiral.phi))
    return times(growth, (sp.cos(angle), spiral.sense * sp.sin(angle)))


def place_spiral(
    spiral: Spiral,
    place: Callable[[Vector], Vector],
    flip: int = 1,
    change: Callable[[Any], Any] = sp.S,
) -> Spiral:
    """The spiral with its points placed anew. `flip` is -1 if that mirrors it."""
    copy = object.__new__(Spiral)
    points = {name: place(getattr(spiral, name)) for name in ("start", "end", "pole")}
    shape = {"sweep": change(spiral.sweep), "phi": change(spiral.phi)}
    vars(copy).update(points, **shape, sense=flip * spiral.sense, _form=_COPY_FORM)
    return copy
