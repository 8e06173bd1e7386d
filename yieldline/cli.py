"""The command line. Heavy imports wait until a command needs them."""

import json
import math
import shutil
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from yieldline.derivations.errors import DerivationError, Faults, FaultWarning, InputError, warn
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.loading import catalogue, loaded
from yieldline.options import (
    TARGET_HELP,
    AsJson,
    Force,
    Target,
    TimeLimit,
    Units,
    progress,
    with_warnings,
)
from yieldline.parallel import Failure, Result, in_parallel
from yieldline.starting import KINDS, start
from yieldline.tables import commands

app = typer.Typer(
    help="Derive collapse loads of concrete from declared mechanisms.\n\n"
    "Exit status: 0 on success, 1 if a check or a derivation fails, 2 for bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.command("list")
def list_() -> None:
    """List the mechanisms in the catalogue, and the empirical formulas."""
    from yieldline import empirical

    titles = {name: loaded(name).declaration.title for name in catalogue()}
    typed = {name: getattr(empirical, name).__doc__.splitlines()[0] for name in empirical.__all__}
    for rows in (titles, typed):
        if rows is typed:
            print("\nEmpirical formulas, which are fits to tests and not derived. For `eval` only:")
        for name, title in rows.items():
            print(f"{name:{max(map(len, rows))}}  {title}")


@app.command()
def new(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of: {', '.join(KINDS)}.")],
    file: Annotated[Path, typer.Argument(metavar="FILE.py", help="A file that does not exist.")],
) -> None:
    """Write a working declaration to start from.

    Example: yieldline new blocks wedge.py
    """
    start(kind, file)
    print(f"Wrote {file}. Next: yieldline {'check' if kind == 'paper' else 'derive'} {file}")


@app.command()
@with_warnings
def derive(
    target: Target,
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[KEY=VALUE]...", help="Inputs for the figure; else typical ones."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write NAME.py, .tex and .svg here.")
    ] = None,
    tests: Annotated[
        bool,
        typer.Option(
            "--tests", help="Also write test_NAME.py, with reference values from the verification."
        ),
    ] = False,
    force: Force = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Print the derivation of a mechanism's collapse load, with every regime.

    NAME is the name that the mechanism is assigned to. Where NAME.py would be the declaration
    itself, the files are called NAME_formula.

    Example: yieldline derive shear_plane_stress --out results
    """
    from yieldline.codegen.account import terminal_text
    from yieldline.deriving import derived, outputs, test_file
    from yieldline.evaluating import called, solver
    from yieldline.files import write_all

    found = loaded(target)
    if inputs and out is None:
        raise InputError("Inputs here are for the figure: add --out DIR. For a load, use `eval`.")
    if tests and out is None:
        raise InputError("--tests writes a file beside the module: add --out DIR.")
    with progress(f"Deriving {found.name}"):
        result = derived(found, time_limit)
    print(terminal_text(result, _width()))
    if out is not None:
        module = out / f"{found.name}.py"
        is_declaration = found.path and module.exists() and module.samefile(found.path)
        shown = called(solver(result), inputs)[0] if inputs else None
        stem = found.name + ("_formula" if is_declaration else "")
        files = outputs(result, out, stem, shown) | (test_file(result, out, stem) if tests else {})
        write_all(files, force)
        print(f"\nWrote {', '.join(map(str, files))}.")


@app.command("eval")
@with_warnings
def eval_(
    target: Target,
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="KEY=VALUE...", help="All with units, or all bare and consistent."),
    ] = None,
    unit: Units = None,
    as_json: AsJson = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Give the collapse load, its regime and the optimal variables for some inputs.

    Bare angles are in radians.

    Example: yieldline eval shear_plane_stress rho=0.01 f_y=500 f_c=30

    Example: yieldline eval punching h=200mm d_0=0.3m D=2m f_c=4.35ksi phi=37deg --unit kN
    """
    from yieldline.evaluating import evaluated

    with progress(f"Deriving {target}"):
        result = evaluated(target, inputs or [], time_limit, unit)
    for note in result.pop("notes", ()):
        print(note, file=sys.stderr)
    after = {name: f" {text}" for name, text in result.get("units", {}).items()}
    if "load" not in result:
        words = f"{result['value']:.8g}{after.get('value', '')}  (empirical, not derived)"
        print(json.dumps(result) if as_json else words)
        return
    if as_json:
        # JSON has no infinity, which an optimum that is only approached can be.
        optimum = {k: v if math.isfinite(v) else str(v) for k, v in result["optimum"].items()}
        # Programs written for upper bounds alone expect no further key.
        if result["bound"] == "upper bound":
            del result["bound"]
        print(json.dumps({**result, "optimum": optimum}))
        return
    rows = {"load": result["load"], "regime": result["regime"], **result["optimum"]}
    for name, value in rows.items():
        print(
            f"{name:{max(map(len, rows))}}  {value:.8g}{after.get(name, '')}"
            + f"  ({result['bound']})" * (name == "load")
        )
    if result["bound"] == "unsafe lower bound" and result["load"] < 0:
        print("A negative force means that the body stands unaided.")


