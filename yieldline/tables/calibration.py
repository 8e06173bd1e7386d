"""Compare a formula with test results, and fit the effectiveness factor ν to them."""

from collections.abc import Callable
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
from yieldline.tables.binding import bind_inputs
from yieldline.tables.reading import ReadOptions
from yieldline.tables.results import Place
from yieldline.units import measures
from yieldline.units.conversion import REQUIRED, Conversion, Formula, convert_inputs

CONSTANT, ROOT = "constant", "k/sqrt(f_c)"
_LEAST_NU = 1e-4


@dataclass(frozen=True)
class Statistics:
    """`cov` is the sample's standard deviation over its mean, and None for a single test."""

    count: int
    mean: float
    cov: float | None


@dataclass(frozen=True)
class Fit:
    """The ν or the k with which test/predicted has the mean 1, and how the tests then lie."""

    value: float
    overall: Statistics
    regimes: dict[int, Statistics]
    # For how many tests k/√f_c is above 1, so that ν = 1 is used.
    capped: int


@dataclass(frozen=True)
class Calibration:
    """Statistics of test/predicted. The arrays have an element for each test that was used."""

    overall: Statistics
    regimes: dict[int, Statistics]
    # Of (test/predicted) √f_c, if f_c is an input.
    times_root_f_c: Statistics | None
    # By "constant" and "k/sqrt(f_c)". Where one is absent, `notes` says why.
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
    **inputs: Any,
) -> Calibration:
    """Compare a formula with the test results in `data`, and fit the effectiveness factor ν.

    `test` gives the measured load as an input is given, and is else the column named test. `plot`
    is an .svg, .png or .pdf file for a scatter plot. `target`, `out`, `where` and the `inputs` are
    as for `table`.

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
    found = bind_inputs(
        wider, data, stated, where, ReadOptions(sheet, header_row, decimal, encoding)
    )
    conversion = convert_inputs(wider, found.given, unit, results.HOW)
    measured = conversion.inputs["test"]
    conversion = replace(conversion, inputs={n: conversion.inputs[n] for n in formula.keywords})
    table = results.solve_rows(module, formula, found, conversion)

    left_out, used = dict(table.left_out), table.regime > 0
    for values, words in ((measured, "The test load"), (table.load, "The predicted load")):
        bad = used & ~((values > 0) & np.isfinite(values))
        left_out |= dict.fromkeys(table.rows[bad].tolist(), f"{words} is not above 0.")
        used &= ~bad
    left_out = dict(sorted(left_out.items()))
    results.require_any(used, left_out)

    given = {n: np.broadcast_to(v, used.shape)[used] for n, v in conversion.inputs.items()}
    tested, predicted = conversion.result("load", measured[used]), table.load[used]
    ratio, f_c = tested / predicted, _strength(formula, conversion, given)
    fits, notes = _fits(module, formula, given, measured[used], f_c)
    shown = {"load": table.units["load"]} if "load" in table.units else {}
    result = Calibration(
        _statistics(ratio),
        _by_regime(ratio, table.regime[used]),
        None if f_c is None else _statistics(ratio * np.sqrt(f_c)),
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


def _statistics(values: np.ndarray) -> Statistics:
    mean = float(values.mean())
    cov = float(values.std(ddof=1)) / mean if len(values) > 1 else None
    return Statistics(len(values), mean, cov)


def _by_regime(ratio: np.ndarray, regime: np.ndarray) -> dict[int, Statistics]:
    return {int(each): _statistics(ratio[regime == each]) for each in np.unique(regime)}


def _strength(formula: Formula, conversion: Conversion, given: dict[str, Any]) -> np.ndarray | None:
    """f_c, in MPa if it has a unit."""
    name = next(
        (n for n in ("f_c", "f_c_prime") if formula.dimensions.get(n) == measures.STRESS), None
    )
    if name is None or not np.all(given[name] > 0):
        return None
    return given[name] * (conversion.system.unit(measures.STRESS).size if conversion.system else 1)


def _fits(
    module: Any, formula: Formula, given: dict[str, Any], test: np.ndarray, f_c: np.ndarray | None
) -> tuple[dict[str, Fit], list[str]]:
    strengths = [
        n for n in ("f_c", "f_c_prime", "f_t") if formula.dimensions.get(n) == measures.STRESS
    ]
    if "nu" not in given and f_c is None:
        return {}, ["ν is not fitted, since neither nu nor f_c is an input."]
    notes = [f"nu is not an input, so the fitted ν multiplies {' and '.join(strengths)}."]
    notes *= "nu" not in given

    def compared(nu: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        changed = {"nu": nu} if "nu" in given else {n: nu * given[n] for n in strengths}
        solution, _ = module.solve_or_nan(**formula.arguments(given | changed))
        # A member that is too weak to have a load at all is infinitely far below its test.
        carries = solution.load > 0
        return np.where(
            carries, test / np.where(carries, solution.load, 1), np.inf
        ), solution.regime

    shapes = {CONSTANT: np.ones(len(test))} | ({} if f_c is None else {ROOT: 1 / np.sqrt(f_c)})
    fits = {name: _fitted(compared, shape) for name, shape in shapes.items()}
    if None in fits.values():
        mean = compared(shapes[CONSTANT])[0].mean()
        notes.append(
            f"No ν ≤ 1 fits: at ν = 1 the tests are still {mean:.3g} times the prediction."
            if 1 < mean < np.inf
            else f"No fit for ν = {' or '.join(n for n, fit in fits.items() if fit is None)}: the "
            "load does not fall far enough with ν, or some member then has no load."
        )
    return {name: fit for name, fit in fits.items() if fit}, notes


def _fitted(
    compared: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]], shape: np.ndarray
) -> Fit | None:
    """With ν = min(1, value × shape). The load never falls as ν rises, so bisection works."""
    low, high = _LEAST_NU / shape.max(), 1 / shape.min()
    for _ in range(36):
        middle = np.sqrt(low * high)
        is_weak = compared(np.minimum(middle * shape, 1))[0].mean() > 1
        low, high = (middle, high) if is_weak else (low, middle)
    ratio, regime = compared(np.minimum(high * shape, 1))
    if not abs(ratio.mean() - 1) < 1e-6:
        return None
    capped = int(np.sum(high * shape > 1 + 1e-12))
    return Fit(float(high), _statistics(ratio), _by_regime(ratio, regime), capped)
