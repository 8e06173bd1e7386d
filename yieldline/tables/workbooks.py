"""Read and write .xlsx. Formulas are read as the values that the spreadsheet saved."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from yieldline.codegen.templates import MARK
from yieldline.derivations.errors import InputError, suggestion
from yieldline.extras import import_extra
from yieldline.tables import sheets
from yieldline.tables.sheets import Grid, Rows, best_header, too_large_error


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
            if has_formulas:
                _add_unsaved(rows, load(io.BytesIO(data), read_only=True)[sheet.title])
    except InputError:
        raise
    except Exception as error:  # A damaged file can fail anywhere in the parser.
        raise InputError(
            f"The file is not a workbook that can be read ({error}). Save it again as .xlsx or CSV."
        ) from None
    notes = (f"The sheet '{sheet.title}' was read.",) * (len(book.worksheets) > 1 and not title)
    return Grid(rows, formats=formats, title=sheet.title, notes=notes)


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


def _add_unsaved(rows: Rows, sheet: Any) -> None:
    """A formula with no saved value stands as its text, so that it is not taken for a gap."""
    sheet.reset_dimensions()
    for row, formulas in zip(rows, sheet.iter_rows(values_only=True), strict=False):
        for j, formula in enumerate(formulas):
            if isinstance(formula, str) and formula and (j >= len(row) or row[j] is None):
                row += [None] * (j + 1 - len(row))
                row[j] = formula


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
