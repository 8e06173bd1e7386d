"""Draw blocks, yield lines, velocities, loads and steel."""

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import RING, Canvas, unit
from yieldline.codegen.figure.loads import draw_arrows, draw_couple, load_name
from yieldline.codegen.figure.measures import has_near_pole, mark_angles, mark_lengths
from yieldline.codegen.figure.subject import Subject, lengths_among
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector, complex_times, mean, minus, plus
from yieldline.derivations.bodies.blocks.contacts import Contacts
from yieldline.derivations.bodies.blocks.scene import PlacedSteel, Scene, Shape
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.language.curves import Spiral, turn
from yieldline.derivations.terms.loads import PlacedLoad, Spread


def arc(spiral: Spiral, steps: int = 24) -> list[Vector]:
    radius = minus(spiral.start, spiral.pole)
    turns = (turn(spiral, share=sp.Rational(step, steps)) for step in range(steps + 1))
    return [plus(spiral.pole, complex_times(by, radius)) for by in turns]


def outline(shape: Shape) -> list[Vector]:
    spiral = shape.spiral
    curved = {spiral.start: arc(spiral)[:-1]} if spiral else {}
    return [point for corner in shape.corners for point in curved.get(corner, [corner])]


def landmarks(scene: Scene) -> list[Vector]:
    """The points between which a length may be measured."""
    corners = [corner for shape in scene.shapes for corner in shape.corners]
    loaded = [point for load in scene.loads for point in load.points]
    return [*corners, *scene.body, *loaded, *(end for bar in scene.steel for end in bar.ends)]


def draw_scene(canvas: Canvas, subject: Subject) -> None:
    """Draw blocks, with their declared lengths and angles marked."""
    scene, layout = subject.body, subject.equation.layout
    corners = [point for shape in scene.shapes for point in outline(shape)]
    view = View(subject.values, [*corners, *scene.body, *scene.surface])
    _draw_blocks(canvas, scene, layout, view)
    # Among many blocks, a size that cancels is not worth the clutter.
    many = len(scene.shapes) > 2
    sizes = [*subject.variables, *subject.derivation.inputs] if many else subject.shown
    mark_angles(canvas, [q.plain for q in subject.shown if q.facts.is_angle], scene, layout, view)
    mark_lengths(canvas, lengths_among(sizes), landmarks(scene), view)


def _draw_blocks(canvas: Canvas, scene: Scene, layout: Contacts, view: View) -> None:
    in_plane = scene.dimensions == 2
    if scene.body and in_plane:
        canvas.line(view.page(scene.body), "rest")
    elif scene.surface:
        ends = view.page(scene.surface)
        ends[[0, -1]] += 40 * unit((ends[[0, -1]] - ends[[1, -2]]).T).T
        canvas.line(ends, "edge")
    for shape, faces in zip(scene.shapes, layout.faces, strict=True):
        if in_plane:
            canvas.line(view.page(outline(shape)), "block" if _speed(shape, view).any() else "rest")
        for face in () if in_plane else faces:
            canvas.line(view.page([*face.points, face.points[0]]), "edge")
    for face in () if in_plane else layout.outline:
        canvas.line(view.page([*face.points, face.points[0]]), "guide")
    for contact in layout.contacts:
        points = contact.face.facet.points
        if np.abs(view.world([contact.jump(point) for point in points])).max() > 1e-9:
            canvas.line(view.page(points), "yield" if in_plane else "yield_face")
    for shape in scene.shapes:
        if shape.spiral:
            _draw_spiral(canvas, shape, shape.spiral, view)
    for motion in (shape.motions[0] for shape in scene.shapes if not shape.spiral):
        if in_plane and motion.turns[0] != 0:
            canvas.line(view.page([motion.about]) + 4 * RING, "velocity")
    for label, points, _ in scene.joints:
        canvas.label(view.page(points).mean(axis=0) - (0, 12), label, "edge")
    for load in scene.loads:
        _draw_load(canvas, load, scene, view)
    for steel in scene.steel:
        _draw_steel(canvas, steel, scene, layout, view)
    _draw_velocities(canvas, scene, view)


