"""Find the headings, the units and the rows of data in a grid."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from yieldline.derivations.errors import InputError
from yieldline.tables import sheets
from yieldline.tables.cells import is_missing
from yieldline.tables.sheets import (
    HEAD,
    Column,
    Grid,
    Rows,
    Sheet,
    best_header,
    column_of,
    loose_key,
    text_of,
    too_large_error,
)
from yieldline.units.measures import looks_like_unit

# A 1 may be the unit of a ratio, as 1/m is a unit.
_NUMBER = re.compile(r"(?!1$|1/[^\W\d])[-+−]?[.,]?\d")
_SCALE = re.compile(r"10 ?(\^|\*\*|[-−⁻])\S*|10[⁰¹²³⁴-⁹]+|1[eE][-+]?\d+")
_STATISTIC = """(grand[ ]|sub)?totals?|sum(me)?|mean|average|avg|ave|median|min(imum)?|max(imum)?
    |count|range|var(iance)?|(standard|std?|stand)[ ._]*dev(iation)?(.?[ps])?|std|s[.]?d
    |c[.]?o?[.]?v|coef\\w*[.]?[ ](of[ ])?var\\w*
    |mittel(wert)?|standardabweichung|variationskoeffizient|anzahl|moyenne|écart.type|promedio"""
# Min (2011) is an author, and Max-1 a specimen.
_SUMMARY = re.compile(
    rf"(overall[ ]|sample[ ])?({_STATISTIC})[.]?([ ]values?)?"
    r"([ ](of|for|all|overall)\b.*|[ ]?[(\[](?!\d{4}).*|[ ]?%)?[ ]?[:=]?",
    re.I | re.X,
)
# A specimen may have one of these for its name, so they count only beside another summary.
_SHORT = re.compile(r"sd|cv|var|ave|std|range|count|n|s|σ|μ|x̄", re.I)


def lay_out_sheet(grid: Grid, names: Collection[str], header_row: int | None) -> Sheet:
    """`names` are those that the headings may have."""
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
    body = [index for index in filled if index > header]
    # Descriptions or more headings may part the units from the headings, or those may stand above.
    below = list(takewhile(lambda index: _is_heading(rows[index]), body[:3]))
    higher = (index for index in (header - 1, header - 2) if index in filled[:HEAD])
    above = list(takewhile(lambda index: _is_heading(rows[index]), higher))
    units = [index for index in below if _holds_units(rows[index])]
    units += [i for i in above[:1] if sum(looks_like_unit(text_of(c)) for c in rows[i]) > 1]
    levels = [index for index in (*below, *above) if index not in units[:1]]
    columns, used = _columns(grid, header, levels, names)
    for index in units[:1]:
        texts = dict(enumerate(map(text_of, rows[index])))
        columns = [_with_unit(each, texts.get(each.index, "")) for each in columns]
    taken = {*used, *units[:1]}
    body = [index for index in body if index not in taken]
    if not body:
        raise InputError(f"There are no data below the headings in row {header + 1}.")
    if len(body) > sheets.MOST_ROWS:
        raise too_large_error(f"The table has {len(body):,} rows")
    if not header_row:
        _refuse_earlier_table(rows, [i for i in filled[:HEAD] if i < header], header, names)
    repeated = _repeated_headings(rows, [header, *below, *above], body)
    width = columns[-1].index + 1
    faults = dict.fromkeys(repeated, "The row repeats the headings.") | _summaries(grid, body)
    each_row = [_shift(grid, index, header, width) or faults.get(index, "") for index in body]
    return Sheet(grid, header, columns, body, each_row)


def _is_number(cell: Any) -> bool:
    return bool(_NUMBER.match(text_of(cell)))


def _is_heading(row: Sequence[Any]) -> bool:
    return _holds_units(row) or not any(map(_is_number, row))


def _holds_units(row: Sequence[Any]) -> bool:
    """One that we cannot read, such as 10^-3, must not cost the others theirs."""
    texts = [*filter(None, map(text_of, row))]
    units = sum(looks_like_unit(text) or bool(re.fullmatch(r"\[.*\]", text)) for text in texts)
    scales = sum(bool(_SCALE.fullmatch(text)) for text in texts)
    return units > max(sum(map(_is_number, texts)) - scales, 0)


def _columns(
    grid: Grid, header: int, levels: Sequence[int], names: Collection[str]
) -> tuple[list[Column], set[int]]:
    """Each with the heading that names it, on any of the `levels`. Also the rows that gave one."""

    def at(index: int, place: int) -> Column:
        row = grid.rows[index]
        return column_of(place, grid.spans.get((index, place), row[place] if row[place:] else ""))

    def keys(columns: Iterable[Column]) -> set[str]:
        return {loose_key(text) for each in columns for text in (each.name, each.heading)}

    places = range(min(max(len(grid.rows[index]) for index in (header, *levels)), 20_000))
    wanted = set(map(loose_key, names))
    lacking = wanted - keys(at(header, place) for place in places)
    columns, used = [], set()
    for place in places:
        own = at(header, place)
        for index in () if keys([own]) & wanted else levels:
            if keys([other := at(index, place)]) & lacking:
                own = _with_unit(other, own.unit)
                used.add(index)
                break
        # A heading over several columns may hold their unit.
        for index in (i for i in (header, *levels) if not own.unit):
            is_merged = any((index, each) in grid.spans for each in (place, place + 1))
            if is_merged and looks_like_unit(unit := at(index, place).unit):
                own = replace(own, unit=unit)
        columns += [own] * bool(own.heading)
    return columns, used


def _with_unit(column: Column, text: str) -> Column:
    unit = re.sub(r"^[\[(](.*)[\])]$", r"\1", text).strip()
    # A heading may be merged down over the row of units.
    if unit in ("", "-", "–", column.heading):
        return column
    # Two units that disagree make one that cannot be read, should the column be used.
    return replace(column, unit=unit if column.unit in ("", unit) else f"{column.unit}, or {unit}")


def _two_tables_error(first: int, second: int) -> InputError:
    return InputError(
        f"Row {second + 1} starts another table, whose headings or units are not those of row "
        f"{first + 1}. Give each table a sheet or a file of its own, or make the headings the same."
    )


def _refuse_earlier_table(
    rows: Rows, earlier: Sequence[int], header: int, names: Collection[str]
) -> None:
    """Its rows would pass for a title."""
    for place, index in enumerate(earlier):
        is_header = _is_heading(rows[index]) and best_header([rows[index]], names)[0][0] > 1
        if is_header and any(sum(map(_is_number, rows[i])) > 1 for i in earlier[place:]):
            raise _two_tables_error(index, header)


def _repeated_headings(rows: Rows, band: Sequence[int], body: Sequence[int]) -> set[int]:
    """The rows among the data that are among the headings too. Raises InputError for other ones."""

    def words(index: int) -> str:
        """Without the empty cells at its end."""
        return "\0".join(map(text_of, rows[index])).rstrip("\0")

    data = [index for index in body[:HEAD] if not _is_heading(rows[index])]
    if not data:
        return set()
    numeric = [n for n, cell in enumerate(rows[data[0]][:2000]) if _is_number(cell)]
    known, repeated = [words(index) for index in band], set()
    for place, index in enumerate(body):
        row = rows[index]
        # Nearly every row is told by its first numbers.
        if index < data[0] or all(n < len(row) and _is_number(row[n]) for n in numeric[:2]):
            continue
        cells = [row[n] for n in numeric if n < len(row)]
        texts = [text_of(cell) for cell in cells if not (_is_number(cell) or is_missing(cell))]
        texts = [text for text in texts if not text.startswith(("#", "="))]
        if words(index) in known:
            repeated.add(index)
            continue
        is_heading = _holds_units(row) or 2 * len({*texts}) > max(len(numeric), 2)
        if is_heading and not all(_is_heading(rows[each]) for each in body[place + 1 : place + 5]):
            raise _two_tables_error(band[0], index)
    return repeated


def _shift(grid: Grid, index: int, header: int, width: int) -> str:
    row, delimiter = grid.rows[index], grid.delimiter
    beyond = row[max(len(grid.rows[header]), width) :]
    if delimiter and (len(row) < width or any(map(text_of, beyond))):
        return (
            f"The row has {len(row)} cells for {width} headings, so its values may have shifted. "
            f"Look for a {delimiter!r} too {'few' if len(row) < width else 'many'}."
        )
    return ""


def _summaries(grid: Grid, body: Sequence[int]) -> dict[int, str]:
    """Why each row of sums or statistics is one, by its index."""
    found = dict.fromkeys(grid.summaries, "The row is a summary, by its formulas.")
    doubtful = {}
    for index in body:
        texts = filter(None, map(text_of, grid.rows[index]))
        for place, text in enumerate(takewhile(lambda each: not _NUMBER.match(each), texts)):
            if place == 0 and _SHORT.fullmatch(text):
                doubtful[index] = f"The row is a summary ('{text}')."
            elif len(text) < 60 and _SUMMARY.fullmatch(text) and not _SHORT.fullmatch(text):
                found[index] = f"The row is a summary ('{text}')."
    for index in doubtful:
        found |= {index: doubtful[index]} if index - 1 in found else {}
    return found
