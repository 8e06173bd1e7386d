"""Each regime as a reader is shown it, with the way to its optimum."""

import sympy as sp
from sympy.codegen.cfunctions import expm1

from yieldline.codegen.document.record import Case, Solving
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.steps import Let, Root, constants

_DIRECT = {sp.asin: sp.sin, sp.acos: sp.cos, sp.atan: sp.tan}


# A longer expression helps nobody who checks with a pencil.
_LONGEST = 170


def cases(derivation: Derivation) -> list[Case]:
    """The regimes, numbered as in the generated module."""
    found = []
    for number, regime in enumerate(derivation.regimes, 1):
        value = _shown(regime, derivation.formulation.sense)
        optimum = [equals(x, each) for x, each in regime.optimum.items() if x != each]
        slopes = [equals(slope, 0) for slope in regime.slopes if slope != 0]
        steps = [_step(step) for step in regime.steps if step not in constants(regime.steps)]
        name = derivation.formulation.equations[regime.objective].name
        how = _solving(regime, value, optimum, slopes, derivation)
        found.append(Case(number, name, regime, value, optimum, slopes, steps, how))
    return found


def _step(step: Let | Root) -> tuple[sp.Basic, Root | None]:
    if isinstance(step, Root):
        return equals(step.expr, step.target), step
    return equals(step.symbol, step.expr), None


def _shown(regime: Regime, sense: int) -> sp.Expr:
    """An iterated value as a load, without what serves only its evaluation."""
    if not regime.iteration:
        return regime.value
    return sense * (
        regime.smooth.rewrite(expm1, sp.exp) if regime.iteration.faces else regime.value
    )


def equals(left: sp.Expr, right: sp.Expr | int) -> sp.Basic:
    """An equation that stays as it is written."""
    return sp.Eq(left, right, evaluate=False)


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
    slopes = [slope for slope in slopes if size(slope.lhs) < _LONGEST]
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
    return derivation.formulation.sense * min(in_inputs, regime.branch, key=size)
