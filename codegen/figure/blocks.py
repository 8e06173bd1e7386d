"""Draw blocks with their names, yield lines, velocities, loads and steel."""

from functools import lru_cache

import numpy as np
import shapely
import sympy as sp

from yieldline.codegen.figure.angles import has_near_pole, mark_angles
from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.drawing import RING, left, unit
from yieldline.codegen.figure.ground import draw_ground
from yieldline.codegen.figure.lengths import mark_lengths
from yieldline.codegen.figure.loads import draw_loads
from yieldline.codegen.figure.marks import MEANINGS, draw_area, draw_line, note_unseen, shade
from yieldline.codegen.figure.styles import Style
from yieldline.codegen.figure.subject import Subject
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_times,
    left_of,
    mean,
    minus,
    plus,
    times,
)
from yieldline.derivations.bodies.blocks.contacts import Contact, Contacts
from yieldline.derivations.bodies.blocks.scene import PlacedSteel, Scene, Shape
from yieldline.derivations.geometry.deciding import coordinates_at
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.language.curves import Spiral, turn
from yieldline.derivations.terms.loads import PlacedLoad

_ROOM = (500, 340)


@lru_cache(maxsize=64)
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
    scene, layout, values = subject.body, subject.equation.layout, subject.values
    moving = [point for shape in scene.shapes if shape.moves for point in outline(shape)]
    turning = [s for s in scene.shapes if coordinates_at((s.motions[0].turns,), values).any()]
    poles = [_pivot(shape) for shape in turning]
    view = View(values, moving, [*landmarks(scene), *scene.surface[1:-1], *poles], _ROOM)
    yielding = [contact for contact in layout.contacts if _yields(contact, view)]
    (_draw_in_plane if scene.dimensions == 2 else _draw_in_space)(canvas, scene, layout, view)
    for contact in yielding:
        if scene.dimensions == 2:
            canvas.line(view.page(contact.face.facet.points), "yield", key="yield line")
        else:
            canvas.line(view.page(contact.face.facet.points), "yield_face", key="yield surface")
    for shape in scene.shapes:
        if shape.spiral:
            _draw_spiral(canvas, shape, shape.spiral, view)
        if shape in turning:
            _draw_pivot(canvas, shape, view)
    for label, points, _ in scene.joints:
        _name_joint(canvas, label, view.page(points), view)
    _draw_velocities(canvas, scene, view)
    for steel in scene.steel:
        _draw_steel(canvas, steel, scene, yielding, view)
    draw_loads(canvas, [(load, _heading(load, scene, view)) for load in scene.loads], view)
    mark_angles(canvas, [q.plain for q in subject.shown if q.facts.is_angle], scene, layout, view)
    mark_lengths(canvas, subject.shown, landmarks(scene), view)


def _yields(contact: Contact, view: View) -> bool:
    jumps = view.world([contact.jump(point) for point in contact.face.facet.points])
    return bool(np.abs(jumps).max() > 1e-9)


def _style(shape: Shape) -> Style:
    return "block" if shape.moves else "rest"


def _draw_in_plane(canvas: Canvas, scene: Scene, layout: Contacts, view: View) -> None:
    outlines = [view.page(outline(shape)) for shape in scene.shapes]
    borders = [view.page(each.face.facet.points) for each in layout.contacts if not each.other]
    borders += [view.page(arc(shape.spiral)) for shape in scene.shapes if shape.spiral]
    draw_ground(canvas, scene, outlines, borders, view)
    for shape, places in zip(scene.shapes, outlines, strict=True):
        draw_area(canvas, view, places, _style(shape), MEANINGS[_style(shape)])
        canvas.name(view.cut_area(places), shape.label)


def _draw_in_space(canvas: Canvas, scene: Scene, layout: Contacts, view: View) -> None:
    """All is transparent, so a block's name stands at its middle and not within its outline."""
    solids: list[tuple[tuple[Vector, ...], Style]] = [(scene.body, "rest")] if scene.body else []
    solids += [(s.corners, _style(s)) for s in sorted(scene.shapes, key=lambda s: s.moves)]
    for corners, style in solids:
        silhouette = shapely.MultiPoint(view.page(corners)).convex_hull
        shade(canvas, silhouette & view.window, style, MEANINGS[style])
    for face in (face for faces in layout.faces for face in faces):
        draw_line(canvas, view, view.page([*face.points, face.points[0]]), "edge")
    for face in layout.outline:
        draw_line(canvas, view, view.page([*face.points, face.points[0]]), "guide")
    for shape in scene.shapes:
        middle = view.page([centre_of(shape)])[0].clip(view.low, view.high)
        canvas.point_out(middle, shape.label)


