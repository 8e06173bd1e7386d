"""What `table` and `calibrate` print."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from yieldline.formulas.evaluation import side_of
from yieldline.tables.calibration import Calibration
from yieldline.tables.fitting import ROOT, Fit, Statistics
from yieldline.tables.results import Table

_MOST_LISTED = 20
_JSON_KEYS = ("overall", "regimes", "times_root_f_c", "fits", "not_selected", "units", "notes")


def table_text(result: Table, sought: str | None = None) -> str:
    count = int((result.regime > 0).sum())
    others = len(result.rows) - count - len(result.left_out)
    summary = f"{count} of {len(result.rows)} rows have a load ({result.bound})."
    if sought:
        summary = f"{count} of {len(result.rows)} rows have a value of {sought}"
        summary += f" ({side_of(result.bound)})."
    parts = [_inputs(result.inputs), _left_out(result.left_out, others), result.notes, [summary]]
    return "\n\n".join(filter(None, map("\n".join, parts)))


def calibration_text(result: Calibration) -> str:
    rows: list[tuple[str, Statistics]] = [("all", result.overall)]
    rows += [(f"  regime {number}", each) for number, each in result.regimes.items()]
    if result.times_root_f_c:
        rows.append(("all, times √f_c", result.times_root_f_c))
    notes = list(result.notes)
    for name, fit in result.fits.items():
        law = _law(name, fit)
        rows.append((f"fitted ν = {law}", fit.overall))
        if fit.held_out:
            rows.append((f"  each of {result.series} series held out", fit.held_out))
        if fit.capped:
            notes.append(f"{law} is above 1 for {fit.capped} of the tests, which have ν = 1.")
    if result.times_root_f_c:
        notes.append(
            f"Under the root, f_c is in {result.units.get('f_c', 'the unit of the data')}."
        )
    if result.ranges:
        notes.append("The power law takes these units, and says nothing outside these ranges:")
    for name, (low, high, unit) in result.ranges.items():
        notes.append(f"  {name} from {low:.4g} to {high:.4g} {unit}".rstrip())
    width = max(len(label) for label, _ in rows)
    lines = [f"{'test/predicted':{width}}  {'count':>6}  {'mean':>7}  {'CoV':>7}"]
    for label, each in rows:
        cov = "-" if each.cov is None else f"{100 * each.cov:.1f} %"
        lines.append(f"{label:{max(width, 14)}}  {each.count:6}  {each.mean:7.3f}  {cov:>7}")
    parts = [_inputs(result.inputs), lines, notes, _left_out(result.left_out, result.not_selected)]
    return "\n\n".join(filter(None, map("\n".join, parts)))


def _law(name: str, fit: Fit) -> str:
    if not fit.exponents:
        return f"{fit.value:#.3g}" + "/√f_c" * (name == ROOT)
    bases = {each: each if each.isidentifier() else f"({each})" for each in fit.exponents}
    powers = (f"{bases[each]}^{power:.3f}" for each, power in fit.exponents.items())
    return " ".join([f"{fit.value:#.4g}", *powers])


def calibration_record(result: Calibration) -> dict[str, Any]:
    """What belongs to a power law or to series is there only if those were asked for."""
    whole = asdict(result)
    for fit in whole["fits"].values():
        for key in (key for key in ("exponents", "held_out") if not fit[key]):
            del fit[key]
    ranges = {
        n: dict(zip(("low", "high", "unit"), r, strict=True)) for n, r in result.ranges.items()
    }
    asked = {key: each for key, each in (("ranges", ranges), ("series", result.series)) if each}
    left_out = [{"row": row, "reason": why} for row, why in result.left_out.items()]
    return {**{key: whole[key] for key in _JSON_KEYS}, **asked, "left_out": left_out}


def _inputs(sources: Mapping[str, str]) -> list[str]:
    return [f"{name:{max(map(len, sources))}} = {words}" for name, words in sources.items()]


def _left_out(left_out: Mapping[int, str], not_selected: int) -> Iterator[str]:
    if not_selected:
        yield f"Rows not selected: {not_selected}"
    if left_out:
        yield f"Rows left out: {len(left_out)}"
    for row, why in list(left_out.items())[:_MOST_LISTED]:
        yield f"  Row {row}: " + "".join(c if c.isprintable() else "?" for c in why)
    if len(left_out) > _MOST_LISTED:
        yield f"  and {len(left_out) - _MOST_LISTED} more. The file of --out has every reason."
