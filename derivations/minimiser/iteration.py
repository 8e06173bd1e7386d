"""Vectorised minimisation where no closed form exists.

Generated modules carry a copy of this file from the line after the imports, so it may use
NumPy alone. Every function passed in takes the unknowns, then the inputs, as arrays.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ROWS_AT_ONCE = 256


def _least_point(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    box: list[tuple[Any, Any]],
    inputs: list[Any],
    equations: Callable[..., list[Any]] | None = None,
) -> list[NDArray[Any]]:
    """The least value where no margin is negative, then the unknowns there; inf if nowhere.

    With equations, only their roots count. Without, the whole box is searched.
    """
    columns = np.broadcast_arrays(*(end for ends in box for end in ends), *inputs)
    table = np.stack([np.ravel(column) for column in columns]).astype(float)
    count = len(box)
    found = np.empty((count + 1, table.shape[1]))
    for start in range(0, table.shape[1], _ROWS_AT_ONCE):
        rows = table[:, start : start + _ROWS_AT_ONCE, None]
        low, high, given = rows[0 : 2 * count : 2], rows[1 : 2 * count : 2], rows[2 * count :]
        with np.errstate(all="ignore"):
            if equations is None:
                values, points = _evolve(value, margins, low, high, given)
            else:
                values, points = _roots(value, margins, equations, low, high, given)
        best = np.argmin(values, axis=-1)[None, :, None]
        both = np.concatenate([values[None], points])
        found[:, start : start + _ROWS_AT_ONCE] = np.take_along_axis(both, best, -1)[..., 0]
    return [row.reshape(columns[0].shape) for row in found]


def _lattice(dimensions: int, count: int) -> NDArray[Any]:
    """Evenly spread points in the unit cube, from the generalised golden ratio."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    steps = ratio ** -np.arange(1.0, dimensions + 1)
    return (0.31 + steps[:, None, None] * np.arange(count)) % 1


def _placed(share: NDArray[Any], low: NDArray[Any], high: NDArray[Any]) -> NDArray[Any]:
    """The unit cube mapped onto the box. An endless side spans many orders of magnitude."""
    middle = 2 * share - 1
    cases = np.broadcast_arrays(np.isfinite(high - low), np.isfinite(low), np.isfinite(high), share)
    places = [
        np.minimum(low + share * (high - low), high),
        low + (share / (1 + 1e-9 - share)) ** 2,
        high - ((1 - share) / (share + 1e-9)) ** 2,
    ]
    return np.select(cases[:3], places, middle / (1 + 1e-9 - np.abs(middle)) ** 2)


def _stacked(function: Callable[..., list[Any]], x: NDArray[Any], given: Any) -> NDArray[Any]:
    return np.stack(np.broadcast_arrays(x[0], *function(*x, *given)))[1:]