def _draw_spiral(canvas: Canvas, shape: Shape, spiral: Spiral, view: View) -> None:
    canvas.line(view.page(arc(spiral)), "yield", key="yield line")
    is_near = has_near_pole(spiral, view)
    for end in arc(spiral, 3)[1:-1] if shape.is_fan else (spiral.start, spiral.end):
        pole, tip = view.page([spiral.pole, end])
        ray = [tip, pole if is_near else tip + 60 * unit(pole - tip)]
        canvas.line(ray, "guide", key="ray of a fan" * shape.is_fan)


def _pivot(shape: Shape) -> Vector:
    """The point of a turning block that stays still. In space, one of the axis that it states."""
    motion = shape.motions[0]
    if len(motion.about) == 3:
        return motion.about
    return plus(motion.about, times(1 / motion.turns[0], left_of(motion.moves)))


def _draw_pivot(canvas: Canvas, shape: Shape, view: View) -> None:
    """The centre about which a block turns, or in space its axis."""
    (pivot,) = view.page([_pivot(shape)])
    if view.size == 3:
        along = unit(view.page([shape.motions[0].turns])[0])
        reach = np.sort((view.page(shape.corners) - pivot) @ along)[[0, -1]] + np.array([-24, 24])
        if view.cut_line(ends := pivot + np.outer(reach, along)):
            draw_line(canvas, view, ends, "axis", "axis of rotation")
        else:
            note_unseen(canvas, f"axis of {shape.label}")
    elif view.shows(pivot):
        for target, place in ((canvas, pivot), (canvas.key("centre of rotation"), np.zeros(2))):
            for radius in (1, 5):
                target.line(place + radius * RING, "velocity")
    else:
        note_unseen(canvas, f"pivot of {shape.label}")


def _name_joint(canvas: Canvas, label: str, places: Array, view: View) -> None:
    if len(places) > 2:
        canvas.point_out(places.mean(axis=0).clip(view.low, view.high), label)
        return
    for start, end in view.cut_line(places):
        canvas.line([start, end], "guide")
        canvas.point_out(start + 0.3 * (end - start), label)


def centre_of(shape: Shape) -> Vector:
    return mean(
        [shape.spiral.pole, *arc(shape.spiral, 2)]
        if shape.spiral and shape.is_fan
        else shape.corners
    )


def velocity_of(shape: Shape) -> Vector:
    """At its centre."""
    velocity = shape.motions[0].at(centre_of(shape))
    if shape.spiral and shape.is_fan:
        velocity = complex_times(turn(shape.spiral, share=sp.S.Half), velocity)
    return velocity


def _draw_velocities(canvas: Canvas, scene: Scene, view: View) -> None:
    speeds = [view.page([velocity_of(shape)])[0].round(9) for shape in scene.shapes]
    fastest = max(map(np.linalg.norm, speeds))
    for shape, speed in zip(scene.shapes, speeds, strict=True):
        (centre,) = view.page([centre_of(shape)])
        if speed.any():
            reach = max(44 * float(np.linalg.norm(speed) / fastest), 16) * unit(speed)
            canvas.line([centre - reach / 2, centre + reach / 2], "velocity", 1, "velocity")


def _draw_steel(
    canvas: Canvas, steel: PlacedSteel, scene: Scene, yielding: list[Contact], view: View
) -> None:
    """A bar where it lies, and smeared bars as three across each line that they cross."""
    size = steel.yield_force if steel.yield_force.free_symbols else steel.label
    heading = unit(view.page([steel.direction])[0])
    if steel.ends:
        bars = view.cut_line(view.page(steel.ends))
    else:
        crossed = [mean(contact.face.facet.points) for contact in yielding]
        crossed += [arc(shape.spiral, 2)[1] for shape in scene.shapes if shape.spiral]
        middles = (view.page([m])[0] + s * left(heading) for m in crossed for s in (0, -14, 14))
        bars = [middle + np.outer((-28, 28), heading) for middle in middles]
    for bar in bars:
        canvas.line(bar, "steel", key=steel.label)
    if bars:
        canvas.label([bar[1] for bar in bars], size, "steel", heading)
    elif steel.ends:
        note_unseen(canvas, steel.label)


def _heading(part: PlacedLoad, scene: Scene, view: View) -> Array:
    """The way in which a load pushes on the page. A pressure that states none pushes inwards."""
    if part.direction or len(part.points) < 2:
        return unit(view.page([part.direction])[0]) if part.direction else np.zeros(2)
    normal = view.world([Facet(part.points).normal])
    to_blocks = view.world(
        [minus(mean([c for s in scene.shapes for c in s.corners]), part.points[0])]
    )
    return unit(view.flat(normal)[0]) * (1 if (normal * to_blocks)[..., 0].sum() > 0 else -1)
