"""Blocks as a kind of body, and how they are read."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, Self

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import Vector, minus, read_points
from yieldline.derivations.bodies.blocks.arrangements import block_arrangements
from yieldline.derivations.bodies.blocks.contacts import Contacts
from yieldline.derivations.bodies.blocks.hodograph import freedoms, least_sine
from yieldline.derivations.bodies.blocks.scene import PlacedSteel, Scene, Shape
from yieldline.derivations.dispatch import entry_for, of_kind
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.geometry.jumps import without_repeats
from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.blocks import Joint, Motion, MovingPart, free_among
from yieldline.derivations.language.coordinates import with_far
from yieldline.derivations.language.curves import place_spiral
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Bar, SmearedSteel
from yieldline.derivations.language.quantities import Quantity, angle
from yieldline.derivations.limits import MOST_PARTS, check_count
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.terms.arrangement import Arrangement, Misfit
from yieldline.derivations.terms.body import (
    Declared,
    Placed,
    Statement,
    check_is_finite,
    distinct_names,
)
from yieldline.derivations.terms.dimensions import a_length, sum_of_alike
from yieldline.derivations.terms.loads import PlacedLoad, Spread, read_direction, read_segment
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import A_STRESS
from yieldline.derivations.terms.stated import plane_material, read_argument
from yieldline.derivations.work.term_work import DissipationOf


class BlockBody(Scene):
    """Rigid blocks and fans that slide on each other, and on the body at rest."""

    marks = (MovingPart,)
    takes = (Joint, Bar, SmearedSteel)
    spreads = frozenset(Spread)
    refusal = "A {} cannot be placed among blocks. Let it compete with them in a Lowest."

    @classmethod
    def read(cls, mechanism: Mechanism, placed: Sequence[Placed]) -> Self:
        regions = of_kind(placed, MovingPart)
        check_count(regions, "blocks", MOST_PARTS)
        reader, faults = _Reader(regions, mechanism.thickness), Faults()
        for part in placed:
            with faults:
                entry_for(_READERS, part)(reader, part)
        with faults:
            material = reader.material(mechanism.material, "The mechanism")
        with faults:
            body = reader.points(with_far(mechanism.body), "`body`")
            surface = reader.points(with_far(mechanism.surface), "`surface`")
            free = tuple(reader.face(face, "An entry of `free`") for face in mechanism.free)
            _check_outlines(body, surface, reader.size, mechanism.thickness)
        faults.raise_any()
        return cls(
            reader.shapes,
            tuple(reader.steel),
            material,
            tuple(reader.joints),
            in_plain_symbols(reader.thickness),
            body,
            surface,
            free,
            loads=tuple(reader.loads),
            declared=reader.declared(),
        )

    def prepared(
        self, dissipation_of: DissipationOf, variables: Ranges, taken: Collection[str]
    ) -> tuple[Self, tuple[Quantity, ...]]:
        if not self.has_free_shapes:
            return self, ()
        laws = {material: dissipation_of(material) for material in self.materials}
        is_linear = all(least_sine(law) is not None for law in laws.values())
        count = 0 if is_linear else len(freedoms(self)) - 1
        names = ["alpha"] if count == 1 and "alpha" not in taken else []
        names += [
            name for n in range(1, count + len(taken) + 1) if (name := f"alpha_{n}") not in taken
        ]
        meaning, span = "angle from a face of a free block to its jump", (-sp.pi / 2, sp.pi / 2)
        added = tuple(angle(name, meaning, between=span) for name in names[:count])
        return replace(self, laws=tuple(laws.items()), angles=tuple(x.plain for x in added)), added

    def moving_as(self, layout: Contacts) -> Self:
        if not self.has_free_shapes:
            return self
        motions = {shape.name: shape.motions for shape in layout.shapes}
        shapes = (replace(s, motions=motions.get(s.name, s.motions)) for s in self.shapes)
        return replace(self, shapes=tuple(shapes))

    def faults(self, statement: Statement) -> Iterator[str]:
        stated = [shape for shape in self.shapes if shape.moves and not shape.is_free]
        for shape in stated if self.has_free_shapes else ():
            if any(turn != 0 for motion in shape.motions for turn in motion.turns):
                yield f"{shape.name} turns, so no block beside it can be free. State every motion."
        for term in (*statement.terms, *statement.live) if not stated else ():
            yield (
                f"'{term.label}' states its motion, but no block does. Give it by its place, or "
                "give one block its `moves`."
            )

    def arrangements(self, domain: Domain, sense: int) -> Iterator[Arrangement[Contacts] | Misfit]:
        return block_arrangements(self, domain)

    def at(self, values: Point, layout: Contacts) -> Self | None:
        there = with_values(self, values)
        shapes = (
            s if s.spiral else replace(s, corners=without_repeats(s.corners)) for s in there.shapes
        )
        kept = tuple(shape for shape in shapes if shape.corners)
        return replace(there, shapes=kept) if kept else None

    def is_fixed(self, variables: Collection[sp.Symbol]) -> bool:
        corners = self.body or [corner for shape in self.shapes for corner in shape.corners]
        return not any(part.has(*variables) for corner in corners for part in corner)

    @property
    def advice_on_dimensions(self) -> str:
        return " Blocks in the plane may need a `thickness`." if self.thickness == 1 else ""

    @property
    def advice_on_motion(self) -> str:
        advice = " A face that is free belongs on `surface` or `body`, or in `free`."
        return advice if self.body or self.surface else ""

    def stuck_words(self, layout: Contacts, label: str) -> tuple[str, str]:
        faces = [str(list(c.face.facet.points)) for c in layout.contacts if c.label == label]
        return (
            f"The face of '{label}' at {' or '.join(faces)} can slide" if faces else "It can move",
            "If that face is free, add it to `surface` or `body`, or list it in `free`. "
            "Otherwise change the motion, or put that value in place of the input.",
        )


def _check_outlines(
    body: tuple[Vector, ...], surface: tuple[Vector, ...], size: int, thickness: Scalar
) -> None:
    if body and (surface or len(body) <= size):
        raise InputError(f"`body` needs at least {size + 1} corners, and excludes `surface`.")
    if len(surface) == 1 or (size == 3 and (surface or thickness != 1)):
        raise InputError(
            "`surface` (two or more points) and `thickness` are for blocks in the plane."
        )


def _plain(v: Vector) -> Vector:
    return tuple(map(in_plain_symbols, v))


class _Reader:
    """Reads parts into plain symbols, and keeps what the checks on symbols and dimensions need."""

    def __init__(self, regions: Sequence[MovingPart], thickness: Scalar) -> None:
        self.thickness = read_expression(thickness, "`thickness`")
        self.size = len(regions[0].corners[0])
        self.stated: list[tuple[str, sp.Basic]] = []
        self.loads: list[PlacedLoad] = []
        self.steel: list[PlacedSteel] = []
        self.joints: list[tuple[str, tuple[Vector, ...], Material]] = []
        self.measures: list[tuple[str, sp.Expr]] = []
        self.coordinates: list[sp.Expr] = []
        labels = [
            r.label or f"{'fan' if r.is_fan else 'block'} {n}" for n, r in enumerate(regions, 1)
        ]
        are_free = free_among(regions)
        self.shapes = tuple(map(self._shape, regions, labels, distinct_names(labels), are_free))
        self.length = a_length(self.coordinates)
        motions = [
            m for r, free in zip(regions, are_free, strict=True) if not free for m in r.motions
        ]
        self.speeds = [c for m in motions for c in (*m.moves, *(t * self.length for t in m.turns))]
        self.speed = next((c for c in self.speeds if c != 0), 1 if any(are_free) else None)
        if self.speed is None:
            raise InputError("Every block is at rest. Give one `moves`, or `turns` and `about`.")
        self.section = self.length ** (self.size - 1) * self.thickness

    def _shape(self, region: MovingPart, label: str, name: str, is_free: bool) -> Shape:
        check_is_finite(region.corners, name)
        corners = self.points(region.corners, f"The corners of {name}")
        motions = []
        for motion in region.motions:
            self.stated.append((f"The motion of {name}", sp.Tuple(*motion.moves, *motion.turns)))
            (about,) = self.points([motion.about], f"`about` of {name}")
            motions.append(Motion(_plain(motion.moves), _plain(motion.turns), about))
        spiral = region.spiral
        if spiral:
            self.stated.append((f"The spiral of {name}", sp.sin(spiral.sweep) + sp.tan(spiral.phi)))
            spiral = place_spiral(spiral, _plain, change=in_plain_symbols)
        return Shape(label, name, corners, tuple(motions), spiral, region.is_fan, is_free)

    def declared(self) -> Declared:
        stated = [
            ("`thickness`", self.thickness),
            ("The list of all coordinates", sum_of_alike(self.coordinates)),
            ("The list of all velocities", sum_of_alike(self.speeds)),
        ]
        sliding = ("the yield lines between the blocks", A_STRESS * self.section * self.speed)
        return Declared((*self.stated, *stated), (*self.measures, sliding))

    def points(self, given: Any, role: str) -> tuple[Vector, ...]:
        points = read_points(given, role)
        if any(len(point) != self.size for point in points):
            raise InputError(f"{role} must have {self.size} coordinates, as the first block has.")
        coordinates = [coordinate for point in points for coordinate in point]
        self.stated.append((role, sp.Tuple(*coordinates)))
        self.coordinates += coordinates
        return tuple(map(_plain, points))

    def face(self, given: Any, role: str) -> tuple[Vector, ...]:
        points = self.points(given, role)
        if len(points) != 2 if self.size == 2 else len(points) < 3:
            wanted = "the two ends of a segment" if self.size == 2 else "a convex polygon's corners"
            raise InputError(f"{role} has {len(points)} points. Give {wanted}.")
        return points

    def material(self, given: Any, owner: str) -> Material:
        if self.size == 3 and isinstance(given, YieldCondition):
            given = given.plane_strain()
        material = plane_material(given, owner)
        if self.size == 3 and material.state == "plane stress":
            raise InputError(f"{owner} is in plane stress, which blocks in space cannot be.")
        self.stated += [(f"'{material}'", each) for each in material.condition.inequalities]
        return material

    def add_load(self, load: PlacedLoad) -> None:
        is_surface = load.spread is Spread.SURFACE
        (self.face if is_surface else self.points)(load.points, load.role)
        extents = {
            Spread.COUPLE: 1 / self.length,
            Spread.POINT: 1,
            Spread.LINE: self.length,
            Spread.SURFACE: self.section,
            Spread.VOLUME: self.section * self.length,
        }
        profile = load.profile_like(self.length, self.size)
        self._note_size(load.label, load.size, profile * extents[load.spread], load.is_live)
        self.stated.append((f"`varying` of '{load.label}'", profile))
        if load.spread is Spread.VOLUME and not load.direction:
            load = replace(load, direction=tuple(map(sp.Integer, (0, 0, -1)[-self.size :])))
        if load.spread is Spread.COUPLE and bool(load.direction) != (self.size == 3):
            raise InputError(
                f"'{load.label}' needs an `axis` in space, and has none in the plane, where it "
                "turns anticlockwise. Change that argument."
            )
        if load.direction or load.spread not in (Spread.SURFACE, Spread.COUPLE):
            self._direction(load.direction, load.label)
        self.loads.append(load.plain())

    def add_bar(self, bar: Bar) -> None:
        label, role = str(bar.label), f"`along` of '{bar.label}'"
        start, end = ends = self.points(read_segment(bar.along, role), role)
        force = self._note_size(label, read_argument(bar, "yield_force"), 1)
        self.steel.append(
            PlacedSteel(label, force, ends, minus(end, start), bool(bar.tension_only))
        )

    def add_layer(self, steel: SmearedSteel) -> None:
        label = str(steel.label)
        stress = read_argument(steel, "ratio") * read_argument(steel, "yield_stress")
        force = self._note_size(label, stress, self.section)
        direction = self._direction(steel.direction, label)
        self.steel.append(PlacedSteel(label, force, (), direction, bool(steel.tension_only)))

    def add_joint(self, joint: Joint) -> None:
        label = str(joint.label)
        place = self.face(joint.on, f"`on` of '{label}'")
        self.joints.append((label, place, self.material(joint.material, f"'{label}'")))

    def _note_size(
        self, label: str, size: sp.Expr, extent: Scalar, is_live: bool = False
    ) -> sp.Expr:
        """Gives it in plain symbols. Times `extent` it is a force."""
        self.stated += [] if is_live else [(f"'{label}'", size)]
        self.measures.append((label, size * extent * self.speed))
        return in_plain_symbols(size)

    def _direction(self, given: object, label: str) -> Vector:
        role, direction = f"`direction` of '{label}'", read_direction(given, label)
        if len(direction) != self.size:
            raise InputError(f"{role} is {direction}. Give {self.size} coordinates, not all zero.")
        self.stated.append((role, sp.Add(*direction, evaluate=False)))
        return _plain(direction)


_READERS: dict[type, Callable[[_Reader, Any], None]] = {
    # The blocks themselves are read first.
    MovingPart: lambda *_: None,
    PlacedLoad: _Reader.add_load,
    Bar: _Reader.add_bar,
    SmearedSteel: _Reader.add_layer,
    Joint: _Reader.add_joint,
}
