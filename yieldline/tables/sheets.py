"""A grid of cells, and where its headings, its units and its data are."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Any

from yieldline.derivations.errors import InputError, suggestion
from yieldline.units.measures import looks_like_unit

MOST_BYTES, MOST_UNPACKED, MOST_ROWS, MOST_CELLS = 20_000_000, 100_000_000, 100_000, 2_000_000
# The headings are looked for in so many rows.
HEAD = 100
Rows = list[list[Any]]

_BRACKETED = re.compile(r"(.+?)[\s,_]*(?:\[([^\[\]]*)\]|\(([^()]*)\))")
_SUFFIXED = re.compile(r"(.+?)(?:\s+in\s+|\s*[,/]\s*|\s+|_(?!(?:c?m|in|n)$))([^\s_]+)", re.I)
_SUMMARY = re.compile(r"(grand |sub)?totals?|sum(me)?|mean|average|mittelwert", re.I)


def too_large_error(what: str) -> InputError:
    """The error for a table beyond a limit."""
    return InputError(
        f"{what}. A table may have {MOST_ROWS:,} rows, {MOST_CELLS:,} cells and "
        f"{MOST_BYTES // 10**6} MB ({MOST_UNPACKED // 10**6} MB unpacked). Split the file, or pass "
        "arrays to the generated module."
    )


@dataclass(frozen=True)
class Grid:
    """Cells as they were read. Row n of the file is rows[n - 1]."""

    rows: Rows
    # Of a text file alone.
    delimiter: str = ""
    # Number formats by row and column, counted from 0.
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    title: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Column:
    """One column of a table, with its heading and its unit."""

    index: int
    heading: str
    name: str
    unit: str


def text_of(cell: Any) -> str:
    """Without the spaces and the invisible marks that people do not see."""
    text = "" if cell is None else re.sub("[\u200b\ufeff]", "", str(cell))
    return unicodedata.normalize("NFC", " ".join(text.split()))


def spelling_key(name: str) -> str:
    """What headings are compared by.

    The same for f_c, fc and f c, and for φ and phi. Case is kept.
    """

    def letter(found: re.Match[str]) -> str:
        words = unicodedata.name(found[0], "?").replace("LAMDA", "LAMBDA").split()
        return words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()

    name = re.sub("[Α-Ωα-ω]", letter, unicodedata.normalize("NFKC", name))
    return re.sub(r"[\s_-]", "", re.sub("['′’]$", "prime", name))


def column_of(index: int, cell: Any) -> Column:
    heading = text_of(cell)
    if len(heading) < 200:
        if found := _BRACKETED.fullmatch(heading):
            return Column(index, heading, found[1], (found[2] or found[3] or "").strip())
        if (found := _SUFFIXED.fullmatch(heading)) and looks_like_unit(found[2]):
            return Column(index, heading, found[1], found[2])
    return Column(index, heading, heading, "")


def best_header(rows: Rows, names: Collection[str]) -> tuple[tuple[int, int], int]:
    """The score and the index of the first row that has most of the names, and then of words."""
    wanted = {spelling_key(name).casefold() for name in names}

    def score(row: Sequence[Any]) -> tuple[int, int]:
        words = [column_of(0, c) for c in row[:2000] if isinstance(c, str) and c.strip()]
        found = {spelling_key(n).casefold() for each in words for n in (each.name, each.heading)}
        return len(found & wanted), sum(not re.match(r"[-+\d.,]", c.heading) for c in words)

    scores = [score(row) for row in rows[:HEAD]] or [(0, 0)]
    return max(scores), scores.index(max(scores))


@dataclass(frozen=True)
class Sheet:
    """A table whose headings, units and rows of data have been found."""

    grid: Grid
    header: int
    columns: list[Column]
    # The indices of the rows of data, and for each what is wrong with it as a whole.
    body: list[int]
    faults: list[str]

    def cells(self, column: Column) -> list[Any]:
        rows = (self.grid.rows[index] for index in self.body)
        return [row[column.index] if column.index < len(row) else None for row in rows]

    def find(self, name: str) -> Column | None:
        """The column with that name, or else with that name spelled another way."""
        ways = (text_of, spelling_key, lambda text: spelling_key(text).casefold())
        for way in ways:
            found = [c for c in self.columns if way(name) in (way(c.heading), way(c.name))]
            if len(found) > 1:
                listing = " and ".join(f"'{c.heading}' (column {c.index + 1})" for c in found)
                raise InputError(f"'{name}' could be {listing}. Rename one, or name it in full.")
            if found:
                return found[0]
        return None

    def column(self, name: str) -> Column:
        found = self.find(name)
        if found is None:
            names = [each.name for each in self.columns]
            raise InputError(
                f"Row {self.header + 1} has no column '{name}'.{suggestion(name, names)}"
            )
        return found


def lay_out_sheet(grid: Grid, names: Collection[str], header_row: int | None) -> Sheet:
    """Find the headings, the units and the data in a grid."""
    rows = grid.rows
    filled = [i for i, row in enumerate(rows) if any(map(text_of, row))]
    if not filled:
        raise InputError("The table is empty. It needs a row of headings, and rows of data below.")
    if header_row is not None and header_row - 1 not in filled:
        raise InputError(f"Row {header_row} is empty. Give the number of the row of headings.")
    header = (
        header_row - 1
        if header_row
        else filled[best_header([rows[i] for i in filled[:HEAD]], names)[1]]
    )
    columns = [column_of(i, cell) for i, cell in enumerate(rows[header]) if text_of(cell)]
    body = [index for index in filled if index > header]
    # A row of descriptions may part the units from the headings, or the units may stand above.
    beside = list(takewhile(lambda index: not _holds_numbers(rows[index]), body[:3]))
    if header and sum(looks_like_unit(text_of(cell)) for cell in rows[header - 1]) > 1:
        beside.append(header - 1)
    for index in [each for each in beside if _holds_units(rows[each])][:1]:
        texts = dict(enumerate(map(text_of, rows[index])))
        columns = [_with_unit(each, texts.get(each.index, "")) for each in columns]
        body = [each for each in body if each != index]
    if not body:
        raise InputError(f"There are no data below the headings in row {header + 1}.")
    if len(body) > MOST_ROWS:
        raise too_large_error(f"The table has {len(body):,} rows")
    width = columns[-1].index + 1
    faults = [_fault(rows[index], rows[header], width, grid.delimiter) for index in body]
    return Sheet(grid, header, columns, body, faults)


def _holds_numbers(row: Sequence[Any]) -> bool:
    """A 1 may be the unit of a ratio, as 1/m is a unit."""
    return any(re.match(r"(?!1$|1/[^\W\d])[-+−]?[.,]?\d", text_of(cell)) for cell in row)


def _holds_units(row: Sequence[Any]) -> bool:
    texts = map(text_of, row)
    has_unit = any(looks_like_unit(text) or re.fullmatch(r"\[.*\]", text) for text in texts)
    return has_unit and not _holds_numbers(row)


def _with_unit(column: Column, text: str) -> Column:
    unit = re.sub(r"^[\[(](.*)[\])]$", r"\1", text).strip()
    if unit in ("", "-", "–"):
        return column
    # Two units that disagree make one that cannot be read, should the column be used.
    both = unit if column.unit in ("", unit) else f"{column.unit}, or {unit}"
    return Column(column.index, column.heading, column.name, both)


def _fault(row: Sequence[Any], headings: Sequence[Any], width: int, delimiter: str) -> str:
    if delimiter and (len(row) < width or any(map(text_of, row[len(headings) :]))):
        return (
            f"The row has {len(row)} cells for {width} headings, so its values may have shifted. "
            f"Look for a {delimiter!r} too {'few' if len(row) < width else 'many'}."
        )
    first = next(filter(None, map(text_of, row)))
    return f"The row is a summary ('{first}')." if _SUMMARY.fullmatch(first.rstrip(":")) else ""


def free_headings(sheet: Sheet, wanted: Sequence[tuple[str, str]]) -> list[str]:
    """For each name and unit, a heading that the sheet does not have yet."""
    taken, headings = {each.name.casefold() for each in sheet.columns}, []
    for name, unit in wanted:
        names = (name + f"_{n}" * (n > 1) for n in range(1, len(taken) + 2))
        unique = next(each for each in names if each.casefold() not in taken)
        taken.add(unique.casefold())
        headings.append(unique + f" [{unit}]" * bool(unit))
    return headings


def widened(grid: Grid, added: dict[int, list[Any]]) -> Grid:
    """With more cells for some rows, by their indices, to the right of all that are there."""
    width, more = max(map(len, grid.rows)), max(map(len, added.values()))
    if width * len(added) > 2 * MOST_CELLS:
        raise too_large_error(f"One row is {width:,} cells wide, and all would become so")
    rows = [
        [*row, *[None] * (width - len(row)), *added.get(i, [None] * more)] if row else row
        for i, row in enumerate(grid.rows)
    ]
    return replace(grid, rows=rows)
