"""The pipeline: declaration, work equations, verified minimum."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
import sympy as sp

from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.pipeline import TIME_LIMIT, solved
from yieldline.derivations.minimiser.result import Kind, Minimum, Regime
from yieldline.derivations.work.dissipation import Dissipation, dissipation
from yieldline.derivations.work.equation import WorkEquation, work_equation
from yieldline.derivations.work.inputs import check_load_is_carried, input_domain, problem_of
from yieldline.derivations.work.notation import Notation, expanded
from yieldline.derivations.work.statement import read


@dataclass(frozen=True)
class Derivation:
    """Every step from a declaration to its collapse load."""

    name: str
    title: str
    source: str
    notation: Notation = field(repr=False)
    requires: tuple[sp.Basic, ...] = field(repr=False)
    dissipations: Mapping[Material, Dissipation] = field(repr=False)
    equations: tuple[WorkEquation, ...] = field(repr=False)
    minimum: Minimum = field(repr=False)

    @property
    def kind(self) -> Kind:
        return self.minimum.kind

    @property
    def value(self) -> sp.Expr | None:
        """The load as one expression in the inputs, or None if it has no closed form."""
        value = self.minimum.value
        return value and value.xreplace({q.plain: q for q in self.inputs})

    @property
    def regimes(self) -> tuple[Regime, ...]:
        return self.minimum.regimes

    @property
    def inputs(self) -> tuple[Quantity, ...]:
        """The declared parameters that do not cancel. Those with a default come last."""
        used = [q for q in self.notation.parameters if q.plain in self.minimum.problem.parameters]
        return tuple(sorted(used, key=lambda q: (q.facts.default is not None, q.name.lower())))

    @property
    def has_dead_load(self) -> bool:
        return any(work.kind == "dead" for equation in self.equations for work in equation.works)


def derive(declaration: Declaration, name: str, time_limit: float | None = TIME_LIMIT) -> Derivation:
    faults = Faults()
    statements, notation = read(declaration, faults)
    faults.raise_any()
    parameters, requires = input_domain(statements, notation)
    dissipations: dict[Material, Dissipation] = {}

    def dissipation_of(material: Material) -> Dissipation:
        if material not in dissipations:
            inequalities = [expanded(each) for each in material.condition.inequalities]
            dissipations[material] = dissipation(inequalities, material.state, parameters)
        return dissipations[material]

    equations = []
    for statement in statements:
        with faults:
            equations.append(work_equation(statement, notation.load.plain, parameters, dissipation_of))
    faults.raise_any()
    minimum = solved(problem_of(equations, statements, notation, parameters), time_limit)
    check_load_is_carried(minimum, equations)
    title = declaration.title or name.replace("_", " ").capitalize()
    return Derivation(
        name, title, declaration.source, notation, requires, dissipations, tuple(equations), minimum
    )
