"""Read the minimum of a stress field's problem as loads and stresses."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Values, on_arrays
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.tidying import tidy
from yieldline.derivations.errors import InputError
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import signs_on
from yieldline.derivations.minimiser.groups import in_groups
from yieldline.derivations.minimiser.result import Evaluation, Minimum, Regime, evaluate_minimum
from yieldline.derivations.terms.notation import Notation
from yieldline.derivations.work.formulation import Formulation, moves_somewhere


def as_loads(minimum: Minimum, formulation: Formulation, notation: Notation) -> Iterator[Regime]:
    """Each regime with the load as its value, and with the stresses that equilibrium fixes.

    An iterated regime keeps the value that is minimised.
    """
    if not formulation.is_field:
        yield from (_as_load(regime, formulation) for regime in minimum.regimes)
        return
    grouped, gone = in_groups(minimum.problem)
    domain = Domain({**minimum.problem.parameters, **grouped.parameters})
    for regime in minimum.regimes:
        solved = formulation.equations[regime.objective].solved
        optimum = dict(regime.optimum)
        for symbol in (q.plain for q in notation.variables if q.plain in solved):
            value = sp.sympify(solved[symbol].xreplace(regime.optimum))
            if regime.attained and not regime.iteration:
                value = tidy(simplify_roots(value.xreplace(gone), domain.sign), signs_on(domain))
            optimum[symbol] = value
        optimum = {q.plain: optimum[q.plain] for q in notation.variables if q.plain in optimum}
        yield _as_load(replace(regime, optimum=optimum), formulation)


def _as_load(regime: Regime, formulation: Formulation) -> Regime:
    is_negated = formulation.sense < 0 and not regime.iteration
    return replace(regime, value=_negated(regime.value)) if is_negated else regime


def _negated(value: sp.Expr) -> sp.Expr:
    """A minus sign goes into a sum, since the result is positive."""
    number, factors = (-value).as_coeff_mul()
    total = next((factor for factor in factors if factor.is_Add), None)
    if number > 0 or total is None:
        return -value
    return sp.Mul(-number, -total, *(factor for factor in factors if factor != total))


def loads_at(minimum: Minimum, formulation: Formulation, inputs: Values) -> Evaluation:
    """The load is NaN where no regime applies."""
    found = evaluate_minimum(minimum, inputs)
    optimum, known = dict(found.optimum), {**inputs, **found.optimum}
    for index, regime in enumerate(minimum.regimes):
        for symbol, value in formulation.equations[regime.objective].solved.items():
            earlier = optimum.get(symbol, np.nan)
            optimum[symbol] = np.where(found.regime == index, on_arrays(value, known), earlier)
    loads = np.where(found.regime < 0, np.nan, formulation.sense * found.value)
    return Evaluation(loads, found.regime, optimum)


def check_is_limited(minimum: Minimum, _: Formulation) -> None:
    """Refuse a result that is of no use for any input."""
    if not (minimum.regimes and moves_somewhere(minimum)):
        raise InputError(
            "No stress field is safe for any input. Widen the range of a variable."
            if minimum.unbounded == sp.false
            else "Nothing limits the load. Give every zone its material, and check the signs."
        )
