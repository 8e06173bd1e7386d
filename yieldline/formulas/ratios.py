"""Notice a bare ratio that was probably meant as a percentage."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from yieldline.units.measures import Measure

# Within this factor a value is near its typical one.
_NEAR = 10


def percentages(
    namespace: Mapping[str, Any], given: Mapping[str, Measure]
) -> dict[str, np.ndarray]:
    """For each ratio of a module: where it is far from typical, and a hundredth of it is not."""
    found = {}
    for name, typical in namespace.get("_TYPICAL", {}).items():
        if name in given and given[name].unit is None:
            values = np.asarray(given[name].magnitude)
            if values.dtype.kind in "iuf":
                found[name] = (values / typical > _NEAR) & (values / typical <= 100 * _NEAR)
    return {name: rows for name, rows in found.items() if rows.any()}


def doubt_about(name: str, value: float, namespace: Mapping[str, Any], remedy: str) -> str:
    return (
        f"{name} = {value:g} is far above its typical {namespace['_TYPICAL'][name]:g}, and is "
        f"taken as {100 * value:g} %. If it is in per cent, {remedy}."
    )


def doubts_about(namespace: Mapping[str, Any], given: Mapping[str, Measure]) -> list[str]:
    """A sentence for the first such value of each input that was given directly."""
    firsts = {
        name: float(np.asarray(given[name].magnitude)[rows].flat[0])
        for name, rows in percentages(namespace, given).items()
    }
    return [doubt_about(n, x, namespace, f"write {n}={x:g}%") for n, x in firsts.items()]
