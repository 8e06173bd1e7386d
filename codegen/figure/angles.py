"""Find where each declared angle shows in the geometry, and mark it there."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import numpy as np
import sympy as sp

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.drawing import left, unit
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector, complex_times, mean, minus, plus
from yieldline.derivations.bodies.blocks.contacts import Contacts
from yieldline.derivations.bodies.blocks.scene import Scene
from yieldline.derivations.language.curves import Spiral, turn
from yieldline.derivations.terms.loads import Spread

# A place, and directions from it of which two may enclose a declared angle.
Station = tuple[Array, list[Array]]


def _encloses(first: Array, second: Array, angle: Array) -> bool:
    between = np.arccos((first * second).sum(axis=0).clip(-1, 1))
    return bool(angle[0] > 1e-6 and (np.abs(between - angle) <= 1e-7 * angle).all())


def mark_angles(
    canvas: Canvas, angles: Sequence[sp.Symbol], scene: Scene, layout: Contacts, view: View
) -> None:
    """Draw an arc for each of these angles that shows among the blocks."""
    of_shapes, of_motion = list(_corners(scene, layout, view)), list(_slips(scene, layout, view))
    laws = sp.Tuple(*(each for m in scene.materials for each in m.condition.inequalities))
    frictions = {symbol.name for symbol in laws.free_symbols}
    for symbol in angles:
        # A corner may equal an angle of friction, but what that states is the lean of a jump.
        stations = of_motion if symbol.name in frictions else [*of_shapes, *of_motion]
        sizes = {expr: abs(view.number(expr)) for expr in (symbol, 2 * symbol)}
        found = (
            (origin, first, second, expr)
            for expr in sizes
            for origin, rays in stations
            if view.shows(view.flat(origin))
            for first, second in combinations(rays, 2)
            if _encloses(first, second, sizes[expr])
        )
        for origin, first, second, expr in found:
            rays = [view.flat(ray) / view.scale for ray in (first, second)]
            mark_angle(
                canvas, view.flat(origin), rays[0], rays[1], float(abs(view.number(expr)[0])), expr
            )
            break


def mark_angle(
    canvas: Canvas, origin: Array, first: Array, second: Array, angle: float, expr: sp.Expr
) -> None:
    """`first` and `second` are unit directions as projected, and `angle` is the true one."""
    sine = np.sin(angle)
    across = (second - first * np.cos(angle)) / sine if sine > 1e-6 else left(first)
    curve = np.array(
        [first * np.cos(step) + across * np.sin(step) for step in np.linspace(0, angle, 13)]
    )
    earlier = sum(
        s.style == "guide" and np.allclose(s.points[0], origin, atol=0.1) for s in canvas.strokes
    )
    radius = 40 + 9 * min(earlier, 6)
    for ray in (first, second):
        canvas.line([origin, origin + (radius + 16) * ray], "guide")
    canvas.line(origin + radius * curve, "dimension")
    middle = unit(curve[6])
    anchors = origin + radius * curve[6] + np.outer((0, 6, 12), middle)
    canvas.label([*anchors, *(origin + radius * curve[[4, 8, 2, 10]])], expr, "dimension", middle)


def _axes(view: View) -> list[Array]:
    rows = np.eye(view.size, dtype=int)[::-1]
    return _rays([tuple(side * row) for row in rows for side in (1, -1)], view)


def _rays(vectors: Sequence[Vector], view: View) -> list[Array]:
    return [unit(v) for v in view.world(vectors)]


def _corners(scene: Scene, layout: Contacts, view: View) -> Iterator[Station]:
    """The poles of spirals, and the corners of the blocks and the surface."""
    rays, axes = partial(_rays, view=view), _axes(view)
    for shape in scene.shapes:
        if (spiral := shape.spiral) and has_near_pole(spiral, view):
            yield (
                view.world([spiral.pole])[0],
                rays([minus(e, spiral.pole) for e in (spiral.start, spiral.end)]),
            )
    edges = [
        (f.points[i - 1], p)
        for faces in layout.faces
        for f in faces
        for i, p in enumerate(f.points)
    ]
    edges += zip(scene.surface, scene.surface[1:], strict=False)
    edges = list(dict.fromkeys([*edges, *((b, a) for a, b in edges)]))
    corners = [
        (view.world([corner])[0], rays([minus(b, a) for a, b in edges if a == corner]))
        for corner in dict.fromkeys(a for a, _ in edges)
    ]
    yield from corners
    # In the plane an angle at a corner reads best. In space a face's slope has no such corner.
    yield from ((origin, [*own, *axes]) for origin, own in corners if view.size == 2)


def _slips(scene: Scene, layout: Contacts, view: View) -> Iterator[Station]:
    """The jumps in spirals and yield lines, and the directions of loads."""
    rays, axes = partial(_rays, view=view), _axes(view)
    for shape in scene.shapes:
        if spiral := shape.spiral:
            arm = complex_times(turn(spiral, share=sp.S.Half), minus(spiral.start, spiral.pole))
            (radius,) = rays([arm])
            motion = spiral.sense * left(radius)
            phi = view.number(spiral.phi)
            middle = view.world([plus(spiral.pole, arm)])[0]
            yield middle, [motion, motion * np.cos(phi) + radius * np.sin(phi)]
    for contact in layout.contacts:
        facet = contact.face.facet
        origin = view.world([mean(facet.points)])[0]
        jump, normal = rays([contact.jump(mean(facet.points)), facet.normal])
        slip = unit(jump - (jump * normal).sum(axis=0) * normal)
        # Beside concrete at rest the jump is drawn as the block moves, and else away from it.
        side = 1 if contact.other and contact.other.shape.moves else -1
        yield origin, [side * slip, side * jump]
        yield origin, [-side * slip, *axes]
    for part in scene.loads:
        if part.direction and part.points and part.spread is not Spread.COUPLE:
            yield view.world([mean(part.points)])[0], [-rays([part.direction])[0], *axes]


def has_near_pole(spiral: Spiral, view: View) -> bool:
    """Whether the pole is in the window. That of a nearly straight spiral is far off."""
    return view.shows(view.page([spiral.pole]))
