"""The commands for a slab that has no panels: `find` and `reinforce`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from yieldline.cli.options import AsJson, Force, Target, Units, progress
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.storage.declarations import load_declaration

if TYPE_CHECKING:
    from yieldline.searches.finding import Found
    from yieldline.searches.inputs import Inputs

_Pairs = Annotated[
    list[str] | None,
    typer.Argument(metavar="[KEY=VALUE]...", help="Inputs; else their typical values."),
]
_Seconds = Annotated[
    float, typer.Option(metavar="SECONDS", help="Stop refining after this much processor time.")
]
_STOPS = {
    "gap": "as asked",
    "time": "when the time limit was reached. Allow more with --time-limit",
    "size": "and can be refined no further",
}


def find(
    target: Target,
    inputs: _Pairs = None,
    gap: Annotated[str, typer.Option(metavar="SHARE", help="Refine until this close.")] = "1%",
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="For NAME_found.py and .svg; else the current folder."),
    ] = None,
    unit: Units = None,
    as_json: AsJson = False,
    force: Force = False,
    time_limit: _Seconds = TIME_LIMIT,
) -> None:
    """Find how a slab breaks, bound its load from both sides, and declare the pattern.

    KEY=LOW..HIGH sweeps one input, and lets the patterns found compete.

    Example: yieldline find floor.py a=6m b=4m m=30kNm/m --out results
    """
    from yieldline.formulas.evaluation import split_pairs
    from yieldline.searches.finding import find_named
    from yieldline.storage.files import check_places, write_all

    named = load_declaration(target)
    module, figure = ((out or Path()) / f"{named.name}_found.{end}" for end in ("py", "svg"))
    check_places([module, figure], force)
    with progress(f"Reading {named.name}") as report:
        found, read = find_named(named, split_pairs(inputs or []), gap, time_limit, unit, report)
    files = {module: found.source} if found.source else {}
    write_all(files := files | {figure: found.svg}, force)
    points = found.sweep or (found,)
    if as_json:
        more: dict[str, Any] = {
            "sweep": [_record(each, read) for each in points] * bool(found.sweep)
        }
        more["units"] = (
            {"load": unit_text} if (unit_text := read.unit_after("load").strip()) else {}
        )
        print(json.dumps(_record(found, read) | {key: each for key, each in more.items() if each}))
    else:
        print("\n\n".join(_words(each, read) for each in points))
    for note in dict.fromkeys(note for each in points for note in each.notes):
        print(note, file=sys.stderr if as_json else sys.stdout)
    if not as_json:
        step = f" For the formula: yieldline derive {module}" if found.source else ""
        print(f"\nWrote {' and '.join(map(str, files))}.{step}")


def _record(found: "Found", read: "Inputs") -> dict[str, Any]:
    keys = ("lower", "upper", "declared", *["own"] * (found.own is not None))
    loads = {key: (v := getattr(found, key)) and read.conversion.result("load", v) for key in keys}
    swept = {"inputs": dict(found.inputs)} if read.swept else {}
    return {**loads, "stopped": found.stopped, **swept}


def _words(found: "Found", read: "Inputs") -> str:
    from yieldline.searches.finding import above_words, bracket_words, rounded

    lines = [f"{read.swept} = {found.inputs[read.swept]:g}:"] if read.swept else []
    lines.append(bracket_words(read, found.lower, found.upper))
    if found.lower:
        width = f"{100 * (found.upper / found.lower - 1):.2f} %"
        lines.append(f"The bounds are {width} apart, {_STOPS[found.stopped]}.")
    if found.declared:
        load = rounded(read, found.declared)
        lines.append(f"The declared pattern gives {load}, {above_words(found.declared, found)}.")
    if found.own:
        excess = f"{100 * (found.own / found.upper - 1):.1f} % above the upper bound"
        more = f" and {above_words(found.own, found)}" if found.lower else ""
        lines.append(f"Your own panels give {rounded(read, found.own)}, {excess}{more}.")
    return "\n".join(lines)


def reinforce(
    target: Target,
    inputs: _Pairs = None,
    directions: Annotated[str, typer.Option(metavar="xy|any", help="Those of the bars.")] = "xy",
    constant: Annotated[
        bool, typer.Option("--constant", help="The same steel throughout each region.")
    ] = False,
    gap: Annotated[
        str, typer.Option(metavar="SHARE", help="Refine until it gains much less than this.")
    ] = "1%",
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="For NAME_steel.svg and .csv; else the current folder."),
    ] = None,
    unit: Units = None,
    as_json: AsJson = False,
    force: Force = False,
    time_limit: _Seconds = TIME_LIMIT,
) -> None:
    """Find the least steel with which a slab carries a given load, and map it.

    Example: yieldline reinforce floor.py a=6 b=4 p=10 --out results
    """
    from yieldline.formulas.evaluation import split_pairs
    from yieldline.searches.reinforcing import reinforce_named, steel_table
    from yieldline.storage.files import check_places, write_all

    named = load_declaration(target)
    figure, table = ((out or Path()) / f"{named.name}_steel.{end}" for end in ("svg", "csv"))
    check_places([figure, table], force)
    with progress(f"Reading {named.name}") as report:
        order = (split_pairs(inputs or []), directions, constant, gap, time_limit, unit)
        found, read = reinforce_named(named, *order, report)
    write_all({figure: found.svg, table: steel_table(found, read)}, force)
    result = read.conversion.result
    volume = result("volume", found.volume)
    most = {n: float(result("moment", v.max())) for n, v in found.maps.items() if "angle" not in n}
    regions = [{n: result("moment", v) for n, v in each.items()} for each in found.regions]
    if as_json:
        units = {k: text for k in ("volume", "moment") if (text := read.unit_after(k).strip())}
        more = {key: each for key, each in (("regions", regions), ("units", units)) if each}
        print(json.dumps({"volume": volume, "greatest": most, "stopped": found.stopped, **more}))
        return
    print(f"Volume of the yield moments: {volume:.5g}{read.unit_after('volume')}  (safe design)")
    names = ["In the slab", *(f"In region {number}" for number in range(1, len(regions)))]
    for name, moments in zip(names, regions, strict=True) if regions else [("At most", most)]:
        listing = (f"{n} = {v:.4g}{read.unit_after('moment')}" for n, v in moments.items())
        print(f"{name}: {', '.join(listing)}")
    endings = {"gap": "it gained little more", "time": "the time limit was reached"}
    print(f"Refining stopped as {endings.get(found.stopped, 'the mesh can be no finer')}.")
    print(f"\nWrote {figure} and {table}.")
