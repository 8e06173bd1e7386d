"""The command `derive`: once, or on each save."""

import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from yieldline.cli.options import (
    Force,
    Target,
    TimeLimit,
    fault_words,
    print_warning,
    progress,
    terminal_width,
)
from yieldline.derivations.errors import DerivationError, InputError, held_warnings
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.pipeline.recalling import recalled_derivation, remembered
from yieldline.storage.declarations import NamedDeclaration, file_of, load_declaration

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation


@dataclass(frozen=True)
class _Wanted:
    target: str
    inputs: list[str]
    out: Path | None
    tests: bool
    force: bool
    time_limit: float
    with_c: bool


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
    watch: Annotated[
        bool, typer.Option("--watch", help="Derive again and redraw the figure on each save.")
    ] = False,
    also: Annotated[
        str | None, typer.Option(metavar="c", help="Also write NAME.h and NAME.c, in C99.")
    ] = None,
    force: Force = False,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Print the derivation of a mechanism's collapse load, with every regime.

    NAME is the name that the mechanism is assigned to. Where NAME.py would be the declaration
    itself, the files are called NAME_formula. With --watch and no --out, only NAME.svg is written,
    to the current folder.

    Example: yieldline derive shear_plane_stress --out results
    """
    wanted = _Wanted(target, inputs or [], out, tests, force, time_limit, also is not None)
    if also not in (None, "c", "C"):
        raise InputError(f"--also knows no language '{also}'. Give --also c.")
    if also and out is None:
        raise InputError("--also writes files beside the module: add --out DIR.")
    if inputs and out is None and not watch:
        raise InputError("Inputs here are for the figure: add --out DIR. For a load, use `eval`.")
    if tests and out is None:
        raise InputError("--tests writes a file beside the module: add --out DIR.")
    if watch:
        _watch(wanted)
    else:
        _derive(wanted, has_files=out is not None)


def _derive(wanted: _Wanted, has_files: bool) -> None:
    found, width = load_declaration(wanted.target), terminal_width()
    derived = cache(partial(_derivation, found, wanted.time_limit))

    def text() -> str:
        from yieldline.codegen.text.terminal import terminal_text
        from yieldline.derivations.language.mechanism import is_slab

        is_plain_slab = is_slab(found.declaration) and derived().formulation.deflection is None
        hint = f"\nAnother pattern may be weaker. To search for it: yieldline find {wanted.target}"
        is_searchable = is_plain_slab and not found.name.endswith("_found")
        return terminal_text(derived(), width) + hint * is_searchable

    print(remembered("text", found, (wanted.time_limit, wanted.target, width), text))
    if has_files:
        _write(derived(), found, wanted)


def _derivation(found: NamedDeclaration, time_limit: float) -> "Derivation":
    # Before the spinner starts, so that a worker can share these imports.
    import yieldline.pipeline.derive  # noqa: F401

    with progress(f"Deriving {found.name}"):
        return recalled_derivation(found, time_limit)


def _write(result: "Derivation", found: NamedDeclaration, wanted: _Wanted) -> None:
    from yieldline.formulas.evaluation import call_with_units, solver
    from yieldline.pipeline.outputs import figure_text, output_files, test_file
    from yieldline.storage.files import write_all

    shown = call_with_units(solver(result), wanted.inputs, ())[0] if wanted.inputs else None
    if (out := wanted.out) is None:
        files = {Path(f"{found.name}.svg"): figure_text(result, shown)}
    else:
        module = out / f"{found.name}.py"
        is_declaration = found.path and module.exists() and module.samefile(found.path)
        stem = found.name + ("_formula" if is_declaration else "")
        files = output_files(result, out, stem, shown)
        files |= test_file(result, out, stem) if wanted.tests else {}
        if wanted.with_c:
            from yieldline.codegen.export.c_source import c_files

            files |= {out / name: text for name, text in c_files(result).items()}
    write_all(files, wanted.force)
    print(f"\nWrote {', '.join(map(str, files))}.")


def _watch(wanted: _Wanted) -> None:
    """Until Ctrl+C. An error in the file is shown, and waits for the next save."""
    from yieldline.storage.watching import saves

    path = file_of(wanted.target)
    if path is None or not path.is_file():
        raise InputError(
            f"--watch needs a declaration file, and {wanted.target} is none. Give FILE.py."
        )
    with suppress(KeyboardInterrupt):
        for _ in saves(path):
            with held_warnings() as raised:
                try:
                    _derive(wanted, has_files=True)
                except (InputError, DerivationError) as error:
                    print(f"Error: {error}", file=sys.stderr)
                except Exception as error:
                    print(fault_words(error), file=sys.stderr)
            for warning in raised:
                print_warning(warning)
            print(f"\nWatching {path}. Ctrl+C stops.\n", flush=True)
