"""Read and write .xlsx. Formulas are read as the values that the spreadsheet saved."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from yieldline.codegen.templates import MARK
from yieldline.derivations.errors import InputError, suggestion
from yieldline.extras import import_extra
from yieldline.tables import sheets
from yieldline.tables.sheets import Grid, Rows, best_header, too_large_error

_STATISTIC = re.compile(
    r"=.*?\b(?:AVERAGE|STDEV|VAR|MEDIAN|MIN|MAX|SUM|SUBTOTAL|COUNT|PERCENTILE)[.A-Z]*"
    r"\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+"
)


def _openpyxl() -> Any:
    # openpyxl parses with defusedxml wherever that is installed.
    import_extra("defusedxml", "xlsx", "An .xlsx file")
    return import_extra("openpyxl", "xlsx", "An .xlsx file")


def read(data: bytes, names: Collection[str], title: str | None) -> Grid:
    load = _openpyxl().load_workbook
    try:
        has_formulas = _inspected(data)
        with warnings.catch_warnings():
            # They are about styles and extensions, which are not read.
            warnings.simplefilter("ignore")
            book = load(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _chosen(book.worksheets, names, title)
            rows, formats = _cells(sheet)
            summaries: frozenset[int] = frozenset()
            if has_formulas:
                written = load(io.BytesIO(data), read_only=True)[sheet.title]
                summaries = _read_formulas(rows, written)
            spans = _unmerged(rows, formats, _merged(data, sheet))
    except InputError:
        raise
    except Exception as error:  # A damaged file can fail anywhere in the parser.
        raise InputError(
            f"The file is not a workbook that can be read ({error}). Save it again as .xlsx or CSV."
        ) from None
    notes = (f"The sheet '{sheet.title}' was read.",) * (len(book.worksheets) > 1 and not title)
    return Grid(
        rows, formats=formats, title=sheet.title, notes=notes, spans=spans, summaries=summaries
    )


def _inspected(data: bytes) -> bool:
    """Whether it has formulas. What is too large is refused here, before any parsing."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(each.file_size for each in archive.infolist())
        if size > sheets.MOST_UNPACKED:
            raise too_large_error(f"The workbook unpacks to {size / 1e6:.0f} MB")
        parts = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
    for part in parts:
        rows, cells = part.count(b"</c></row>"), part.count(b"</c>")
        if rows > sheets.MOST_ROWS + sheets.HEAD or cells > sheets.MOST_CELLS:
            raise too_large_error(f"A sheet has {rows:,} rows and {cells:,} cells")
    return any(re.search(rb"[<:]f[ >]", part) for part in parts)


def _chosen(all_sheets: list[Any], names: Collection[str], title: str | None) -> Any:
    for sheet in all_sheets:
        # The size that a file states for a sheet is often wrong.
        sheet.reset_dimensions()
    titles = {sheet.title: sheet for sheet in all_sheets}
    if title is not None:
        if title not in titles:
            raise InputError(f"The workbook has no sheet '{title}'.{suggestion(title, titles)}")
        return titles[title]
    scores = {}
    for sheet in [each for each in all_sheets if each.sheet_state == "visible"] or all_sheets:
        head = [list(row) for row in sheet.iter_rows(max_row=sheets.HEAD, values_only=True)]
        found, words = best_header(head, names)[0]
        scores[sheet.title] = (found, words > 0)
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if len(best) > 1 and scores[best[0]][0]:
        listing = " and ".join(f"'{name}'" for name in best)
        raise InputError(f"The sheets {listing} could each be meant. Choose one with --sheet.")
    return titles[best[0]]


def _cells(sheet: Any) -> tuple[Rows, dict[tuple[int, int], str]]:
    rows: Rows = []
    formats, count = {}, 0
    for i, cells in enumerate(sheet.iter_rows()):
        # The type stays "str" where a formula gave empty text.
        row = ["" if cell.data_type == "str" else cell.value for cell in cells]
        while row and row[-1] is None:
            row.pop()
        for j, value in enumerate(row):
            if value is not None and cells[j].number_format != "General":
                formats[i, j] = cells[j].number_format
        rows.append(row)
        count += len(row)
        if count > sheets.MOST_CELLS or i > 2**20:
            raise too_large_error("The sheet has too many cells")
    while rows and not rows[-1]:
        rows.pop()
    return rows, formats


