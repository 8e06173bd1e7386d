"""The work of a slab's yield lines and beams, and of its loads."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.slabs import Support
from yieldline.derivations.second_opinion.loads import placed_loads
from yieldline.derivations.second_opinion.membranes import add_membrane_work
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.panels import Cone
from yieldline.derivations.second_opinion.plane import Segment, area, dot, edges
from yieldline.derivations.second_opinion.slab_loads import SlabLoading
from yieldline.derivations.second_opinion.slabs import AT_REST, Join, SlabMotion
from yieldline.derivations.second_opinion.work import NoMotionError, WorkSum


def slab_work(mechanism: Mechanism, numbers: Numbers) -> WorkSum:
    """The work in the one motion that a slab's panels have."""
    slab = SlabMotion(mechanism, numbers)
    motion, work, loading = slab.rates(), slab.work, SlabLoading(slab)
    loads = [
        (slab.numbers(load.size), loading.moved(load, motion), load.is_live)
        for load in placed_loads(mechanism)
    ]
    # The slab moves the way in which the live load does its work, or else the dead load.
    sense = 1 if mechanism.maximise_over is None else -1
    live, dead = (sum(s * m for s, (m, _), kind in loads if kind == k) for k in (True, False))
    most = sum(abs(size) * extent for size, (_, extent), is_live in loads if is_live)
    way = math.copysign(1, sense * live if abs(live) > 1e-13 * most else dead)
    for size, (moved, extent), is_live in loads:
        work.push(way * size * moved, is_live, size * extent)
    if slab.slab.membrane:
        add_membrane_work(slab, way * motion)
    else:
        _Bending(slab, way * motion).add_all()
    return work


def _folding(bend: Any, normal: Any, sagging: complex, hogging: complex) -> Any:
    """The work in lines as long as their normals, across which the slope falls by `bend`."""
    # Johansen's stepped line: each layer of bars yields over its own share of the width.
    widths = (normal.real**2 + 1j * normal.imag**2) / abs(normal)
    return np.where(bend > 0, bend * dot(sagging, widths), -bend * dot(hogging, widths))


