"""The work in a plug's surface: the least over all stacks of thin cones.

The radii are fixed, and each ring chooses its slope. The work is convex in the depths of the rings,
so with the right price on depth each can choose alone, and the price is that which gives most.
"""

import math
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import SmearedSteel
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.stated import layer_force
from yieldline.derivations.second_opinion.strength import (
    Strength,
    admitted_angles,
    jump_work,
    strength_of,
)
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError, WorkSum

_KNOTS, _MOST_KNOTS, _SLOPES, _RINGS = 9, 200, 6000, 1000


@lru_cache(maxsize=16)
def _table(material: Any, strength: Strength, least: float) -> tuple[Array, Array] | None:
    """For cones from this angle to the axis up to flat: depth and work, for a unit of widening.

    The work is interpolated between angles, which are added wherever that misses. None if it
    never stops missing.
    """
    from scipy.interpolate import CubicSpline

    def level(log_angle: float) -> float:
        sine, cosine = math.sin(math.exp(log_angle)), math.cos(math.exp(log_angle))
        return jump_work(material, strength, sine, cosine)[0] * (sine if is_round else 1.0)

    # With a round envelope the work grows without limit towards the axis.
    is_round = not strength.is_flat
    ends = math.log(least), math.log(math.pi / 2)
    known = {knot: level(knot) for knot in np.linspace(*ends, _KNOTS).tolist()}
    gaps = list(pairwise(known))
    while True:
        spline = CubicSpline(*zip(*sorted(known.items()), strict=True))
        if not gaps:
            break
        if len(known) > _MOST_KNOTS:
            return None
        halves = [(low, (low + high) / 2, high) for low, high in gaps]
        known |= {middle: level(middle) for _, middle, _ in halves}
        floor = (1e-9 if is_round else 1e-5) * max(known.values())
        missed = (h for h in halves if abs(spline(h[1]) - known[h[1]]) > 3e-5 * known[h[1]] + floor)
        gaps = [gap for half in missed for gap in pairwise(half)]
    depths = np.append(np.geomspace(1 / math.tan(least), 1e-4, _SLOPES), 0)
    angles = np.arctan2(1, depths)
    return depths, spline(np.log(angles)) / np.sin(angles) ** (2 if is_round else 1)


def plug_work(mechanism: Mechanism, numbers: Numbers) -> WorkSum:
    """The work in the surface of a mechanism's plug, and in the steel that crosses it."""
    from scipy.optimize import minimize_scalar

    (plug,) = of_kind(mechanism.parts, Plug)
    depth, start, end = map(numbers, (plug.depth, *plug.radii))
    strength = strength_of(plug.material, numbers)
    least, greatest = admitted_angles(plug.material, strength)
    angle = math.atan2(end - start, depth)
    miss = math.sin(max(least - angle, angle - greatest))
    if min(depth, start) < 0 or miss > 1e-3:
        raise NoMotionError(f"'{plug.label}' has a slope that its material does not admit")
    if greatest < math.pi / 2 or not (depth > 0 and 1e-2 < (end - start) / depth < 1e2):
        raise UnclearError
    table = _table(plug.material, strength, max(least, 1e-7 if strength.is_flat else 1e-3))
    if table is None:
        raise UnclearError
    depths, works = table
    radii = start + (end - start) * np.linspace(0, 1, _RINGS + 1) ** 3
    rounds, widths = math.pi * (radii[1:] + radii[:-1]), np.diff(radii)
    # What a ring saves for each unit of depth that it gives up, as it flattens.
    rates = np.minimum.accumulate(np.diff(works) / np.diff(depths))
    depth = min(depth, depths[0] * (end - start))

    def dual(price: float) -> float:
        best = np.searchsorted(-rates, -price / rounds)
        return float(price * depth + widths @ (rounds * works[best] - price * depths[best]))

    most = 1.01 * rounds[-1] * np.abs(rates).max()
    scale = 1e-9 * most or 1.0
    reach = math.asinh(most / scale)
    best = minimize_scalar(
        lambda t: -dual(scale * math.sinh(t)),
        bounds=(-reach - 1, reach + 1),
        options={"xatol": 1e-7},
    )
    work = WorkSum(coarseness=2e-4)
    ring = math.pi * (end**2 - start**2)
    # Across a kink the table is off, so it is tried on either side of some rings' slopes.
    chosen = np.searchsorted(-rates, -scale * math.sinh(best.x) / rounds[_RINGS // 2 :: 99])
    steps = [slice(n, n + 2) for n in np.unique(np.clip([chosen - 1, chosen], 0, len(rates) - 1))]
    exact = (jump_work(plug.material, strength, 1.0, float(depths[s].mean()))[0] for s in steps)
    doubt = max(abs(each - works[step].mean()) for each, step in zip(exact, steps, strict=True))
    size = ring * (1e-3 * strength.size + 2 * doubt / work.coarseness)
    work.resist(-best.fun, size, max(miss, 0.0))
    for steel in (s for s in of_kind(mechanism.parts, SmearedSteel) if s.stretch is None):
        work.resist(layer_force(steel, numbers) * float(rounds @ widths))
    return work
