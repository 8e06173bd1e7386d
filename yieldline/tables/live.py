"""A table whose results are formulas, so that a load follows the cells of its row."""

from dataclasses import replace
from typing import Any

from yieldline.codegen.export.cells import Row, placed, quoted
from yieldline.derivations.estimates import notes_on
from yieldline.storage.files import NOTE_HEADING
from yieldline.tables import workbooks
from yieldline.tables.binding import BoundInputs
from yieldline.tables.cells import Values
from yieldline.tables.live_inputs import LiveInputs, key_of, scaled
from yieldline.tables.parsing import Node
from yieldline.tables.sheets import Grid, Sheet, free_headings, widened
from yieldline.units.conversion import MN_M, Conversion, Formula
from yieldline.units.measures import ANGLE, ONE


def live_workbook(
    row: Row, formula: Formula, found: BoundInputs, conversion: Conversion, bound: str
) -> bytes:
    """The rows as they came, then the results, the inputs in one set of units, and the working."""
    sheet, live = found.sheet, LiveInputs(found.cells)
    results = _results(row, conversion, bound)
    given = {name: _input(name, formula, found, conversion, live) for name in formula.keywords}
    inputs = given | {name: _unless_idle(name, given, *each) for name, each in formula.idle.items()}
    formulas = results | inputs | row.working | row.parts
    titles = {key: key.removeprefix("best ") for key in formulas}
    titles |= {"load result": "load", "regime number": "regime"}
    titles |= {name: f"{name} as used" for name in inputs}
    units = {f"best {key.rstrip('_')}": unit.text for key, (unit, _) in conversion.shown.items()}
    units["load result"] = units.get("best load", "")
    for name in inputs:
        dimension = formula.dimensions[name]
        has_unit = conversion.system or dimension == ANGLE
        units[name] = (conversion.system or MN_M).unit(dimension).text if has_unit else ""
    headings = free_headings(sheet, [(titles[key], units.get(key, "")) for key in formulas])

    width = max(map(len, sheet.grid.rows))
    keys = [*map(key_of, range(width)), *formulas]
    # No formula holds a NUL, so it can stand for the row's number.
    letters = {key: workbooks.column_letters(n) + "\0" for n, key in enumerate(keys)}
    texts = [placed(text, letters) for text in formulas.values()]
    added: dict[int, list[Any]] = {sheet.header: headings}
    for index, why in zip(sheet.body, found.excluded, strict=True):
        own = (workbooks.Live(text.replace("\0", str(index + 1))) for text in texts)
        added[index] = [*[None] * (len(results) - 1), why] if why else [*own]
    grid = widened(_with_numbers(sheet, live.read), added)
    hidden = range(len(keys) - len(row.parts), len(keys))
    widths = {width + n: max(len(each) + 2, 11) for n, each in enumerate(headings)}
    widths[width + len(results) - 1] = 44
    return workbooks.file_content(grid, found.cells.decimal, widths | dict.fromkeys(hidden, 0))[0]


def _results(row: Row, conversion: Conversion, bound: str) -> dict[str, str]:
    scales = {key.rstrip("_"): scale for key, (_, scale) in conversion.shown.items()}
    values = {"load result": scaled(row.load, scales.get("load", 1)), "regime number": row.regime}
    for name, text in row.optimum.items():
        values[f"best {name}"] = f'IFERROR({scaled(text, scales.get(name, 1))}, "")'
    found = {key: f'IF({row.reason} = "", {text}, "")' for key, text in values.items()}
    note = quoted(" ".join(notes_on(bound)))
    return found | {f"best {NOTE_HEADING}": f'IF({row.reason} = "", {note}, {row.reason})'}


def _input(
    name: str, formula: Formula, found: BoundInputs, conversion: Conversion, live: LiveInputs
) -> str:
    plan = found.plans.get(name)
    if plan is None:
        return '""' if name in found.given else repr(float(conversion.inputs[name]))
    unit = found.given[name].unit
    target = (conversion.system or MN_M).unit(formula.dimensions[name]) if unit else ONE
    if not isinstance(plan, Node):
        return repr(float(plan.to(target)))
    return f'IFERROR({scaled(live.formula(plan), (unit or ONE).size / target.size)}, "")'


def _unless_idle(name: str, given: dict[str, str], stand_in: float, *sets: list[str]) -> str:
    """An input that cannot affect the load is not needed."""
    is_idle = ", ".join(f"AND({', '.join(f'{given[n]} = 0' for n in each)})" for each in sets)
    is_given = f"IF(ISNUMBER({given[name]}), {given[name]} > 0, FALSE)"
    return f"IF(AND(OR({is_idle}), NOT({is_given})), {stand_in!r}, {given[name]})"


def _with_numbers(sheet: Sheet, read: dict[int, Values]) -> Grid:
    """Each cell that was read holds the number that it was taken for, in its column's unit."""
    rows, formats = [list(row) for row in sheet.grid.rows], dict(sheet.grid.formats)
    headed = {each.index for each in sheet.columns if each.unit}
    for column, values in read.items():
        for index, number, why in zip(sheet.body, values.data.tolist(), values.why, strict=True):
            cell = rows[index][column] if column < len(rows[index]) else None
            if not why and cell != number:
                rows[index][column] = number
                formats.pop((index, column), None)
                # The heading may not say what the cell did.
                if values.unit and column not in headed:
                    formats[index, column] = f'General" {values.unit.text}"'
    return replace(sheet.grid, rows=rows, formats=formats)
