"""Turn the candidates that survive into regimes that read well and evaluate safely."""

import sympy as sp
from sympy.codegen.cfunctions import expm1

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.algebra.squares import with_squares
from yieldline.derivations.algebra.tidying import forms, size, tidy
from yieldline.derivations.logic.conditions import Condition, Sign, any_of, signs
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import inequality, readable_condition, signs_on
from yieldline.derivations.logic.plain import plainest_condition
from yieldline.derivations.minimiser.problem import Candidate
from yieldline.derivations.minimiser.result import Iteration, Regime


def regime_of(candidate: Candidate, parameters: Domain, box: Domain) -> Regime:
    """A candidate in closed form as a regime, with its formulas tidied.

    `box` is the parameters' domain with the ranges of the variables in front.
    """
    limits = (Sign(sp.factor_terms(limit), "==") for limit in candidate.active)
    active = tuple(inequality(limit, box) for limit in limits)
    condition = candidate.condition
    return Regime(
        _best_form(candidate.value, condition, parameters),
        {
            x: _best_form(candidate.optimum[x], condition, parameters)
            for x in box.ranges
            if x in candidate.optimum
        },
        readable_condition(condition, parameters),
        slopes=tuple(_without_clutter(slope, box) for slope in candidate.slopes),
        active=active,
        attained=candidate.attained,
        unique=candidate.unique,
        objective=candidate.objective,
        branch=candidate.expr,
        unrivalled=None
        if candidate.unrivalled in (None, condition)
        else readable_condition(candidate.unrivalled, parameters),
    )


def iterated_regimes(candidates: list[Candidate], boxes: list[Domain]) -> list[Regime]:
    """One regime for each piece that has faces known only by their equations."""
    pieces: dict[object, list[Candidate]] = {}
    for each in candidates:
        key = (each.objective, each.value, each.condition, tuple(each.optimum.items()))
        pieces.setdefault(key, []).append(each)
    regimes = []
    for first, *others in pieces.values():
        margins = [sign.expr for sign in signs(first.condition)]
        faces = tuple(tuple(map(margins.index, each.active)) for each in (first, *others))
        # A pole must not be crossed even by rounding, so the value is undefined beyond it.
        beyond = [(sp.nan, s.expr <= 0) for s in signs(first.condition) if s.relation == ">"]
        inside = first.slopes if not first.active else ()
        regimes.append(
            Regime(
                sp.Piecewise(*beyond, (_with_expm1(first.value), True)),
                first.optimum,
                sp.true,
                attained=first.attained,
                objective=first.objective,
                branch=first.expr,
                slopes=tuple(_without_clutter(slope, boxes[first.objective]) for slope in inside),
                iteration=Iteration(first.box, tuple(margins), faces, first.is_alone),
            )
        )
    return regimes


def _with_expm1(expr: sp.Expr) -> sp.Expr:
    """exp(x) − 1 loses its digits for a small x, and an iteration would chase the noise."""
    return expr.replace(
        lambda node: node.is_Add and isinstance(node + 1, sp.exp),
        lambda node: expm1((node + 1).args[0]),
    )


def unbounded_where(candidates: list[Candidate], parameters: Domain) -> sp.Basic:
    """The condition under which some candidate falls without bound."""
    falling = any_of(*(c.condition for c in candidates if c.value == -sp.oo))
    return readable_condition(plainest_condition(falling, parameters.interior()), parameters)


def _without_clutter(slope: sp.Expr, box: Domain) -> sp.Expr:
    """The factors of a slope that hold a variable or can change sign."""
    factored = factorise(slope)
    if size(factored.expr) > 600:
        return slope
    factors = [
        factor for factor in factored.above if not box.sign(factor) or box.can_vanish(factor)
    ]
    return tidy(sp.Mul(*factors), signs_on(box)) if factors else sp.S.Zero


def _best_form(expr: sp.Expr, condition: Condition, parameters: Domain) -> sp.Expr:
    """The shortest form that divides by zero nowhere in the regime, or else the shortest."""
    options = sorted(forms(expr, signs_on(parameters, condition)), key=size)
    safe = (
        option
        for option in options
        if size(option) <= 2 * size(options[0])
        and not any(
            can_vanish_where(divisor, condition, parameters) for divisor in divisors(option)
        )
    )
    best = next(safe, options[0])
    squared = with_squares(best, parameters.sign)
    if squared == best:
        return best
    # A sum among them is only the root of one that was there before.
    new = (each for each in divisors(squared) if each not in divisors(best) and not radicands(each))
    return best if any(can_vanish_where(each, condition, parameters) for each in new) else squared


def divisors(expr: sp.Expr) -> list[sp.Expr]:
    """What an expression divides by."""
    found = [
        node.base for node in sp.preorder_traversal(expr) if node.is_Pow and node.exp.is_negative
    ]
    found += [sp.cos(call.args[0]) for call in expr.atoms(sp.tan)]
    found += [sp.sin(call.args[0]) for call in expr.atoms(sp.cot)]
    return sorted({f for base in found for f in factorise(base).above}, key=sp.default_sort_key)


def can_vanish_where(expr: sp.Expr, condition: Condition, parameters: Domain) -> bool:
    """Whether an expression can be zero where a condition holds."""
    return parameters.can_vanish(expr) and parameters.possible(condition, Sign(expr, "=="))
