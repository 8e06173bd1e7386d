"""The worst motion of free blocks, for given numbers, by linear programming.

Each jump is a sum of unit jumps at chosen angles. Where the work is curved, more angles are added
round those in use until the load settles.
"""

import math
from copy import copy
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.parts import Bar, SmearedSteel
from yieldline.derivations.second_opinion.blocks import PlaneBlocks
from yieldline.derivations.second_opinion.loads import placed_loads
from yieldline.derivations.second_opinion.stated import add_stated, bar_force, layer_force
from yieldline.derivations.second_opinion.strength import (
    ADMISSIBLE,
    Strength,
    admitted_angles,
    jump_work,
    strength_of,
)
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError, WorkSum

_FIRST_STEPS, _ZOOM = 12, 8


@lru_cache(maxsize=64)
def _first_angles(material: Any, strength: Strength) -> tuple[list[float], bool]:
    """The angles to begin with, in order, and whether the work is curved between them."""
    low, high = admitted_angles(material, strength)
    angles = np.linspace(low, high, _FIRST_STEPS + 1)
    units = np.array([np.sin(angles), np.cos(angles)]).T
    works = np.array([jump_work(material, strength, *unit)[0] for unit in units.tolist()])
    plane = units @ np.linalg.lstsq(units, works, rcond=None)[0]
    is_curved = bool(np.abs(works - plane).max() > 1e-11 * np.abs(works).max())
    kinks = [0.0] * (low < 0 < high)
    return sorted({*(angles.tolist() if is_curved else (low, high)), *kinks}), is_curved


def _freedoms(blocks: PlaneBlocks) -> list[PlaneBlocks]:
    """The body in each independent motion, led by that of all the shapes which state theirs."""
    shapes = blocks.shapes
    motions = [[0 if shape.is_free else shape.moves for shape in shapes]]
    for free in (shape for shape in shapes if shape.is_free):
        units = [free.moves / abs(free.moves)] if free.is_fan else [1, 1j]
        motions += [[unit if shape is free else 0 for shape in shapes] for unit in units]
    found = []
    for velocities in motions:
        body = copy(blocks)
        body.work = WorkSum()
        body.set_moving([replace(s, moves=v) for s, v in zip(shapes, velocities, strict=True)])
        found.append(body)
    return found


