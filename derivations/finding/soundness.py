"""Refuse a slab whose parts do not fit, that is too large, or that its supports do not hold."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.slabs.plan import Plan
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.finding.segments import (
    TOUCH,
    areas_of,
    as_rows,
    borders,
    touches,
)
from yieldline.derivations.finding.sheet import Sheet
from yieldline.derivations.limits import MOST_POINTS, MOST_SPOTS
from yieldline.derivations.terms.loads import Spread


def check_places(sheet: Sheet, whole: Any, holes: Sequence[Any], labels: Sequence[str]) -> None:
    """`whole` is the slab with its `holes` filled, and `labels` are those of the loads."""

    def shape(points: Sequence[complex]) -> Any:
        kinds = (shapely.MultiPoint, shapely.LineString, shapely.Polygon)
        return kinds[min(len(points), 3) - 1](as_rows(np.array(points)))

    faults, wide, solid = Faults(), whole.buffer(TOUCH), sheet.solid.buffer(TOUCH)
    placed = [
        *((f"opening {n}", hole, wide) for n, hole in enumerate(holes, 1)),
        *((f"column {n}", shape([at]), solid) for n, at in enumerate(sheet.columns, 1)),
        *((f"wall {n}", shape(ends), wide) for n, ends in enumerate(sheet.walls, 1)),
        *((f"beam {n}", shape(beam.ends), solid) for n, beam in enumerate(sheet.beams, 1)),
        *(
            (f"'{label}'", shape(load.points), wide if len(load.points) > 1 else solid)
            for label, load in zip(labels, sheet.loads, strict=True)
            if load.points
        ),
    ]
    for name, part, place in placed:
        if not part.is_valid:
            faults.add(f"The outline of {name} crosses itself. List its corners in order.")
        elif not place.contains(part):
            faults.add(f"The slab does not hold all of {name}. Move it onto the slab.")
    regions = [region.shape for region in sheet.regions]
    for number, region in enumerate(regions, 1):
        if region.intersection(whole).area < TOUCH:
            faults.add(f"The slab holds nothing of region {number}. Move that onto the slab.")
    for kind, shapes in (("opening", holes), ("region", regions)):
        for (first, a), (second, b) in combinations(enumerate(shapes, 1), 2):
            if a.intersection(b).area > TOUCH:
                faults.add(f"{kind.title()} {first} and {kind} {second} overlap. Move them apart.")
    faults.add(
        *["The openings leave nothing of the slab. Narrow them."] * (sheet.solid.area < TOUCH)
    )
    faults.raise_any()


def check_size(plan: Plan, points: Sequence[Vector]) -> None:
    """`points` are all that are stated."""
    forces = [load for load in plan.loads if load.spread is Spread.POINT]
    counts = (
        (len(plan.plate.columns) + len(forces), MOST_SPOTS, "columns and forces"),
        (len(set(points)), MOST_POINTS, "stated points"),
    )
    for count, most, words in counts:
        if count > most:
            raise InputError(
                f"The slab has {count} {words}, and at most {most} can be searched. Take a part "
                'of it, with edges of "symmetry" where it goes on.'
            )


def check_is_held(sheet: Sheet) -> None:
    """Each piece of the slab must be kept from sinking or tilting as a whole."""
    for piece in areas_of(sheet.solid):
        sides = np.array(borders(piece))
        holds, restrains, _ = sheet.supports_at(sides.mean(axis=1))
        points = np.array([*sheet.columns, *np.ravel(sheet.walls), *sides[holds].ravel()], complex)
        rows = [(1, point.real, point.imag) for point in points[touches(piece, points)]]
        rows += [(0, step.imag, -step.real) for step in np.diff(sides[restrains]).ravel()]
        if not rows or np.linalg.matrix_rank(np.array(rows), 1e-7) < 3:
            raise InputError(
                "The supports do not hold the slab: it can sink or tilt without any yield line. "
                "Support or clamp another edge, or add a column or a wall."
            )
