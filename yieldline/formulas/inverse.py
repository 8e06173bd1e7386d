"""A generated module turned round: it takes the load, and gives one of the inputs."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from yieldline.derivations.errors import InputError
from yieldline.formulas.crossings import Array, sample, zeros_among
from yieldline.units.conversion import REQUIRED, Formula
from yieldline.units.measures import ANGLE, NUMBER

# The multiples of its natural size at which the input is tried.
_MULTIPLES = np.logspace(-8, 8, 97)
_ROWS_AT_ONCE = 500


class Inverse:
    """Has the `solve` and `solve_or_nan` of a module. The solution leads with the input."""

    def __init__(self, module: Any, formula: Formula, name: str) -> None:
        self.name = name = name.rstrip("_")
        if faults := formula.unknown([name]):
            raise InputError(*faults)
        if name in formula.cancelled:
            raise InputError(f"The load does not depend on {name}. Solve for another input.")
        if "load" in formula.keywords:
            raise InputError("An input is called load, as the result is. Rename it.")
        self.module, self._forward, self._keyword = module, formula, formula.keywords[name]

    @property
    def formula(self) -> Formula:
        forward = self._forward

        def exchanged(by_name: Mapping[str, Any], load: Any) -> dict[str, Any]:
            return {"load": load, **{n: each for n, each in by_name.items() if n != self.name}}

        return replace(
            forward,
            keywords=exchanged(forward.keywords, "load"),
            defaults=exchanged(forward.defaults, REQUIRED),
            dimensions=exchanged(forward.dimensions, forward.results["load"]),
            results={**forward.results, self._keyword: forward.dimensions[self.name]},
            sought=self.name,
        )

    def solve(self, **inputs: Any) -> Any:
        solution, reasons = self.solve_or_nan(**inputs)
        if faults := np.flatnonzero(np.ravel(reasons) != "").tolist():
            where = f"At index {faults[0]}: " if np.ndim(reasons) else ""
            raise ValueError(where + np.ravel(reasons)[faults[0]])
        return solution

    def solve_or_nan(self, **inputs: Any) -> tuple[Any, Any]:
        try:
            arrays = np.broadcast_arrays(*(np.asarray(v, dtype=float) for v in inputs.values()))
        except (TypeError, ValueError):
            raise ValueError("Give real numbers, or arrays whose shapes fit together.") from None
        shape, answers = arrays[0].shape, []
        for start in range(0, arrays[0].size, _ROWS_AT_ONCE):
            block = (each.ravel()[start : start + _ROWS_AT_ONCE] for each in arrays)
            with np.errstate(all="ignore"):
                answers += self._answers(dict(zip(inputs, block, strict=True)))
        values = np.array([value for value, _ in answers]).reshape(shape)[()]
        reasons = np.array([reason for _, reason in answers], dtype=object).reshape(shape)[()]
        others = {key: each for key, each in inputs.items() if key != "load"}
        solution = self.module.solve_or_nan(**others, **{self._keyword: values})[0]
        return SimpleNamespace(**{self._keyword: values}, **vars(solution)), reasons

    def _at(self, given: Mapping[str, Array], rows: Array, places: Array) -> tuple[Any, Any]:
        others = {key: each[rows] for key, each in given.items() if key != "load"}
        solution, reasons = self.module.solve_or_nan(**others, **{self._keyword: places})
        return solution, reasons

    def _misses(self, given: Mapping[str, Array], rows: Array, places: Array) -> Array:
        """By what share the load is too great."""
        if not rows.size:
            return places
        wanted = given["load"][rows]
        loads = self._at(given, rows, places)[0].load
        return np.asarray((loads - wanted) / np.where(wanted, np.abs(wanted), 1))

    def _grid(self, given: Mapping[str, Array]) -> Array:
        """For each row: values over many decades, and closer ones where a range may end."""
        dimensions = {key: self.formula.dimensions[key.rstrip("_")] for key in given}
        own, count = self._forward.dimensions[self.name], len(given["load"])
        if own == ANGLE:
            return np.tile(np.linspace(-np.pi, np.pi, 145), (count, 1))
        sized = [key for key, each in dimensions.items() if each not in (ANGLE, NUMBER)]
        sized = [key for key in sized if given[key].all()]
        size, alike = np.ones(count), [given[k] for k in given if dimensions[k] == own]
        if own != NUMBER and sized:
            logs = np.nan_to_num(np.log(np.abs([given[key] for key in sized])), posinf=0)
            powers = np.array([dimensions[key] for key in sized], dtype=float)
            size = np.exp(np.array(own, dtype=float) @ np.linalg.lstsq(powers, logs)[0])
        near = (np.outer(each, np.linspace(0, 2, 17)) for each in (size, *alike))
        grid = np.nan_to_num(np.hstack([np.outer(size, _MULTIPLES), *near]), posinf=0, neginf=0)
        probes = -np.outer(size, _MULTIPLES[::12])
        rows = np.repeat(np.arange(count), probes.shape[1])
        may_be_negative = np.isfinite(self._misses(given, rows, probes.ravel())).any()
        return np.hstack([grid, -grid]) if may_be_negative else grid

    def _answers(self, given: Mapping[str, Array]) -> list[tuple[float, str]]:
        grid, answers = self._grid(given), []
        found = sample(partial(self._misses, given), grid)
        starts = np.searchsorted(found.rows, np.arange(len(grid) + 1))
        for row, wanted in enumerate(given["load"].tolist()):
            own = slice(starts[row], starts[row + 1])
            places, misses = found.places[own], found.values[own]
            zeros = zeros_among(places, misses)
            if len(zeros) == 1 and np.isclose(*zeros[0], rtol=1e-5, atol=1e-12 * np.median(places)):
                answers.append((float(places[np.nanargmin(np.abs(misses))]), ""))
            elif zeros:
                answers.append((np.nan, self._several(zeros, wanted, places[-1])))
            elif not np.isfinite(wanted):
                answers.append((np.nan, f"load must be finite (got load = {wanted})."))
            elif np.isnan(misses).all():
                middle = np.median(places[places > 0], keepdims=True)
                why = self._at(given, np.array([row]), middle)[1][0]
                answers.append((np.nan, f"No value of {self.name} has a load. {why}"))
            else:
                answers.append((np.nan, self._none(wanted + misses * (abs(wanted) or 1), wanted)))
        return answers

    def _several(self, zeros: list[tuple[float, float]], wanted: float, last: float) -> str:
        def words(low: float, high: float) -> str:
            if np.isclose(low, high, rtol=1e-5, atol=0):
                return f"{low:.6g}"
            return f"any from {low:.6g} " + ("up" if high == last else f"to {high:.6g}")

        listing = ", ".join(words(*each) for each in zeros[:4]) + ", …" * (len(zeros) > 4)
        return (
            f"More than one value of {self.name} gives this load (got load = {wanted:.6g}): "
            f"{listing}. Choose among them, or narrow its range in the declaration."
        )

    def _none(self, loads: Array, wanted: float) -> str:
        below, above = loads[loads < wanted], loads[loads > wanted]
        if below.size and above.size:
            why = f"the load jumps from {below.max():.6g} to {above.min():.6g}"
        else:
            why = (
                f"the most is {below.max():.6g}"
                if below.size
                else f"the least is {above.min():.6g}"
            )
        return (
            f"No value of {self.name} gives this load (got load = {wanted:.6g}): {why}. "
            "Change the load, or another input."
        )