class _Bending:
    """Adds the internal work of a slab in one motion."""

    def __init__(self, slab: SlabMotion, motion: Array) -> None:
        self.slab, self.motion, self.ruler, numbers = slab, motion, slab.ruler, slab.numbers
        stated = slab.slab
        self.usual = numbers.points([stated.sagging, stated.hogging])
        self.regions = [
            (
                numbers.points(each.corners),
                numbers.points([each.sagging or stated.sagging, each.hogging or stated.hogging]),
            )
            for each in stated.regions
        ]

    def add_all(self) -> None:
        for seam in self.slab.seams:
            if seam.support is None or seam.support.restrains:
                self._add_fold(seam)
        for tile, (height, _, _) in zip(self.slab.tiles, self.motion, strict=False):
            if tile.cone:
                self._add_fan(tile.cone, height)
        self._add_beams()

    def _with_edge(self, steel: list[complex], support: Support | None) -> list[complex]:
        if support is None or support.moment is None:
            return steel
        return [steel[0], self.slab.numbers(support.moment) * (1 + 1j)]

    def _steel_beside(self, piece: Segment, side: int) -> list[complex]:
        """To the left of a piece for 1, and to its right for -1."""
        for corners, steel in self.regions:
            border = next((e for e in edges(corners) if self.ruler.runs_along(piece, e)), None)
            way = border and side * area(corners) * dot(border[1] - border[0], piece[1] - piece[0])
            if way > 0 if way else self.ruler.holds(corners, (piece[0] + piece[1]) / 2):
                return steel
        return self.usual

    def _add_fold(self, seam: Join) -> None:
        slab, far = self.slab, seam.far
        fall = slab.slope(seam.near.tile, self.motion, seam.near.ray)
        fall -= slab.slope(far.tile, self.motion, far.ray) if far else 0
        sides = (1, -1) if far or seam.support is AT_REST else (1,)
        borders = [edge for corners, _ in self.regions for edge in edges(corners)]
        for piece in self.ruler.pieces(seam.ends, borders):
            normal = -1j * (piece[1] - piece[0])
            steels = [self._with_edge(self._steel_beside(piece, s), seam.support) for s in sides]
            work = min(_folding(dot(fall, normal) / abs(normal), normal, *each) for each in steels)
            most = _folding(np.array([1, -1]) / self.ruler.size, normal, *steels[0]).sum()
            slab.work.resist(float(work), float(most))

    def _add_fan(self, cone: Cone, height: float) -> None:
        angles, steps = cone.rays([corners for corners, _ in self.regions])
        rays, along = cone.radius(angles), cone.radius(angles + math.pi / 2) * steps
        # The gradient is harmonic in the angle, so a quarter turn on gives its rate of change.
        bends = height * abs(cone.slope(angles + math.pi / 2)) * steps
        beyond = self.slab.slab.supports[0] if self.slab.is_on_edge(cone) else AT_REST

        def add(steel: list[complex], of_rays: Any, of_rim: Any) -> None:
            rim = _folding(
                -height * abs(cone.slope(angles)), 1j * along, *self._with_edge(steel, beyond)
            )
            self.slab.work.resist(float((of_rays * _folding(bends, 1j * rays, *steel)).sum()))
            self.slab.work.resist(float((of_rim * rim).sum()) * beyond.restrains)

        rays_left, rim_left = 1.0, 1.0
        for corners, steel in self.regions:
            exits = list(cone.exits(angles, corners))
            of_rays = sum(sign * np.minimum(share, 1) for share, sign in exits)
            of_rim = sum(sign * (share > 1) for share, sign in exits)
            add(steel, of_rays, of_rim)
            rays_left, rim_left = rays_left - of_rays, rim_left - of_rim
        add(self.usual, rays_left, rim_left)

    def _slopes(self, piece: Segment) -> list[float]:
        """Along a piece of a beam, at its two ends."""
        middle, along = (piece[0] + piece[1]) / 2, (piece[1] - piece[0]) / abs(piece[1] - piece[0])
        tile = self.slab.owner(middle)
        cone = None if tile is None else self.slab.tiles[tile].cone
        ends = (middle if cone and abs(p - cone.centre) < self.ruler.clear else p for p in piece)
        rays = (cone.angle(end) if cone else 0.0 for end in ends)
        return [dot(self.slab.slope(tile, self.motion, ray), along) for ray in rays]

    def _add_beams(self) -> None:
        slab = self.slab
        # Each end of a beam: its place, the way in from it, the slope that way, and the moments.
        tips: list[tuple[complex, complex, float, Array]] = []
        for member in slab.members:
            start, end = slab.numbers.points(member.ends)
            moments, pieces = (
                slab.numbers.vector((member.sagging, member.hogging)),
                slab.pieces((start, end)),
            )
            if not pieces or any(slab.is_over_opening((a + b) / 2) for a, b in pieces):
                raise NoMotionError("a beam crosses an opening, or has no length")
            slopes = [slope for piece in pieces for slope in self._slopes(piece)]
            for before, after in pairwise(slopes):
                self._add_hinge(before - after, moments)
            inwards = (end - start) / abs(end - start)
            tips += [(start, inwards, slopes[0], moments), (end, -inwards, -slopes[-1], moments)]
        for point, inwards, slope, moments in tips:
            in_line = [
                (other, theirs)
                for place, way, other, theirs in tips
                if self.ruler.is_nothing(abs(place - point)) and abs(way + inwards) < 1e-9
            ]
            if in_line:
                # Each of the two ends adds half.
                self._add_hinge(-(slope + in_line[0][0]) / 2, np.minimum(moments, in_line[0][1]))
            elif self._is_restrained(point):
                self._add_hinge(-slope, moments)

    def _add_hinge(self, fall: float, moments: Array) -> None:
        work = max(moments[0] * fall, -moments[1] * fall)
        self.slab.work.resist(float(work), float(moments.max()) / self.ruler.size)

    def _is_restrained(self, point: complex) -> bool:
        slab, supports = self.slab, self.slab.slab.supports
        if slab.radius is not None:
            return supports[0].restrains and self.ruler.is_nothing(abs(abs(point) - slab.radius))
        sides = zip(edges(slab.outline), supports, strict=True)
        return any(support.restrains and self.ruler.lies_on(point, e) for e, support in sides)
