"""The worst motion that a frame's hinges allow, by linear programming."""

from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.frames import Frame, Hinge
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.second_opinion.loads import GivenLoad, off_the_body, placed_loads
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import Ruler, Segment
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError, WorkSum


class FrameMotion:
    """The motions of a frame, for given numbers.

    Each node has three unknowns: its two velocities over the frame's size, and its turn.
    """

    def __init__(self, mechanism: Mechanism, numbers: Numbers) -> None:
        self.mechanism, self.numbers = mechanism, numbers
        (self.frame,), self.hinges = (
            of_kind(mechanism.parts, Frame),
            of_kind(mechanism.parts, Hinge),
        )
        ends = [self._segment(member.ends) for member in self.frame.members]
        self.ruler = ruler = Ruler(point for pair in ends for point in pair)
        marked: list[Any] = [
            *(hinge.at for hinge in self.hinges),
            *(at for at, _ in self.frame.supports),
        ]
        for load in (each for each in placed_loads(mechanism) if each.acts_on == "couple"):
            if not any(ruler.lies_on(numbers.point(load.points[0]), pair) for pair in ends):
                raise off_the_body(load, mechanism, numbers, load.points)
            marked += load.points
        self.nodes: list[complex] = []
        for point in (*(point for pair in ends for point in pair), *numbers.points(marked)):
            if not any(ruler.lies_on(point, pair) for pair in ends):
                raise NoMotionError("a hinge or a support lies on no member")
            if not any(ruler.is_nothing(abs(point - node)) for node in self.nodes):
                self.nodes.append(point)
        if any(ruler.is_nothing(abs(end - start)) for start, end in ends):
            raise UnclearError
        cutters = [(node, node) for node in self.nodes]
        # Each stretch of a member from one node to the next.
        self.bars = [
            (member, self._node(start), self._node(end))
            for member, pair in zip(self.frame.members, ends, strict=True)
            for start, end in ruler.pieces(pair, cutters)
        ]
        self.unit = np.eye(3 * len(self.nodes))

    def _segment(self, stated: Any) -> Segment:
        start, end = self.numbers.points(stated)
        return start, end

    def _node(self, point: complex) -> int:
        return int(np.argmin(np.abs(np.array(self.nodes) - point)))

    def _velocity(self, node: int) -> Array:
        return np.asarray(self.ruler.size * (self.unit[3 * node] + 1j * self.unit[3 * node + 1]))

    def _kinks(self) -> tuple[list[Array], list[tuple[Array, float, float]]]:
        """What is zero in every motion; and each hinge's sagging rotation, with its two moments."""
        zeros, kinks = [], []
        for at, kind in self.frame.supports:
            node = self._node(self.numbers.point(at))
            zeros += [
                self.unit[3 * node + n]
                for n in {"rollers": [1], "pinned": [0, 1]}.get(kind, [0, 1, 2])
            ]
        for member, start, end in self.bars:
            along = self.nodes[end] - self.nodes[start]
            strain = (self._velocity(end) - self._velocity(start)) / along
            zeros.append(strain.real * abs(along) / self.ruler.size)
            for node, way in ((start, 1), (end, -1)):
                rotation = way * (strain.imag - self.unit[3 * node + 2])
                moments = [
                    self._moments(h, member) for h in self.hinges if self._frees(h, member, node)
                ]
                if moments:
                    kinks.append((rotation, *np.min(moments, axis=0)))
                else:
                    zeros.append(rotation)
        return zeros, kinks

    def _frees(self, hinge: Hinge, member: Any, node: int) -> bool:
        if self._node(self.numbers.point(hinge.at)) != node:
            return False
        arms = sum((start, end).count(node) for _, start, end in self.bars)
        fixed = (at for at, kind in self.frame.supports if kind == "fixed")
        arms += any(self._node(point) == node for point in self.numbers.points(fixed))
        if arms > 2 and hinge.member is None:
            raise UnclearError
        return hinge.member in (None, member)

    def _moments(self, hinge: Hinge, member: Any) -> Array:
        own = hinge.moment
        return self.numbers.vector((member.sagging, member.hogging) if own is None else (own, own))

    def _of_couple(self, load: GivenLoad, points: list[complex]) -> Array:
        return np.asarray(self.unit[3 * self._node(points[0]) + 2])

    def _at_point(self, load: GivenLoad, points: list[complex]) -> Array:
        heading = self.numbers.heading((0, -1) if load.direction is None else load.direction)
        for _, start, end in self.bars:
            if self.ruler.lies_on(points[0], (self.nodes[start], self.nodes[end])):
                share = (
                    (points[0] - self.nodes[start]) / (self.nodes[end] - self.nodes[start])
                ).real
                velocity = (1 - share) * self._velocity(start) + share * self._velocity(end)
                return np.asarray((velocity / heading).real)
        raise off_the_body(load, self.mechanism, self.numbers, load.points)

    def _along(self, load: GivenLoad, points: list[complex]) -> Array:
        total = 0 * self.unit[0]
        for a, b in self.ruler.pieces((points[0], points[1]), ((n, n) for n in self.nodes)):
            # The ends weigh nothing, but must lie on members too.
            for weight, point in (*load.shares_along(a, b, self.numbers), (0.0, a), (0.0, b)):
                total += abs(b - a) * weight * self._at_point(load, [point])
        return np.asarray(total)

    def _moved(self, load: GivenLoad) -> Array:
        """Gives the work of a load of size 1, from the unknowns."""
        methods = {"point": self._at_point, "line": self._along, "couple": self._of_couple}
        return methods[load.acts_on](load, self.numbers.points(load.points))

    def total_work(self) -> WorkSum:
        from scipy.optimize import linprog

        works = {True: 0 * self.unit[0], False: 0 * self.unit[0]}
        for load in placed_loads(self.mechanism):
            works[load.is_live] += self.numbers(load.size) * self._moved(load)
        zeros, kinks = self._kinks()
        rows = np.vstack([*(row / np.abs(row).max() for row in zeros), 0 * self.unit])
        _, spreads, axes = np.linalg.svd(rows)
        if ((spreads > 1e-12) & (spreads < 1e-6)).any():
            raise UnclearError
        motions = axes[spreads <= 1e-12].T
        live, dead = works[True] @ motions, works[False] @ motions
        if not kinks or np.abs(live).max(initial=0) <= 1e-9 * np.abs(works[True]).max():
            raise NoMotionError("the hinges allow no motion in which the live load does work")
        rotations, sagging, hogging = map(np.array, zip(*kinks, strict=True))
        rotations, count = rotations @ motions, len(kinks)
        # Each rotation is its sagging part less its hogging part.
        sense = 1 if self.mechanism.maximise_over is None else -1
        costs = np.concatenate([-dead, sagging, hogging])
        matrix = np.block(
            [
                [rotations, -np.eye(count), np.eye(count)],
                [sense * live / np.abs(live).max(), np.zeros(2 * count)],
            ]
        )
        found = linprog(
            costs / (np.abs(costs).max() or 1),
            A_eq=matrix,
            b_eq=np.eye(count + 1)[-1],
            bounds=[(None, None)] * len(live) + [(0, None)] * 2 * count,
            options={
                "dual_feasibility_tolerance": 1e-10,
                "primal_feasibility_tolerance": 1e-10,
                "presolve": False,
            },
        )
        work = WorkSum()
        if found.status == 3 and sense > 0:
            # The dead load alone does more work than the hinges can resist.
            return WorkSum(dead=1.0, size=1.0)
        if found.status != 0:
            raise UnclearError
        motion = found.x[: len(live)]
        turns = rotations @ motion
        most = 10 * np.abs(costs).max() * np.abs(found.x).max()
        work.resist(float(np.maximum(sagging * turns, -hogging * turns).sum()), most)
        work.push(float(live @ motion), True)
        work.push(float(dead @ motion), False)
        return work
