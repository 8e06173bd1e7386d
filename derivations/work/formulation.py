"""A declaration's work equations, and the problem that they pose in its inputs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Protocol

import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.sections import moments_among
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    from_sympy,
    holds,
    negation,
    signs,
    symbols_in,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition
from yieldline.derivations.logic.prover import reset_prover
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.groups import cancels
from yieldline.derivations.minimiser.problem import Problem
from yieldline.derivations.minimiser.result import Minimum, Regime, evaluate_minimum
from yieldline.derivations.terms.body import Statement
from yieldline.derivations.terms.notation import Notation, in_plain_symbols, plain_ranges
from yieldline.derivations.work.competing import competing_equations
from yieldline.derivations.work.dissipation import Dissipation, line_dissipation
from yieldline.derivations.work.equation import Setting, WorkEquation
from yieldline.derivations.work.misfits import Omission
from yieldline.derivations.work.stresses import can_hold
from yieldline.derivations.work.unknown import cannot_solve, range_of_unknown
from yieldline.derivations.work.unmet import Place, check_labels_take_part, unmet_parts

HOLDING = "unsafe lower bound"


@dataclass(frozen=True)
class Formulation:
    """The work equations of a declaration, and the problem that they pose."""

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
    omitted: tuple[Omission, ...] = ()
    # For those of `requires` that the declaration does not state: why they are needed.
    reasons: Mapping[sp.Basic, str] = field(default_factory=dict)
    # Whether all loads are known, and the "load" is another symbol.
    is_turned_round: bool = False

    @property
    def is_field(self) -> bool:
        """Whether it comes from a stress field, and not from a mechanism."""
        return self.bound not in ("upper bound", HOLDING)

    @property
    def resists(self) -> bool:
        """Whether the live load holds back a mechanism."""
        return self.bound == HOLDING

    @property
    def deflection(self) -> sp.Expr | None:
        """That which a slab has reached, if its membrane action counts."""
        reached = (equation.body.deflection for equation in self.equations)
        return next((each for each in reached if each is not None), None)

    @property
    def dead_loads(self) -> list[str]:
        """Those that break the body alone where the live load comes out negative."""
        works = [] if self.resists else [w for equation in self.equations for w in equation.works]
        return [work.label for work in works if work.kind == "dead"]

    @property
    def unmet(self) -> dict[Place, str]:
        return unmet_parts(self.equations)


class Stated(Protocol):
    """What a mechanism and a stress field, once read, both say of their inputs."""

    @property
    def materials(self) -> list[Material]: ...
    @property
    def requires(self) -> tuple[sp.Basic, ...]: ...
    @property
    def groups(self) -> tuple[Quantity, ...]: ...


@lru_cache(maxsize=32)
def _dissipation(
    material: Material, ranges: tuple[tuple[sp.Symbol, Range], ...], facts: Condition
) -> Dissipation:
    """Kept, since an edit of a declaration seldom changes its material or its inputs."""
    return line_dissipation(material, Domain(dict(ranges), facts))


def formulate(statements: list[Statement], notation: Notation) -> tuple[Formulation, Notation]:
    """Set up the work equations of all competing mechanisms, and pose their problem.

    The notation comes back with the variables that the bodies add.
    """
    is_turned_round, load = statements[0].is_turned_round, notation.load.plain
    sought = range_of_unknown(notation) if is_turned_round else {}
    parameters, requires = input_domain(statements, notation, sought)
    dissipations: dict[Material, Dissipation] = {}

    def dissipation_of(material: Material) -> Dissipation:
        if material not in dissipations:
            known = (material, tuple(parameters.ranges.items()), parameters.facts)
            dissipations[material] = _dissipation(*known)
            # So that what follows is the same whether or not that was known already.
            reset_prover()
        return dissipations[material]

    equations: list[WorkEquation] = []
    omitted: list[Omission] = []
    needs: dict[Condition, str] = {}
    faults = Faults()
    taken = {quantity.name for quantity in notation.everything}
    for statement in statements:
        own = plain_ranges(statement.variables)
        body, added = statement.body.prepared(dissipation_of, own, taken)
        statement = replace(statement, body=body, variables=(*statement.variables, *added))
        notation = replace(notation, variables=tuple(dict.fromkeys((*notation.variables, *added))))
        ranges = {**plain_ranges(statement.variables), **parameters.ranges}
        declared = Domain(ranges, parameters.facts)
        with faults, _naming(statement.name):
            found = competing_equations(Setting(statement, load, declared, dissipation_of))
            equations += found.equations
            omitted += found.omitted
            needs |= found.requires
    faults.raise_any()
    named = {x.name: x for x in (*notation.variables, *(x for e in equations for x in e.added))}
    notation = replace(notation, variables=tuple(named.values()))
    sense = statements[0].sense
    if is_turned_round:
        equations, sense = _one_sided(equations, load, parameters)
    _check_it_moves(equations, notation)
    check_labels_take_part(equations)
    omitted += [Omission(e.name, sp.true, e.stuck[0]) for e in equations if e.stuck]
    reasons = {readable_condition(need, parameters): why for need, why in needs.items()}
    parameters = parameters.extended_by({}, *needs) if needs else parameters
    if needs and not parameters.possible():
        raise InputError(f"No inputs suit all loads: {', and '.join(needs.values())}. Move one.")
    for requirement in (each for each in (*requires, *reasons) if each.has(*sought)):
        raise cannot_solve(load, f"the inputs must meet {requirement}")
    known = {symbol: span for symbol, span in parameters.ranges.items() if symbol not in sought}
    inputs = Domain(known, parameters.facts) if sought else parameters
    problem = pose_problem(equations, statements, notation, inputs)
    bound = "upper bound" if sense > 0 else HOLDING
    steps = ((*requires, *reasons), dissipations, tuple(equations), problem)
    reasons |= {need: why for need, why in section_needs(notation).items() if need in requires}
    return Formulation(*steps, bound, sense, "", tuple(omitted), reasons, is_turned_round), notation


def _one_sided(
    equations: list[WorkEquation], unknown: sp.Symbol, inputs: Domain
) -> tuple[list[WorkEquation], int]:
    """The equations that can limit the unknown, and whether from above (1) or from below (-1)."""

    def is_always_met(equation: WorkEquation) -> bool:
        """Whether it asks only that a positive unknown be at least something negative."""
        objective = equation.objective
        fails = all_of(objective.constraint, from_sympy(objective.expr < 0))
        domain = inputs.extended_by(objective.variables).interior()
        is_positive = inputs.sign(unknown) > 0
        return is_positive and equation.unknown_sense < 0 and not can_hold(fails, domain)

    if {1, -1} <= {equation.unknown_sense for equation in equations}:
        equations = [equation for equation in equations if not is_always_met(equation)]
    senses = {equation.unknown_sense for equation in equations} - {0}
    if len(senses) > 1:
        raise cannot_solve(unknown, "more of it is safer in some cases, and less of it in others")
    if not senses or all(e.objective.expr == 0 for e in equations if e.unknown_sense):
        raise InputError(
            f"The `unknown` {unknown} has no bearing on whether the body fails in this way. Name "
            "another symbol, or check that the loads lie on what moves."
        )
    return equations, senses.pop()


@contextmanager
def _naming(mechanism: str) -> Iterator[None]:
    """Say which of several competitors a fault lies in."""
    try:
        yield
    except InputError as error:
        name = f"'{mechanism}'"
        faults = (f if not mechanism or name in f else f"In {name}: {f}" for f in error.args)
        raise InputError(*faults) from None


def _check_it_moves(equations: list[WorkEquation], notation: Notation) -> None:
    driven = [equation for equation in equations if equation.gives_load]
    if not driven:
        raise InputError(f"The load {notation.load} does no work: it lies on nothing that moves.")
    if all(equation.stuck for equation in driven):
        raise InputError(". ".join(driven[0].stuck or ()))


def section_needs(notation: Notation) -> dict[sp.Basic, str]:
    """What the sections ask of the inputs, with the reasons."""
    sections = (facts.section for facts in moments_among(notation.parameters).values())
    return {in_plain_symbols(need): why for each in sections for need, why in each.requires.items()}


def input_domain(
    statements: Sequence[Stated], notation: Notation, sought: Ranges | None = None
) -> tuple[Domain, tuple[sp.Basic, ...]]:
    """The inputs' domain, and the requirements on them that their ranges do not already meet."""
    # Every derivation starts here.
    reset_prover()
    ranges = {**plain_ranges(notation.parameters), **(sought or {})}
    materials = [material for statement in statements for material in statement.materials]
    wanted = [each for statement in statements for each in statement.requires]
    wanted += [each for material in materials for each in material.condition.requires]
    wanted += section_needs(notation)
    domain = Domain(ranges)
    requires: list[sp.Basic] = []
    for requirement in dict.fromkeys(map(in_plain_symbols, wanted)):
        condition = from_sympy(requirement)
        if not domain.possible(condition):
            hint = " Angles are in radians." if requirement.has(sp.pi) else ""
            raise InputError(
                f"The inputs must meet {requirement}, which they never do. "
                f"Check their ranges, `requires` and the materials.{hint}"
            )
        if domain.possible(negation(condition)):
            domain, requires = domain.extended_by({}, condition), [*requires, requirement]
    return domain, tuple(requires)