app.command()(with_warnings(commands.table))
app.command()(with_warnings(commands.calibrate))


@app.command()
@with_warnings
def check(
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME|FILE.py]...", help="Or `materials`. Everything if none is given."
        ),
    ] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="OUT.tex|OUT.pdf", help="Write a report as well."),
    ] = None,
    force: Force = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Compare printed equations with the derivation.

    Each is proved, agrees numerically, differs, or is not derivable. The check fails if one
    differs without a recorded correction, or if a mechanism cannot be checked.

    Example: yieldline check strip_splitting
    """
    from yieldline.checking import (
        MATERIALS,
        as_text,
        printed_for,
        record_of_failure,
        records_for,
        target_to_check,
    )

    names = list(dict.fromkeys(targets or [*catalogue(), MATERIALS]))
    faults = Faults()
    for name in names:
        with faults:
            printed_for(target_to_check(name))
    faults.raise_any()
    if out is None:
        found, failures = _each("Checking", records_for, names, time_limit)
    else:
        from yieldline.codegen.appendix.document import document
        from yieldline.typesetting import failure_section, ordered, report_section, written

        order = ordered(out, time_limit, force)
        reports, failures = _each("Checking", report_section, names, order)
        found = {name: records for name, (records, _) in reports.items()}
        sections = [
            reports[n][1] if n in reports else failure_section(n, failures[n]) for n in names
        ]
        latex = document(sections, order.style, "Printed equations compared with the derivations")
        if reports:
            print(written(latex, out, force), file=sys.stderr)
    if not found and all(isinstance(error, InputError) for error in failures.values()):
        _raise_any(failures)
    results = {n: found[n] if n in found else [record_of_failure(n, failures[n])] for n in names}
    records = [record for each in results.values() for record in each]
    print(json.dumps(records, indent=1) if as_json else as_text(results, _width()))
    if failures:
        raise DerivationError("\n".join(_named(failures)))
    if any("failure" in record for record in records):
        raise typer.Exit(1)


@app.command()
@with_warnings
def appendix(
    arguments: Annotated[
        list[str],
        typer.Argument(
            metavar="NAME|FILE.py... [KEY=VALUE]...",
            help="What to typeset, or `all` for the catalogue. Inputs add a worked example.",
        ),
    ],
    out: Annotated[Path, typer.Option("--out", "-o", metavar="OUT.tex|OUT.pdf")],
    fragment: Annotated[bool, typer.Option("--fragment", help=r"Write a file for \input.")] = False,
    literature: Annotated[bool, typer.Option(help="Compare with printed equations.")] = True,
    templates: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your own versions of some templates.")
    ] = None,
    unit: Units = None,
    force: Force = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Typeset derivations, with figures, for a thesis or a report.

    Example: yieldline appendix beam_shear a=900 b=200 h=500 f_c=30 rho_v=0.004 f_y=500 -o beam.pdf
    """
    from yieldline import typesetting
    from yieldline.codegen.appendix.document import document

    pairs = [each for each in arguments if "=" in each and not each.lower().endswith(".py")]
    named = [catalogue() if each == "all" else [each] for each in arguments if each not in pairs]
    names = list(dict.fromkeys(name for each in named for name in each))
    faults = Faults()
    faults.add(*["Name at least one mechanism, or `all`."] * (not names))
    for name in names:
        with faults:
            loaded(name)
    faults.raise_any()
    order = typesetting.ordered(out, time_limit, force, fragment, templates)
    order = typesetting.with_examples(order, pairs, literature, unit or [])
    results, failures = _each("Typesetting", typesetting.appendix_section, names, order)
    if results:
        notes = typesetting.check_examples(order, results, is_complete=not failures)
        sections = [section for section, _, _ in results.values()]
        latex = document(sections, order.style, fragment=fragment)
        print(*notes, typesetting.written(latex, out, force), sep="\n")
    _raise_any(failures)


