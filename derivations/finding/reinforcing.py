"""The least steel that carries a load: the same cone programme, with the strengths unknown."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.errors import DerivationError, InputError
from yieldline.derivations.finding.bounds import first_spacing
from yieldline.derivations.finding.carrying import (
    MARGIN,
    TO_CONE,
    linear_limits,
    principal,
    shortfalls,
    zones_of,
)
from yieldline.derivations.finding.equilibrium import Equilibrium
from yieldline.derivations.finding.mesh import Mesh, first_mesh, refined
from yieldline.derivations.finding.mirrors import Mirror, folded, mirrors_of
from yieldline.derivations.finding.question import Case
from yieldline.derivations.finding.rims import NoFieldError, field_sheet
from yieldline.derivations.finding.sheet import Beam, Layers, Sheet
from yieldline.derivations.finding.solvers import Clock, UnsolvedError, solve_cones
from yieldline.derivations.finding.soundness import check_is_held

_MOST_TRIANGLES = 6000
# Many layouts have nearly the least volume. This cost of the square picks an even one.
_SPREADING = 1.0
_ON_DIAGONAL = np.array([1, 1, 0])


@dataclass(frozen=True)
class Steelwork:
    """`needed` has the yield moments m_x, m_y and m_xy by face, bottom first, triangle and control.

    The mesh covers one side of the `mirrors`, and `volume` is that of the whole slab.
    """

    volume: float
    mesh: Mesh
    degree: int
    needed: Array
    zones: Array
    shortfalls: Array
    mirrors: tuple[Mirror, ...] = ()
    stopped: str = ""


def least_steel(
    case: Case, load: float, layout: str, gap: float, clock: Clock, report: Callable[[float], None]
) -> Steelwork:
    """In real units. `layout` is "xy", "any" or "constant".

    The mesh is refined until two steps together gain less than a quarter of `gap`.
    """
    sheet, unit = _loaded(case, load)
    mirrors = [m for m in mirrors_of(sheet) if layout != "constant" and abs(m.along**4 - 1) < 0.1]
    sheet, found, stopped = folded(sheet, mirrors), list[Steelwork](), ""
    scale = unit * case.size**2 * 2 ** len(mirrors)
    try:
        mesh = first_mesh(sheet, first_spacing(sheet, 3.8))
        while not stopped:
            found.append(last := _on_mesh(sheet, mesh, layout, clock if found else Clock(150)))
            report(scale * last.volume)
            mesh = refined(mesh, last.shortfalls >= np.quantile(last.shortfalls, 0.8))
            if len(found) > 2 and found[-3].volume - last.volume <= gap / 4 * last.volume:
                stopped = "gap"
            elif len(mesh.triangles) > _MOST_TRIANGLES or clock.left < len(mesh.triangles) / 600:
                stopped = "size" if len(mesh.triangles) > _MOST_TRIANGLES else "time"
    except UnsolvedError as error:
        if not found:
            raise DerivationError(
                f"No steel was found: the solver did not converge ({error}). Check that the beams "
                "and clamped edges are strong enough, and move apart lines that nearly coincide."
            ) from None
    best = min(found, key=lambda each: each.volume)
    real: dict[str, Any] = {"volume": scale * best.volume, "needed": unit * best.needed}
    return replace(best, **real, mirrors=tuple(mirrors), stopped=stopped or "size")


def _loaded(case: Case, load: float) -> tuple[Sheet, float]:
    """The sheet with all its loads dead and about 1 in all, and the real moment of its unit."""
    if case.question.plan.plate.radius is not None:
        raise InputError("A round slab cannot be reinforced here. Give it as a polygon.")
    check_is_held(case.sheet)
    try:
        sheet = field_sheet(case).sheet
    except NoFieldError as reason:
        raise InputError(f"No steel can be found: {reason}.") from None
    factors = [load / case.load_unit if each.is_live else 1 for each in sheet.loads]
    total = sum(abs(f) * sheet.extent_of(e) for f, e in zip(factors, sheet.loads, strict=True))
    if not total > 0:
        raise InputError("The loads are all zero, so no steel is needed. Give the load a value.")
    loads = zip(factors, sheet.loads, strict=True)
    return replace(
        sheet,
        edges=tuple(replace(edge, moment=edge.moment / total) for edge in sheet.edges),
        beams=tuple(Beam(e.ends, e.sagging / total, e.hogging / total) for e in sheet.beams),
        steel=Layers(0j, 0j),
        regions=tuple(Layers(0j, 0j, region.shape) for region in sheet.regions),
        loads=tuple(replace(e, size=e.size * f / total, is_live=False) for f, e in loads),
    ), total * case.moment


def _on_mesh(sheet: Sheet, mesh: Mesh, layout: str, clock: Clock) -> Steelwork:
    balance, zones = Equilibrium(sheet, mesh), zones_of(sheet, mesh)
    (rows, limits), each = linear_limits(balance), len(balance.powers)
    count = each * len(mesh.triangles)
    # The controls that share their steel, and from the unknown steel to that of each control.
    groups = np.repeat(zones, each) if layout == "constant" else np.arange(count)
    shared = sparse.csr_matrix((np.ones(count), (np.arange(count), groups)))
    spread = sparse.kron(sparse.block_diag([shared] * 2), np.eye(3, 3 if layout == "any" else 2))
    to_cones = sparse.kron(sparse.eye(2 * count), TO_CONE)
    moments = sparse.kron([[1], [-1]], sparse.eye(3 * count, balance.count))
    own = to_cones @ spread if layout == "any" else sparse.eye(spread.shape[1])
    blocks = [[balance.matrix, None], [rows, None], [None, -own]]
    matrix = sparse.bmat([*blocks, [to_cones @ moments, -to_cones @ spread]])
    right = np.zeros(matrix.shape[0])
    right[: len(balance.dead) + len(limits)] = np.append(balance.dead, (1 - MARGIN) * limits)
    areas = np.tile(np.outer(np.repeat(mesh.areas / each, each), _ON_DIAGONAL).ravel(), 2)
    costs = np.append(np.zeros(balance.count), 30 * areas @ spread)
    squares = costs * _SPREADING * (layout != "constant")
    counts = [len(balance.dead), len(limits) + own.shape[0] * (layout != "any")]
    found, prices = solve_cones(costs, matrix, right, counts, clock, squares)

    unknowns = balance.balanced(found[: balance.count], 0)
    if (rows @ unknowns - limits).max(initial=0) > 1e-7:
        raise UnsolvedError("the moments that Clarabel gave are not safe")
    needed = (spread @ found[balance.count :]).reshape(2, count, 3)
    # Whatever the solver has left wanting is added.
    least = np.minimum(
        *(principal(needed - s * (moments @ unknowns).reshape(2, -1, 3))[0] for s in (0, 1))
    )
    wanting = np.zeros((groups.max() + 1, 2))
    np.maximum.at(wanting, groups, -least.T)
    needed += wanting[groups].T[..., None] * _ON_DIAGONAL
    controls = unknowns[balance.columns]
    bottom, top = prices[-6 * count :].reshape(2, *controls.shape) @ TO_CONE
    return Steelwork(
        float(areas @ needed.ravel()),
        mesh,
        balance.degree,
        needed.reshape(2, *controls.shape),
        zones,
        shortfalls(balance, controls, bottom - top),
    )
