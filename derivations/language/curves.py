"""Logarithmic spirals, and aids for placing points."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_over,
    complex_times,
    cross,
    minus,
    plus,
    times,
    vector,
)
from yieldline.derivations.errors import InputError
from yieldline.derivations.fingerprint import Form


def towards(angle: Any, distance: Any = 1, start: Any = (0, 0)) -> Vector:
    """The point at a distance from `start`, in the direction `angle` anticlockwise from x."""
    angle, distance = exact(angle, "The angle"), exact(distance, "The distance")
    return plus(_plane(start, "`start`"), (distance * sp.cos(angle), distance * sp.sin(angle)))


def crossing(first: Any, first_angle: Any, second: Any, second_angle: Any) -> Vector:
    """Where two lines meet, each given by a point and its direction anticlockwise from x."""
    first, second = _plane(first, "The first point"), _plane(second, "The second point")
    sine = sp.sin(exact(second_angle, "The angle") - exact(first_angle, "The angle"))
    if sine == 0:
        raise InputError("The two lines are parallel, so they do not cross. Change an angle.")
    return towards(first_angle, cross(minus(second, first), towards(second_angle)) / sine, first)


def _plane(point: Any, role: str) -> Vector:
    found = vector(point, role)
    if len(found) != 2:
        raise InputError(f"{role} is {found}. Give a point in the plane: (x, y).")
    return found


@dataclass(frozen=True, init=False)
class Spiral:
    """A curved edge from `start` to `end`, which sweeps an angle about its `pole`.

    Its radius grows by exp(sweep × tan phi), so a turn about the pole opens it at the angle phi.
    """

    start: Vector
    end: Vector
    pole: Vector
    _sweep: sp.Expr
    _phi: sp.Expr
    # 1 for anticlockwise, -1 for clockwise.
    _sense: int

    _form = Form("Spiral", "_sweep _phi _sense start end pole")

    def __init__(
        self, start: Any, end: Any, *, sweep: Any, phi: Any, clockwise: bool = False
    ) -> None:
        start, end = _plane(start, "The spiral's start"), _plane(end, "The spiral's end")
        _shape(self, sweep, phi, clockwise)
        pole = minus(start, complex_over(minus(end, start), minus(turn(self), (1, 0))))
        vars(self).update(start=start, end=end, pole=pole)


# Stored fingerprints have a copy's fields in this order.
_COPY_FORM = Form("Spiral", "start end pole _sweep _phi _sense")


def _shape(spiral: Spiral, sweep: Any, phi: Any, clockwise: bool) -> None:
    sweep, phi = exact(sweep, "`sweep`"), exact(phi, "`phi`")
    if sweep.is_number and not 0 < sweep <= sp.pi:
        raise InputError(f"`sweep` is {sweep}. Give an angle in radians, above 0 and at most pi.")
    vars(spiral).update(_sweep=sweep, _phi=phi, _sense=-1 if clockwise else 1)


def spiral_about(pole: Any, start: Any, sweep: Any, phi: Any, clockwise: bool) -> Spiral:
    spiral = object.__new__(Spiral)
    _shape(spiral, sweep, phi, clockwise)
    pole, start = _plane(pole, "The centre"), _plane(start, "The start")
    end = plus(pole, complex_times(turn(spiral), minus(start, pole)))
    vars(spiral).update(start=start, end=end, pole=pole)
    return spiral


def turn(spiral: Spiral, growths: int = 1, share: Any = 1) -> Vector:
    """The complex number that takes the first radius to the one after a share of the sweep."""
    angle = spiral._sweep * share
    growth = sp.exp(growths * angle * sp.tan(spiral._phi))
    return times(growth, (sp.cos(angle), spiral._sense * sp.sin(angle)))


def moved(
    spiral: Spiral,
    place: Callable[[Vector], Vector],
    flip: int = 1,
    change: Callable[[Any], Any] = sp.S,
) -> Spiral:
    """The spiral with its points placed anew. `flip` is -1 if that mirrors it."""
    copy = object.__new__(Spiral)
    points = {name: place(getattr(spiral, name)) for name in ("start", "end", "pole")}
    shape = {"_sweep": change(spiral._sweep), "_phi": change(spiral._phi)}
    vars(copy).update(points, **shape, _sense=flip * spiral._sense, _form=_COPY_FORM)
    return copy
