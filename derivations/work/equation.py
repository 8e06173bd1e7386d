"""The work equation of one mechanism: its terms, its limits, and the load that follows."""

from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.ring import Ring
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    Condition,
    Sign,
    all_of,
    conjuncts,
    from_sympy,
    map_signs,
    negation,
    signs,
    symbols_in,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition, without_fixed_factors
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.problem import Objective, Point
from yieldline.derivations.minimiser.roots import NoClosedFormError
from yieldline.derivations.terms.arrangement import Arrangement, Mention
from yieldline.derivations.terms.body import Body, Statement
from yieldline.derivations.terms.notation import in_plain_symbols, plain_ranges
from yieldline.derivations.terms.records import (
    Cracking,
    Pushing,
    Revolving,
    Sliding,
    Term,
)
from yieldline.derivations.work.cracking import with_levels
from yieldline.derivations.work.settling import (
    compose_values,
    condition_at,
    domain_without,
    equality_among,
    in_range,
    zeros,
)
from yieldline.derivations.work.stresses import can_hold
from yieldline.derivations.work.term_work import (
    DissipationOf,
    Work,
    laws_of,
    term_limits,
    term_work,
)
from yieldline.derivations.work.turning import without_turn
from yieldline.derivations.work.unknown import Linear, cannot_solve, linear_cases

_REMEDY = (
    "Widen a range, or change the motion so that no parts move into each other. "
    "With friction, a yield line crushes only in plane stress."
)


class IdleError(MisfitError):
    """The live load does no work in the sense that is asked for, so the motion gives no load."""


@dataclass(frozen=True)
class Limit:
    """An inequality that the motion must meet, and why."""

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
    # What a figure is drawn from: the body, and its own record of how it lies.
    body: Body
    layout: Any
    terms: tuple[Term, ...]
    # What takes part, of all that is placed on the body.
    met: frozenset[Mention] = frozenset()
    # The variables that are no longer free, in terms of those that are.
    settled: Point = field(default_factory=dict)
    # Why it can move for only one value of the inputs, if so, and a remedy.
    stuck: tuple[str, str] | None = None
    # In a stress field, what equilibrium fixes, in terms of the variables.
    solved: Point = field(default_factory=dict)
    # If it is solved for an `unknown`: -1 where the body needs at least the value, 1 at most.
    unknown_sense: int = 0
    # The variables that its arrangement has added.
    added: tuple[Quantity, ...] = ()
    # Whether it is one of several ways in which one declared mechanism can lie.
    has_siblings: bool = False

    @property
    def plug(self) -> Revolving | None:
        return next((term.plain for term in of_kind(self.terms, Revolving)), None)

    @property
    def gives_load(self) -> bool:
        """Whether the symbol sought takes part in it."""
        return bool(self.unknown_sense) or any(work.kind == "live" for work in self.works)


@dataclass(frozen=True)
class Setting:
    """What the work equations of one mechanism share. `declared` has its variables and inputs."""

    statement: Statement
    load: sp.Symbol
    declared: Domain
    dissipation_of: DissipationOf

    @property
    def variables(self) -> list[sp.Symbol]:
        return [x.plain for x in self.statement.variables]

    def with_variables(self, added: tuple[Quantity, ...]) -> "Setting":
        variables = self.statement.variables
        if not (new := tuple(x for x in added if x not in variables)):
            return self
        statement = replace(self.statement, variables=(*variables, *new))
        declared = self.declared.extended_by(plain_ranges(new))
        return replace(self, statement=statement, declared=declared)


