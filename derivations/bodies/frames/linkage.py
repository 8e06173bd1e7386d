"""Each elementary mechanism of a frame, with its work, for each way that its hinges can lie."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.vectors import Vector, minus
from yieldline.derivations.bodies.frames.joints import Cut, Segment, cut_frame
from yieldline.derivations.bodies.frames.loads import frame_load_work
from yieldline.derivations.bodies.frames.motion import (
    PartRates,
    elementary_mechanisms,
    motion_turning,
    rotation,
    velocity,
)
from yieldline.derivations.bodies.frames.skeleton import Skeleton
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.geometry.arrangements import explore_arrangements
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.freedoms import driven_side, scale_motion
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.arrangement import Arrangement, Jump, Misfit
from yieldline.derivations.terms.records import Folding, Hinging, Pushing


@dataclass(frozen=True)
class Kink:
    """A hinge that turns."""

    label: str
    at: Vector
    # Not negative.
    rotation: sp.Expr


@dataclass(frozen=True)
class Linkage:
    """The layout of a frame: how its members move."""

    # Each stretch of a member, with the velocities of its two ends.
    moving: tuple[tuple[tuple[Vector, ...], tuple[Vector, ...]], ...]
    kinks: tuple[Kink, ...]


def linkages(
    skeleton: Skeleton, declared: Domain, sense: int
) -> Iterator[Arrangement[Linkage] | Misfit]:
    """Each elementary mechanism of a frame, in each arrangement."""
    search = partial(
        explore_arrangements, declared.interior(), skeleton.outlines, lambda _: None, lambda _: ()
    )
    # The labels of the hinges that turn in each, by their indices.
    choices: dict[tuple[int, ...], list[str]] = {}

    def noted(decider: Decider) -> Arrangement[None]:
        frame = cut_frame(skeleton, decider)
        for turning in elementary_mechanisms(frame, decider):
            choices[turning] = [frame.hinges[hinge][0].label for hinge in turning]
        return Arrangement({}, None, (), ())

    yield from of_kind(search(noted, "members"), Misfit)
    for turning in choices:
        labels = choices[turning]
        name = ", ".join(labels).replace(", hinge ", ", ") if len(choices) > 1 else ""
        name = re.sub(r"^hinge(?= \d+, \d)", "hinges", name)
        yield from search(partial(_driven, skeleton, sense, turning, name), "members")
        if sense > 0 and not all(load.is_live for load in skeleton.loads):
            found = search(partial(_reversed, skeleton, turning, name), "members")
            yield from (each for each in of_kind(found, Arrangement) if each.terms)


def _moving(
    skeleton: Skeleton, turning: tuple[int, ...], decider: Decider
) -> tuple[Cut, PartRates, list[sp.Expr]]:
    frame = cut_frame(skeleton, decider)
    motion = motion_turning(turning, frame, decider)
    works = [
        decider.simplify(frame_load_work(load, frame, motion, decider)) for load in skeleton.loads
    ]
    return frame, motion, works


def _driven(
    skeleton: Skeleton, sense: int, turning: tuple[int, ...], name: str, decider: Decider
) -> Arrangement[Linkage]:
    frame, motion, works = _moving(skeleton, turning, decider)
    side = sp.Integer(driven_side(skeleton.loads, works, sense, decider))
    found = _arranged(
        skeleton, frame, scale_motion(motion, side), [side * w for w in works], decider
    )
    return replace(found, name=name)


def _reversed(
    skeleton: Skeleton, turning: tuple[int, ...], name: str, decider: Decider
) -> Arrangement[Linkage]:
    """The motion against the live load, without that load. It has no terms if nothing drives it.

    Otherwise the dead load could break the frame unseen, in the sum of this and another motion.
    """
    frame, motion, works = _moving(skeleton, turning, decider)
    side = -sp.Integer(driven_side(skeleton.loads, works, 1, decider))
    dead = [
        sp.S.Zero if load.is_live else side * w
        for load, w in zip(skeleton.loads, works, strict=True)
    ]
    drive = sp.Add(*(load.size * work for load, work in zip(skeleton.loads, dead, strict=True)))
    if decider.domain.sign(-drive) > 0:
        return Arrangement({}, Linkage((), ()), (), ())
    found = _arranged(skeleton, frame, scale_motion(motion, side), dead, decider)
    return replace(found, name=", ".join(filter(None, [name, "reversed"])))


def _arranged(
    skeleton: Skeleton, frame: Cut, motion: PartRates, works: list[sp.Expr], decider: Decider
) -> Arrangement[Linkage]:
    kinks, terms = [], []
    for index, (hinge, point, yielding, arms) in enumerate(frame.hinges):
        rate = lowest_terms(rotation(motion, frame, index))
        if way := decider.sign(rate, f"'{hinge.label}' does not turn the other way"):
            moments = [
                _resistance(skeleton, segment, point, way if segment == arms[0] else -way)
                for segment in yielding
            ]
            moment = _weakest(moments, decider) if hinge.moment is None else hinge.moment
            kinks.append(Kink(hinge.label, point, decider.simplify(way * rate)))
            row = Hinging(moment * kinks[-1].rotation, None, kinks[-1].rotation, moment, point)
            terms.append(Folding(hinge.label, row.work, (row,)))
    pushes = [
        (load.is_live, Pushing(load.label, load.size, work))
        for load, work in zip(skeleton.loads, works, strict=True)
        if work != 0 or not load.is_live
    ]
    moving = [
        (segment.ends, tuple(velocity(motion, frame, segment, end) for end in segment.ends))
        for segment in frame.segments
    ]
    return Arrangement(
        decider.recorded,
        Linkage(tuple(moving), tuple(kinks)),
        (*terms, *(push for is_live, push in pushes if not is_live)),
        tuple(push for is_live, push in pushes if is_live),
        met=frozenset(index for index, work in enumerate(works) if work != 0),
        jumps=tuple(_jumps(skeleton, frame, decider)),
    )


def _jumps(skeleton: Skeleton, frame: Cut, decider: Decider) -> Iterator[Jump]:
    """A hinge that reaches the joint of two members lets the weaker of them yield.

    One that reaches a couple can form on both sides of it.
    """
    for hinge, point, yielding, _ in frame.hinges:
        for own in yielding if hinge.moment is None and hinge.member is None else ():
            (joint,) = (end for end in own.ends if end != point)
            others = [arm for arm in frame.nodes[joint] if arm != own]
            if joint in frame.turned.values():
                yield Jump(f"'{hinge.label}' at a couple", minus(point, joint))
            elif len(others) == 1 and others[0] and others[0].member != own.member:
                near, far = (skeleton.beams[each.member] for each in (own, others[0]))
                margins = (
                    b - a for a in (near.sagging, near.hogging) for b in (far.sagging, far.hogging)
                )
                if any(decider.domain.sign(margin) < 1 for margin in margins):
                    yield Jump(f"'{hinge.label}' in a joint", minus(point, joint))


def _resistance(skeleton: Skeleton, segment: Segment, point: Vector, way: int) -> sp.Expr:
    """`way` is 1 if the segment turns anticlockwise from what it is hinged to."""
    beam = skeleton.beams[segment.member]
    return beam.sagging if (way > 0) == (point == segment.ends[0]) else beam.hogging


def _weakest(moments: list[sp.Expr], decider: Decider) -> sp.Expr:
    first, last = moments[0], moments[-1]
    return {1: last, -1: first, 0: sp.Min(first, last)}[decider.domain.sign(first - last)]
