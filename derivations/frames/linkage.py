"""The one motion that a frame's hinges allow, with its work, for each way that they can lie."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.vectors import Vector, dot, left_of, mean, plus, times
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.frames.joints import Arm, Cut, Segment, cut, lies_on
from yieldline.derivations.frames.skeleton import Action, Skeleton
from yieldline.derivations.geometry.arrangements import Arrangement, explored
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, without
from yieldline.derivations.geometry.freedoms import STILL, driven_side, keeping_zero, scaled
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.work.terms import Folding, Pushing

# For each rigid part that moves: its velocity at the origin, and its rate of turning.
Motion = Mapping[Arm, Vector]


@dataclass(frozen=True)
class Kink:
    label: str
    at: Vector
    # Not negative.
    rotation: sp.Expr


@dataclass(frozen=True)
class Linkage:
    # Each stretch of a member, with the velocities of its two ends.
    moving: tuple[tuple[tuple[Vector, ...], tuple[Vector, ...]], ...]
    kinks: tuple[Kink, ...]


def linkages(
    skeleton: Skeleton, declared: Domain, sense: int
) -> Iterator[Arrangement[Linkage] | MisfitError]:
    arranged = partial(_arranged, skeleton, sense)
    return explored(
        declared.opened(), skeleton.outlines, lambda _: None, lambda _: (), arranged, "members"
    )


def _arranged(skeleton: Skeleton, sense: int, decider: Decider) -> Arrangement[Linkage]:
    frame = cut(skeleton, decider)
    motion = _only_motion(frame, decider)
    works = [decider.simplified(_moved(load, frame, motion, decider)) for load in skeleton.loads]
    side = driven_side(skeleton.loads, works, sense, decider)
    motion = scaled(motion, sp.Integer(side))
    kinks, terms = [], []
    for hinge, point, yielding, arms in frame.hinges:
        rotation = lowest_terms(_turns(motion, frame, arms[0]) - _turns(motion, frame, arms[1]))
        if way := decider.sign(rotation, f"'{hinge.label}' turns the same way"):
            moments = [
                _resistance(skeleton, segment, point, way if segment == arms[0] else -way)
                for segment in yielding
            ]
            moment = _weakest(moments, decider) if hinge.moment is None else hinge.moment
            kinks.append(Kink(hinge.label, point, decider.simplified(way * rotation)))
            terms.append(Folding(hinge.label, moment * kinks[-1].rotation))
    pushes = [
        (load.is_live, Pushing(load.label, load.size, side * work))
        for load, work in zip(skeleton.loads, works, strict=True)
        if work != 0 or not load.is_live
    ]
    moving = [
        (segment.ends, tuple(_velocity(motion, frame, segment, end) for end in segment.ends))
        for segment in frame.segments
    ]
    return Arrangement(
        decider.recorded,
        Linkage(tuple(moving), tuple(kinks)),
        (*terms, *(push for is_live, push in pushes if not is_live)),
        tuple(push for is_live, push in pushes if is_live),
    )


def _velocity(motion: Motion, frame: Cut, arm: Arm, point: Vector) -> Vector:
    *moves, turns = motion.get(frame.parts[arm], STILL)
    return plus(tuple(moves), times(turns, left_of(point)))


def _turns(motion: Motion, frame: Cut, arm: Arm) -> sp.Expr:
    return motion.get(frame.parts[arm], STILL)[2]


def _only_motion(frame: Cut, decider: Decider) -> Motion:
    """Scaled so that the first part that turns does so by 1."""
    parts = [part for part in dict.fromkeys(frame.parts.values()) if part]
    motions: list[Motion] = [{part: tuple(row)} for part in parts for row in sp.eye(3).tolist()]

    def gap(motion: Motion, point: Vector, arms: tuple[Arm, Arm], axis: int) -> sp.Expr:
        first, second = (_velocity(motion, frame, arm, point)[axis] for arm in arms)
        return first - second

    ties = [
        (point, (arms[0], arm), axis)
        for point, arms in frame.nodes.items()
        for arm in arms[1:]
        for axis in (0, 1)
        if frame.parts[arm] != frame.parts[arms[0]]
    ]
    ties += [
        (point, (frame.nodes[point][0], None), axis)
        for point, kind in frame.supports
        for axis in ((1,) if kind == "rollers" else (0, 1))
    ]
    for point, arms, axis in ties:
        motions = keeping_zero(motions, partial(gap, point=point, arms=arms, axis=axis), decider)
    if not motions:
        raise MisfitError("These hinges make no mechanism: the frame cannot move. Add a hinge.")
    if len(motions) > 1:
        raise InputError(
            f"The frame can move in {len(motions)} independent ways. Add a support, leave out a "
            "hinge, or declare each way as a mechanism of its own."
        )
    (motion,) = motions
    bends = [_turns(motion, frame, a) - _turns(motion, frame, b) for *_, (a, b) in frame.hinges]
    if all(map(decider.is_zero, bends)):
        raise InputError("The frame can move without turning any hinge. Add a support.")
    rates = (_turns(motion, frame, part) for part in parts)
    return scaled(motion, 1 / next(rate for rate in rates if not decider.is_zero(rate)))


def _moved(load: Action, frame: Cut, motion: Motion, decider: Decider) -> sp.Expr:
    """The work for each unit of the load's size."""
    direction = decider.unit(load.direction)
    off = MisfitError(f"'{load.label}' at {list(load.points)} is not wholly on members. Move it.")
    if len(load.points) == 1:
        for segment in frame.segments:
            if lies_on(load.points[0], segment.ends, decider, f"'{load.label}' stays in place"):
                return dot(direction, _velocity(motion, frame, segment, load.points[0]))
        raise off
    work, left = sp.S.Zero, [Facet(load.points)]
    for segment in frame.segments:
        covered, left = without(left, Facet(segment.ends), decider)
        for piece in covered:
            velocity = _velocity(motion, frame, segment, mean(piece.points))
            work += decider.length(piece.normal) * dot(direction, velocity)
    if left:
        raise off
    return work


def _resistance(skeleton: Skeleton, segment: Segment, point: Vector, way: int) -> sp.Expr:
    """`way` is 1 if the segment turns anticlockwise from what it is hinged to."""
    beam = skeleton.beams[segment.member]
    return beam.sagging if (way > 0) == (point == segment.ends[0]) else beam.hogging


def _weakest(moments: list[sp.Expr], decider: Decider) -> sp.Expr:
    first, last = moments[0], moments[-1]
    return {1: last, -1: first, 0: sp.Min(first, last)}[decider.domain.sign(first - last)]
