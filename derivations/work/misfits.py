"""Account for each arrangement that makes no mechanism: refuse it, or say where it is left out."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.errors import InputError
from yieldline.derivations.logic.conditions import (
    ALWAYS,
    Condition,
    all_of,
    any_of,
    closure,
    conjuncts,
    symbols_in,
    to_sympy,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition
from yieldline.derivations.logic.plain import has_room, outside, plainest_condition
from yieldline.derivations.terms.arrangement import Misfit, OffBodyError
from yieldline.derivations.terms.body import Statement

Limits = Collection[Condition]
# A longer condition would tell the reader nothing.
_MOST_OPERATIONS = 40


@dataclass(frozen=True)
class Omission:
    """Where a mechanism is left out, which is True if that is too long to state, and why."""

    mechanism: str
    where: sp.Basic
    reason: str


def omissions(
    name: str, misfits: Sequence[Misfit], kept: Sequence[Limits], domain: Domain
) -> Iterator[Omission]:
    """Where a mechanism is left out, and why.

    One for each reason. The limits that the `kept` arrangements all have go without saying.
    """
    places: dict[str, list[Condition]] = {}
    for misfit in misfits:
        own = [limit for limit in misfit.limits if not all(limit in each for each in kept)]
        reason = str(misfit.error).split(". ")[0].rstrip(".")
        places.setdefault(reason, []).append(all_of(*own))
    for reason, conditions in places.items():
        where = any_of(*conditions)
        is_short = sp.count_ops(to_sympy(where)) <= _MOST_OPERATIONS
        yield Omission(name, readable_condition(where, domain) if is_short else sp.true, reason)


def requirements(
    statement: Statement, misfits: Sequence[Misfit], kept: Sequence[Limits], domain: Domain
) -> tuple[dict[Condition, str], list[Misfit]]:
    """What the inputs must meet to keep each load on the body, and the other misfits.

    Otherwise a mechanism would drop out with its load, and leave its competitors to govern.
    """
    variables = {x.plain for x in statement.variables}
    inputs = Domain({s: span for s, span in domain.ranges.items() if s not in variables}).interior()
    off: dict[str, list[Condition]] = {}
    others = []
    for misfit in misfits:
        if isinstance(misfit.error, OffBodyError):
            load, points = misfit.error.load, misfit.error.points
            where = all_of(*(c for c in misfit.limits if not symbols_in(c) & variables))
            stands = not any(part.has(*variables) for point in points for part in point)
            if where != ALWAYS and (
                (stands and statement.body.is_fixed(variables))
                or not any(has_room(domain, where, *limits) for limits in kept)
            ):
                off.setdefault(misfit.error.need, []).append(where)
                continue
            if load and stands and not (load.is_live and len(statement.live_sizes) == 1):
                raise InputError(
                    f"'{load.label}' at {list(load.points)} lies on no block for some values of "
                    "the variables. Give `body` or `surface` if it then stands on what is at rest, "
                    "or keep it on the blocks with `subject_to`."
                )
        others.append(misfit)
    found = {
        limit: words
        for words, places in off.items()
        for limit in conjuncts(closure(plainest_condition(outside(any_of(*places)), inputs)))
    }
    return found, others
