"""Compare a formula with test results, and fit the effectiveness factor ν to them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from yieldline.derivations.errors import InputError
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.formulas.evaluation import Wanted, formula_of
from yieldline.formulas.modules import Source, module_for
from yieldline.storage.files import write_all
from yieldline.tables import results, scatter
from yieldline.tables.binding import BoundInputs, bind_inputs, converted, values_of
from yieldline.tables.cells import Values
from yieldline.tables.fitting import (
    CONSTANT,
    POWER,
    ROOT,
    Fit,
    Law,
    Statistics,
    by_regime,
    fitted,
    statistics,
)
from yieldline.tables.reading import ReadOptions
from yieldline.tables.results import Place
from yieldline.units import measures
from yieldline.units.conversion import REQUIRED, Conversion, Formula


@dataclass(frozen=True)
class Calibration:
    """Statistics of test/predicted. The arrays have an element for each test that was used."""

    overall: Statistics
    regimes: dict[int, Statistics]
    # Of (test/predicted) √f_c, if f_c is an input.
    times_root_f_c: Statistics | None
    # By "constant", "k/sqrt(f_c)" and "power law". Where one is absent, `notes` says why.
    fits: dict[str, Fit]
    # Why a row was not used, by its number in the file.
    left_out: dict[int, str]
    not_selected: int
    # Of "load", which is that of `test` and `predicted`, and of "f_c".
    units: dict[str, str]
    inputs: dict[str, str] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    rows: np.ndarray = field(repr=False)
    test: np.ndarray = field(repr=False)
    predicted: np.ndarray = field(repr=False)
    regime: np.ndarray = field(repr=False)
    # The least and the greatest value of each column of the power law, and its unit.
    ranges: dict[str, tuple[float, float, str]] = field(default_factory=dict)
    # How many were held out in turn.
    series: int = 0


def calibrate(
    target: Source,
    data: Any,
    /,
    out: Place | None = None,
    *,
    test: str | None = None,
    plot: Place | None = None,
    where: str | None = None,
    unit: Wanted = None,
    sheet: str | None = None,
    header_row: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    force: bool = False,
    time_limit: float = TIME_LIMIT,
    fit: str | Sequence[str] = (),
    series: str | None = None,
    **inputs: Any,
) -> Calibration:
    """Compare a formula with the test results in `data`, and fit the effectiveness factor ν.

    `test` gives the measured load as an input is given, and is else the column named test. `plot`
    is an .svg, .png or .pdf file for a scatter plot. `target`, `out`, `where` and the `inputs` are
    as for `table`. `fit` names columns in which ν is a power law. `series` names the column that
    tells series of tests apart, each of which is then held out of the fits in turn.

    `sheet` names a workbook's sheet. `header_row`, `decimal` and `encoding` settle what a file
    leaves open. `unit` names units for the results. `force` replaces a file that yieldline did not
    write, and `time_limit` is for deriving the target.

    >>> import yieldline as yl
    >>> tests = {"f_c": [20, 30], "test": [6, 9]}
    >>> found = yl.calibrate("shear_plane_stress", tests, rho=0.03, f_y=500)
    >>> round(found.fits["constant"].value, 3)
    0.6
    """
    results.check_output(out, data, force)
    results.check_output(plot, data, force, (".svg", ".png", ".pdf"))
    module = module_for(target, time_limit=time_limit)
    formula = formula_of(module.solve)
    if "test" in formula.keywords:
        raise InputError("An input is named test, as the measured load is. Rename the input.")
    # The measured load is read, checked and converted as one more input.
    wider = replace(
        formula,
        keywords={**formula.keywords, "test": "test"},
        defaults={**formula.defaults, "test": REQUIRED},
        dimensions={**formula.dimensions, "test": formula.results["load"]},
    )
    stated = results.stated_inputs(inputs) | ({} if test is None else {"test": test})
    fit = [fit] if isinstance(fit, str) else list(fit)
    layout = ReadOptions(sheet, header_row, decimal, encoding)
    found = bind_inputs(wider, data, stated, where, layout, fit)
    columns = _columns(fit, found)
    labels = None if series is None else found.cells.words(found.sheet.column(series))
    conversion = converted(wider, found, unit)
    measured = conversion.inputs["test"]
    conversion = replace(conversion, inputs={n: conversion.inputs[n] for n in formula.keywords})
    table = results.solve_rows(module, formula, found, conversion)

    left_out, used = dict(table.left_out), table.regime > 0
    for values, words in ((measured, "The test load"), (table.load, "The predicted load")):
        bad = used & ~((values > 0) & np.isfinite(values))
        left_out |= dict.fromkeys(table.rows[bad].tolist(), f"{words} is not above 0.")
        used &= ~bad
    for why in (each.why for each in (*columns.values(), labels) if each):
        bad = used & (why != "")
        left_out |= dict(zip(table.rows[bad].tolist(), why[bad], strict=True))
        used &= ~bad
    left_out = dict(sorted(left_out.items()))
    results.require_any(used, left_out)

    given = {n: np.broadcast_to(v, used.shape)[used] for n, v in conversion.inputs.items()}
    tested, predicted = conversion.result("load", measured[used]), table.load[used]
    ratio, f_c = tested / predicted, _strength(formula, conversion, given)
    names = labels.data[used] if labels else None
    if names is not None and len(set(names)) < 2:
        raise InputError(f"All tests are of one series by {series}. Name a column that parts them.")
    powered = {name: values.data[used] for name, values in columns.items()}
    laws = {CONSTANT: Law(np.ones(len(ratio)))} | ({} if f_c is None else {ROOT: Law(f_c**-0.5)})
    laws |= {POWER: Law(np.ones(len(ratio)), powered)} if powered else {}
    fits, notes = _fits(module, formula, given, measured[used], laws, names)
    shown = {"load": table.units["load"]} if "load" in table.units else {}
    result = Calibration(
        statistics(ratio),
        by_regime(ratio, table.regime[used]),
        None if f_c is None else statistics(ratio * np.sqrt(f_c)),
        fits,
        left_out,
        len(used) - int(used.sum()) - len(left_out),
        shown | ({"f_c": "MPa"} if conversion.system and f_c is not None else {}),
        table.inputs,
        (*table.notes, *notes),
        table.rows[used],
        tested,
        predicted,
        table.regime[used],
        {name: _range(values, used) for name, values in columns.items()},
        0 if names is None else len(set(names)),
    )

    files = {}
    if out is not None:
        ratios = np.full(used.shape, np.nan)
        ratios[used] = ratio
        kept = replace(table, regime=table.regime * used, left_out=left_out)
        files[Path(out)], more = results.with_results(
            Path(out), found, kept, {"test/predicted": ratios}
        )
        result = replace(result, notes=result.notes + more)
    if plot is not None:
        title = (module.__doc__ or "").partition("\n")[0].rstrip(".")
        files[Path(plot)] = scatter.plotted(result, f_c, title, Path(plot).suffix.lower()[1:])
    if files:
        write_all(files, force)
    return result


def _strength(formula: Formula, conversion: Conversion, given: dict[str, Any]) -> np.ndarray | None:
    """f_c, in MPa if it has a unit."""
    name = next(
        (n for n in ("f_c", "f_c_prime") if formula.dimensions.get(n) == measures.STRESS), None
    )
    if name is None or not np.all(given[name] > 0):
        return None
    return given[name] * (conversion.system.unit(measures.STRESS).size if conversion.system else 1)


def _range(values: Values, used: np.ndarray) -> tuple[float, float, str]:
    unit = values.unit or measures.ONE
    # Arithmetic gives a unit that has a size but no name.
    text = unit.text
    if not text and unit.dimension != measures.NUMBER:
        text = f"{unit.size:g} {measures.compose_unit('N', 'mm', unit.dimension)}".removeprefix(
            "1 "
        )
    return float(values.data[used].min()), float(values.data[used].max()), text


def _columns(texts: Sequence[str], found: BoundInputs) -> dict[str, Values]:
    """For a power law, by their names without units. An input stands in where no column does."""
    columns = {}
    for text in texts:
        name = re.sub(r"\s*\[[^\[\]]*\]$", "", text.strip())
        if name in columns:
            raise InputError(f"--fit has {name} twice. Keep one.")
        if text in found.given and not found.sheet.find(text):
            values = Values(found.given[text].magnitude, found.why, found.given[text].unit)
        else:
            values = values_of(text, found)
        is_negative = (values.why == "") & ~(values.data > 0)
        why = np.where(is_negative, f"{name} is not above 0, as a power law needs.", values.why)
        columns[name] = replace(values, why=why)
    return columns


def _fits(
    module: Any,
    formula: Formula,
    given: dict[str, Any],
    test: np.ndarray,
    laws: dict[str, Law],
    series: np.ndarray | None,
) -> tuple[dict[str, Fit], list[str]]:
    strengths = [
        n for n in ("f_c", "f_c_prime", "f_t") if formula.dimensions.get(n) == measures.STRESS
    ]
    if "nu" not in given and ROOT not in laws:
        return {}, ["ν is not fitted, since neither nu nor f_c is an input."]
    notes = [f"nu is not an input, so the fitted ν multiplies {' and '.join(strengths)}."]
    notes *= "nu" not in given

    def compared(nu: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        own = {name: values[rows] for name, values in given.items()}
        changed = {"nu": nu} if "nu" in own else {n: nu * own[n] for n in strengths}
        solution, _ = module.solve_or_nan(**formula.arguments(own | changed))
        # A member that is too weak to have a load at all is infinitely far below its test.
        carries = solution.load > 0
        ratio = np.where(carries, test[rows] / np.where(carries, solution.load, 1), np.inf)
        return ratio, solution.regime

    fits = {name: fitted(law, compared, series) for name, law in laws.items()}
    if None in fits.values():
        mean = compared(np.ones(len(test)), np.arange(len(test)))[0].mean()
        notes.append(
            f"No ν ≤ 1 fits: at ν = 1 the tests are still {mean:.3g} times the prediction."
            if 1 < mean < np.inf
            else f"No fit for ν = {' or '.join(n for n, fit in fits.items() if fit is None)}: the "
            "load does not fall far enough with ν, or some member then has no load."
        )
    notes += [
        f"The fit ν = {name} cannot be tried on each series: without one, the others give no fit."
        for name, fit in fits.items()
        if series is not None and fit and not fit.held_out
    ]
    return {name: fit for name, fit in fits.items() if fit}, notes
