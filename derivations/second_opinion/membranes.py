"""The work in the yield lines of a slab that has deflected, for given numbers.

Every panel may shift and turn in the slab's plane, so long as no line slips. The least work is
sought over all such motions, with no use of symmetry.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.slabs import Support
from yieldline.derivations.second_opinion.plane import dot, edges
from yieldline.derivations.second_opinion.sections import Slice, slice_of, yield_moment
from yieldline.derivations.second_opinion.slabs import AT_REST, Join, SlabMotion
from yieldline.derivations.second_opinion.work import UnclearError

_STEPS = 400
_GAUSS = (0.5 - 12**-0.5, 0.5 + 12**-0.5)
Work = Callable[[Array], tuple[float, Array]]


@dataclass(frozen=True)
class _Line:
    """`turn` is rotation times length, and is positive if it sags."""

    turn: float
    # For each end: how far it has sunk, and the row that gives the level of its neutral axis.
    sunk: list[float]
    rows: Array
    piece: Slice
    # Its work where it carries no force in the plane.
    plain: float

    def work(self, first: float, last: float) -> tuple[float, float, float]:
        """For these levels at its ends, with its slope in each. The quadrature is exact."""
        side, depth = math.copysign(1, self.turn), self.piece.depth
        first, last = (
            level - sunk if side > 0 else depth - level + sunk
            for level, sunk in zip((first, last), self.sunk, strict=True)
        )
        kinks = ((level - first) / (last - first) for level in self.piece.levels if last != first)
        work = thrust = lever = 0.0
        for low, high in pairwise([0, *sorted(each for each in kinks if 0 < each < 1), 1]):
            for place in (low + share * (high - low) for share in _GAUSS):
                moment, force = self.piece.resultants(first + (last - first) * place)
                weight = self.turn * (high - low) / 2
                work, thrust = work + abs(weight) * moment, thrust + weight * force
                lever += weight * force * place
        return work, thrust - lever, lever


def add_membrane_work(slab: SlabMotion, motion: Array) -> None:
    """Add the internal work of a slab that has deflected in the shape of this motion."""
    reader = _Reader(slab, motion)
    lines = [*reader.fan_lines(), *filter(None, map(reader.straight_line, slab.seams))]
    shifts = _null_space(np.array([np.zeros(reader.count), *reader.conditions]))
    # Each column is a way in which the levels at the ends of all lines can change together.
    ways = _span(np.vstack([line.rows for line in lines]) @ shifts)
    is_free = ((ways**2).sum(axis=1) > 1 - 1e-9).reshape(-1, 2).all(axis=1)
    slab.work.resist(sum(line.plain for line, free in zip(lines, is_free, strict=True) if free))
    held = [line for line, free in zip(lines, is_free, strict=True) if not free]
    if held:
        slab.work.resist(_least_work(held, _span(ways[~is_free.repeat(2)])))


class _Reader:
    """The unknowns: three for each tile, one for each edge, and two for a line on a support."""

    def __init__(self, slab: SlabMotion, motion: Array) -> None:
        assert slab.slab.membrane
        self.slab, self.motion, self.membrane = slab, motion, slab.slab.membrane
        self.count = (
            3 * len(slab.tiles) + len(slab.outline) + 2 * (len(slab.seams) + len(slab.tiles))
        )
        self.unit = np.eye(self.count)
        self.spare = iter(self.unit[3 * len(slab.tiles) + len(slab.outline) :])
        self.conditions: list[Array] = []
        tips = [[tile.cone.centre] if tile.cone else tile.corners for tile in slab.tiles]
        heights = [self._height(n, point) for n, points in enumerate(tips) for point in points]
        greatest = max(map(abs, (*heights, motion[-1, 0])))
        self.reached = slab.numbers(self.membrane.deflection) / greatest

    def _height(self, tile: int, point: complex) -> float:
        return self.slab.deflection(tile, point, self.motion) + float(self.motion[-1, 0])

    def _line(
        self, turn: float, heights: list[float], rows: Array, share: float, only_bears: bool
    ) -> _Line:
        side, numbers, section = (1 if turn > 0 else -1), self.slab.numbers, self.membrane.section
        piece = slice_of(section, side, share, numbers)
        along_x, along_y = (yield_moment(slice_of(section, side, s, numbers)) for s in (1, 0))
        plain = 0.0 if only_bears else abs(turn) * (share * along_x + (1 - share) * along_y)
        return _Line(
            turn,
            [self.reached * each for each in heights],
            rows,
            piece.bearing() if only_bears else piece,
            plain,
        )

    def _loose(self, turn: float, support: Support, share: float) -> _Line:
        """A line along a support that slides."""
        line = self._line(
            turn,
            [0, 0],
            np.array([next(self.spare), next(self.spare)]),
            share,
            not support.restrains,
        )
        if support.moment is None or turn > 0:
            return line
        return replace(line, plain=-turn * self.slab.numbers(support.moment))

    def fan_lines(self) -> Iterator[_Line]:
        slab, rim = self.slab, float(self.motion[-1, 0])
        for number, tile in enumerate(slab.tiles):
            if tile.cone:
                height, rows = float(self.motion[number, 0]), self.unit[[3 * number] * 2]
                beyond = slab.slab.supports[0] if slab.is_on_edge(tile.cone) else AT_REST
                turn = tile.cone.sweep * height
                yield self._line(turn, [rim + height, rim], rows, 1, False)
                if beyond is AT_REST or self.membrane.restrained[0]:
                    yield self._line(-turn, [rim, rim], rows, 1, not beyond.restrains)
                else:
                    yield self._loose(-turn, beyond, 1)

    def _speed(self, tile: int, point: complex, along: complex) -> Array:
        arm = (point - self.slab.origin) / self.slab.ruler.size
        return (
            np.array([along.real, along.imag, dot(1j * arm, along)])
            @ self.unit[3 * tile : 3 * tile + 3]
        )

    def straight_line(self, seam: Join) -> _Line | None:
        """Notes the conditions of a seam, and gives its line if it folds."""
        slab, near, far, support = self.slab, seam.near.tile, seam.far, seam.support
        length = abs(seam.ends[1] - seam.ends[0])
        normal = -1j * (seam.ends[1] - seam.ends[0]) / length
        fall = dot(
            slab.slope(near, self.motion) - slab.slope(far.tile if far else None, self.motion),
            normal,
        )
        is_flat = abs(fall) * slab.ruler.size < 1e-9 * np.abs(self.motion).max()
        on = (n for n, e in enumerate(edges(slab.outline)) if slab.ruler.runs_along(seam.ends, e))
        edge, is_mirror = next(on, -1), bool(support and support.kind == "symmetry")
        is_held = not support or support is AT_REST or self.membrane.restrained[edge]
        if support and not (is_held or is_mirror):
            return None if is_flat else self._loose(fall * length, support, normal.real**2)

        def parting(point: complex, along: complex) -> Array:
            beyond = (
                self._speed(far.tile, point, along)
                if far
                else 0
                if is_held
                else self.unit[3 * len(slab.tiles) + edge]
            )
            return self._speed(near, point, along) - beyond

        self.conditions += [] if is_mirror else [parting(seam.ends[0], 1j * normal)]
        gaps = np.array([parting(end, normal) for end in seam.ends])
        if is_flat:
            self.conditions += [*gaps]
            return None
        heights = [self._height(near, end) for end in seam.ends]
        only_bears = bool(support and not support.restrains)
        return self._line(
            fall * length, heights, gaps / (fall * slab.ruler.size), normal.real**2, only_bears
        )


def _rank(spreads: Array) -> int:
    shares = spreads / (spreads.max(initial=0) or 1)
    if ((shares > 1e-11) & (shares < 1e-6)).any():
        raise UnclearError
    return int((shares >= 1e-6).sum())


def _null_space(rows: Array) -> Array:
    _, spreads, axes = np.linalg.svd(rows)
    return np.asarray(axes[_rank(spreads) :].T)


def _span(columns: Array) -> Array:
    axes, spreads, _ = np.linalg.svd(columns, full_matrices=False)
    return np.asarray(axes[:, : _rank(spreads)])


def _least_work(lines: list[_Line], ways: Array) -> float:
    """From the best level that all lines share, on through all the `ways`."""

    from scipy.optimize import brentq

    def total(levels: Array) -> tuple[float, Array]:
        pairs = zip(lines, levels.reshape(-1, 2).tolist(), strict=True)
        rows = np.array([line.work(*own) for line, own in pairs])
        return float(rows[:, 0].sum()), rows[:, 1:].ravel()

    ones = np.ones(2 * len(lines))
    reach = lines[0].piece.depth + max(np.abs(line.sunk).max() for line in lines)
    level = brentq(
        lambda z: total(z * ones)[1].sum(), -2 * reach, 2 * reach, xtol=1e-15 * reach, maxiter=300
    )
    start, slopes = total(level * ones)
    across = slopes @ ways
    if ways.shape[1] == 1 or start == 0 or np.abs(across).max() * reach < 1e-9 * start:
        return start

    def scaled(step: Array) -> tuple[float, Array]:
        work, slopes = total(level + reach * ways @ step)
        return work / start, reach * slopes @ ways / start

    return start * _descend(scaled, ways.shape[1])


def _descend(work: Work, count: int) -> float:
    """The least of a convex function with kinks, by BFGS with Lewis and Overton's line search."""
    point, inverse = 1e-3 * np.cos(np.arange(1, count + 1)), np.eye(count)
    (value, slopes), least = work(point), work(np.zeros(count))[0]
    for _ in range(_STEPS):
        heading = -inverse @ slopes
        rate, low, high, step = heading @ slopes, 0.0, math.inf, 1.0
        for _ in range(60 if rate < -1e-13 * value else 0):
            further, steeper = work(point + step * heading)
            if further > value + 1e-4 * step * rate:
                high = step
            elif heading @ steeper < 0.5 * rate:
                low = step
            else:
                break
            step = (low + high) / 2 if high < math.inf else 2 * low
        else:
            break
        move, change = step * heading, steeper - slopes
        mixing = np.eye(count) - np.outer(move, change) / (move @ change)
        inverse = mixing @ inverse @ mixing.T + np.outer(move, move) / (move @ change)
        point, value, slopes = point + move, further, steeper
    return min(value, least)
