"""The work of blocks, spirals and fans in the plane."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import sympy as sp

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.blocks import Joint, MovingPart, free_among
from yieldline.derivations.language.coordinates import FAR, with_far
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Bar, SmearedSteel
from yieldline.derivations.second_opinion.loads import (
    GivenLoad,
    loaded_points,
    off_the_body,
    placed_loads,
)
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import (
    Ruler,
    Segment,
    cross,
    dot,
    edges,
    gauss,
    graded,
    integral,
    line,
    polygon,
)
from yieldline.derivations.second_opinion.shapes import Curve, MovingShape, shape_of
from yieldline.derivations.second_opinion.stated import add_placed_steel
from yieldline.derivations.second_opinion.strength import line_work
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError, WorkSum


@dataclass(frozen=True)
class Slip:
    """A straight yield line, with the jump at each end from its left side to its right."""

    ends: Segment
    jumps: tuple[complex, complex]
    material: Any

    @property
    def normal(self) -> complex:
        """Towards the right, and as long as the line."""
        return -1j * (self.ends[1] - self.ends[0])

    def jump(self, share: float) -> complex:
        return self.jumps[0] + share * (self.jumps[1] - self.jumps[0])

    def halves(self, direction: complex) -> list[tuple[float, float]]:
        """The shares of the line on either side of where the jump in this direction is zero."""
        first, last = (dot(jump, direction) for jump in self.jumps)
        return list(pairwise([0.0, *([first / (first - last)] if first * last < 0 else []), 1.0]))


def endless_ends(mechanism: Mechanism, samples: Sequence[Numbers]) -> tuple[bool, bool]:
    """For each end of the `surface`: whether a corner in line with it can slide past it."""
    corners = [
        corner for region in of_kind(mechanism.parts, MovingPart) for corner in region.corners
    ]

    def is_passed(end: Any, before: Any, corner: Any) -> bool:
        if sp.Tuple(*with_far([end, before])).has(FAR):
            return False
        places = []
        for numbers in samples:
            with suppress(UnclearError, ZeroDivisionError):
                a, b, c = numbers.points([end, before, corner])
                places.append((c - a) / (a - b))
                if abs(places[-1].imag) > 1e-7 * (1 + abs(places[-1])):
                    return False
        return all(any(way * place.real > 1e-9 for place in places) for way in (1, -1))

    if not mechanism.surface:
        return False, False
    points = list(mechanism.surface)
    first, last = (any(is_passed(p[0], p[1], c) for c in corners) for p in (points, points[::-1]))
    return first, last


class PlaneBlocks:
    """The motion of blocks in the plane, for given numbers."""

    def __init__(self, mechanism: Mechanism, numbers: Numbers, endless: tuple[bool, bool]) -> None:
        regions = of_kind(mechanism.parts, MovingPart)
        stated = [*(c for r in regions for c in r.corners), *mechanism.body, *mechanism.surface]
        numbers = numbers.reaching_beyond([*stated, *loaded_points(mechanism)])
        self.mechanism, self.numbers, self.work = mechanism, numbers, WorkSum()
        self.body, surface = numbers.points(mechanism.body), numbers.points(mechanism.surface)
        corners = [corner for region in regions for corner in numbers.points(region.corners)]
        self.ruler = ruler = Ruler([*corners, *self.body, *surface])
        pairs = zip(regions, free_among(regions), strict=True)
        self.shapes = [s for pair in pairs if (s := shape_of(*pair, numbers, ruler))]
        self.thickness = numbers(mechanism.thickness)
        self._check_fit(surface)
        for end, before in ((0, 1), (-1, -2)):
            if endless[end] and (heading := surface[end] - surface[before]):
                surface[end] += 2 * ruler.size * heading / abs(heading)
        self.outline = [*edges(self.body), *pairwise(surface)]
        self.set_moving(self.shapes)

    def set_moving(self, shapes: list[MovingShape]) -> None:
        """Find the yield lines and their jumps, for these motions of the shapes."""
        self.shapes = shapes
        self.speed = max(
            (abs(s.along(face, end)) for s in self.shapes for face in s.faces for end in face),
            default=0.0,
        )
        self.slips: list[Slip] = []
        self.free: list[tuple[MovingShape, Segment]] = []
        self._find_faces()

    def _check_fit(self, surface: list[complex]) -> None:
        """A spiral may reach a far side of the body, but such a motion counts against nothing."""
        if self.body and not polygon(self.body).is_valid:
            raise NoMotionError("the outline of the body crosses itself")
        for is_curved in (False, True)[: 1 + any(shape.curve for shape in self.shapes)]:
            regions = [shape.region(is_curved) for shape in self.shapes]
            regions = [region for region in regions if region.is_valid]
            fits = not self.ruler.overlap(regions)
            for region in regions:
                if self.body:
                    fits &= not self.ruler.has_area(self.ruler.beyond(region, polygon(self.body)))
                if surface:
                    fits &= not region.buffer(-self.ruler.same).intersects(line(surface))
            if not (fits or is_curved):
                raise NoMotionError("the blocks overlap, or leave the body")
            self.work.is_borderline |= not fits or len(regions) < len(self.shapes)
        flat = (s.curve and not s.is_fan and abs(s.curve.turn.imag) < 1e-3 for s in self.shapes)
        self.work.is_borderline |= any(flat)

    def _find_faces(self) -> None:
        numbers, ruler = self.numbers, self.ruler
        faces = [(n, face) for n, shape in enumerate(self.shapes) for face in shape.faces]
        joints = [(self._segment(j.on), j.material) for j in of_kind(self.mechanism.parts, Joint)]
        openings = [*self.outline, *map(self._segment, self.mechanism.free)]
        cutters = [*(face for _, face in faces), *(on for on, _ in joints), *openings]
        touching = set()
        for own, face in faces:
            for piece in ruler.pieces(face, cutters):
                near = self.shapes[own]
                other = next((n for n, f in faces if n != own and ruler.runs_along(piece, f)), None)
                is_open = not self.outline or any(ruler.runs_along(piece, o) for o in openings)
                if other is None and is_open:
                    self.free.append((near, piece))
                elif other is None or other > own:
                    far = [
                        0 if other is None else self.shapes[other].along(piece, p) for p in piece
                    ]
                    jumps = (
                        far[0] - near.along(piece, piece[0]),
                        far[1] - near.along(piece, piece[1]),
                    )
                    on_joint = (material for on, material in joints if ruler.runs_along(piece, on))
                    self.slips.append(Slip(piece, jumps, next(on_joint, self.mechanism.material)))
                    touching |= {own, other}
        loose = [s for n, s in enumerate(self.shapes) if n not in touching and not s.curve]
        self.work.is_borderline |= bool(loose) or numbers(self.mechanism.thickness) <= 0

    def _segment(self, stated: Any) -> Segment:
        start, end = self.numbers.points(stated)
        return start, end

    def total_work(self) -> WorkSum:
        for slip in self.slips:
            self._add_slip(slip)
        for shape in (shape for shape in self.shapes if shape.curve):
            self.work.resist(*self.curve_work(shape))
        stretches = (self.bar_stretches, self.layer_stretches)
        add_placed_steel(self.work, self.mechanism, self.numbers, *stretches)
        self.add_loads(placed_loads(self.mechanism))
        return self.work

    def add_loads(self, loads: list[GivenLoad]) -> None:
        for load in loads:
            size, (moved, extent) = self.numbers(load.size), self._moved(load)
            self.work.push(size * moved, load.is_live, size * extent)

    def _in_line(self, material: Any, jump: complex, normal: complex) -> tuple[float, ...]:
        """For a line as long as its normal. A jump that rounding could explain is none."""
        if abs(jump) <= 1e-13 * self.speed:
            return 0.0, 0.0, 0.0
        opening, slip = (self.thickness * part(normal, jump) for part in (dot, cross))
        work, size, miss = line_work(material, self.numbers, opening, slip)
        # The direction of a small jump is known less well.
        return work, size, miss if miss * abs(jump) > 1e-14 * self.speed else 0.0

    def _add_slip(self, slip: Slip) -> None:
        def at(share: float) -> tuple[float, ...]:
            return self._in_line(slip.material, slip.jump(share), slip.normal)

        def over(low: float, high: float) -> float:
            # The work is convex along the line, so it is linear if it is so in the middle.
            first, middle, last = (at(share)[0] for share in (low, (low + high) / 2, high))
            if abs(first + last - 2 * middle) > 1e-10 * (abs(first) + abs(last)):
                middle = integral(lambda share: at(low + share * (high - low))[0])
            return (high - low) * middle

        # The admissible jumps form a convex cone, so the ends decide for the whole line.
        (_, size, miss), (_, other_size, other_miss) = at(0), at(1)
        miss = max(miss, other_miss)
        work = sum(over(*half) for half in slip.halves(slip.normal)) if miss < 1e-2 else 0.0
        self.work.resist(work, max(size, other_size), miss)

    def curve_work(self, shape: MovingShape) -> tuple[float, float, float]:
        """In a spiral and in the shear of a fan: the work, its natural size, and the miss."""
        curve, material = shape.curve, self.mechanism.material
        assert curve
        found = [self._in_line(material, *line) for line in _curved_lines(shape, curve, 0, 1)]
        works, sizes, misses = zip(*found, strict=True)
        return sum(works), sum(sizes), max(misses)

    def bar_stretches(self, bar: Bar) -> Iterator[float]:
        start, end = self._segment(bar.along)
        places: list[complex] = []
        for slip in self.slips:
            before, after = (dot(p - slip.ends[0], slip.normal) for p in (start, end))
            if any(self.ruler.lies_on(p, slip.ends) for p in (start, end)):
                self.work.is_borderline = True
            elif before * after < 0 and not self.ruler.runs_along(slip.ends, (start, end)):
                point = start + (end - start) * before / (before - after)
                if self.ruler.lies_on(point, slip.ends):
                    if any(abs(point - other) < self.ruler.clear for other in places):
                        raise UnclearError
                    places.append(point)
                    self.work.is_borderline |= (
                        min(abs(point - p) for p in slip.ends) < self.ruler.clear
                    )
                    share = abs(point - slip.ends[0]) / abs(slip.normal)
                    yield np.sign(after) * dot(slip.jump(share), end - start) / abs(end - start)

    def layer_stretches(self, steel: SmearedSteel) -> Iterator[float]:
        heading = self.numbers.heading(steel.direction)
        for slip in self.slips:
            for low, high in slip.halves(heading):
                crossing = (high - low) * dot(slip.normal, heading) * self.thickness
                yield crossing * dot(slip.jump((low + high) / 2), heading)
        for shape in self.shapes:
            yield from self._across_curve(shape, shape.curve, heading) if shape.curve else ()

    def _across_curve(self, shape: MovingShape, curve: Curve, heading: complex) -> Iterator[float]:
        """In pieces that end where the bars pass through the pole, or touch the spiral."""
        lines = (lambda share: curve.at(share) - curve.pole, curve.tangent)
        cuts = sorted(cut for line in lines for cut in _zeros(partial(cross, heading), line))
        for low, high in pairwise([0.0, *cuts, 1.0]):
            crossed = [*_curved_lines(shape, curve, low, high)]
            for kind in range(1 + shape.is_fan):
                pairs = crossed[kind :: 1 + shape.is_fan]
                yield self.thickness * sum(dot(j, heading) * dot(n, heading) for j, n in pairs)

    def _moved(self, load: GivenLoad) -> tuple[float, float]:
        """The work of a load of size 1, and the most that it could be."""
        methods: dict[str, Callable[[GivenLoad], tuple[float, float]]] = {
            "point": self._at_point,
            "couple": self._of_couple,
            "line": partial(self._on_segment, 1.0),
            "surface": partial(self._on_segment, self.thickness),
            "volume": self._throughout,
        }
        return methods[load.acts_on](load)

    def _throughout(self, load: GivenLoad) -> tuple[float, float]:
        heading = self.numbers.heading((0, -1) if load.direction is None else load.direction)
        flows, sizes = zip((0, 0), *(shape.flow() for shape in self.shapes), strict=True)
        return self.thickness * dot(sum(flows), heading), self.thickness * sum(sizes)

    def _at_point(self, load: GivenLoad) -> tuple[float, float]:
        point, heading = self.numbers.point(load.points[0]), self.numbers.heading(load.direction)
        return self._moves_at(load, point, heading), self.speed

    def _of_couple(self, load: GivenLoad) -> tuple[float, float]:
        point = self.numbers.point(load.points[0])
        owners = [shape for shape in self.shapes if shape.holds(point, self.ruler)]
        if not owners:
            self._check_is_on_body(load, point)
        if any(shape.is_fan or shape.turns != owners[0].turns for shape in owners):
            raise UnclearError
        self.work.is_borderline |= any(self.ruler.lies_on(point, s.ends) for s in self.slips)
        return owners[0].turns if owners else 0.0, self.speed / self.ruler.size

    def _on_segment(self, width: float, load: GivenLoad) -> tuple[float, float]:
        ends = self._segment(load.points)
        cutters = [*(face for s in self.shapes for face in s.faces), *self.outline]
        total = sum(self._along(load, piece) for piece in self.ruler.pieces(ends, cutters))
        most = max(abs(load.intensity(end, self.numbers)) for end in ends)
        return width * total, width * most * self.speed * abs(ends[1] - ends[0])

    def _moves_at(self, load: GivenLoad, point: complex, heading: complex) -> float:
        owners = [shape for shape in self.shapes if shape.holds(point, self.ruler)]
        if not owners:
            self._check_is_on_body(load, point)
            return 0.0
        moves = [dot(shape.velocity(point), heading) for shape in owners]
        on_centre = any(s.is_fan and abs(point - s.corners[0]) < self.ruler.clear for s in owners)
        if on_centre or max(moves) - min(moves) > 1e-9 * self.speed:
            raise UnclearError
        # On a yield line, the load could as well stand on the side that is at rest.
        self.work.is_borderline |= any(self.ruler.lies_on(point, s.ends) for s in self.slips)
        return float(moves[0])

    def _check_is_on_body(self, load: GivenLoad, point: complex) -> None:
        mechanism = self.mechanism
        if self.body and not self.ruler.holds(self.body, point):
            raise off_the_body(load, mechanism, self.numbers, load.points, mechanism.body)
        if not self.outline and not any(shape.curve for shape in self.shapes):
            raise NoMotionError(f"'{load.label}' lies on no block")

    def _along(self, load: GivenLoad, piece: Segment) -> float:
        start, end = piece
        middle, length = (start + end) / 2, abs(end - start)
        heading = None if load.direction is None else self.numbers.heading(load.direction)
        for shape, face in self.free:
            if self.ruler.lies_on(middle, face) and self.ruler.runs_along(piece, face):
                inwards = 1j * (face[1] - face[0]) / abs(face[1] - face[0])
                return length * self._mean(load, shape, piece, heading or inwards)
        if any(self.ruler.runs_along(piece, slip.ends) for slip in self.slips):
            raise UnclearError

        def point(share: float) -> complex:
            return start + share * (end - start)

        cuts = [cut for s in self.shapes if s.curve for cut in _zeros(s.curve.overshoot, point)]
        # A fan's velocity turns fastest where the segment passes its centre.
        feet = (((s.corners[0] - start) / (end - start)).real for s in self.shapes if s.is_fan)
        cuts += [foot for foot in feet if 1e-9 < foot < 1 - 1e-9]
        total = 0.0
        for low, high in pairwise(sorted([0.0, *cuts, 1.0])):
            inside = point((low + high) / 2)
            owner = next((shape for shape in self.shapes if shape.holds(inside, self.ruler)), None)
            if owner is None:
                self._check_is_on_body(load, inside)
                continue
            if heading is None:
                raise UnclearError
            total += (high - low) * self._mean(load, owner, (point(low), point(high)), heading)
        return length * total

    def _mean(self, load: GivenLoad, shape: MovingShape, ends: Segment, heading: complex) -> float:
        """The mean work of a load along a segment of a shape."""
        start, end = ends
        is_on_ray = shape.is_fan and any(self.ruler.runs_along(ends, f) for f in shape.faces)
        if shape.is_fan and not is_on_ray:
            points = ((w, start + s * (end - start)) for s, w in zip(*graded(), strict=True))
            shares = [(w * load.intensity(p, self.numbers), p) for w, p in points if w > 1e-13]
        else:
            shares = load.shares_along(start, end, self.numbers)
        velocity = partial(shape.along, ends) if is_on_ray else shape.velocity
        return float(sum(weight * dot(velocity(point), heading) for weight, point in shares))


def _curved_lines(
    shape: MovingShape, curve: Curve, low: float, high: float
) -> Iterator[tuple[complex, complex]]:
    """Between two shares of the sweep: the jump and the normal of each short piece of the spiral.

    In a fan each is followed by those of its ray, where the velocity jumps as across a yield line.
    """
    sense, (shares, weights) = np.sign(curve.turn.imag), gauss(20)
    for share, weight in zip(low + (high - low) * shares, (high - low) * weights, strict=True):
        point = complex(curve.at(share))
        yield -shape.velocity(point), complex(-1j * sense * curve.tangent(share) * weight)
        if shape.is_fan:
            yield shape.velocity(point) * curve.turn * weight, 1j * sense * (point - curve.pole)


def _zeros(height: Callable[[complex], float], point: Callable[[float], complex]) -> list[float]:
    from scipy.optimize import brentq

    def along(share: float) -> float:
        return height(point(share))

    scan = [(share, along(share)) for share in np.linspace(0, 1, 65).tolist()]
    return [
        brentq(along, a, b, xtol=1e-15)
        for (a, f), (b, g) in pairwise(scan)
        if f * g < 0 or (g == 0 and f and b < 1)
    ]
