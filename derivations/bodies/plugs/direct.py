"""The least work of a surface of revolution by direct minimisation, to verify formulas with.

The surface is a stack of truncated cones between given radii. The work of each is convex in its
depth, so handing out the whole depth wherever it costs least is the global minimum. Only the
dissipation is used: no first integral, arc or regime.
"""

import numpy as np

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.bodies.plugs.branches import branch_at
from yieldline.derivations.work.dissipation import OPENING, Dissipation

# A cone as steep as the first of these stands for a cylinder.
_SLOPES = np.concatenate(
    [
        np.geomspace(1e-12, 1e-4, 12000)[:-1],
        np.geomspace(1e-4, 1e3, 16000),
        np.geomspace(1.1e3, 1e6),
    ]
)


class Stack:
    """The work of a cone for each unit of plan area, tabulated against its depth over its width."""

    def __init__(self, law: Dissipation, inputs: Values) -> None:
        def branches(slopes: Array) -> Array:
            return branch_at(law, {**inputs, OPENING: slopes / np.hypot(1, slopes)})

        switches = []
        for index in np.flatnonzero(np.diff(branches(_SLOPES))):
            pair = _SLOPES[index : index + 2]
            for _ in range(4):
                finer = np.linspace(pair[0], pair[1], 1000)
                beyond = max(int(np.argmax(branches(finer) != branches(finer[:1]))), 1)
                pair = finer[beyond - 1 : beyond + 1]
            switches.append(pair[1])
        slopes = np.unique([*_SLOPES, *switches])[::-1]
        sines = np.concatenate([[1], slopes / np.hypot(1, slopes)])
        values = {**inputs, OPENING: sines}
        formulas = [on_arrays(work, values, known_real=True) for work, _ in law.branches]
        works = np.choose(branch_at(law, values) + 1, [np.inf, *formulas]) / sines
        allowed = np.isfinite(works)
        self.depths, self.works = np.concatenate([[0], 1 / slopes])[allowed], works[allowed]
        if not allowed.any():
            # A material that keeps its volume admits the cylinder alone.
            sliding = {**inputs, OPENING: 0.0}
            work = on_arrays(law.branches[branch_at(law, sliding)][0], sliding)
            self.depths = np.array([0, 1 / _SLOPES[0]])
            self.works = work * np.array([1, 1]) / _SLOPES[0] if np.isfinite(work) else works[:2]
        self.costs = np.maximum.accumulate(np.diff(self.works) / np.diff(self.depths))
        self.has_cylinder = self.depths[-1] > 1e10
        # The size of the stresses, by which to judge rounding.
        usual = self.depths[:-1] < 100
        steepest = min(self.works[-1] / self.depths[-1], self.works[:-1][usual][-1])
        self.strength = max(self.costs[usual].max(), steepest)

    def least(self, depth: float, start: float, end: float, count: int) -> float:
        """From `count` cones and twice as many. Inf if no admissible surface joins the radii."""
        narrowest = depth / self.depths[-1]
        if not end - start >= narrowest - 1e-9 * (end + depth):
            return np.inf
        if end <= start and self.works[-1] / self.depths[-1] > 1e6 * self.strength:
            # The work grows without bound as the cones steepen.
            return np.inf
        width = max(end - start, narrowest)
        coarse, fine = (self._stacked(depth, start, width, n) for n in (count, 2 * count))
        # The error falls with the square of the number of cones.
        return fine + (fine - coarse) / 3

    def _stacked(self, depth: float, start: float, width: float, count: int) -> float:
        growth = np.log1p(width / (start + 0.01 * depth))
        offsets = width * np.expm1(growth * np.linspace(0, 1, count + 1) ** 2) / np.expm1(growth)
        widths, radii = np.diff(offsets), start + (offsets[1:] + offsets[:-1]) / 2
        # Bisect on the price up to which depth is handed out.
        low, high = np.zeros(count, dtype=int), np.full(count, len(self.costs))
        cheap, dear = 1e-30 * (top := 2 * radii[-1] * self.costs[-1]), top
        for _ in range(36):
            price = np.sqrt(cheap * dear)
            chosen = np.searchsorted(self.costs, price / radii)
            if widths @ self.depths[chosen] < depth:
                cheap, low = price, chosen
            else:
                dear, high = price, chosen
        less, more = (widths @ self.depths[chosen] for chosen in (low, high))
        share = min((depth - less) / (more - less), 1) if more > less else 0
        works = (1 - share) * self.works[low] + share * self.works[high]
        return float(2 * np.pi * (widths * radii) @ works)
