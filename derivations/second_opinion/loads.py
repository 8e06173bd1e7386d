"""The loads of a declaration, read for the second road alone."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from yieldline.derivations.dispatch import entry_for, of_kind
from yieldline.derivations.language.arguments import Coordinates, Scalar
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Force, LineLoad, Load, Pressure, Weight
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.work import MisplacedError, NoMotionError


@dataclass(frozen=True)
class GivenLoad:
    """A load as it is stated. `acts_on` is "point", "line", "surface" or "volume"."""

    label: str
    acts_on: str
    size: Scalar
    # Empty for a load that is everywhere.
    points: list[Coordinates]
    direction: Coordinates | None
    is_live: bool
    # For a load that states its own motion: the factors of its work, besides its size.
    motion: tuple[Any, ...]


_READERS: dict[type, Callable[[Any], tuple[str, Any, tuple[Any, ...]]]] = {
    Force: lambda load: ("point", [load.at], (load.moves,)),
    LineLoad: lambda load: ("line", load.along, ()),
    Pressure: lambda load: ("surface", load.on or (), (load.area, load.moves)),
    Weight: lambda load: ("volume", (), ()),
}


def read_loads(parts: Iterable[Any], is_live: bool = False) -> Iterator[GivenLoad]:
    """The loads among some parts."""
    for load in of_kind(parts, Load):
        acts_on, points, factors = entry_for(_READERS, load)(load)
        motion = tuple(each for each in factors if each is not None)
        label, place = str(load.label), list(points)
        yield GivenLoad(label, acts_on, load.size, place, load.direction, is_live, motion)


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
