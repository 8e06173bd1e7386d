"""The greatest load that safe moments carry on one mesh: a cone programme, and its check."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.equilibrium import Equilibrium
from yieldline.derivations.finding.mesh import Mesh
from yieldline.derivations.finding.segments import (
    is_inside,
)
from yieldline.derivations.finding.sheet import Sheet
from yieldline.derivations.finding.solvers import Clock, UnsolvedError, solve_cones

# The solver is given strengths that are less by this share, so that its error stays within them.
MARGIN = 2e-6
# Beyond this share of the greatest moment, a field is not taken to meet the yield condition.
_MOST_EXCESS = 1e-5
# From m_x, m_y and m_xy to a point of the round cone, if they sag in every direction.
TO_CONE = np.array([[1, 1, 0], [1, -1, 0], [0, 0, 2.0]])


@dataclass(frozen=True)
class MomentField:
    """`controls` are m_x, m_y and m_xy by triangle and control, and `shortfalls` say by triangle
    where finer ones would help.
    """

    load: float
    mesh: Mesh
    degree: int
    controls: Array
    shortfalls: Array


def zones_of(sheet: Sheet, mesh: Mesh) -> Array:
    """For each triangle, the number of its region, or else 0."""
    middles = mesh.corners.mean(axis=1)
    inside = [is_inside(region.shape, middles) for region in sheet.regions]
    return np.argmax([np.zeros(len(middles), dtype=bool), *inside], axis=0)


def strengths(sheet: Sheet, mesh: Mesh) -> Array:
    """By face, bottom first, and by triangle: the yield moments as m_x, m_y and 0."""
    moments = np.array([(e.sagging, e.hogging) for e in (sheet.steel, *sheet.regions)])
    own = moments[zones_of(sheet, mesh)].T
    return np.stack([own.real, own.imag, 0 * own.real], axis=-1)


def principal(moments: Array) -> tuple[Array, Array]:
    """The least and the greatest principal moment."""
    m_x, m_y, twist = np.moveaxis(moments, -1, 0)
    radius = np.hypot((m_x - m_y) / 2, twist)
    return (m_x + m_y) / 2 - radius, (m_x + m_y) / 2 + radius


def linear_limits(balance: Equilibrium) -> tuple[Any, Array]:
    """Rows that may not exceed some limits: those of the beams and of clamped edges."""
    least, most = np.array(balance.beam_limits).reshape(-1, 2).T
    beams = sparse.eye(len(least), balance.count, balance.columns.size)
    rows = sparse.vstack([beams, -beams, -balance.edge_moments])
    return rows, np.concatenate([most, -least, balance.edge_limits])


def greatest_load(sheet: Sheet, mesh: Mesh, clock: Clock) -> MomentField:
    """A lower bound. It rests on the check of the field, and not on the solver's word."""
    balance = Equilibrium(sheet, mesh)
    rows, limits = linear_limits(balance)
    count = balance.columns.size // 3
    cones = sparse.kron(sparse.eye(count), TO_CONE) @ sparse.eye(3 * count, balance.count)
    steel = np.repeat(strengths(sheet, mesh), len(balance.powers), axis=1)
    allowed = np.concatenate([limits, (steel @ TO_CONE.T).ravel()])
    matrix = sparse.bmat(
        [[balance.matrix, -balance.live[:, None]], [rows, None], [cones, None], [-cones, None]]
    )
    costs = np.append(np.zeros(balance.count), -1)
    right = np.concatenate([balance.dead, (1 - MARGIN) * allowed])
    found, prices = solve_cones(costs, matrix, right, [len(balance.dead), len(limits)], clock)
    unknowns = balance.balanced(found[:-1], found[-1])
    controls = unknowns[balance.columns]
    reserves = steel - np.array([1, -1])[:, None, None] * controls.reshape(-1, 3)
    excess = max(-principal(reserves)[0].min(), (rows @ unknowns - limits).max(initial=0))
    if not excess <= _MOST_EXCESS:
        raise UnsolvedError("the moments that Clarabel gave are not safe")
    # A margin cannot protect a strength of zero. An excess there lets the twist grow by its root.
    internal = max(found[-1], prices[len(balance.dead) :] @ allowed)
    bottom, top = prices[-6 * count :].reshape(2, *controls.shape) @ TO_CONE
    load = float(found[-1] - 2 * np.sqrt(excess) * internal)
    return MomentField(
        load, mesh, balance.degree, controls, shortfalls(balance, controls, bottom - top)
    )


def shortfalls(balance: Equilibrium, controls: Array, curvatures: Array) -> Array:
    """For each triangle, the work that depends on how far its moments are from linear."""
    tips = controls[:, (balance.powers == balance.degree).argmax(axis=0)]
    bulges = controls - balance.powers / balance.degree @ tips
    return np.asarray(np.abs((curvatures * bulges).sum(axis=-1)).sum(axis=1))
