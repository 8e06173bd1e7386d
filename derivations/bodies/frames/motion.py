"""The motions that a frame's hinges allow, and the elementary ones among them.

The load is a ratio of works that are linear between the motions in which a hinge stops turning.
So it is least in an elementary motion, which leaves as many hinges still as any can.
"""

import math
from collections.abc import Mapping
from functools import partial
from itertools import combinations

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, left_of, plus, times
from yieldline.derivations.bodies.frames.joints import Arm, Cut
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.freedoms import STILL, motions_without, scale_motion
from yieldline.derivations.limits import (
    MOST_REGIMES,
)

# For each rigid part that moves: its velocity at the origin, and its rate of turning.
PartRates = Mapping[Arm, Vector]
_MOST_CHOICES = 50_000


def velocity(motion: PartRates, frame: Cut, arm: Arm, point: Vector) -> Vector:
    """The velocity of a point that moves with an arm."""
    *moves, turns = motion.get(frame.parts[arm], STILL)
    return plus(tuple(moves), times(turns, left_of(point)))


def rotation(motion: PartRates, frame: Cut, hinge: int) -> sp.Expr:
    """The rotation in one hinge."""
    first, second = (motion.get(frame.parts[arm], STILL)[2] for arm in frame.hinges[hinge][-1])
    return first - second


def independent_motions(frame: Cut, decider: Decider) -> list[PartRates]:
    """Motions from which all that the hinges allow can be combined."""
    parts = [part for part in dict.fromkeys(frame.parts.values()) if part]
    motions: list[PartRates] = [{part: tuple(row)} for part in parts for row in sp.eye(3).tolist()]

    def gap(motion: PartRates, point: Vector, arms: tuple[Arm, Arm], axis: int) -> sp.Expr:
        first, second = (velocity(motion, frame, arm, point)[axis] for arm in arms)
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
        motions = motions_without(motions, partial(gap, point=point, arms=arms, axis=axis), decider)
    if not motions:
        raise MisfitError("These hinges make no mechanism: the frame cannot move. Add a hinge.")
    return motions


def elementary_mechanisms(frame: Cut, decider: Decider) -> list[tuple[int, ...]]:
    """For each elementary motion, the hinges that turn."""
    motions, hinges = independent_motions(frame, decider), range(len(frame.hinges))
    rows = [[rotation(motion, frame, hinge) for motion in motions] for hinge in hinges]
    rates = decider.place(tuple(tuple(0 if decider.is_zero(r) else r for r in row) for row in rows))
    rates = rates / (np.abs(rates).max(axis=0) + 1e-300)
    rates = rates / (np.abs(rates).max(axis=1, keepdims=True) + 1e-300)
    if np.linalg.matrix_rank(rates, tol=1e-10) < len(motions):
        raise InputError("The frame can move without turning any hinge. Add a support.")
    too_many = InputError(
        f"The hinges allow more than {MOST_REGIMES} mechanisms. Give those of one part of the "
        "frame at a time, and let the parts compete in a Lowest."
    )
    if math.comb(len(hinges), len(motions) - 1) > _MOST_CHOICES:
        raise too_many
    found = set()
    for still in combinations(hinges, len(motions) - 1):
        _, spreads, axes = np.linalg.svd(np.vstack([rates[[*still]], 0 * rates[0]]))
        if (spreads[:-1] > 1e-10).all():
            found.add(tuple(np.flatnonzero(np.abs(rates @ axes[-1]) > 1e-10).tolist()))
    if len(found) > MOST_REGIMES:
        raise too_many
    return sorted(found, key=lambda turning: (len(turning), turning))


def motion_turning(turning: tuple[int, ...], frame: Cut, decider: Decider) -> PartRates:
    """The motion in which just these hinges turn. The first part that turns does so by 1."""
    motions = independent_motions(frame, decider)
    for hinge in (h for h in range(len(frame.hinges)) if h not in turning):
        motions = motions_without(motions, partial(rotation, frame=frame, hinge=hinge), decider)
    if len(motions) != 1:
        raise MisfitError("These hinges make no mechanism where they now lie. Move one.")
    rates = (motions[0].get(part, STILL)[2] for part in frame.parts.values())
    return scale_motion(motions[0], 1 / next(rate for rate in rates if not decider.is_zero(rate)))
