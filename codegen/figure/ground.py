"""Draw what stays at rest round some blocks: their body, or the ground below a surface."""

from collections.abc import Sequence

import numpy as np
import shapely

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.drawing import unit
from yieldline.codegen.figure.marks import MEANINGS, draw_area, draw_line, shade
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.bodies.blocks.scene import Scene


def draw_ground(
    canvas: Canvas, scene: Scene, blocks: Sequence[Array], borders: Sequence[Array], view: View
) -> None:
    """`blocks` are outlines on the page, and `borders` the lines on which they meet the ground."""
    if scene.body:
        draw_area(canvas, view, view.page(scene.body), "rest", MEANINGS["rest"])
        return
    surface = _without_end(view.page(scene.surface), view) if scene.surface else []
    with np.errstate(all="ignore"):
        solid = shapely.union_all([view.cut_area(each).buffer(0.05) for each in blocks])
        if surface:
            room = view.window - shapely.MultiLineString(surface).buffer(0.05)
        else:
            room = shapely.union_all(
                [shapely.LineString(b).buffer(26, cap_style="flat") for b in borders]
            )
        # The surface and the blocks part that into cells. Those behind a border are ground.
        middles = shapely.multipoints(
            [b[(len(b) - 1) // 2 :][:2].mean(axis=0) for b in borders] or np.empty((0, 2))
        )
        for cell in shapely.get_parts(room - solid):
            if cell.distance(middles) < 0.15:
                shade(canvas, cell.simplify(0.1), "rest", MEANINGS["rest"])
    for piece in surface:
        draw_line(canvas, view, piece, "edge")


def _without_end(places: Array, view: View) -> list[Array]:
    """A surface, continued straight on from both its ends until it leaves the window."""
    places = places[[True, *(np.linalg.norm(np.diff(places, axis=0), axis=1) > 1e-6)]]
    if len(places) < 2:
        return []
    reach = 2 * np.linalg.norm(view.high - view.low)
    first, last = (places[a] + reach * unit(places[a] - places[b]) for a, b in ((0, 1), (-1, -2)))
    return view.cut_line([first, *places[1:-1], last])