def work_equations(
    setting: Setting, arrangement: Arrangement[Any], settled: Point
) -> list[WorkEquation]:
    """The work equation of one arrangement.

    One, or one for each solution where the limits leave only an equality to be met.
    """
    setting = setting.with_variables(arrangement.variables)
    statement, given = setting.statement, setting.declared
    own = {x: value for x, value in settled.items() if x in setting.variables}
    declared = domain_without(given, own) if own else given
    terms, loads = _terms(statement, arrangement, own)
    live = [Work(each.label, "live", in_plain_symbols(each.measure)) for each in loads]
    # A load that resists does negative work, and the least of minus that load is sought.
    per_unit = statement.sense * sp.Add(*(work.expr for work in live))
    per_unit = per_unit.xreplace({setting.load: sp.S.One})
    found = [
        (from_sympy(in_plain_symbols(limit)), "the declaration says so")
        for limit in statement.subject_to
    ]
    found += arrangement.limits.items()
    found += [
        (in_range({x: value}, given), f"{x} stays within its range") for x, value in own.items()
    ]
    found = [(condition_at(limit, own), why) for limit, why in found]
    pushes = all_of(*(limit for limit, _ in found), Sign(per_unit, ">"))
    # A motion that leaves the live load alone can still let the dead load break the body.
    is_found = arrangement.layout is not None
    is_idle = is_found and is_zero(per_unit) and bool(of_kind(terms, Pushing))
    is_idle |= statement.is_turned_round
    where = f" in '{statement.name}'" if statement.name else ""
    failure = (f"No motion is admissible{where}", _REMEDY + statement.body.advice_on_motion)
    if not is_idle and (is_zero(per_unit) or not can_hold(pushes, declared)):
        if not is_found:
            # The load is not to blame for limits that contradict each other.
            essential_limits(found, declared, *failure)
        raise _misdirected(statement, setting.load, per_unit if loads else None)
    laws = laws_of(terms, declared, setting.dissipation_of)
    needs = [(*limit, each.label) for each in terms for limit in term_limits(each, laws, declared)]
    found += [(condition_at(limit, own), why) for limit, why, _ in needs]
    why = "the load does positive work" if statement.sense > 0 else "the load resists"
    found.append((Sign(per_unit), why))
    reasons = essential_limits(found, declared, *failure)

    equality, stuck = equality_among([*reasons], declared), None
    if equality and (points := _solutions(equality, reasons[equality], setting, declared)):
        return _for_each(setting, arrangement, [compose_values(settled, point) for point in points])
    if equality:
        label = next((label for _, why, label in needs if why == reasons[equality]), "")
        words = statement.body.stuck_words(arrangement.layout, label)
        stuck = _stuck(equality, reasons[equality], words, declared)
    admissible = declared.extended_by({}, *reasons)
    works = [term_work(each, laws, admissible) for each in terms]
    net = sp.Add(*(work.expr if work.kind == "internal" else -work.expr for work in works))
    variables = {x: declared.ranges[x] for x in setting.variables if x not in own}
    cases = (Sign(s - value, "==") for s, value in settled.items() if s not in own)
    limits = all_of(*reasons, *cases)
    defined = {x: "that keeps roots out of the work" for x, _ in statement.body.restated}
    shown = [
        Limit(sp.Eq(s, v, evaluate=False), defined.get(s, "the parts lie so only there"))
        for s, v in settled.items()
    ]
    shown += [Limit(readable_condition(limit, declared), why) for limit, why in reasons.items()]
    mentions = statement.body.mentions
    objective = (
        _idle(net, variables, limits) if is_idle else Objective(net / per_unit, variables, limits)
    )
    equation = WorkEquation(
        statement.name,
        (*works, *([] if is_idle else live)),
        tuple(limit for limit in shown if limit.inequality != sp.true),
        objective
        if is_idle
        else with_levels(objective, of_kind(terms, Cracking), arrangement.variables),
        statement.body.moving_as(arrangement.layout),
        arrangement.layout,
        (*terms, *loads),
        frozenset(mentions[index] for index in arrangement.met),
        own,
        stuck,
        added=arrangement.variables,
    )
    if statement.is_turned_round:
        _check_limits_are_known(setting.load, reasons, settled)
        linear = linear_cases(works, setting.load, admissible)
        return [_for_unknown(equation, each, variables, limits, declared) for each in linear]
    return [equation]


def _check_limits_are_known(unknown: sp.Symbol, reasons: dict[Condition, str], at: Point) -> None:
    for limit, why in reasons.items():
        if unknown in symbols_in(limit):
            raise cannot_solve(unknown, f"a limit of the mechanism holds it ({why})")
    if sp.Tuple(*at, *at.values()).has(unknown):
        raise cannot_solve(unknown, "the shape of the mechanism depends on it")


def _for_unknown(
    equation: WorkEquation, linear: Linear, variables: Ranges, limits: Condition, domain: Domain
) -> WorkEquation:
    limits, shown = all_of(limits, linear.condition), [*equation.limits]
    if linear.condition != ALWAYS:
        shown.append(Limit(readable_condition(linear.condition, domain), "the same parts yield"))
    objective = (
        Objective(linear.margin, variables, limits)
        if linear.side
        else _idle(linear.rest, variables, limits)
    )
    return replace(equation, objective=objective, limits=tuple(shown), unknown_sense=-linear.side)


