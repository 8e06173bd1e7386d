"""Evaluate a mechanism for inputs with or without units, through its generated module."""

import inspect
import math
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from yieldline import empirical
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.estimates import notes_on
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.formulas.inverse import Inverse
from yieldline.formulas.modules import Source, cancelled_inputs, module_for, unmet_notes
from yieldline.formulas.ratios import doubts_about
from yieldline.units import measures
from yieldline.units.conversion import MN_M, REQUIRED, Conversion, Formula, convert_inputs

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation

Wanted = str | Sequence[str] | None
# Every empirical formula holds in meganewtons and metres, and so in MPa.
_EMPIRICAL: dict[str, measures.Dimension] = {
    **dict.fromkeys(("f_c", "f_y", "f_full", "c"), measures.STRESS),
    **dict.fromkeys(("a", "t", "D", "d", "d_0", "e", "h", "p"), measures.LENGTH),
    **dict.fromkeys(("area_ratio", "key_ratio", "Phi", "rho", "tan_psi", "xi_s"), measures.NUMBER),
    "P": measures.FORCE,
}


def solve(
    target: Source, /, *, unit: Wanted = None, time_limit: float = TIME_LIMIT, **inputs: Any
) -> Any:
    """The load, its regime and the optimum, for `inputs` that may have units.

    `target` is a name in the catalogue, FILE.py, a declaration, a derivation or a generated module.
    The name of an empirical formula gives its value alone. An input is a Pint quantity, text such
    as "200mm", or bare. If inputs have units, then results are quantities. `unit` names one or more
    units for them, each for the results of its dimension. `time_limit` is for deriving the target.

    >>> import yieldline as yl
    >>> yl.solve("shear_plane_stress", rho=0.03, f_y=500, f_c=30).load
    15.0
    """
    faults = Faults()
    given = by_input_name(inputs, faults)
    like = next(filter(measures.is_quantity, inputs.values()), None)
    if isinstance(target, str) and target in empirical.__all__:
        conversion, value = _call(getattr(empirical, target), given, unit, faults)
        if "value" not in conversion.shown:
            return value
        shown, scale = conversion.shown["value"]
        return measures.as_quantity(value * scale, shown, like)
    module = module_for(target, time_limit=time_limit)
    conversion, found = _call(module.solve, given, unit, faults)
    for note in (*unmet_notes(module), *_doubts(module, given)):
        warnings.warn(note, stacklevel=2)
    quantities = {
        name: measures.as_quantity(getattr(found, name) * scale, shown, like)
        for name, (shown, scale) in conversion.shown.items()
    }
    return replace(found, **quantities)


def solve_for(
    name: str,
    target: Source,
    /,
    *,
    load: Any,
    unit: Wanted = None,
    time_limit: float = TIME_LIMIT,
    **inputs: Any,
) -> Any:
    """The value of the input `name` that gives a `load`, found numerically.

    `target`, the other `inputs`, `unit` and `time_limit` are as for `solve`, and arrays give an
    array. Raises InputError if no value gives the load, or more than one does.

    >>> import yieldline as yl
    >>> round(yl.solve_for("rho", "shear_plane_stress", load=12, f_y=500, f_c=30), 9)
    0.012
    """
    faults = Faults()
    given = by_input_name({**inputs, "load": load}, faults)
    inverse = inverse_of(target, name, time_limit)
    conversion, found = _call(inverse.solve, given, unit, faults, inverse.formula)
    for note in (*unmet_notes(inverse.module), *_doubts(inverse.module, given)):
        warnings.warn(note, stacklevel=2)
    key, value = next(iter(vars(found).items()))
    value = conversion.result(key, value if value.ndim else float(value))
    if key not in conversion.shown:
        return value
    like = next(filter(measures.is_quantity, given.values()), None)
    return measures.as_quantity(value, conversion.shown[key][0], like)


def inverse_of(target: Source, name: str, time_limit: float) -> Inverse:
    """A mechanism's module, turned round to give the input of this name."""
    if isinstance(target, str) and target in empirical.__all__:
        raise InputError(f"{target} is an empirical formula. Solve for an input of a mechanism.")
    module = module_for(target, time_limit=time_limit)
    return Inverse(module, formula_of(module.solve), re.sub("['′]$", "_prime", str(name)))


def evaluate_pairs(
    target: str,
    pairs: Sequence[str],
    time_limit: float,
    wanted: Wanted = None,
    sought: str | None = None,
) -> dict[str, Any]:
    """The result for inputs given as key=value, as `eval` shows it.

    `units` is there only if a result has one, and `notes` only if there is something to warn of.
    `for` has the input that is `sought`, by its name.
    """
    if target in empirical.__all__ and sought is None:
        conversion, value = call_with_units(getattr(empirical, target), pairs, wanted)
        result = {"value": conversion.result("value", value), "kind": "empirical"}
    else:
        module, function, formula = solver_for(target, sought, time_limit)
        faults = Faults()
        conversion, solution = _call(function.solve, _split(pairs, faults), wanted, faults, formula)
        found = {name: conversion.result(name, value) for name, value in vars(solution).items()}
        load, regime = found.pop("load"), found.pop("regime")
        optimum = {n.rstrip("_"): value for n, value in found.items() if not math.isnan(value)}
        result = {"load": load, "regime": regime, "optimum": optimum, "bound": module.BOUND}
        if formula.sought:
            result = {"for": {formula.sought: optimum.pop(formula.sought)}, **result}
        doubts = (f"Warning: {each}" for each in _doubts(module, split_pairs(pairs)))
        if notes := [*doubts, *unmet_notes(module), *notes_on(module.BOUND)]:
            result["notes"] = notes
    present = {*result, *result.get("optimum", ()), *result.get("for", ())}
    shown = {name.rstrip("_"): unit.text for name, (unit, _) in conversion.shown.items()}
    shown = {name: text for name, text in shown.items() if name in present}
    return {**result, "units": shown} if shown else result


