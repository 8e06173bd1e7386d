"""Newton's method for the stationary points on one face, from many starts at once.

Generated modules carry a copy of this file from the line after the imports, so it may use
NumPy alone. Vectors and matrices are lists of arrays, since LAPACK is slow on many small systems.
`compiled` makes its kernels from `_sizes`, `_newton_step` and `_stepped`, so those must not
branch on a value.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_STEPS = 40
# More would leave the processor's cache.
_STARTS_AT_ONCE = 3000


def _stationary(
    slopes: Callable[..., list[Any]],
    face: list[int],
    starts: NDArray[Any],
    sides: NDArray[Any],
    given: NDArray[Any],
    is_patient: bool,
) -> NDArray[Any]:
    """Newton's method on one face: where each start settles, then where it is given up, or NaN.

    Unless it `is_patient`, it gives up a start that is stuck at a side of the box.
    """
    x = starts.reshape(len(starts), -1).copy()
    found, runs, past = np.full((2, *x.shape), np.nan), np.arange(x.shape[1]), np.zeros(x.shape)
    ends, inputs = _shared(sides)[..., 0], [_shared(column)[:, 0] for column in given]
    for steps_left in reversed(range(_MOST_STEPS)):
        is_settled, is_moving, is_stuck = np.empty((3, runs.size), dtype=bool)
        for first in range(0, runs.size, _STARTS_AT_ONCE):
            some = slice(first, first + _STARTS_AT_ONCE)
            here, rows = x[:, some], runs[some] // starts.shape[-1]
            own, *known = (a.take(rows, -1) if a.shape[-1] > 1 else a for a in (ends, *inputs))
            size = _sizes(here, own)
            step = np.array(_newton_step(*_differences(slopes, face, here, size, known), [*size]))
            x[:, some], past[:, some], settled, moving, stuck = _stepped(
                here, past[:, some], step, size, own
            )
            is_settled[some], is_moving[some] = settled.all(axis=0), moving.any(axis=0)
            is_stuck[some] = stuck.any(axis=0) & (not is_patient)
        is_going = is_moving & ~is_stuck & (steps_left > 0)
        for ended, how in zip(found, (is_settled, is_stuck), strict=True):
            done = np.flatnonzero(how & ~is_going)
            ended[:, runs[done]] = x.take(done, -1)
        going = np.flatnonzero(is_going)
        if not going.size:
            break
        x, past, runs = x.take(going, -1), past.take(going, -1), runs[going]
    return found.reshape(2, *starts.shape)


def _shared(table: NDArray[Any]) -> NDArray[Any]:
    """One row in place of many that are alike, so that what rests on it is worked out once."""
    return table[..., :1, :] if (table == table[..., :1, :]).all() else table


def _sizes(x: Any, sides: Any) -> Any:
    low, high, unit = sides
    return np.abs(x) + np.where(high - low < np.inf, 1e-2 * (high - low), 1e-6 * unit)


def _stepped(here: Any, past_before: Any, step: Any, size: Any, sides: Any) -> tuple[Any, ...]:
    """Where a step takes an unknown, and how far past a side of the box it aimed.

    Then whether the unknown has settled, whether it still moves, and whether it is stuck.
    """
    low, high, _ = sides
    aim = here + step
    inside = np.minimum(np.maximum(aim, low), high)
    past, room = np.abs(aim - inside), inside - here
    # Go only most of the way to a side, where the value may have a pole.
    is_held = past > 1e-9 * size
    there = np.where(is_held, here + 0.9 * room, inside)
    # A pole would draw the aim in as the side comes nearer. A steady aim shows that there is none.
    is_stuck = is_held & (np.abs(room) < 1e-6 * past) & (np.abs(past - past_before) < 0.25 * past)
    is_moving = np.abs(there - here) > 1e-11 * size
    return there, past, np.abs(step) <= 1e-6 * size, is_moving, is_stuck


def _differences(
    slopes: Callable[..., list[Any]], face: list[int], x: NDArray[Any], size: Any, given: Any
) -> tuple[list[Any], list[Any], list[Any]]:
    """The first and second derivatives of the value and the face's margins, and those margins."""
    count = len(x)
    if len(face) == count:
        # A corner is found from its margins alone.
        found = [slopes(index + 1, *x, *given) for index in face]
        return [[0] * count, *(own[:count] for own in found)], [], [own[count] for own in found]
    # One call serves the points and their neighbours, since calls cost more than arithmetic.
    around, across = np.repeat(x[:, None], 1 + 2 * count, axis=1), 5e5 / size
    for index in range(count):
        around[index, 1 + index] += 1e-6 * size[index]
        around[index, 1 + count + index] -= 1e-6 * size[index]
    found = [slopes(which, *around, *given) for which in (0, *(index + 1 for index in face))]
    here = [[part[0] if np.ndim(part) == 2 else part for part in own] for own in found]
    bends = [
        [
            (part[1 : 1 + count] - part[1 + count :]) * across
            if np.ndim(part) == 2
            else [0] * count
            for part in own[:count]
        ]
        for own in found
    ]
    return [own[:count] for own in here], bends, [own[count] for own in here[1:]]


