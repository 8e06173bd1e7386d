"""Evaluate a mechanism for inputs written as key=value, through its generated module."""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import asdict
from importlib import import_module
from typing import Any

from yieldline.derivations.errors import Faults, InputError, suggestion
from yieldline.loading import catalogue


def evaluated(target: str, pairs: Sequence[str], time_limit: float) -> dict[str, Any]:
    faults = Faults()
    values = _read(pairs, faults)
    solve = _solver(target, time_limit)
    # A name that Python reserves has an underscore added in the module.
    parameters = {name.rstrip("_"): p for name, p in inspect.signature(solve).parameters.items()}
    for name in values.keys() - parameters.keys():
        faults.add(f"'{name}' is not an input.{suggestion(name, parameters)}")
    for name, parameter in parameters.items():
        if parameter.default is parameter.empty and name not in values:
            faults.add(f"{name} is missing. Add {name}=VALUE.")
    known = {p.name: values.get(name, p.default) for name, p in parameters.items()}
    if not any(value in (None, inspect.Parameter.empty) for value in known.values()):
        try:
            solution = asdict(solve(**known))
        except ValueError as error:
            faults.add(*str(error).splitlines())
    faults.raise_any()
    load, regime = solution.pop("load"), solution.pop("regime")
    optimum = {name.rstrip("_"): value for name, value in solution.items() if not math.isnan(value)}
    return {"load": load, "regime": regime, "optimum": optimum}


def _read(pairs: Sequence[str], faults: Faults) -> dict[str, float | None]:
    values: dict[str, float | None] = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        name = name.rstrip("_")
        if not (name and equals):
            faults.add(f"'{pair}' is not of the form key=value. Write f_c=30, without spaces.")
        elif name in values:
            faults.add(f"{name} is given twice. Keep one.")
        else:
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


def _solver(target: str, time_limit: float) -> Callable[..., Any]:
    if target in catalogue():
        return import_module(f"yieldline.generated.{target}").solve
    from yieldline.codegen.module import python_module
    from yieldline.deriving import derive

    namespace: dict[str, Any] = {"__name__": __name__}
    exec(compile(python_module(derive(target, time_limit=time_limit)), target, "exec"), namespace)
    return namespace["solve"]
