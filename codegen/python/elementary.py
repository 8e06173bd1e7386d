"""Elementary functions in plain arithmetic, which a processor can do for many numbers at once.

A call to the C library would make a kernel's loop take one number at a time. These are right to
a few roundings. They take terms of a tape.
"""

from collections.abc import Callable, Sequence
from math import factorial
from typing import Any

import numpy as np

# Each in parts whose products with a whole number are exact, after Cody and Waite.
_LOG_2 = (0.6931471803691238, 1.9082149292705877e-10)
_HALF_PI = (1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21)


def _polynomial(x: Any, coefficients: Sequence[float]) -> Any:
    """By Estrin's scheme, whose products need not wait for each other."""
    if len(coefficients) == 1:
        return coefficients[0]
    pairs = [*zip(coefficients[::2], [*coefficients[1::2], 0.0], strict=False)]
    return _polynomial(x * x, [low + high * x for low, high in pairs])


def _reduced(x: Any, parts: Sequence[float]) -> tuple[Any, Any]:
    """How many times a constant goes into x, and what is left."""
    times = np.rint(x * (1 / sum(parts)))
    for part in parts:
        x = x - times * part
    return times, x


def _exponential(x: Any) -> tuple[Any, Any, Any]:
    """a, b and c such that exp x = a b (1 + c). The first two are powers of 2 that are finite."""
    times, rest = _reduced(np.minimum(np.maximum(x, -750.0), 750.0), _LOG_2)
    half = np.floor(times * 0.5)
    series = rest * _polynomial(rest, [1 / factorial(n) for n in range(1, 14)])
    return x.tape.apply("two_to", half), x.tape.apply("two_to", times - half), series


def _exp(x: Any) -> Any:
    first, second, series = _exponential(x)
    return (1 + series) * first * second


def _expm1(x: Any) -> Any:
    first, second, series = _exponential(x)
    return np.where(x > 40, _exp(x), series * (first * second) + (first * second - 1))


def _sine(x: Any, quarters: int) -> Any:
    """Of an angle and so many right angles more. NaN where the angle has no digit left."""
    times, rest = _reduced(x, _HALF_PI)
    odd = rest * _polynomial(rest * rest, [(-1) ** n / factorial(2 * n + 1) for n in range(9)])
    even = _polynomial(rest * rest, [(-1) ** n / factorial(2 * n) for n in range(9)])
    turn = (times + quarters) - 4 * np.floor((times + quarters) * 0.25)
    value = np.where((turn == 1) | (turn == 3), even, odd)
    return np.where(np.abs(x) < 1e15, np.where(turn >= 2, -value, value), np.nan)


def _log(x: Any) -> Any:
    is_tiny = x < 1e-300
    scaled = np.where(is_tiny, x * 2.0**100, x)
    times = x.tape.apply("exponent_of", scaled * 2**-0.5) + 1
    rest = scaled * 0.25 * x.tape.apply("two_to", 2 - times)
    ratio = (rest - 1) / (rest + 1)
    series = ratio * _polynomial(ratio * ratio, [2 / (2 * n + 1) for n in range(11)])
    value = series + (times - np.where(is_tiny, 100.0, 0.0)) * sum(_LOG_2)
    return np.where(x > 0, np.where(x < np.inf, value, x), np.where(x == 0, -np.inf, np.nan))


IN_ARITHMETIC: dict[str, Callable[[Any], Any]] = {
    "exp": _exp,
    "expm1": _expm1,
    "log": _log,
    "sin": lambda x: _sine(x, 0),
    "cos": lambda x: _sine(x, 1),
    "tan": lambda x: _sine(x, 0) / _sine(x, 1),
}
