"""What the commands share: their common options, and the sign of progress."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer
from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

TARGET_HELP = "A name from `yieldline list`, or your own declaration: FILE.py or FILE.py:NAME."
Target = Annotated[str, typer.Argument(metavar="NAME|FILE.py", help=TARGET_HELP)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Force = Annotated[
    bool, typer.Option("--force", help="Replace files that yieldline did not generate.")
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="After this long, settle for a numerical result.")
]
Units = Annotated[
    list[str] | None,
    typer.Option(
        "--unit", metavar="UNIT", help="For the results of its dimension, such as kN. Repeatable."
    ),
]


@contextmanager
def progress(words: str) -> Iterator[None]:
    console = Console(stderr=True)
    columns = (SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn())
    quiet = not console.is_terminal
    with Progress(*columns, console=console, transient=True, disable=quiet) as shown:
        shown.add_task(words)
        yield
