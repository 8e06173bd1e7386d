"""A grid of cells, and where its headings, its units and its data are."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from yieldline.derivations.errors import InputError, suggestion
from yieldline.units.measures import looks_like_unit

MOST_BYTES, MOST_UNPACKED, MOST_ROWS, MOST_CELLS = 20_000_000, 100_000_000, 100_000, 2_000_000
# The headings are looked for in so many rows.
HEAD = 100
Rows = list[list[Any]]

# A lost letter, or UTF-8 that was taken for a code page.
_GARBLED = re.compile("[\ufffd\x80-\x9f]|[ÂÃÎÏÐÑ][^\\x00-\\x7f]|â[€ˆ]")
_BRACKETED = re.compile(r"(.+?)[\s,_]*(?:\[([^\[\]]*)\]|\(([^()]*)\))")
_SUFFIXED = re.compile(r"(.+?)(?:\s+in\s+|\s*[,/]\s*|\s+|_(?!(?:c?m|in|n)$))([^\s_]+)", re.I)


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
    # The text that is merged across each cell to the right of its own, by row and column.
    spans: dict[tuple[int, int], str] = field(default_factory=dict)
    # The rows that hold a sum or a statistic of their own column, as a formula.
    summaries: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Column:
    """One column of a table, with its heading and its unit."""

    index: int
    heading: str
    name: str
    unit: str


def text_of(cell: Any) -> str:
    """Without the spaces and the invisible marks that people do not see."""
    text = "" if cell is None else str(cell)
    if text.isascii():
        return " ".join(text.split())
    text = re.sub("[\u200b\ufeff]", "", text)
    return unicodedata.normalize("NFC", " ".join(text.split()))


def spelling_key(name: str) -> str:
    """What headings are compared by.

    The same for f_c, fc and f c, and for φ and phi. Case is kept.
    """

    def letter(found: re.Match[str]) -> str:
        words = unicodedata.name(found[0], "?").replace("LAMDA", "LAMBDA").split()
        return words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()

    name = re.sub("[Α-Ωα-ω]", letter, unicodedata.normalize("NFKC", name))
    name = re.sub(r"[\s_-]", "", name)
    # In f'c the prime stands before the subscript.
    return re.sub(r"['′’](\w*)$", r"\1prime", name)


def loose_key(name: str) -> str:
    """Without case, and the same for f'c and f_c. Any other prime marks another quantity."""
    return re.sub(r"^(f[ct])prime$", r"\1", spelling_key(name).casefold())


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
    wanted = set(map(loose_key, names))

    def score(row: Sequence[Any]) -> tuple[int, int]:
        words = [column_of(0, c) for c in row[:2000] if isinstance(c, str) and c.strip()]
        found = {loose_key(n) for each in words for n in (each.name, each.heading)}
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

    @property
    def is_garbled(self) -> bool:
        """Whether the headings of a text file look as if they were read in another encoding."""
        headings = " ".join(f"{each.heading} {each.unit}" for each in self.columns)
        is_guessed = bool(self.grid.notes) and not headings.isascii()
        return bool(self.grid.delimiter) and (is_guessed or bool(_GARBLED.search(headings)))

    def cells(self, column: Column) -> list[Any]:
        place, rows = column.index, map(self.grid.rows.__getitem__, self.body)
        return [row[place] if place < len(row) else None for row in rows]

    def find(self, name: str) -> Column | None:
        """The column with that name, or else with that name spelled another way."""
        ways = (text_of, spelling_key, lambda text: spelling_key(text).casefold(), loose_key)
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
