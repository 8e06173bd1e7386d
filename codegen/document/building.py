"""Set out a derivation as a document."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

from yieldline.codegen.brevity.names import Names
from yieldline.codegen.brevity.record import equals
from yieldline.codegen.brevity.summary import names_for, summary_of
from yieldline.codegen.document.record import (
    Document,
    Evidence,
    FieldSection,
    MaterialLaw,
    Movement,
    NamedWork,
    Result,
    Row,
    SectionMoment,
    WorkSection,
)
from yieldline.codegen.document.regimes import cases
from yieldline.codegen.document.units import moments_per_width
from yieldline.codegen.document.work_table import work_table
from yieldline.derivations.bodies.blocks.body import BlockBody
from yieldline.derivations.bodies.fields.body import Statics
from yieldline.derivations.bodies.frames.body import FrameBody
from yieldline.derivations.bodies.slabs.bending import describe_bending
from yieldline.derivations.bodies.slabs.body import SlabBody
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.dispatch import entry_for, of_kind
from yieldline.derivations.estimates import ESTIMATE, ESTIMATE_WORDS
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import ALWAYS
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.second_opinion.judging import Opinion
from yieldline.derivations.terms.body import Body
from yieldline.derivations.terms.notation import (
    definition_of,
    limits_of,
    plain_ranges,
)
from yieldline.derivations.terms.records import Folding, Stretching
from yieldline.derivations.work.dissipation import Dissipation
from yieldline.derivations.work.equation import Limit, WorkEquation
from yieldline.derivations.work.formulation import HOLDING

_SUBSCRIPTS = {"internal": "i", "dead": "d", "live": "e"}


_STANDINGS = {
    "upper bound": "an upper bound on the collapse load",
    "lower bound": "a lower bound on the collapse load",
    HOLDING: "a lower bound on the force that holds the body, and so on the unsafe side",
    "safe design": "the least total with which these stresses are safe",
    ESTIMATE: ESTIMATE_WORDS,
    "approximation": "an approximation and no bound ({})",
}
_STANDINGS_OF_UNKNOWN = {
    ESTIMATE: ESTIMATE_WORDS,
    "upper bound": "an upper bound on the value at which the body fails, and so on the unsafe side",
    HOLDING: "a lower bound on the value that the body needs, and so on the unsafe side",
}
# What each kind of body has to tell of its motion, from its layout.
_MOVEMENTS: dict[type[Body], Callable[[Any], Movement]] = {
    SlabBody: lambda pattern: Movement(pattern.peak, pattern.lifts, pattern.slopes),
    FrameBody: lambda linkage: Movement(kinks=linkage.kinks),
    BlockBody: lambda found: Movement(
        velocities=[(s.label, s.motions[0].moves) for s in found.shapes if s.is_free]
    ),
    Body: lambda _: Movement(),
}


def document_of(derivation: Derivation, with_tables: bool = True) -> Document:
    """Everything that a reader is shown of a derivation. Tables of work take time to set out."""
    formulation, notation = derivation.formulation, derivation.notation
    equations, is_field = formulation.equations, formulation.is_field
    mechanisms = [] if is_field else [_work_section(e, notation.load.plain) for e in equations]
    names = names_for(derivation)
    for each in summary_of(derivation).names:
        names.adopt(each.lhs, each.rhs)
    if with_tables:
        mechanisms = [*_with_tables(mechanisms, derivation, names)]
    moments = {each.name for each in derivation.sections}
    laws = {
        m: law
        for d in (*derivation.sections.values(), derivation)
        for m, law in d.formulation.dissipations.items()
    }
    bends = any(
        of_kind(e.terms, Folding)
        for e, s in zip(equations, mechanisms, strict=False)
        if s.movement.peak
    )
    is_plain = formulation.deflection is None
    return Document(
        name=derivation.name,
        title=derivation.title,
        source=derivation.source,
        description=derivation.description,
        notation=notation,
        rows=_rows(derivation),
        groups=[
            equals(group.plain, definition_of(group))
            for group in notation.groups
            if group.name not in moments
        ],
        requirements=[Limit(r, formulation.reasons.get(r, "")) for r in formulation.requires],
        materials=[_material_law(*pair) for pair in laws.items()],
        bending=describe_bending()
        if bends or (is_plain and any(e.movement.peak for e in mechanisms))
        else None,
        fields=[_field_section(equation) for equation in equations if is_field],
        mechanisms=mechanisms,
        surfaces=list(derivation.surfaces.values()),
        result=_result(derivation),
        evidence=evidence_of(derivation),
        omitted=formulation.omitted,
        unmet=formulation.unmet,
        has_steel=any(of_kind(equation.terms, Stretching) for equation in equations),
        sections=[*map(_section_moment, derivation.sections.values())],
        deflection=formulation.deflection,
        named=names.quantities,
    )


def _with_tables(
    sections: list[WorkSection], derivation: Derivation, names: Names
) -> Iterator[WorkSection]:
    notation, minimum = derivation.notation, derivation.minimum
    inputs = Domain(plain_ranges(notation.parameters))
    governing = {regime.objective for regime in minimum.regimes}
    for index, (section, equation) in enumerate(
        zip(sections, derivation.formulation.equations, strict=False)
    ):
        may_fall = minimum.unbounded != sp.false
        if index in governing or may_fall or not equation.has_siblings:
            section = replace(
                section, table=work_table(equation, notation.load.plain, inputs, names)
            )
        yield section


def _section_moment(section: Derivation) -> SectionMoment:
    (equation,), (axis,) = section.formulation.equations, section.notation.variables
    works = _work_section(equation, section.notation.load.plain).works
    internal = [work for work in works if work.kind == "internal" and work.expr != 0]
    return SectionMoment(section.notation.load, axis, internal, cases(section))


def _material_law(material: Material, law: Dissipation) -> MaterialLaw:
    is_on_surface, condition = material.state == "on its surface", material.condition.inequalities
    is_restricted = law.admissible != ALWAYS
    return MaterialLaw(str(material), is_on_surface, condition, law.written, is_restricted)


def _field_section(equation: WorkEquation) -> FieldSection:
    statics: Statics = equation.layout
    stresses = [
        (label, [equals(sp.Symbol(name), value) for name, value in components.items()])
        for label, components in statics.stresses
    ]
    balances = [
        (each.place, equals(each.given, each.acting))
        for each in statics.demands.balances
        if each.given != each.acting
    ]
    solved = [equals(symbol, value) for symbol, value in equation.solved.items()]
    return FieldSection(equation.name, stresses, balances, solved, equation.limits)


def _work_section(equation: WorkEquation, load: sp.Symbol) -> WorkSection:
    works = []
    for work in equation.works:
        kin = [other for other in equation.works if other.kind == work.kind]
        place = next(n for n, other in enumerate(kin, 1) if other is work)
        symbol = sp.Symbol(f"W_{_SUBSCRIPTS[work.kind]}{place if len(kin) > 1 else ''}")
        works.append(NamedWork(symbol, work.label, work.kind, work.shown or work.expr))
    internal, dead, live = (
        sp.Add(*(work.symbol for work in works if work.kind == kind)) for kind in _SUBSCRIPTS
    )
    per_unit = sp.Add(*(work.expr / load for work in works if work.kind == "live"))
    solved = sp.false
    if equation.unknown_sense:
        solved = equals(load, equation.unknown_sense * equation.objective.expr)
    elif equation.gives_load:
        solved = equals(load, (internal - dead) / per_unit)
    movement = entry_for(_MOVEMENTS, equation.body)(equation.layout)
    balance = equals(dead + live, internal)
    return WorkSection(equation.name, movement, works, balance, solved, equation.limits)


def _result(derivation: Derivation) -> Result:
    formulation = derivation.formulation
    standings = _STANDINGS_OF_UNKNOWN if formulation.is_turned_round else _STANDINGS
    return Result(
        kind=derivation.kind,
        bound=derivation.bound,
        standing=standings[derivation.bound].format(formulation.caveat),
        best="least" if formulation.sense > 0 else "greatest",
        note=derivation.minimum.note,
        cases=cases(derivation),
        summary=summary_of(derivation),
        unbounded=derivation.minimum.unbounded,
        has_dead_load=bool(formulation.dead_loads),
        resists=formulation.resists,
        is_turned_round=formulation.is_turned_round,
        is_convex=all(equation.objective.is_convex for equation in formulation.equations),
    )


def evidence_of(derivation: Derivation) -> Evidence:
    """How a derivation was verified, and what the second opinion found."""
    peer = f"numerical {'minimisation' if derivation.formulation.sense > 0 else 'maximisation'}"
    return Evidence(
        "direct minimisation over a discretised curve" if derivation.surfaces else peer,
        derivation.minimum.points_verified,
        _opinion_words(derivation),
        _opinion_words(derivation, with_counts=False),
    )


def _rows(derivation: Derivation) -> list[Row]:
    notation, per_width = derivation.notation, moments_per_width(derivation)

    def row(quantity: Quantity, role: str, limits: sp.Basic) -> Row:
        kind = "moment/width" if quantity.name in per_width else quantity.facts.kind
        return Row(quantity, role, limits, kind)

    return [
        row(notation.load, "sought" if derivation.formulation.is_turned_round else "load", sp.true),
        *(row(q, "input", limits_of(q)) for q in derivation.inputs),
        *(row(q, "cancels", limits_of(q)) for q in derivation.cancelled),
        *(row(q, "variable", limits_of(q)) for q in (*notation.variables, *notation.added)),
    ]


def _opinion_words(derivation: Derivation, with_counts: bool = True) -> str:
    """What the second opinion checked."""
    opinion = derivation.opinion or Opinion()
    is_field = derivation.formulation.is_field
    step = "the equilibrium and safety of the field" if is_field else "the work equation"
    if not opinion.confirmed:
        why = "floating point could not resolve its shapes"
        return f"No second opinion, as {why}: {step} and the module's code are unchecked."
    inputs = f"{opinion.confirmed} inputs" if with_counts else "seeded inputs"
    motions = f"{opinion.motions} motions" if with_counts else "the others tried"
    found = (
        f"at {inputs}, the module's stresses are in equilibrium and safe"
        if is_field
        else f"at {inputs}, the module's optimum gives its load, and none of {motions} is worse"
    )
    return f"Second opinion, worked out numerically from the declaration: {found}."