class FreeBlocks:
    """The unknowns are the rates of the independent motions, and then sizes that are not negative.

    Those are of the unit jumps in each face, and of each stretch in the steel either way.
    """

    def __init__(self, blocks: PlaneBlocks, sense: int) -> None:
        self.blocks, self.sense, self.bodies = blocks, sense, _freedoms(blocks)
        mechanism, numbers = blocks.mechanism, blocks.numbers
        for body in self.bodies:
            body.add_loads(placed_loads(mechanism))
        add_stated(self.bodies[0].work, mechanism, numbers)
        # Each row with the work for a unit of it, and for minus that. None if that cannot be.
        self.rows: list[tuple[list[float], float | None, float | None]] = [*self._fans()]
        kinds: list[tuple[Any, Any, Any]] = [
            (Bar, bar_force, PlaneBlocks.bar_stretches),
            (SmearedSteel, layer_force, PlaneBlocks.layer_stretches),
        ]
        for kind, force, stretches in kinds:
            for steel in (each for each in of_kind(mechanism.parts, kind) if each.stretch is None):
                pull = force(steel, numbers)
                own = (stretches(body, steel) for body in self.bodies)
                push = 0 if steel.tension_only else pull
                self.rows += [([*row], pull, push) for row in zip(*own, strict=True)]
        self.strengths = [strength_of(slip.material, numbers) for slip in blocks.slips]
        pairs = zip(blocks.slips, self.strengths, strict=True)
        self.firsts = [_first_angles(slip.material, strength) for slip, strength in pairs]

    def _fans(self) -> list[tuple[list[float], float | None, float | None]]:
        found = []
        for index, shape in enumerate(self.blocks.shapes):
            speeds = [abs(body.shapes[index].moves) for body in self.bodies]
            if shape.curve and any(speeds):
                unit = shape.moves / abs(shape.moves)
                both = (self.blocks.curve_work(replace(shape, moves=v)) for v in (unit, -unit))
                forth, back = (work if miss <= ADMISSIBLE else None for work, _, miss in both)
                found.append((speeds, forth, back))
        return found

    def total_work(self) -> WorkSum:
        angles, step = [{*own} for own, _ in self.firsts], math.pi / _FIRST_STEPS
        while True:
            work, used = self._solved([sorted(own) for own in angles])
            if step < 1e-5 or not work.live or not any(curved for _, curved in self.firsts):
                return work
            step /= _ZOOM
            for own, (first, is_curved), in_use in zip(angles, self.firsts, used, strict=True):
                near = (a + n * step for a in in_use for n in range(-_ZOOM, _ZOOM + 1))
                own |= {angle for angle in near if is_curved and first[0] < angle < first[-1]}

    def _solved(self, angles: list[list[float]]) -> tuple[WorkSum, list[list[float]]]:
        """The best motion with jumps at these angles, and the angles that it uses."""
        matrix, costs, owners = self._programme(angles)
        works, count = [body.work for body in self.bodies], len(self.bodies)
        live, dead = (np.zeros(len(costs)) for _ in range(2))
        live[:count], dead[:count] = [w.live for w in works], [w.dead for w in works]
        if not live.any():
            raise NoMotionError("the live load does no work")
        sizes = _least(costs - dead, matrix, self.sense * live, count)
        if sizes is None:
            return WorkSum(dead=1.0, size=1.0), []
        work = WorkSum(is_borderline=self.blocks.work.is_borderline, coarseness=1e-8)
        rates = np.abs(sizes[:count])
        areas = (abs(slip.normal) * self.blocks.thickness for slip in self.blocks.slips)
        natural = sum(a * s.size for a, s in zip(areas, self.strengths, strict=True)) * rates.max()
        # The solver's tolerance is relative to the greatest cost.
        most = np.abs(costs[count:]).max(initial=0) * sizes[count:].max(initial=0)
        work.resist(float(costs @ sizes), 1e-3 * natural + 0.1 * most, works[0].miss)
        work.push(float(live @ sizes), True, float(rates @ [w.live_size for w in works]))
        work.push(float(dead @ sizes), False, float(rates @ [w.size for w in works]))
        in_use = [owners[n] for n in np.flatnonzero(sizes > 0).tolist() if n in owners]
        return work, [[a for face, a in in_use if face == n] for n in range(len(angles))]

    def _programme(
        self, angles: list[list[float]]
    ) -> tuple[Array, Array, dict[int, tuple[int, float]]]:
        """The equations, each unknown's internal work, and the face and angle of each unit jump."""
        slips, count = self.blocks.slips, 2 * len(self.blocks.slips) + len(self.rows)
        columns, owners = [], {}
        costs = [body.work.internal for body in self.bodies]
        for index, body in enumerate(self.bodies):
            # Each jump as its opening and its slip.
            jumps = [s.jumps[0] * abs(s.normal) / s.normal for s in body.slips]
            parts = [part for jump in jumps for part in (jump.real, jump.imag)]
            columns.append(-np.array([*parts, *(row[index] for row, _, _ in self.rows)]))
        for n, (slip, strength) in enumerate(zip(slips, self.strengths, strict=True)):
            for angle in angles[n]:
                sine, cosine = math.sin(angle), math.cos(angle)
                each = jump_work(slip.material, strength, sine, cosine)[0]
                for way in (1, -1):
                    owners[len(columns)] = (n, angle)
                    columns.append(np.zeros(count))
                    columns[-1][2 * n : 2 * n + 2] = sine, way * cosine
                    costs.append(each * abs(slip.normal) * self.blocks.thickness)
        for n, (_, *both) in enumerate(self.rows, 2 * len(slips)):
            for way, cost in zip((1, -1), both, strict=True):
                if cost is not None:
                    columns.append(way * np.eye(count)[n])
                    costs.append(cost)
        return np.array(columns).T, np.array(costs), owners


def _least(costs: Array, matrix: Array, live: Array, rates: int) -> Array | None:
    """The unknowns that cost least for some live work. None if there is no least."""
    from scipy.optimize import linprog

    # The rows of the steel and the stated motions have units of their own.
    scales = np.abs(matrix).max(axis=0)
    scales = np.where(scales > 0, scales, 1.0)
    scales[rates:] = 1.0
    rows = np.vstack([matrix, live]) / scales
    rows /= np.abs(rows).max(axis=1, keepdims=True).clip(1e-300)
    found = linprog(
        costs / scales / (np.abs(costs / scales).max() or 1),
        A_eq=rows,
        b_eq=np.eye(len(rows))[-1],
        bounds=[(0, None), *[(None, None)] * (rates - 1), *[(0, None)] * (len(costs) - rates)],
        options={
            "dual_feasibility_tolerance": 1e-10,
            "primal_feasibility_tolerance": 1e-10,
            "presolve": False,
        },
    )
    if found.status == 2:
        raise NoMotionError("the free blocks cannot move with the load")
    if found.status not in (0, 3) or (found.status == 0 and np.abs(found.x).max() > 1e6):
        raise UnclearError
    return None if found.status == 3 else np.asarray(found.x / scales)
