"""Vectorised minimisation where no closed form exists.

Generated modules carry a copy of this file from the line after the imports, so it may use
NumPy alone. Every function passed in takes the unknowns, then the inputs, as arrays. `sides`
holds the low end, the high end and the unit of each unknown.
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
    wanted: Any,
    slopes: Callable[..., list[Any]] | None = None,
    faces: list[list[int]] | None = None,
    search: bool = True,
    sizes: Callable[..., list[list[Any]]] | None = None,
) -> list[NDArray[Any]]:
    """The least value where no margin is negative, then the unknowns there; inf if nowhere.

    Only the points that are `wanted` are worked out.

    `slopes` gives the gradient of the value, then that of each margin. The stationary points are
    found on each of the `faces`, which list the margins that are zero. With `search`, the whole
    box is searched wherever a scan finds something lower than all of those. `sizes` gives likely
    sizes of each unknown that has an endless range.
    """

    def searched(sides: NDArray[Any], given: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """The lowest point found, and the lowest seen in a scan."""
        best = seen = np.full((count + 1, given.shape[1]), np.inf)
        if slopes is not None:
            starts, scanned = _starts(value, margins, sides, given)
            seen = _lower(seen, scanned, starts)
            for face in faces or []:
                x = _stationary(margins, slopes, face, starts, sides, given)
                best = _lower(best, _on_limits(value, margins, x, sides, given), x)
        doubtful = ~(best[0] <= seen[0] + 1e-12 * np.abs(seen[0])) | np.isinf(best[0])
        if search and doubtful.any():
            evolved = _evolve(value, margins, sides[:, :, doubtful], given[:, doubtful])
            best[:, doubtful] = _lower(best[:, doubtful], *evolved)
        return best, np.where(best[0] <= seen[0], best, seen)

    columns = np.broadcast_arrays(*(end for ends in box for end in ends), *inputs, wanted)
    table = np.stack([np.ravel(column) for column in columns[:-1]]).astype(float)
    table = table[:, np.ravel(columns[-1])]
    count = len(box)
    found = np.full((count + 1, table.shape[1]), np.inf)
    for start in range(0, table.shape[1], _ROWS_AT_ONCE):
        rows = table[:, start : start + _ROWS_AT_ONCE, None]
        low, high, given = rows[0 : 2 * count : 2], rows[1 : 2 * count : 2], rows[2 * count :]
        with np.errstate(all="ignore"):
            sides = np.stack([low, high, _units(sizes, low, high, given)])
            best, seen = searched(sides, given)
            if not np.isfinite(high - low).all():
                seen = _seen_afar(value, margins, seen, sides, given)
                best = _followed(searched, best, seen, sides, given)
        found[:, start : start + _ROWS_AT_ONCE] = best
    everywhere = np.full((count + 1, columns[0].size), np.inf)
    everywhere[:, np.ravel(columns[-1])] = found
    return [row.reshape(columns[0].shape) for row in everywhere]


def _units(
    sizes: Callable[..., list[list[Any]]] | None, low: NDArray[Any], high: NDArray[Any], given: Any
) -> NDArray[Any]:
    """What each unknown is measured in: its range, or else the middle one of its likely sizes."""
    units = np.where(np.isfinite(high - low), high - low, 0.0)
    # One unknown may take its size from another, which counts as zero until it has one.
    for _ in units:
        if sizes is None or (units > 0).all():
            break
        for index, likely in enumerate(sizes(*units, *given)):
            if likely:
                middle = _middle(np.stack(np.broadcast_arrays(units[index], *likely)[1:], -1))
                units[index] = np.where(units[index] > 0, units[index], middle)
    return np.where(units > 0, units, 1.0)


def _middle(sizes: NDArray[Any]) -> NDArray[Any]:
    """Along the last axis, the median of those that are positive and finite, or else zero."""
    usable = (sizes > 0) & (sizes < np.inf)
    ordered, count = np.sort(np.where(usable, sizes, np.inf)), usable.sum(axis=-1, keepdims=True)
    return np.where(count > 0, np.take_along_axis(ordered, count // 2, -1), 0.0)[..., 0]


def _seen_afar(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    seen: NDArray[Any],
    sides: NDArray[Any],
    given: NDArray[Any],
) -> NDArray[Any]:
    """In rows where nothing was allowed, the lowest point of a scan over a hundred decades."""
    empty, count = seen[0] == np.inf, sides.shape[1]
    if empty.any():
        (low, high, unit), shares = sides[:, :, empty], _lattice(2 * count, 2048 * count)
        x = _placed(shares[:count], (low, high, unit * 10 ** (100 * shares[count:] - 50)))
        seen[:, empty] = _lower(seen[:, empty], _scored(value, margins, x, given[:, empty])[0], x)
    return seen


def _followed(
    searched: Callable[..., tuple[NDArray[Any], NDArray[Any]]],
    best: NDArray[Any],
    seen: NDArray[Any],
    sides: NDArray[Any],
    given: NDArray[Any],
) -> NDArray[Any]:
    """Where the lowest point is far from the unit, search again in units of that point."""
    low, high, unit = sides[..., 0]
    origin = np.where(np.isfinite(low), low, np.where(np.isfinite(high), high, 0))
    rows = np.isfinite(seen[0])
    for _ in range(12):
        reach = np.abs(seen[1:] - origin) / unit
        # Nearer still, the point lies on the origin itself.
        far = ((reach > 100) | ((reach > 1e-14) & (reach < 1e-4))) & ~np.isfinite(high - low)
        if not (rows := rows & far.any(axis=0)).any():
            break
        unit *= np.where(far & rows, reach, 1)
        again, lowest = searched(sides[:, :, rows], given[:, rows])
        best[:, rows] = _lower(best[:, rows], again[0, :, None], again[1:, :, None])
        gain, seen[:, rows] = seen[0, rows] - lowest[0], lowest
        rows[rows] = gain > 1e-10 * np.abs(lowest[0])
    return best


def _lower(best: NDArray[Any], values: NDArray[Any], points: NDArray[Any]) -> NDArray[Any]:
    """For each row, the lowest of `best` and of several values, with the unknowns there."""
    both = np.concatenate([best[..., None], np.concatenate([values[None], points])], axis=-1)
    return np.take_along_axis(both, np.argmin(both[0], axis=-1)[None, :, None], -1)[..., 0]


def _lattice(dimensions: int, count: int) -> NDArray[Any]:
    """Evenly spread points in the unit cube, from the generalised golden ratio."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    steps = ratio ** -np.arange(1.0, dimensions + 1)
    return (0.31 + steps[:, None, None] * np.arange(count)) % 1


