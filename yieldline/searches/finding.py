"""Find a slab's pattern, bracket its load, and write the pattern as a declaration."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from yieldline.codegen.figure.drawing import Drawing
from yieldline.codegen.figure.found import bounds_figure
from yieldline.codegen.figure.svg import svg
from yieldline.codegen.python.declaration import declaration_source
from yieldline.derivations.errors import DerivationError, InputError
from yieldline.derivations.finding.bounds import (
    Bounds,
    Step,
    bounds_of,
    check_carries_load,
    check_order,
)
from yieldline.derivations.finding.drafts import Draft, fan_drafts, overrated_edges
from yieldline.derivations.finding.question import Case, read_question
from yieldline.derivations.finding.solvers import Clock, one_thread
from yieldline.derivations.worker import TIME_LIMIT, read_time_limit
from yieldline.formulas.evaluation import Wanted
from yieldline.pipeline.derive import derive_named
from yieldline.pipeline.running import module_of
from yieldline.searches.declaring import load_of, written_for
from yieldline.searches.inputs import (
    Inputs,
    SlabSource,
    dimension_of,
    named_slab,
    read_gap,
    read_inputs,
)
from yieldline.storage.declarations import NamedDeclaration

Report = Callable[[str], None]


@dataclass(frozen=True)
class Found:
    """What `find` returns. The collapse load lies between `lower` and `upper`.

    `declared` is the load of the declaration in `source`, and `own` that of the user's panels.
    Whatever could not be had is None, and `notes` say why. `stopped` is "gap", "time" or "size".
    After a sweep, these are for the middle of it, and `sweep` has one of these for each point.
    """

    lower: Any
    upper: Any
    declared: Any
    own: Any
    stopped: str
    inputs: Mapping[str, float]
    notes: tuple[str, ...]
    source: str = field(default="", repr=False)
    svg: str = field(default="", repr=False)
    sweep: tuple["Found", ...] = field(default=(), repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def find(
    mechanism: SlabSource,
    /,
    *,
    gap: float = 0.01,
    time_limit: float | None = TIME_LIMIT,
    unit: Wanted = None,
    **inputs: Any,
) -> Found:
    """Find how a slab breaks, bound its load from both sides, and declare the pattern.

    The `mechanism` has a Slab and loads, and needs no panels. It may be a file. The `inputs` may
    have units, and default to their typical values. One may be a pair (low, high), which is swept.
    The bounds are refined until they are within `gap` of each other, or for `time_limit` seconds.
    `unit` is that of the loads. The result has `lower`, `upper`, the `source` of a declaration, its
    load as `declared`, and an `svg` that Jupyter shows.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> slab = yl.Slab([(0, 0), (a, 0), (a, a), (0, a)], edges="simple", sagging=m, hogging=m)
    >>> found = yl.find(yl.Mechanism(slab, load=yl.Pressure(p)), a=6, m=30)
    >>> round(found.lower, 2), round(found.upper, 2), round(found.declared, 2)
    (20.0, 20.0, 20.0)
    """
    found, read = find_named(named_slab(mechanism), inputs, gap, time_limit, unit, lambda _: None)

    def in_units(each: Found) -> Found:
        loads = {key: getattr(each, key) for key in ("lower", "upper", "declared", "own")}
        return replace(each, **{key: read.shown("load", value) for key, value in loads.items()})

    return replace(in_units(found), sweep=tuple(map(in_units, found.sweep)))


def slab_inputs(named: NamedDeclaration, given: Mapping[str, Any], unit: Wanted) -> Inputs:
    """The cases that some inputs ask for."""
    question = read_question(named.declaration)
    return read_inputs(question, given, {"load": dimension_of(question.notation.load)}, unit)


@one_thread()
def bracketed(
    case: Case, gap: float, seconds: float | None, report: Callable[[float | None, float], None]
) -> tuple[Bounds, list[Draft]]:
    """The bounds of one case, and the true fans that it admits."""
    clock = Clock(seconds)
    check_carries_load(case)
    fans = fan_drafts(case)
    bounds = bounds_of(case, [Step(d.load, picture, 0) for d, picture in fans], gap, clock, report)
    return bounds, [draft for draft, _ in fans]


def find_named(
    named: NamedDeclaration,
    given: Mapping[str, Any],
    gap: Any,
    time_limit: Any,
    unit: Wanted,
    report: Report,
) -> tuple[Found, Inputs]:
    """The loads are bare numbers, in the units that the inputs were brought to."""
    gap, seconds = read_gap(gap), read_time_limit(time_limit)
    read = slab_inputs(named, given, unit)

    def show(lower: float | None, upper: float) -> None:
        report(f"Bracketing: {bracket_words(read, lower, upper)}")

    results = [bracketed(c, gap, seconds and seconds / len(read.cases), show) for c in read.cases]
    cases = [(c, b.upper, fans) for c, (b, fans) in zip(read.cases, results, strict=True)]
    written, own, notes = written_for(cases, report), None, []
    if written is None:
        notes.append("No simple pattern was found that derives, so none is declared.")
    if read.cases[0].question.has_own_panels:
        report("Deriving your own panels")
        try:
            own = module_of(derive_named(named, TIME_LIMIT))
        except (InputError, DerivationError) as error:
            notes.append(f"Your own panels give no load. {error}")
    weakened = overrated_edges(read.cases[0])
    notes += [
        f"The moment of edge {index + 1} is more than the top steel beside it, so a line forms "
        "just inside. Give the slab `hogging`, or a Region, as far as that steel reaches."
        for index in weakened
    ]
    points = [
        _point(case, bounds, written and written.module, own, notes)
        for case, (bounds, _) in zip(read.cases, results, strict=True)
    ]
    middle, title = (
        len(points) // 2,
        named.declaration.title or named.name.replace("_", " ").capitalize(),
    )
    found, name = points[middle], f"{named.name}_found"
    source = written and declaration_source(
        read.cases[0].question, written.drafts, name, title, _docstring(read, points), weakened
    )
    bounds = replace(results[middle][0], upper=found.upper)
    picture = svg(bounds_drawing(read, read.cases[middle], bounds, title), named.name)
    sweep = tuple(points) if read.swept else ()
    return replace(found, source=source or "", svg=picture, sweep=sweep), read


def _point(case: Case, bounds: Bounds, written: Any, own: Any, notes: Sequence[str]) -> Found:
    """A pattern that was derived gives an upper bound too, and checks the lower one."""
    loads = [load_of(module, case.inputs) if module else math.inf for module in (written, own)]
    upper = min(bounds.upper, *(load * (1 + 1e-12) for load in loads))
    check_order(bounds.lower, upper)
    declared, theirs = (None if load == math.inf else load for load in loads)
    more = ["Your own panels make no mechanism for these inputs."] * bool(own and theirs is None)
    notes = (*bounds.notes, *notes, *more)
    return Found(bounds.lower, upper, declared, theirs, bounds.stopped, case.inputs, notes)


def rounded(read: Inputs, load: float, way: Callable[[float], float] = round) -> str:
    """To five figures, and with its unit. A bound is rounded outwards."""
    value = read.conversion.result("load", load)
    place = 10.0 ** (math.floor(math.log10(abs(value) or 1)) - 4)
    return f"{way(round(value / place, 2)) * place:.12g}{read.unit_after('load')}"


def bracket_words(read: Inputs, lower: float | None, upper: float) -> str:
    """Such as 35.598 ≤ p ≤ 35.904."""
    below = f"{rounded(read, lower, math.floor)} ≤ " if lower else ""
    return f"{below}{read.cases[0].question.notation.load} ≤ {rounded(read, upper, math.ceil)}"


def above_words(load: float, found: Found | Bounds) -> str:
    """How far a pattern's load lies above the lower bound, or else above the upper one."""
    name, base = ("lower", found.lower) if found.lower else ("upper", found.upper)
    return f"{max(0, 100 * (load / base - 1)):.1f} % above the {name} bound"


def bounds_drawing(read: Inputs, case: Case, bounds: Bounds, title: str) -> Drawing:
    """The figure of one case."""
    words = [f"Pattern: upper bound {rounded(read, bounds.upper, math.ceil)}"]
    if bounds.lower:
        words.append(
            f"Share of strength used: lower bound {rounded(read, bounds.lower, math.floor)}"
        )
    return bounds_figure(case, bounds, title, words)


def _docstring(read: Inputs, points: Sequence[Found]) -> list[str]:
    system = read.conversion.system
    place = ", ".join(
        f"{n} = {v:g}" for n, v in sorted(points[0].inputs.items()) if n != read.swept
    )
    place += f" (in {system.force} and {system.length})" if system else ""
    results = [
        (f"At {read.swept} = {each.inputs[read.swept]:g}" if read.swept else "There")
        + (
            f" its load is {rounded(read, each.declared)}, {above_words(each.declared, each)}."
            if each.declared
            else " it makes no mechanism."
        )
        for each in points
    ]
    return [
        "The yield lines that yieldline found for this slab.",
        f"They were found at {place}. {' '.join(results)}",
        "For other inputs the load is still an upper bound, but another pattern may be far weaker. "
        "Search again there.",
    ]
