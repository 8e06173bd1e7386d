"""A declaration's work equations, and the problem that they pose in its inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from yieldline.derivations.errors import Faults, InputError, MisfitError
from yieldline.derivations.frames.linkage import linkages
from yieldline.derivations.geometry.arrangements import Arrangement, arrangements, joined
from yieldline.derivations.geometry.scene import Place, Scene
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import (
    Sign,
    all_of,
    from_sympy,
    holds,
    negated,
    signs,
    symbols_in,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.prover import forget
from yieldline.derivations.minimiser.groups import cancels
from yieldline.derivations.minimiser.problem import Problem
from yieldline.derivations.minimiser.result import Minimum, evaluated
from yieldline.derivations.slabs.pattern import patterns
from yieldline.derivations.slabs.plan import Plan
from yieldline.derivations.statics.statement import FieldStatement
from yieldline.derivations.work.dissipation import Dissipation, in_line
from yieldline.derivations.work.equation import DissipationOf, WorkEquation, work_equation
from yieldline.derivations.work.notation import Notation, expanded, plain_ranges
from yieldline.derivations.work.statement import Statement
from yieldline.derivations.work.unmet import check_labels_take_part, unmet

HOLDING = "unsafe lower bound"


@dataclass(frozen=True)
class Formulation:
    # What the inputs must meet besides their ranges.
    requires: tuple[sp.Basic, ...]
    dissipations: Mapping[Material, Dissipation]
    equations: tuple[WorkEquation, ...]
    problem: Problem
    bound: str = "upper bound"
    # The load is the problem's minimum times this: -1 where the greatest is sought.
    sense: int = 1
    # Why the result is only an approximation, if it is.
    caveat: str = ""

    @property
    def resists(self) -> bool:
        """Whether the live load holds back a mechanism."""
        return self.bound == HOLDING

    @property
    def dead_loads(self) -> list[str]:
        """Those that break the body alone where the live load comes out negative."""
        works = [] if self.resists else [w for equation in self.equations for w in equation.works]
        return [work.label for work in works if work.kind == "dead"]

    @property
    def unmet(self) -> dict[Place, str]:
        return unmet(self.equations)


def formulated(statements: list[Statement], notation: Notation) -> Formulation:
    parameters, requires = input_domain(statements, notation)
    dissipations: dict[Material, Dissipation] = {}

    def dissipation_of(material: Material) -> Dissipation:
        if material not in dissipations:
            dissipations[material] = in_line(material, parameters)
        return dissipations[material]

    equations, faults = [], Faults()
    for statement in statements:
        with faults:
            equations += _equations(statement, notation.load.plain, parameters, dissipation_of)
    faults.raise_any()
    if not any(equation.has_live_work for equation in equations):
        raise InputError(f"The load {notation.load} does no work: it lies on nothing that moves.")
    check_labels_take_part(equations)
    problem = posed(equations, statements, notation, parameters)
    sense = statements[0].sense
    bound = "upper bound" if sense > 0 else HOLDING
    return Formulation(requires, dissipations, tuple(equations), problem, bound, sense)


def _equations(
    statement: Statement, load: sp.Symbol, parameters: Domain, dissipation_of: DissipationOf
) -> list[WorkEquation]:
    """One for each arrangement of the blocks that makes a mechanism. They compete."""
    declared = Domain({**plain_ranges(statement.variables), **parameters.ranges}, parameters.facts)
    if statement.scene is None:
        return [work_equation(statement, None, load, declared, dissipation_of)]
    limits = all_of(*(from_sympy(expanded(limit)) for limit in statement.subject_to))
    found, names, errors = [], [], []
    for each in _arrangements(statement, declared.extended({}, limits)):
        try:
            if isinstance(each, MisfitError):
                raise each
            found.append(work_equation(statement, each, load, declared, dissipation_of))
            names.append(each.name)
        except MisfitError as error:
            errors.append(error)
    if errors and not any(equation.has_live_work for equation in found):
        raise errors[0]
    return [replace(e, name=_named(statement.name, names, n)) for n, e in enumerate(found)]


def _named(mechanism: str, names: list[str], index: int) -> str:
    """Arrangements of the same name are numbered."""
    own = names[index]
    number = f"arrangement {names[: index + 1].count(own)}" if names.count(own) > 1 else ""
    return ", ".join(filter(None, (mechanism, own, number)))


def _arrangements(statement: Statement, allowed: Domain) -> list[Arrangement[Any] | MisfitError]:
    scene = statement.scene
    if isinstance(scene, Scene):
        return joined(arrangements(scene, allowed), allowed)
    if isinstance(scene, Plan):
        return joined(patterns(scene, allowed, statement.sense), allowed)
    assert scene
    return joined(linkages(scene, allowed, statement.sense), allowed)


def input_domain(
    statements: Sequence[Statement | FieldStatement], notation: Notation
) -> tuple[Domain, tuple[sp.Basic, ...]]:
    """The inputs' domain, and the requirements on them that their ranges do not already meet."""
    # Every derivation starts here.
    forget()
    ranges = plain_ranges(notation.parameters)
    materials = [material for statement in statements for material in statement.materials]
    wanted = [each for statement in statements for each in statement.requires]
    wanted += [each for material in materials for each in material._condition._requires]
    domain = Domain(ranges)
    requires: list[sp.Basic] = []
    for requirement in dict.fromkeys(map(expanded, wanted)):
        condition = from_sympy(requirement)
        if not domain.possible(condition):
            hint = " Angles are in radians." if requirement.has(sp.pi) else ""
            raise InputError(
                f"The inputs must meet {requirement}, which they never do. "
                f"Check their ranges, `requires` and the materials.{hint}"
            )
        if domain.possible(negated(condition)):
            domain, requires = domain.extended({}, condition), [*requires, requirement]
    return domain, tuple(requires)


