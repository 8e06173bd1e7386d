"""Vectorised minimisation where no closed form exists.

Generated modules carry a copy of this file from the line after the imports, so it may use
NumPy alone. Every function passed in takes the unknowns, then the inputs, as arrays. `sides`
holds the low end, the high end and the unit of each unknown.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yieldline.derivations.minimiser.newton import _shared, _sizes, _stationary

# Newton's method spends less on calls if it has many rows. The other searches hold far more
# numbers for each row, and a scan is quickest within the processor's cache.
_ROWS_AT_ONCE = 8000
_ROWS_EVOLVED_AT_ONCE = 128
_POINTS_AT_ONCE = 32_000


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

    `slopes` takes a number first. For 0 it gives the gradient of the value, and for n that of the
    nth margin and then the margin. The stationary points are found on each of the `faces`, which
    list the margins that are zero. That is first done quickly. Wherever a scan or a start that was
    given up lies lower than all those points, it is done again with patience. If the scan is still
    lower, then with `search` the whole box is searched. `sizes` gives likely sizes of each unknown
    that has an endless range.
    """

    def on_faces(starts: Any, sides: Any, given: Any, is_patient: bool) -> tuple[Any, Any]:
        """The lowest stationary point, and the lowest of that and the starts that were given up."""
        assert slopes is not None
        best = lowest = np.full((count + 1, given.shape[1]), np.inf)
        for face in faces or []:
            settled, stuck = _stationary(slopes, face, starts, sides, given, is_patient)
            best = _lower_allowed(value, margins, best, settled, sides, given)
            lowest = np.where(best[0] < lowest[0], best, lowest)
            lowest = _lower_allowed(value, margins, lowest, stuck, sides, given)
        return best, lowest

    def searched(sides: NDArray[Any], given: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """The lowest point found, and the lowest seen in a scan."""
        best, seen = (np.full((count + 1, given.shape[1]), np.inf) for _ in range(2))
        if slopes is not None:
            starts, scanned = _starts(value, margins, sides, given)
            seen = _lower(seen, scanned, starts)
            best, given_up = on_faces(starts, sides, given, is_patient=False)
            rows = np.flatnonzero(_is_doubtful(best, seen) | _is_doubtful(best, given_up))
            if rows.size:
                own = starts.take(rows, -2), sides.take(rows, -2), given.take(rows, -2)
                best[:, rows] = on_faces(*own, is_patient=True)[0]
        for rows in _batches(_is_doubtful(best, seen) & search):
            evolved = _evolve(value, margins, sides[:, :, rows], given[:, rows])
            best[:, rows] = _lower(best[:, rows], *evolved)
        return best, np.where(best[0] <= seen[0], best, seen)

    columns = np.broadcast_arrays(*(end for ends in box for end in ends), *inputs, wanted)
    table = np.stack([np.ravel(column) for column in columns[:-1]]).astype(float)
    table = table[:, np.ravel(columns[-1])]
    count = len(box)
    # Once it has freed a large block, glibc stops handing small ones back to the system.
    np.empty(500_000)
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


def _is_doubtful(best: NDArray[Any], seen: NDArray[Any]) -> NDArray[Any]:
    """The rows in which nothing is found yet, or in which something lower was seen."""
    return np.asarray(~(best[0] <= seen[0] + 1e-12 * np.abs(seen[0])) | np.isinf(best[0]))


def _batches(wanted: NDArray[Any]) -> list[NDArray[Any]]:
    """The numbers of the wanted rows, a few at a time."""
    rows, most = np.flatnonzero(wanted), _ROWS_EVOLVED_AT_ONCE
    return [rows[first : first + most] for first in range(0, rows.size, most)]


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
    count = sides.shape[1]
    for empty in _batches(seen[0] == np.inf):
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
    rows, lowest = np.arange(len(values)), np.argmin(values, axis=-1)
    new = np.concatenate([values[None, rows, lowest], points[:, rows, lowest]])
    return np.where(new[0] < best[0], new, best)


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
    has_low, has_high = np.isfinite(low), np.isfinite(high)
    places: list[tuple[Any, Callable[[], Any]]] = [
        (has_low & has_high, lambda: np.minimum(low + share * (high - low), high)),
        (has_low & ~has_high, lambda: low + unit * (share / (1 + 1e-9 - share)) ** 2),
        (~has_low & has_high, lambda: high - unit * ((1 - share) / (share + 1e-9)) ** 2),
        (~has_low & ~has_high, lambda: unit * (middle / (1 + 1e-9 - np.abs(middle)) ** 2)),
    ]
    x: Any = None
    for case, place in places:
        if case.any():
            x = place() if x is None else np.where(case, place(), x)
    return np.asarray(x)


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
    x = _placed(_lattice(sides.shape[1], 32), _shared(sides))
    weights = np.ones((len(slack := margins(*x, *map(_shared, given))), sides.shape[2], 1))
    for weight, margin in zip(weights, slack, strict=True):
        usual = _middle(np.abs(np.atleast_2d(margin)))
        weight[:, 0] = np.where(usual > 0, usual, 1.0)
    return weights


def _scanned_shares(count: int) -> NDArray[Any]:
    """The points of the unit cube that a scan visits, in the order of the first unknown."""
    shares = _lattice(count, 1024 * count)
    return np.ascontiguousarray(shares[..., np.argsort(shares[0, 0])])


def _scan(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    sides: NDArray[Any],
    given: NDArray[Any],
    slices: int,
    kept: int,
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The best points of the unit cube in each slice of it, with their scores."""
    shares = _scanned_shares(sides.shape[1])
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
    shares, slices = _scanned_shares(sides.shape[1]), 32 if sides.shape[1] == 1 else 8
    weights = _weights(margins, sides, given)
    chosen, values = _best_of_slices(value, margins, shares, slices, sides, given, weights)
    ends = _shared(sides)
    if ends.shape[2] == 1:
        return _placed(shares, ends)[:, 0].take(chosen, -1), values
    return _placed(shares[:, 0].take(chosen, -1), ends), values


def _best_of_slices(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    shares: NDArray[Any],
    slices: int,
    sides: NDArray[Any],
    given: NDArray[Any],
    weights: NDArray[Any],
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The number of the best point in each slice of a scan, and the value there.

    In a slice where none is allowed, that is the one which breaks the margins least.
    """
    count, points = sides.shape[2], shares.shape[-1]
    chosen, least = np.empty((count, slices), dtype=int), np.empty((count, slices))
    ends, inputs = _shared(sides), [_shared(column) for column in given]
    x, most = _placed(shares, ends[:, :, :1]), 1 + _POINTS_AT_ONCE // points
    for first in range(0, count, most):
        rows = slice(first, first + most)
        x = _placed(shares, ends[:, :, rows]) if ends.shape[2] > 1 else x
        known = [column[rows] if len(column) > 1 else column for column in inputs]
        values, slack = value(*x, *known), margins(*x, *known)
        is_inside: Any = True
        for margin in slack:
            is_inside = is_inside & (margin >= 0)
        shape = (len(least[rows]), points)
        scores = np.broadcast_to(np.where(np.isfinite(values) & is_inside, values, np.inf), shape)
        scores = scores.reshape(-1, slices, points // slices)
        chosen[rows] = scores.argmin(axis=-1)
        least[rows] = np.take_along_axis(scores, chosen[rows, :, None], -1)[..., 0]
        if (is_empty := least[rows] == np.inf).any():
            broken = np.zeros(shape)
            for margin, weight in zip(slack, weights, strict=True):
                if not np.all(margin >= 0):
                    broken -= np.minimum(margin, 0) / weight[rows]
            broken = np.where(np.isnan(broken + values), np.inf, broken).reshape(scores.shape)
            chosen[rows] = np.where(is_empty, broken.argmin(axis=-1), chosen[rows])
    return chosen + np.arange(slices) * (points // slices), least


def _lower_allowed(
    value: Callable[..., Any],
    margins: Callable[..., list[Any]],
    best: NDArray[Any],
    x: NDArray[Any],
    sides: NDArray[Any],
    given: NDArray[Any],
) -> NDArray[Any]:
    """For each row, the lowest of `best` and of those of its points that keep the margins."""
    places, best = np.flatnonzero(x[0] == x[0]), best.copy()
    rows, points = places // x.shape[-1], x.reshape(len(x), -1).take(places, -1)
    # Most starts come to nothing, or to the point of the one before.
    is_new = np.ones(rows.size, dtype=bool)
    is_same = (np.abs(np.diff(points)) <= 1e-13 * np.abs(points[:, 1:])).all(axis=0)
    is_new[1:] = ~is_same | (rows[1:] != rows[:-1])
    rows, points = rows[is_new], points.compress(is_new, -1)
    for first in range(0, rows.size, _ROWS_AT_ONCE):
        own, at = (
            rows[first : first + _ROWS_AT_ONCE],
            points[:, first : first + _ROWS_AT_ONCE, None],
        )
        values = (value(*at, *given.take(own, -2)) + 0 * at.sum(axis=0))[:, 0]
        lower = np.flatnonzero(np.isfinite(values) & (values < best[0, own]))
        own, at, values = own[lower], at.take(lower, -2), values[lower]
        is_kept = _keeps_margins(margins, at, sides.take(own, -2), given.take(own, -2))[:, 0]
        np.minimum.at(best[0], own[is_kept], values[is_kept])
        wins = np.flatnonzero(is_kept & (values == best[0, own]))
        best[1:, own[wins]] = at[:, wins, 0]
    return best


def _keeps_margins(
    margins: Callable[..., list[Any]], x: NDArray[Any], sides: NDArray[Any], given: NDArray[Any]
) -> NDArray[Any]:
    """Whether no margin is broken by more than a tiny move would mend."""
    slack = _stacked(margins, x, given)
    if (slack >= 0).all():
        return np.ones(x.shape[1:], dtype=bool)
    nudges = 1e-12 * np.eye(len(x))[:, :, None, None] * _sizes(x, sides)
    leeway = sum(np.abs(_stacked(margins, x + nudge, given) - slack) for nudge in nudges)
    return np.asarray((slack >= -np.nan_to_num(leeway)).all(axis=0))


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
