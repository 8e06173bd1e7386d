"""The root of a rising function, for many rows at once.

Generated modules carry a copy of this file from the line after the imports, so it may use
NumPy alone.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

_MISS_ALLOWED = 1e-10


def _zero_between(equation: Callable[..., Any], low: Any, high: Any, *inputs: Any) -> Any:
    """Newton's method, kept inside its bracket by bisection. NaN where that holds no root.

    `equation` takes the unknown and the inputs. It gives a relative miss, and its slope.
    """
    shape = np.broadcast_shapes(*(np.shape(each) for each in (low, high, *inputs)))
    x, high = (np.broadcast_to(end, shape).ravel() for end in (low, high))
    given = [np.broadcast_to(each, shape).ravel() if np.ndim(each) else each for each in inputs]
    found = np.full(x.size, np.nan)
    miss, slope = equation(x, *given)
    if np.isnan(miss).any():
        # The equation may be 0 × inf at the very end.
        x = np.where(np.isnan(miss), x + 1e-100 * (high - x), x)
        miss, slope = equation(x, *given)
    # A root at an end of the bracket must not be lost to rounding.
    rows = np.flatnonzero((miss <= _MISS_ALLOWED) & (x <= high))
    x, high, miss, slope, *given = _rows(rows, x, high, miss, slope, *given)
    beyond = equation(high, *given)[0] if rows.size else miss
    found[rows] = np.where(np.abs(beyond) <= _MISS_ALLOWED, high, np.nan)
    going = np.flatnonzero(beyond > _MISS_ALLOWED)
    rows, x, high, miss, slope, *given = _rows(going, rows, x, high, miss, slope, *given)
    low, before = x, np.zeros(x.size)
    for _ in range(2000):
        if not rows.size:
            break
        ahead = x - miss / slope
        is_inside = (low <= ahead) & (ahead <= high)
        size = np.abs(miss)
        # A Newton step squares the miss, so the last two foretell the next.
        is_done = size * size * size <= 1e-13 * before * before
        before = np.minimum(size, 1e-2)
        if not is_inside.all():
            is_near = size <= _MISS_ALLOWED
            ahead = np.where(is_inside, ahead, np.where(is_near, x, (low + high) / 2))
            is_done, before = is_done & is_inside, before * is_inside
        is_done |= (size <= _MISS_ALLOWED) | (ahead == x)
        # Dropping rows costs more than carrying a few.
        if 4 * np.count_nonzero(is_done) >= rows.size:
            found[rows] = np.where(is_done, ahead, np.nan)
            going = np.flatnonzero(~is_done)
            rows, ahead, low, high, before = _rows(going, rows, ahead, low, high, before)
            given = _rows(going, *given)
        x = ahead
        miss, slope = equation(x, *given)
        is_short = miss < 0
        low, high = np.where(is_short, x, low), np.where(is_short, high, x)
    # Only rounding in the miss keeps a row going for so long, and it is then at its root.
    found[rows] = x
    return found.reshape(shape)


def _rows(rows: Any, *columns: Any) -> list[Any]:
    """These rows of each column. A number stands for a whole column."""
    return [c[rows] if np.ndim(c) and c.size > rows.size else c for c in columns]