def posed(
    equations: list[WorkEquation],
    statements: Sequence[Statement | FieldStatement],
    notation: Notation,
    domain: Domain,
) -> Problem:
    """A size that cancels, such as a thickness, is set to 1."""
    objectives = [equation.objective for equation in equations]
    listed = [group for statement in statements for group in statement.groups]
    groups = {group.plain: expanded(group) for group in (*listed, *notation.groups)}
    needed = symbols_in(domain.facts).union(
        *(span.symbols for span in domain.ranges.values()),
        *(span.symbols for o in objectives for span in o.variables.values()),
        *(definition.free_symbols for definition in groups.values()),
    )
    idle = {
        symbol: sp.S.One
        for symbol in domain.ranges.keys() - needed
        if domain.sign(symbol) > 0
        and not domain.ranges[symbol].symbols
        and holds(all_of(*domain.ranges[symbol].limits(symbol)), {symbol: 1.0})
        and all(cancels(symbol, objective.expr) for objective in objectives)
        and all(_only_scales(symbol, sign) for o in objectives for sign in signs(o.constraint))
    }
    ranges = {symbol: span for symbol, span in domain.ranges.items() if symbol not in idle}
    return Problem(tuple(o.replaced(idle) for o in objectives), ranges, domain.facts, groups)


def _only_scales(symbol: sp.Symbol, sign: Sign) -> bool:
    return any(cancels(symbol, sign.expr / symbol**power) for power in range(4))


def check_load_is_carried(minimum: Minimum, formulation: Formulation) -> None:
    """Refuse a result that is of no use for any input."""
    dead = [f"'{label}'" for label in formulation.dead_loads]
    if minimum.regimes and not dead:
        return
    if not minimum.regimes and minimum.unbounded == sp.false:
        raise InputError(
            "No motion is admissible for any input. Widen the range of a variable, or reverse a "
            "motion that goes against the load."
        )
    if formulation.resists:
        raise InputError("No force holds the body, whatever the inputs. Check its direction.")
    domain = Domain(minimum.problem.parameters, minimum.problem.facts).opened()
    count = None if minimum.kind == "closed form" else 200
    loads = evaluated(minimum, {s: values[:count] for s, values in domain.points.items()}).value
    if (loads >= 0).any():
        return
    groups = minimum.problem.groups
    carried = (
        all_of(from_sympy(regime.condition.xreplace(groups)), Sign(regime.value.xreplace(groups)))
        for regime in minimum.regimes
        if not regime.iteration and not regime.steps
    )
    if not any(map(domain.possible, carried)):
        raise InputError(
            f"The body fails under its dead load alone ({', '.join(dead)}), whatever the inputs. "
            "Check the sign of `moves`: it is positive where the load drives the motion."
        )
