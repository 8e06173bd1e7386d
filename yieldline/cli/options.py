"""What the commands share: their common options, their warnings, and the sign of progress."""

import shutil
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from inspect import Parameter, signature
from typing import Annotated, Any

import typer

from yieldline.derivations.errors import DerivationError, EngineWarning, InputError, held_warnings
from yieldline.derivations.worker import keep_spare
from yieldline.storage import cache

TARGET_HELP = "A name from `yieldline list`, or your own declaration: FILE.py or FILE.py:NAME."
Target = Annotated[str, typer.Argument(metavar="NAME|FILE.py", help=TARGET_HELP)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Force = Annotated[
    bool, typer.Option("--force", help="Replace files that yieldline did not generate.")
]
TimeLimit = Annotated[
    float,
    typer.Option(
        metavar="SECONDS", help="After this much processor time, settle for a numerical result."
    ),
]
Units = Annotated[
    list[str] | None,
    typer.Option(
        "--unit", metavar="UNIT", help="For the results of its dimension, such as kN. Repeatable."
    ),
]
Sought = Annotated[
    str | None,
    typer.Option("--for", metavar="NAME", help="Find this input, for a load given as load=VALUE."),
]
Fresh = Annotated[bool, typer.Option("--fresh", help="Derive again, whatever the cache holds.")]
Verbose = Annotated[
    bool, typer.Option("--verbose", help="Give the traceback of a fault in yieldline.")
]


def with_warnings(command: Callable[..., None]) -> Callable[..., None]:
    """Make a command that derives end by printing the engine's warnings, and take --verbose
    and --fresh.
    """

    @wraps(command)
    def run(*args: Any, verbose: bool = False, fresh: bool = False, **options: Any) -> None:
        with held_warnings() as raised, cache.passed_over(fresh):
            try:
                command(*args, **options)
            except (InputError, DerivationError, typer.Exit):
                raise
            except Exception:
                if verbose:
                    traceback.print_exc()
                raise
            finally:
                for warning in raised:
                    print_warning(warning, verbose)

    # Typer reads the options from the signature.
    own = signature(command)
    kinds = {"fresh": Fresh, "verbose": Verbose}
    flags = [
        Parameter(n, Parameter.KEYWORD_ONLY, default=False, annotation=k) for n, k in kinds.items()
    ]
    vars(run)["__signature__"] = own.replace(parameters=[*own.parameters.values(), *flags])
    run.__annotations__ = {**command.__annotations__, **kinds}
    return run


def print_warning(warning: EngineWarning, verbose: bool = False) -> None:
    """Print a warning, with its traceback if `verbose`."""
    hint = " --verbose shows where." if warning.trace and not verbose else ""
    print(f"Warning: {warning}{hint}", file=sys.stderr)
    if verbose:
        print(warning.trace, end="", file=sys.stderr)


def fault_words(error: Exception) -> str:
    """What a user is told of an error that we did not foresee."""
    return (
        f"Error: yieldline itself failed with {type(error).__name__}: {error}\n"
        "Please report this with your declaration. --verbose shows where."
    )


@contextmanager
def progress(words: str) -> Iterator[Callable[[str], None]]:
    """Show a spinner with these words, where the output is a terminal. Gives what changes them."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    if "yieldline.pipeline.derive" in sys.modules:
        keep_spare()
    columns = (SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as shown:
        task = shown.add_task(words)
        yield lambda others: shown.update(task, description=others)


def terminal_width() -> int:
    """The width to which text is wrapped."""
    return max(60, shutil.get_terminal_size((100, 24)).columns)