def _placed(share: NDArray[Any], sides: Any) -> NDArray[Any]:
    """The unit cube mapped onto the box. An endless side spans many orders of magnitude."""
    (low, high, unit), middle = sides, 2 * share - 1
    cases = np.broadcast_arrays(np.isfinite(high - low), np.isfinite(low), np.isfinite(high), share)
    places = [
        np.minimum(low + share * (high - low), high),
        low + unit * (share / (1 + 1e-9 - share)) ** 2,
        high - unit * ((1 - share) / (share + 1e-9)) ** 2,
    ]
    return np.select(cases[:3], places, unit * middle / (1 + 1e-9 - np.abs(middle)) ** 2)


def _stacked(function: Callable[..., list[Any]], x: NDArray[Any], given: Any) -> NDArray[Any]:
    parts = function(*x, *given)
    found = np.empty((len(parts), *np.broadcast_shapes(*{np.shape(p) for p in (x[0], *parts)})))
    for index, part in enumerate(parts):
        found[index] = part
    return found


def _scored(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    x: NDArray[Any],
    given: Any,
    weights: Any = 1.0,
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The value, inf where a margin is broken, and by how much the margins are broken."""
    broken = np.maximum(-_stacked(margins, x, given) / weights, 0).sum(axis=0)
    values = value(*x, *given) + np.zeros_like(broken)
    allowed = (broken == 0) & np.isfinite(values)
    return np.where(allowed, values, np.inf), np.where(np.isnan(broken + values), np.inf, broken)


def _weights(margins: Callable[..., list[Any]], sides: NDArray[Any], given: Any) -> NDArray[Any]:
    """The usual size of each margin, so that a stress can be set against a length."""
    usual = _middle(np.abs(_stacked(margins, _placed(_lattice(sides.shape[1], 32), sides), given)))
    return np.where(usual > 0, usual, 1.0)[..., None]


def _scan(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    sides: NDArray[Any],
    given: NDArray[Any],
    slices: int,
    kept: int,
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The best points of the unit cube in each slice of it, with their scores."""
    count = sides.shape[1]
    shares = _lattice(count, 1024 * count)
    shares = shares[..., np.argsort(shares[0, 0])]
    scores = _scored(value, margins, _placed(shares, sides), given, _weights(margins, sides, given))
    sliced = [score.reshape(len(score), slices, -1) for score in scores]
    order = np.lexsort(sliced, axis=-1)[..., :kept]
    order = (order + np.arange(slices)[:, None] * sliced[0].shape[-1]).reshape(len(order), -1)
    values, broken = (np.take_along_axis(score, order, -1) for score in scores)
    return shares[:, 0][:, order], values, broken


def _starts(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    sides: NDArray[Any],
    given: NDArray[Any],
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Starts all along the box, and the value at each."""
    shares, values, _ = _scan(value, margins, sides, given, 32 if sides.shape[1] == 1 else 8, 1)
    return _placed(shares, sides), values


def _sizes(x: NDArray[Any], sides: Any) -> NDArray[Any]:
    low, high, unit = sides
    return np.abs(x) + np.where(np.isfinite(high - low), 1e-2 * (high - low), 1e-6 * unit)


def _stationary(
    margins: Callable[..., list[Any]],
    slopes: Callable[..., list[Any]],
    face: list[int],
    starts: NDArray[Any],
    sides: NDArray[Any],
    inputs: NDArray[Any],
) -> NDArray[Any]:
    """Newton's method on one face, from each start. NaN where it does not settle."""
    x, low, high, unit, given = (
        np.broadcast_to(a, (len(a), *starts.shape[1:])).reshape(len(a), starts[0].size).copy()
        for a in (starts, *sides, inputs)
    )
    settled = np.zeros(x.shape[1], dtype=bool)
    moving = np.arange(x.shape[1])
    for _ in range(40):
        here, ends = x[:, moving], (low[:, moving], high[:, moving])
        size = _sizes(here, (*ends, unit[:, moving]))
        step = _newton_step(margins, slopes, face, here, size, given[:, moving])
        there = here + step
        # Go only most of the way past a side of the box, where the value may have a pole.
        for side, outwards in zip(ends, (-1, 1), strict=True):
            beyond = outwards * (there - side) > 1e-9 * size
            there = np.where(beyond, here + 0.9 * (side - here), there)
        x[:, moving] = np.clip(there, *ends)
        settled[moving] = (np.abs(step) <= 1e-6 * size).all(axis=0)
        moving = moving[(np.abs(x[:, moving] - here) > 1e-11 * size).any(axis=0)]
        if not moving.size:
            break
    return np.where(settled, x, np.nan).reshape(starts.shape)


def _newton_step(
    margins: Callable[..., list[Any]],
    slopes: Callable[..., list[Any]],
    face: list[int],
    x: NDArray[Any],
    size: NDArray[Any],
    given: NDArray[Any],
) -> NDArray[Any]:
    """Towards zero margins and no slope along them, by Lagrange's multipliers."""
    count, rows = len(x), [0, *(index + 1 for index in face)]
    # One call serves the points and their neighbours, since calls cost more than arithmetic.
    moves = 1e-6 * np.concatenate([np.zeros((1, count)), np.eye(count), -np.eye(count)])
    around = x[:, None] + moves.T[:, :, None] * size[:, None]
    found = _stacked(slopes, around, given).reshape(-1, *around.shape)[rows]
    # Indexed by move, point, function and unknown, for unknowns in units of their size.
    gradients = (found * size[:, None]).transpose(2, 3, 0, 1)
    here, ahead, behind = gradients[0], gradients[1 : count + 1], gradients[count + 1 :]
    scale = np.hypot.reduce(np.abs(here), axis=-1, keepdims=True) + 1e-300
    gradient, normals = (here / scale)[:, 0], (here / scale)[:, 1:]
    across = normals.transpose(0, 2, 1)
    pushes = _solution(normals @ across, (normals @ gradient[..., None])[..., 0])
    weights = np.concatenate([np.ones((len(here), 1)), -pushes], axis=1)[..., None] / scale
    bending = ((weights * (ahead - behind)).sum(axis=2) / 2e-6).transpose(1, 2, 0)
    # Both sides of the first equations may be scaled alike, which keeps them well conditioned.
    level = np.abs(bending).max(axis=(1, 2), keepdims=True) + 1
    corner = np.zeros((len(here), len(face), len(face)))
    matrix = np.block([[bending / level, across], [normals, corner]])
    gaps = _stacked(margins, x, given)[face].T / scale[:, 1:, 0]
    step = _solution(matrix, -np.concatenate([gradient / level[..., 0], gaps], axis=1))
    return step[:, :count].T * size


def _solution(matrix: NDArray[Any], right: NDArray[Any]) -> NDArray[Any]:
    """NaN where there is no single solution."""
    regular = np.isfinite(matrix).all(axis=(1, 2))
    regular[regular] = np.abs(np.linalg.det(matrix[regular])) > 0
    found = np.full(right.shape, np.nan)
    found[regular] = np.linalg.solve(matrix[regular], right[regular][..., None])[..., 0]
    return found


def _on_limits(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    x: NDArray[Any],
    sides: NDArray[Any],
    given: NDArray[Any],
) -> NDArray[Any]:
    """The value, or inf if a margin is broken by more than a tiny move would mend."""
    slack = _stacked(margins, x, given)
    nudges = 1e-12 * np.eye(len(x))[:, :, None, None] * _sizes(x, sides)
    leeway = sum(np.abs(_stacked(margins, x + nudge, given) - slack) for nudge in nudges)
    values = value(*x, *given) + 0 * x.sum(axis=0)
    return np.where(np.isfinite(values) & (slack >= -np.nan_to_num(leeway)).all(0), values, np.inf)


def _evolve(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    sides: NDArray[Any],
    given: NDArray[Any],
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Differential evolution in separate groups, each started in its own slice of the box."""
    count, groups, weights = sides.shape[1], 4, _weights(margins, sides, given)
    members = 8 + 8 * count
    random = np.random.default_rng(0)
    shares, values, broken = _scan(value, margins, sides, given, groups, members)
    spread = _scored(value, margins, _placed(_lattice(count, 256), sides), given)[0]
    typical = np.abs(np.where(np.isfinite(spread), spread, 0)).mean(axis=-1, keepdims=True)
    first = np.repeat(np.arange(groups) * members, members)
    for step in range(60 + 120 * count):
        a, b, c = (shares[..., first + random.integers(members, size=first.size)] for _ in "abc")
        if count > 3 and step > 60 * count:
            # Among many unknowns a group closes in too slowly, unless its best member leads.
            best = np.argmin(values.reshape(-1, groups, members), axis=-1).repeat(members, axis=-1)
            a = np.take_along_axis(shares, (first + best)[None], axis=-1)
        trial = np.clip(a + random.uniform(0.4, 1.0, first.size) * (b - c), 0, 1)
        new_values, new_broken = _scored(value, margins, _placed(trial, sides), given, weights)
        better = (new_broken < broken) | ((new_broken == broken) & (new_values <= values))
        shares = np.where(better, trial, shares)
        values, broken = np.where(better, new_values, values), np.where(better, new_broken, broken)
    # Still falling steeply at the very end of the search means falling for ever.
    inward = _placed(shares + 1e-9 * (_lattice(count, 1) - shares), sides)
    nearby = _scored(value, margins, inward, given)[0]
    falling = np.isfinite(nearby) & (values < 0) & (nearby - values > 1e-3 * np.abs(values))
    x = _placed(shares, sides)
    falling &= (values < -1e3 * typical) | (np.abs(x) > 1e15 * sides[2]).any(axis=0)
    return np.where(falling, -np.inf, values), x