def _doubts(module: Any, values: Mapping[str, Any]) -> list[str]:
    return doubts_about(vars(module), {n: measures.measure(n, v) for n, v in values.items()})


def solver_for(target: Source, sought: str | None, time_limit: float) -> tuple[Any, Any, Formula]:
    """A target's module, then what solves for its load or for an input, and that one's formula."""
    if sought is not None:
        inverse = inverse_of(target, sought, time_limit)
        return inverse.module, inverse, inverse.formula
    module = module_for(target, time_limit=time_limit)
    return module, module, formula_of(module.solve)


def side_of(bound: str) -> str:
    """On which side an input errs that is found from a result of this kind."""
    sides = {"lower bound": "safe", "upper bound": "unsafe", "unsafe lower bound": "unsafe"}
    side = f", so on the {sides[bound]} side" if bound in sides else ""
    return f"from the {bound}{side}"


def solver(derivation: "Derivation") -> Callable[..., Any]:
    """The `solve` of a derivation's module."""
    return module_for(derivation).solve


def formula_of(function: Callable[..., Any]) -> Formula:
    """What a generated or empirical function takes and gives."""
    if function.__module__ != empirical.__name__:
        module = function.__globals__
        cancelled = [name.rstrip("_") for name in cancelled_inputs(module)]
        formula = Formula.of(function, module["DIMENSIONS"])
        return replace(formula, cancelled=frozenset(cancelled), idle=module.get("_IDLE", {}))
    takes = {name: _EMPIRICAL[name] for name in inspect.signature(function).parameters}
    gives = measures.NUMBER if function.__name__.startswith("nu_") else measures.STRESS
    return Formula.of(function, {"value": gives, **takes}, MN_M)


def call_with_pairs(
    function: Callable[..., Any], pairs: Sequence[str]
) -> tuple[dict[str, float], Any]:
    """Every input in one consistent set, defaults included, and what the function returns."""
    conversion, result = call_with_units(function, pairs)
    return conversion.inputs, result


def call_with_units(
    function: Callable[..., Any], pairs: Sequence[str], wanted: Wanted = None
) -> tuple[Conversion, Any]:
    """Call a formula with inputs given as key=value. Also how they were converted."""
    faults = Faults()
    return _call(function, _split(pairs, faults), wanted, faults)


def _call(
    function: Callable[..., Any],
    values: Mapping[str, Any],
    wanted: Wanted,
    faults: Faults,
    formula: Formula | None = None,
) -> tuple[Conversion, Any]:
    formula, given = formula or formula_of(function), {}
    for name, value in values.items():
        with faults:
            given[name] = measures.measure(name, value)
    faults.add(*formula.unknown(values))
    missing = [n for n, each in formula.defaults.items() if each is REQUIRED and n not in values]
    faults.add(*(f"{name} is missing. Add {name}=VALUE." for name in missing))
    if not missing and len(given) == len(values):
        with faults:
            known = {name: each for name, each in given.items() if name in formula.keywords}
            conversion = convert_inputs(formula, known, wanted)
            try:
                result = function(**formula.arguments(conversion.inputs))
            except ValueError as error:
                words = map(conversion.explained, str(error).splitlines())
                raise InputError(*words, *doubts_about(function.__globals__, known)) from None
    faults.raise_any()
    return conversion, result


def split_pairs(pairs: Sequence[str]) -> dict[str, str]:
    """Arguments of the form key=value, by their keys."""
    faults = Faults()
    texts = _split(pairs, faults)
    faults.raise_any()
    return texts


def by_input_name(inputs: Mapping[str, Any], faults: Faults) -> dict[str, Any]:
    """Keyword arguments by the inputs' own names: a reserved one has an underscore added."""
    found = {name.rstrip("_"): value for name, value in inputs.items()}
    twice = [name for name in inputs if name.endswith("_") and name.rstrip("_") in inputs]
    faults.add(*(f"{name.rstrip('_')} is given twice. Keep one." for name in twice))
    return found


def _split(pairs: Sequence[str], faults: Faults) -> dict[str, str]:
    texts: dict[str, str] = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        name = re.sub("['′]$", "_prime", name.rstrip("_"))
        if not (name and equals):
            faults.add(f"'{pair}' is not of the form key=value. Write f_c=30, without spaces.")
        elif name in texts:
            faults.add(f"{name} is given twice. Keep one.")
        else:
            texts[name] = text
    return texts
