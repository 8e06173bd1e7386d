"""Draw a declaration that has no geometry: each yield line alone, with its jump at the optimum."""

from collections.abc import Callable

import numpy as np

from yieldline.codegen.figure.angles import mark_angle
from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.marks import MEANINGS
from yieldline.codegen.figure.subject import Subject
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.dispatch import entry_for, has_entry, of_kind
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import Pushing, Sliding, Straining, Stretching
from yieldline.derivations.work.equation import WorkEquation

_BOX = np.array([[-110, 0], [110, 0], [110, 80], [-110, 80]])
_X, _Y = np.eye(2)


def draw_schematic(canvas: Canvas, subject: Subject) -> None:
    """Draw each yield line and strain field alone, or else list the bars and loads."""
    equation, view = subject.equation, View(subject.values, [(0, 0), (1, 1)])
    drawers: dict[type, Callable[..., None]] = {Sliding: _draw_line, Straining: _draw_field}
    concrete = [term for term in equation.terms if has_entry(drawers, term)]
    for number, term in enumerate(concrete):
        origin = np.array([330.0 * (number % 2), -240.0 * (number // 2)])
        entry_for(drawers, term)(canvas, origin, term, equation, view)
        canvas.label(origin - 80 * _Y, term.label, "edge", -_Y)
    loads = of_kind(equation.terms, Pushing)
    for number, other in enumerate(() if concrete else equation.terms):
        start = -30.0 * number * _Y
        canvas.line([start, start + 90 * _X], "load" if other in loads else "steel")
        canvas.place(start + 100 * _X, other.label, "edge", "start")


def _draw_field(
    canvas: Canvas, origin: Array, term: Straining, _: WorkEquation, view: View
) -> None:
    strains = np.array([view.number(in_plain_symbols(strain))[0] for strain in term.strains[:2]])
    square = 60 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
    canvas.line(origin + square, "block", key="unstrained")
    canvas.line(
        origin + square * (1 + 0.3 * strains / (np.abs(strains).max() or 1)),
        "guide",
        key="strained",
    )
    for axis, strain in zip((_X, _Y), strains, strict=True):
        for side in (1, -1) if strain else ():
            ends = [origin + side * reach * axis for reach in (62, 96)]
            canvas.line(ends[:: int(np.sign(strain))], "velocity", 1, "principal strain")


def _draw_line(
    canvas: Canvas, origin: Array, term: Sliding, equation: WorkEquation, view: View
) -> None:
    angle, jump = (view.number(in_plain_symbols(expr)) for expr in (term.angle, term.jump))
    heading = np.array([np.cos(angle[0]), np.sin(angle[0])])
    canvas.line(origin + _BOX, "block", key=MEANINGS["block"])
    canvas.line(origin - _BOX, "rest", key=MEANINGS["rest"])
    canvas.line(origin + _BOX[:2], "yield", key="yield line")
    for bars in of_kind(equation.terms, Stretching):
        # Steel that is stretched by just the opening crosses the line at right angles.
        if np.allclose(view.number(in_plain_symbols(bars.stretch)), jump * np.sin(angle)):
            for x in (-90, -70, -50):
                canvas.line([origin + x * _X + y * _Y for y in (-65, 65)], "steel")
            canvas.label(origin - 50 * _X - 50 * _Y, bars.label, "steel", _X)
    for other in of_kind(equation.terms, Pushing):
        ratio = view.number(in_plain_symbols(other.per_unit)) / jump
        for axis, share, tip in (
            (_X, np.cos(angle), -110 * _X + 14 * _Y),
            (_Y, np.sin(angle), 120 * _Y),
        ):
            if _in_proportion(other, term, share, view) and ratio[1] * share[1] > 0:
                canvas.line([origin + tip - 40 * axis, origin + tip], "load", 1)
                canvas.label(origin + tip - (40, 14) * axis, other.size, "load", -_X, 7)
    start = origin + 10 * _X
    canvas.line([start, start + 70 * heading], "velocity", 1, "jump")
    if abs(angle[0]) > 1e-6:
        mark_angle(canvas, start, _X, heading, abs(angle[0]), term.angle)


def _in_proportion(load: Pushing, line: Sliding, share: Array, view: View) -> bool:
    """Whether the load's work is this share of the jump, times what the angle leaves alone."""
    angles = in_plain_symbols(line.angle).free_symbols
    jump, per_unit = in_plain_symbols(line.jump), in_plain_symbols(load.per_unit)
    moved = {s: v if s in angles else v[[0, 0]] for s, v in view.values.items()}
    ratio = on_arrays(per_unit / jump, moved)
    return bool(angles) and bool(
        np.isclose(ratio[0] * share[1], ratio[1] * share[0], rtol=1e-9, atol=1e-14)
    )
