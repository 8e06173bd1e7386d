"""Membrane action: the levels of the axes that a deflected slab's panels turn about, and the work.

The work is convex in the levels. So lines that are alike do least work at their mean level, and
one level for each kind of line loses nothing if every mean that the panels allow can be had so.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

import sympy as sp

from yieldline.derivations.algebra.vectors import minus
from yieldline.derivations.bodies.slabs.creases import Crease, Creasing, Measure, Shifts, untreated
from yieldline.derivations.bodies.slabs.folds import Fold
from yieldline.derivations.bodies.slabs.plan import Plan
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.freedoms import motions_without
from yieldline.derivations.language.quantities import Quantity, length
from yieldline.derivations.language.sections import Section
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import Cracking


@dataclass(frozen=True)
class Arching:
    """The terms of the lines that carry membrane forces, the folds they replace, and the levels."""

    terms: tuple[Cracking, ...] = ()
    replaced: tuple[Fold, ...] = ()
    variables: tuple[Quantity, ...] = ()


def arching_of(creasing: Creasing, plan: Plan, greatest: sp.Expr, decider: Decider) -> Arching:
    """`greatest` is the deflection in the motion at the point that has the declared one."""
    membrane = plan.plate.membrane
    assert membrane
    shifts, creases = creasing.shifts, [_deeper_end_first(e, decider) for e in creasing.creases]
    creases = [each for each in creases if not _is_free(each, creases, shifts, decider)]
    kinds = _kinds(creases, membrane.section, decider)
    means = [mean for kind in kinds for mean in _mean_levels(kind, decider)]
    even = shifts
    for kind in kinds:
        for level in (level for crease in kind for level in crease.levels):
            even = motions_without(even, partial(_excess, level, kind[0].levels[0]), decider)
    if _rank(even, means, decider) < _rank(shifts, means, decider):
        names = ", ".join(dict.fromkeys(f"'{crease.label}'" for crease in creases))
        raise untreated(
            "this pattern. Its panels could also turn in the slab's own plane, which would tilt "
            f"the neutral axes of {names} and lower the load",
            "Take a pattern with more symmetry",
        )
    rows = sp.Matrix([[kind[0].levels[0](shift) for kind in kinds] for shift in even] or [[]])
    rows, free = rows.rref(iszerofunc=decider.is_zero, simplify=decider.reduce)
    is_down = all(decider.sign(crease.sinks[1]) >= 0 for crease in creases)
    variables = _level_variables([kinds[n][0].label for n in free], plan, is_down)
    levels = (sum(x.plain * rows[n, k] for n, x in enumerate(variables)) for k in range(len(kinds)))
    reached = in_plain_symbols(membrane.deflection) / greatest
    return Arching(
        tuple(
            _term(kind, level, reached, membrane.section, decider)
            for kind, level in zip(kinds, levels, strict=True)
        ),
        tuple(crease.fold for crease in creases if crease.fold),
        variables,
    )


def _deeper_end_first(crease: Crease, decider: Decider) -> Crease:
    is_reversed = decider.sign(crease.sinks[0] - crease.sinks[1], "no line tilts the other way") < 0
    return (
        replace(crease, sinks=crease.sinks[::-1], levels=crease.levels[::-1])
        if is_reversed
        else crease
    )


def _excess(first: Measure, second: Measure, shifts: Shifts) -> sp.Expr:
    return first(shifts) - second(shifts)


def _without(shifts: list[Shifts], measures: Sequence[Measure], decider: Decider) -> list[Shifts]:
    for measure in measures:
        shifts = motions_without(shifts, measure, decider)
    return shifts


def _rank(shifts: list[Shifts], measures: Sequence[Measure], decider: Decider) -> int:
    """How many of the measures the motions can set at will."""
    return len(shifts) - len(_without(shifts, measures, decider))


def _is_free(crease: Crease, creases: list[Crease], shifts: list[Shifts], decider: Decider) -> bool:
    """Whether its neutral axis can lie anywhere, whatever the others do, so no force acts."""
    others = [level for each in creases if each is not crease for level in each.levels]
    return _rank(_without(shifts, others, decider), crease.levels, decider) == 2


def _kinds(creases: list[Crease], section: Section, decider: Decider) -> list[list[Crease]]:
    """The lines, gathered where their work depends on their levels in the same way."""

    def traits(crease: Crease) -> tuple[sp.Expr, ...]:
        side = decider.sign(crease.turn, f"'{crease.label}' does not fold the other way")
        share = sp.S.Zero if section.is_isotropic or not crease.fold else crease.share
        return sp.Integer(side), sp.Integer(crease.fold is None), share, *crease.sinks

    kinds: list[list[Crease]] = []
    for crease in creases:
        alike = (k for k in kinds if all(map(decider.is_zero, minus(traits(k[0]), traits(crease)))))
        if (kind := next(alike, None)) is None:
            kinds.append(kind := [])
        kind.append(crease)
    return kinds


def _mean_levels(kind: list[Crease], decider: Decider) -> Iterator[Measure]:
    """To a factor: at each end, or at both together for a line that sinks evenly."""

    def weighted(ends: tuple[int, ...], shifts: Shifts) -> sp.Expr:
        return sp.Add(*(each.turn * each.levels[end](shifts) for each in kind for end in ends))

    is_even = decider.is_zero(kind[0].sinks[0] - kind[0].sinks[1])
    return (partial(weighted, ends) for ends in ([(0, 1)] if is_even else [(0,), (1,)]))


def _level_variables(labels: list[str], plan: Plan, is_down: bool) -> tuple[Quantity, ...]:
    """One level for all lies within the deflected slab. One of several may lie anywhere."""
    membrane = plan.plate.membrane
    assert membrane
    names = (name for n in count() if (name := "z" + f"_{n}" * bool(n)) not in plan.taken)
    first, below = next(names), "below the top face as it lay at first"
    if len(labels) == 1 and is_down:
        lowest = membrane.section.depth + membrane.deflection
        return (length(first, f"level of the panels' axes, {below}", between=(0, lowest)),)
    return tuple(
        length(name, f"level of the neutral axis of '{label}', {below}", between=(-sp.oo, sp.oo))
        for label, name in zip(labels, names, strict=False)
    )


def _term(
    kind: list[Crease], level: sp.Expr, reached: sp.Expr, section: Section, decider: Decider
) -> Cracking:
    first, depth = kind[0], in_plain_symbols(section.depth)
    side, shares = decider.sign(first.turn), {"xy": 1, "x": first.share, "y": 1 - first.share}
    deep, shallow = (decider.simplify(reached * sink) for sink in first.sinks)
    bars = []
    for layer in section.bars if first.fold else ():
        force, at = map(in_plain_symbols, (layer.yield_force, layer.at))
        if (force := force * decider.simplify(shares[layer.along])) != 0:
            bars.append((force, at if side > 0 else depth - at, layer.tension_only))
    labels = ", ".join(dict.fromkeys(crease.label for crease in kind))
    return Cracking(
        f"{labels}, {'bearing' if not first.fold else 'sagging' if side > 0 else 'hogging'}",
        decider.simplify(side * sum(crease.turn for crease in kind)),
        level - deep if side > 0 else depth - level + shallow,
        decider.simplify(deep - shallow),
        depth,
        tuple(bars),
        section.material,
        only_bears=not first.fold,
    )
