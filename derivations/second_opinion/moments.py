"""Whether the moments in a slab are in equilibrium and safe."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
import sympy as sp
from numpy.polynomial import polynomial

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.coordinates import COORDINATES
from yieldline.derivations.language.fields import Field, Moments, Strips
from yieldline.derivations.language.slabs import Slab
from yieldline.derivations.second_opinion.loads import read_loads
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import Ruler, area, cross, dot, edges, polygon
from yieldline.derivations.second_opinion.zones import TOLERANCE, traction


@lru_cache(maxsize=64)
def _terms(moment: sp.Expr) -> dict[tuple[int, int], sp.Expr]:
    return dict(sp.Poly(moment, *COORDINATES, domain="EX").as_dict())


class MomentField:
    """Each moment is a list of tables of the coefficients of x^i y^j, which add up."""

    def __init__(self, field: Field, numbers: Numbers) -> None:
        self.numbers = numbers
        (self.slab,) = of_kind(field.parts, Slab)
        self.outline = numbers.points(self.slab.outline)
        self.loads = list(read_loads(field.parts))
        self.tables: list[list[Array]] = [[np.zeros((1, 1))] for _ in range(3)]
        for part in of_kind(field.parts, Moments):
            for axis, moment in enumerate(part.moments):
                for (i, j), coefficient in _terms(moment).items():
                    self.tables[axis].append(np.pad([[numbers(coefficient)]], ((i, 0), (j, 0))))
        for strips in of_kind(field.parts, Strips):
            self._add_strips(strips)

    def _add_strips(self, strips: Strips) -> None:
        axis = "xy".index(strips.along)
        places = [(corner.real, corner.imag)[axis] for corner in self.outline]
        low, high = min(places), max(places)
        first, last = self.numbers.vector(strips.ends)
        sag = -self.numbers(strips.load) / 2 * polynomial.polyfromroots([low, high])
        hung = np.array([first * high - last * low, last - first, 0]) / (high - low)
        self.tables[axis].append(np.expand_dims(sag - hung, 1 - axis))

    def at(self, points: Array, by_x: int = 0, by_y: int = 0) -> Array:
        """The three moments, or these derivatives of them."""

        def value(table: Array) -> Any:
            slopes = polynomial.polyder(polynomial.polyder(table, by_x), by_y, axis=1)
            return polynomial.polyval2d(points.real, points.imag, slopes)

        return np.array([sum(map(value, tables)) for tables in self.tables])

    def faults(self) -> Iterator[str]:
        points, size = self._points(), Ruler(self.outline or [0j, 1j]).size
        m_x, m_y, twist = moments = self.at(points)
        sagging, hogging = self.numbers.points([self.slab.sagging, self.slab.hogging])
        allowed = TOLERANCE * np.abs(moments).max() + 1e-9 * (abs(sagging) + abs(hogging))
        carried = self.at(points, 2)[0] + 2 * self.at(points, 1, 1)[2] + self.at(points, 0, 2)[1]
        load = np.zeros(len(points))
        for each in self.loads:
            load += self.numbers(each.size) * each.intensities(points, self.numbers)
        room = 100 * allowed / size**2 + TOLERANCE * np.abs(load).max()
        if np.abs(carried + load).max() > room:
            yield "the moments do not carry the load"
        for side, limit, steel in ((1, sagging, "bottom"), (-1, hogging, "top")):
            # The greatest, over all sections, of the moment less the yield moment.
            x, y = side * m_x - limit.real, side * m_y - limit.imag
            if ((x + y) / 2 + np.hypot((x - y) / 2, twist)).max() > allowed:
                yield f"the {steel} steel carries more than it can"
        yield from self._on_edges(allowed, size)

    def _points(self) -> Array:
        if not self.outline:
            return np.zeros(1, dtype=complex)
        region = polygon(self.outline)
        x_0, y_0, x_1, y_1 = region.bounds
        x, y = np.meshgrid(np.linspace(x_0, x_1, 21), np.linspace(y_0, y_1, 21))
        on_edges = [np.linspace(a, b, 21) for a, b in edges(self.outline)]
        return np.concatenate([(x + 1j * y)[shapely.contains_xy(region, x, y)], *on_edges])

    def _on_edges(self, allowed: float, size: float) -> Iterator[str]:
        twists, way = [], np.sign(area(self.outline))
        for number, ((start, end), support) in enumerate(
            zip(edges(self.outline), self.slab.supports, strict=True), 1
        ):
            points, along = np.linspace(start, end, 21), (end - start) / abs(end - start)
            normal = -1j * way * along
            across, by_x, by_y = (self.at(points, *by) for by in ((0, 0), (1, 0), (0, 1)))
            bending = dot(normal, traction(across, normal))
            twists.append(cross(normal, traction(across, normal)))
            # Kirchhoff's edge force: the shear, and the rate of the twisting moment along the edge.
            shear = dot(by_x[0] + by_y[2] + 1j * (by_x[2] + by_y[1]), normal)
            rates = way * (along.real * by_x + along.imag * by_y)
            force = shear + cross(normal, traction(rates, normal))
            if support.kind in ("free", "simple") and np.abs(bending).max() > allowed:
                yield f"edge {number} has a moment"
            if not support.holds and np.abs(force).max() * size > 100 * allowed:
                yield f"edge {number} may sink, but has a shear force"
            if (
                support.moment is not None
                and -bending.min() > self.numbers(support.moment) + allowed
            ):
                yield f"the top steel at edge {number} carries more than it can"
        columns = self.numbers.points(self.slab.columns)
        for n, corner in enumerate(self.outline):
            is_free = not (self.slab.supports[n].holds or self.slab.supports[n - 1].holds)
            is_held = any(abs(corner - column) < 1e-9 * size for column in columns)
            if is_free and not is_held and abs(twists[n][0] - twists[n - 1][-1]) > allowed:
                yield f"corner {n + 1} is free, but has a force"
