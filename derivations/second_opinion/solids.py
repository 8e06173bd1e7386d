"""The work of convex blocks in space."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import shapely

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.blocks import Joint, MovingPart
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Bar, SmearedSteel
from yieldline.derivations.second_opinion.loads import (
    GivenLoad,
    loaded_points,
    off_the_body,
    placed_loads,
)
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.plane import Ruler, centroid, clip_polygon, polygon
from yieldline.derivations.second_opinion.stated import add_placed_steel
from yieldline.derivations.second_opinion.strength import line_work
from yieldline.derivations.second_opinion.work import NoMotionError, UnclearError, WorkSum

Field = Callable[[Array], Array]


@dataclass(frozen=True)
class Solid:
    corners: Array
    # For each face: its normal outwards, and minus its distance from the origin.
    planes: Array
    volume: float
    centre: Array
    velocity: Field

    def heights(self, points: Array) -> Array:
        """Above each face, of each point."""
        return np.asarray(self.planes[:, :3] @ points.T + self.planes[:, 3:])


class FacePlane:
    """A plane with coordinates of its own, in which Shapely can cut polygons."""

    def __init__(self, plane: Array, ruler: Ruler) -> None:
        self.normal, self.origin, self.ruler = plane[:3], -plane[3] * plane[:3], ruler
        self.axes = np.linalg.svd(self.normal[None])[2][1:]

    def touched_by(self, points: Array) -> Any:
        """The hull of those points that lie in the plane."""
        heights = np.abs((points - self.origin) @ self.normal)
        inside = points[[self.ruler.is_nothing(height) for height in heights.tolist()]]
        hull = shapely.convex_hull(shapely.multipoints(inside @ self.axes.T))
        return hull if len(inside) > 2 and hull.area else shapely.Polygon()

    def in_space(self, point: complex) -> Array:
        return np.asarray(self.origin + point.real * self.axes[0] + point.imag * self.axes[1])

    def elements(
        self, region: Any, kink: Callable[[Array], float]
    ) -> Iterator[tuple[float, Array]]:
        """(area, centroid) on each side of where a linear function is zero."""
        corners = [complex(*each) for each in shapely.get_coordinates(region.envelope)[:-1]]
        is_level = not any(kink(self.in_space(corner)) for corner in corners)
        for side in (1,) if is_level else (1, -1):
            half = clip_polygon(corners, lambda p, side=side: side * kink(self.in_space(p)))  # type: ignore[misc]
            if (
                len(half) > 2
                and (part := self.ruler.shared(region, polygon(half).convex_hull)).area
            ):
                yield part.area, self.in_space(centroid(part))


@dataclass(frozen=True)
class Patch:
    """Part of a face. On a yield line `moves` is the jump, and on a free face the velocity."""

    face: FacePlane
    region: Any
    moves: Field
    material: Any = None


class Solids:
    """The motion of blocks in space, for given numbers."""

    def __init__(self, mechanism: Mechanism, numbers: Numbers) -> None:
        regions = of_kind(mechanism.parts, MovingPart)
        stated = [*(corner for region in regions for corner in region.corners), *mechanism.body]
        numbers = numbers.reaching_beyond([*stated, *loaded_points(mechanism)])
        self.mechanism, self.numbers, self.work = mechanism, numbers, WorkSum()
        points = numbers.vectors([*(c for r in regions for c in r.corners), *mechanism.body])
        self.ruler = Ruler([0j, complex(np.abs(points).max())])
        self.solids = [self._solid(region.corners, self._motion(region)) for region in regions]
        self.body = self._solid(mechanism.body, np.zeros_like) if mechanism.body else None
        self.speed = max(np.abs(s.velocity(s.corners)).max() for s in self.solids)
        self._check_fit()
        self.slips: list[Patch] = []
        self.free: list[Patch] = []
        for index, solid in enumerate(self.solids):
            for plane in solid.planes:
                self._share_out(index, FacePlane(plane, self.ruler))

    def _motion(self, region: MovingPart) -> Field:
        motion = region.motions[0]
        moves, (x, y, z), about = self.numbers.vectors([motion.moves, motion.turns, motion.about])
        spin = np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]])
        return lambda points: moves + (points - about) @ spin

    def _solid(self, stated: Any, velocity: Field) -> Solid:
        from scipy.spatial import ConvexHull, QhullError

        corners = self.numbers.vectors(stated)
        try:
            hull = ConvexHull(corners)
        except QhullError:
            raise UnclearError from None
        if any(np.abs(a - b).max() < self.ruler.clear for a, b in combinations(corners, 2)):
            raise UnclearError
        heights = np.abs(hull.equations[:, :3] @ corners.T + hull.equations[:, 3:])
        faces = {
            tuple(on): plane
            for on, plane in zip(heights < self.ruler.same, hull.equations, strict=True)
        }
        if (np.sum(list(faces), axis=0) < 2).any():
            raise NoMotionError("a block is not convex")
        arms = corners[hull.simplices] - corners[0]
        volumes = np.abs(np.linalg.det(arms)) / 6
        centre = corners[0] + volumes @ arms.sum(axis=1) / 4 / volumes.sum()
        return Solid(corners, np.array([*faces.values()]), volumes.sum(), centre, velocity)

    def _check_fit(self) -> None:
        for a, b in combinations(self.solids, 2):
            gaps = (x.heights(y.corners).min(axis=1).max() for x, y in ((a, b), (b, a)))
            if max(gaps) < -self.ruler.same:
                raise NoMotionError("no face parts two of the blocks")
        for solid in self.solids if self.body else ():
            if self.body and self.body.heights(solid.corners).max() > self.ruler.same:
                raise NoMotionError("a block leaves the body")

    def _share_out(self, index: int, face: FacePlane) -> None:
        """Among the neighbours, the openings, and the body at rest."""
        solid = self.solids[index]
        left = face.touched_by(solid.corners)
        for number, other in enumerate(self.solids):
            if other is not solid and (other.centre - face.origin) @ face.normal > 0:
                theirs = face.touched_by(other.corners)
                if number > index:
                    self._add_slips(face, self.ruler.shared(left, theirs), solid, other.velocity)
                left = self.ruler.beyond(left, theirs)
        openings = [self.numbers.vectors(each) for each in self.mechanism.free]
        is_outside = (
            not self.body
            or ((self.body.corners - face.origin) @ face.normal).max() < self.ruler.same
        )
        covered = left if is_outside else shapely.union_all([*map(face.touched_by, openings)])
        if self.ruler.has_area(covered):
            self.free.append(Patch(face, self.ruler.shared(left, covered), solid.velocity))
            left = self.ruler.beyond(left, covered)
        self._add_slips(face, left, solid, np.zeros_like)

    def _add_slips(self, face: FacePlane, region: Any, near: Solid, far: Field) -> None:
        def jump(point: Array) -> Array:
            return np.asarray(far(point) - near.velocity(point))

        for joint in of_kind(self.mechanism.parts, Joint):
            on = face.touched_by(self.numbers.vectors(joint.on))
            if self.ruler.has_area(part := self.ruler.shared(region, on)):
                self.slips.append(Patch(face, part, jump, joint.material))
                region = self.ruler.beyond(region, on)
        if self.ruler.has_area(region):
            self.slips.append(Patch(face, region, jump, self.mechanism.material))

    def total_work(self) -> WorkSum:
        for slip in self.slips:
            self._add_slip(slip)
        add_placed_steel(self.work, self.mechanism, self.numbers, self._of_bar, self._of_layer)
        for load in placed_loads(self.mechanism):
            self.work.push(self.numbers(load.size) * self._moved(load), load.is_live)
        self.work.is_borderline |= not self.slips
        return self.work

    def _add_slip(self, slip: Patch) -> None:
        """The jump is constant or that of a hinge, so its work is linear on each side."""
        normal = slip.face.normal
        for area, point in slip.face.elements(slip.region, lambda p: np.dot(slip.moves(p), normal)):
            jump = slip.moves(point)
            if np.abs(jump).max() > 1e-12 * self.speed:
                opening = float(jump @ normal)
                along = float(np.linalg.norm(jump - opening * normal))
                self.work.resist(
                    *line_work(slip.material, self.numbers, area * opening, area * along)
                )

    def _heading(self, stated: Any) -> Array:
        direction = self.numbers.vector(stated)
        return np.asarray(direction / np.linalg.norm(direction))

    def _of_bar(self, bar: Bar) -> Iterator[float]:
        start, end = self.numbers.vectors(bar.along or ())
        heading = (end - start) / np.linalg.norm(end - start)
        for slip in self.slips:
            before, after = ((p - slip.face.origin) @ slip.face.normal for p in (start, end))
            if min(abs(before), abs(after)) < self.ruler.clear:
                self.work.is_borderline = True
            elif before * after < 0:
                point = start + (end - start) * before / (before - after)
                place = shapely.Point(slip.face.axes @ point)
                self.work.is_borderline |= slip.region.distance(place) < self.ruler.clear and (
                    not slip.region.buffer(-self.ruler.clear).contains(place)
                )
                if slip.region.distance(place) < self.ruler.same:
                    yield np.sign(after) * slip.moves(point) @ heading

    def _of_layer(self, steel: SmearedSteel) -> Iterator[float]:
        heading = self._heading(steel.direction)
        for slip in self.slips:

            def stretch(point: Array, slip: Patch = slip) -> float:
                return float(slip.moves(point) @ heading)

            for area, point in slip.face.elements(slip.region, stretch):
                yield area * (slip.face.normal @ heading) * stretch(point)

    def _moved(self, load: GivenLoad) -> float:
        return {
            "point": lambda load, points: self._moves_at(load, points[0]),
            "couple": self._of_couple,
            "line": self._along,
            "surface": self._pressed,
            "volume": self._throughout,
        }[load.acts_on](load, self.numbers.vectors(load.points))

    def _of_couple(self, load: GivenLoad, points: Array) -> float:
        """Half the curl of a rigid motion is its turn."""
        owners = [s for s in self.solids if s.heights(points).max() < self.ruler.same]
        rates = (s.velocity(np.eye(3)) - s.velocity(np.zeros(3)) for s in owners)
        works = [
            np.array([r[1, 2], r[2, 0], r[0, 1]]) @ self._heading(load.direction) for r in rates
        ]
        if not owners:
            self._check_is_on_body(load, points)
        elif np.ptp(works) * self.ruler.size > 1e-9 * self.speed:
            raise UnclearError
        return float(works[0]) if owners else 0.0

    def _throughout(self, load: GivenLoad, _: Array) -> float:
        heading = self._heading((0, 0, -1) if load.direction is None else load.direction)
        return float(sum(s.volume * s.velocity(s.centre) @ heading for s in self.solids))

    def _along(self, load: GivenLoad, points: Array) -> float:
        heights = np.vstack([solid.heights(points) for solid in self.solids])
        cuts = sorted([0, 1, *(a / (a - b) for a, b in heights if a * b < 0)])
        length, along = np.linalg.norm(points[1] - points[0]), points[1] - points[0]
        spans = [(low, high) for low, high in pairwise(cuts) if high - low > 1e-12]
        shares = (
            ((high - low) * weight, point)
            for low, high in spans
            for weight, point in load.shares_along(
                points[0] + low * along, points[0] + high * along, self.numbers
            )
        )
        return float(length * sum(share * self._moves_at(load, point) for share, point in shares))

    def _moves_at(self, load: GivenLoad, point: Array) -> float:
        heading = self._heading(load.direction)
        owners = [s for s in self.solids if s.heights(point[None]).max() < self.ruler.same]
        moves = [solid.velocity(point) @ heading for solid in owners]
        if not owners:
            self._check_is_on_body(load, point[None])
        elif max(moves) - min(moves) > 1e-9 * self.speed:
            raise UnclearError
        return float(moves[0]) if owners else 0.0

    def _check_is_on_body(self, load: GivenLoad, points: Array) -> None:
        if not self.body:
            raise NoMotionError(f"'{load.label}' lies on no block")
        if self.body.heights(points).max() > self.ruler.same:
            places = (load.points, self.mechanism.body)
            raise off_the_body(load, self.mechanism, self.numbers, *places)

    def _pressed(self, load: GivenLoad, points: Array) -> float:
        total = covered = whole = 0.0
        for patch in self.free:
            loaded = patch.face.touched_by(points)
            if (part := self.ruler.shared(patch.region, loaded)).area:
                inwards = -patch.face.normal
                heading = inwards if load.direction is None else self._heading(load.direction)
                shares = load.shares_over(part, self.numbers, patch.face.in_space)
                total += sum(share * float(patch.moves(point) @ heading) for share, point in shares)
                covered, whole = covered + part.area, loaded.area
        if not covered or covered < (1 - 1e-9) * whole:
            self._check_is_on_body(load, points)
        return total
