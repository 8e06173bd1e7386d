"""Each regime as a reader is shown it, with the way to its optimum."""

import sympy as sp

from yieldline.codegen.brevity.optimum import in_general, on_its_limits
from yieldline.codegen.brevity.record import equals, stated_step
from yieldline.codegen.brevity.summary import shown_value, summary_of
from yieldline.codegen.document.record import Case, Solving
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.steps import constants

_DIRECT = {sp.asin: sp.sin, sp.acos: sp.cos, sp.atan: sp.tan}


# A longer expression helps nobody who checks with a pencil.
_LONGEST = 170


def cases(derivation: Derivation) -> list[Case]:
    """The regimes, numbered as in the generated module."""
    found, briefs = [], summary_of(derivation).briefs
    for number, regime in enumerate(derivation.regimes, 1):
        value = shown_value(regime, derivation.formulation.sense)
        optimum = [equals(x, in_general(each)) for x, each in regime.optimum.items() if x != each]
        slopes = [equals(slope, 0) for slope in regime.slopes if slope != 0]
        steps = [stated_step(step) for step in regime.steps if step not in constants(regime.steps)]
        name = derivation.formulation.equations[regime.objective].name
        how = _solving(regime, value, optimum, slopes, derivation)
        found.append(
            Case(number, name, regime, value, optimum, slopes, steps, how, briefs[number - 1])
        )
    return found


def _solving(
    regime: Regime,
    load: sp.Expr,
    optimum: list[sp.Basic],
    slopes: list[sp.Basic],
    derivation: Derivation,
) -> Solving:
    optimum = [each for each in optimum if each not in regime.active]
    optimum = [
        sp.Eq(_DIRECT[value.func](x), value.args[0], evaluate=False)
        if value.func in _DIRECT
        else each
        for each in optimum
        for x, value in [each.args]
    ]
    if derivation.minimum.problem.objectives[regime.objective].is_convex:
        # The stresses themselves show which limits are reached.
        return Solving(None, [], [], optimum)
    branch = load if regime.iteration else _branch(regime, derivation)
    is_shown = regime.iteration or (slopes and size(branch) < _LONGEST)
    slopes = [on_its_limits(slope.lhs, regime) for slope in slopes if size(slope.lhs) < _LONGEST]
    slopes = [equals(slope, 0) for slope in slopes if slope != 0]
    # Limits that are met on the way to a pole are stated in other variables.
    active = list(regime.active) if regime.attained else []
    return Solving(branch if is_shown else None, active, slopes, optimum)


def _branch(regime: Regime, derivation: Derivation) -> sp.Expr:
    """In the groups or in the inputs, whichever is shorter."""

    def collected(total: sp.Expr) -> sp.Expr:
        """A size that cancelled was set to 1, and goes again when this is multiplied out."""
        fixed, varying = total.as_independent(*regime.optimum, as_Add=True)
        return min(total, sp.expand_mul(fixed) + varying, key=size)

    in_inputs = regime.branch.xreplace(derivation.minimum.problem.groups)
    in_inputs = in_inputs.replace(lambda node: node.is_Add, collected)
    ways = (on_its_limits(each, regime) for each in (in_inputs, regime.branch))
    return derivation.formulation.sense * min(ways, key=size)
