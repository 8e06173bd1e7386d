"""Vectors in the plane or in space, as tuples of expressions or of numbers."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.errors import InputError

Vector = tuple[Any, ...]


def read_vector(given: Any, role: str) -> Vector:
    """Read a user's (x, y) or (x, y, z). `role` names it in errors."""
    try:
        parts = tuple(given)
    except TypeError:
        parts = ()
    if len(parts) not in (2, 3) or isinstance(given, str):
        raise InputError(f"{role} is {given!r}. Give (x, y) or (x, y, z).")
    found = tuple(read_expression(part, role) for part in parts)
    if sp.Tuple(*found).has(sp.oo, -sp.oo, sp.Piecewise, sp.Max, sp.Min, sp.Abs, sp.sign):
        raise InputError(
            f"{role} is {found}. It must be finite and smooth: for a choice between shapes, "
            "let several mechanisms compete with Lowest."
        )
    return found


def read_points(given: Any, role: str) -> tuple[Vector, ...]:
    """Read a user's list of points. `role` names it in errors."""
    if not isinstance(given, Sequence) or isinstance(given, str):
        raise InputError(f"{role} is {given!r}. Give a list of points.")
    return tuple(read_vector(point, f"A point of {role[0].lower()}{role[1:]}") for point in given)


def plus(*terms: Vector) -> Vector:
    return tuple(sum(parts) for parts in zip(*terms, strict=True))


def minus(first: Vector, second: Vector) -> Vector:
    return tuple(a - b for a, b in zip(first, second, strict=True))


def times(factor: Any, v: Vector) -> Vector:
    return tuple(factor * part for part in v)


def dot(first: Vector, second: Vector) -> Any:
    return sum(a * b for a, b in zip(first, second, strict=True))


def cross(first: Vector, second: Vector) -> Any:
    """The cross product: a number in the plane, and a vector in space."""
    if len(first) == 2:
        return first[0] * second[1] - first[1] * second[0]
    return tuple(first[i - 2] * second[i - 1] - first[i - 1] * second[i - 2] for i in range(3))


def left_of(v: Vector) -> Vector:
    """A plane vector turned a quarter anticlockwise."""
    return (-v[1], v[0])


def complex_times(first: Vector, second: Vector) -> Vector:
    """The product of plane vectors as complex numbers, which turns and stretches."""
    return plus(times(first[0], second), times(first[1], left_of(second)))


def complex_over(first: Vector, second: Vector) -> Vector:
    """The quotient of plane vectors as complex numbers."""
    return times(1 / dot(second, second), complex_times(first, (second[0], -second[1])))


def mean(points: Sequence[Vector]) -> Vector:
    """The mean of some points."""
    return tuple(part / len(points) for part in plus(*points))


def read_plane_points(given: Any, role: str) -> tuple[Vector, ...]:
    """Read a user's list of points (x, y). `role` names it in errors."""
    points = read_points(given, role)
    if any(len(point) != 2 for point in points):
        raise InputError(f"{role} has a point with three coordinates. Give (x, y).")
    return points