@app.command()
@with_warnings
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
    from yieldline import deriving
    from yieldline.codegen.bracket import bracket_text
    from yieldline.evaluating import split_pairs

    given: dict[str, Any] = split_pairs(inputs or [])
    for name, text in given.items():
        with suppress(ValueError):
            given[name] = float(text)
    with progress(f"Bracketing {upper} and {lower}"):
        bounds = [deriving.derive(each, time_limit=time_limit) for each in (upper, lower)]
        found = deriving.bracket(bounds[0], bounds[1], given, time_limit=time_limit)
    print(bracket_text(found, bounds[0], bounds[1], _width()))


@app.command()
@with_warnings
def build(
    only_check: Annotated[
        bool, typer.Option("--check", help="Write nothing, and fail if a file is stale.")
    ] = False,
) -> None:
    """Regenerate the catalogue's modules, derivations and gallery in yieldline.generated."""
    from yieldline import generated
    from yieldline.codegen.markdown import gallery
    from yieldline.deriving import catalogue_files
    from yieldline.files import is_generated, write_all

    folder = Path(generated.__file__).resolve().parent
    built, failures = _each("Deriving", catalogue_files, catalogue(), folder, strict=True)
    files = {path: text for each, _ in built.values() for path, text in each.items()}
    # A mechanism that failed keeps its files, and its place in the gallery.
    kept = {*failures, "README"} if failures else set()
    if not failures:
        files[folder / "README.md"] = gallery([(name, entry) for name, (_, entry) in built.items()])
    changed = {
        p: text for p, text in files.items() if not p.is_file() or p.read_bytes() != text.encode()
    }
    orphans = [
        p for p in folder.iterdir() if p not in files and p.stem not in kept and is_generated(p)
    ]
    names = ", ".join(sorted(path.name for path in (*changed, *orphans)))
    if only_check and names:
        stale = f"Stale in {folder}: {names}. Run `yieldline build`."
        raise DerivationError("\n".join([stale, *_named(failures)]))
    write_all(changed)
    for path in orphans:
        path.unlink()
    if names or not failures:
        print(f"Updated {names}." if names else f"All {len(files)} generated files are up to date.")
    if failures:
        raise DerivationError("\n".join(_named(failures)))


def _each(
    verb: str, job: Callable[..., Result], names: Sequence[str], *more: Any, strict: bool = False
) -> tuple[dict[str, Result], dict[str, Failure]]:
    """The results and the failures, by name. If `strict`, a fault in yieldline is a failure."""
    results: dict[str, Result] = {}
    failures: dict[str, Failure] = {}
    with closing(in_parallel(job, names, *more)) as running:
        for number, name in enumerate(names, 1):
            with progress(f"{verb} {name} ({number} of {len(names)})"):
                attempt = next(running)
            warn(*(type(each)(f"{name}: {each}", each.trace) for each in attempt.warnings))
            if isinstance(attempt.outcome, InputError | DerivationError):
                failures[name] = attempt.outcome
            elif strict and any(isinstance(each, FaultWarning) for each in attempt.warnings):
                failures[name] = DerivationError("A fault in yieldline has spoilt its result.")
            else:
                results[name] = attempt.outcome
    return results, failures


def _named(failures: Mapping[str, Failure]) -> list[str]:
    return [f"{name} failed. {error}" for name, error in failures.items()]


def _raise_any(failures: Mapping[str, Failure]) -> None:
    if failures:
        is_input = all(isinstance(error, InputError) for error in failures.values())
        raise (InputError if is_input else DerivationError)("\n".join(_named(failures)))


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
            "Please report this with your declaration. --verbose shows where.",
            file=sys.stderr,
        )
        sys.exit(1)
