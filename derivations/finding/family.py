"""All patterns that are joined as one sketch is, and the weakest of them.

The corners of each panel must stay in one plane, and those on supports must not deflect. Once the
deflections are eliminated, the coordinates that remain free are the variables.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
import sympy as sp
from shapely.errors import ShapelyError

from yieldline.derivations.algebra import vectors
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector, minus
from yieldline.derivations.finding.eliminating import Elimination, TangledError
from yieldline.derivations.finding.landmarks import Landmarks
from yieldline.derivations.finding.segments import TOUCH, as_rows, cross, dot, lies_on_any, touches
from yieldline.derivations.finding.sketch import Sketch
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError


class Family:
    """Raises TangledError if the vertices have no formulas, or the panels more than one motion."""

    def __init__(self, sketch: Sketch, marks: Landmarks) -> None:
        self.sketch, self.marks, self.case = sketch, marks, marks.case
        self.moving = np.flatnonzero(sketch.is_moving).tolist()
        # The unknowns, each with its value in the sketch.
        self._coordinates: dict[sp.Symbol, float] = {}
        self._deflections: dict[sp.Symbol, float] = {}
        self._equations: list[sp.Expr] = []
        # For each vertex: x, y and the deflection.
        self.vertices = self._vertices()
        for face in self.moving:
            self._equations += self._plane_equations(face)
        values = {**self.case.values, **self._coordinates, **self._deflections}
        sizes = dict.fromkeys(self._coordinates, 0.1 * self.case.size)
        sizes |= dict.fromkeys(self._deflections, 0.1)
        tiers = [[*self._deflections], [*self._coordinates]]
        self.solution = Elimination(self._equations, tiers, values, sizes)
        self.variables, self.coordinates = self.solution.free, [*self._coordinates]
        if not set(self.variables) <= set(self._coordinates):
            raise TangledError
        self.start = np.array([values[x] for x in self.variables])

    def _sunk(self) -> Array:
        """The deflection of each vertex, of which the greatest is 1 or -1."""
        sketch, sheet = self.sketch, self.case.sheet
        sunk = np.zeros(len(sketch.points))
        for face in sorted(range(len(sketch.faces)), key=lambda face: face not in self.moving):
            own = sketch.vertices(face)
            plane = sketch.heights[face] + dot(sketch.slopes[face], sketch.points[own])
            sunk[own] = (plane + 1e-30) * (face in self.moving)
        is_held = sheet.supports_at(sketch.points)[0] | lies_on_any(sheet.walls, sketch.points)
        is_held |= np.abs(sketch.points[:, None] - sheet.columns).min(axis=1, initial=1) < TOUCH
        if np.abs(sunk[~is_held]).max(initial=0) < 1e-9:
            raise TangledError
        return np.asarray(sunk * ~is_held / np.abs(sunk[~is_held]).max())

    def _vertices(self) -> list[Vector]:
        """Each stays on the stated point or line that it lies on, and its images follow it."""
        points, sunk, partners = self.sketch.points, self._sunk(), []
        for mirror in self.marks.mirrors:
            gaps = np.abs(mirror.image(points)[:, None] - points)
            if gaps.min(axis=1).max() < 1e-6 and np.allclose(sunk, sunk[gaps.argmin(1)], 0, 0.1):
                partners.append((mirror, gaps.argmin(axis=1)))
        found: dict[int, Vector] = {}
        peak = int(np.abs(sunk).argmax())
        for first in np.lexsort(as_rows(points).round(6).T).tolist():
            if first in found:
                continue
            height = sp.Symbol(f"_w{first:03}", real=True) if sunk[first] else sp.S.Zero
            self._deflections |= {height: sunk[first]} if sunk[first] else {}
            found[first], orbit = (*self._place(first), height), [first]
            for vertex in orbit:
                for mirror, partner in partners:
                    image = (*self.marks.image(mirror, found[vertex][:2]), height)
                    if (other := int(partner[vertex])) in found:
                        self._equations += minus(found[other], image)
                    else:
                        found[other] = image
                        orbit.append(other)
        self._equations.append(found[peak][2] - int(np.sign(sunk[peak])))
        return [found[vertex] for vertex in range(len(points))]

    def _place(self, vertex: int) -> Vector:
        place = self.sketch.points[vertex]
        if stated := self.marks.point_at(place):
            return stated
        point = tuple(sp.Symbol(f"_{axis}{vertex:03}", real=True) for axis in "xy")
        real = as_rows(self.case.origin + self.case.size * place).tolist()
        self._coordinates |= zip(point, real, strict=True)
        for start, end in self.marks.lines_through(place):
            self._equations.append(vectors.cross(minus(point, start), minus(end, start)))
        return point

    def _held_under(self, face: int) -> Iterator[Vector]:
        shape = self._shapes[face]
        yield from (c for c in self.marks.columns if touches(shape, self.case.places([c]))[0])
        for wall in self.marks.walls:
            line = shapely.LineString(as_rows(self.case.places(wall)))
            yield from wall if shape.buffer(TOUCH).intersection(line).length > 1e-5 else ()

    @cached_property
    def _shapes(self) -> Array:
        return self.sketch.panels.shapes

    def _base(self, face: int) -> list[int]:
        """Three vertices that are well apart."""
        own = self.sketch.vertices(face)
        points = self.sketch.points[own]
        arms = points - points[:, None]
        areas = cross(arms[:, :, None], arms[:, None, :])
        if areas.max() < 1e-7:
            raise TangledError
        return [own[n] for n in np.unravel_index(areas.round(9).argmax(), areas.shape)]

    @cached_property
    def _bases(self) -> dict[int, list[int]]:
        return {face: self._base(face) for face in self.moving}

    def _plane_equations(self, face: int) -> list[sp.Expr]:
        first, second, third = (self.vertices[vertex] for vertex in self._bases[face])
        normal = vectors.cross(minus(second, first), minus(third, first))
        others = [
            self.vertices[v] for v in self.sketch.vertices(face) if v not in self._bases[face]
        ]
        others += [(*point, sp.S.Zero) for point in self._held_under(face)]
        return [vectors.dot(normal, minus(other, first)) for other in others]

    @cached_property
    def _vertex_values(self) -> Callable[..., Any]:
        inputs = {symbol: sp.Float(value, 17) for symbol, value in self.case.values.items()}
        rows = [[sp.sympify(part).xreplace(inputs) for part in vertex] for vertex in self.vertices]
        return sp.lambdify([[*self.solution.index]], rows, "math", docstring_limit=0)

    def at(self, variables: Array) -> Sketch:
        sketch, case = self.sketch, self.case
        heights, slopes = np.zeros(len(sketch.faces)), np.zeros(len(sketch.faces), dtype=complex)
        with np.errstate(all="ignore"):
            x, y, sunk = np.array(self._vertex_values(self.solution.solved_at(variables)), float).T
            points = (x + 1j * y - case.origin) / case.size
            bases = np.array([*self._bases.values()])
            (a, b), (u, v) = (each[bases[:, 1:].T] - each[bases[:, 0]] for each in (points, sunk))
            slopes[self.moving] = 1j * (v * a - u * b) / cross(a, b)
            heights[self.moving] = sunk[bases[:, 0]] - dot(slopes[self.moving], points[bases[:, 0]])
        return replace(sketch, points=points, heights=heights, slopes=slopes)

    def load_at(self, variables: Array) -> float:
        """Infinite where the panels make no mechanism, or a side has all but vanished."""
        sketch = self.at(variables)
        is_finite = np.isfinite([*sketch.points, *sketch.slopes, *sketch.heights]).all()
        if is_finite and sketch.shortest > min(0.005, self.sketch.shortest / 2):
            with suppress(NoMotionError, UnclearError, ShapelyError):
                return float(self.case.judged(sketch.panels))
        return np.inf

    @cached_property
    def best(self) -> tuple[float, Array]:
        """The least load near the sketch, and the variables there."""
        from scipy.optimize import minimize

        first, size = self.load_at(self.start), self.case.size
        if not self.variables or not 0 < first < np.inf:
            return first, self.start
        simplex = 0.02 * np.eye(len(self.start) + 1, len(self.start), -1)
        effort = {"maxfev": 15 + 20 * min(len(self.start), 6), "xatol": 2e-3, "fatol": 1e-5}
        found = minimize(
            lambda move: min(self.load_at(self.start + size * move) / first, 1e3),
            simplex[0],
            method="Nelder-Mead",
            options={**effort, "initial_simplex": simplex, "adaptive": len(self.start) > 2},
        )
        return float(found.fun * first), self.start + size * found.x