def _read_formulas(rows: Rows, sheet: Any) -> frozenset[int]:
    """The rows with a statistic of their own column.

    A formula with no saved value gets its text, so that it is not taken for a gap.
    """
    sheet.reset_dimensions()
    summaries = set()
    for i, (row, cells) in enumerate(zip(rows, sheet.iter_rows(values_only=True), strict=False)):
        for j, text in enumerate(cells):
            if isinstance(text, str) and text:
                if j >= len(row) or row[j] is None:
                    row += [None] * (j + 1 - len(row))
                    row[j] = text
                if (found := _STATISTIC.match(text)) and found[1] == column_letters(j):
                    summaries.add(i)
    return frozenset(summaries)


def _merged(data: bytes, sheet: Any) -> list[tuple[int, int, int, int]]:
    """The first column and row of each merged range, then its last. Both count from 1."""
    # openpyxl gives them only for a workbook that it holds whole in memory.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = archive.read(sheet._worksheet_path)
    tail = xml[max(xml.rfind(b"sheetData>"), 0) :]
    ranges = re.findall(rb"""mergeCell [^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""", tail)
    return [_openpyxl().utils.range_boundaries(each.decode()) for each in ranges]


def _unmerged(
    rows: Rows, formats: dict[tuple[int, int], str], ranges: list[tuple[int, int, int, int]]
) -> dict[tuple[int, int], str]:
    """Give each cell of a range its value. Text across is a title or a heading, and stays apart."""
    spans, count = {}, 0
    for left, top, right, bottom in ranges:
        if top > len(rows) or left > len(rows[top - 1]) or rows[top - 1][left - 1] is None:
            continue
        value, style = rows[top - 1][left - 1], formats.get((top - 1, left - 1))
        for i, j in product(range(top - 1, min(bottom, len(rows))), range(left - 1, right)):
            if (count := count + 1) > sheets.MOST_CELLS:
                raise too_large_error("The sheet has too many merged cells")
            if isinstance(value, str) and j >= left:
                spans[i, j] = value
            else:
                rows[i] += [None] * (j + 1 - len(rows[i]))
                rows[i][j] = value
                formats |= {(i, j): style} if style else {}
    return spans


@dataclass(frozen=True)
class Live:
    """A formula of our own. Any other text stays text."""

    formula: str


def column_letters(index: int) -> str:
    return str(_openpyxl().utils.get_column_letter(index + 1))


def file_content(
    grid: Grid, decimal: str, widths: Mapping[int, float] | None = None
) -> tuple[bytes, tuple[str, ...]]:
    """`widths` are those of columns by their indices. One of no width is hidden."""
    openpyxl = _openpyxl()
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(grid.title or "Results")
    for index, width in (widths or {}).items():
        column = sheet.column_dimensions[column_letters(index)]
        column.width, column.hidden = width or 12, not width
    plain = re.compile(rf"-?(?:0|[1-9]\d*)(?:{re.escape(decimal)}(\d+))?")

    def cell(value: Any, style: str | None) -> Any:
        if isinstance(value, Live):
            return value.formula
        if isinstance(value, float) and not math.isfinite(value):
            value = str(value)
        # A number from a text file becomes one only if it will look the same: not 007 or 1E5.
        is_text = isinstance(value, str)
        if is_text and grid.delimiter and len(value) < 16 and (found := plain.fullmatch(value)):
            value, style = float(value.replace(",", ".")), found[1] and "0." + "0" * len(found[1])
        if isinstance(value, str):
            # XML cannot hold control characters, which a workbook writes in this way.
            value = re.sub(r"[\0-\x08\x0b\x0c\x0e-\x1f]", lambda c: f"_x{ord(c[0]):04X}_", value)
        made = openpyxl.cell.WriteOnlyCell(sheet, None if value == "" else value)
        if value and isinstance(value, str):
            made.data_type = "s"
        elif isinstance(value, float):
            # openpyxl itself would drop the 17th digit.
            made.value, made.data_type = repr(value), "n"
        if style:
            made.number_format = style
        return made

    for i, row in enumerate(grid.rows):
        sheet.append([cell(value, grid.formats.get((i, j))) for j, value in enumerate(row)])
    file = io.BytesIO()
    book.save(file)
    # A spreadsheet drops this when it saves, so that a file which has been worked on is kept.
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = MARK.encode()
    return file.getvalue(), ()
