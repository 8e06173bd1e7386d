"""Bring inputs with units into one consistent set, and choose the units of the results."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from yieldline.derivations.errors import Faults, InputError, suggestion
from yieldline.units import measures
from yieldline.units.measures import ANGLE, FORCE, NUMBER, STRESS, Dimension, Measure, Unit

REQUIRED = inspect.Parameter.empty


@dataclass(frozen=True)
class System:
    """A consistent set, and the unit in which it reports a force."""

    force: str
    length: str
    stress: str
    reported_force: str

    def unit(self, dimension: Dimension) -> Unit:
        if dimension in (ANGLE, NUMBER):
            return measures.RADIAN if dimension == ANGLE else measures.ONE
        text = measures.compose_unit(self.force, self.length, dimension)
        return measures.unit(self.stress if dimension == STRESS else text)

    def text_of(self, force: float, length: float) -> str:
        """The unit that has these powers, as it is written."""
        return self.unit((force, length)).text


MN_M = System("MN", "m", "MPa", "kN")
_METRIC = [System("N", "mm", "MPa", "kN"), MN_M, System("kN", "m", "kN/m^2", "kN")]
_CUSTOMARY = [
    System("kip", "in", "ksi", "kip"),
    System("lbf", "in", "psi", "kip"),
    System("kip", "ft", "ksf", "kip"),
]


@dataclass(frozen=True)
class Formula:
    """What a function takes and gives. Names are without the underscore of `lambda_`."""

    keywords: Mapping[str, str]
    defaults: Mapping[str, Any]
    dimensions: Mapping[str, Dimension]
    results: Mapping[str, Dimension]
    # The only set in which it holds, if it is empirical.
    system: System | None = None
    # The sizes on which the load does not depend.
    cancelled: frozenset[str] = frozenset()
    # The input that it gives, if it is turned round to take the load.
    sought: str = ""
    # By an input's name: a value to stand in for it, then each set whose zeros make it idle.
    idle: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        function: Callable[..., Any],
        dimensions: Mapping[str, Dimension],
        system: System | None = None,
    ) -> "Formula":
        takes = inspect.signature(function).parameters
        return cls(
            {key.rstrip("_"): key for key in takes},
            {key.rstrip("_"): each.default for key, each in takes.items()},
            {key.rstrip("_"): dimensions[key] for key in takes},
            {key: each for key, each in dimensions.items() if key not in takes},
            system,
        )

    def unknown(self, names: Iterable[str]) -> list[str]:
        strangers = [name for name in names if name not in self.keywords]
        return [
            f"{n} is both given and sought. Leave it out."
            if n == self.sought
            else f"'{n}' is not an input.{suggestion(n, self.keywords)}"
            for n in strangers
        ]

    def arguments(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        return {self.keywords[name]: value for name, value in inputs.items()}


@dataclass(frozen=True)
class Conversion:
    """Every input as bare numbers in `system`, which is None if they came without one."""

    inputs: dict[str, Any]
    system: System | None
    # For each result that has a unit: that unit, and what to multiply the bare result by.
    shown: dict[str, tuple[Unit, float]]

    def result(self, name: str, value: Any) -> Any:
        return value * self.shown[name][1] if name in self.shown else value

    def explained(self, fault: str) -> str:
        """A module's message, whose numbers are not in the units that the user wrote."""
        if self.system is None or "(got " not in fault:
            return fault
        return f"{fault} Values are in {self.system.force} and {self.system.length}."


