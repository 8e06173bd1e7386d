"""Draw the section through a plug of revolution."""

import numpy as np

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.lengths import draw_dimension
from yieldline.codegen.figure.marks import MEANINGS
from yieldline.codegen.figure.subject import Subject
from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.minimiser.steps import work_out_steps

_WIDTH, _HEIGHT = 480, 260
_MIRROR = np.array([-1, 1])


def draw_section(canvas: Canvas, subject: Subject) -> None:
    """Draw a plug that moves down the page."""
    term, regime, values = subject.equation.plug, subject.regime, subject.values
    assert term
    known = work_out_steps(regime.steps, values)
    depth, start, end = (float(on_arrays(e, known)) for e in (term.depth, term.start, term.end))
    points, top = [], 0.0
    for radius, bottom in regime.curve:
        depths = np.linspace(top, top := float(on_arrays(bottom, known, known_real=True)), 41)
        radii = on_arrays(radius, {**known, Plug.x.plain: depths}, known_real=True)
        points += list(zip(radii, -depths, strict=True))
    edge = 1.1 * end + 0.3 * depth
    scale = min(_WIDTH / (2 * edge), _HEIGHT / depth)
    right = scale * np.array([*points, (end, -depth)])
    rest = np.array([*right, *scale * np.array([(edge, -depth), (edge, 0)])])
    for side in (1, _MIRROR):
        canvas.line(side * rest, "rest", key=MEANINGS["rest"])
    canvas.line(np.array([*right, *_MIRROR * right[::-1]]), "block", key=MEANINGS["block"])
    for side in (1, _MIRROR):
        canvas.line(side * right, "yield", key="yield surface")
    low, reach = -scale * depth, scale * start
    canvas.line(np.array([(0, 8), (0, low - 8)]), "axis", key="axis of revolution")
    canvas.line(
        np.array([(0, 0.3 * low), (0, 0.3 * low - min(44, -0.5 * low))]), "velocity", 1, "velocity"
    )
    for x in np.linspace(-reach, reach, 2 * int(reach / 16) + 3):
        canvas.line(np.array([(x, 26), (x, 0)]), "load", 1)
    canvas.line(np.array([(-reach, 26), (reach, 26)]), "load")
    load = subject.derivation.notation.load.plain
    canvas.label(np.array([reach, 16]), load, "load", np.array([1, 0]), 7)
    if reach:
        draw_dimension(canvas, [(-reach, 26), (reach, 26)], (0, 1), 2 * term.start)
    draw_dimension(canvas, [right[-1] * _MIRROR, right[-1]], (0, -1), 2 * term.end)
    draw_dimension(canvas, [rest[-1], rest[-2]], (1, 0), term.depth)
    if term.cone_depth is not None and values[term.cone_depth] > 0:
        joint = np.array([-scale * edge, -scale * values[term.cone_depth]])
        canvas.line([joint, _MIRROR * right[40]], "guide")
        draw_dimension(canvas, [_MIRROR * rest[-1], joint], (-1, 0), term.cone_depth)
