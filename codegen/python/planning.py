"""Specialise array code for the inputs of one call.

The code runs once on stand-ins that know the least and the greatest of their rows. What those
decide is never worked out: a term that is zero, a check that all rows meet, a regime that none
reaches. The rest is written down, and then done for each block of rows in a few reused arrays.
Each operation that is left rounds as it did, so the results are the same.

Generated modules carry a copy of this file from the line after the imports, so it may use
NumPy and the standard library alone.
"""

import math as _math
from collections.abc import Callable
from typing import Any

import numpy as np

# On either side of zero these only rise or only fall with each argument, and so does rounding.
# Their bounds therefore hold for floats exactly.
_MONOTONE = {
    *(np.add, np.subtract, np.multiply, np.divide, np.negative, np.square, np.sqrt, np.absolute),
    *(np.maximum, np.minimum, np.less, np.less_equal, np.greater, np.greater_equal, np.isfinite),
    *(np.bitwise_and, np.bitwise_or, np.invert),
}
# The number that leaves the other argument as it is: on either side, and as the second.
_EITHER_SIDE: dict[Any, int] = {np.add: 0, np.multiply: 1, np.bitwise_and: 1, np.bitwise_or: 0}
_NEUTRAL = {**_EITHER_SIDE, np.subtract: 0, np.divide: 1}


class _Column(np.lib.mixins.NDArrayOperatorsMixin):
    """Stands for an array whose rows lie between two bounds. Those are NaN if they are unknown."""

    def __init__(self, plan: "_Plan", low: Any, high: Any) -> None:
        self.plan, self.is_bounded = plan, bool(-np.inf < low <= high < np.inf)
        # The bounds, and the value between them that is nearest to zero.
        ends = [low, min(max(low, type(low)(0)), high), high]
        self.ends = np.array(ends if self.is_bounded else [np.nan])
        # What makes it. An input has nothing here.
        self.function: Any = None
        self.arguments: tuple[Any, ...] = ()

    def __array_ufunc__(self, ufunc: Any, _: str, *arguments: Any) -> Any:
        if (cheaper := _cheaper(ufunc, arguments[0], arguments[-1])) is not None:
            return cheaper
        ends = [x.ends if isinstance(x, _Column) else np.array([x]) for x in arguments]
        corners = (ufunc.outer if len(ends) == 2 else ufunc)(*ends).ravel().tolist()
        is_bounded = all(x.is_bounded for x in arguments if isinstance(x, _Column))
        if not (is_bounded and ufunc in _MONOTONE and _math.isfinite(sum(corners))):
            corners = [False, True] if isinstance(corners[0], bool) else [np.nan]
        low, high = min(corners), max(corners)
        return np.array(low)[()] if low == high else self.plan.step(ufunc, arguments, low, high)

    def __array_function__(self, function: Any, _: Any, arguments: Any, __: Any) -> Any:
        if function is np.clip:
            return np.minimum(np.maximum(arguments[0], arguments[1]), arguments[2])
        if function is not np.where:
            return NotImplemented
        if not isinstance(arguments[0], _Column):
            chosen = arguments[1 if arguments[0] else 2]
            return chosen if isinstance(chosen, _Column) else np.float64(chosen)
        return self.plan.step(_choose, arguments)

    def __bool__(self) -> bool:
        raise TypeError("A plan cannot branch on its rows.")

    def any(self) -> bool:
        """Assume that no row needs special care. The plan gives up on a block where one does."""
        self.plan.require(~self)
        return False


def _cheaper(ufunc: Any, first: Any, last: Any) -> Any:
    """The same floats with less work, where one argument is a number. Otherwise None."""
    if not isinstance(first, _Column):
        return last if first == _EITHER_SIDE.get(ufunc) else None
    if isinstance(last, _Column):
        return None
    if last == _NEUTRAL.get(ufunc) or (ufunc is np.maximum and first.ends[0] >= last):
        return first
    if ufunc is np.divide and last in (2, 4, 8, 16):
        return first * (1 / last)
    return np.square(first) if ufunc is np.power and last == 2 else None


