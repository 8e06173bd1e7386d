"""Find where the blocks touch each other and the body at rest."""

from dataclasses import dataclass
from itertools import combinations
from types import ModuleType

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, dot, minus
from yieldline.derivations.bodies.blocks.scene import Scene, Shape
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, split_facets
from yieldline.derivations.language.blocks import Motion, translation
from yieldline.derivations.language.materials import Material


@dataclass(frozen=True)
class Face:
    """Part of a block's surface, with its normal outwards."""

    shape: Shape
    facet: Facet
    motion: Motion


@dataclass(frozen=True)
class Contact:
    """A face, and the motion of what lies beyond it."""

    label: str
    face: Face
    beyond: Motion
    material: Material
    # The index of the joint that it lies on, if any.
    joint: int | None = None

    def jump(self, point: Vector) -> Vector:
        return minus(self.beyond.at(point), self.face.motion.at(point))


@dataclass(frozen=True)
class Contacts:
    """Where the blocks touch, and which of their faces are free."""

    contacts: tuple[Contact, ...]
    free: tuple[Face, ...]
    # Every flat face of each shape, whole, and those of the body or its surface.
    faces: tuple[tuple[Facet, ...], ...]
    outline: tuple[Facet, ...]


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
                contacts += _contacts(label, first, shared, second.motion, scene, decider)
    outline = space.faces(scene.body, decider) if scene.body else []
    outline += surface
    free, exposed = [], []
    rest = translation((sp.S.Zero,) * scene.dimensions)
    for face, facets in left.items():
        for opening in (*outline, *map(Facet, scene.free)):
            covered, facets = split_facets(facets, opening, decider)
            free += [Face(face.shape, facet, face.motion) for facet in covered]
        if outline:
            contacts += _contacts(face.shape.label, face, facets, rest, scene, decider)
        else:
            exposed += [Face(face.shape, facet, face.motion) for facet in facets]
    _check_gaps(exposed, decider)
    if not outline:
        _check_connected(scene, touching)
    whole = tuple(tuple(f.facet for f in faces if f.shape is shape) for shape in scene.shapes)
    return Contacts(tuple(contacts), (*free, *exposed), whole, tuple(outline))


def _flat_faces(shape: Shape, space: ModuleType, decider: Decider) -> list[Face]:
    facets = space.faces(shape.corners, decider)
    if shape.spiral:
        facets = [f for f in facets if {*f.points} != {shape.spiral.start, shape.spiral.end}]
    motions = shape.motions if shape.is_fan else shape.motions * len(facets)
    return [Face(shape, facet, motion) for facet, motion in zip(facets, motions, strict=True)]


def _contacts(
    label: str, face: Face, facets: list[Facet], beyond: Motion, scene: Scene, decider: Decider
) -> list[Contact]:
    found = []
    for index, (name, points, material) in enumerate(scene.joints):
        on_joint, facets = split_facets(facets, Facet(points), decider)
        found += [
            Contact(name, Face(face.shape, f, face.motion), beyond, material, index)
            for f in on_joint
        ]
    return found + [
        Contact(label, Face(face.shape, f, face.motion), beyond, scene.material) for f in facets
    ]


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
