"""Open a table of any kind: a text file, a workbook, or columns in memory."""

from collections.abc import Collection
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from yieldline.derivations.errors import InputError
from yieldline.tables import sheets, text_files, workbooks
from yieldline.tables.layout import lay_out_sheet
from yieldline.tables.sheets import Grid, Sheet, too_large_error
from yieldline.units.measures import is_quantity


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about a file. Whatever is None is found from the file itself."""

    sheet: str | None = None
    header_row: int | None = None
    decimal: str | None = None
    encoding: str | None = None


def read_table(data: Any, names: Collection[str], layout: ReadOptions) -> Sheet:
    """Open a table, and find its headings and its rows of data.

    `names` are those that the headings may have, by which they are told from a title.
    """
    if layout.decimal not in (None, ".", ","):
        raise InputError(f"'{layout.decimal}' is no decimal mark. Give . or , to --decimal.")
    if not isinstance(data, str | PathLike):
        return lay_out_sheet(_in_memory(data), names, 1)
    content = _content(Path(data))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{data} is an old .xls file, or has a password. Save it as plain .xlsx.")
    if content.startswith(b"PK\x03\x04"):
        return lay_out_sheet(workbooks.read(content, names, layout.sheet), names, layout.header_row)
    if layout.sheet is not None:
        raise InputError(f"{data} is a text file, and has no sheets. Leave out --sheet.")
    return lay_out_sheet(text_files.read(content, names, layout.encoding), names, layout.header_row)


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(sheets.MOST_BYTES + 1)
    except OSError as error:
        is_held = isinstance(error, PermissionError) and path.is_file()
        remedy = "If it is open in Excel, close it." if is_held else "Name a CSV or .xlsx file."
        raise InputError(f"Cannot read {path}: {error.strerror}. {remedy}") from None
    if len(content) > sheets.MOST_BYTES:
        raise too_large_error(f"{path} is too large")
    return content


def _in_memory(data: Any) -> Grid:
    """Numbered as in a file, with the headings in row 1."""
    try:
        columns = [(str(name), values) for name, values in data.items()]
        if any(len(values) > sheets.MOST_ROWS for _, values in columns):
            raise too_large_error("The table has too many rows")
        if any(isinstance(values, str) for _, values in columns):
            raise TypeError
        rows = list(zip(*(map(_cell, values) for _, values in columns), strict=True))
    except InputError:
        raise
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            "The data must be a file's path, a DataFrame, or a dict of columns of one length."
        ) from None
    return Grid([[name for name, _ in columns], *map(list, rows)])


def _cell(value: Any) -> Any:
    if is_quantity(value):
        # With so many decimals, the point cannot be taken to part thousands.
        return f"{value.magnitude:.17e} {value.units:~C}".replace("**", "^")
    value = value.item() if hasattr(value, "item") else value
    # A dash, so that a row of gaps keeps its place.
    return "-" if value is None or str(value) in ("nan", "<NA>", "NaT") else value