def convert_inputs(
    formula: Formula,
    given: Mapping[str, Measure],
    wanted: str | Sequence[str] | None = None,
    how: str = "a unit such as {unit}",
) -> Conversion:
    """Bring inputs into one consistent set of units, and choose those of the results.

    `wanted` are units for the results. `how` shows the way to give an input its unit.
    """
    faults = Faults()
    present = {name: each.unit for name, each in given.items() if each.unit}
    sized = {n: unit for n, unit in present.items() if unit.dimension not in (NUMBER, ANGLE)}
    marked = sized or {n: unit for n, unit in present.items() if unit.dimension == ANGLE}
    for name, dimension in formula.dimensions.items():
        value = given.get(name, Measure(0 if name in formula.cancelled else formula.defaults[name]))
        remedy = how.format(name=name, unit=measures.usual_unit(dimension))
        if value.unit and value.unit.dimension != dimension:
            is_moment = (dimension, value.unit.dimension) == (measures.FORCE, (1, 1))
            faults.add(
                f"{name} is {measures.describe_dimension(dimension)}, but was given as "
                f"{measures.describe_dimension(value.unit.dimension)}"
                + f" ({value.unit.text})" * bool(value.unit.text)
                + (". Leave the unit out." if dimension == NUMBER else f". Give it {remedy}.")
                + " A moment for each unit of width is in kNm/m." * is_moment
            )
        # Zero is the same in every unit, and a default angle is known to be in radians.
        needs_unit = marked and name in given if dimension == ANGLE else sized
        if needs_unit and dimension != NUMBER and not value.unit and not _is_zero(value.magnitude):
            subject = name if name in given else f"The default of {name}"
            faults.add(
                f"{subject} has no unit, but {next(iter(marked))} has. "
                f"Give it {remedy}, or give no units at all."
            )
    faults.raise_any()

    system = (formula.system or _nearest(list(sized.values()))) if sized else None
    inputs = dict(formula.defaults)
    for name, value in given.items():
        target = (system or MN_M).unit(formula.dimensions[name]) if value.unit else measures.ONE
        inputs[name] = value.to(target)
    texts = [wanted] if isinstance(wanted, str) else list(wanted or ())
    return Conversion(inputs, system, _shown(formula.results, system, bool(marked), texts))


def _is_zero(value: Any) -> bool:
    try:
        return not np.any(np.nan_to_num(np.asarray(value, dtype=float)))
    except (TypeError, ValueError):
        return False


def _nearest(given: Sequence[Unit]) -> System:
    """The set in which most inputs stay as they were written."""
    is_metric = any(abs(np.log10(each.size) - round(np.log10(each.size))) < 1e-9 for each in given)

    def unchanged(system: System) -> int:
        return sum(math.isclose(system.unit(u.dimension).size, u.size) for u in given)

    found = max(_METRIC if is_metric else _CUSTOMARY, key=unchanged)
    return found if unchanged(found) else _METRIC[0]


def _shown(
    results: Mapping[str, Dimension], system: System | None, in_degrees: bool, texts: Sequence[str]
) -> dict[str, tuple[Unit, float]]:
    chosen: dict[Dimension, Unit] = {}
    for text in texts:
        unit = measures.unit(text)
        if unit.dimension not in results.values():
            load = next(iter(results.values()))
            raise InputError(
                f"No result is {measures.describe_dimension(unit.dimension)}, so none can be given "
                f"in {text}. "
                f"The load is {measures.describe_dimension(load)}: ask for a unit such as "
                f"{measures.usual_unit(load)}."
            )
        if system is None and unit.dimension not in (ANGLE, NUMBER):
            raise InputError(f"A result in {text} needs inputs with units. Give each its unit.")
        if chosen.setdefault(unit.dimension, unit) != unit:
            raise InputError(f"{chosen[unit.dimension].text} and {text} are rivals. Keep one.")
    if in_degrees:
        chosen.setdefault(ANGLE, measures.unit("deg"))
    if system:
        chosen.setdefault(FORCE, measures.unit(system.reported_force))
        for dimension in set(results.values()) - {NUMBER}:
            chosen.setdefault(dimension, system.unit(dimension))
    return {
        name: (
            chosen[each],
            measures.round_factor((system or MN_M).unit(each).size / chosen[each].size),
        )
        for name, each in results.items()
        if each in chosen
    }
