"""The equations of equilibrium for moments that are a polynomial in each triangle.

Each is a mean of control moments, with Bernstein's weights. So a convex yield condition that the
controls meet holds at every point. Sagging is positive, and so is a load that acts downwards.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np
from scipy import sparse

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.mesh import Mesh
from yieldline.derivations.finding.segments import (
    TOUCH,
    dot,
    gauss,
    in_order_on,
    is_inside,
    lies_on,
    lies_on_any,
)
from yieldline.derivations.finding.sheet import Burden, Sheet, beam_joints
from yieldline.derivations.finding.solvers import UnsolvedError
from yieldline.derivations.terms.loads import Spread


def control_powers(degree: int) -> Array:
    """For each control of a triangle, the power of each corner's share."""
    return np.array([p for p in product(range(degree + 1), repeat=3) if sum(p) == degree])


def bernstein(degree: int, shares: Array, *corners: int) -> Array:
    """Each control's weight at some points, differentiated by the shares of some corners."""
    powers = control_powers(degree) - np.bincount(corners, minlength=3).astype(int)
    sizes = [math.factorial(degree) / math.prod(map(math.factorial, p.clip(0))) for p in powers]
    terms = (shares[:, None, :] ** powers.clip(0)).prod(axis=-1)
    return np.asarray(terms * sizes * (powers >= 0).all(axis=1))


def _across(first: Array, second: Array) -> Array:
    """The factors of m_x, m_y and m_xy in first · M · second, along a last axis."""
    twist = first.real * second.imag + first.imag * second.real
    return np.stack([first.real * second.real, first.imag * second.imag, twist], axis=-1)


