"""Choose a proper value for a variable that changes nothing, such as the radius of a fan."""

from dataclasses import replace

import sympy as sp

from yieldline.derivations.logic.conditions import Sign, conjuncts, symbols_in
from yieldline.derivations.minimiser.problem import Objective
from yieldline.derivations.minimiser.result import Regime


def move_off_open_ends(regime: Regime, objective: Objective) -> Regime:
    """Move an optimum along its valley, away from an end that the range leaves out."""
    for x, span in objective.variables.items():
        if objective.expr.has(x) or not span.open_low or regime.optimum.get(x) != span.low:
            continue
        limits = [c for c in conjuncts(objective.feasible) if x in symbols_in(c)]
        slopes = [c.expr.diff(x) if isinstance(c, Sign) else x for c in limits]
        if regime.iteration or not all(slope.is_number for slope in slopes):
            continue
        others = {y: value for y, value in regime.optimum.items() if y != x}
        tops = [
            sp.expand(x - limit.expr / slope).xreplace(others)
            for limit, slope in zip(limits, slopes, strict=True)
            if isinstance(limit, Sign) and slope < 0
        ]
        if tops:
            optimum = {**regime.optimum, x: (span.low + sp.Min(*tops)) / 2}
            active = tuple(limit for limit in regime.active if not limit.has(x))
            regime = replace(regime, optimum=optimum, active=active, unique=False)
    return regime