def _draw_spiral(canvas: Canvas, shape: Shape, spiral: Spiral, view: View) -> None:
    canvas.line(view.page(arc(spiral)), "yield")
    for end in arc(spiral, 8) if shape.is_fan else (spiral.start, spiral.end):
        pole, tip = view.page([spiral.pole, end])
        is_near = has_near_pole(spiral, view)
        canvas.line([tip, pole if is_near else tip + 90 * unit(pole - tip)], "guide")


def _centre(shape: Shape) -> Vector:
    return mean(
        [shape.spiral.pole, *arc(shape.spiral, 2)]
        if shape.spiral and shape.is_fan
        else shape.corners
    )


def _speed(shape: Shape, view: View) -> Array:
    velocity = shape.motions[0].at(_centre(shape))
    if shape.spiral and shape.is_fan:
        velocity = complex_times(turn(shape.spiral, share=sp.S.Half), velocity)
    return np.asarray(view.page([velocity])[0].round(9))


def _draw_velocities(canvas: Canvas, scene: Scene, view: View) -> None:
    speeds = [_speed(shape, view) for shape in scene.shapes]
    fastest = max(map(np.linalg.norm, speeds))
    for shape, speed in zip(scene.shapes, speeds, strict=True):
        (centre,) = view.page([_centre(shape)])
        if speed.any():
            reach = max(44 * float(np.linalg.norm(speed) / fastest), 16) * unit(speed)
            canvas.line([centre - reach / 2, centre + reach / 2], "velocity", 1)


def _draw_steel(
    canvas: Canvas, steel: PlacedSteel, scene: Scene, layout: Contacts, view: View
) -> None:
    size = steel.yield_force if steel.yield_force.free_symbols else steel.label
    heading = unit(view.page([steel.direction])[0])
    if steel.ends:
        canvas.line(view.page(steel.ends), "steel")
        canvas.label(view.page(steel.ends)[1] + 22 * heading, size, "steel")
        return
    crossed = [mean(contact.face.facet.points) for contact in layout.contacts]
    crossed += [arc(shape.spiral, 2)[1] for shape in scene.shapes if shape.spiral]
    middles = view.page(crossed) if crossed else np.empty((0, 2))
    across = np.array([-heading[1], heading[0]])
    for middle in (m + shift * across for m in middles for shift in (-14, 0, 14)):
        canvas.line([middle - 28 * heading, middle + 28 * heading], "steel")
    if len(middles):
        canvas.label(middles[0] + 42 * heading, size, "steel")


def _draw_load(canvas: Canvas, part: PlacedLoad, scene: Scene, view: View) -> None:
    if part.spread is Spread.COUPLE:
        draw_couple(canvas, part, view)
        return
    places = view.page(part.points or [_centre(scene.shapes[0])])
    heading = (
        unit(view.page([part.direction])[0]) if part.direction else _inwards(part, scene, view)
    )
    if len(places) == 2:
        places = np.linspace(
            places[0], places[1], max(3, int(np.linalg.norm(places[1] - places[0]) / 16))
        )
    if part.spread is Spread.VOLUME:
        places = places + 24 * np.array([-heading[1], heading[0]])
    reach = (44 if len(places) == 1 else 26) * heading
    if len(places) > 1:
        draw_arrows(canvas, part, places, heading, view)
    else:
        canvas.line([places[0] - reach, places[0]], "load", 1)
    canvas.label(places.mean(axis=0) - reach - 12 * heading, load_name(part), "load", -heading)


def _inwards(part: PlacedLoad, scene: Scene, view: View) -> Array:
    normal = view.world([Facet(part.points).normal])
    to_blocks = view.world(
        [minus(mean([c for s in scene.shapes for c in s.corners]), part.points[0])]
    )
    return unit(view.flat(normal)[0]) * (1 if (normal * to_blocks)[..., 0].sum() > 0 else -1)
