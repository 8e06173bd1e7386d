"""Read and write CSV, in whatever encoding and with whatever delimiter it was saved."""

import codecs
import csv
import io
import re
from collections.abc import Collection
from datetime import datetime, time
from itertools import islice
from typing import Any

from yieldline.derivations.errors import InputError
from yieldline.tables.sheets import (
    HEAD,
    MOST_CELLS,
    MOST_ROWS,
    Grid,
    Rows,
    best_header,
    too_large_error,
)

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# What a spreadsheet would run: it starts like a formula, and is no number and no mere dash.
_FORMULA = re.compile(
    r"\s*(?:[=@].|[-+](?![-+]*\s*$|[\d.,' ]+(?:[eE][-+]?\d+)?\s*[\w%°/]*\s*$))", re.S
)


def read(data: bytes, names: Collection[str], encoding: str | None) -> Grid:
    text, notes = _decoded(data, encoding)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"The file is not text: line {line} holds a NUL character. Save it as CSV or .xlsx, "
            "or give --encoding."
        )
    lines = max(text.count("\n"), text.count("\r"))
    if lines > 2 * MOST_ROWS + HEAD:
        raise too_large_error(f"The file has {lines:,} lines")
    text = text.rstrip("\x1a")
    if stated := re.match(r'"?sep=(.)"?[^\S\r\n]*(?=[\r\n])', text, re.I):
        delimiter, text = stated[1], text[stated.end() :]
    else:
        delimiter = max(",;\t|", key=lambda each: _score(text, each, names))
    if text.count(delimiter) > MOST_CELLS:
        raise too_large_error(f"The file has over {MOST_CELLS:,} cells")
    rows: Rows = []
    try:
        rows.extend(_reader(text, delimiter))
    except csv.Error:
        raise _unclosed(len(rows) + 1) from None
    width = max(map(len, rows), default=0)
    for number, row in enumerate(rows if '"' in text else (), 1):
        for cell in row:
            later = re.split("[\r\n]", cell)[1:]
            if any(line.count(delimiter) >= max(width - 1, 1) for line in later):
                raise _unclosed(number)
    return Grid(rows, delimiter, notes=notes)


def _unclosed(row: int) -> InputError:
    return InputError(f"A quotation mark in row {row} swallows the rows after it. Close it.")


def _reader(text: str, delimiter: str) -> Any:
    spaced = f'{delimiter} "' in text
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=spaced)


def _score(text: str, delimiter: str, names: Collection[str]) -> tuple[int, int]:
    return best_header(list(islice(_reader(text[:100_000], delimiter), HEAD)), names)[0]


def _decoded(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    encoding = encoding or next((e for mark, e in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and data[:400].count(0) > len(data[:400]) / 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8").removeprefix("\ufeff"), ()
    except LookupError:
        raise InputError(f"'{encoding}' is no encoding. Try utf-8, cp1252 or cp1250.") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"The file is not in {encoding}. Give another --encoding.") from None
    try:
        note = "The file is not UTF-8, and was read as Windows-1252. If it is not, give --encoding."
        return data.decode("cp1252"), (note,)
    except UnicodeError:
        raise InputError(
            "The file is neither UTF-8 nor Windows-1252. Give --encoding, such as cp1250 or cp850."
        ) from None


def file_content(grid: Grid, decimal: str) -> tuple[bytes, tuple[str, ...]]:
    """The file, and a note if any text had to be kept from being run."""
    guarded = []

    def text(cell: Any, number: int) -> str:
        if isinstance(cell, float):
            return repr(float(cell)).replace(".", decimal)
        if isinstance(cell, datetime) and cell.time() == time():
            return cell.date().isoformat()
        if isinstance(cell, str) and _FORMULA.match(cell):
            guarded.append(number)
            return f"'{cell}"
        return "" if cell is None else str(cell)

    file = io.StringIO(newline="")
    writer = csv.writer(file, delimiter=grid.delimiter or ("," if decimal == "." else ";"))
    writer.writerows([text(cell, n) for cell in row] for n, row in enumerate(grid.rows, 1))
    notes = [
        f"Text that a spreadsheet would run as a formula got a leading ', first in row {number}. "
        "An .xlsx file keeps it as it is."
        for number in guarded[:1]
    ]
    # Excel takes a file without the mark for the local code page.
    content = file.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig"), tuple(notes)
