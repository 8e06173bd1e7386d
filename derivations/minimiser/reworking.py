"""Work a formula out again with many digits, in the rows where floating point lost too many.

Generated modules carry a copy of this file from the line after the imports, so it may use
NumPy and the standard library alone.
"""

import decimal as _decimal
from collections.abc import Callable
from typing import Any

import numpy as np

# In roundings. It leaves eleven digits.
_MOST_LOST = 1e5
_D = _decimal.Decimal


def _reworked(value: Any, lost: Any, wanted: Any, formula: Callable[..., Any], *inputs: Any) -> Any:
    """The value, from `formula` in the wanted rows where it is off by too many roundings."""
    doubtful = wanted & ~((lost <= _MOST_LOST) & np.isfinite(value))
    if not doubtful.any():
        return value
    doubtful, value, lost, *columns = np.broadcast_arrays(doubtful, value, lost, *inputs)
    table = np.stack([column[doubtful] for column in (value, lost, *columns)], axis=-1)
    rows, places = np.unique(table, axis=0, return_inverse=True)
    value = value.astype(float)
    value[doubtful] = np.array([_settled(formula, *row) for row in rows.tolist()])[places.ravel()]
    return value[()]


def _settled(formula: Callable[..., Any], value: float, lost: float, *inputs: float) -> float:
    if not np.isfinite(inputs).all():
        return value
    if lost < 1e14 and np.isfinite(value):
        return _beside(formula, inputs, 50, np.inf)
    # No digit is left, and the formula may be exactly 0/0. So come ever closer to the inputs.
    spread = max((abs(_D(str(x)).adjusted()) for x in inputs), default=0)
    near, nearer = (_beside(formula, inputs, 7 * n + 8 * spread, n) for n in (30, 45))
    if abs(nearer) <= 1e-3 * abs(near) < np.inf:
        return 0.0
    return nearer if abs(nearer - near) <= 1e-3 * abs(nearer) else value


def _beside(formula: Callable[..., Any], inputs: Any, digits: int, place: float) -> float:
    """Each input moves at this decimal place by its own amount, so that no equality survives."""
    with _decimal.localcontext(_decimal.Context(digits, _decimal.ROUND_HALF_EVEN, traps=[])):
        exact, step = [_D(x) for x in inputs], _D(10.0**-place)
        least = min(abs(x) for x in [*exact, _D(1)] if x)
        moved = (x + (x or least) * step * 97 / (101 + n**3 + n) for n, x in enumerate(exact))
        return float(formula(*moved))
