"""The work of the parts that state their own motion."""

import math
from collections.abc import Iterator
from typing import Any

from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import (
    Bar,
    Force,
    Load,
    Pressure,
    SmearedSteel,
    StrainField,
    YieldLine,
)
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.strength import in_line, strength_of
from yieldline.derivations.second_opinion.work import MisplacedError, NoMotionError, Work


def parts_of(mechanism: Mechanism, kind: Any) -> list[Any]:
    return [part for part in mechanism.parts if isinstance(part, kind)]


def _loads(mechanism: Mechanism) -> Iterator[tuple[Any, bool]]:
    yield from ((load, True) for load in mechanism.load)
    yield from ((load, False) for load in parts_of(mechanism, Load))


def _states_its_motion(load: Any) -> bool:
    return isinstance(load, Force | Pressure) and load.moves is not None


def placed_loads(mechanism: Mechanism) -> list[tuple[Any, bool]]:
    """Each load that is given by its place, and whether it is live."""
    return [(load, is_live) for load, is_live in _loads(mechanism) if not _states_its_motion(load)]


def yield_force(steel: Bar | SmearedSteel, numbers: Numbers) -> float:
    """Of a bar, or of smeared steel for each unit of area."""
    if isinstance(steel, Bar):
        return _not_negative(numbers(steel.yield_force), steel.label)
    return _not_negative(numbers(steel.ratio) * numbers(steel.yield_stress), steel.label)


def yielding(steel: Bar | SmearedSteel, stretch: float) -> float:
    """The work of a yield force of 1."""
    return max(stretch, 0.0 if steel.tension_only else -stretch)


def add_stated(work: Work, mechanism: Mechanism, numbers: Numbers) -> None:
    for line in parts_of(mechanism, YieldLine):
        area, jump = (_not_negative(numbers(each), line.label) for each in (line.area, line.jump))
        angle = numbers(line.angle)
        each, size, miss = in_line(line.material, numbers, math.sin(angle), math.cos(angle))
        work.resist(area * jump * each, area * jump * size, miss)
    for field in parts_of(mechanism, StrainField):
        volume = _not_negative(numbers(field.volume), field.label)
        strength = strength_of(field.material, numbers)
        strains = [*map(numbers, field.strains), 0.0][: strength.count]
        each, miss = strength.dissipation(strains)
        work.resist(volume * each, volume * strength.size * math.hypot(*strains), miss)
    for steel in parts_of(mechanism, Bar | SmearedSteel):
        if steel.stretch is not None:
            area = (
                1.0 if isinstance(steel, Bar) else _not_negative(numbers(steel.area), steel.label)
            )
            force = area * yield_force(steel, numbers)
            work.resist(force * yielding(steel, numbers(steel.stretch)))
    for load, is_live in _loads(mechanism):
        if _states_its_motion(load):
            area = numbers(load.area) if isinstance(load, Pressure) else 1.0
            work.push(numbers(load.size) * area * numbers(load.moves), is_live)


def _not_negative(size: float, label: str) -> float:
    if size < 0:
        raise NoMotionError(f"'{label}' has a negative size")
    return size


def off_the_body(load: Any, mechanism: Mechanism, numbers: Numbers, *places: Any) -> NoMotionError:
    """The error for a load that misses the body. `places` are the points of both."""
    variables = [x.name for x in mechanism.maximise_over or mechanism.minimise_over]
    is_fixed = numbers.are_fixed((point for each in places for point in each), variables)
    return (MisplacedError if is_fixed else NoMotionError)(f"'{load.label}' lies off the body")


def place_of(load: Any) -> list[Any]:
    """Its points, as stated. A load that is everywhere has none."""
    if isinstance(load, Force):
        return [load.at]
    stated = getattr(load, "along", None) or getattr(load, "on", None)
    return list(stated or ())