def pose_problem(
    equations: list[WorkEquation],
    statements: Sequence[Stated],
    notation: Notation,
    domain: Domain,
) -> Problem:
    """The problem for the minimiser. A size that cancels, such as a thickness, is set to 1."""
    objectives = [equation.objective for equation in equations]
    listed = [group for statement in statements for group in statement.groups]
    groups = {group.plain: in_plain_symbols(group) for group in (*listed, *notation.groups)}
    needed = symbols_in(domain.facts).union(
        *(span.symbols for span in domain.ranges.values()),
        *(span.symbols for o in objectives for span in o.variables.values()),
        *(value.free_symbols for equation in equations for value in equation.settled.values()),
        *(definition.free_symbols for definition in groups.values()),
        *(
            in_plain_symbols(expr).free_symbols
            for facts in moments_among(notation.parameters).values()
            for _, expr in facts.section.stated
        ),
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
    return Problem(tuple(o.substitute(idle) for o in objectives), ranges, domain.facts, groups)


def _only_scales(symbol: sp.Symbol, sign: Sign) -> bool:
    return any(cancels(symbol, sign.expr / symbol**power) for power in range(4))


def moves_somewhere(minimum: Minimum) -> bool:
    """Whether any inputs have a motion.

    A search has regimes whether or not it can find anything, so its verification must have.
    """
    if minimum.kind == "closed form" or minimum.has_surface or not minimum.regimes:
        return bool(minimum.regimes) or minimum.unbounded != sp.false
    if any(value < math.inf for _, value in minimum.references):
        return True
    points = Domain(minimum.problem.parameters, minimum.problem.facts).interior().points
    return bool(
        (evaluate_minimum(minimum, {s: v[:200] for s, v in points.items()}).value < math.inf).any()
    )


def with_settled(minimum: Minimum, formulation: Formulation) -> Minimum:
    """The minimum with every variable in its optima, also those that an equality has settled."""

    def completed(regime: Regime) -> Regime:
        settled = formulation.equations[regime.objective].settled
        values = {x: sp.sympify(value.xreplace(regime.optimum)) for x, value in settled.items()}
        if regime.attained and not regime.iteration:
            values = {x: min(value, lowest_terms(value), key=size) for x, value in values.items()}
        return replace(regime, optimum={**regime.optimum, **values})

    return replace(minimum, regimes=tuple(map(completed, minimum.regimes)))


def check_load_is_carried(minimum: Minimum, formulation: Formulation) -> None:
    """Refuse a result that is of no use for any input."""
    dead = [f"'{label}'" for label in formulation.dead_loads]
    if not moves_somewhere(minimum):
        raise InputError(
            "No motion is admissible for any input. Widen the range of a variable, or reverse a "
            "motion that goes against the load."
        )
    if minimum.regimes and not dead:
        return
    if formulation.is_turned_round and not minimum.regimes:
        raise InputError(
            "The body fails whatever the `unknown` and the inputs, in a motion that the unknown "
            "takes no part in. Add what resists that motion, or keep it out by a variable's range."
        )
    if formulation.resists:
        raise InputError("No force holds the body, whatever the inputs. Check its direction.")
    domain = Domain(minimum.problem.parameters, minimum.problem.facts).interior()
    count = None if minimum.kind == "closed form" else 200
    loads = evaluate_minimum(
        minimum, {s: values[:count] for s, values in domain.points.items()}
    ).value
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
