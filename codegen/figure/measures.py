"""Find where each declared length and angle shows in the geometry, and mark it there."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import sympy as sp

from yieldline.codegen.figure.drawing import Canvas, unit
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.vectors import Vector, mean, minus
from yieldline.derivations.bodies.blocks.contacts import Contacts
from yieldline.derivations.bodies.blocks.scene import Scene
from yieldline.derivations.geometry.endless import finite_points
from yieldline.derivations.language.curves import Spiral
from yieldline.derivations.terms.loads import Spread

# A place, and directions from it of which two may enclose a declared angle.
Station = tuple[Array, list[Array]]


def _same(first: Array, second: Array) -> bool:
    return bool(np.allclose(first, second, rtol=1e-7, atol=0) and first[0] > 1e-6)


def mark_lengths(
    canvas: Canvas, lengths: Sequence[sp.Symbol], corners: Sequence[Vector], view: View
) -> None:
    """Draw a dimension for each of these lengths that shows between two corners."""
    pairs = list(combinations(view.world(list(dict.fromkeys(finite_points(corners)))), 2))
    centre = view.page(corners).mean(axis=0)
    for symbol in lengths:
        exprs = [symbol, 2 * symbol, *(symbol + other for other in lengths if other != symbol)]
        found = [
            (rank + (0.5 * index if index < 2 else 3), expr, ends)
            for index, expr in enumerate(exprs)
            for rank, ends in _spans(pairs, view.number(expr))
        ]
        if found:
            best = min(rank for rank, _, _ in found)
            options = [(expr, view.flat(ends)) for rank, expr, ends in found if rank == best]
            # The outermost one crosses least, and of equals the lower leaves room for loads.
            expr, ends = max(options, key=lambda o: round(_outwards(o[1], centre)[1], 3))
            if all(label.content != expr for label in canvas.labels):
                _dimension(canvas, ends, expr, _outwards(ends, centre)[0], view.size == 2)


def _spans(pairs: list[tuple[Array, Array]], length: Array) -> Iterator[tuple[int, Array]]:
    """Pairs of points this far apart, or this far along an axis, ranked by how plainly."""
    for first, second in pairs:
        step = second - first
        if _same(np.linalg.norm(step, axis=0), length):
            yield int(np.count_nonzero(np.abs(step[:, 0]) > 1e-9) > 1), np.array([first, second])
        for axis, part in enumerate(step):
            if _same(np.abs(part), length):
                foot = first.copy()
                foot[axis] = second[axis]
                yield 2, np.array([first, foot])


def _outwards(ends: Array, centre: Array) -> tuple[Array, float]:
    along = unit(ends[1] - ends[0])
    normal = np.array([-along[1], along[0]])
    offset = float(normal @ (ends[0] - centre))
    normal *= 1 if offset >= 0 else -1
    return normal, abs(offset) - 5 * normal[1] - normal[0]


def _clear_of(expr: sp.Expr) -> Array:
    """How far the middle of a label keeps from its line, along and up the page."""
    return np.array([11 + 3.4 * (len(str(expr)) - len(max(map(str, expr.atoms()), key=len))), 11])


def _dimension(canvas: Canvas, ends: Array, expr: sp.Expr, normal: Array, clear_all: bool) -> None:
    along, extent = unit(ends[1] - ends[0]), canvas.extent - ends[0]
    beside = extent[
        (extent @ along > -1) & (extent @ along < np.linalg.norm(ends[1] - ends[0]) + 1)
    ]
    on_axis = clear_all and np.abs(along).max() > 0.999
    offset = normal * (16 + (max((beside @ normal).max(initial=0), 0) if on_axis else 0))
    for end in ends:
        canvas.line([end + 3 * normal, end + offset + 4 * normal], "guide")
    canvas.line(ends + offset, "dimension", 2)
    canvas.label(ends.mean(axis=0) + offset + _clear_of(expr) * normal, expr, "dimension", normal)


def mark_angles(
    canvas: Canvas, angles: Sequence[sp.Symbol], scene: Scene, layout: Contacts, view: View
) -> None:
    """Draw an arc for each of these angles that shows among the blocks."""
    stations = list(_stations(scene, layout, view))
    for symbol in angles:
        found = (
            (origin, first, second, expr)
            for expr in (symbol, 2 * symbol)
            for origin, rays in stations
            for first, second in combinations(rays, 2)
            if _same(
                np.arccos(np.clip((first * second).sum(axis=0), -1, 1)), abs(view.number(expr))
            )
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
    across = (
        (second - first * np.cos(angle)) / sine if sine > 1e-6 else np.array([-first[1], first[0]])
    )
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
    canvas.label(
        origin + radius * curve[6] + _clear_of(expr) * unit(curve[6]), expr, "dimension", curve[6]
    )


def _stations(scene: Scene, layout: Contacts, view: View) -> Iterator[Station]:
    def rays(vectors: Sequence[Vector]) -> list[Array]:
        return [unit(v) for v in view.world(vectors)]

    axes = rays(
        [tuple(side * row) for row in np.eye(view.size, dtype=int)[::-1] for side in (1, -1)]
    )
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
    for shape in scene.shapes:
        if spiral := shape.spiral:
            radius = rays([minus(spiral.end, spiral.pole)])[0]
            motion = spiral.sense * np.array([-radius[1], radius[0]])
            phi = view.number(spiral.phi)
            yield view.world([spiral.end])[0], [motion, motion * np.cos(phi) + radius * np.sin(phi)]


def has_near_pole(spiral: Spiral, view: View) -> bool:
    """The pole of a nearly straight spiral is far off the page."""
    return bool(np.linalg.norm(view.page([minus(spiral.start, spiral.pole)])) < 450)
