"""What each load on a frame moves, for each unit of its size."""

from collections.abc import Callable
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.frames.joints import Cut, Segment, lies_on
from yieldline.derivations.bodies.frames.motion import PartRates, velocity
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, split_facets
from yieldline.derivations.geometry.freedoms import STILL
from yieldline.derivations.terms.arrangement import off_body
from yieldline.derivations.terms.integration import Cell, load_work, motion_along
from yieldline.derivations.terms.loads import PlacedLoad, Spread


def frame_load_work(load: PlacedLoad, frame: Cut, motion: PartRates, decider: Decider) -> sp.Expr:
    """The work of a load for each unit of its size."""
    return WORK_BY_SPREAD[load.spread](load, frame, motion, decider)


def _moves(
    load: PlacedLoad, segment: Segment, frame: Cut, motion: PartRates, decider: Decider
) -> Callable[[Vector], sp.Expr]:
    heading = decider.unit(load.direction or ())
    return motion_along(heading, partial(velocity, motion, frame, segment))


def _at_point(load: PlacedLoad, frame: Cut, motion: PartRates, decider: Decider) -> sp.Expr:
    for segment in frame.segments:
        if lies_on(load.points[0], segment.ends, decider, f"'{load.label}' stays in place"):
            moves = _moves(load, segment, frame, motion, decider)
            return load_work(load, [Cell(load.points, sp.S.One, moves)])
    raise off_body(load, "is not wholly on members")


def _along_line(load: PlacedLoad, frame: Cut, motion: PartRates, decider: Decider) -> sp.Expr:
    left, cells = [Facet(load.points)], []
    for segment in frame.segments:
        covered, left = split_facets(left, Facet(segment.ends), decider)
        moves = _moves(load, segment, frame, motion, decider)
        cells += [Cell(piece.points, decider.length(piece.normal), moves) for piece in covered]
    if left:
        raise off_body(load, "is not wholly on members")
    return load_work(load, cells)


def _of_couple(load: PlacedLoad, frame: Cut, motion: PartRates, decider: Decider) -> sp.Expr:
    """It acts on a node, whose last arm is the joint itself, or else a fixed support."""
    joint = frame.nodes[frame.turned[load.points[0]]][-1]
    return motion.get(frame.parts[joint], STILL)[2]


WORK_BY_SPREAD = {Spread.POINT: _at_point, Spread.LINE: _along_line, Spread.COUPLE: _of_couple}