def _scored(
    value: Callable[..., Any], margins: Callable[..., list[Any]], x: NDArray[Any], given: Any
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The value, inf where a margin is broken, and by how much the margins are broken."""
    broken = np.maximum(-_stacked(margins, x, given), 0).sum(axis=0)
    values = value(*x, *given) + np.zeros_like(broken)
    allowed = (broken == 0) & np.isfinite(values)
    return np.where(allowed, values, np.inf), np.where(np.isnan(broken + values), np.inf, broken)


def _roots(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    equations: Callable[..., list[Any]],
    low: NDArray[Any],
    high: NDArray[Any],
    given: NDArray[Any],
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Newton's method from starts all over the box, and from the best points of a finer scan."""
    count = len(low)
    scan = _placed(_lattice(count, 512 * count), low, high)
    order = np.lexsort(_scored(value, margins, scan, given), axis=-1)[None, :, : 4 * count]
    x = np.concatenate([np.take_along_axis(scan, order, -1), scan[..., : 32 * count]], axis=-1)
    shape = x.shape
    x, low, high, given = (
        np.broadcast_to(a, (len(a), *shape[1:])).reshape(len(a), x[0].size).copy()
        for a in (x, low, high, given)
    )
    floor = np.where(np.isfinite(high - low), 1e-6 * (high - low), 1e-9)
    settled = np.zeros(x.shape[1], dtype=bool)
    moving = np.arange(x.shape[1])
    for _ in range(100):
        here = x[:, moving]
        size = np.abs(here) + floor[:, moving]
        step = _newton_step(equations, here, size, given[:, moving])
        there = here + step
        # Go only most of the way to a side of the box, where the value may have a pole.
        for side, beyond in ((low[:, moving], np.less), (high[:, moving], np.greater)):
            there = np.where(beyond(there, side), here + 0.9 * (side - here), there)
        x[:, moving] = there
        settled[moving] = (np.abs(step) <= 1e-8 * size).all(axis=0)
        moving = moving[(np.abs(there - here) > 1e-14 * size).any(axis=0)]
        if not moving.size:
            break
    # A root on a limit may miss it by rounding: allow what a tiny move would change.
    slack = _stacked(margins, x, given)
    nudges = 1e-12 * np.eye(count)[:, :, None] * (np.abs(x) + floor)
    leeway = sum(np.abs(_stacked(margins, x + nudge, given) - slack) for nudge in nudges)
    values = value(*x, *given) + np.zeros(x.shape[1])
    good = settled & np.isfinite(values) & (slack >= -np.nan_to_num(leeway)).all(axis=0)
    return np.where(good, values, np.inf).reshape(shape[1:]), x.reshape(shape)


def _newton_step(
    equations: Callable[..., list[Any]], x: NDArray[Any], size: NDArray[Any], given: Any
) -> NDArray[Any]:
    """NaN where the equations have no value or no single direction."""
    residual = _stacked(equations, x, given)
    moves = 1e-7 * np.eye(len(x))[:, :, None] * size
    changes = [_stacked(equations, x + m, given) - _stacked(equations, x - m, given) for m in moves]
    slopes = np.stack(changes).transpose(2, 1, 0) / 2e-7
    scale = np.abs(slopes).max(axis=2, keepdims=True)
    slopes, right = slopes / scale, -residual.T[:, :, None] / scale
    regular = np.abs(np.linalg.det(np.nan_to_num(slopes))) > 0
    step = np.full(right.shape, np.nan)
    step[regular] = np.linalg.solve(np.nan_to_num(slopes[regular]), right[regular])
    return step[:, :, 0].T * size


def _evolve(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    low: NDArray[Any],
    high: NDArray[Any],
    given: NDArray[Any],
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Differential evolution in separate groups, each started in its own slice of the box."""
    count, groups = len(low), 4
    members = 8 + 8 * count
    random = np.random.default_rng(0)
    scan = _lattice(count, groups * 512 * count)
    scan = scan[..., np.argsort(scan[0, 0])]
    scores = _scored(value, margins, _placed(scan, low, high), given)
    typical = np.abs(np.where(np.isfinite(scores[0]), scores[0], 0)).mean(axis=-1, keepdims=True)
    slices = [score.reshape(len(score), groups, -1) for score in scores]
    order = np.lexsort(slices, axis=-1)[..., :members]
    order = (order + np.arange(groups)[:, None] * slices[0].shape[-1]).reshape(len(order), -1)
    shares = scan[:, 0][:, order]
    values, broken = (np.take_along_axis(score, order, -1) for score in scores)
    first = np.repeat(np.arange(groups) * members, members)
    for _ in range(60 + 120 * count):
        a, b, c = (shares[..., first + random.integers(members, size=first.size)] for _ in "abc")
        trial = np.clip(a + random.uniform(0.4, 1.0, first.size) * (b - c), 0, 1)
        new_values, new_broken = _scored(value, margins, _placed(trial, low, high), given)
        better = (new_broken < broken) | ((new_broken == broken) & (new_values <= values))
        shares = np.where(better, trial, shares)
        values, broken = np.where(better, new_values, values), np.where(better, new_broken, broken)
    # Still falling steeply at the very end of the search means falling for ever.
    inward = _placed(shares + 1e-9 * (scan[..., :1] - shares), low, high)
    nearby = _scored(value, margins, inward, given)[0]
    falling = np.isfinite(nearby) & (values < 0) & (nearby - values > 1e-3 * np.abs(values))
    falling &= (values < -1e3 * typical) | (np.abs(_placed(shares, low, high)) > 1e15).any(axis=0)
    return np.where(falling, -np.inf, values), _placed(shares, low, high)
