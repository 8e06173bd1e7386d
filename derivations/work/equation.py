"""The work equation of one mechanism: its terms, its limits, and the load that follows."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.tidying import Signs, size, tidy
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.frames.linkage import Linkage
from yieldline.derivations.geometry.arrangements import Arrangement
from yieldline.derivations.geometry.contacts import Layout
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import (
    NEVER,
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
from yieldline.derivations.logic.inequalities import readable, signs_on, without_fixed_factors
from yieldline.derivations.logic.ranges import ROUNDING, Range, Ranges
from yieldline.derivations.minimiser.problem import Objective
from yieldline.derivations.slabs.pattern import Pattern
from yieldline.derivations.statics.record import Statics
from yieldline.derivations.work.dissipation import OPENING, Dissipation, in_field
from yieldline.derivations.work.notation import expanded, plain_ranges
from yieldline.derivations.work.statement import Geometry, Statement
from yieldline.derivations.work.stresses import can_hold
from yieldline.derivations.work.terms import (
    Folding,
    Pushing,
    Revolving,
    Sliding,
    Straining,
    Stretching,
    Term,
    Turning,
)
from yieldline.derivations.work.turning import opening_at_ends, turning_work

DissipationOf = Callable[[Material], Dissipation]
Laws = Mapping[Term, Dissipation]


@dataclass(frozen=True)
class Work:
    label: str
    kind: Literal["internal", "dead", "live"]
    expr: sp.Expr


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
    found += [limit for each in terms for limit in _limits(each, laws, declared)]
    why = "the load does positive work" if statement.sense > 0 else "the load resists"
    found.append((Sign(per_unit), why))
    remedy = "Widen a range, or change the motion so that no parts move into each other."
    reasons = essential(found, declared, f"No motion is admissible{where}", remedy)
    admissible = declared.extended({}, *reasons)
    works = [_work(each, laws, admissible) for each in terms]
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
    )


def _misdirected(statement: Statement, load: sp.Symbol, per_unit: sp.Expr | None) -> MisfitError:
    where, drives = f" in '{statement.name}'" if statement.name else "", statement.sense > 0
    fault = "does no positive work" if drives else "does not resist the motion"
    if per_unit is None:
        return MisfitError(
            f"The load {load} {fault}{where}: it lies on nothing that moves. Move it."
        )
    other = "holds the body, use `maximise_over`" if drives else "drives, use `minimise_over`"
    return MisfitError(
        f"The load {load} {fault}{where}: it moves by {statement.sense * per_unit} in its own "
        "direction. Check its place and direction, the motion and the ranges."
        + f" For a load that {other}."
        * (not is_zero(per_unit))
    )


def _idle(net: sp.Expr, variables: Ranges, limits: Condition) -> Objective:
    """Minus infinity where the net work can be negative, and no candidate elsewhere."""
    lead = sp.Symbol("_lead", real=True)
    wider = {**variables, lead: Range(sp.S.Zero, sp.S.One)}
    return Objective(net / lead, wider, all_of(limits, Sign(-net, ">")))


def _limits(term: Term, laws: Laws, domain: Domain) -> Iterator[tuple[Condition, str]]:
    sizes = {}
    if isinstance(term, Sliding | Turning):
        for angle in opening_at_ends(term) if isinstance(term, Turning) else [term.angle]:
            allowed = _at_angle(laws[term].admissible, angle, domain)
            yield allowed, f"the material of '{term.label}' admits no other jump"
    if isinstance(term, Sliding) and not term.is_found:
        sizes = {"area": term.area, "jump": term.jump}
    elif isinstance(term, Straining):
        yield laws[term].admissible, f"the material of '{term.label}' admits no other strain"
        sizes = {"volume": term.volume}
    elif isinstance(term, Revolving):
        _check_it_widens(term, laws[term], domain)
        sizes = {"depth": term.depth, "first radius": term.start}
    elif isinstance(term, Stretching):
        sizes = {"yield force": term.force}
    for name, value in sizes.items():
        yield Sign(expanded(value)), f"the {name} of '{term.label}' is not negative"


def _check_it_widens(term: Revolving, law: Dissipation, domain: Domain) -> None:
    closing = {OPENING: Range(-sp.S.One, sp.S.Zero)}
    if domain.extended(closing).opened().possible(law.admissible):
        raise InputError(
            f"'{term.material}' admits a jump that closes, so the surface of '{term.label}' could "
            "narrow. Only surfaces that widen are derived: give a condition without a limit in "
            "compression, or narrow the ranges of its strengths."
        )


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
                needed = (
                    "" if limit == NEVER else f"It would need {readable(limit, domain)}{others}. "
                )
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


def _work(term: Term, laws: Laws, domain: Domain) -> Work:
    if isinstance(term, Pushing):
        return Work(term.label, "dead", expanded(term.measure))
    if isinstance(term, Folding | Revolving):
        return Work(term.label, "internal", term.work)
    if isinstance(term, Stretching):
        stretch = expanded(term.stretch)
        shortened = sp.S.Zero if term.tension_only else -stretch
        cases = [(stretch, Sign(stretch)), (shortened, Sign(-stretch))]
        return Work(term.label, "internal", expanded(term.force) * _chosen(cases, domain))
    if isinstance(term, Turning):
        return Work(term.label, "internal", turning_work(term, laws[term], domain))
    if isinstance(term, Straining):
        return Work(
            term.label, "internal", expanded(term.volume) * _chosen(laws[term].branches, domain)
        )
    return Work(term.label, "internal", _sliding_work(term, laws[term], domain))


def _sliding_work(term: Sliding, law: Dissipation, domain: Domain) -> sp.Expr:
    extent, sine = expanded(term.area * term.jump), sp.sin(expanded(term.angle))
    whens = [_at_angle(when, term.angle, domain) for _, when in law.branches]
    if radicands(sine) and any(radicands(work) for work, _ in law.branches):
        rooted = sp.Mul(*(factor for factor in sp.Mul.make_args(extent) if radicands(factor)))
        works = [_multiplied_in(work, rooted, sine) for work, _ in law.branches]
        extent /= rooted
    else:
        works = [sp.sympify(work.xreplace({OPENING: sine})) for work, _ in law.branches]
        if all(sine.free_symbols <= work.free_symbols for work, _ in law.branches):
            works = [tidy(work, signs_on(domain)) for work in works]
    work = extent * _chosen(list(zip(works, whens, strict=True)), domain)
    if work.has(sp.Piecewise):
        return work
    # The form area × dissipation is the easier to follow, unless another is much shorter.
    shorter = tidy(simplify_roots(work, domain.sign), signs_on(domain))
    return shorter if size(shorter) < 0.9 * size(work) else work


def _multiplied_in(work: sp.Expr, extent: sp.Expr, sine: sp.Expr) -> sp.Expr:
    """Take the extent inside the roots of the work, where it clears those in the sine."""
    whole, opening = sp.Dummy(positive=True), sp.Dummy(real=True)
    scaled = simplify_roots(
        whole * work.xreplace({OPENING: opening / whole}), lambda f: int(f == whole)
    )
    return tidy(scaled, Signs(lambda _: 0, lambda _: 0)).xreplace(
        {whole: extent, opening: extent * sine}
    )


def _chosen(cases: Sequence[tuple[sp.Expr, Condition]], domain: Domain) -> sp.Expr:
    """A choice among formulas that agree where they meet, without those that are never needed."""
    needed = list(cases)
    for case in reversed(cases):
        others = [other for other in needed if other is not case]
        if others and not can_hold(all_of(*(negated(when) for _, when in others)), domain):
            needed = others
    branches = [(value, readable(when, domain)) for value, when in needed[:-1]]
    return sp.Piecewise(*branches, (needed[-1][0], True))