class Equilibrium:
    """`matrix` times the unknowns is the load times `live`, plus `dead`.

    The unknowns are m_x, m_y and m_xy of each control, and then the controls of the beams.
    """

    def __init__(self, sheet: Sheet, mesh: Mesh) -> None:
        self.sheet, self.mesh = sheet, mesh
        extra = {Spread.SURFACE: 2, Spread.LINE: 1}
        self.degree = degree = max([2, *(e.degree + extra.get(e.spread, 0) for e in sheet.loads)])
        self.powers, (self.edges, self.places) = control_powers(degree), mesh.edges
        count = len(mesh.triangles) * len(self.powers) * 3
        self.columns = np.arange(count).reshape(len(mesh.triangles), -1, 3)
        self.count = count
        self.middles = mesh.nodes[self.edges].mean(axis=1)
        self.lengths = np.abs(np.diff(mesh.nodes[self.edges])[:, 0])
        self._along = gauss(2 * degree - 1)[0]
        self._inside = (control_powers(degree - 2) + 1 / 3) / (degree - 1)
        sizes = [(len(mesh.triangles), len(self._inside)), (len(self.edges), degree + 1)]
        sizes += [(len(self.edges), degree), (len(mesh.nodes), 1)]
        starts = np.cumsum([0, *map(math.prod, sizes)])
        self._pressure, self._moment, self._shear, self._force = (
            start + np.arange(math.prod(size)).reshape(size)
            for start, size in zip(starts, sizes, strict=False)
        )
        self._rows, self._entries = int(starts[-1]), list[tuple[Array, ...]]()
        # The least and the greatest moment for each control of the beams.
        self.beam_limits: list[tuple[float, float]] = []
        self._add_triangles()
        self._add_beams()
        rows, columns, values = (np.concatenate(each) for each in zip(*self._entries, strict=True))
        whole = sparse.csr_matrix((values, (rows, columns)), (self._rows, self.count))
        self._select(whole)

    def _add(self, rows: Any, columns: Any, values: Any) -> None:
        self._entries.append(tuple(e.ravel() for e in np.broadcast_arrays(rows, columns, values)))

    def _add_triangles(self) -> None:
        mesh, degree, columns = self.mesh, self.degree, self.columns[:, None]
        gradients = 1j * np.roll(mesh.sides, -1, axis=1) / (2 * mesh.areas[:, None])
        bending = sum(
            bernstein(degree, self._inside, a, b)[:, :, None]
            * (mesh.areas[:, None] * _across(gradients[:, a], gradients[:, b]))[:, None, None]
            for a, b in product(range(3), repeat=2)
        )
        self._add(self._pressure[:, :, None, None], columns, -bending)
        for side in range(3):
            start, end, edge = side, (side + 1) % 3, self.places[:, side]
            length = np.abs(mesh.sides[:, side])
            along = mesh.sides[:, side] / length
            normal, is_forward = -1j * along, mesh.triangles[:, start] < mesh.triangles[:, end]

            def oriented(rows: Array, is_forward: Array = is_forward) -> Array:
                return np.where(is_forward[:, None], rows, rows[:, ::-1])

            on_side = np.flatnonzero(self.powers[:, (side + 2) % 3] == 0)
            controls = self.columns[:, on_side[np.argsort(self.powers[on_side, end])]]
            sign = np.where(is_forward, 1, -1)[:, None, None]
            rows = oriented(self._moment[edge])[:, :, None]
            self._add(rows, controls, sign * _across(normal, normal)[:, None])
            shares = np.zeros((degree, 3))
            shares[:, start], shares[:, end] = 1 - self._along, self._along
            twist = _across(normal, along)
            # Kirchhoff's shear: the divergence of the moments, and the rate of the twist.
            shears = (
                _across(normal, each) + dot(each, along)[:, None] * twist for each in gradients.T
            )
            shear = sum(
                bernstein(degree, shares, a)[:, :, None] * (length[:, None] * own)[:, None, None]
                for a, own in enumerate(shears)
            )
            self._add(oriented(self._shear[edge])[:, :, None, None], columns, shear)
            self._add(self._force[mesh.triangles[:, start]], controls[:, 0], twist)
            self._add(self._force[mesh.triangles[:, end]], controls[:, -1], -twist)

    def _add_beams(self) -> None:
        """A beam's moment is one degree higher, since its curvature balances the shear."""
        order, tips = self.degree + 1, []
        index = {tuple(pair): number for number, pair in enumerate(self.edges.tolist())}
        shares = np.column_stack([1 - self._along, self._along, 0 * self._along])
        on_line = np.flatnonzero(control_powers(order)[:, 2] == 0)[::-1]
        second = (
            s * bernstein(order, shares, *by) for s, by in ((1, (0, 0)), (-2, (0, 1)), (1, (1, 1)))
        )
        curvature = np.sum([*second], axis=0)[:, on_line]
        for beam in self.sheet.beams:
            nodes = in_order_on(beam.ends, self.mesh.nodes).tolist()
            controls = self.count + np.arange((len(nodes) - 1) * order + 1)
            self.count += len(controls)
            self.beam_limits += [(-beam.hogging, beam.sagging)] * len(controls)
            tips += [controls[0], controls[-1]]
            for number, (start, end) in enumerate(pairwise(nodes)):
                edge, own = index[min(start, end), max(start, end)], controls[number * order :]
                own, length = own[: order + 1], self.lengths[edge]
                rows = self._shear[edge][:: 1 if start < end else -1, None]
                self._add(rows, own, -curvature / length)
                self._add(self._force[start], own[:2], np.array([1, -1]) * order / length)
                self._add(self._force[end], own[-2:], np.array([-1, 1]) * order / length)
        joints = beam_joints(self.sheet)
        loose = [(tip,) for tip in range(len(tips)) if not any(tip in each for each in joints)]
        for joint in (*loose, *(each for each in joints if len(each) == 2)):
            self._add(self._rows, [tips[tip] for tip in joint], [1.0, -1.0][: len(joint)])
            self._rows += 1

    def _loads(self) -> Iterator[tuple[Burden, Array, Array]]:
        """Each load with its rows, and what it puts in them."""
        mesh = self.mesh
        for load in self.sheet.loads:
            if load.spread is Spread.SURFACE:
                under = is_inside(self.sheet.covered_by(load), mesh.corners.mean(axis=1))
                values = load.at(mesh.corners[under] @ self._inside.T) * mesh.areas[under, None]
                yield load, self._pressure[under], values
            elif load.spread is Spread.LINE:
                under = lies_on(load.ends, self.middles)
                points = mesh.nodes[self.edges[under]] @ np.stack([1 - self._along, self._along])
                yield load, self._shear[under], load.at(points) * self.lengths[under, None]
            else:
                node = np.abs(mesh.nodes - load.points[0]).argmin()
                yield load, self._force[node], np.array([load.size])

    def _select(self, whole: Any) -> None:
        """Where a support takes a force or a moment, that equation is not needed."""
        sheet, nodes = self.sheet, self.mesh.nodes
        is_outer = np.bincount(self.places.ravel()) == 1
        holds, restrains, moments = sheet.supports_at(self.middles)
        holds = (holds & is_outer) | lies_on_any(sheet.walls, self.middles)
        stands = np.abs(nodes[:, None] - np.array([*sheet.columns, *sheet.props])) < TOUCH
        is_kept = np.ones(self._rows, dtype=bool)
        is_kept[self._moment[restrains & is_outer]] = is_kept[self._shear[holds]] = False
        is_kept[self._force[self.edges[holds]]] = is_kept[self._force[stands.any(axis=1)]] = False
        self.matrix = whole[is_kept]
        self.matrix.data[np.abs(self.matrix.data) < 1e-15] = 0
        self.matrix.eliminate_zeros()
        live, dead = np.zeros((2, self._rows))
        for load, rows, values in self._loads():
            (live if load.is_live else dead)[rows] += values
        self.live, self.dead = live[is_kept], dead[is_kept]
        # The normal moments on clamped edges that have a limit of their own, and those limits.
        limited = np.flatnonzero(is_outer & np.isfinite(moments))
        is_forward = self.mesh.triangles < np.roll(self.mesh.triangles, -1, axis=1)
        signs = np.bincount(self.places.ravel(), np.where(is_forward, 1, -1).ravel())[limited]
        signs = sparse.diags(np.repeat(signs, self.degree + 1).astype(float))
        self.edge_moments = signs @ whole[self._moment[limited].ravel()]
        self.edge_limits = np.repeat(moments[limited], self.degree + 1)

    def balanced(self, unknowns: Array, load: float) -> Array:
        """The nearest unknowns that are in equilibrium to rounding, whatever a solver left."""
        from scipy.sparse.linalg import splu

        scale = 1 / (np.sqrt(self.matrix.multiply(self.matrix).sum(axis=1).A1) + 1e-300).clip(1e-9)
        matrix, right = sparse.diags(scale) @ self.matrix, scale * (load * self.live + self.dead)
        normal = (matrix @ matrix.T + 1e-13 * sparse.eye(len(right))).tocsc()
        factors = splu(normal, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        for _ in range(12):
            miss = right - matrix @ unknowns
            if np.abs(miss).max() <= 1e-13 * np.abs(unknowns).max():
                return unknowns
            unknowns = unknowns + matrix.T @ factors.solve(miss)
        raise UnsolvedError("the moments could not be brought into equilibrium")
