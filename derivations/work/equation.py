"""The work equation of one mechanism: its terms, its limits, and the load that follows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.errors import MisfitError
from yieldline.derivations.frames.linkage import Linkage
from yieldline.derivations.geometry.arrangements import Arrangement
from yieldline.derivations.geometry.contacts import Layout
from yieldline.derivations.geometry.scene import Place
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    conjuncts,
    from_sympy,
    mapped,
    negated,
    signs,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable, without_fixed_factors
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.problem import Objective
from yieldline.derivations.slabs.pattern import Pattern
from yieldline.derivations.statics.record import Statics
from yieldline.derivations.work.dissipation import Dissipation, in_field
from yieldline.derivations.work.notation import expanded, plain_ranges
from yieldline.derivations.work.statement import Geometry, Statement
from yieldline.derivations.work.stresses import can_hold
from yieldline.derivations.work.term_work import Laws, Work, limits_of, work_of
from yieldline.derivations.work.terms import (
    Pushing,
    Revolving,
    Sliding,
    Straining,
    Term,
    Turning,
)

DissipationOf = Callable[[Material], Dissipation]


@dataclass(frozen=True)
class Limit:
    inequality: sp.Basic
    reason: str


@dataclass(frozen=True)
class WorkEquation:
    """Live work + dead work = internal work. `objective` is that, solved for the live load.

    A stress field has no works: its `layout` holds its equilibrium instead.
    """

    name: str
    works: tuple[Work, ...]
    limits: tuple[Limit, ...]
    objective: Objective
    # What a figure is drawn from.
    scene: Geometry | None
    layout: Layout | Pattern | Linkage | Statics | None
    terms: tuple[Term, ...]
    # What takes part, of all that is placed among blocks.
    met: frozenset[Place] = frozenset()

    @property
    def plug(self) -> Revolving | None:
        return next((term.plain for term in self.terms if isinstance(term, Revolving)), None)

    @property
    def has_live_work(self) -> bool:
        return any(work.kind == "live" for work in self.works)


def work_equation(
    statement: Statement,
    arrangement: Arrangement[Any] | None,
    load: sp.Symbol,
    declared: Domain,
    dissipation_of: DissipationOf,
) -> WorkEquation:
    terms = (*(arrangement.terms if arrangement else ()), *statement.terms)
    loads = (*(arrangement.live if arrangement else ()), *statement.live)
    where = f" in '{statement.name}'" if statement.name else ""
    live = [Work(each.label, "live", expanded(each.measure)) for each in loads]
    # A load that resists does negative work, and the least of minus that load is sought.
    per_unit = statement.sense * sp.Add(*(work.expr for work in live)).xreplace({load: sp.S.One})
    found = [(from_sympy(expanded(limit)), "as declared") for limit in statement.subject_to]
    found += arrangement.limits.items() if arrangement else ()
    pushes = all_of(*(limit for limit, _ in found), Sign(per_unit, ">"))
    # A motion that leaves the live load alone can still let the dead load break the body.
    is_idle = (
        arrangement is not None and is_zero(per_unit) and any(isinstance(t, Pushing) for t in terms)
    )
    if not is_idle and (is_zero(per_unit) or not can_hold(pushes, declared)):
        raise _misdirected(statement, load, per_unit if loads else None)
    laws: Laws = {
        each: in_field(each.material, [*map(expanded, each.strains)], declared, each.label)
        if isinstance(each, Straining)
        else dissipation_of(each.material)
        for each in terms
        if isinstance(each, Sliding | Turning | Straining | Revolving)
    }
    found += [limit for each in terms for limit in limits_of(each, laws, declared)]
    why = "the load does positive work" if statement.sense > 0 else "the load resists"
    found.append((Sign(per_unit), why))
    remedy = (
        "Widen a range, or change the motion so that no parts move into each other. "
        "With friction, a yield line crushes only in plane stress."
    )
    reasons = essential(found, declared, f"No motion is admissible{where}", remedy)
    admissible = declared.extended({}, *reasons)
    works = [work_of(each, laws, admissible) for each in terms]
    net = sp.Add(*(work.expr if work.kind == "internal" else -work.expr for work in works))
    variables = plain_ranges(statement.variables)
    return WorkEquation(
        statement.name,
        (*works, *([] if is_idle else live)),
        tuple(Limit(readable(limit, declared), why) for limit, why in reasons.items()),
        _idle(net, variables, all_of(*reasons))
        if is_idle
        else Objective(net / per_unit, variables, all_of(*reasons)),
        statement.scene,
        arrangement.layout if arrangement else None,
        (*terms, *loads),
        arrangement.met if arrangement else frozenset(),
    )


def _misdirected(statement: Statement, load: sp.Symbol, per_unit: sp.Expr | None) -> MisfitError:
    where, drives = f" in '{statement.name}'" if statement.name else "", statement.sense > 0
    fault = "does no positive work" if drives else "does not resist the motion"
    if per_unit is None:
        return MisfitError(
            f"The load {load} {fault}{where}: it lies on nothing that moves. Move it."
        )
    other = "holds the body, use `maximise_over`" if drives else "drives, use `minimise_over`"
    hint = "" if is_zero(per_unit) else f" For a load that {other}."
    return MisfitError(
        f"The load {load} {fault}{where}: it moves by {statement.sense * per_unit} in its own "
        "direction. Check its place and direction, the motion and the ranges." + hint
    )


def _idle(net: sp.Expr, variables: Ranges, limits: Condition) -> Objective:
    """Minus infinity where the net work can be negative, and no candidate elsewhere."""
    lead = sp.Symbol("_lead", real=True)
    wider = {**variables, lead: Range(sp.S.Zero, sp.S.One)}
    return Objective(net / lead, wider, all_of(limits, Sign(-net, ">")))


def essential(
    found: list[tuple[Condition, str]], domain: Domain, failure: str, remedy: str
) -> dict[Condition, str]:
    """Each limit with its reason, leaving out those that follow from the rest."""
    reasons: dict[Condition, str] = {}
    for condition, why in found:
        for limit in conjuncts(all_of(condition)):
            if _follows(limit, [*reasons], domain):
                continue
            if not can_hold(all_of(*reasons, limit), domain):
                others = "".join(f", and {readable(c, domain)} ({r})" for c, r in reasons.items())
                need = readable(limit, domain)
                needed = f"It would need {need}{others}. " if need.free_symbols else ""
                raise MisfitError(f"{failure}, since {why}. {needed}{remedy}")
            reasons[mapped(limit, lambda sign: without_fixed_factors(sign, domain))] = why
    for limit in list(reasons)[:-1]:
        if _follows(limit, [other for other in reasons if other != limit], domain):
            del reasons[limit]
    return reasons


def _follows(limit: Condition, others: list[Condition], domain: Domain) -> bool:
    """The prover is slow to fail on exponentials, and to keep a limit is always right."""

    def is_algebraic(condition: Condition) -> bool:
        return not any(sign.expr.has(sp.exp) for sign in signs(condition))

    premises = filter(is_algebraic, others)
    return is_algebraic(limit) and not can_hold(all_of(*premises, negated(limit)), domain)
