"""One result for each row of a table, and the table written out with them."""

from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.estimates import notes_on
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.formulas.evaluation import Wanted, by_input_name, solver_for
from yieldline.formulas.modules import Source, derivation_for, unmet_notes
from yieldline.formulas.ratios import doubt_about, percentages
from yieldline.storage.files import NOTE_HEADING, check_places, write_all
from yieldline.tables import text_files, workbooks
from yieldline.tables.binding import GARBLED, NOT_SELECTED, BoundInputs, bind_inputs, converted
from yieldline.tables.reading import ReadOptions
from yieldline.tables.sheets import free_headings, widened
from yieldline.units.conversion import Conversion, Formula

if TYPE_CHECKING:
    from yieldline.codegen.export.cells import Row

Place = str | PathLike[str]


@dataclass(frozen=True)
class Table:
    """Arrays with an element for each row of data. A row without a result has NaN and regime 0."""

    # The number of each row in the file.
    rows: np.ndarray
    load: np.ndarray
    regime: np.ndarray
    optimum: dict[str, np.ndarray]
    # Of the load and of each variable that has one.
    units: dict[str, str]
    bound: str
    # Why a row has no result, by its number. Rows that `where` does not select are not listed.
    left_out: dict[int, str]
    # Where each input came from, and what was assumed about the file.
    inputs: dict[str, str] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    # What may be wrong with a row's inputs, by its number.
    doubts: dict[int, str] = field(default_factory=dict, repr=False)


def table(
    target: Source,
    data: Any,
    /,
    out: Place | None = None,
    *,
    where: str | None = None,
    unit: Wanted = None,
    sheet: str | None = None,
    header_row: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    force: bool = False,
    time_limit: float = TIME_LIMIT,
    solve_for: str | None = None,
    formulas: bool = False,
    **inputs: Any,
) -> Table:
    """The load, regime and optimum for each row of `data`: a CSV file, a workbook or a DataFrame.

    `target` is as for `solve`. An input comes from the column of its name, unless it is among the
    `inputs` here: as a constant, a column's name, or arithmetic on columns, such as D="span[m]" or
    a="a - w/2". `where` is a condition that selects rows. `out` is a .csv or .xlsx file for the
    same rows with the results.

    `sheet` names a workbook's sheet. `header_row`, `decimal` and `encoding` settle what a file
    leaves open. `unit` names units for the results. `force` replaces a file that yieldline did not
    write, and `time_limit` is for deriving the target. With `solve_for`, the load is an input, and
    the input of that name is found: it leads the `optimum`. With `formulas`, an .xlsx file gets
    the results as live formulas.

    >>> import yieldline as yl
    >>> yl.table("shear_plane_stress", {"f_c": [20, 30]}, rho=0.03, f_y=500).load.tolist()
    [10.0, 15.0]
    """
    check_output(out, data, force)
    row = _formulas_for(target, out, solve_for, time_limit) if formulas else None
    module, solver, formula = solver_for(target, solve_for, time_limit)
    found = bind_inputs(
        formula,
        data,
        stated_inputs(inputs),
        where,
        ReadOptions(sheet, header_row, decimal, encoding),
    )
    conversion = converted(formula, found, unit)
    result = solve_rows(module, formula, found, conversion, solver)
    if out is None:
        return result
    if row:
        from yieldline.tables.live import live_workbook

        write_all({Path(out): live_workbook(row, formula, found, conversion, result.bound)}, force)
        return result
    content, notes = with_results(Path(out), found, result, {})
    write_all({Path(out): content}, force)
    return replace(result, notes=result.notes + notes)


def _formulas_for(target: Source, out: Place | None, sought: str | None, limit: float) -> "Row":
    if out is None or Path(out).suffix.lower() != ".xlsx":
        raise InputError("--formulas are for a workbook. Give -o a name that ends in .xlsx.")
    if sought is not None:
        raise InputError("--for iterates, which no formula can. Leave out it or --formulas.")
    from yieldline.codegen.document.building import document_of
    from yieldline.codegen.export.cells import row_of
    from yieldline.codegen.export.listing import listing_of

    derivation = derivation_for(target, limit)
    document = document_of(derivation, with_tables=False)
    return row_of(listing_of(derivation, document, "the formulas of a spreadsheet"))


def stated_inputs(inputs: dict[str, Any]) -> dict[str, Any]:
    faults = Faults()
    found = by_input_name(inputs, faults)
    faults.raise_any()
    return found