def _newton_step(
    gradients: list[Any], bends: list[Any], gaps: list[Any], size: list[Any]
) -> list[Any]:
    """Towards zero margins and no slope along them, by Lagrange's multipliers."""
    count = len(size)
    if not gaps:
        return [-each for each in _solution(bends[0], gradients[0])]
    # The work is done for unknowns in units of their size.
    slope, *normals = ([*map(_times, each, size)] for each in gradients)
    units, shares = _orthonormal(normals)
    distances = [-_dot(row, gaps) for row in shares]
    onto = [_dot(column, distances) for column in zip(*units, strict=True)]
    if len(gaps) == count:
        return [each * s for each, s in zip(onto, size, strict=True)]
    pulls = [_dot(unit, slope) for unit in units]
    pushes = [_dot(column, pulls) for column in zip(*shares, strict=True)]
    axes = range(count)
    bending = [
        [
            (bends[0][i][j] - _dot(pushes, [bend[i][j] for bend in bends[1:]])) * size[i] * size[j]
            for j in axes
        ]
        for i in axes
    ]
    left = [slope[i] + _dot(bending[i], onto) for i in axes]
    back = _along_face(units, bending, left)
    return [(onto[i] - back[i]) * size[i] for i in axes]


def _along_face(normals: list[Any], bending: list[Any], slope: list[Any]) -> list[Any]:
    """The vector at right angles to some unit normals that `bending` turns into the slope there."""
    axes = range(len(slope))
    if len(slope) == 2:
        tangent = [-normals[0][1], normals[0][0]]
        curvature = _dot(tangent, [_dot(row, tangent) for row in bending])
        length = _solution([[curvature]], [_dot(tangent, slope)])[0]
        return [length * each for each in tangent]
    across = [[_dot(a, b) for a in zip(*normals, strict=True)] for b in zip(*normals, strict=True)]
    along = [[(i == j) - across[i][j] for j in axes] for i in axes]
    bent = [[_dot(row, column) for row in bending] for column in along]
    # Any stiffness across the face keeps the step along it. One like the rest costs no digits.
    level = sum(np.abs(bending[i][i]) + np.abs(slope[i]) for i in axes)
    matrix = [[_dot(along[i], bent[j]) + level * across[i][j] for j in axes] for i in axes]
    return _solution(matrix, [_dot(row, slope) for row in along])


def _orthonormal(vectors: list[Any]) -> tuple[list[Any], list[Any]]:
    """Gram and Schmidt's unit vectors, and how much of each given vector is in each of them."""
    count = len(vectors[0])
    rows: list[Any] = []
    for index, vector in enumerate(vectors):
        row = [*vector, *(int(n == index) for n in range(len(vectors)))]
        for earlier in rows:
            common = _dot(row[:count], earlier[:count])
            row = [a - _times(common, b) for a, b in zip(row, earlier, strict=True)]
        # In two stages, since the squares could overflow.
        rough = np.divide(1, sum(np.abs(each) for each in row[:count]))
        scaled = [_times(each, rough) for each in row[:count]]
        factor = rough / np.sqrt(_dot(scaled, scaled))
        rows.append([_times(each, factor) for each in row])
    return [row[:count] for row in rows], [row[count:] for row in rows]


def _solution(matrix: Any, right: Any) -> list[Any]:
    """Gauss's elimination. Near a minimum the matrix is positive definite, so needs no pivoting."""
    (pivot, *top), *others = matrix
    if not others:
        # A step without end is no step.
        last = np.divide(right[0], pivot)
        return [np.where(np.abs(last) < np.inf, last, np.nan)]
    top, first = [np.divide(each, pivot) for each in top], np.divide(right[0], pivot)
    rest = _solution(
        [[a - row[0] * b for a, b in zip(row[1:], top, strict=True)] for row in others],
        [each - row[0] * first for each, row in zip(right[1:], others, strict=True)],
    )
    return [first - _dot(top, rest), *rest]


def _dot(first: Any, second: Any) -> Any:
    products = [_times(a, b) for a, b in zip(first, second, strict=True)]
    terms = [each for each in products if not _is_zero(each)] or [0]
    return sum(terms[1:], terms[0])


def _times(first: Any, second: Any) -> Any:
    """Most margins are sides of the box, whose slopes are plain zeros. Those are kept plain."""
    return 0 if _is_zero(first) or _is_zero(second) else first * second


def _is_zero(number: Any) -> bool:
    return type(number) is int and number == 0
