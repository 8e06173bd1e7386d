"""What each load on a frame moves, for each unit of its size."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.frames.joints import Cut, Segment, lies_on
from yieldline.derivations.bodies.frames.motion import PartRates, velocity
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, split_facets
from yieldline.derivations.terms.arrangement import off_body
from yieldline.derivations.terms.integration import Cell, load_work, motion_along
from yieldline.derivations.terms.loads import PlacedLoad, Spread

# A stretch of a member, the points of the load on it, and their length or else 1.
Under = Iterator[tuple[Segment, tuple[Vector, ...], sp.Expr]]


def frame_load_work(load: PlacedLoad, frame: Cut, motion: PartRates, decider: Decider) -> sp.Expr:
    """The work of a load for each unit of its size."""
    assert load.direction
    heading = decider.unit(load.direction)
    cells = (
        Cell(points, measure, motion_along(heading, partial(velocity, motion, frame, segment)))
        for segment, points, measure in CELLS_BY_SPREAD[load.spread](load, frame, decider)
    )
    return load_work(load, cells)


def _under_point(load: PlacedLoad, frame: Cut, decider: Decider) -> Under:
    for segment in frame.segments:
        if lies_on(load.points[0], segment.ends, decider, f"'{load.label}' stays in place"):
            yield segment, load.points, sp.S.One
            return
    raise off_body(load, "is not wholly on members")


def _under_line(load: PlacedLoad, frame: Cut, decider: Decider) -> Under:
    left = [Facet(load.points)]
    for segment in frame.segments:
        covered, left = split_facets(left, Facet(segment.ends), decider)
        yield from ((segment, piece.points, decider.length(piece.normal)) for piece in covered)
    if left:
        raise off_body(load, "is not wholly on members")


CELLS_BY_SPREAD = {Spread.POINT: _under_point, Spread.LINE: _under_line}
