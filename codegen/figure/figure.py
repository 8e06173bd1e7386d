"""Draw the mechanism or the stress field that governs for some inputs."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np
import sympy as sp

from yieldline.codegen.figure.blocks import draw_scene
from yieldline.codegen.figure.canvas import Canvas
from yieldline.codegen.figure.choosing import choose_values, drawable_values
from yieldline.codegen.figure.cross_sections import draw_membrane_action, draw_sections
from yieldline.codegen.figure.drawing import Drawing, caption_value
from yieldline.codegen.figure.frame import draw_frame
from yieldline.codegen.figure.legend import draw_legend
from yieldline.codegen.figure.plan import draw_plan
from yieldline.codegen.figure.schematic import draw_schematic
from yieldline.codegen.figure.section import draw_section
from yieldline.codegen.figure.stresses import draw_disk, draw_moment_field
from yieldline.codegen.figure.subject import Subject
from yieldline.derivations.bodies.blocks.body import BlockBody
from yieldline.derivations.bodies.fields.moments import SlabField
from yieldline.derivations.bodies.fields.zones import Disk
from yieldline.derivations.bodies.frames.body import FrameBody
from yieldline.derivations.bodies.plugs.body import PlugBody
from yieldline.derivations.bodies.slabs.body import SlabBody
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.dispatch import entry_for
from yieldline.derivations.terms.body import Body


def figure(
    derivation: Derivation,
    inputs: Mapping[str, float] | None = None,
    units: Mapping[str, str] | None = None,
) -> Drawing:
    """At the optimum for these inputs, all of them and valid, or else for typical ones."""
    return figure_at(derivation, *choose_values(derivation, inputs), units)


def figure_at(
    derivation: Derivation,
    values: Mapping[sp.Symbol, float],
    regime: int,
    units: Mapping[str, str] | None = None,
) -> Drawing:
    """An optimum at which the mechanism shrinks to nothing is drawn from a little way off.

    `units` are those of the values, by their symbols' names. They stand on the axes of charts.
    """
    equation = derivation.formulation.equations[derivation.regimes[regime].objective]
    notation = derivation.notation
    variables = [x for x in notation.variables if x.plain in derivation.regimes[regime].optimum]
    lines = (derivation.inputs, [notation.load, *variables])
    caption = tuple(
        tuple((q.plain, caption_value(q, values[q.plain])) for q in line) for line in lines
    )
    title = derivation.title + (equation.name and f" ({equation.name})")
    for shown in drawable_values(equation, values):
        # Wherever a size of zero is divided by, NumPy notices first.
        with suppress(FloatingPointError), np.errstate(divide="raise", invalid="raise"):
            canvas = _drawn(
                Subject(derivation, derivation.regimes[regime], shown, variables, units or {})
            )
            title += "" if shown is values else ", drawn short of its optimum"
            return Drawing(title, tuple(canvas.strokes), tuple(canvas.labels), caption)
    canvas = Canvas()
    canvas.place(np.zeros(2), "too degenerate to draw", "edge")
    return Drawing(title, (), tuple(canvas.labels), caption)


def _drawn(subject: Subject) -> Canvas:
    canvas = Canvas()
    entry_for(_DRAWERS, subject.equation.body)(canvas, subject)
    draw_legend(canvas)
    if subject.body.deflection is not None:
        draw_membrane_action(canvas, subject)
    draw_sections(canvas, subject)
    canvas.settle()
    return canvas


# The table of drawers: one for every kind of body.
_DRAWERS: dict[type[Body], Callable[[Canvas, Subject], None]] = {
    BlockBody: draw_scene,
    SlabBody: draw_plan,
    FrameBody: draw_frame,
    PlugBody: draw_section,
    Disk: draw_disk,
    SlabField: draw_moment_field,
    Body: draw_schematic,
}
