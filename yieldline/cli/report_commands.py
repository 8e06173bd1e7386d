"""The commands that work through several mechanisms: `check`, `appendix` and `build`."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from yieldline.cli.options import (
    AsJson,
    Force,
    TimeLimit,
    Units,
    terminal_width,
)
from yieldline.cli.parallel import failure_lines, raise_failures, run_each
from yieldline.derivations.errors import DerivationError, Faults, InputError
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.storage.declarations import catalogue, load_declaration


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
    from yieldline.reports.checks import (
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
        found, failures = run_each("Checking", records_for, names, time_limit)
    else:
        from yieldline.codegen.latex.document import latex_file
        from yieldline.reports.appendices import (
            failure_section,
            place_order,
            report_section,
            write_latex,
        )

        order = place_order(out, time_limit, force)
        reports, failures = run_each("Checking", report_section, names, order)
        found = {name: records for name, (records, _) in reports.items()}
        sections = [
            reports[n][1] if n in reports else failure_section(n, failures[n]) for n in names
        ]
        latex = latex_file(sections, order.style, "Printed equations compared with the derivations")
        if reports:
            print(write_latex(latex, out, force), file=sys.stderr)
    if not found and all(isinstance(error, InputError) for error in failures.values()):
        raise_failures(failures)
    results = {n: found[n] if n in found else [record_of_failure(n, failures[n])] for n in names}
    records = [record for each in results.values() for record in each]
    print(json.dumps(records, indent=1) if as_json else as_text(results, terminal_width()))
    if failures:
        raise DerivationError("\n".join(failure_lines(failures)))
    if any("failure" in record for record in records):
        raise typer.Exit(1)


def appendix(
    arguments: Annotated[
        list[str],
        typer.Argument(
            metavar="NAME|FILE.py... [KEY=VALUE]...",
            help="What to typeset, or `all` for the catalogue. Inputs add a worked example.",
        ),
    ],
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="OUT", help="A .tex, .pdf, .docx or .html file.")
    ],
    fragment: Annotated[bool, typer.Option("--fragment", help=r"Write a file for \input.")] = False,
    literature: Annotated[bool, typer.Option(help="Compare with printed equations.")] = True,
    templates: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your own versions of some templates.")
    ] = None,
    unit: Units = None,
    force: Force = False,
    time_limit: TimeLimit = TIME_LIMIT,
    find: Annotated[
        bool, typer.Option("--find", help="End a slab's worked example with the bounds of `find`.")
    ] = False,
) -> None:
    """Typeset derivations, with figures, for a thesis or a report.

    Example: yieldline appendix beam_shear a=900 b=200 h=500 f_c=30 rho_v=0.004 f_y=500 -o beam.pdf
    """
    from yieldline.reports import appendices

    pairs = [each for each in arguments if "=" in each and not each.lower().endswith(".py")]
    named = [catalogue() if each == "all" else [each] for each in arguments if each not in pairs]
    names = list(dict.fromkeys(name for each in named for name in each))
    faults = Faults()
    faults.add(*["Name at least one mechanism, or `all`."] * (not names))
    for name in names:
        with faults:
            load_declaration(name)
    faults.raise_any()
    order = appendices.place_order(out, time_limit, force, fragment, templates, appendices.KINDS)
    order = appendices.with_examples(order, pairs, literature, unit or [], find)
    results, failures = run_each("Typesetting", appendices.appendix_section, names, order)
    if results:
        notes = appendices.check_examples(order, results, is_complete=not failures)
        sections = [section for section, _, _ in results.values()]
        print(*notes, appendices.write_appendix(sections, order, force, fragment), sep="\n")
    raise_failures(failures)


def build(
    only_check: Annotated[
        bool, typer.Option("--check", help="Write nothing, and fail if a file is stale.")
    ] = False,
) -> None:
    """Regenerate the catalogue's modules, derivations and gallery in yieldline.generated."""
    from yieldline import generated
    from yieldline.codegen.text.markdown import gallery
    from yieldline.pipeline.outputs import catalogue_files
    from yieldline.storage.files import is_generated, write_all

    folder = Path(generated.__file__).resolve().parent
    built, failures = run_each("Deriving", catalogue_files, catalogue(), folder, strict=True)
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
        raise DerivationError("\n".join([stale, *failure_lines(failures)]))
    write_all(changed)
    for path in orphans:
        path.unlink()
    if names or not failures:
        print(f"Updated {names}." if names else f"All {len(files)} generated files are up to date.")
    if failures:
        raise DerivationError("\n".join(failure_lines(failures)))
