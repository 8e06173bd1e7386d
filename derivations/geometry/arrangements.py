"""Every way in which the parts of a body can lie, each with its limits and its terms.

One arrangement is worked out at a reference point where the parts are sound. Wherever its
recorded conditions fail and the parts still fit, another reference is taken.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider, coordinates_at
from yieldline.derivations.geometry.endless import at_infinity
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.limits import MOST_ARRANGEMENTS
from yieldline.derivations.logic.conditions import NEVER, Condition, all_of, any_of
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.plain import by_factors, has_room, outside
from yieldline.derivations.terms.arrangement import Arrangement, Found, Misfit

_TRIES = 40
# Floating point cannot be trusted with shapes more distorted than this.
MOST_AWKWARD = 1e5


Fits = Iterable[tuple[Condition, str]]
Outlines = Sequence[tuple[Vector, ...]]
Fault = Callable[[Values], str | None]


def explore_arrangements(
    domain: Domain,
    shapes: Outlines,
    fault: Fault,
    fit: Callable[[Decider], Fits],
    arranged: Callable[[Decider], Arrangement[Found]],
    parts: str,
    is_endless: bool = False,
) -> Iterator[Arrangement[Found] | Misfit]:
    """Find each way in which some parts can lie. `parts` is the word for them in errors."""
    if is_endless:
        domain = domain.extended_by({FAR.plain: FAR.facts.range})
    covered: Condition = NEVER
    fitting: Condition = NEVER
    for _ in range(MOST_ARRANGEMENTS):
        reference, words = _reference(shapes, fault, domain, covered, fitting)
        if reference is None:
            if covered == NEVER:
                raise InputError(
                    words
                    or f"The {parts} have corners that coincide or are not real, "
                    "or the limits never hold."
                )
            return
        decider = Decider(domain, reference)
        fits = [(by_factors(at_infinity(each), domain), reason) for each, reason in fit(decider)]
        # The condition that rules out most goes first, since the others may follow from it.
        for each, reason in sorted(fits, key=lambda pair: domain.where(pair[0]).sum()):
            decider.require(each, reason)
        fitting = all_of(*(each for each, _ in fits))
        try:
            yield arranged(decider)
        except MisfitError as error:
            yield Misfit(decider.recorded, error)
        covered = any_of(covered, all_of(*decider.recorded))
        # For an arrangement too rare for the samples, this has the prover add a point.
        has_room(domain, fitting, outside(covered))
    raise InputError(
        f"The {parts} can lie in more than {MOST_ARRANGEMENTS} ways. "
        "Narrow the ranges, or add `subject_to`, so that corners and loads keep their order."
    )


def join_arrangements(
    found: Iterable[Arrangement[Found] | Misfit], declared: Domain
) -> list[Arrangement[Found] | Misfit]:
    """Make one of arrangements that differ only in a decision which changed nothing."""
    kept, domain = list(found), declared.interior()
    for first, second in permutations(of_kind(kept, Arrangement), 2):
        if replace(first, limits=second.limits) == second:
            shared = {limit: why for limit, why in first.limits.items() if limit in second.limits}
            beyond = [outside(all_of(*each.limits)) for each in (first, second)]
            for limits in (shared, first.limits):
                covers = limits is shared or not has_room(domain, *second.limits, beyond[0])
                if covers and not has_room(domain, *limits, *beyond):
                    met = first.met | second.met
                    jumps = tuple(dict.fromkeys(first.jumps + second.jumps))
                    kept[kept.index(first)] = replace(first, limits=limits, met=met, jumps=jumps)
                    kept.remove(second)
                    return join_arrangements(kept, declared)
    return kept


def _reference(
    shapes: Outlines, fault: Fault, domain: Domain, covered: Condition, fitting: Condition
) -> tuple[Values | None, str]:
    """A sound point that is not yet covered, or else what is wrong at the best proportioned one."""
    awkward = np.atleast_1d(awkwardness(shapes, domain.points))
    rows = np.flatnonzero(~domain.where(covered) & (awkward < MOST_AWKWARD))
    rows = rows[np.lexsort((awkward[rows], ~domain.where(fitting)[rows]))]
    spread = rows[_TRIES :: max(1, len(rows) // _TRIES)]
    first = ""
    for number, row in enumerate([*rows[:_TRIES], *spread]):
        point = {symbol: float(values[row]) for symbol, values in domain.points.items()}
        if FAR.plain in point:
            # Far enough for floating point to see the parts as they lie in the limit.
            del point[FAR.plain]
            sizes = (np.abs(coordinates_at(shape, point)).max() for shape in shapes)
            point[FAR.plain] = 30 * float(max(1.0, *sizes, *map(abs, point.values())))
        words = fault(point)
        if words is None:
            return point, ""
        if number == 0:
            used = sp.Tuple(*shapes).free_symbols
            example = ", ".join(f"{s} = {value:.3g}" for s, value in point.items() if s in used)
            first = f"{words}{example and f' (as at {example})'}."
    return None, first


def awkwardness(shapes: Outlines, points: Values) -> Array:
    """The size of the whole over the least distance between corners of one shape."""
    placed = [coordinates_at(shape, points) for shape in shapes]
    with np.errstate(all="ignore"):
        gaps = [
            np.linalg.norm(a - b, axis=0) for o in placed for i, a in enumerate(o) for b in o[:i]
        ]
        size = np.ptp(np.concatenate(placed), axis=0).max(axis=0)
        return np.asarray(np.nan_to_num(size / np.min(gaps, axis=0), nan=np.inf, posinf=np.inf))