class _Plan:
    """The operations on the given arrays, and what their rows must meet for those to be enough."""

    def __init__(self, given: dict[str, Any]) -> None:
        self.inputs = {
            name: _Column(self, float(value.min()), float(value.max())) if value.ndim else value
            for name, value in given.items()
        }
        self._is_sound: Any = np.True_
        self._columns: dict[Any, _Column] = {}

    def require(self, condition: Any) -> None:
        self._is_sound = self._is_sound & condition

    def step(self, function: Any, arguments: Any, low: Any = np.nan, high: Any = np.nan) -> _Column:
        """The stand-in for what `function(*arguments, out)` writes. A repeat is done once."""
        key = function, *map(_key, arguments)
        column = self._columns.setdefault(key, _Column(self, low, high))
        column.function, column.arguments = function, arguments
        return column

    def runner(self, result: Any, size: int) -> Callable[[dict[str, Any]], Any]:
        """A function of a block of so many rows. It gives the result, or None if it gives up."""
        # An input stands as its name, since each block brings its own array.
        arrays: dict[int, Any] = {id(x): name for name, x in self.inputs.items()}
        free: dict[Any, list[Any]] = {}

        def array_for(x: Any, shape: Any = ()) -> Any:
            if not isinstance(x, _Column):
                return np.full(shape, x, bool if np.result_type(x).kind == "b" else float)
            if id(x) not in arrays:
                spare = free.get(x.ends.dtype)
                arrays[id(x)] = spare.pop() if spare else _aligned_array(size, x.ends.dtype)
            return arrays[id(x)]

        # From the last step back: an array is taken at its last use, and is free above its step.
        found, is_sound, calls = array_for(result), array_for(self._is_sound), []
        for column in reversed(_steps_for(result, self._is_sound)):
            out = arrays.pop(id(column))
            free.setdefault(out.dtype, []).append(out)
            # These two are several times slower with a number than with an array.
            shape = size if column.function in (np.maximum, np.minimum) else ()
            calls.append((column.function, [array_for(x, shape) for x in column.arguments], out))

        def run(block: dict[str, Any]) -> Any:
            def filled(x: Any) -> Any:
                return block[x] if isinstance(x, str) else x

            for function, arguments, out in reversed(calls):
                function(*map(filled, arguments), out=out)
            return filled(found) if is_sound.all() else None

        return run


def _key(x: Any) -> Any:
    return id(x) if isinstance(x, _Column) else float(x).hex()


def _best(cases: list[tuple[Any, ...]], pick: Any, or_nan: Any) -> Any:
    """`pick`, which is fmin or fmax, of the values whose conditions hold, as `or_nan` masks them.

    A last step that several share, such as a root, is done once on the best of what it is given.
    """
    alike: dict[Any, list[Any]] = {}
    for number, (applies, value) in enumerate(cases):
        function, inner, others = _last_step(value)
        key = (function, *map(_key, others)) if function else number
        alike.setdefault(key, []).append((applies, value, inner))
    best: Any = None
    for group in alike.values():
        applies, value, _ = group[0]
        if len(group) > 1:
            function, _, others = _last_step(value)
            opposite = np.fmax if pick is np.fmin else np.fmin
            inside = [(when, inner) for when, _, inner in group]
            chosen = _best(inside, opposite if function is np.negative else pick, or_nan)
            value = function(chosen, *others)
        elif isinstance(applies, _Column):
            value = applies.plan.step(or_nan, (applies, value))
        best = value if best is None else pick(best, value)
    return best


def _last_step(value: Any) -> tuple[Any, Any, tuple[Any, ...]]:
    """Its function, argument and further arguments, if it keeps or reverses the order of values."""
    if not isinstance(value, _Column):
        return None, value, ()
    function, arguments = value.function, value.arguments
    if function in (np.sqrt, np.negative, np.maximum):
        return function, arguments[0], arguments[1:]
    orders = {np.multiply: [arguments, arguments[::-1]], np.divide: [arguments]}
    for inner, factor in orders.get(function, []):
        if (factor.ends[0] if isinstance(factor, _Column) else factor) > 0:
            return function, inner, (factor,)
    return None, value, ()


def _steps_for(*wanted: Any) -> list[_Column]:
    """What these need, each as late as it can be, so that few arrays are alive at once."""
    steps: dict[int, _Column] = {}
    waiting = [(x, False) for x in reversed(wanted)]
    while waiting:
        x, is_ready = waiting.pop()
        if is_ready:
            steps[id(x)] = x
        elif isinstance(x, _Column) and x.function and id(x) not in steps:
            waiting += [(x, True), *((each, False) for each in reversed(x.arguments))]
    return [*steps.values()]


def _choose(condition: Any, first: Any, second: Any, out: Any) -> None:
    out[:] = np.where(condition, first, second)


def _aligned_array(size: int, dtype: Any) -> Any:
    """Vector instructions are slower on an array that starts inside a line of the cache."""
    memory = np.empty(size * dtype.itemsize + 64, np.uint8)
    return memory[-memory.ctypes.data % 64 :][: size * dtype.itemsize].view(dtype)
