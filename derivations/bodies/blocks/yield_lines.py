"""The terms of the concrete: areas, jumps and angles of flat faces, spirals and fans."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.algebra.vectors import Vector, complex_times, cross, dot, minus, times
from yieldline.derivations.bodies.blocks.contacts import Contact
from yieldline.derivations.bodies.blocks.scene import Scene, Shape
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, clip, opposite
from yieldline.derivations.geometry.polygons import winding
from yieldline.derivations.terms.records import Sliding, Term, Turning


def flat_terms(
    contact: Contact, thickness: sp.Expr, decider: Decider
) -> Iterator[Sliding | Turning]:
    """The terms of the work in one flat contact."""
    facet = contact.face.facet
    jumps = [contact.jump(point) for point in facet.points]
    if all(_is_null(jump, decider) for jump in jumps):
        return
    area = decider.length(facet.normal)
    normal = times(1 / area, facet.normal)
    label, material = contact.label, contact.material
    if all(_is_null(minus(jump, jumps[0]), decider) for jump in jumps):
        speed = decider.length(jumps[0])
        angle = _angle(decider.simplify(dot(jumps[0], normal) / speed))
        yield Sliding(label, area * thickness, speed, angle, material, is_found=True)
    elif all(_is_null(minus(j, times(dot(j, normal), normal)), decider) for j in jumps):
        # A hinge: the face opens on one side of its axis, and closes on the other.
        def opening(point: Vector) -> sp.Expr:
            return dot(contact.jump(point), facet.normal)

        for keep, side in ((opening, 1), (opposite(opening), -1)):
            if points := clip(facet.points, keep, decider):
                swept = sum(dot(n, contact.jump(c)) for n, c in Facet(points).elements())
                volume = decider.simplify(side * swept) * thickness
                yield Sliding(label, volume, sp.S.One, side * sp.pi / 2, material, is_found=True)
    elif len(normal) == 2:
        slip = decider.simplify(sp.Abs(cross(jumps[0], normal)))
        ends = [decider.simplify(dot(jump, normal)) for jump in jumps]
        least, most = ends[:: decider.sign(ends[1] - ends[0])]
        yield Turning(label, area * thickness, slip, least, most, material)
    else:
        raise InputError(
            f"On '{label}' the blocks both turn and slip, which has no closed form in space. "
            "Put the axis in that face, or let the blocks translate."
        )


def _is_null(v: Vector, decider: Decider) -> bool:
    return all(map(decider.is_zero, v))


def _angle(sine: sp.Expr) -> sp.Expr:
    """Some angle with this sine."""
    sine = min(sine, lowest_terms(sine), key=size) if sine.has(sp.pi) else sine
    side, call = sine.as_coeff_Mul()
    if abs(side) == 1 and isinstance(call, sp.sin | sp.cos):
        return side * (call.args[0] if isinstance(call, sp.sin) else sp.pi / 2 - call.args[0])
    return sp.asin(sine)


def curved_terms(shape: Shape, scene: Scene, decider: Decider) -> Iterator[Sliding]:
    """The terms of the work in a spiral, and in the shear of a fan.

    A spiral opens at its own angle everywhere, and a fan strains as such a band does.
    """
    spiral, motion = shape.spiral, shape.motions[0]
    assert spiral
    if winding(shape.corners, decider) != spiral.sense:
        raise MisfitError(f"The spiral of {shape.name} bulges into it. Change `clockwise`.")
    radius = minus(spiral.start, spiral.pole)
    if not (shape.is_fan or _is_null(motion.at(spiral.pole), decider)):
        raise InputError(f"{shape.name} must turn about its spiral's pole. Give about=spiral.pole.")
    if not shape.is_fan:
        _keep_convex(shape, decider)
    rate = shape.spin
    side = decider.sign(rate) * spiral.sense
    phi, sweep = spiral.phi, spiral.sweep
    # The integral of radius × arc length, over the square of the first radius.
    spread = sweep if phi == 0 else (sp.exp(2 * sweep * sp.tan(phi)) - 1) / (2 * sp.sin(phi))
    area = decider.simplify(dot(radius, radius)) * spread * scene.thickness
    speed = decider.simplify(sp.Abs(rate))
    labels = [f"{shape.label}, spiral", *[f"{shape.label}, shear"] * shape.is_fan]
    yield from (Sliding(s, area, speed, side * phi, scene.material, is_found=True) for s in labels)


def _keep_convex(shape: Shape, decider: Decider) -> None:
    """The arc may not cross the lines of the edges beside it, where the body's surface goes on."""
    spiral, corners = shape.spiral, shape.corners
    assert spiral
    index = corners.index(spiral.start)
    neighbours = (corners[index - 1], corners[(index + 2) % len(corners)])
    for end, neighbour in zip((spiral.start, spiral.end), neighbours, strict=True):
        heading = (sp.sin(spiral.phi), spiral.sense * sp.cos(spiral.phi))
        tangent = complex_times(heading, minus(end, spiral.pole))
        inwards = spiral.sense * cross(tangent, minus(neighbour, end))
        if decider.sign(inwards, f"the spiral of {shape.name} stays in the body") < 0:
            raise MisfitError(f"The spiral of {shape.name} leaves the body. Reduce its sweep.")


def merge_faces(terms: list[Term]) -> list[Term]:
    """Add up the faces that differ in nothing but their area, as mirror images do."""
    totals: dict[Sliding, sp.Expr] = {}
    faces = of_kind(terms, Sliding)
    for each in faces:
        key = replace(each, area=sp.S.One)
        totals[key] = totals.get(key, sp.S.Zero) + each.area
    joined = [replace(key, area=sp.factor_terms(area)) for key, area in totals.items()]
    return [*joined, *(each for each in terms if each not in faces)]
