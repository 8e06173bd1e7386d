"""The work equations of one mechanism, which compete: one for each way in which it can lie."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.arrangements import join_arrangements
from yieldline.derivations.limits import MOST_REGIMES, check_count
from yieldline.derivations.logic.conditions import Condition, all_of, from_sympy
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.terms.arrangement import Arrangement, Misfit, UntreatedError
from yieldline.derivations.terms.body import Body
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.work.equation import IdleError, Setting, WorkEquation, work_equations
from yieldline.derivations.work.misfits import Omission, omissions, requirements
from yieldline.derivations.work.settling import compose_values, domain_without, in_range, places_of


@dataclass(frozen=True)
class Competitors:
    """The work equations of one mechanism, and what they leave out."""

    equations: list[WorkEquation]
    omitted: list[Omission]
    # What the inputs must meet, each with its reason.
    requires: dict[Condition, str]


def competing_equations(setting: Setting) -> Competitors:
    """Set up a work equation for each arrangement of a mechanism, and for each of its jumps."""
    statement = setting.statement
    limits = all_of(*(from_sympy(in_plain_symbols(limit)) for limit in statement.subject_to))
    allowed = setting.declared.extended_by({}, limits)
    if restated := dict(statement.body.restated):
        allowed = domain_without(allowed, restated).extended_by({}, in_range(restated, allowed))
    found = _arrangements(statement.body, allowed, statement.sense)
    misfits = of_kind(found, Misfit)
    equations, names, kept = [], [], []
    for each in of_kind(found, Arrangement):
        try:
            own = work_equations(setting, each, restated)
        except MisfitError as error:
            misfits.append(Misfit(each.limits, error))
            continue
        equations += own
        names += [each.name] * len(own)
        kept.append(each.limits)
    for name, equation in _at_jumps(setting, statement.body, found, allowed, restated, set()):
        equations.append(equation)
        names.append(name)
        check_count(equations, "arrangements", MOST_REGIMES)
    if misfits and not any(equation.gives_load for equation in equations):
        raise misfits[0].error
    requires, misfits = requirements(statement, misfits, kept, allowed.interior())
    misfits = [misfit for misfit in misfits if not isinstance(misfit.error, IdleError)]
    omitted = [*omissions(statement.name, misfits, kept, allowed)]
    named = [
        replace(each, name=_named(statement.name, names, n), has_siblings=len(equations) > 1)
        for n, each in enumerate(equations)
    ]
    return Competitors(named, omitted, requires)


def _arrangements(body: Body, allowed: Domain, sense: int) -> list[Arrangement[Any] | Misfit]:
    return join_arrangements(body.arrangements(allowed, sense), allowed)


def _body_at(body: Body, point: Point, general: Arrangement[Any]) -> Body | None:
    try:
        return body.at(point, general.layout)
    except ZeroDivisionError:
        return None


def _at_jumps(
    setting: Setting,
    body: Body,
    found: list[Any],
    domain: Domain,
    settled: Point,
    seen: set[object],
    words: tuple[str, ...] = (),
) -> Iterator[tuple[str, WorkEquation]]:
    """A line that reaches something weaker does less work than one just short of it.

    So each place where it can is an arrangement of its own, and so is each pair of such places.
    """
    for general in of_kind(found, Arrangement):
        for jump in general.jumps:
            for point in places_of(jump, all_of(*general.limits), setting.variables, domain):
                whole = compose_values(settled, point)
                if frozenset(whole.items()) in seen:
                    continue
                seen.add(frozenset(whole.items()))
                narrower = domain_without(domain, point).extended_by({}, in_range(point, domain))
                if (there := _body_at(body, point, general)) is None:
                    continue
                try:
                    special = _arrangements(there, narrower, setting.statement.sense)
                except UntreatedError:
                    raise
                except InputError:
                    # The parts lose their shape there, so the general arrangement's limit stands.
                    continue
                more = (*words, jump.words)
                for each in of_kind(special, Arrangement):
                    name = ", ".join(filter(None, (each.name, *more)))
                    yield from ((name, equation) for equation in _or_none(setting, each, whole))
                yield from _at_jumps(setting, there, special, narrower, whole, seen, more)


def _or_none(setting: Setting, arrangement: Arrangement[Any], settled: Point) -> list[WorkEquation]:
    try:
        return work_equations(setting, arrangement, settled)
    except MisfitError:
        return []


def _named(mechanism: str, names: list[str], index: int) -> str:
    """Arrangements of the same name are numbered."""
    own = names[index]
    number = f"arrangement {names[: index + 1].count(own)}" if names.count(own) > 1 else ""
    return ", ".join(filter(None, (mechanism, own, number)))
