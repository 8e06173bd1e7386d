"""Choose the inputs to show, and draw the mechanism that governs there."""

from collections.abc import Mapping
from itertools import islice

import numpy as np
import sympy as sp

from yieldline.codegen.figure.blocks import draw_blocks, landmarks, outline
from yieldline.codegen.figure.drawing import Drawing, Sheet
from yieldline.codegen.figure.measures import mark_angles, mark_lengths
from yieldline.codegen.figure.plan import draw_plan
from yieldline.codegen.figure.regions import draw_regions, signed_inputs
from yieldline.codegen.figure.schematic import draw_schematic
from yieldline.codegen.figure.section import draw_section
from yieldline.codegen.figure.stresses import draw_field
from yieldline.codegen.figure.view import View
from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.geometry.arrangements import awkwardness, outlines
from yieldline.derivations.geometry.contacts import Layout
from yieldline.derivations.geometry.scene import Scene
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.slabs.fitting import outlines as plan_outlines
from yieldline.derivations.slabs.pattern import Pattern
from yieldline.derivations.slabs.plan import Plan
from yieldline.derivations.statics.record import Statics

_CHOICES = 150


def figure(derivation: Derivation, inputs: Mapping[str, float] | None = None) -> Drawing:
    """At the optimum for these inputs, all of them and valid, or else for typical ones."""
    choices = (
        _typical(derivation)
        if inputs is None
        else {q.plain: np.array([inputs[q.name]]) for q in derivation.inputs}
    )
    values, regime = _best(derivation, choices)
    equation = derivation.formulation.equations[derivation.regimes[regime].objective]
    notation, sheet = derivation.notation, Sheet()
    variables = [x for x in notation.variables if x.plain in derivation.regimes[regime].optimum]
    if isinstance(equation.layout, Statics):
        draw_field(sheet, equation.layout, values, notation.parameters)
        if len(signed_inputs(derivation)) > 1:
            corner = sheet.extent.max(axis=0) * (1, 0) + (90, -200)
            draw_regions(sheet, derivation, values, corner)
    elif equation.plug:
        draw_section(sheet, equation.plug, derivation.regimes[regime], values, notation.load.plain)
    elif isinstance(equation.scene, Plan) and isinstance(equation.layout, Pattern):
        draw_plan(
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
    lines = (derivation.inputs, [notation.load, *variables])
    caption = tuple(tuple((q.plain, _written(q, values[q.plain])) for q in line) for line in lines)
    title = derivation.title + (equation.name and f" ({equation.name})")
    return Drawing(title, tuple(sheet.strokes), tuple(sheet.labels), caption)


def _written(quantity: Quantity, value: float) -> str:
    return f"{np.degrees(value) + 0.0:.1f}°" if quantity.facts.is_angle else f"{value:.4g}"


def _typical(derivation: Derivation) -> dict[sp.Symbol, Array]:
    """Typical values, defaults, and round numbers for the rest."""
    problem = derivation.minimum.problem
    domain = Domain(problem.parameters, problem.facts)
    drawn = domain.opened().points
    rounded = {}
    for quantity in derivation.inputs:
        values, stated = drawn[quantity.plain], _stated(quantity)
        if stated is not None:
            rounded[quantity.plain] = np.full_like(values, float(stated))
        elif quantity.facts.is_angle:
            rounded[quantity.plain] = np.radians(5 * np.round(np.degrees(values) / 5))
        else:
            rounded[quantity.plain] = np.array([float(f"{value:.1g}") for value in values])
    rows = [
        {s: values[row] for s, values in rounded.items()}
        for row in range(min(map(len, drawn.values()), default=0))
    ]
    free = [q.plain for q in derivation.inputs if _stated(q) is None]
    rows = rows if free else rows[:1]
    usual = (row for row in rows if all(row[s] == 0 or 0.09 < abs(row[s]) < 11 for s in free))
    # Two equal inputs could hide a difference that matters.
    usual = (row for row in usual if len({row[s] for s in free}) == len(free))
    valid = list(islice(filter(domain.contains, usual), _CHOICES))
    # Unrounded points follow, for ranges that no round number fits.
    return {s: np.array([*(row[s] for row in valid), *drawn[s][:20]]) for s in rounded}


def _stated(quantity: Quantity) -> sp.Expr | None:
    facts = quantity.facts
    return facts.default if facts.typical is None else facts.typical


def _best(
    derivation: Derivation, choices: dict[sp.Symbol, Array]
) -> tuple[dict[sp.Symbol, float], int]:
    """Of the choices that have a load, the first with a well-proportioned and general figure."""
    count = max(map(len, choices.values()), default=1)
    found = derivation.at({sp.Dummy(): np.zeros(count), **choices})
    # A size that cancels may be anything.
    values = {q.plain: np.full(count, float(_stated(q) or 1)) for q in derivation.cancelled}
    values |= {**choices, derivation.notation.load.plain: found.value}
    values |= {
        x: np.clip(v, -1e3 * _largest(choices), 1e3 * _largest(choices))
        for x, v in found.optimum.items()
    }
    scores = np.full(count, np.inf)
    for index, regime in enumerate(derivation.regimes):
        scene = derivation.formulation.equations[regime.objective].scene
        shapes = plan_outlines(scene) if isinstance(scene, Plan) else scene and outlines(scene)
        awkward = np.minimum(awkwardness(shapes, values), 1e9) if shapes else 1.0
        score = np.ceil(np.log(awkward) * 2) + 3 * len(regime.active) + 2 * regime.objective
        if plug := derivation.formulation.equations[regime.objective].plug:
            # A section shows most with every stretch in it, and a few times as wide as deep.
            with np.errstate(all="ignore"):
                shares = [on_arrays(plug.end / e, values) for e in (2 * plug.depth, 4 * plug.start)]
                score = np.nan_to_num(np.abs(np.log(shares)).sum(axis=0), nan=99, posinf=99)
            score = score - 2 * len(regime.curve)
        scores = np.where((found.regime == index) & (found.value >= 0), score, scores)
    scores[max(count - 20, 1) :] += 1e3
    row = int(np.argmin(scores))
    if scores[row] == np.inf:
        raise DerivationError("No typical inputs have a load to draw. Give some as KEY=VALUE.")
    return {s: float(v[row]) for s, v in values.items() if not np.isnan(v[row])}, int(
        found.regime[row]
    )


def _largest(choices: dict[sp.Symbol, Array]) -> float:
    return max([1.0, *(float(np.abs(values).max()) for values in choices.values())])
