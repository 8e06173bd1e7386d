"""Evaluate a mechanism for inputs written as key=value, through its generated module."""

import inspect
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict
from importlib import import_module
from typing import TYPE_CHECKING, Any

from yieldline import empirical
from yieldline.derivations.errors import Faults, InputError, suggestion
from yieldline.loading import catalogue

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation


def evaluated(target: str, pairs: Sequence[str], time_limit: float) -> dict[str, Any]:
    if target in empirical.__all__:
        return {"value": called(getattr(empirical, target), pairs)[1], "kind": "empirical"}
    if target in catalogue():
        solve = import_module(f"yieldline.generated.{target}").solve
    else:
        from yieldline.deriving import derive

        solve = solver(derive(target, time_limit=time_limit))
    solution = asdict(called(solve, pairs)[1])
    load, regime = solution.pop("load"), solution.pop("regime")
    optimum = {name.rstrip("_"): value for name, value in solution.items() if not math.isnan(value)}
    return {"load": load, "regime": regime, "optimum": optimum, "bound": solve.__globals__["BOUND"]}


def solver(derivation: "Derivation") -> Callable[..., Any]:
    from yieldline.codegen.module import python_module

    namespace: dict[str, Any] = {"__name__": __name__}
    exec(compile(python_module(derivation), derivation.name, "exec"), namespace)
    return namespace["solve"]


def called(function: Callable[..., Any], pairs: Sequence[str]) -> tuple[dict[str, float], Any]:
    """Every input, defaults included, and what the function returns for them."""
    faults = Faults()
    values = _read(pairs, faults)
    # A name that Python reserves has an underscore added in the module.
    parameters = {name.rstrip("_"): p for name, p in inspect.signature(function).parameters.items()}
    for name in values:
        if name not in parameters:
            faults.add(f"'{name}' is not an input.{suggestion(name, parameters)}")
    inputs: dict[str, Any] = {name: values.get(name, p.default) for name, p in parameters.items()}
    missing = [name for name, value in inputs.items() if value is inspect.Parameter.empty]
    faults.add(*(f"{name} is missing. Add {name}=VALUE." for name in missing))
    if not missing and None not in values.values():
        try:
            result = function(**{parameters[name].name: value for name, value in inputs.items()})
        except ValueError as error:
            faults.add(*str(error).splitlines())
    faults.raise_any()
    return inputs, result


def split_pairs(pairs: Sequence[str]) -> dict[str, str]:
    faults = Faults()
    texts = _split(pairs, faults)
    faults.raise_any()
    return texts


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


def _read(pairs: Sequence[str], faults: Faults) -> dict[str, float | None]:
    values: dict[str, float | None] = {}
    for name, text in _split(pairs, faults).items():
        values[name] = None
        with faults:
            values[name] = _number(name, text)
    return values


def _number(name: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(
            f"{name}={text} is not a number. Write it like 0.5 or 3e4, without units."
        ) from None
