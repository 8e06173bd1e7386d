"""Draw the mechanism or the stress field that governs for some inputs."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import sympy as sp

from yieldline.codegen.figure.blocks import draw_blocks, landmarks, outline
from yieldline.codegen.figure.choosing import drawable, shown_at
from yieldline.codegen.figure.drawing import Drawing, Sheet, written
from yieldline.codegen.figure.frame import draw_frame
from yieldline.codegen.figure.measures import mark_angles, mark_lengths
from yieldline.codegen.figure.plan import draw_plan
from yieldline.codegen.figure.regions import draw_regions, signed_inputs
from yieldline.codegen.figure.schematic import draw_schematic
from yieldline.codegen.figure.section import draw_section
from yieldline.codegen.figure.stresses import draw_field
from yieldline.codegen.figure.view import View
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.frames.linkage import Linkage
from yieldline.derivations.frames.skeleton import Skeleton
from yieldline.derivations.geometry.contacts import Layout
from yieldline.derivations.geometry.scene import Scene
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.slabs.pattern import Pattern
from yieldline.derivations.slabs.plan import Plan
from yieldline.derivations.statics.record import Statics


def figure(derivation: Derivation, inputs: Mapping[str, float] | None = None) -> Drawing:
    """At the optimum for these inputs, all of them and valid, or else for typical ones."""
    return figure_at(derivation, *shown_at(derivation, inputs))


def figure_at(derivation: Derivation, values: Mapping[sp.Symbol, float], regime: int) -> Drawing:
    """An optimum at which the mechanism shrinks to nothing is drawn from a little way off."""
    equation = derivation.formulation.equations[derivation.regimes[regime].objective]
    notation = derivation.notation
    variables = [x for x in notation.variables if x.plain in derivation.regimes[regime].optimum]
    lines = (derivation.inputs, [notation.load, *variables])
    caption = tuple(tuple((q.plain, written(q, values[q.plain])) for q in line) for line in lines)
    title = derivation.title + (equation.name and f" ({equation.name})")
    for shown in drawable(equation, values):
        # Wherever a size of zero is divided by, NumPy notices first.
        with suppress(FloatingPointError), np.errstate(divide="raise", invalid="raise"):
            sheet = _drawn(derivation, shown, regime, variables)
            title += "" if shown is values else ", drawn short of its optimum"
            return Drawing(title, tuple(sheet.strokes), tuple(sheet.labels), caption)
    sheet = Sheet()
    sheet.label(np.zeros(2), "too degenerate to draw", "edge")
    return Drawing(title, (), tuple(sheet.labels), caption)


def _drawn(
    derivation: Derivation,
    values: Mapping[sp.Symbol, float],
    regime: int,
    variables: list[Quantity],
) -> Sheet:
    equation = derivation.formulation.equations[derivation.regimes[regime].objective]
    notation, sheet = derivation.notation, Sheet()
    if isinstance(equation.layout, Statics):
        draw_field(sheet, equation.layout, values, notation.parameters)
        if len(signed_inputs(derivation)) > 1 and derivation.kind == "closed form":
            corner = sheet.extent.max(axis=0) * (1, 0) + (90, -200)
            draw_regions(sheet, derivation, values, corner)
    elif equation.plug:
        draw_section(sheet, equation.plug, derivation.regimes[regime], values, notation.load.plain)
    elif isinstance(equation.scene, Plan) and isinstance(equation.layout, Pattern):
        draw_plan(
            sheet, equation.scene, equation.layout, values, [*variables, *notation.parameters]
        )
    elif isinstance(equation.scene, Skeleton) and isinstance(equation.layout, Linkage):
        draw_frame(
            sheet, equation.scene, equation.layout, values, [*variables, *notation.parameters]
        )
    elif isinstance(equation.scene, Scene) and isinstance(equation.layout, Layout):
        scene, layout = equation.scene, equation.layout
        view = View(
            values, [*(p for s in scene.shapes for p in outline(s)), *scene.body, *scene.surface]
        )
        draw_blocks(sheet, scene, layout, view)
        shown = [*variables, *notation.parameters]
        # Among many blocks, a size that cancels is not worth the clutter.
        sizes = shown if len(scene.shapes) < 3 else [*variables, *derivation.inputs]
        lengths = [q.plain for q in sizes if q.facts.kind == "length"]
        mark_angles(sheet, [q.plain for q in shown if q.facts.is_angle], scene, layout, view)
        mark_lengths(sheet, lengths, landmarks(scene), view)
    else:
        draw_schematic(sheet, equation, View(values, [(0, 0), (1, 1)]))
    return sheet
