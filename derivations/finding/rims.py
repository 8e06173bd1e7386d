"""The polygon for a moment field, where the slab is round or has no end."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
import sympy as sp

from yieldline.derivations.bodies.slabs.seams import REST
from yieldline.derivations.errors import InputError
from yieldline.derivations.finding.question import Case
from yieldline.derivations.finding.segments import (
    as_rows,
    borders,
    polygon,
)
from yieldline.derivations.finding.sheet import Edge, Sheet
from yieldline.derivations.finding.soundness import check_is_held
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.slabs import Support
from yieldline.derivations.terms.loads import Spread


class NoFieldError(Exception):
    """Why no lower bound can be had."""


@dataclass(frozen=True)
class FieldSheet:
    """Safe moments on the sheet are safe in the slab too, up to the load `most`."""

    sheet: Sheet
    most: float = np.inf


def field_sheet(case: Case) -> FieldSheet:
    """Raises NoFieldError."""
    sheet, plan = case.sheet, case.question.plan
    if sheet.loads_on(Spread.COUPLE):
        raise NoFieldError(
            "no moments in a slab can balance a couple at one point, and an ever smaller pattern "
            "breaks round it. Give the couple as two forces"
        )
    if not case.outline:
        return _round(case)
    if not sp.Tuple(*case.outline).has(FAR.plain):
        return FieldSheet(sheet)
    if any(not load.points or sp.Tuple(*load.points).has(FAR.plain) for load in plan.loads):
        raise NoFieldError("a load has no end. Declare one bay, with edges of symmetry")
    # Beyond the cut the moments are zero.
    cut = replace(sheet, edges=tuple(edge for edge in sheet.edges if edge.support is not REST))
    try:
        check_is_held(cut)
    except InputError:
        raise NoFieldError("no support carries the load. Give the slab an outline") from None
    return FieldSheet(cut)


def _round(case: Case) -> FieldSheet:
    """A clamped circle may lie within a larger polygon. Otherwise the polygon lies within the
    circle and stands on its own corners, and strips carry the pressure on the slivers outside it.
    """
    sheet, (support,) = case.sheet, case.question.plan.plate.edges
    corners = np.array([edge.ends[0] for edge in sheet.edges])
    half_side, inner = abs(corners[1] - corners[0]) / 2, polygon(corners)
    stated = [
        p
        for p in case.question.points
        if not inner.contains(shapely.Point(as_rows(case.places([p]))))
    ]
    if stated:
        raise NoFieldError(
            f"the point {stated[0]} lies at a round edge. Give the slab as a polygon"
        )
    if support == Support("clamped"):
        corners /= np.cos(np.pi / len(corners))
        holes = inner.difference(sheet.solid)
        edges = tuple(Edge(side, support) for side in borders(polygon(corners)))
        return FieldSheet(replace(sheet, solid=polygon(corners).difference(holes), edges=edges))
    everywhere = [load for load in sheet.loads_on(Spread.SURFACE) if not load.points]
    live, dead = (sum(e.at(corners)[0] for e in everywhere if e.is_live == kind) for kind in (1, 0))
    spare = 2 * min(sheet.steel.sagging.real, sheet.steel.sagging.imag) / half_side**2 - dead
    if any(load.degree for load in everywhere) or min(live, dead, spare) < 0:
        raise NoFieldError(
            "the pressure varies or lifts at a round edge. Give the slab as a polygon"
        )
    on_props = replace(sheet, edges=(), props=tuple(corners.tolist()))
    return FieldSheet(on_props, spare / live if live else np.inf)
