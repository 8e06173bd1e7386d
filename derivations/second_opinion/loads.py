"""The loads of a declaration, read for the second road alone."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
import sympy as sp

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import entry_for, of_kind
from yieldline.derivations.language.arguments import Coordinates, Scalar
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Couple, Force, LineLoad, Load, Pressure, Weight
from yieldline.derivations.second_opinion.numbers import Numbers, as_function
from yieldline.derivations.second_opinion.plane import centroid, gauss
from yieldline.derivations.second_opinion.work import MisplacedError, NoMotionError


@dataclass(frozen=True)
class GivenLoad:
    """A load as it is stated. `acts_on` is "point", "couple", "line", "surface" or "volume"."""

    label: str
    acts_on: str
    size: Scalar
    # Empty for a load that is everywhere.
    points: list[Coordinates]
    # For a couple, its axis.
    direction: Coordinates | None
    is_live: bool
    # For a load that states its own motion: the factors of its work, besides its size.
    motion: tuple[Any, ...]
    varying: sp.Expr | None

    def shares_along(self, start: Any, end: Any, numbers: Numbers) -> list[tuple[float, Any]]:
        """Weights and points that give the mean of the intensity times a linear function."""
        if self.varying is None:
            return [(1.0, (start + end) / 2)]
        points = ((weight, start + s * (end - start)) for s, weight in zip(*gauss(6), strict=True))
        return [(weight * self.intensity(point, numbers), point) for weight, point in points]

    def shares_over(
        self, region: Any, numbers: Numbers, place: Callable[[complex], Any] = complex
    ) -> list[tuple[float, Any]]:
        """The same for the integral over a Shapely region, whose points are put in `place`."""
        if self.varying is None or not region.area:
            return [(region.area, place(centroid(region)))] if region.area else []
        found = []
        for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(region)):
            a, b, c = (complex(*corner) for corner in triangle.exterior.coords[:3])
            for s, weight in zip(*gauss(6), strict=True):
                across = self.shares_along(place(a + s * (b - a)), place(a + s * (c - a)), numbers)
                found += [(2 * triangle.area * s * weight * own, point) for own, point in across]
        return found

    def intensities(self, points: Array, numbers: Numbers) -> Any:
        """As `intensity`, for an array of complex numbers."""
        if self.varying is None:
            return 1.0
        names, function = as_function(self.varying)
        values = {**numbers.values, "_x": points.real, "_y": points.imag}
        return function(*(values[name] for name in names))

    def intensity(self, point: Any, numbers: Numbers) -> float:
        """What the size is multiplied by, at a complex number or a point in space."""
        if self.varying is None:
            return 1.0
        return numbers.at(self.varying, point if np.ndim(point) else (point.real, point.imag))


_READERS: dict[type, Callable[[Any], tuple[str, Any, tuple[Any, ...]]]] = {
    Force: lambda load: ("point", [load.at], (load.moves,)),
    LineLoad: lambda load: ("line", load.along, ()),
    Pressure: lambda load: ("surface", load.on or (), (load.area, load.moves)),
    Couple: lambda load: ("couple", [load.at], ()),
    Weight: lambda load: ("volume", (), ()),
}


def read_loads(parts: Iterable[Any], is_live: bool = False) -> Iterator[GivenLoad]:
    """The loads among some parts."""
    for load in of_kind(parts, Load):
        acts_on, points, factors = entry_for(_READERS, load)(load)
        motion = tuple(each for each in factors if each is not None)
        label, place = str(load.label), list(points)
        heading = load.axis if acts_on == "couple" else load.direction
        varying = getattr(load, "varying", None)
        yield GivenLoad(label, acts_on, load.size, place, heading, is_live, motion, varying)


def all_loads(mechanism: Mechanism) -> list[GivenLoad]:
    """The live loads, then the dead ones."""
    return [*read_loads(mechanism.load, True), *read_loads(mechanism.parts)]


def placed_loads(mechanism: Mechanism) -> list[GivenLoad]:
    """The loads that are given by their place."""
    return [load for load in all_loads(mechanism) if not load.motion]


def off_the_body(
    load: GivenLoad, mechanism: Mechanism, numbers: Numbers, *places: Any
) -> NoMotionError:
    """The error for a load that misses the body. `places` are the points of both."""
    variables = [x.name for x in mechanism.maximise_over or mechanism.minimise_over]
    is_fixed = numbers.are_fixed((point for each in places for point in each), variables)
    return (MisplacedError if is_fixed else NoMotionError)(f"'{load.label}' lies off the body")


def loaded_points(mechanism: Mechanism) -> list[Coordinates]:
    """The points of all the loads that have a place."""
    return [point for load in placed_loads(mechanism) for point in load.points]
