"""Read a column's cells as numbers, whichever decimal mark they have."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import takewhile
from numbers import Real
from typing import Any

import numpy as np

from yieldline.derivations.errors import InputError
from yieldline.tables.sheets import Column, Sheet, text_of
from yieldline.units import measures
from yieldline.units.measures import Unit

MISSING = {
    "",
    "-",
    "--",
    "---",
    "–",
    "—",
    "−",
    "?",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "nan",
    "null",
    "none",
}
_NUMBER = re.compile(r"'?([-+]?) ?([.,]?\d(?:[\d.,]|[ '’](?=\d{3}))*)([eE][-+]?\d+)? ?(.*)")
# As East Asian keyboards type digits and signs.
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NUMBERS, _NO_NUMBERS = (float, int, Real, Decimal), (str, bool)
_FORMS = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+)(?:[{mark}]\d*)?")
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class Values:
    """A value for each row. Where `why` is not empty there is none, and it says why."""

    data: np.ndarray
    why: np.ndarray
    unit: Unit | None = None


def is_missing(cell: Any) -> bool:
    return text_of(cell).casefold() in MISSING


def _readings(cell: str) -> tuple[dict[str, float], str]:
    """The number under each decimal mark with which it is one, and the text after it."""
    found = _NUMBER.fullmatch(re.sub("^[−–]", "-", text_of(cell).translate(_FULL_WIDTH)))
    if not found or (found[4] and not measures.looks_like_unit(found[4])):
        return {}, ""
    sign, digits, power, rest = found.groups("")
    return {
        mark: float(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + power)
        for mark, form in _FORMS.items()
        if form.fullmatch(digits)
    }, rest


@lru_cache(maxsize=1024)
def _shown(style: str | None) -> tuple[float, str, bool]:
    """How a number format scales, the unit that it writes out, and whether it is a percentage."""
    pieces = re.findall(r'"[^"]*"|[\\_*].|\[[^]]*\]|.', style or "")
    pieces = list(takewhile(lambda each: each != ";", pieces))
    bare = "".join(each for each in pieces if len(each) == 1)
    literal = (
        each.strip('"').removeprefix("\\").removeprefix("[$").removesuffix("]")
        for each in pieces
        if each[0] in '"\\°‰' or each.startswith("[$")
    )
    words = "".join(literal).strip()
    # Each comma after the digits shows the number a thousand times smaller.
    commas = re.search(r"[0#?](,*)[^0#?]*$", bare)
    unit = words if measures.looks_like_unit(words) else ""
    return 1e-3 ** len(commas[1] if commas else ""), unit, "%" in bare


class Cells:
    """Reads the columns of a sheet. Those in `used` show which decimal mark the file has."""

    def __init__(self, sheet: Sheet, used: Iterable[Column], decimal: str | None) -> None:
        self.sheet, self._stated = sheet, decimal
        texts = {
            cell
            for column in used
            for cell, fault in zip(sheet.cells(column), sheet.faults, strict=True)
            if isinstance(cell, str) and not fault
        }
        self._known = {text: _readings(text) for text in texts}
        seen = {next(iter(each)) for each, _ in self._known.values() if len(each) == 1}
        delimiter = sheet.grid.delimiter
        self.decimal = decimal or ("," if seen == {","} or (not seen and delimiter == ";") else ".")
        # How to read 1.234 and 1,234, by the mark that they hold. Taking it to part thousands
        # needs the delimiter to agree as well.
        self._settled = {
            ".": "." if seen == {"."} or (not seen and delimiter == ",") else None,
            ",": "," if seen == {","} else None,
        }
        if seen == {","} and delimiter == ";":
            self._settled["."] = ","
        if seen == {"."} and delimiter == ",":
            self._settled[","] = "."

    def words(self, column: Column) -> Values:
        texts = [text_of(cell).casefold() for cell in self.sheet.cells(column)]
        why = [f"{column.name} is missing." * (text in MISSING) for text in texts]
        return Values(np.array(texts, dtype=object), np.array(why, dtype=object))

    def numbers(self, column: Column, stated: Unit | None = None) -> Values:
        """`stated` is the unit that the user gives the column."""
        unit = self._unit(column, stated)
        cells = zip(self.sheet.body, self.sheet.cells(column), self.sheet.faults, strict=True)
        known: dict[str, tuple[float, str, str]] = {}

        def number_in(cell: Any, index: int) -> tuple[float, str, str]:
            """A text reads the same in every row, and most come many times."""
            if type(cell) is not str:
                return self._number(cell, index, column, unit)
            if cell not in known:
                known[cell] = self._number(cell, index, column, unit)
            return known[cell]

        read = [(math.nan, "", fault) if fault else number_in(cell, i) for i, cell, fault in cells]
        suffixes = [suffix for number, suffix, why in read if number and not why]
        if unit is None and 2 * sum(map(bool, suffixes)) > len(suffixes):
            unit = measures.unit(next(filter(None, suffixes)))
            bare = f"{column.name} has no unit, as it has in other rows."
            read = [(n, s, why or bare * bool(n and not s)) for n, s, why in read]
        data = np.array([number for number, _, _ in read], dtype=float)
        whys = np.array([why for _, _, why in read], dtype=object)
        for i, (number, suffix, why) in enumerate(read):
            if suffix and not why:
                try:
                    own = measures.unit(suffix)
                except InputError as error:
                    whys[i] = f"{column.name}: {error}"
                    continue
                if unit is None or own.dimension != unit.dimension:
                    whys[i] = f"{column.name} is in {suffix}, unlike the rest of its column."
                else:
                    data[i] = measures.Measure(number, own).to(unit)
        return Values(np.where(whys == "", data, np.nan), whys, unit)

    def _unit(self, column: Column, stated: Unit | None) -> Unit | None:
        if column.unit in ("", "-", "–"):
            return stated
        try:
            own = measures.unit(column.unit)
        except InputError as error:
            if stated:
                return stated
            raise InputError(
                f"The column '{column.heading}': {error} Or state its unit: {column.name}[UNIT]."
            ) from None
        if stated and (stated.size, stated.dimension) != (own.size, own.dimension):
            raise InputError(
                f"The file gives {column.name} in {own.text}, not in {stated.text}. "
                f"Leave out [{stated.text}], or correct the file."
            )
        return own

    def _number(
        self, cell: Any, index: int, column: Column, unit: Unit | None
    ) -> tuple[float, str, str]:
        """The number, the unit written in the cell, and why there is no number."""
        number, suffix = math.nan, ""
        if not isinstance(cell, _NO_NUMBERS) and isinstance(cell, _NUMBERS):
            number = float(str(cell))
            scale, shown, is_per_cent = _shown(self.sheet.grid.formats.get((index, column.index)))
            # A cell that shows 1.2% holds 0.012, whatever its heading says.
            if is_per_cent and unit:
                number, suffix = 100 * number, "%"
            elif shown and not is_per_cent:
                number, suffix = scale * number, shown
        elif isinstance(cell, str):
            readings, suffix = self._known.get(cell) or _readings(cell)
            mark = self._stated or next(iter(readings), "")
            if len(set(readings.values())) > 1 and not self._stated:
                mark = self._settled["." if "." in cell else ","] or ""
                if not mark:
                    raise InputError(
                        f"'{text_of(cell)}' in row {index + 1}, column {column.name}, could be "
                        f"{' or '.join(f'{each:g}' for each in sorted(readings.values()))}. "
                        "Name the file's decimal mark: --decimal . or --decimal ,"
                    )
            number = readings.get(mark, math.nan)
        if math.isfinite(number):
            return number, suffix, ""
        if is_missing(cell):
            return math.nan, "", f"{column.name} is missing."
        kind = "a date, " * hasattr(cell, "isoformat")
        kind += "a formula without a saved value, " * str(cell).startswith("=")
        return math.nan, "", f"{column.name} is {kind}not a number (got '{text_of(cell)[:40]}')."
