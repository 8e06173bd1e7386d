"""The least steel with which a slab carries a load, and maps of it."""

import csv
import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import sympy as sp

from yieldline.codegen.document.units import per_width
from yieldline.codegen.figure.found import steel_figure
from yieldline.codegen.figure.svg import svg
from yieldline.derivations.errors import InputError
from yieldline.derivations.finding.maps import Map, steel_maps
from yieldline.derivations.finding.question import Question, read_question
from yieldline.derivations.finding.reinforcing import least_steel
from yieldline.derivations.finding.segments import as_rows
from yieldline.derivations.finding.solvers import Clock, one_thread
from yieldline.derivations.terms.notation import in_plain_symbols, plain_ranges
from yieldline.derivations.worker import TIME_LIMIT, read_time_limit
from yieldline.formulas.evaluation import Wanted
from yieldline.searches.inputs import (
    Inputs,
    SlabSource,
    named_slab,
    read_gap,
    read_inputs,
)
from yieldline.storage.declarations import NamedDeclaration
from yieldline.storage.files import NOTE_HEADING


@dataclass(frozen=True)
class Reinforcement:
    """What `reinforce` returns. `volume` is the integral of the sum of the yield moments.

    `maps` has each yield moment that is needed, by its name, at each row of x and y in `points`.
    With constant steel, `regions` has those of the slab and then of each region.
    """

    volume: Any
    stopped: str
    points: Any = field(repr=False)
    maps: Mapping[str, Any] = field(repr=False)
    regions: tuple[Mapping[str, Any], ...] = ()
    svg: str = field(default="", repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def reinforce(
    mechanism: SlabSource,
    /,
    *,
    directions: str = "xy",
    constant: bool = False,
    gap: float = 0.01,
    time_limit: float | None = TIME_LIMIT,
    unit: Wanted = None,
    **inputs: Any,
) -> Reinforcement:
    """The least steel with which a slab carries its loads. It is a safe design.

    The `mechanism`, its `inputs`, `unit` and `time_limit` are as for `find`, but the load is an
    input, and the slab's yield moments are not. `directions` is "xy" or "any", and with `constant`
    the steel is the same throughout each region. Refining stops when it gains much less than `gap`.
    The result has the `volume`, the `maps` of the moments at some `points`, and an `svg` of them.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "span"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> slab = yl.Slab([(0, 0), (a, 0), (a, a), (0, a)], edges=["simple", "free"] * 2, sagging=m)
    >>> round(yl.reinforce(yl.Mechanism(slab, load=yl.Pressure(p)), a=6, p=10).volume)
    1080
    """
    order = (named_slab(mechanism), inputs, directions, constant, gap, time_limit, unit)
    found, read = reinforce_named(*order, lambda _: None)

    def in_units(moments: Mapping[str, Any]) -> dict[str, Any]:
        return {
            n: v if n.endswith("angle") else read.shown("moment", v) for n, v in moments.items()
        }

    return replace(
        found,
        volume=read.shown("volume", found.volume),
        points=read.shown("place", found.points),
        maps=in_units(found.maps),
        regions=tuple(map(in_units, found.regions)),
    )


def _steel_symbols(question: Question) -> list[str]:
    """The inputs that do nothing but state the slab's yield moments."""
    plan, plate = question.plan, question.plan.plate
    stated = [c for point in question.points for c in point]
    stated += [part for load in plan.loads for part in (load.size, load.profile)]
    stated += [m for rib in plan.ribs for m in (rib.sagging, rib.hogging)]
    stated += filter(None, [plate.radius, *(edge.moment for edge in plate.edges)])
    used, parameters = sp.Tuple(*stated).free_symbols, question.notation.parameters
    for moment, facts in question.moments.items():
        held = in_plain_symbols(sp.Tuple(*(expr for _, expr in facts.section.stated)))
        used |= held.free_symbols if moment.plain in used else set()
    used = used.union(*(span.symbols for s, span in plain_ranges(parameters).items() if s in used))
    return [each.name for each in parameters if each.plain not in used]


@one_thread()
def reinforce_named(
    named: NamedDeclaration,
    given: Mapping[str, Any],
    directions: str,
    is_constant: bool,
    gap: Any,
    time_limit: Any,
    unit: Wanted,
    report: Callable[[str], None],
) -> tuple[Reinforcement, Inputs]:
    """The results are bare numbers, in the units that the inputs were brought to."""
    if directions not in ("xy", "any"):
        raise InputError(f"The directions are {directions!r}. Give xy or any.")
    if is_constant and directions == "any":
        raise InputError("Constant steel lies along x and y. Leave out the directions.")
    gap, clock, question = (
        read_gap(gap),
        Clock(read_time_limit(time_limit)),
        read_question(named.declaration),
    )
    load, unused = question.notation.load, _steel_symbols(question)
    results = {"moment": (1.0, 0.0), "volume": (1.0, 2.0), "place": (0.0, 1.0)}
    read = read_inputs(question, given, results, unit, [load], unused)
    if read.swept:
        raise InputError(f"{read.swept} is a range. Give one value: only `find` sweeps.")
    (case,), layout = read.cases, "constant" if is_constant else directions
    if not np.isfinite(size := case.inputs[load.name]):
        raise InputError(f"{load} must be finite (got {load} = {size}). Change it.")
    steel = least_steel(case, size, layout, gap, clock, lambda v: report(f"Refining: {v:.5g}"))
    maps = steel_maps(steel, directions == "any")
    scale, after = read.conversion.result("moment", 1.0), _per_width(read.unit_after("moment"))
    drawn = {
        name.replace("_", ", ") + (after and f", in{after}"): Map(each.corners, scale * each.values)
        for name, each in maps.items()
        if not name.endswith("angle")
    }
    system, kind = read.conversion.system, load.facts.dimension
    unit_of_load = f" {system.text_of(float(kind.force), float(kind.length))}" if system else ""
    title = f"Yield moments needed for {load} = {size:g}{unit_of_load}"
    corners = next(iter(maps.values())).corners
    zones = range(len(case.sheet.regions) + 1) if is_constant else ()
    needed = (steel.needed[:, steel.zones == z, :, :2].max(axis=(1, 2), initial=0) for z in zones)
    return Reinforcement(
        steel.volume,
        steel.stopped,
        as_rows(case.origin + case.size * corners.ravel()),
        {name: each.values.ravel() for name, each in maps.items()},
        tuple(dict(zip(maps, each.ravel().tolist(), strict=True)) for each in needed),
        svg(steel_figure(case, drawn, title, unused), named.name),
    ), read


def _per_width(force: str) -> str:
    """The unit of a moment for each unit of width: kN reads kNm/m."""
    if not force or "/" in force:
        return force
    return per_width(force, "ft" if force.strip().lower().startswith(("kip", "lb")) else "m")


def steel_table(found: Reinforcement, read: Inputs) -> str:
    """The maps as CSV. Where the triangles differ at a point, it has a row for each."""
    kinds = {"x": "place", "y": "place"} | {n: "moment" for n in found.maps if "angle" not in n}
    columns = {"x": found.points[:, 0], "y": found.points[:, 1], **found.maps}
    values = [read.conversion.result(kinds.get(name, ""), each) for name, each in columns.items()]
    units = [read.unit_after(kinds.get(name, "")).strip() for name in columns]
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(
        [*(f"{n} [{u}]" if u else n for n, u in zip(columns, units, strict=True)), NOTE_HEADING]
    )
    rows = ([f"{value + 0.0:.6g}" for value in row] for row in np.column_stack(values).tolist())
    table.writerows([*row, ""] for row in dict.fromkeys(map(tuple, rows)))
    return text.getvalue()
