"""The work equations of one mechanism, which compete: one for each way in which it can lie."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.frames.linkage import linkages
from yieldline.derivations.geometry.arrangements import Arrangement, Misfit, arrangements, joined
from yieldline.derivations.geometry.jumps import scene_at
from yieldline.derivations.geometry.scene import Scene
from yieldline.derivations.limits import MOST_REGIMES, check_count
from yieldline.derivations.logic.conditions import Condition, all_of, from_sympy
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.slabs.jumps import plan_at
from yieldline.derivations.slabs.pattern import patterns
from yieldline.derivations.slabs.plan import Plan
from yieldline.derivations.work.equation import IdleError, Setting, WorkEquation, work_equations
from yieldline.derivations.work.misfits import Omission, omissions, requirements
from yieldline.derivations.work.notation import expanded
from yieldline.derivations.work.settling import in_range, places_of, then, without
from yieldline.derivations.work.statement import Geometry


@dataclass(frozen=True)
class Competing:
    equations: list[WorkEquation]
    omitted: list[Omission]
    # What the inputs must meet, each with its reason.
    requires: dict[Condition, str]


def competing(setting: Setting) -> Competing:
    statement = setting.statement
    limits = all_of(*(from_sympy(expanded(limit)) for limit in statement.subject_to))
    allowed = setting.declared.extended({}, limits)
    found: list[Any] = [None]
    if statement.scene:
        found = _arrangements(statement.scene, allowed, statement.sense)
    misfits = [each for each in found if isinstance(each, Misfit)]
    equations, names, kept = [], [], []
    for each in (each for each in found if not isinstance(each, Misfit)):
        try:
            own = work_equations(setting, each, {})
        except MisfitError as error:
            misfits.append(Misfit(each.limits if each else {}, error))
            continue
        equations += own
        names += [each.name if each else ""] * len(own)
        kept.append(each.limits if each else {})
    for name, equation in _at_jumps(setting, statement.scene, found, allowed, {}, set()):
        equations.append(equation)
        names.append(name)
        check_count(equations, "arrangements", MOST_REGIMES)
    if misfits and not any(equation.has_live_work for equation in equations):
        raise misfits[0].error
    requires, misfits = requirements(statement, misfits, kept, allowed.opened())
    misfits = [misfit for misfit in misfits if not isinstance(misfit.error, IdleError)]
    omitted = [*omissions(statement.name, misfits, kept, allowed)]
    named = [replace(e, name=_named(statement.name, names, n)) for n, e in enumerate(equations)]
    return Competing(named, omitted, requires)


def _arrangements(scene: Geometry, allowed: Domain, sense: int) -> list[Arrangement[Any] | Misfit]:
    if isinstance(scene, Scene):
        return joined(arrangements(scene, allowed), allowed)
    if isinstance(scene, Plan):
        return joined(patterns(scene, allowed, sense), allowed)
    return joined(linkages(scene, allowed, sense), allowed)


def _at_jumps(
    setting: Setting,
    scene: Geometry | None,
    found: list[Any],
    domain: Domain,
    settled: Point,
    seen: set[object],
    words: tuple[str, ...] = (),
) -> Iterator[tuple[str, WorkEquation]]:
    """A line that reaches something weaker does less work than one just short of it.

    So each place where it can is an arrangement of its own, and so is each pair of such places.
    """
    for general in (each for each in found if isinstance(each, Arrangement)):
        for jump in general.jumps:
            for point in places_of(jump, all_of(*general.limits), setting.variables, domain):
                whole = then(settled, point)
                if scene is None or frozenset(whole.items()) in seen:
                    continue
                seen.add(frozenset(whole.items()))
                narrower = without(domain, point).extended({}, in_range(point, domain))
                there = _placed(scene, point, general)
                try:
                    special = (
                        _arrangements(there, narrower, setting.statement.sense) if there else []
                    )
                except InputError:
                    # The parts lose their shape there, so the general arrangement's limit stands.
                    continue
                more = (*words, jump.words)
                for each in (each for each in special if isinstance(each, Arrangement)):
                    name = ", ".join(filter(None, (each.name, *more)))
                    yield from ((name, equation) for equation in _or_none(setting, each, whole))
                yield from _at_jumps(setting, there, special, narrower, whole, seen, more)


def _placed(scene: Geometry, point: Point, general: Arrangement[Any]) -> Geometry | None:
    """The body with the values put in. None if nothing is left of it that could move."""
    try:
        if isinstance(scene, Scene):
            blocks = scene_at(scene, point)
            return blocks if blocks.shapes else None
        if isinstance(scene, Plan):
            plan = plan_at(scene, point, general.layout.motion)
            return plan if plan.tiles else None
    except ZeroDivisionError:
        return None
    return with_values(scene, point)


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
