"""Find every place where each of many functions is zero. They may have gaps, jumps and plateaus.

Places are held flat, with the number of the row that each belongs to.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

Array = np.ndarray
# Takes rows and places. Gives NaN where a function has no value.
Functions = Callable[[Array, Array], Array]
# A smaller value is rounding. After bisection, a greater one than _JUMP is a jump.
_ZERO, _JUMP = 1e-13, 1e-7
_HALVINGS = 64


@dataclass(frozen=True)
class Samples:
    """Values of the functions, in order of row and then of place."""

    rows: Array
    places: Array
    values: Array

    def joined(self, functions: Functions, rows: Array, places: Array) -> "Samples":
        pairs = zip(vars(self).values(), (rows, places, functions(rows, places)), strict=True)
        rows, places, values = map(np.concatenate, pairs)
        order = np.lexsort((places, rows))
        return Samples(rows[order], places[order], values[order])

    def steps(self, marks: Array) -> Array:
        """The indices after which the marks change within a row."""
        return np.flatnonzero((marks[:-1] != marks[1:]) & (self.rows[:-1] == self.rows[1:]))


def sample(functions: Functions, grid: Array) -> Samples:
    """On a grid with a row for each function, at the ends of its gaps, its turns and its zeros."""
    rows = np.repeat(np.arange(len(grid)), grid.shape[1])
    found = Samples(rows[:0], np.zeros(0), np.zeros(0)).joined(functions, rows, grid.ravel())
    found = _at_changes(functions, found, np.isnan)
    found = _at_turns(functions, found)
    found = _at_changes(functions, found, lambda values: values > 0, np.isfinite)
    is_flat = np.abs(found.values) <= _ZERO
    if (np.abs(np.diff(found.places)) > 1e-6 * np.abs(found.places[1:]))[
        is_flat[1:] & is_flat[:-1]
    ].any():
        found = _at_changes(functions, found, lambda values: np.abs(values) <= _ZERO, np.isfinite)
    return found


def _at_changes(
    functions: Functions,
    found: Samples,
    mark: Callable[[Array], Array],
    counts: Callable[[Array], Array] = np.ones_like,
) -> Samples:
    """With a sample on either side of each place where the mark changes, found by bisection."""
    index = found.steps(mark(found.values))
    index = index[np.logical_and(counts(found.values[index]), counts(found.values[index + 1]))]
    rows, low, high = found.rows[index], found.places[index], found.places[index + 1]
    first, least = mark(found.values[index]), 1e-19 * (high - low)
    for _ in range(_HALVINGS):
        open_ = np.flatnonzero(high - low > np.maximum(4e-16 * np.abs(high), least))
        if not open_.size:
            break
        middle = (low[open_] + high[open_]) / 2
        is_before = mark(functions(rows[open_], middle)) == first[open_]
        low[open_[is_before]], high[open_[~is_before]] = middle[is_before], middle[~is_before]
    return found.joined(functions, np.tile(rows, 2), np.concatenate([low, high]))


def _at_turns(functions: Functions, found: Samples) -> Samples:
    """With a sample wherever a function comes nearest to zero between two others."""
    sides, sizes = np.sign(found.values), np.abs(found.values)
    is_dip = (sizes[1:-1] < (1 - 1e-9) * sizes[:-2]) & (sizes[1:-1] <= sizes[2:])
    is_dip &= (found.rows[:-2] == found.rows[2:]) & (sides[:-2] == sides[2:])
    index = np.flatnonzero(is_dip & (sides[1:-1] == sides[2:]))
    rows, low, high = found.rows[index], found.places[index], found.places[index + 2]
    for _ in range(40 if index.size else 0):
        left, right = low + 0.49 * (high - low), low + 0.51 * (high - low)
        falls = sides[index] * (functions(rows, right) - functions(rows, left)) < 0
        low, high = np.where(falls, left, low), np.where(falls, high, right)
    return found.joined(functions, rows, (low + high) / 2)


def zeros_among(places: Array, values: Array) -> list[tuple[float, float]]:
    """From the samples of one function: the first and last place of each stretch of zeros."""
    is_zero = np.abs(values) <= _ZERO
    for index in np.flatnonzero(values[:-1] * values[1:] < 0):
        nearer = index + int(abs(values[index + 1]) < abs(values[index]))
        is_zero[nearer] |= abs(values[nearer]) <= _JUMP
    edges = np.flatnonzero(np.diff(is_zero, prepend=False, append=False))
    return [(float(places[a]), float(places[b - 1])) for a, b in edges.reshape(-1, 2)]
