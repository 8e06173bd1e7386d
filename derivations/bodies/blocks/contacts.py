"""Find where the blocks touch each other and the body at rest."""

from dataclasses import dataclass, replace
from itertools import combinations
from types import ModuleType

import numpy as np

from yieldline.derivations.algebra.vectors import Vector, dot, minus, times
from yieldline.derivations.bodies.blocks.scene import Scene, Shape
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, split_facets
from yieldline.derivations.language.blocks import Motion
from yieldline.derivations.language.materials import Material


@dataclass(frozen=True)
class Face:
    """Part of a block's surface, with its normal outwards."""

    shape: Shape
    facet: Facet
    # Which of the shape's motions it has: 1 on the last ray of a fan.
    ray: int = 0

    @property
    def motion(self) -> Motion:
        return self.shape.motions[self.ray]


@dataclass(frozen=True)
class Contact:
    """A face, and the `other` one that lies beyond it, if that is not the body at rest."""

    label: str
    face: Face
    other: Face | None
    material: Material
    # The index of the joint that it lies on, if any.
    joint: int | None = None

    def jump(self, point: Vector) -> Vector:
        near = self.face.motion.at(point)
        return minus(self.other.motion.at(point), near) if self.other else times(-1, near)


@dataclass(frozen=True)
class Contacts:
    """Where the blocks touch, and which of their faces are free."""

    contacts: tuple[Contact, ...]
    free: tuple[Face, ...]
    # Every flat face of each shape, whole, and those of the body or its surface.
    faces: tuple[tuple[Facet, ...], ...]
    outline: tuple[Facet, ...]
    shapes: tuple[Shape, ...]

    def moving_as(self, shapes: tuple[Shape, ...]) -> "Contacts":
        """The same faces, of the same shapes with other motions."""
        new = dict(zip(self.shapes, shapes, strict=True))

        def moved(face: Face) -> Face:
            return replace(face, shape=new[face.shape])

        contacts = (
            replace(c, face=moved(c.face), other=c.other and moved(c.other)) for c in self.contacts
        )
        free = tuple(map(moved, self.free))
        return replace(self, contacts=tuple(contacts), free=free, shapes=shapes)


def find_contacts(
    scene: Scene, space: ModuleType, surface: list[Facet], decider: Decider
) -> Contacts:
    """Find what lies beyond each face of each block.

    `space` is the module for polygons or the one for polyhedra.
    """
    faces = [face for shape in scene.shapes for face in _flat_faces(shape, space, decider)]
    left = {face: [face.facet] for face in faces}
    contacts, touching = [], set()
    for first, second in combinations(faces, 2):
        if first.shape is not second.shape:
            shared, left[first] = split_facets(left[first], second.facet, decider)
            if shared:
                left[second] = split_facets(left[second], first.facet, decider)[1]
                touching.add((first.shape.name, second.shape.name))
                label = " / ".join(dict.fromkeys([first.shape.label, second.shape.label]))
                contacts += _contacts(label, first, shared, second, scene, decider)
    outline = space.faces(scene.body, decider) if scene.body else []
    outline += surface
    free, exposed = [], []
    for face, facets in left.items():
        for opening in (*outline, *map(Facet, scene.free)):
            covered, facets = split_facets(facets, opening, decider)
            free += [replace(face, facet=facet) for facet in covered]
        if outline:
            contacts += _contacts(face.shape.label, face, facets, None, scene, decider)
        else:
            exposed += [replace(face, facet=facet) for facet in facets]
    _check_gaps(exposed, decider)
    if not outline:
        _check_connected(scene, touching)
    whole = tuple(tuple(f.facet for f in faces if f.shape is shape) for shape in scene.shapes)
    return Contacts(tuple(contacts), (*free, *exposed), whole, tuple(outline), scene.shapes)


def _flat_faces(shape: Shape, space: ModuleType, decider: Decider) -> list[Face]:
    facets = space.faces(shape.corners, decider)
    if shape.spiral:
        facets = [f for f in facets if {*f.points} != {shape.spiral.start, shape.spiral.end}]
    return [Face(shape, facet, n if shape.is_fan else 0) for n, facet in enumerate(facets)]


def _contacts(
    label: str, face: Face, facets: list[Facet], beyond: Face | None, scene: Scene, decider: Decider
) -> list[Contact]:
    found = []
    for index, (name, points, material) in enumerate(scene.joints):
        on_joint, facets = split_facets(facets, Facet(points), decider)
        found += [Contact(name, replace(face, facet=f), beyond, material, index) for f in on_joint]
    return found + [Contact(label, replace(face, facet=f), beyond, scene.material) for f in facets]


def _check_gaps(exposed: list[Face], decider: Decider) -> None:
    """A free face that looks at another block is more likely a slip of the pen than an opening."""
    facets = [Facet(tuple(map(tuple, decider.place(face.facet.points)))) for face in exposed]
    normals = [np.array(facet.normal, dtype=float) for facet in facets]
    placed = list(zip(exposed, facets, normals, strict=True))
    for face, facet, normal in placed:
        centre = np.mean(facet.points, axis=0)
        for other, target, facing in placed:
            approach = dot(tuple(normal), tuple(facing))
            if other.shape is face.shape or approach > -1e-9 * np.linalg.norm(
                normal
            ) * np.linalg.norm(facing):
                continue
            distance = -float(target.height(tuple(centre))) / approach
            hit = tuple(centre + distance * normal)
            if distance > 0 and all(keep(hit) >= 0 for keep in target.sides()):
                raise InputError(
                    f"There is a gap between {face.shape.name} and {other.shape.name}, in front of "
                    f"the face {list(face.facet.points)}. Give them the same corners there, or "
                    "list the faces of a real opening in `free=[...]`."
                )


def _check_connected(scene: Scene, touching: set[tuple[str, str]]) -> None:
    """Curved edges lie on the body at rest, which joins them."""
    curved = [shape.name for shape in scene.shapes if shape.spiral]
    reached = {*curved} or {scene.shapes[0].name}
    for _ in scene.shapes:
        reached |= {name for pair in touching if reached & {*pair} for name in pair}
    apart = [shape.name for shape in scene.shapes if shape.name not in reached]
    if apart or not (touching or curved):
        raise InputError(
            f"There is a gap: {' and '.join(apart) or scene.shapes[0].name} shares no face with "
            f"{min(reached) if apart else 'anything'}. Check the corners, or give `body` or "
            "`surface` so that the rest of the body is known."
        )
