"""The command line. Heavy imports wait until a command needs them."""

import json
import math
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from yieldline.derivations.errors import DerivationError, InputError
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.loading import Loaded, catalogue, loaded

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation

app = typer.Typer(
    help="Derive collapse loads of concrete from declared mechanisms.\n\n"
    "Exit status: 0 on success, 1 if a check or a derivation fails, 2 for bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

_TARGET_HELP = "A name from `yieldline list`, or your own declaration: FILE.py or FILE.py:NAME."
Target = Annotated[str, typer.Argument(metavar="NAME|FILE.py", help=_TARGET_HELP)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="After this long, settle for a numerical result.")
]


@app.command("list")
def list_() -> None:
    """List the mechanisms in the catalogue."""
    names = catalogue()
    for name in names:
        print(f"{name:{max(map(len, names))}}  {loaded(name).declaration.title}")


@app.command()
def derive(
    target: Target,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write NAME.py and NAME.tex here.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace files that yieldline did not generate.")
    ] = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Print the derivation of a mechanism's collapse load, with every regime.

    NAME is the name that the mechanism is assigned to. Where NAME.py would be the declaration
    itself, the files are NAME_formula.py and NAME_formula.tex.

    Example: yieldline derive shear_plane_stress --out results
    """
    from yieldline.codegen.account import terminal_text
    from yieldline.derivations.derivation import derive
    from yieldline.deriving import outputs
    from yieldline.files import write_all

    found = loaded(target)
    with _progress(f"Deriving {found.name}"):
        result = derive(found.declaration, found.name, time_limit)
    print(terminal_text(result, _width()))
    if out is not None:
        module = out / f"{found.name}.py"
        is_declaration = found.path and module.exists() and module.samefile(found.path)
        files = outputs(result, out, found.name + ("_formula" if is_declaration else ""))
        write_all(files, force)
        print(f"\nWrote {' and '.join(map(str, files))}.")


@app.command("eval")
def eval_(
    target: Target,
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="KEY=VALUE...", help="In consistent units; angles in radians."),
    ] = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Give the collapse load, its regime and the optimal variables for some inputs.

    Example: yieldline eval shear_plane_stress rho=0.01 f_y=500 f_c=30
    """
    from yieldline.evaluating import evaluated

    with _progress(f"Deriving {target}"):
        result = evaluated(target, inputs or [], time_limit)
    if as_json:
        # JSON has no infinity, which an optimum that is only approached can be.
        optimum = {k: v if math.isfinite(v) else str(v) for k, v in result["optimum"].items()}
        print(json.dumps({**result, "optimum": optimum}))
        return
    rows = {"load": result["load"], "regime": result["regime"], **result["optimum"]}
    for name, value in rows.items():
        print(f"{name:{max(map(len, rows))}}  {value:.8g}")


@app.command()
def check(
    targets: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME|FILE.py]...", help="The whole catalogue if none is given."),
    ] = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Compare printed equations with the derivation.

    Each is proved, agrees numerically, differs, or is not derivable. The check fails if one
    differs without a recorded correction.

    Example: yieldline check strip_splitting
    """
    from yieldline.checking import as_record, as_text, checked, printed_for

    found = [loaded(target) for target in targets or catalogue()]
    equations = [printed_for(each) for each in found]
    derivations = _derived(found, time_limit)
    with _progress("Comparing"):
        results = [
            (d, checked(d, printed)) for d, printed in zip(derivations, equations, strict=True)
        ]
    if as_json:
        print(
            json.dumps([as_record(d, finding) for d, each in results for finding in each], indent=1)
        )
    else:
        print(as_text(results, _width()))
    if any(finding.failure for _, findings in results for finding in findings):
        raise typer.Exit(1)


@app.command()
def build(
    only_check: Annotated[
        bool, typer.Option("--check", help="Write nothing, and fail if a file is stale.")
    ] = False,
) -> None:
    """Regenerate the catalogue's modules and derivations in yieldline.generated."""
    from yieldline import generated
    from yieldline.deriving import outputs
    from yieldline.files import is_generated, write_all

    folder = Path(generated.__file__).resolve().parent
    files = {}
    for result in _derived([loaded(name) for name in catalogue()], 10 * TIME_LIMIT):
        files.update(outputs(result, folder, result.name))
    changed = {
        p: text for p, text in files.items() if not p.is_file() or p.read_bytes() != text.encode()
    }
    orphans = [path for path in folder.iterdir() if path not in files and is_generated(path)]
    names = ", ".join(sorted(path.name for path in (*changed, *orphans)))
    if only_check and names:
        raise DerivationError(f"Stale in {folder}: {names}. Run `yieldline build`.")
    write_all(changed)
    for path in orphans:
        path.unlink()
    print(f"Updated {names}." if names else f"All {len(files)} generated files are up to date.")


def _derived(found: Sequence[Loaded], time_limit: float) -> list["Derivation"]:
    from yieldline.derivations.derivation import derive

    results = []
    for number, each in enumerate(found, 1):
        with _progress(f"Deriving {each.name} ({number} of {len(found)})"):
            results.append(derive(each.declaration, each.name, time_limit))
    return results


@contextmanager
def _progress(words: str) -> Iterator[None]:
    console = Console(stderr=True)
    columns = (SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn())
    quiet = not console.is_terminal
    with Progress(*columns, console=console, transient=True, disable=quiet) as progress:
        progress.add_task(words)
        yield


def _width() -> int:
    return max(60, shutil.get_terminal_size((100, 24)).columns)


def main() -> None:
    # A pipe on Windows would otherwise refuse Greek letters.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="yieldline")
    except (InputError, DerivationError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except Exception as error:
        print(
            f"Error: yieldline itself failed with {type(error).__name__}: {error}\n"
            "Please report this with your declaration. yieldline.derive() in Python shows where.",
            file=sys.stderr,
        )
        sys.exit(1)
