"""Seeded values for the inputs and the variables: usual ones, far ones, and those beside an end."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from yieldline.derivations.language.quantities import NUMBER, Quantity
from yieldline.derivations.second_opinion.numbers import Numbers, Values, as_function
from yieldline.derivations.second_opinion.work import UnclearError

# Shares of a value's own size, down to one rounding error.
STEPS = (1e-3, 1e-7, 1e-11, 2.3e-16)


def in_order(quantities: Iterable[Quantity]) -> list[Quantity]:
    """Each after those of them that its range holds."""
    waiting, order = {q.name: q for q in quantities}, []
    while waiting:
        for name, quantity in list(waiting.items()):
            span = quantity.facts.range
            if waiting.keys().isdisjoint([*as_function(span.low)[0], *as_function(span.high)[0]]):
                order.append(waiting.pop(name))
    return order


def ends_of(quantity: Quantity, values: Values) -> tuple[float, float]:
    """The two ends of a quantity's range, for some values."""
    numbers, span = Numbers(values), quantity.facts.range
    return numbers(span.low), numbers(span.high)


def is_in_range(quantity: Quantity, values: Values, leeway: float = 0.0) -> bool:
    """Whether a quantity's value lies in its range.

    With any leeway, an open end counts as closed.
    """
    (low, high), span, value = (
        ends_of(quantity, values),
        quantity.facts.range,
        values[quantity.name],
    )
    if leeway:
        room = leeway * max(abs(each) for each in (value, *filter(math.isfinite, (low, high))))
        return low - room <= value <= high + room
    return (low < value or (low == value and not span.open_low)) and (
        value < high or (value == high and not span.open_high)
    )


def between(start: Values, end: Values, share: float) -> dict[str, float]:
    """The values at a share of the way from one set to another."""
    return {name: value + share * (end[name] - value) for name, value in start.items()}


class Sampler:
    """Draws inputs and variables."""

    def __init__(self, inputs: Sequence[Quantity], requires: Sequence[Any], seed: int) -> None:
        self.inputs, self.requires, self.chance = in_order(inputs), requires, random.Random(seed)
        stated = {
            q: q.facts.default if q.facts.typical is None else q.facts.typical for q in inputs
        }
        self.stated = {q.name: float(value) for q, value in stated.items() if value is not None}

    def is_valid(self, values: Values) -> bool:
        try:
            in_range = all(is_in_range(quantity, values) for quantity in self.inputs)
            return in_range and all(map(Numbers(values).meets, self.requires))
        except UnclearError:
            return False

    def size_of(self, quantity: Quantity, values: Values) -> float:
        """A size to expect of it: its own, or that of an input of its dimension, or one built."""
        dimension = quantity.facts.dimension
        if values.get(quantity.name) or dimension == NUMBER:
            return abs(values.get(quantity.name) or 1.0)
        sizes = [
            (q.facts.dimension, abs(values[q.name])) for q in self.inputs if values.get(q.name)
        ]
        if alike := [size for kind, size in sizes if kind == dimension]:
            return self.chance.choice(alike)
        length = next(
            (s ** (1 / float(d.length)) for d, s in sizes if d.length and not d.force), 1.0
        )
        forces = (
            (s / length ** float(d.length)) ** (1 / float(d.force)) for d, s in sizes if d.force
        )
        return float(
            next(forces, 1.0) ** float(dimension.force) * length ** float(dimension.length)
        )

    def _value(self, quantity: Quantity, values: Values, size: float, decades: float) -> float:
        (low, high), chance = ends_of(quantity, values), self.chance
        distance = size * 10 ** chance.uniform(-decades, decades)
        if math.isfinite(high - low):
            is_near_typical = quantity.name in self.stated and low < distance < high
            return (
                distance if is_near_typical and chance.random() < 0.5 else chance.uniform(low, high)
            )
        if math.isfinite(low) or math.isfinite(high):
            return low + distance if math.isfinite(low) else high - distance
        return chance.choice((-1, 1)) * distance * chance.random()

    def draw(
        self, count: int, decades: float, in_any_units: bool = False
    ) -> list[dict[str, float]]:
        """Up to `count` valid inputs, within so many decades of the typical ones."""
        found: list[dict[str, float]] = []
        for _ in range(20 * count):
            values: dict[str, float] = {}
            with suppress(UnclearError):
                for q in self.inputs:
                    values[q.name] = self._value(q, values, self.size_of(q, self.stated), decades)
                values = self._in_other_units(values) if in_any_units else values
                found += [values] if self.is_valid(values) else []
            if len(found) == count:
                break
        return found

    def _in_other_units(self, values: Values) -> dict[str, float]:
        force, length = 10 ** self.chance.uniform(-4, 6), 10 ** self.chance.uniform(-3, 3)
        powers = {q.name: q.facts.dimension for q in self.inputs}
        return {
            n: v * force ** float(powers[n].force) * length ** float(powers[n].length)
            for n, v in values.items()
        }

    def beside(
        self, values: Values, name: str, place: float, steps: Iterable[float]
    ) -> Iterator[Values]:
        """The inputs with one of them at these steps from a place, on both sides."""
        size = abs(place) or abs(values[name])
        offsets = dict.fromkeys(side * step * size for step in steps for side in (1, -1))
        return filter(self.is_valid, ({**values, name: place + offset} for offset in offsets))

    def variables(
        self, variables: Sequence[Quantity], inputs: Values, at_ends: float = 0.0
    ) -> Values:
        """The inputs with values for these variables, each at an end with the chance `at_ends`."""
        values = dict(inputs)
        for x in variables:
            values[x.name] = self._value(x, values, self.size_of(x, inputs), 1.5)
            ends = [end for end in ends_of(x, values) if math.isfinite(end)]
            if ends and self.chance.random() < at_ends:
                values[x.name] = self.chance.choice(ends)
        return values
