"""The commands that give one result: `list`, `new`, `derive`, `eval` and `bracket`."""

import json
import math
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from yieldline.cli.options import (
    TARGET_HELP,
    AsJson,
    Sought,
    Target,
    TimeLimit,
    Units,
    progress,
    terminal_width,
)
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.pipeline.recalling import recalled_derivation
from yieldline.starters import KINDS, start
from yieldline.storage.declarations import catalogue, load_declaration


def list_() -> None:
    """List the mechanisms in the catalogue, and the empirical formulas."""
    from yieldline import empirical

    titles = {name: load_declaration(name).declaration.title for name in catalogue()}
    typed = {name: getattr(empirical, name).__doc__.splitlines()[0] for name in empirical.__all__}
    for rows in (titles, typed):
        if rows is typed:
            print("\nEmpirical formulas, which are fits to tests and not derived. For `eval` only:")
        for name, title in rows.items():
            print(f"{name:{max(map(len, rows))}}  {title}")


def new(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of: {', '.join(KINDS)}.")],
    file: Annotated[Path, typer.Argument(metavar="FILE.py", help="A file that does not exist.")],
) -> None:
    """Write a working declaration to start from.

    Example: yieldline new blocks wedge.py
    """
    start(kind, file)
    print(f"Wrote {file}. Next: yieldline {'check' if kind == 'paper' else 'derive'} {file}")


def eval_(
    target: Target,
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="KEY=VALUE...", help="All with units, or all bare and consistent."),
    ] = None,
    unit: Units = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = TIME_LIMIT,
    sought: Sought = None,
) -> None:
    """Give the collapse load, its regime and the optimal variables for some inputs.

    Bare angles are in radians.

    Example: yieldline eval shear_plane_stress rho=0.01 f_y=500 f_c=30

    Example: yieldline eval punching h=200mm d_0=0.3m D=2m f_c=4.35ksi phi=37deg --unit kN

    Example: yieldline eval shear_plane_stress --for rho load=12 f_y=500 f_c=30
    """
    from yieldline.formulas.evaluation import evaluate_pairs, side_of

    with progress(f"Deriving {target}"):
        result = evaluate_pairs(target, inputs or [], time_limit, unit, sought)
    for note in result.pop("notes", ()):
        print(note, file=sys.stderr)
    after = {name: f" {text}" for name, text in result.get("units", {}).items()}
    if "load" not in result:
        words = f"{result['value']:.8g}{after.get('value', '')}  (empirical, not derived)"
        print(json.dumps(result) if as_json else words)
        return
    found = result.pop("for", {})
    if as_json:
        result = {name + "_" * (name in result): value for name, value in found.items()} | result
        # JSON has no infinity, which an optimum that is only approached can be.
        optimum = {k: v if math.isfinite(v) else str(v) for k, v in result["optimum"].items()}
        # Programs written for upper bounds alone expect no further key.
        if result["bound"] == "upper bound":
            del result["bound"]
        print(json.dumps({**result, "optimum": optimum}))
        return
    rows = {**found, "load": result["load"], "regime": result["regime"], **result["optimum"]}
    notes = dict.fromkeys(found, side_of(result["bound"])) or {"load": result["bound"]}
    for name, value in rows.items():
        note = f"  ({notes[name]})" if name in notes else ""
        print(f"{name:{max(map(len, rows))}}  {value:.8g}{after.get(name, '')}{note}")
    if result["bound"] == "unsafe lower bound" and result["load"] < 0:
        print("A negative value means that the body stands unaided.")


def bracket(
    upper: Annotated[str, typer.Argument(metavar="MECHANISM", help=TARGET_HELP)],
    lower: Annotated[str, typer.Argument(metavar="FIELD", help="A stress field, given likewise.")],
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[KEY=VALUE]...", help="Fix an input at a number or another input."),
    ] = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Show where an upper and a lower bound meet, so that the load is exact, and the gap elsewhere.

    Example: yieldline bracket beam_shear beam_strut rho_v=0
    """
    from yieldline.codegen.text.bracket import bracket_text
    from yieldline.formulas.evaluation import split_pairs
    from yieldline.pipeline import derive as pipeline

    given: dict[str, Any] = split_pairs(inputs or [])
    for name, text in given.items():
        with suppress(ValueError):
            given[name] = float(text)
    with progress(f"Bracketing {upper} and {lower}"):
        bounds = [recalled_derivation(load_declaration(e), time_limit) for e in (upper, lower)]
        found = pipeline.bracket(bounds[0], bounds[1], given, time_limit=time_limit)
    print(bracket_text(found, bounds[0], bounds[1], terminal_width()))
