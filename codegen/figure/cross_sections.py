"""Draw, below a mechanism, the sections that it bends and the curve of its membrane action."""

import textwrap

import numpy as np
import sympy as sp

from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.drawing import RING
from yieldline.codegen.figure.lengths import draw_dimension
from yieldline.codegen.figure.plot import draw_curve
from yieldline.codegen.figure.subject import Subject
from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.estimates import ESTIMATE, notes_on
from yieldline.derivations.language.sections import Section, moments_among
from yieldline.derivations.terms.notation import in_plain_symbols

_X, _Y = np.eye(2)
_WIDTH, _DEPTH = 120, 80


def draw_sections(canvas: Canvas, subject: Subject) -> None:
    """Each with the compression zone of one of its yield moments."""
    derivation, corner = subject.derivation, canvas.extent.min(axis=0) + 40 * _X - 44 * _Y
    drawn: list[Section] = []
    for moment, facts in moments_among(derivation.sections).items():
        if facts.section in drawn or derivation.formulation.deflection is not None:
            continue
        top = corner + 270 * (len(drawn) % 2) * _X - 140 * (len(drawn) // 2) * _Y
        drawn.append(facts.section)
        own = derivation.sections[moment]
        (axis,) = own.notation.variables
        found = own.at({q.plain: np.array([subject.values[q.plain]]) for q in own.inputs})
        share = found.optimum[axis.plain][0] / _number(facts.section.depth, subject)
        zone = (0, share) if facts.side > 0 else (1 - share, 1)
        _draw_section(canvas, facts.section, top, subject, zone)
        draw_dimension(canvas, [top - _DEPTH * end * _Y for end in zone], (-1, 0), axis.plain)
        canvas.label(top + _WIDTH / 2 * _X - _DEPTH * _Y, moment.plain, "dimension", -_Y, 7)


def draw_membrane_action(canvas: Canvas, subject: Subject) -> None:
    """The section, the load against the deflection, and what kind of result that is."""
    derivation, membrane = subject.derivation, subject.body.plate.membrane
    corner = canvas.extent.min(axis=0) + 40 * _X - 220 * _Y
    _draw_section(canvas, membrane.section, corner + 380 * _X + 130 * _Y, subject, None)
    reached = in_plain_symbols(membrane.deflection)
    held = [q for q in derivation.inputs if reached.has(q.plain)]
    # In δ = k h it is k that says how far the slab has sunk.
    for varied in sorted(held, key=membrane.section.depth.has)[:1]:
        rate = abs(_number(reached.diff(varied.plain), subject)) or 1.0
        span = max(
            3 * _number(membrane.section.depth, subject) / rate, 1.2 * subject.values[varied.plain]
        )
        draw_curve(canvas, derivation, subject.values, varied, span, corner, subject.units)
    for row, words in enumerate(textwrap.wrap(notes_on(ESTIMATE)[0], 84)):
        canvas.place(corner + 240 * _X - (58 + 16 * row) * _Y, words, "edge")


def _number(expr: sp.Expr, subject: Subject) -> float:
    return float(on_arrays(in_plain_symbols(expr), subject.values))


def _draw_section(
    canvas: Canvas, section: Section, top: Array, subject: Subject, zone: tuple[float, float] | None
) -> None:
    def band(upper: float, lower: float) -> Array:
        shares = np.array([(0, upper), (1, upper), (1, lower), (0, lower)])
        return np.asarray(top + shares * (_WIDTH, -_DEPTH))

    canvas.line(band(0, 1), "opening")
    if zone:
        canvas.line(band(*zone), "yield_face")
        canvas.point_out(band(*zone).T @ (0.1, 0.4, 0.4, 0.1), "compressed")
    for layer in section.bars:
        level = top - _DEPTH * _number(layer.at / section.depth, subject) * _Y
        for share in (0.2, 0.4, 0.6, 0.8) if _number(layer.yield_force, subject) else ():
            canvas.line(level + share * _WIDTH * _X + 3 * RING, "column")
    right = top + _WIDTH * _X
    draw_dimension(canvas, [right, right - _DEPTH * _Y], (1, 0), in_plain_symbols(section.depth))
