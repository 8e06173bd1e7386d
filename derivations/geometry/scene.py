"""Read the geometric parts of a mechanism: its blocks, and what is placed among them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.algebra.vectors import Vector, vector, vectors
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.geometry.parts import Mention
from yieldline.derivations.language.blocks import Fan, Joint, Motion, Region
from yieldline.derivations.language.curves import Spiral, moved
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import (
    Bar,
    Force,
    LineLoad,
    Pressure,
    SmearedSteel,
    Weight,
)
from yieldline.derivations.limits import (
    MOST_PARTS,
    check_count,
)
from yieldline.derivations.work.notation import expanded
from yieldline.derivations.work.terms import A_STRESS, field, in_plane

Kind = Literal["force", "pressure", "line", "weight", "bar", "smeared"]
# For each kind of part: the fields that place it, and those that would state its motion instead.
_KINDS: dict[type, tuple[Kind, str, tuple[str, ...]]] = {
    Force: ("force", "at", ("moves",)),
    Pressure: ("pressure", "on", ("area", "moves")),
    LineLoad: ("line", "along", ()),
    Weight: ("weight", "label", ()),
    Bar: ("bar", "along", ("stretch",)),
    SmearedSteel: ("smeared", "direction", ("area", "stretch")),
}


@dataclass(frozen=True)
class Shape:
    """A block or a fan. `name` tells it from copies with the same label."""

    label: str
    name: str
    corners: tuple[Vector, ...]
    motions: tuple[Motion, ...]
    spiral: Spiral | None
    is_fan: bool


@dataclass(frozen=True)
class Placed:
    """A load, or steel whose `size` is its yield force."""

    kind: Kind
    label: str
    size: sp.Expr
    points: tuple[Vector, ...]
    direction: Vector | None
    tension_only: bool
    is_live: bool


@dataclass(frozen=True)
class Scene:
    """All but the materials are in plain symbols. `stated` keeps the declared ones."""

    shapes: tuple[Shape, ...]
    placed: tuple[Placed, ...]
    material: Material
    joints: tuple[tuple[str, tuple[Vector, ...], Material], ...]
    thickness: sp.Expr
    # The corners of the whole body, or the points of its free surface, if either is given.
    body: tuple[Vector, ...]
    surface: tuple[Vector, ...]
    free: tuple[tuple[Vector, ...], ...]
    # (role, expression) for every part but the sizes of the live loads, which follow.
    stated: tuple[tuple[str, sp.Basic], ...]
    live_sizes: tuple[sp.Expr, ...]
    # (label, something of the dimension of its work), led by the live loads.
    measures: tuple[tuple[str, sp.Expr], ...]

    @property
    def dimensions(self) -> int:
        return len(self.shapes[0].corners[0])

    @property
    def materials(self) -> list[Material]:
        return [self.material, *(material for _, _, material in self.joints)]

    @property
    def mentions(self) -> list[Mention]:
        """What is placed, then the joints, then the openings."""
        misses = {"bar": "crosses no yield line", "smeared": "is stretched by no yield line"}
        return [
            *(
                Mention(
                    p.label,
                    p.points or ((p.direction,) if p.kind == "smeared" and p.direction else ()),
                    misses.get(p.kind, "lies on no block"),
                    p,
                    True,
                )
                for p in self.placed
            ),
            *(
                Mention(j[0], j[1], "lies on no face that blocks share", j, True)
                for j in self.joints
            ),
            *(
                Mention("free", points, "lies on no face of a block", points)
                for points in self.free
            ),
        ]


def is_geometric(part: Any) -> bool:
    if isinstance(part, Region | Joint):
        return True
    return type(part) in _KINDS and getattr(part, _KINDS[type(part)][1]) is not None


def scene_of(mechanism: Mechanism) -> Scene | None:
    regions = [part for part in mechanism.parts if isinstance(part, Region)]
    others = [(p, False) for p in mechanism.parts] + [(p, True) for p in mechanism.load]
    others = [(p, live) for p, live in others if is_geometric(p) and not isinstance(p, Region)]
    if not regions:
        if others or mechanism.material is not None or mechanism.body or mechanism.surface:
            raise InputError(
                "There is no Block for the places, `material` or `body` to refer to. Add one."
            )
        return None
    check_count(regions, "blocks", MOST_PARTS)
    reader, faults = _Reader(regions), Faults()
    placed, joints, material, outlines = [], [], None, []
    for part, is_live in sorted(others, key=lambda pair: not pair[1]):
        with faults:
            if isinstance(part, Joint):
                place = reader.face(part.on, f"`on` of '{part.label}'")
                joints.append(
                    (str(part.label), place, reader.material(part.material, f"'{part.label}'"))
                )
            else:
                placed.append(reader.placed(part, is_live, mechanism.thickness))
    with faults:
        material = reader.material(mechanism.material, "The mechanism")
    with faults:
        outlines = [
            reader.points(mechanism.body, "`body`"),
            reader.points(mechanism.surface, "`surface`"),
        ]
        free = tuple(reader.face(face, "An entry of `free`") for face in mechanism.free)
        _check_outlines(outlines[0], outlines[1], reader.size, mechanism.thickness)
        thickness = exact(mechanism.thickness, "`thickness`")
    faults.raise_any()
    assert material
    sliding = A_STRESS * reader.length ** (reader.size - 1) * thickness * reader.speed
    return Scene(
        reader.shapes,
        tuple(placed),
        material,
        tuple(joints),
        expanded(thickness),
        outlines[0],
        outlines[1],
        free,
        (*reader.stated, ("`thickness`", thickness), *reader.alike()),
        tuple(reader.live_sizes),
        (*reader.measures, ("the yield lines between the blocks", sliding)),
    )


def _check_outlines(
    body: tuple[Vector, ...], surface: tuple[Vector, ...], size: int, thickness: Any
) -> None:
    if body and (surface or len(body) <= size):
        raise InputError(f"`body` needs at least {size + 1} corners, and excludes `surface`.")
    if len(surface) == 1 or (size == 3 and (surface or thickness != 1)):
        raise InputError(
            "`surface` (two or more points) and `thickness` are for blocks in the plane."
        )


def told_apart(labels: list[str]) -> list[str]:
    """Each label in quotes, with its number where copies share it."""
    return [
        f"'{label}'" + (f" (number {number})" if labels.count(label) > 1 else "")
        for number, label in enumerate(labels, 1)
    ]


def _plain(v: Vector) -> Vector:
    return tuple(map(expanded, v))


class _Reader:
    """Reads parts into plain symbols, and keeps what the checks on symbols and dimensions need."""

    def __init__(self, regions: Sequence[Region]) -> None:
        self.size = len(regions[0]._corners[0])
        self.stated: list[tuple[str, sp.Basic]] = []
        self.live_sizes: list[sp.Expr] = []
        self.measures: list[tuple[str, sp.Expr]] = []
        self.coordinates: list[sp.Expr] = []
        labels = [
            r.label or f"{'fan' if isinstance(r, Fan) else 'block'} {n}"
            for n, r in enumerate(regions, 1)
        ]
        self.shapes = tuple(map(self._shape, regions, labels, told_apart(labels)))
        self.length = next((c for c in self.coordinates if c != 0), sp.S.One)
        motions = [motion for region in regions for motion in region._motions]
        self.speeds = [c for m in motions for c in (*m.moves, *(t * self.length for t in m.turns))]
        self.speed = next((c for c in self.speeds if c != 0), None)
        if self.speed is None:
            raise InputError("Every block is at rest. Give one `moves`, or `turns` and `about`.")

    def _shape(self, region: Region, label: str, name: str) -> Shape:
        corners = self.points(region._corners, f"The corners of {name}")
        motions = []
        for motion in region._motions:
            self.stated.append((f"The motion of {name}", sp.Tuple(*motion.moves, *motion.turns)))
            (about,) = self.points([motion.about], f"`about` of {name}")
            motions.append(Motion(_plain(motion.moves), _plain(motion.turns), about))
        spiral = region._spiral
        if spiral:
            self.stated.append(
                (f"The spiral of {name}", sp.sin(spiral._sweep) + sp.tan(spiral._phi))
            )
            spiral = moved(spiral, _plain, change=expanded)
        return Shape(label, name, corners, tuple(motions), spiral, isinstance(region, Fan))

    def alike(self) -> Iterator[tuple[str, sp.Basic]]:
        """Sums whose terms must share one dimension."""
        yield (
            "The list of all coordinates",
            sp.Add(*dict.fromkeys(self.coordinates), evaluate=False),
        )
        yield "The list of all velocities", sp.Add(*dict.fromkeys(self.speeds), evaluate=False)

    def points(self, given: Any, role: str) -> tuple[Vector, ...]:
        points = vectors(given, role)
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
        material = in_plane(given, owner)
        if self.size == 3 and material._state == "plane stress":
            raise InputError(f"{owner} is in plane stress, which blocks in space cannot be.")
        self.stated += [(f"'{material}'", each) for each in material._condition._inequalities]
        return material

    def placed(self, part: Any, is_live: bool, thickness: Any) -> Placed:
        kind, place, excluded = _KINDS[type(part)]
        role = f"`{place}` of '{part.label}'"
        for name in excluded:
            if getattr(part, name) is not None:
                raise InputError(f"'{part.label}' has both `{place}` and `{name}`. Keep one.")
        if is_live and kind in ("bar", "smeared"):
            raise InputError(
                f"`load` is '{part.label}'. Give a load, and list steel among the parts."
            )
        points: tuple[Vector, ...] = ()
        if kind == "pressure":
            points = self.face(part.on, role)
        elif kind in ("force", "line", "bar"):
            points = self.points([part.at] if kind == "force" else part.along, role)
            if kind != "force" and (len(points) != 2 or points[0] == points[1]):
                raise InputError(f"{role} must be the two ends of a segment.")
        names = {"bar": ["yield_force"], "smeared": ["ratio", "yield_stress"]}.get(kind, ["size"])
        size = sp.Mul(*(field(part, name) for name in names))
        if is_live:
            self.live_sizes.append(size)
        else:
            self.stated.append((f"'{part.label}'", size))
        section = self.length ** (self.size - 1) * exact(thickness, "`thickness`")
        extent = {"force": 1, "bar": 1, "line": self.length, "weight": section * self.length}
        self.measures.append((str(part.label), size * extent.get(kind, section) * self.speed))
        direction = self._direction(part, kind)
        tension_only = bool(getattr(part, "tension_only", False))
        return Placed(
            kind, str(part.label), expanded(size), points, direction, tension_only, is_live
        )

    def _direction(self, part: Any, kind: Kind) -> Vector | None:
        given = getattr(part, "direction", None)
        if given is None and kind in ("bar", "pressure"):
            return None
        if given is None and kind == "weight":
            given = (0, 0, -1)[-self.size :]
        role = f"`direction` of '{part.label}'"
        direction = vector(given, role)
        if len(direction) != self.size or not any(part != 0 for part in direction):
            raise InputError(f"{role} is {direction}. Give {self.size} coordinates, not all zero.")
        self.stated.append((role, sp.Add(*direction, evaluate=False)))
        return _plain(direction)


def check_has_no_blocks(mechanism: Mechanism, instead: str) -> None:
    for_blocks = mechanism.material or mechanism.body or mechanism.surface or mechanism.free
    if for_blocks or mechanism.thickness != 1:
        raise InputError(
            "`material`, `thickness`, `body`, `surface` and `free` are for blocks. "
            f"Leave them out: {instead}."
        )
