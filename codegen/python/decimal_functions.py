"""What `decimal` lacks, at the precision of its context.

A generated module carries a copy of those functions that its formulas call.
"""

import decimal as _decimal
from typing import Any

_D = _decimal.Decimal


def _surd(radicand: Any) -> Any:
    """A radicand is negative only by the rounding of an input."""
    return _D(0) if radicand < 0 else _D(radicand).sqrt()


def _either(condition: Any, value: Any, otherwise: Any) -> Any:
    return _D(value if condition else otherwise)


def _sine(x: Any, quarter_turns: int = 0) -> Any:
    """sin(x + quarter_turns π/2), by Taylor's series."""
    x = _D(x) if abs(x) < 7 else _D(x) % (8 * _arctangent(1, 1))
    total, term, n = _D(0), x if quarter_turns == 0 else _D(1), 1 - quarter_turns
    while term.is_finite() and total + term != total:
        total, term, n = total + term, -term * x * x / ((n + 1) * (n + 2)), n + 2
    return total + term


def _arctangent(y: Any, x: Any) -> Any:
    """The angle of the point (x, y), by halving it until Gregory's series is quick."""
    y, x = _D(y), _D(x)
    if x < 0:
        return _arctangent(-y, -x) + _arctangent(1, 1) * (-4 if y < 0 else 4)
    for _ in range(6):
        x += (x * x + y * y).sqrt()
    slope = y / x if y else y
    total, power, n = _D(0), slope, 1
    while power.is_finite() and total + power != total:
        total, power, n = total + power / n, -power * slope * slope, n + 2
    return 64 * (total + power)