def _terms(
    statement: Statement, arrangement: Arrangement[Any], values: Point
) -> tuple[tuple[Term, ...], tuple[Pushing, ...]]:
    """All but the live loads, and those, with the values put in."""
    terms, loads = arrangement.terms, arrangement.live
    if arrangement.has_stated_motions:
        terms, loads = (*terms, *statement.terms), (*loads, *statement.live)
    for term in (*terms, *loads):
        if any(isinstance(e, sp.Expr) and e.has(FAR.plain) for e in vars(term).values()):
            raise InputError(
                f"The work of '{term.label}' has no end, as it runs to oo where something moves. "
                'Keep what moves finite. For an endless row of bays, declare one with "symmetry".'
            )
    if not values:
        return terms, loads
    declared = {x: values[x.plain] for x in statement.variables if x.plain in values}
    terms, loads = with_values((terms, loads), {**values, **declared})
    try:
        # A face that has closed up, or no longer jumps, has no angle and does no work.
        gone = [t for t in of_kind(terms, Sliding) if is_zero((t.area * t.jump) ** 2)]
        terms = tuple(term for term in terms if term not in gone)
        for term in (*terms, *loads):
            Ring(*(part for part in vars(term).values() if isinstance(part, sp.Expr)))
    except ZeroDivisionError:
        raise IdleError("The motion is infinite where the material would admit it.") from None
    return tuple(map(without_turn, terms)), loads


def _solutions(equality: Sign, why: str, setting: Setting, domain: Domain) -> list[Point]:
    # The last variable goes first, as it is more often a speed than a size.
    variables = [x for x in reversed(setting.variables) if x in domain.ranges]
    try:
        return zeros(equality.expr, variables, domain)
    except NoClosedFormError:
        raise InputError(
            f"The motion must meet {equality.expr} = 0, since {why}, and that cannot be solved "
            "for a variable. State the motion along that face, or by other variables."
        ) from None


def _for_each(
    setting: Setting, arrangement: Arrangement[Any], points: list[Point]
) -> list[WorkEquation]:
    found, errors = [], []
    for point in points:
        try:
            found += work_equations(setting, arrangement, point)
        except MisfitError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _stuck(equality: Sign, why: str, words: tuple[str, str], domain: Domain) -> tuple[str, str]:
    """Words for a motion that only one value of the inputs admits, and a remedy."""
    need = readable_condition(Sign(equality.expr, "=="), domain)
    return f"{words[0]} only if {need.lhs} = {need.rhs}, since {why}", words[1]


def _misdirected(statement: Statement, load: sp.Symbol, per_unit: sp.Expr | None) -> MisfitError:
    where, drives = f" in '{statement.name}'" if statement.name else "", statement.sense > 0
    fault = "does no positive work" if drives else "does not resist the motion"
    if per_unit is None:
        return IdleError(f"The load {load} {fault}{where}: it lies on nothing that moves. Move it.")
    other = "holds the body, use `maximise_over`" if drives else "drives, use `minimise_over`"
    hint = "" if is_zero(per_unit) else f" For a load that {other}."
    return IdleError(
        f"The load {load} {fault}{where}: it moves by {statement.sense * per_unit} in its own "
        "direction. Check its place and direction, the motion and the ranges." + hint
    )


def _idle(net: sp.Expr, variables: Ranges, limits: Condition) -> Objective:
    """Minus infinity where the net work can be negative, and no candidate elsewhere."""
    lead = sp.Symbol("_lead", real=True)
    wider = {**variables, lead: Range(sp.S.Zero, sp.S.One)}
    return Objective(net / lead, wider, all_of(limits, Sign(-net, ">")))


def essential_limits(
    found: list[tuple[Condition, str]], domain: Domain, failure: str, remedy: str
) -> dict[Condition, str]:
    """Each limit with its reason, leaving out those that follow from the rest."""
    reasons: dict[Condition, str] = {}
    for condition, why in found:
        for limit in conjuncts(all_of(condition)):
            if _follows(limit, [*reasons], domain):
                continue
            if not can_hold(all_of(*reasons, limit), domain):
                others = "".join(
                    f", and {readable_condition(c, domain)} ({r})" for c, r in reasons.items()
                )
                need = readable_condition(limit, domain)
                needed = f"It would need {need}{others}. " if need.free_symbols else ""
                raise MisfitError(f"{failure}, since {why}. {needed}{remedy}")
            reasons[map_signs(limit, lambda sign: without_fixed_factors(sign, domain))] = why
    for limit in list(reasons)[:-1]:
        if _follows(limit, [other for other in reasons if other != limit], domain):
            del reasons[limit]
    return reasons


def _follows(limit: Condition, others: list[Condition], domain: Domain) -> bool:
    """The prover is slow to fail on exponentials, and to keep a limit is always right."""

    def is_algebraic(condition: Condition) -> bool:
        return not any(sign.expr.has(sp.exp) for sign in signs(condition))

    premises = filter(is_algebraic, others)
    return is_algebraic(limit) and not can_hold(all_of(*premises, negation(limit)), domain)
