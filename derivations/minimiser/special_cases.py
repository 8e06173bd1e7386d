"""Find the parameters at which a formula divides by zero, and which of them need a regime."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    from_sympy,
    negation,
    nonzero,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.presenting import can_vanish_where, divisors
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.roots import NoClosedFormError, roots
from yieldline.derivations.minimiser.systems import being_real, value_at


def agrees_at(
    general: sp.Expr, special: sp.Expr, point: dict[sp.Symbol, sp.Expr], domain: Domain
) -> bool:
    """Whether the general formula gives the special one at a point."""
    try:
        return is_zero(value_at(general, point, domain) - special)
    except ZeroDivisionError:
        return False


def breakdowns(regime: Regime, parameters: Domain) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Each parameter, with a value at which the regime's formulas fail."""
    if regime.iteration or not regime.attained:
        return
    condition = from_sympy(regime.condition)
    for expr in (regime.value, *regime.optimum.values()):
        # A value that tends to infinity, or a tangent that does, still means what it says.
        ratios = [expr] if expr is regime.value else [call.args[0] for call in expr.atoms(sp.atan)]
        tops: list[Condition] = [Sign(sp.Mul(*factorise(ratio).above), "==") for ratio in ratios]
        if not ratios:
            tops = [nonzero(divisor) for divisor in divisors(regime.value)]
        for divisor in divisors(expr):
            if can_vanish_where(divisor, all_of(condition, *tops), parameters):
                yield from _solved_for_parameter(divisor, condition, parameters)
    for call in sorted(regime.value.atoms(sp.log), key=sp.default_sort_key):
        for factor in factorise(call.args[0]).above:
            if can_vanish_where(factor, condition, parameters):
                yield from _solved_for_parameter(factor, condition, parameters)


def _solved_for_parameter(
    divisor: sp.Expr, condition: Condition, parameters: Domain
) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    for symbol in reversed(parameters.ranges):
        try:
            values = roots(divisor, symbol, parameters) if divisor.has(symbol) else []
        except NoClosedFormError:
            continue
        usable = [v for v in values if not v.has(sp.I) and being_real(v) == all_of()]
        found = [v for v in usable if parameters.possible(condition, Sign(symbol - v, "=="))]
        if found:
            yield from ((symbol, value) for value in found)
            return


def taking_in(regime: Regime, special: Regime, case: sp.Eq, parameters: Domain) -> Regime | None:
    """The regime with a special case in which only its optimum is another. None if more differs.

    A case in which nothing is carried at all stays apart, since a user should be told of it.
    """
    if regime.objective != special.objective or special.iteration or not special.attained:
        return None
    fixed = {each.lhs: each.rhs for each in sp.And.make_args(special.condition) if each.is_Equality}
    fixed = {symbol: value.xreplace(fixed) for symbol, value in fixed.items()}
    general, value = (sp.sympify(each.value.xreplace(fixed)) for each in (regime, special))
    if regime.iteration or value == 0 or sp.Tuple(general, value).has(sp.nan, sp.zoo):
        return None
    if not is_zero(general - value):
        return None
    own, other = from_sympy(regime.condition & case), from_sympy(special.condition)
    if parameters.possible(own, negation(other)) or parameters.possible(other, negation(own)):
        return None
    optimum = {
        x: value
        if value == special.optimum[x]
        else sp.Piecewise((special.optimum[x], case), (value, True))
        for x, value in regime.optimum.items()
    }
    return replace(regime, optimum=optimum)
