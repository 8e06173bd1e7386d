"""The vertices of a pattern as formulas in the user's symbols, and in as few others as are left.

The corners of each panel must stay in one plane, and those on supports must not deflect. Once the
deflections are eliminated, the coordinates that remain free are the variables.
"""

from collections.abc import Mapping

import numpy as np
import sympy as sp

from yieldline.derivations.algebra import vectors
from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.vectors import Vector, minus
from yieldline.derivations.finding.eliminating import Elimination, TangledError
from yieldline.derivations.finding.fitting import Fit
from yieldline.derivations.finding.segments import (
    as_rows,
    cross,
)


class Family:
    """`pinned` gives formulas for some entries of the fit's state.

    Raises TangledError if the other vertices have none.
    """

    def __init__(self, fit: Fit, pinned: Mapping[int, sp.Expr]) -> None:
        self._fit, self._ties, self._marks = fit, fit.ties, fit.ties.marks
        # The unknowns, each with its value in the fit.
        self._coordinates: dict[sp.Symbol, float] = {}
        self._deflections: dict[sp.Symbol, float] = {}
        self._equations: list[sp.Expr] = []
        vertices, case = self._vertices(), self._marks.case
        self._equations += [vertices[entry // 3][entry % 3] - e for entry, e in pinned.items()]
        for face in self._ties.moving:
            self._equations += self._plane_equations(face, vertices)
        values = {**case.values, **self._coordinates, **self._deflections}
        sizes = dict.fromkeys(self._coordinates, 0.1 * case.size) | dict.fromkeys(
            self._deflections, 0.1
        )
        solution = Elimination(
            self._equations, [[*self._deflections], [*self._coordinates]], values, sizes
        )
        if not set(solution.free) <= set(self._coordinates):
            raise TangledError
        self.variables = {symbol: values[symbol] for symbol in solution.free}
        known = solution.formulas([*self._coordinates])
        self.points = [
            tuple(sp.factor_terms(lowest_terms(sp.sympify(c).xreplace(known))) for c in vertex[:2])
            for vertex in vertices
        ]

    def _vertices(self) -> list[Vector]:
        """x, y and the deflection. Each stays on what it lies on, and its images follow it."""
        ties, points, found = self._ties, self._fit.sketch.points, dict[int, Vector]()
        for first in np.lexsort(as_rows(points).round(6).T).tolist():
            if first in found:
                continue
            height = sp.S.Zero if ties.is_held[first] else sp.Symbol(f"_w{first:03}", real=True)
            self._deflections |= {} if height == 0 else {height: self._fit.state[3 * first + 2]}
            found[first], orbit = (*self._place(first), height), [first]
            for vertex in orbit:
                for mirror, images in ties.partners:
                    image = (*self._marks.image(mirror, found[vertex][:2]), height)
                    if (other := int(images[vertex])) in found:
                        self._equations += minus(found[other], image)
                    else:
                        found[other] = image
                        orbit.append(other)
        self._equations.append(found[ties.peak][2] - int(np.sign(ties.sunk[ties.peak])))
        return [found[vertex] for vertex in range(len(points))]

    def _place(self, vertex: int) -> Vector:
        tied, case = self._ties.sketch.points[vertex], self._marks.case
        if stated := self._marks.point_at(tied):
            return stated
        point = tuple(sp.Symbol(f"_{axis}{vertex:03}", real=True) for axis in "xy")
        real = as_rows(case.origin + case.size * self._fit.sketch.points[vertex]).tolist()
        self._coordinates |= zip(point, real, strict=True)
        for start, end in self._marks.lines_through(tied):
            self._equations.append(vectors.cross(minus(point, start), minus(end, start)))
        return point

    def _plane_equations(self, face: int, vertices: list[Vector]) -> list[sp.Expr]:
        """Three vertices that are well apart give the plane, and the rest must lie in it."""
        own = self._fit.sketch.vertices(face)
        arms = self._fit.sketch.points[own] - self._fit.sketch.points[own][:, None]
        areas = cross(arms[:, :, None], arms[:, None, :]).round(9)
        base = [own[n] for n in np.unravel_index(areas.argmax(), areas.shape)]
        first, second, third = (vertices[vertex] for vertex in base)
        normal = vectors.cross(minus(second, first), minus(third, first))
        others = [vertices[vertex] for vertex in own if vertex not in base]
        others += [(*point, sp.S.Zero) for point in self._ties.held_under[face]]
        return [vectors.dot(normal, minus(other, first)) for other in others]
