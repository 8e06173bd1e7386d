"""What each load among the blocks moves, for each unit of its size."""

from collections.abc import Iterator
from functools import partial
from types import ModuleType

import sympy as sp

from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_over,
    complex_times,
    dot,
    left_of,
    minus,
    times,
)
from yieldline.derivations.bodies.blocks.contacts import Contacts
from yieldline.derivations.bodies.blocks.curved import CurvedPart
from yieldline.derivations.bodies.blocks.scene import Scene, Shape
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, clip, is_within, split_facets
from yieldline.derivations.geometry.regions import Piece, divide_by_regions
from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.curves import turn
from yieldline.derivations.terms.arrangement import off_body
from yieldline.derivations.terms.integration import Cell, load_work, motion_along
from yieldline.derivations.terms.loads import PlacedLoad, Spread


class BlockLoading:
    """Finds what lies under each load, in one arrangement of the blocks."""

    def __init__(self, scene: Scene, layout: Contacts, space: ModuleType, decider: Decider) -> None:
        self.scene, self.layout, self.space, self.decider = scene, layout, space, decider
        self.curves = [CurvedPart(shape, decider) for shape in scene.shapes if shape.spiral]

    def work(self, load: PlacedLoad) -> sp.Expr | None:
        """None for a load that lies wholly on concrete at rest."""
        work = {
            Spread.POINT: self._at_point,
            Spread.COUPLE: self._at_point,
            Spread.LINE: self._along_line if self.scene.dimensions == 3 else self._on_faces,
            Spread.SURFACE: self._on_faces,
            Spread.VOLUME: self._throughout,
        }[load.spread](load)
        return None if work is None else self.decider.simplify(work)

    def _heading(self, load: PlacedLoad) -> Vector:
        assert load.direction
        return self.decider.unit(load.direction)

    def _cell(self, load: PlacedLoad, corners: Piece, measure: Scalar, shape: Shape) -> Cell:
        return Cell(corners, measure, motion_along(self._heading(load), shape.motions[0].at))

    def _nowhere(self, load: PlacedLoad) -> MisfitError:
        return off_body(load, "lies on no block, or not wholly")

    def _holds(self, corners: Piece, point: Vector) -> bool:
        cells = self.space.cells(corners, self.decider)
        return any(is_within(point, cell, self.decider) for cell in cells)

    @property
    def _is_endless(self) -> bool:
        """A surface goes on beyond its last points, and so does the ground round a spiral."""
        return not self.scene.body and bool(self.scene.surface or self.curves)

    @property
    def _outlines(self) -> list[Piece]:
        return [self.scene.body] if self.scene.body else [s.corners for s in self.scene.shapes]

    def _at_point(self, load: PlacedLoad) -> sp.Expr | None:
        (point,) = load.points
        owners = [s for s in self.scene.shapes if not s.is_fan and self._holds(s.corners, point)]
        works = [self._on_rigid(load, shape) for shape in owners]
        for curve in self.curves:
            if curve.shape not in owners and curve.holds(point):
                owners.append(curve.shape)
                works.append(self._on_curved(load, curve))
        if not owners:
            if self._is_endless or any(self._holds(each, point) for each in self._outlines):
                return None
            raise self._nowhere(load)
        if not all(self.decider.is_zero(work - works[0]) for work in works):
            raise InputError(
                f"'{load.label}' acts where {' and '.join(s.name for s in owners)} meet, and they "
                "move differently. Move it into one of them, or give a Force its `moves` instead."
            )
        return works[0]

    def _on_rigid(self, load: PlacedLoad, shape: Shape) -> sp.Expr:
        if load.spread is Spread.POINT:
            return load_work(load, [self._cell(load, load.points, 1, shape)])
        return dot(shape.motions[0].turns, self._heading(load) if load.direction else (1,))

    def _on_curved(self, load: PlacedLoad, curve: CurvedPart) -> sp.Expr:
        if not curve.shape.is_fan:
            return self._on_rigid(load, curve.shape)
        if load.spread is Spread.COUPLE:
            raise InputError(
                f"'{load.label}' can lie on {curve.shape.name}, which shears and so has no one "
                "turn. Move it into a block, or give it as two Forces."
            )
        return dot(curve.velocity(load.points[0], load.label), self._heading(load))

    def _on_faces(self, load: PlacedLoad) -> sp.Expr | None:
        loaded, decider = Facet(load.points), self.decider
        cells, left = [], [loaded]
        for face in self.layout.free:
            for piece in split_facets([face.facet], loaded, decider)[0]:
                left = split_facets(left, piece, decider)[1]
                for normal, corners in piece.simplices():
                    if load.direction:
                        area = dot(normal, decider.unit(face.facet.normal))
                        push = times(area, self._heading(load))
                    else:
                        push = times(-1, normal)
                    cells.append(Cell(corners, sp.S.One, motion_along(push, face.motion.at)))
        touches = left != [loaded]
        for contact in self.layout.contacts:
            if split_facets(left, contact.face.facet, decider)[0]:
                raise InputError(
                    f"'{load.label}' acts on '{contact.label}', which is inside the body. "
                    "Put it on a free face, or give its `area` and `moves`."
                )
        for at_rest in self.layout.outline:
            left = split_facets(left, at_rest, decider)[1]
        pieces = [facet.points for facet in left]
        buried = list(self._buried(load, pieces)) if self.scene.dimensions == 2 else []
        if not self._is_endless and self._sticks_out(pieces):
            raise self._nowhere(load)
        if not touches and not buried:
            return None
        width = self.scene.thickness if load.spread is Spread.SURFACE else 1
        return (load_work(load, cells) + sum(buried)) * width

    def _buried(self, load: PlacedLoad, pieces: list[Piece]) -> Iterator[sp.Expr]:
        """The work along each stretch of a load that lies inside a part."""

        def check_direction(shape: Shape) -> None:
            if load.direction is None:
                raise InputError(
                    f"'{load.label}' acts inside {shape.name}, where no way is inwards. "
                    "Put it on a free face, or give its `direction`."
                )

        for shape in (shape for shape in self.scene.shapes if pieces and not shape.is_fan):
            inside, pieces = divide_by_regions(pieces, [shape.corners], self.decider)
            for piece in inside:
                check_direction(shape)
                length = self.decider.length(minus(piece[1], piece[0]))
                yield load_work(load, [self._cell(load, piece, length, shape)])
        for curve in self.curves:
            for piece in filter(None, (curve.part_of(piece, load.label) for piece in pieces)):
                check_direction(curve.shape)
                yield curve.work_along(piece, load, self._heading(load))

    def _sticks_out(self, pieces: list[Piece]) -> bool:
        """Whether any of what is left of a load lies neither on the body's faces nor inside it."""
        if not pieces or self.scene.dimensions == 3:
            return bool(pieces)
        return bool(divide_by_regions(pieces, self._outlines, self.decider)[1])

    def _along_line(self, load: PlacedLoad) -> sp.Expr:
        """In space."""
        whole = minus(load.points[1], load.points[0])
        along, cells = self.decider.unit(whole), []
        for shape in self.scene.shapes:
            points = load.points
            for keep in self.space.cells(shape.corners, self.decider)[0]:
                points = points and clip(points, keep, self.decider)
            if points:
                length = dot(along, minus(points[1], points[0]))
                cells.append(self._cell(load, points, length, shape))
        left = self.decider.sign(dot(along, whole) - sum(cell.measure for cell in cells))
        if left < 0:
            raise InputError(
                f"'{load.label}' runs where two blocks meet. Move it into one of them."
            )
        in_body = self.scene.body and all(self._holds(self.scene.body, p) for p in load.points)
        if left and not in_body:
            raise self._nowhere(load)
        return load_work(load, cells)

    def _throughout(self, load: PlacedLoad) -> sp.Expr:
        works = map(partial(self._in_shape, load), self.scene.shapes, self.layout.faces)
        return sp.Add(*works) * self.scene.thickness

    def _in_shape(self, load: PlacedLoad, shape: Shape, faces: tuple[Facet, ...]) -> sp.Expr:
        """A shape is made of cones from one point to its faces, and of its spiral's sector."""
        size, spiral, motion = self.scene.dimensions, shape.spiral, shape.motions[0]
        apex = spiral.pole if spiral else shape.corners[0]
        cones = (
            self._cell(load, (apex, *base), dot(normal, minus(base[0], apex)) / size, shape)
            for face in faces
            for normal, base in face.simplices()
        )
        if spiral is None:
            return load_work(load, cones)
        radius = minus(spiral.start, spiral.pole)
        rate = (3 * sp.tan(spiral.phi), sp.Integer(spiral.sense))
        moment = times(dot(radius, radius), complex_over(minus(turn(spiral, 3), (1, 0)), rate))
        if shape.is_fan:
            return dot(complex_times(moment, motion.moves), self._heading(load)) / 2
        flow = times(motion.turns[0] / 3, left_of(complex_times(moment, radius)))
        return load_work(load, cones) + dot(flow, self._heading(load))
