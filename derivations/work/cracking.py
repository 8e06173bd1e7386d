"""The work in a section whose neutral axis changes its depth along a yield line."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy as sp

from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.groups import cancels
from yieldline.derivations.minimiser.problem import Objective
from yieldline.derivations.terms.records import Cracking

# For display: the place along a line, from 0 to 1, and the mean over it.
ALONG = sp.Symbol("_s", real=True)
MEAN = sp.Function("mean")


def cracking_work(term: Cracking, crushing: sp.Expr, parting: sp.Expr) -> sp.Expr:
    """`crushing` and `parting` are the concrete's work on a unit jump that closes or opens."""

    def mean_ramp(level: sp.Expr, power: int) -> sp.Expr:
        low = term.shallowest - level
        high = low + term.rise
        whole = sum(low**k * high ** (power - k) for k in range(power + 1)) / (power + 1)
        partly = high ** (power + 1) / ((power + 1) * term.rise)
        # The second case goes where there is no rise, and its division by zero with it.
        return sp.Piecewise((whole, low >= 0), (partly, (high > 0) & (term.rise > 0)), (0, True))

    middle = term.shallowest + term.rise / 2
    return term.turn * _resistance(term, crushing, parting, middle, mean_ramp)


def cracking_shown(term: Cracking, crushing: sp.Expr, parting: sp.Expr) -> sp.Expr:
    """The same work, before it is integrated along the line."""
    axis = term.shallowest + term.rise * ALONG

    def ramp(level: sp.Expr, power: int) -> sp.Expr:
        return sp.Max(axis - level, 0) ** power

    concrete = _concrete(term, crushing, parting, axis, ramp)
    bars = (
        force * (sp.Max(at - axis, 0) if pulls else sp.Abs(at - axis))
        for force, at, pulls in term.bars
    )
    total = sp.Add(concrete, *bars)
    return term.turn * (total if term.rise == 0 else MEAN(total))


# From a level and a power: that power of how far the neutral axis lies below the level, if it does.
Ramp = Callable[[sp.Expr, int], sp.Expr]


def _concrete(
    term: Cracking, crushing: sp.Expr, parting: sp.Expr, axis: sp.Expr, ramp: Ramp
) -> sp.Expr:
    """The closing is summed over the depth. The opening is that, less the net closing."""
    closing = (ramp(sp.S.Zero, 2) - ramp(term.depth, 2)) / 2
    parting = sp.S.Zero if term.only_bears else parting
    return (crushing + parting) * closing + parting * term.depth * (term.depth / 2 - axis)


def _resistance(
    term: Cracking, crushing: sp.Expr, parting: sp.Expr, axis: sp.Expr, ramp: Ramp
) -> sp.Expr:
    bars = (f * (at - axis + (1 if pulls else 2) * ramp(at, 1)) for f, at, pulls in term.bars)
    return sp.Add(_concrete(term, crushing, parting, axis, ramp), *bars)


def with_levels(
    objective: Objective, terms: Sequence[Cracking], levels: Sequence[Quantity]
) -> Objective:
    """The objective, with what is known of how it depends on the levels of the axes."""
    if not terms:
        return objective
    others = objective.variables.keys() - {level.plain for level in levels}
    if len(objective.variables) == 1 and not levels[0].facts.range.high.is_infinite:
        return replace(objective, is_convex_curve=True)
    shapes = [part for term in terms for part in (term.rise, term.turn / terms[0].turn)]
    is_coupled = not all(cancels(x, shape) for x in others for shape in shapes)
    if is_coupled and any(term.rise != 0 for term in terms):
        return replace(
            objective, hopeless="the level of the axes and the pattern depend on each other"
        )
    return objective
