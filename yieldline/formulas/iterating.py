"""A module that iterates, with machine code for its scans, its Newton steps and its roots.

All else is the module's own: its checks, its errors, the load at the point that is found, and the
search of the whole box where a scan finds something lower.
"""

import inspect
from collections.abc import Callable
from functools import cache, partial
from types import FunctionType
from typing import Any

import numpy as np
from numba import float64, int64, types, void

from yieldline.codegen.python.iteration_lanes import WIDTH, newton_lanes, root_lanes, scan_lanes
from yieldline.codegen.python.lanes import Lanes
from yieldline.codegen.python.tape import UntraceableError
from yieldline.derivations.minimiser.bracketing import _MISS_ALLOWED
from yieldline.derivations.minimiser.iteration import _placed
from yieldline.derivations.minimiser.newton import _MOST_STEPS, _shared
from yieldline.formulas import drivers
from yieldline.formulas.machine_code import machine_code

_KERNEL = void(float64[::1], float64[::1])
_TABLE, _TABLES = float64[:, ::1], float64[:, :, ::1]
_ARGUMENTS = {
    "best_of_slices": (_TABLES, _TABLE, int64[:, ::1], _TABLE),
    "stationary": (int64, int64, _TABLE, _TABLES, _TABLES),
    "zero_between": (int64, float64, _TABLE, _TABLE, float64[::1]),
}
# Where each row has a box of its own, so many rows' points are placed at once.
_ROWS_PLACED_AT_ONCE = 16


@cache
def with_kernels(load: Any) -> Callable[..., Any]:
    """The `load` of a copy of the module, in which kernels do the inner loops."""
    own = load.__globals__
    names = dict(own)
    for name, each in own.items():
        if isinstance(each, FunctionType) and each.__globals__ is own:
            names[name] = FunctionType(each.__code__, names, name, each.__defaults__)
            names[name].__kwdefaults__ = each.__kwdefaults__
    kernels = _Kernels()
    # A search that an earlier version wrote is made of other parts, and is left as it is.
    swapped: list[Any] = [_best_of_slices, _stationary] * ("_best_of_slices" in own)
    for quick in swapped + [_zero_between] * ("_zero_between" in own):
        names[quick.__name__] = partial(_either, partial(quick, kernels), own[quick.__name__])
    return names["load"]


def _either(quick: Callable[..., Any], usual: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return quick(*arguments)
    except UntraceableError:
        return usual(*arguments)


class _Kernels:
    """Those of one module. It defines its inner functions anew in each call, from the same code."""

    def __init__(self) -> None:
        self._made: dict[Any, tuple[Lanes, Any]] = {}

    def get(self, record: Callable[..., Lanes], functions: list[Any], *rest: Any) -> Any:
        key = (record, *(each.__code__ for each in functions), *rest)
        if key not in self._made:
            if any(
                each.__closure__ or "_zero_between" in each.__code__.co_names for each in functions
            ):
                raise UntraceableError("a function that rests on more than its arguments")
            lanes = record(*functions, *rest)
            self._made[key] = lanes, machine_code(lanes.source, "kernel", _KERNEL, {"contract"})
        return self._made[key]


@cache
def _driver(name: str) -> Any:
    signature = void(types.FunctionType(_KERNEL), *_ARGUMENTS[name])
    return machine_code(inspect.getsource(drivers), name, signature, set())


def _best_of_slices(
    kernels: _Kernels,
    value: Any,
    margins: Any,
    shares: Any,
    slices: int,
    sides: Any,
    given: Any,
    weights: Any,
) -> tuple[Any, Any]:
    count, counts = sides.shape[2], (len(shares), len(given), len(weights))
    lanes, kernel = kernels.get(scan_lanes, [value, margins], counts, shares.shape[-1] // slices)
    fixed, ends = lanes.fixed_for([*given[..., 0], *weights[..., 0]], count), _shared(sides)
    chosen, least = np.empty((count, slices), dtype=np.int64), np.empty((count, slices))
    most = _ROWS_PLACED_AT_ONCE if ends.shape[2] > 1 else count
    for first in range(0, count, most):
        rows = slice(first, first + most)
        x = np.ascontiguousarray(_placed(shares, ends[:, :, rows]))
        _driver("best_of_slices")(kernel, x, fixed[rows], chosen[rows], least[rows])
    return chosen, least


def _stationary(
    kernels: _Kernels, slopes: Any, face: Any, starts: Any, sides: Any, given: Any, is_patient: bool
) -> Any:
    count, rows, _ = starts.shape
    lanes, kernel = kernels.get(newton_lanes, [slopes], tuple(face), count, len(given))
    ends = sides.reshape(3 * count, rows)
    fixed = lanes.fixed_for([*given[..., 0], *ends, float(is_patient)], rows)
    found = np.full((2 * count, *starts.shape[1:]), np.nan)
    _driver("stationary")(kernel, WIDTH, _MOST_STEPS, fixed, np.ascontiguousarray(starts), found)
    return found.reshape(2, *starts.shape)


def _zero_between(kernels: _Kernels, equation: Any, low: Any, high: Any, *inputs: Any) -> Any:
    lanes, kernel = kernels.get(root_lanes, [equation], len(inputs))
    shape = np.broadcast_shapes(*map(np.shape, (low, high, *inputs)))
    ends = np.array([np.broadcast_to(end, shape).ravel() for end in (low, high)], dtype=float)
    given = [np.broadcast_to(each, shape).ravel() if np.ndim(each) else each for each in inputs]
    found = np.full(ends.shape[1], np.nan)
    fixed = lanes.fixed_for(given, found.size)
    _driver("zero_between")(kernel, WIDTH, _MISS_ALLOWED, fixed, ends, found)
    return found.reshape(shape)
