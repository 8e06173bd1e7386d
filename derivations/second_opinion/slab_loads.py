"""The work of the loads on a slab."""

import math
from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.second_opinion.loads import GivenLoad, off_the_body
from yieldline.derivations.second_opinion.panels import Cone
from yieldline.derivations.second_opinion.plane import dot, gauss, graded, polygon
from yieldline.derivations.second_opinion.slabs import AT_REST, SlabMotion
from yieldline.derivations.second_opinion.work import UnclearError

# The work of a load of size 1, and about that under a deflection of 1 all over.
Moved = tuple[float, float]


class SlabLoading:
    """Integrates the deflection of one slab under each load."""

    def __init__(self, slab: SlabMotion) -> None:
        self.slab, self.numbers, self.ruler = slab, slab.numbers, slab.ruler

    def moved(self, load: GivenLoad, motion: Array) -> Moved:
        return {
            "point": self._at_point,
            "couple": self._of_couple,
            "line": self._along,
            "surface": self._over_area,
        }[load.acts_on](load, self.numbers.points(load.points), motion)

    def _check_place(self, load: GivenLoad, is_on_slab: bool) -> None:
        if not is_on_slab:
            raise off_the_body(load, self.slab.mechanism, self.numbers, load.points)

    def _deflection(self, tile: int | None, point: complex, motion: Array) -> float:
        own = 0.0 if tile is None else self.slab.deflection(tile, point, motion)
        return own + float(motion[-1, 0])

    def _at_point(self, load: GivenLoad, points: list[complex], motion: Array) -> Moved:
        (point,), slab = points, self.slab
        self._check_place(load, slab.is_within(point) and not slab.is_over_opening(point))
        return self._deflection(slab.owner(point), point, motion), 1.0

    def _of_couple(self, load: GivenLoad, points: list[complex], motion: Array) -> Moved:
        """As two forces close together, of which the one to the right of the axis pushes down."""
        (point,), slab = points, self.slab
        self._check_place(load, slab.is_within(point) and not slab.is_over_opening(point))
        inner = (seam for seam in slab.seams if seam.far or seam.support is AT_REST)
        slab.work.is_borderline |= any(self.ruler.lies_on(point, seam.ends) for seam in inner)
        tile = slab.owner(point)
        cone = None if tile is None else slab.tiles[tile].cone
        rightwards = -1j * self.numbers.heading(tuple(load.direction or ())[:2])
        slope = slab.slope(tile, motion, cone.angle(point) if cone else 0.0)
        return dot(slope, rightwards), 1 / self.ruler.size

    def _along(self, load: GivenLoad, points: list[complex], motion: Array) -> Moved:
        slab, total, extent = self.slab, 0.0, 0.0
        for start, end in slab.pieces((points[0], points[1])):
            middle, tile = (start + end) / 2, slab.owner((start + end) / 2)
            self._check_place(load, all(map(slab.is_within, (start, middle, end))))
            if slab.is_over_opening(middle):
                continue
            shares = load.shares_along(start, end, self.numbers)
            if tile is not None and slab.tiles[tile].cone:
                places = ((w, start + s * (end - start)) for s, w in zip(*graded(), strict=True))
                shares = [(w * load.intensity(point, self.numbers), point) for w, point in places]
            total += abs(end - start) * sum(
                w * self._deflection(tile, p, motion) for w, p in shares
            )
            extent += abs(end - start) * sum(abs(weight) for weight, _ in shares)
        return total, extent

    def _over_area(self, load: GivenLoad, points: list[complex], motion: Array) -> Moved:
        slab = self.slab
        if points and len(self.ruler.outline(points, f"'{load.label}'")) < 3:
            raise UnclearError
        patch = polygon(points) if points else None
        self._check_place(load, patch is None or slab.is_inside(patch))
        total = extent = 0.0
        for n, tile in enumerate(slab.tiles):
            if tile.cone:
                volume, size = self._volume(load, tile.cone, points, 1)
                total, extent = total + motion[n][0] * volume, extent + size
                continue
            region = tile.region if patch is None else self.ruler.shared(tile.region, patch)
            shares = load.shares_over(self._solid(region), self.numbers)
            total += sum(weight * slab.deflection(n, point, motion) for weight, point in shares)
            extent += sum(abs(weight) for weight, _ in shares)
        if abs(motion[-1, 0]) > 1e-13:
            whole = self._whole(load, patch)
            total, extent = total + motion[-1, 0] * whole, extent + abs(whole)
        return total, extent

    def _solid(self, region: Any) -> Any:
        for opening in self.slab.openings:
            region = self.ruler.beyond(region, polygon(opening))
        return region

    def _whole(self, load: GivenLoad, patch: Any) -> float:
        """All of a pressure that bears on the slab."""

        def total(region: Any) -> float:
            return sum(weight for weight, _ in load.shares_over(region, self.numbers))

        slab = self.slab
        if patch is not None or slab.outline:
            return total(self._solid(polygon(slab.outline) if patch is None else patch))
        if slab.radius is None:
            raise UnclearError
        disc = Cone(0j, complex(slab.radius), 1j * slab.radius, 2 * math.pi)
        return self._volume(load, disc, [], 0)[0] - sum(total(polygon(o)) for o in slab.openings)

    def _volume(self, load: GivenLoad, cone: Cone, patch: list[complex], fall: int) -> Moved:
        """Under a fan that is 1 high at its centre, and `fall` less at its rim: ray by ray."""
        angles, steps = cone.rays([patch] if patch else [])
        whole = [(np.ones(len(angles)), np.ones(len(angles)))]
        shares, weights = (each[:, None] for each in gauss(6))
        total = extent = 0.0
        for reach, sign in cone.exits(angles, patch) if patch else whole:
            out = np.minimum(reach, 1) * shares
            intensity = load.intensities(cone.centre + out * cone.radius(angles), self.numbers)
            loads = sign * steps * np.minimum(reach, 1) * weights * out * intensity
            total, extent = total + (loads * (1 - fall * out)).sum(), extent + np.abs(loads).sum()
        spread = abs(dot(1j * cone.first, cone.second))
        return float(spread * total), float(spread * extent)
