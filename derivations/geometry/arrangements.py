"""Every way in which the blocks can lie, each with its limits and its terms.

One arrangement is worked out at a reference point where the blocks are sound. Wherever its
recorded conditions fail and the blocks still fit, another reference is taken.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from importlib import import_module
from itertools import permutations
from types import ModuleType
from typing import Generic, TypeVar

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.numeric import Array, Values
from yieldline.derivations.algebra.vectors import Vector, minus
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.contacts import Layout, layout
from yieldline.derivations.geometry.deciding import Decider, numbers
from yieldline.derivations.geometry.facets import Facet, without
from yieldline.derivations.geometry.jumps import jumps_of
from yieldline.derivations.geometry.parts import Jump
from yieldline.derivations.geometry.placing import Placing
from yieldline.derivations.geometry.scene import Scene, Shape
from yieldline.derivations.geometry.surfaces import surface_of
from yieldline.derivations.geometry.yield_lines import curved, flat, merged
from yieldline.derivations.limits import MOST_ARRANGEMENTS
from yieldline.derivations.logic.conditions import NEVER, Condition, Sign, all_of, any_of
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.plain import by_factors, has_room, outside
from yieldline.derivations.work.terms import Pushing, Stretching, Term

_TRIES = 40
# Floating point cannot be trusted with shapes more distorted than this.
_MOST_AWKWARD = 1e5


Found = TypeVar("Found")
Fits = Iterable[tuple[Condition, str]]
Outlines = Sequence[tuple[Vector, ...]]
Fault = Callable[[Values], str | None]


@dataclass(frozen=True)
class Arrangement(Generic[Found]):
    limits: dict[Condition, str]
    layout: Found
    terms: tuple[Term, ...]
    live: tuple[Pushing, ...]
    name: str = ""
    # The indices of those of the body's `mentions` that take part.
    met: frozenset[int] = field(default=frozenset(), compare=False)
    jumps: tuple[Jump, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class Misfit:
    """An arrangement in which the parts make no mechanism."""

    limits: dict[Condition, str]
    error: MisfitError


def arrangements(scene: Scene, declared: Domain) -> Iterator[Arrangement[Layout] | Misfit]:
    space = import_module(f"{__package__}.{'polygons' if scene.dimensions == 2 else 'polyhedra'}")
    sweeps = dict(_least_sweep(shape, scene) for shape in scene.shapes if shape.spiral)
    domain = declared.extended({}, *sweeps).opened()

    def fit(decider: Decider) -> Fits:
        fits = list(space.fit(scene, decider))
        return _failing_somewhere(fits, scene, domain) if sweeps else fits

    arranged = partial(_arranged, scene, space, surface_of(scene, domain), sweeps)
    return explored(domain, outlines(scene), partial(space.fault, scene), fit, arranged, "blocks")


def explored(
    domain: Domain,
    shapes: Outlines,
    fault: Fault,
    fit: Callable[[Decider], Fits],
    arranged: Callable[[Decider], Arrangement[Found]],
    parts: str,
) -> Iterator[Arrangement[Found] | Misfit]:
    """Each arrangement in turn. `parts` is the word for what is arranged."""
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
        fits = [(by_factors(each, domain), reason) for each, reason in fit(decider)]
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


def joined(
    found: Iterable[Arrangement[Found] | Misfit], declared: Domain
) -> list[Arrangement[Found] | Misfit]:
    """Make one of arrangements that differ only in a decision which changed nothing."""
    kept, domain = list(found), declared.opened()
    for first, second in permutations([e for e in kept if isinstance(e, Arrangement)], 2):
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
                    return joined(kept, declared)
    return kept


def _least_sweep(shape: Shape, scene: Scene) -> tuple[Condition, str]:
    """The pole of a straight spiral is at infinity, and near there rounding swamps the work."""
    assert shape.spiral
    if shape.is_fan:
        return Sign(shape.spiral._sweep), f"the sweep of {shape.name} is not negative"
    # A weight's work is a difference of cubes of the radius, so it is swamped sooner.
    least = sp.Rational(1, 10**3 if any(p.kind == "weight" for p in scene.placed) else 10**5)
    return Sign(shape.spiral._sweep - least), f"the pole of {shape.name} is not at infinity"


def _failing_somewhere(
    fits: list[tuple[Condition, str]], scene: Scene, domain: Domain
) -> list[tuple[Condition, str]]:
    """Among spirals the prover can seldom decide, so samples do.

    A limit missed in this way lets more mechanisms compete, which can only lower the load.
    """
    sound = awkwardness(outlines(scene), domain.points) < _MOST_AWKWARD
    return [(fit, reason) for fit, reason in fits if (sound & ~domain.where(fit)).any()]


def _arranged(
    scene: Scene,
    space: ModuleType,
    surface: list[Facet],
    limits: dict[Condition, str],
    decider: Decider,
) -> Arrangement[Layout]:
    found = layout(scene, space, surface, decider)
    terms: list[Term] = [t for c in found.contacts for t in flat(c, scene.thickness, decider)]
    terms += [t for shape in scene.shapes if shape.spiral for t in curved(shape, scene, decider)]
    placing, live = Placing(scene, found, space, decider), []
    count = len(scene.placed)
    met = {count + contact.joint for contact in found.contacts if contact.joint is not None}
    free = [face.facet for face in found.free]
    for index, points in enumerate(scene.free, count + len(scene.joints)):
        met |= {index} if without(free, Facet(points), decider)[0] else set()
    for index, part in enumerate(scene.placed):
        for each in placing.terms(part):
            is_idle = isinstance(each, Stretching) and part.kind == "smeared" and each.stretch == 0
            met |= set() if is_idle else {index}
            if part.is_live and isinstance(each, Pushing):
                live.append(each)
            else:
                terms.append(each)
    limits = limits | decider.recorded
    jumps = tuple(jumps_of(scene, found, decider))
    return Arrangement(limits, found, tuple(merged(terms)), tuple(live), "", frozenset(met), jumps)


def _reference(
    shapes: Outlines, fault: Fault, domain: Domain, covered: Condition, fitting: Condition
) -> tuple[Values | None, str]:
    """A sound point that is not yet covered, or else what is wrong at the best proportioned one."""
    awkward = np.atleast_1d(awkwardness(shapes, domain.points))
    rows = np.flatnonzero(~domain.where(covered) & (awkward < _MOST_AWKWARD))
    rows = rows[np.lexsort((awkward[rows], ~domain.where(fitting)[rows]))]
    spread = rows[_TRIES :: max(1, len(rows) // _TRIES)]
    first = ""
    for number, row in enumerate([*rows[:_TRIES], *spread]):
        point = {symbol: float(values[row]) for symbol, values in domain.points.items()}
        words = fault(point)
        if words is None:
            return point, ""
        if number == 0:
            used = sp.Tuple(*shapes).free_symbols
            example = ", ".join(f"{s} = {value:.3g}" for s, value in point.items() if s in used)
            first = f"{words}{example and f' (as at {example})'}."
    return None, first


def outlines(scene: Scene) -> Outlines:
    """The corners of each shape, and the pole of its spiral unless that is one of them."""

    def outline(shape: Shape) -> tuple[Vector, ...]:
        pole = shape.spiral.pole if shape.spiral and not shape.is_fan else None
        if pole is None or any(all(map(is_zero, minus(pole, c))) for c in shape.corners):
            return shape.corners
        return (*shape.corners, pole)

    return [outline(shape) for shape in scene.shapes]


def awkwardness(shapes: Outlines, points: Values) -> Array:
    """The size of the whole over the least distance between corners of one shape."""
    placed = [numbers(shape, points) for shape in shapes]
    with np.errstate(all="ignore"):
        gaps = [
            np.linalg.norm(a - b, axis=0) for o in placed for i, a in enumerate(o) for b in o[:i]
        ]
        size = np.ptp(np.concatenate(placed), axis=0).max(axis=0)
        return np.asarray(np.nan_to_num(size / np.min(gaps, axis=0), nan=np.inf, posinf=np.inf))
