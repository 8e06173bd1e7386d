"""A local search under limits, by NLopt's SLSQP. SciPy's takes longer to load than to run."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import nlopt
import numpy as np

from yieldline.derivations.algebra.numeric import Array

# For a forward difference: the root of the rounding error.
_STEP = 2.0**-26
# What stands for a value that does not exist, so that the line search backs away from it.
_WALL = 1e30


def descend(
    function: Callable[[Array], Array], start: Array, tolerance: float, most_calls: int
) -> Array:
    """Where a search from `start` ends. `function` gives the value to be made least, and then
    each margin that must not be negative.
    """
    count = len(function(start)) - 1
    known: dict[bytes, list[Any]] = {}
    # The lowest point that meets the limits but for rounding, and else the last one tried.
    best, least = start, math.inf

    def at(x: Array, with_slopes: bool) -> tuple[Array, Array]:
        nonlocal best, least
        if (key := x.tobytes()) not in known:
            values = function(x)
            known[key] = [values, None]
            is_inside = values[1:].min(initial=0) > -1e-9
            if np.isfinite(values).all() and (
                values[0] < least if is_inside else least == math.inf
            ):
                best, least = x.copy(), values[0] if is_inside else least
        values, slopes = known[key]
        if with_slopes and slopes is None:
            steps = _STEP * np.maximum(np.abs(x), 1e-3)
            moved = np.array([function(row) for row in x + np.diag(steps)])
            slopes = known[key][1] = np.nan_to_num(
                (moved - values).T / steps, nan=0, posinf=0, neginf=0
            )
        return values, slopes

    def value(x: Array, gradient: Array) -> float:
        values, slopes = at(x, gradient.size > 0)
        if gradient.size:
            gradient[:] = slopes[0]
        return float(values[0]) if abs(values[0]) < _WALL else _WALL

    def excesses(result: Array, x: Array, gradient: Array) -> None:
        values, slopes = at(x, gradient.size > 0)
        result[:] = np.where(np.abs(values[1:]) < _WALL, -values[1:], 1.0)
        if gradient.size:
            gradient[:] = -slopes[1:]

    search = nlopt.opt(nlopt.LD_SLSQP, len(start))
    search.set_min_objective(value)
    search.add_inequality_mconstraint(excesses, [1e-12] * count)
    search.set_ftol_abs(tolerance)
    search.set_maxeval(most_calls)
    # It gives up so where rounding stops it, or the limits contradict each other to first order.
    with suppress(nlopt.RoundoffLimited, nlopt.runtime_error, nlopt.invalid_argument):
        search.optimize(start)
    return best
