"""The loops that feed the kernels of an iteration. Numba compiles this file.

Each does what its namesake in a generated module does. A kernel works on all lanes of a table at
once, and a lane whose work is done is given the next start.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable


@register_jitable
def _place_of_least(scores: Any) -> int:
    """Floats are ordered as whole numbers here, since those are compared many at a time."""
    most = 2**63 - 1
    bits, lowest, place = scores.view(np.int64), most, scores.size
    for i in range(scores.size):
        lowest = min(lowest, bits[i] ^ ((bits[i] >> 63) & most))
    lowest ^= (lowest >> 63) & most
    for i in range(scores.size):
        place = min(place, i if bits[i] == lowest else scores.size)
    return place


def best_of_slices(kernel: Any, x: Any, fixed: Any, chosen: Any, least: Any) -> None:
    """Fill `chosen` and `least`. `x` has the points of each row, or one set for all."""
    count, length = x.shape[0], x.shape[2] // least.shape[1]
    table = np.empty((count + 2) * length)
    values, broken = table[count * length : (count + 1) * length], table[(count + 1) * length :]
    for part in range(least.shape[1]):
        for row in range(len(fixed)):
            for n in range(count if row < x.shape[1] else 0):
                source, target = x[n, row, part * length :], table[n * length :]
                for i in range(length):
                    target[i] = source[i]
            kernel(table, fixed[row])
            place = _place_of_least(values)
            if values[place] == np.inf:
                place = _place_of_least(broken)
            chosen[row, part], least[row, part] = part * length + place, values[place]


def stationary(kernel: Any, width: int, most_steps: int, fixed: Any, x: Any, found: Any) -> None:
    """Fill `found`, which holds NaN, with where starts settle and then where they are given up."""
    count, rows, starts = x.shape
    state = 2 * count * width
    table = np.zeros(2 * state + (3 + fixed.shape[1]) * width)
    now, after, known = table[:state], table[state:], table[2 * state + 3 * width :]
    how, is_going = table[2 * state :], table[2 * state + 2 * width :]
    # The row and the start that each lane works on, and the sweep that is its last.
    own_row, own_start, last = np.full(width, -1), np.full(width, 0), np.full(width, 0)
    free = np.full(width, 0)
    row = start = busy = sweep = 0
    while busy or row < rows:
        for i in range(state):
            now[i] = after[i]
        # Without a branch, which the processor could not guess.
        freed = 0
        for lane in range(width):
            free[freed] = lane
            freed += (is_going[lane] == 0) | (sweep >= last[lane])
        for lane in free[:freed]:
            if own_row[lane] >= 0:
                for end in range(2):
                    for n in range(count if how[end * width + lane] else 0):
                        found[end * count + n, own_row[lane], own_start[lane]] = now[
                            n * width + lane
                        ]
                own_row[lane], last[lane], busy = -1, 0, busy - 1
            if row < rows:
                for n in range(count):
                    now[n * width + lane], now[(count + n) * width + lane] = x[n, row, start], 0.0
                for n in range(fixed.shape[1]):
                    known[n * width + lane] = fixed[row, n]
                own_row[lane], own_start[lane], last[lane] = row, start, sweep + most_steps
                row, start = (row, start + 1) if start + 1 < starts else (row + 1, 0)
                busy += 1
        kernel(table, table)
        sweep += 1


def zero_between(
    kernel: Any, width: int, allowed: float, fixed: Any, ends: Any, found: Any
) -> None:
    """Fill `found`, which holds NaN. `ends` has the low and the high end of each bracket."""
    table = np.zeros((3 + fixed.shape[1]) * width)
    misses, slopes = table[width:], table[2 * width :]
    before, beyond, is_going = np.zeros(width), np.zeros(width), np.zeros(width, np.bool_)
    for first in range(0, found.size, width):
        low, high, own = ends[0, first:], ends[1, first:], found[first:]
        lanes = min(width, own.size)
        for lane in range(lanes):
            table[lane] = high[lane]
            for n in range(fixed.shape[1]):
                table[(3 + n) * width + lane] = fixed[first + lane, n]
        kernel(table, table)
        for lane in range(lanes):
            beyond[lane], table[lane], before[lane] = misses[lane], low[lane], 0.0
        kernel(table, table)
        is_undefined = False
        for lane in range(lanes):
            # The equation may be 0 × inf at the very end.
            if np.isnan(misses[lane]):
                low[lane] += 1e-100 * (high[lane] - low[lane])
                table[lane], is_undefined = low[lane], True
        if is_undefined:
            kernel(table, table)
        for lane in range(lanes):
            is_open = misses[lane] <= allowed and low[lane] <= high[lane]
            if is_open and abs(beyond[lane]) <= allowed:
                own[lane] = high[lane]
            is_going[lane] = is_open and beyond[lane] > allowed
        for step in range(2000):
            going = 0
            for lane in range(lanes):
                if not is_going[lane]:
                    continue
                x, miss, size = table[lane], misses[lane], abs(misses[lane])
                if step:
                    low[lane], high[lane] = (x, high[lane]) if miss < 0 else (low[lane], x)
                ahead, is_done = x - miss / slopes[lane], size <= allowed
                if low[lane] <= ahead <= high[lane]:
                    is_done |= size * size * size <= 1e-13 * before[lane] * before[lane]
                    before[lane] = min(size, 1e-2)
                else:
                    ahead, before[lane] = x if is_done else (low[lane] + high[lane]) / 2, 0.0
                own[lane] = table[lane] = ahead
                is_going[lane] = not (is_done or ahead == x)
                going += is_going[lane]
            if not going:
                break
            kernel(table, table)
