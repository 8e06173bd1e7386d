"""Compare an upper and a lower bound: where they meet the load is exact."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.checking.identity import is_proved_zero
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError, Faults, InputError, suggestion
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import (
    NEVER,
    Condition,
    Sign,
    all_of,
    any_of,
    from_sympy,
    interior,
    substitute,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition
from yieldline.derivations.logic.plain import by_factors, has_room, plainest_condition
from yieldline.derivations.minimiser.groups import in_groups
from yieldline.derivations.minimiser.pieces import enclosing_box
from yieldline.derivations.minimiser.problem import Objective, Point, Problem
from yieldline.derivations.minimiser.result import evaluate_guarded
from yieldline.derivations.precision.cancellation import guard_against_rounding

# A relative difference that rounding cannot explain.
_CLEAR = 1e-7
_ITERATED_SAMPLES = 200


@dataclass(frozen=True)
class Gap:
    """A range of inputs with one formula for each bound, or None where there is no closed form.

    `least` and `greatest` are the extremes of 1 − lower/upper among seeded samples.
    """

    where: sp.Basic
    upper: sp.Expr | None
    lower: sp.Expr | None
    least: float
    greatest: float


@dataclass(frozen=True)
class Bracket:
    """How an upper and a lower bound compare.

    `exact` is where the bounds are proved equal. The `gaps` cover the rest.
    """

    exact: sp.Basic
    gaps: tuple[Gap, ...]
    # The inputs that were fixed, by request or at their defaults.
    given: Point


def compare_bounds(upper: Derivation, lower: Derivation, given: Mapping[str, Any]) -> Bracket:
    """Find where two bounds meet and how far apart they are elsewhere, with some inputs given."""
    _check_pair(upper, lower)
    fixed = _fixed(upper, lower, given)
    domain = _shared_domain(upper, lower, fixed)
    gaps = _sampled(upper, lower, fixed, domain.interior())
    if upper.kind != "closed form" or lower.kind != "closed form":
        return Bracket(sp.false, (Gap(sp.true, None, None, *_extremes(gaps)),), fixed)

    cases = [list(_cases(each, fixed)) for each in (upper, lower)]
    groups = {**lower.minimum.problem.groups, **upper.minimum.problem.groups}
    groups = {name: sp.sympify(each.xreplace(fixed)) for name, each in groups.items()}
    groups = {name: each for name, each in groups.items() if each.free_symbols and each.args}
    grouped, _ = in_groups(Problem((*cases[0], *cases[1]), domain.ranges, domain.facts, groups))
    inner, count = Domain(grouped.parameters, grouped.facts).interior(), len(cases[0])
    equal = []
    unequal: dict[tuple[sp.Expr, sp.Expr], Condition] = {}
    for high, low in product(grouped.objectives[:count], grouped.objectives[count:]):
        both = by_factors(all_of(high.constraint, low.constraint), inner)
        if not has_room(inner, both):
            continue
        pair = (simplify_roots(high.expr, inner.sign), simplify_roots(low.expr, inner.sign))
        if is_proved_zero(pair[0] - pair[1], inner.extended_by({}, interior(both))):
            equal.append(both)
        else:
            unequal[pair] = any_of(unequal.get(pair, NEVER), both)
    found = (_gap(*pair, where, inner) for pair, where in unequal.items())
    return Bracket(
        readable_condition(plainest_condition(any_of(*equal), inner), inner), tuple(found), fixed
    )


def _check_pair(upper: Derivation, lower: Derivation) -> None:
    if (upper.bound, lower.bound) != ("upper bound", "lower bound"):
        raise InputError(
            f"{upper.name} gives: {upper.bound}; {lower.name} gives: {lower.bound}. "
            "Give a mechanism first, and then a stress field that is a true lower bound."
        )
    pairs = [(upper.notation.load, lower.notation.load)]
    pairs += [(a, b) for a, b in product(upper.inputs, lower.inputs) if a.name == b.name]
    for first, second in pairs:
        if first.facts.dimension != second.facts.dimension:
            raise InputError(
                f"{first} is a {first.facts.kind} in {upper.name}, but {second} is a "
                f"{second.facts.kind} in {lower.name}. Declare both for the same problem."
            )


def _fixed(upper: Derivation, lower: Derivation, given: Mapping[str, Any]) -> Point:
    """An input that only one of the two has takes its default, if it has one."""
    known: dict[str, Quantity] = {q.name: q for d in (lower, upper) for q in d.notation.parameters}
    shared = {q.name for q in upper.inputs} & {q.name for q in lower.inputs}
    fixed = {
        q.plain: q.facts.default
        for q in (*upper.inputs, *lower.inputs)
        if q.name not in shared and q.facts.default is not None
    }
    faults = Faults()
    for name, value in given.items():
        with faults:
            if name not in known:
                raise InputError(f"'{name}' is no input of either bound.{suggestion(name, known)}")
            fixed[known[name].plain] = _value(known[name], value, known, given)
    faults.raise_any()
    return {symbol: sp.sympify(value.xreplace(fixed)) for symbol, value in fixed.items()}


def _value(
    quantity: Quantity, value: Any, known: Mapping[str, Quantity], given: Mapping[str, Any]
) -> sp.Expr:
    if not isinstance(value, str):
        number = read_expression(value, f"The value of {quantity}")
        if number.is_number:
            return number
    elif value in known and not isinstance(given.get(value), str):
        other = known[value]
        if other.facts.dimension == quantity.facts.dimension:
            return other.plain
    raise InputError(
        f"{quantity} is given as {value!r}. Give a number, or the name of another input of the "
        "same dimension that is not itself renamed."
    )


def _shared_domain(upper: Derivation, lower: Derivation, fixed: Point) -> Domain:
    problems = [each.minimum.problem for each in (lower, upper)]
    ranges = {
        s: span for p in problems for s, span in enclosing_box(p.parameters, Domain({})).items()
    }
    ranges |= {s: span for s, span in problems[0].parameters.items() if not span.symbols}
    ranges |= {s: span for s, span in problems[1].parameters.items() if not span.symbols}
    limits = [each for p in problems for s, span in p.parameters.items() for each in span.limits(s)]
    facts = substitute(all_of(*limits, *(problem.facts for problem in problems)), fixed)
    free = Domain({symbol: span for symbol, span in ranges.items() if symbol not in fixed})
    domain = free.extended_by({}, by_factors(facts, free.interior()))
    if not domain.interior().possible():
        values = ", ".join(f"{symbol} = {value}" for symbol, value in fixed.items())
        raise InputError(f"No inputs suit both bounds{values and f' with {values}'}. Check them.")
    return domain


def _cases(derivation: Derivation, fixed: Point) -> Iterator[Objective]:
    groups = derivation.minimum.problem.groups
    for regime in derivation.regimes:
        value = sp.sympify(regime.value.xreplace(groups).xreplace(fixed))
        where = substitute(substitute(from_sympy(regime.condition), groups), fixed)
        if not value.has(sp.nan, sp.zoo):
            yield Objective(value, {}, where)


def _sampled(upper: Derivation, lower: Derivation, fixed: Point, domain: Domain) -> Any:
    count = None if upper.kind == lower.kind == "closed form" else _ITERATED_SAMPLES
    points = {symbol: values[:count] for symbol, values in domain.points.items()}
    points |= {symbol: domain.values(value)[:count] for symbol, value in fixed.items()}
    return _compared(upper.at(points).value, lower.at(points).value, points)


def _compared(high: Any, low: Any, points: Mapping[sp.Symbol, Any]) -> Any:
    """1 − low/high wherever both have a value. Raises DerivationError if that is negative."""
    with np.errstate(all="ignore"):
        gaps = np.atleast_1d((high - low) / np.maximum(abs(high), abs(low)))
    if (gaps < -_CLEAR).any():
        row = np.argmax(gaps < -_CLEAR)
        place = ", ".join(f"{s} = {values[row]:.4g}" for s, values in points.items())
        raise DerivationError(
            f"The lower bound {low[row]:.6g} is above the upper bound {high[row]:.6g} at {place}. "
            "They are not for one problem, or one is wrong: compare their materials, supports and "
            "loads, and fix each input that only one of them has."
        )
    return gaps[np.isfinite(gaps)]


def _extremes(gaps: Any) -> tuple[float, float]:
    if not gaps.size:
        raise InputError("The two bounds never have a load for the same inputs. Check the ranges.")
    return max(float(gaps.min()), 0.0), max(float(gaps.max()), 0.0)


def _gap(high: sp.Expr, low: sp.Expr, both: Condition, domain: Domain) -> Gap:
    # If the bounds cross in a range too narrow for the samples, the prover adds a point there.
    has_room(domain, by_factors(all_of(both, Sign(low - high)), domain))
    rows = domain.where(both)
    used = sorted((high - low).free_symbols, key=str)
    points = {symbol: domain.values(symbol)[rows] for symbol in used}
    loads = (
        evaluate_guarded(guard_against_rounding(e, domain.ranges, {}), domain.points, rows)
        for e in (high, low)
    )
    above, below = (np.atleast_1d(load)[rows] for load in loads)
    gaps = _compared(above, below, points)
    extremes = _extremes(gaps) if gaps.size else (np.nan, np.nan)
    return Gap(readable_condition(plainest_condition(both, domain), domain), high, low, *extremes)
