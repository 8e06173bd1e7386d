"""The weakest pattern among the lines of a layout: discontinuity layout optimisation.

It is a linear programme. The changes of deflection sum to nothing round each node and at each
support, the live load does a work of 1, and the rest of the work is least.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from scipy import sparse

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.hinges import Hinges
from yieldline.derivations.finding.nodes import Layout
from yieldline.derivations.finding.segments import (
    TOUCH,
    Segment,
    areas_of,
    as_points,
    in_order_on,
    lies_on,
    lies_on_any,
    spaced,
)
from yieldline.derivations.finding.sheet import Sheet, beam_joints
from yieldline.derivations.finding.solvers import Clock, solve_linear

# Among patterns of one load, this cost of length picks a plain one where lines cost nothing.
_TIDY = 2e-6
_MOST_ROUNDS = 12
_THREE_WAYS = np.exp(1j * np.array([0.3, 2.4, 4.5]))


@dataclass(frozen=True)
class Motion:
    """A motion and its load. The `border` has rows of two ends, and so have the yield `lines`."""

    load: float
    solid: Any
    hinges: Hinges
    border: Array
    lines: Array
    rotations: Array

    def planes_at(self, points: Array) -> tuple[Array, Array]:
        """The deflection and its gradient at points that lie on no line."""
        heights, slopes = np.zeros(len(points)), np.zeros(len(points), dtype=complex)
        for index, point in enumerate(points):
            rows, signs = self.hinges.below(point)
            heights[index] = signs @ self.hinges.change_at(point, rows)
            slopes[index] = signs @ self.hinges.slope[rows]
        return heights, slopes


class Programme:
    """The programme of one layout. Its columns are the lines that fold, and then what is free."""

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self.sheet, self.nodes = sheet, layout.nodes
        self.border = self._along(sheet.border)
        holds, restrains, own = sheet.supports_at(self.nodes[self.border].mean(axis=1))
        inner = self._along(sheet.barriers[len(sheet.border) :])
        inner = inner[~lies_on_any(sheet.border, self.nodes[inner].mean(axis=1))]
        inner = np.unique(np.sort(inner, axis=1), axis=0)
        folding = np.concatenate([self.border[restrains], inner, layout.pairs])
        loose = self.border[~holds]
        self.pairs = np.concatenate([folding, self.border[~restrains], loose, loose])
        self.count, self.hinges = len(folding), self._hinges(len(loose))
        self.is_first = np.append(np.ones(len(folding) - len(layout.pairs), bool), layout.is_first)
        self.lengths = np.abs(self.hinges.end - self.hinges.start)[: self.count]

        left, right = (self.hinges.resistance(sheet, side)[:, : self.count] for side in (1, -1))
        edges = slice(int(restrains.sum()))
        right[0, edges], right[1, edges] = np.inf, own[restrains] * self.lengths[edges]
        self.resistance = np.minimum(left, right)
        self.live, self.dead = np.zeros((2, len(self.pairs)))
        for load in sheet.loads:
            (self.live if load.is_live else self.dead)[:] += self.hinges.work(load, sheet)
        bends, self.beam_moments = self._beam_rows()
        self.matrix = sparse.vstack([self._node_rows(), self._support_rows(), bends]).tocsc()

    def _along(self, segments: list[Segment]) -> Array:
        pairs = [pair for each in segments for pair in pairwise(in_order_on(each, self.nodes))]
        return np.array(pairs, dtype=int).reshape(-1, 2)

    def _hinges(self, loose: int) -> Hinges:
        """Lines sag by 1. Last, the start and then the end of each loose edge sinks by 1."""
        start, end = self.nodes[self.pairs].T
        length, turning = np.abs(end - start), len(start) - 2 * loose
        kind = np.repeat([0, 1, 2], [turning, loose, loose])
        slope = (end - start) / length * np.choose(kind, [-1j, -1 / length, 1 / length])
        return Hinges(start, end, (kind == 1).astype(float), slope)

    def _node_rows(self) -> Any:
        hinges, columns = self.hinges, np.arange(len(self.pairs))
        matrix = sparse.csr_matrix((3 * len(self.nodes), len(columns)))
        for nodes, sign in zip(self.pairs.T, (1, -1), strict=True):
            parts = (hinges.slope.real, hinges.slope.imag, hinges.change_at(self.nodes[nodes]))
            for row, part in enumerate(parts):
                values = np.where(np.abs(part) > 1e-11, sign * part, 0)
                matrix += sparse.csr_matrix((values, (3 * nodes + row, columns)), matrix.shape)
        return matrix[np.diff(matrix.indptr) > 0]

    def _deflections(self, points: Array, reached: Array) -> Any:
        """A row for each point, as seen from the one beside it that is `reached`."""
        rows = [sparse.csr_matrix((0, len(self.pairs)))]
        for point, beside in zip(points, reached, strict=True):
            columns, signs = self.hinges.below(beside)
            values = signs * self.hinges.change_at(point, columns)
            rows.append(
                sparse.csr_matrix((values, columns, [0, len(columns)]), (1, len(self.pairs)))
            )
        return sparse.vstack(rows).tocsr()

    def _support_rows(self) -> Any:
        on_walls = self.nodes[lies_on_any(self.sheet.walls, self.nodes)]
        held = spaced([*self.sheet.columns, *on_walls])
        # Unless it is pinned, the plane within an opening would move for nothing.
        holes = (shapely.Polygon(ring) for e in areas_of(self.sheet.solid) for ring in e.interiors)
        circles = (as_points(shapely.maximum_inscribed_circle(hole)) for hole in holes)
        pins = [centre + (rim - centre) * way / 2 for centre, rim in circles for way in _THREE_WAYS]
        return self._deflections(np.append(held, pins), np.append(self.sheet.nudged(held), pins))

    def _beam_rows(self) -> tuple[Any, Array]:
        """The fall of the slope at each place where a beam may yield, and the moments there."""
        rows, moments, tips = [sparse.csr_matrix((0, len(self.pairs)))], [], []
        for beam in self.sheet.beams:
            points = self.nodes[in_order_on(beam.ends, self.nodes)]
            sunk, own = (
                self._deflections(points, self.sheet.nudged(points)),
                np.array([beam.sagging, beam.hogging]),
            )
            slopes = sparse.diags(1 / np.abs(np.diff(points))) @ (sunk[1:] - sunk[:-1])
            rows.append(slopes[:-1] - slopes[1:])
            moments += [own] * (len(points) - 2)
            tips += [-slopes[0], slopes[-1]]
        for joint in beam_joints(self.sheet):
            rows.append(sum(tips[tip] for tip in joint))
            beams = (self.sheet.beams[tip // 2] for tip in joint)
            moments.append(np.min([(beam.sagging, beam.hogging) for beam in beams], axis=0))
        return sparse.vstack(rows), np.array(moments).reshape(-1, 2).T

    def solve(self, clock: Clock, line_cost: float = 0.0) -> Motion:
        """`line_cost` is added for a unit of rotation in any line, and makes the pattern simple."""
        count, signs = self.count, np.array([[1], [-1]])
        costs = self.resistance - signs * self.dead[:count] + _TIDY * self.lengths + line_cost
        chosen = np.stack([self.is_first] * 2)
        matrix = sparse.vstack([self.matrix, self.live]).tocsc()
        for number in range(1, _MOST_ROUNDS + 1):
            _, _, prices = self._solved(matrix, costs, chosen, clock, is_final=False)
            gains = (signs * (prices @ matrix)[:count] - costs) / self.lengths
            gains[chosen] = 0
            if (wanted := gains > 2e-3).sum() <= 0.01 * len(self.nodes) or number == _MOST_ROUNDS:
                chosen |= wanted
                break
            chosen |= wanted & (gains >= np.sort(gains[wanted])[-3 * len(self.nodes) :][0])
        amounts, bends, _ = self._solved(matrix, costs, chosen, clock, is_final=True)
        return self._motion(amounts, bends)

    def _solved(
        self, matrix: Any, costs: Array, chosen: Array, clock: Clock, is_final: bool
    ) -> tuple[Array, Array, Array]:
        """The amount of each column, the work in the beams, and the price of each row."""
        sagging, hogging = (np.flatnonzero(each) for each in chosen)
        free, beams = np.arange(self.count, len(self.pairs)), self.beam_moments.shape[1]
        bends = sparse.eye(matrix.shape[0], beams, -(matrix.shape[0] - 1 - beams))
        parts = [matrix[:, free], matrix[:, sagging], -matrix[:, hogging], -bends, bends]
        cost = np.concatenate([-self.dead[free], costs[chosen], self.beam_moments.ravel()])
        solution, prices = solve_linear(
            sparse.hstack(parts).tocsc(), cost, len(free), clock, is_final
        )
        own = np.split(solution, np.cumsum([len(free), len(sagging), len(hogging)]))
        amounts = np.zeros(len(self.pairs))
        amounts[free], amounts[sagging] = own[0], own[1]
        amounts[hogging] -= own[2]
        return amounts, own[3] @ self.beam_moments.ravel(), prices

    def _motion(self, amounts: Array, in_beams: Array) -> Motion:
        turns = amounts[: self.count]
        turns[np.abs(turns) < 1e-11 * np.abs(amounts).max()] = 0
        internal = np.abs(turns) @ np.where(turns > 0, *self.resistance) + in_beams
        used, hinges = np.flatnonzero(amounts), self.hinges
        return Motion(
            float((internal - self.dead @ amounts) / (self.live @ amounts)),
            self.sheet.solid,
            Hinges(
                hinges.start[used],
                hinges.end[used],
                (amounts * hinges.height)[used],
                (amounts * hinges.slope)[used],
            ),
            self.nodes[self.border],
            self.nodes[self.pairs[: self.count][turns != 0]],
            turns[turns != 0],
        )


def straightened(motion: Motion, sheet: Sheet) -> Array:
    """The yield lines and the border, with lines joined where nothing else meets them."""
    meeting: dict[complex, set[complex]] = {}
    for start, end in (*motion.lines.tolist(), *motion.border.tolist()):
        meeting.setdefault(start, set()).add(end)
        meeting.setdefault(end, set()).add(start)
    points = np.array([*meeting])
    is_fixed = np.abs(points[:, None] - sheet.corners).min(axis=1) < TOUCH
    for point in points[~is_fixed].tolist():
        if len(meeting[point]) == 2:
            before, after = meeting[point]
            is_held = any(
                lies_on(each, point) and not (lies_on(each, before) and lies_on(each, after))
                for each in sheet.barriers
            )
            if lies_on((before, after), point) and not is_held:
                del meeting[point]
                meeting[before] = meeting[before] - {point} | {after}
                meeting[after] = meeting[after] - {point} | {before}
    pairs = [(a, b) for a in meeting for b in meeting[a] if (a.real, a.imag) < (b.real, b.imag)]
    return np.array(pairs)
