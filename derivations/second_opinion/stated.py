"""The work of the parts that state their own motion."""

import math
from collections.abc import Callable, Iterable

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import (
    Bar,
    SmearedSteel,
    StrainField,
    YieldLine,
)
from yieldline.derivations.second_opinion.loads import all_loads
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.strength import line_work, strength_of
from yieldline.derivations.second_opinion.work import NoMotionError, WorkSum


def bar_force(bar: Bar, numbers: Numbers) -> float:
    """The yield force of a bar."""
    return _not_negative(numbers(bar.yield_force), bar.label)


def layer_force(steel: SmearedSteel, numbers: Numbers) -> float:
    """The yield force of smeared steel, for each unit of area."""
    return _not_negative(numbers(steel.ratio) * numbers(steel.yield_stress), steel.label)


def add_placed_steel(
    work: WorkSum,
    mechanism: Mechanism,
    numbers: Numbers,
    of_bar: Callable[[Bar], Iterable[float]],
    of_layer: Callable[[SmearedSteel], Iterable[float]],
) -> None:
    """Add the work of steel that is given by its place, from the stretches that a body finds."""
    for bar in of_kind(mechanism.parts, Bar):
        if bar.stretch is None:
            work.resist(bar_force(bar, numbers) * sum(steel_work(bar, s) for s in of_bar(bar)))
    for layer in of_kind(mechanism.parts, SmearedSteel):
        if layer.stretch is None:
            total = sum(steel_work(layer, stretch) for stretch in of_layer(layer))
            work.resist(layer_force(layer, numbers) * total)


def steel_work(steel: Bar | SmearedSteel, stretch: float) -> float:
    """The work of a yield force of 1 over a stretch."""
    return max(stretch, 0.0 if steel.tension_only else -stretch)


def add_stated(work: WorkSum, mechanism: Mechanism, numbers: Numbers) -> None:
    """Add the work of the parts that state their own motion."""
    for line in of_kind(mechanism.parts, YieldLine):
        area, jump = (_not_negative(numbers(each), line.label) for each in (line.area, line.jump))
        angle = numbers(line.angle)
        each, size, miss = line_work(line.material, numbers, math.sin(angle), math.cos(angle))
        work.resist(area * jump * each, area * jump * size, miss)
    for field in of_kind(mechanism.parts, StrainField):
        volume = _not_negative(numbers(field.volume), field.label)
        strength = strength_of(field.material, numbers)
        strains = [*map(numbers, field.strains), 0.0][: strength.count]
        each, miss = strength.dissipation(strains)
        work.resist(volume * each, volume * strength.size * math.hypot(*strains), miss)
    for bar in of_kind(mechanism.parts, Bar):
        if bar.stretch is not None:
            work.resist(bar_force(bar, numbers) * steel_work(bar, numbers(bar.stretch)))
    for layer in of_kind(mechanism.parts, SmearedSteel):
        if layer.stretch is not None:
            force = _not_negative(numbers(layer.area), layer.label) * layer_force(layer, numbers)
            work.resist(force * steel_work(layer, numbers(layer.stretch)))
    for load in all_loads(mechanism):
        if load.motion:
            work.push(math.prod(map(numbers, (load.size, *load.motion))), load.is_live)


def _not_negative(size: float, label: str) -> float:
    if size < 0:
        raise NoMotionError(f"'{label}' has a negative size")
    return size
