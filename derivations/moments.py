"""Derive the yield moments of sections, and write a result in their inputs.

A body is solved with a symbol for each moment, as an engineer would do it. Each symbol that is used
then becomes a group, defined by the minimum of a small mechanism: the section that turns about its
neutral axis.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import count

import sympy as sp

from yieldline.derivations.errors import DerivationError
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Bar, Force, YieldLine
from yieldline.derivations.language.quantities import Facts, Quantity, length
from yieldline.derivations.language.sections import MomentFacts, layers_along, moments_among
from yieldline.derivations.logic.conditions import symbols_in
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.problem import Problem
from yieldline.derivations.minimiser.result import Minimum
from yieldline.derivations.terms.notation import Notation
from yieldline.derivations.work.formulation import Formulation


def section_mechanism(moment: Quantity, facts: MomentFacts, taken: Collection[str]) -> Mechanism:
    """A section that turns by 1. Depths are from the face that it squeezes."""
    section, breadth = facts.section, facts.section.width or 1
    name = next(name for name in ("n" + f"_{k}" * bool(k) for k in count()) if name not in taken)
    axis = length(name, "depth of the compression zone", between=(0, section.depth))
    zones = (
        YieldLine(
            area=breadth * depth,
            jump=depth / 2,
            angle=angle,
            material=section.material,
            label=label,
        )
        for label, depth, angle in (
            ("compression zone", axis, -sp.pi / 2),
            ("tension zone", section.depth - axis, sp.pi / 2),
        )
    )
    bars = (
        Bar(
            yield_force=layer.yield_force,
            stretch=(layer.at if facts.side > 0 else section.depth - layer.at) - axis,
            tension_only=layer.tension_only,
            label=f"layer {section.bars.index(layer) + 1}",
        )
        for layer in layers_along(section, facts.along)
    )
    couple = Quantity(moment.name, Facts(facts.meaning, facts.dimension, Range(sp.S.Zero, sp.oo)))
    return Mechanism(
        *zones,
        *bars,
        load=Force(couple, moves=1, label="moment"),
        minimise_over=[axis],
        requires=section.requires,
        title=facts.meaning,
    )


def moments_used(formulation: Formulation, notation: Notation) -> dict[Quantity, MomentFacts]:
    """The yield moments of sections that the work equations hold."""
    held: set[sp.Symbol] = set()
    for equation in formulation.equations:
        exprs = (equation.objective.expr, *(work.expr for work in equation.works))
        held |= sp.Tuple(*exprs).free_symbols | symbols_in(equation.objective.feasible)
    return moments_among(q for q in notation.parameters if q.plain in held)


def moment_formula(minimum: Minimum, meaning: str) -> sp.Expr:
    """A section's minimum as one expression in plain symbols."""
    if minimum.kind != "closed form":
        raise DerivationError(
            f"The {meaning} has no closed form. {minimum.note} Give it fewer layers or a plainer "
            "concrete, or allow more time."
        )
    *others, last = minimum.regimes
    return sp.Piecewise(*((each.value, each.condition) for each in others), (last.value, True))


def with_moments(
    formulas: Mapping[Quantity, sp.Expr], notation: Notation, problem: Problem
) -> tuple[Notation, Problem]:
    """With each moment as a group, or gone if it has no formula."""
    moments = moments_among(notation.parameters)
    inputs = tuple(q for q in notation.parameters if q not in moments)
    declared = {q.plain: q for q in inputs}
    groups = (
        Quantity(q.name, Facts(q.facts.meaning, q.facts.dimension, Range(), definition=formula))
        for q, plain in formulas.items()
        for formula in [plain.xreplace(declared)]
    )
    values = {q.plain: formula for q, formula in formulas.items()}
    gone = {q.plain for q in moments}
    problem = replace(
        problem,
        objectives=tuple(objective.substitute(values) for objective in problem.objectives),
        parameters={s: span for s, span in problem.parameters.items() if s not in gone},
        groups={**problem.groups, **values},
    )
    return replace(notation, parameters=inputs, groups=(*notation.groups, *groups)), problem
