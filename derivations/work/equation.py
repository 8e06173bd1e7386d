"""The work equation of one mechanism: its terms, its limits, and the load that follows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.tidying import size, tidy
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    conjuncts,
    from_sympy,
    mapped,
    negated,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable, signs_on, without_fixed_factors
from yieldline.derivations.logic.ranges import ROUNDING
from yieldline.derivations.minimiser.pieces import smooth_cases
from yieldline.derivations.minimiser.problem import Objective
from yieldline.derivations.work.dissipation import OPENING, Dissipation
from yieldline.derivations.work.notation import expanded, plain_ranges
from yieldline.derivations.work.statement import Statement
from yieldline.derivations.work.terms import Pushing, Sliding, Stretching, Term


@dataclass(frozen=True)
class Work:
    label: str
    kind: Literal["internal", "dead", "live"]
    expr: sp.Expr
    material: Material | None = None


@dataclass(frozen=True)
class Limit:
    inequality: sp.Basic
    reason: str


@dataclass(frozen=True)
class WorkEquation:
    """Live work + dead work = internal work. `objective` is that, solved for the live load."""

    name: str
    works: tuple[Work, ...]
    limits: tuple[Limit, ...]
    objective: Objective


def work_equation(
    statement: Statement,
    load: sp.Symbol,
    parameters: Domain,
    dissipation_of: Callable[[Material], Dissipation],
) -> WorkEquation:
    variables = plain_ranges(statement.variables)
    declared = Domain({**variables, **parameters.ranges}, parameters.facts)
    where = f" in '{statement.name}'" if statement.name else ""
    live = [Work(each.label, "live", expanded(each.measure)) for each in statement.live]
    per_unit = sp.Add(*(work.expr for work in live)).xreplace({load: sp.S.One})
    if is_zero(per_unit) or not _can_hold(Sign(per_unit, ">"), declared):
        raise InputError(
            f"The load {load} does no positive work{where}: it moves by {per_unit}. "
            "`moves` is the motion in the load's own direction; check its sign and the ranges."
        )
    reasons = _limits(statement, per_unit, declared, dissipation_of)
    limits = tuple(Limit(readable(limit, declared), why) for limit, why in reasons.items())
    if not _can_hold(all_of(*reasons), declared):
        listing = "; ".join(f"{limit.inequality} ({limit.reason})" for limit in limits)
        raise InputError(
            f"No motion is admissible{where}. These never hold together within the declared "
            f"ranges: {listing}. Widen the range of a variable, or change the motion."
        )
    admissible = declared.extended({}, *reasons)
    works = [_work(each, admissible, dissipation_of) for each in statement.terms]
    net = sp.Add(*(work.expr if work.kind == "internal" else -work.expr for work in works))
    objective = Objective(net / per_unit, variables, all_of(*reasons))
    return WorkEquation(statement.name, (*works, *live), limits, objective)


def _can_hold(condition: Condition, domain: Domain) -> bool:
    return any(True for _ in smooth_cases(sp.S.Zero, condition, domain))


def _limits(
    statement: Statement,
    per_unit: sp.Expr,
    domain: Domain,
    dissipation_of: Callable[[Material], Dissipation],
) -> dict[Condition, str]:
    """Each limit with its reason, leaving out those that follow from the rest."""
    found = [(from_sympy(expanded(limit)), "as declared") for limit in statement.subject_to]
    for each in statement.terms:
        if isinstance(each, Sliding):
            allowed = _at_angle(dissipation_of(each.material).admissible, each.angle, domain)
            found.append((allowed, f"the work in '{each.label}' is infinite otherwise"))
            found.append((Sign(expanded(each.area)), f"the area of '{each.label}' is not negative"))
            found.append((Sign(expanded(each.jump)), f"the jump in '{each.label}' is not negative"))
        elif isinstance(each, Stretching):
            why = f"the yield force of '{each.label}' is not negative"
            found.append((Sign(expanded(each.force)), why))
    found.append((Sign(per_unit), "the load does positive work"))
    reasons: dict[Condition, str] = {}
    for condition, why in found:
        for limit in conjuncts(all_of(condition)):
            if _can_hold(all_of(*reasons, negated(limit)), domain):
                reasons[mapped(limit, lambda sign: without_fixed_factors(sign, domain))] = why
    return reasons


def _at_angle(condition: Condition, angle: sp.Expr, domain: Domain) -> Condition:
    """A condition on OPENING at this angle, with sin α ≥ sin φ put as α ≥ φ where it can be."""
    angle = expanded(angle)

    def restated(sign: Sign) -> Sign:
        for side in (1, -1):
            sine = OPENING - side * sign.expr
            if isinstance(sine, sp.sin):
                ends = (*domain.bounds(angle), *domain.bounds(sine.args[0]))
                if max(map(abs, ends)) < math.pi / 2 + ROUNDING:
                    return Sign(side * (angle - sine.args[0]), sign.relation)
        return Sign(sp.sympify(sign.expr.xreplace({OPENING: sp.sin(angle)})), sign.relation)

    return mapped(condition, restated)


def _work(term: Term, domain: Domain, dissipation_of: Callable[[Material], Dissipation]) -> Work:
    if isinstance(term, Pushing):
        return Work(term.label, "dead", expanded(term.measure))
    if isinstance(term, Stretching):
        stretch = expanded(term.stretch)
        shortened = sp.S.Zero if term.tension_only else -stretch
        cases = [(stretch, Sign(stretch)), (shortened, Sign(-stretch))]
        return Work(term.label, "internal", expanded(term.force) * _chosen(cases, domain))
    opening = {OPENING: sp.sin(expanded(term.angle))}
    branches = [
        (sp.sympify(work.xreplace(opening)), _at_angle(when, term.angle, domain))
        for work, when in dissipation_of(term.material).branches
    ]
    work = expanded(term.area * term.jump) * _chosen(branches, domain)
    if not work.has(sp.Piecewise):
        shorter = tidy(simplify_roots(work, domain.sign), signs_on(domain))
        work = shorter if size(shorter) < 0.8 * size(work) else work
    return Work(term.label, "internal", work, term.material)


def _chosen(cases: Sequence[tuple[sp.Expr, Condition]], domain: Domain) -> sp.Expr:
    """A choice among formulas that agree where they meet, without those that are never needed."""
    needed = list(cases)
    for case in reversed(cases):
        others = [other for other in needed if other is not case]
        if others and not _can_hold(all_of(*(negated(when) for _, when in others)), domain):
            needed = others
    branches = [(value, readable(when, domain)) for value, when in needed[:-1]]
    return sp.Piecewise(*branches, (needed[-1][0], True))