def check_output(
    out: Place | None, data: Any, force: bool, kinds: tuple[str, ...] = (".csv", ".xlsx")
) -> None:
    if out is None:
        return
    path = Path(out)
    if path.suffix.lower() not in kinds:
        raise InputError(f"{path} is no name for the output. Use {' or '.join(kinds)}.")
    is_file = isinstance(data, str | PathLike) and Path(data).exists()
    if is_file and path.exists() and path.samefile(data):
        raise InputError(f"{path} is the input, which is never replaced. Choose another name.")
    check_places([path], force)


def solve_rows(
    module: Any, formula: Formula, found: BoundInputs, conversion: Conversion, solver: Any = None
) -> Table:
    solution, reasons = (solver or module).solve_or_nan(**formula.arguments(conversion.inputs))
    words = {each: conversion.explained(" ".join(each.splitlines())) for each in set(reasons)}
    why = np.where(found.why == "", np.array([words[e] for e in reasons], dtype=object), found.why)
    rows, good = np.array(found.sheet.body) + 1, why == ""
    left_out = {int(n): w for n, w in zip(rows, why, strict=True) if w not in ("", NOT_SELECTED)}
    doubts, warnings = _doubts(module, found, rows)
    left_out |= {row: f"{left_out[row]} {doubts[row]}" for row in doubts.keys() & left_out.keys()}
    require_any(good, left_out)
    garbled = [GARBLED] * (found.sheet.is_garbled and not found.sheet.grid.notes)
    values = {
        name: np.where(good, conversion.result(name, value), np.nan)
        for name, value in vars(solution).items()
        if name != "regime"
    }
    return Table(
        rows,
        values.pop("load"),
        np.where(good, solution.regime, 0),
        {name.rstrip("_"): value for name, value in values.items()},
        {name.rstrip("_"): unit.text for name, (unit, _) in conversion.shown.items()},
        module.BOUND,
        left_out,
        found.sources,
        (
            *found.sheet.grid.notes,
            *garbled,
            *warnings,
            *unmet_notes(module),
            *notes_on(module.BOUND),
        ),
        doubts,
    )


def _doubts(module: Any, found: BoundInputs, rows: np.ndarray) -> tuple[dict[int, str], list[str]]:
    """For each row whose ratio looks like a percentage, and then for each such input."""
    doubts: dict[int, str] = {}
    warnings = []
    for name, are_doubtful in percentages(vars(module), found.given).items():
        places = np.flatnonzero(are_doubtful & (found.why == ""))
        remedy = f"add [%] to its heading, or give {name}=COLUMN[%]"
        values = found.given[name].magnitude[places].tolist()
        own = [doubt_about(name, value, vars(module), remedy) for value in values]
        for row, words in zip(rows[places].tolist(), own, strict=True):
            doubts[row] = f"{doubts.get(row, '')} {words}".strip()
        others = f" and {len(own) - 1} more" * (len(own) > 1)
        warnings += [f"Warning: in row {rows[places[0]]}{others}, {words}" for words in own[:1]]
    return doubts, warnings


def require_any(good: np.ndarray, left_out: dict[int, str]) -> None:
    if not good.any():
        first = [f"Row {row}: {why}" for row, why in list(left_out.items())[:3]]
        raise InputError("\n".join(["No row has a result.", *(first or ["--where selects none."])]))


def with_results(
    path: Path, found: BoundInputs, result: Table, more: dict[str, np.ndarray]
) -> tuple[bytes, tuple[str, ...]]:
    """The file's content: every row as it came, with the results to the right of them all."""
    sheet = found.sheet
    columns = [("load", result.load), ("regime", result.regime), *result.optimum.items()]
    columns += more.items()
    names = [*(name for name, _ in columns), NOTE_HEADING]
    headings = free_headings(sheet, [(name, result.units.get(name, "")) for name in names])
    added: dict[int, list[Any]] = {sheet.header: headings}
    lists, note = (
        [values.tolist() for _, values in columns],
        " ".join(notes_on(result.bound)) or None,
    )
    for index, regime, *values in zip(sheet.body, result.regime, *lists, strict=True):
        cells = [value if regime and value == value else None for value in values]
        own = " ".join(filter(None, [result.doubts.get(index + 1), note])) or None
        added[index] = [*cells, own if regime else result.left_out.get(index + 1, NOT_SELECTED)]
    kind = workbooks if path.suffix.lower() == ".xlsx" else text_files
    return kind.file_content(widened(sheet.grid, added), found.cells.decimal)
