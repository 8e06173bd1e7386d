"""Lines across which a slab's deflection changes by a linear function, and what each one does.

The deflection at a point is the sum of the changes met on the way up to it, from outside the slab.
So a line moves the loads in the strip above it (Gilbert and others, 2014).
"""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.segments import (
    Segment,
    borders,
    dot,
    gauss,
)
from yieldline.derivations.finding.sheet import Burden, Sheet
from yieldline.derivations.terms.loads import Spread

# "Up" is turned by an angle that no line is likely to have.
_TURN = cmath.rect(1, 0.43217)
_BESIDE = 1e-10


@dataclass(frozen=True)
class Hinges:
    """On the left of each, the slab lies lower by `height` + `slope` · (point − `start`)."""

    start: Array
    end: Array
    height: Array
    slope: Array

    def change_at(self, points: Array, rows: Any = slice(None)) -> Array:
        return np.asarray(self.height[rows] + dot(self.slope[rows], points - self.start[rows]))

    @cached_property
    def _seen(self) -> tuple[Array, ...]:
        """With "up" along y: the least and the greatest x, y at the least, and the rise of each."""
        start, end = self.start * _TURN, self.end * _TURN
        way = np.sign(end.real - start.real)
        left, right = np.where(way > 0, start, end), np.where(way > 0, end, start)
        return left.real, right.real, left.imag, (right - left).imag / (right - left).real, way

    def below(self, point: complex) -> tuple[Array, Array]:
        """Those that are crossed on the way to a point, and 1 for each that is left on its left."""
        low, high, level, rise, way = self._seen
        x, y = (point * _TURN).real, (point * _TURN).imag
        rows = np.flatnonzero((low <= x) & (x < high))
        rows = rows[level[rows] + rise[rows] * (x - low[rows]) < y]
        return rows, way[rows]

    def _under(self, segment: Segment) -> tuple[Array, Array, Array, Array]:
        """Those that pass under a segment: their rows, and from where to where on each of the two.

        Last comes the width of that stretch.
        """
        low, high, level, rise, _ = self._seen
        left, right = sorted((end * _TURN for end in segment), key=lambda end: end.real)
        rows = np.flatnonzero((low < right.real) & (high > left.real))
        xs = np.stack([np.maximum(low[rows], left.real), np.minimum(high[rows], right.real)])
        own = xs + 1j * (level[rows] + rise[rows] * (xs - low[rows]))
        other = left + (xs - left.real) * (right - left) / (right - left).real
        gaps = (other - own).imag
        is_under = gaps.max(axis=0) > 0
        rows, own, other, gaps = rows[is_under], *(e[:, is_under] for e in (own, other, gaps))
        is_cut = gaps.min(axis=0) < 0
        met = own[0] + (own[1] - own[0]) * gaps[0] / np.where(is_cut, gaps[0] - gaps[1], 1)
        own, other = np.where(gaps < 0, met, own), np.where(gaps < 0, met, other)
        return rows, own / _TURN, other / _TURN, (own[1] - own[0]).real

    def _strips(self, shape: Any, shift: complex = 0j) -> Iterator[tuple[Array, ...]]:
        """As `_under`, for each edge of a shape. The width is negative under a lower edge."""
        for start, end in borders(shape):
            rows, own, other, width = self._under((start + shift, end + shift))
            yield rows, own, other, width * np.sign(((start - end) * _TURN).real)

    def work(self, load: Burden, sheet: Sheet) -> Array:
        """That of a load, as each line acts alone."""
        found, way = np.zeros(len(self.start)), self._seen[4]
        if load.spread is Spread.SURFACE:
            for rows, own, other, width in self._strips(sheet.covered_by(load)):
                for along, weight in zip(*gauss(load.degree + 2), strict=True):
                    foot, top = (e[0] + along * (e[1] - e[0]) for e in (own, other))
                    area = weight * way[rows] * width * np.abs(top - foot)
                    for up, share in zip(*gauss(load.degree + 1), strict=True):
                        points = foot + up * (top - foot)
                        found[rows] += share * area * load.at(points) * self.change_at(points, rows)
        elif load.spread is Spread.LINE:
            middle = np.array([sum(load.ends) / 2])
            shift = complex((sheet.nudged(middle) - middle)[0]) / 100
            rows, _, other, _ = self._under((load.ends[0] + shift, load.ends[1] + shift))
            for along, weight in zip(*gauss(load.degree + 1), strict=True):
                points = other[0] + along * (other[1] - other[0]) - shift
                length = weight * way[rows] * np.abs(other[1] - other[0])
                found[rows] += length * load.at(points) * self.change_at(points, rows)
        else:
            rows, signs = self.below(sheet.nudged(np.array(load.points))[0])
            is_force = load.spread is Spread.POINT
            moves = self.change_at(np.array(load.points), rows)
            found[rows] = (
                load.size * signs * (moves if is_force else dot(load.lean, self.slope[rows]))
            )
        return found

    def resistance(self, sheet: Sheet, side: int) -> Array:
        """Against sagging and hogging, for a unit of rotation, just left (1) or right (-1)."""
        low, high, _, _, way = self._seen
        step = self.end - self.start
        widths = (step.imag**2 + 1j * step.real**2) / np.abs(step)
        usual = np.array([[sheet.steel.sagging], [sheet.steel.hogging]])
        moments = usual + np.zeros(len(step))
        for region in sheet.regions:
            shares = np.zeros(len(step))
            for shift in (1, -1):
                for rows, _, _, width in self._strips(region.shape, -shift * 1j * _BESIDE / _TURN):
                    shares[rows] += width / (high - low)[rows] * (side * way[rows] == shift)
            moments += shares * (np.array([[region.sagging], [region.hogging]]) - usual)
        return np.asarray(dot(moments, widths).clip(0))
