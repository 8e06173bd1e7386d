"""The coordinates of a place, polynomials in them, and places that lie at infinity."""

import inspect
import math
from collections.abc import Callable
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.quantities import Dimension, Facts, Quantity
from yieldline.derivations.logic.ranges import Range

_LENGTH = Dimension(length=sp.S.One)
# No declared name can clash with these, as none may begin with an underscore.
SPACE = tuple(
    Quantity(name, Facts("place on the slab", _LENGTH, Range())) for name in ("_x", "_y", "_z")
)
COORDINATES = SPACE[:2]
# Stands for `oo` in a coordinate: a length that exceeds all others.
FAR = Quantity("∞", Facts("an endless length", _LENGTH, Range(sp.S.Zero, sp.oo, True)))
MOST_DEGREE = 8

Profile = Callable[..., Scalar]


def with_far(given: Any) -> Any:
    """A user's coordinate, point or list of points, with FAR in place of infinity."""
    if isinstance(given, list | tuple):
        return tuple(map(with_far, given))
    if isinstance(given, float) and math.isinf(given):
        return FAR if given > 0 else -FAR
    return given.xreplace({sp.oo: FAR, -sp.oo: -FAR}) if isinstance(given, sp.Expr) else given


def read_profile(given: Profile | sp.Expr, label: str) -> sp.Expr:
    """Read a load's `varying` as a polynomial in SPACE."""
    role = f"`varying` of '{label}'"
    if isinstance(given, sp.Expr) and given.free_symbols & {*SPACE}:
        profile = given
    elif callable(given) and not isinstance(given, sp.Basic) and 1 <= (count := _arity(given)) <= 3:
        try:
            profile = read_expression(given(*SPACE[:count]), role)
        except TypeError:
            # As from `if`, `max` or the functions of `math`.
            profile = sp.nan
    else:
        raise InputError(f"{role} must be a function of the coordinates: lambda x, y: 1 - y / H.")
    if profile is sp.nan or not profile.is_polynomial(*SPACE) or profile.has(sp.oo, -sp.oo):
        raise InputError(
            f"{role} is no polynomial in the coordinates. Give one, or split the load into "
            "several, each with its own place and polynomial."
        )
    if profile != 0 and sp.Poly(profile, *SPACE).total_degree() > MOST_DEGREE:
        raise InputError(f"{role} is of too high a degree. Keep within {MOST_DEGREE}.")
    return profile


def _arity(function: Callable[..., Any]) -> int:
    """How many arguments a function must be given."""
    try:
        arguments = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return 0
    return sum(each.default is each.empty for each in arguments)
