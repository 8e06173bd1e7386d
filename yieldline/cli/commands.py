"""The list of commands, and the entry point. Heavy imports wait until a command needs them."""

import sys

import typer

from yieldline.cli import (
    derive_command,
    report_commands,
    result_commands,
    slab_commands,
    table_commands,
)
from yieldline.cli.options import (
    fault_words,
    with_warnings,
)
from yieldline.derivations.errors import DerivationError, InputError

app = typer.Typer(
    help="Derive collapse loads of concrete from declared mechanisms.\n\n"
    "Exit status: 0 on success, 1 if a check or a derivation fails, 2 for bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


app.command("list")(result_commands.list_)
app.command()(result_commands.new)
for _command in (
    derive_command.derive,
    slab_commands.find,
    slab_commands.reinforce,
    result_commands.eval_,
    table_commands.table,
    table_commands.calibrate,
    report_commands.check,
    report_commands.appendix,
    result_commands.bracket,
    report_commands.build,
):
    app.command(_command.__name__.rstrip("_"))(with_warnings(_command))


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
        print(fault_words(error), file=sys.stderr)
        sys.exit(1)
