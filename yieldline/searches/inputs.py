"""The slab that a search is for, and its inputs: with or without units, given or typical."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from numbers import Real
from os import PathLike
from typing import Any, TypeAlias

import numpy as np

from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.finding.question import Case, Question, input_faults
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.language.quantities import Quantity
from yieldline.formulas.evaluation import Wanted, by_input_name
from yieldline.storage.declarations import NamedDeclaration, load_declaration
from yieldline.units import measures
from yieldline.units.conversion import REQUIRED, Conversion, Formula, convert_inputs

SlabSource: TypeAlias = Declaration | str | PathLike[str]
_SWEEP_POINTS = 5


def named_slab(target: SlabSource) -> NamedDeclaration:
    """A declaration, one in a file, or one of the catalogue."""
    if isinstance(target, str | PathLike):
        return load_declaration(target)
    if not isinstance(target, Declaration):
        raise InputError(
            f"A {type(target).__name__} is no declaration. Give a Mechanism or a file."
        )
    return NamedDeclaration("slab", target)


def read_gap(gap: Any) -> float:
    """A share, or text such as 1%."""
    try:
        share = (
            float(gap.rstrip("% ")) / (100 if "%" in gap else 1) if isinstance(gap, str) else gap
        )
    except ValueError:
        share = None
    if not (isinstance(share, Real) and 0 < float(share) < 1):
        raise InputError(f"The gap is {gap!r}. Give a share between 0 and 1, such as 0.01 or 1%.")
    return float(share)


def dimension_of(quantity: Quantity) -> measures.Dimension:
    facts = quantity.facts
    powers = (float(facts.dimension.force), float(facts.dimension.length))
    return measures.ANGLE if facts.is_angle else powers


@dataclass(frozen=True)
class Inputs:
    """One case, or several along the input that is `swept`."""

    cases: tuple[Case, ...]
    swept: str
    conversion: Conversion
    # A Pint quantity among those given, whose registry the results share.
    like: Any

    def shown(self, name: str, value: Any) -> Any:
        """A result as a quantity, if the inputs had units."""
        if value is None or name not in self.conversion.shown:
            return value
        unit, scale = self.conversion.shown[name]
        return measures.as_quantity(value * scale, unit, self.like)

    def unit_after(self, name: str) -> str:
        return f" {self.conversion.shown[name][0].text}" if name in self.conversion.shown else ""


def read_inputs(
    question: Question,
    given: Mapping[str, Any],
    results: Mapping[str, measures.Dimension],
    wanted: Wanted,
    more: Collection[Quantity] = (),
    unused: Collection[str] = (),
) -> Inputs:
    """`more` are inputs besides the declaration's, and those that are `unused` need no value."""
    faults, quantities = Faults(), {q.name: q for q in (*question.notation.parameters, *more)}
    values = by_input_name(given, faults)
    usual = {
        n: q.facts.typical if q.facts.default is None else q.facts.default
        for n, q in quantities.items()
    }
    defaults = {n: REQUIRED if each is None else float(each) for n, each in usual.items()}
    defaults |= dict.fromkeys(unused, 1.0)
    dimensions = {name: dimension_of(each) for name, each in quantities.items()}
    formula = Formula(
        {n: n for n in quantities}, defaults, dimensions, results, None, frozenset(unused)
    )
    load = question.notation.load.name
    faults.add(
        *[f"{load} is the load that is found. Leave it out."] * (load in values.keys() - quantities)
    )
    faults.add(*formula.unknown(name for name in values if name != load))
    missing = [name for name, each in defaults.items() if each is REQUIRED and name not in values]
    faults.add(*(f"{n} is missing. Add {n}=VALUE, or declare a `typical` value." for n in missing))
    spans = {name: _span(name, value, faults) for name, value in values.items()}
    swept = [name for name, span in spans.items() if len(span) > 1]
    faults.add(*[f"{' and '.join(swept)} are ranges. Sweep one input only."] * (len(swept) > 1))
    faults.raise_any()
    try:
        first, last = (
            convert_inputs(formula, {name: span[end] for name, span in spans.items()}, wanted)
            for end in (0, -1)
        )
    except InputError as error:
        raise InputError(
            *(e.replace("The default of", "The typical or default") for e in error.args)
        ) from None
    points = [{name: float(value) for name, value in first.inputs.items()}]
    for name in swept:
        points = [{**points[0], name: v} for v in _sweep(name, first, last, dimensions[name])]
    for point in points:
        faults.add(*(first.explained(f) for f in input_faults(question, point, unused)))
        faults.raise_any()
    like = next(filter(measures.is_quantity, values.values()), None)
    return Inputs(tuple(Case(question, point) for point in points), "".join(swept), first, like)


def _span(name: str, value: Any, faults: Faults) -> list[measures.Measure]:
    """One value, or the two ends of a range. In 2..8m, both have the unit."""
    ends = value.split("..") if isinstance(value, str) else value
    ends = list(ends) if isinstance(ends, list | tuple) else [ends]
    found = []
    with faults:
        found = [measures.measure(name, end) for end in ends]
        if not 1 <= len(ends) <= 2 or not all(isinstance(e.magnitude, Real) for e in found):
            raise InputError(f"{name} is {value!r}. Give one number, or a range: {name}=2..8.")
        found[0] = measures.Measure(found[0].magnitude, found[0].unit or found[-1].unit)
    return found


def _sweep(name: str, first: Conversion, last: Conversion, kind: measures.Dimension) -> list[float]:
    low, high = float(first.inputs[name]), float(last.inputs[name])
    if first.system and last.system:
        high *= last.system.unit(kind).size / first.system.unit(kind).size
    if not -np.inf < low < high < np.inf:
        raise InputError(f"The range of {name} does not rise. Give the lower end first.")
    inner = (np.geomspace if low > 0 else np.linspace)(low, high, _SWEEP_POINTS)[1:-1]
    return [low, *(float(np.clip(float(f"{v:.3g}"), low, high)) for v in inner), high]
