"""`minimise`: read the caller's problem, solve it, and answer in the caller's symbols."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression, read_inequality
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.limits import (
    MOST_VARIABLES,
    check_count,
)
from yieldline.derivations.logic.conditions import all_of, from_sympy
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range, Ranges, bounds, in_dependency_order
from yieldline.derivations.minimiser.pipeline import find_minimum
from yieldline.derivations.minimiser.problem import Objective, Problem
from yieldline.derivations.minimiser.result import Minimum
from yieldline.derivations.worker import TIME_LIMIT, Worker


def minimise(
    expr: sp.Expr | float,
    over: Mapping[sp.Symbol, tuple[sp.Expr | float, sp.Expr | float]],
    given: Mapping[sp.Symbol, tuple[sp.Expr | float, sp.Expr | float]] | None = None,
    subject_to: Iterable[sp.Basic | bool] = (),
    *,
    time_limit: float | None = TIME_LIMIT,
) -> Minimum:
    """The least value of `expr` over some variables, for all parameters in their ranges.

    `over` and `given` map each variable and parameter to its (low, high) range, whose ends may hold
    other symbols or `oo`. `subject_to` lists further inequalities. After `time_limit` seconds of
    symbolic work the answer is numerical instead; None means no limit.

    >>> import yieldline as yl
    >>> from sympy import oo, symbols
    >>> a, x = symbols("a x")
    >>> yl.minimise(x + a / x, over={x: (0, oo)}, given={a: (1, 9)}).value
    2*sqrt(a)
    """
    faults = Faults()
    variables, parameters = _ranges(over, "over", faults), _ranges(given or {}, "given", faults)
    check_count(variables, "variables", MOST_VARIABLES)
    with faults:
        expr = read_expression(expr, "The expression")
    constraints = []
    for statement in subject_to if isinstance(subject_to, Iterable) else [subject_to]:
        with faults:
            constraints.append(read_inequality(statement, "An entry of subject_to"))
    faults.raise_any()
    _check_symbols(sp.Tuple(expr, *constraints), variables, parameters)

    # The engine takes signs from ranges alone, so it works with plain real symbols.
    plain = {symbol: sp.Symbol(symbol.name, real=True) for symbol in (*variables, *parameters)}
    constraint = all_of(*map(from_sympy, constraints))
    objective = Objective(expr, variables, constraint).substitute(plain)
    parameters = {plain[s]: span.substitute(plain) for s, span in parameters.items()}
    objective = _with_cuts_shown(objective, parameters)
    problem = Problem((objective,), _without_poles(parameters, objective), check_borders=True)
    _check_ranges(problem)
    with Worker(time_limit) as worker:
        minimum = find_minimum(problem, worker)
    if not minimum.regimes:
        falls = minimum.unbounded != sp.false
        raise InputError(
            "The expression falls without bound, so it has no minimum. Narrow the ranges."
            if falls
            else "No value of the variables meets every limit. Widen a range or drop a constraint."
        )
    return _renamed(minimum, {inner: outer for outer, inner in plain.items()})


def _ranges(given: Any, argument: str, faults: Faults) -> dict[sp.Symbol, Range]:
    if not isinstance(given, Mapping):
        raise InputError(f"`{argument}` must map each symbol to its range, as in {{x: (0, 1)}}.")
    ranges = {}
    for symbol, ends in given.items():
        with faults:
            if not isinstance(symbol, sp.Symbol):
                raise InputError(f"{symbol!r} in `{argument}` is no symbol. Use sympy.Symbol.")
            if not isinstance(ends, tuple | list) or len(ends) != 2:
                raise InputError(f"The range of {symbol} is {ends!r}. Give (low, high).")
            low, high = (read_expression(end, f"An end of the range of {symbol}") for end in ends)
            ranges[symbol] = _with_assumptions(symbol, Range(low, high))
    return ranges


def _with_assumptions(symbol: sp.Symbol, span: Range) -> Range:
    """SymPy has already simplified with the symbol's assumptions, so they must hold."""
    if symbol.is_integer:
        raise InputError(f"{symbol} is an integer symbol. Only real numbers can be ranged over.")
    if symbol.is_nonnegative and span.low.is_extended_nonpositive:
        span = replace(span, low=sp.S.Zero, open_low=bool(symbol.is_positive))
    if symbol.is_nonpositive and span.high.is_extended_nonnegative:
        span = replace(span, high=sp.S.Zero, open_high=bool(symbol.is_negative))
    return span


def _check_symbols(exprs: sp.Tuple, variables: Ranges, parameters: Ranges) -> None:
    ranges = {**variables, **parameters}
    used = exprs.free_symbols.union(*(span.symbols for span in ranges.values()))
    names = Counter(symbol.name for symbol in used | ranges.keys())
    faults = [
        f"Two different symbols are named {name}. Create it once, and use that one throughout."
        for name, count in names.items()
        if count > 1
    ]
    faults += [
        f"{name} has no range. Add it to `over` (a variable) or to `given` (a parameter)."
        for name in sorted(symbol.name for symbol in used - ranges.keys())
        if names[name] == 1
    ]
    faults += [
        f"{s} is in both `over` and `given`. Keep one." for s in variables if s in parameters
    ]
    faults += [
        f"The range of the parameter {symbol} holds a variable. Put that limit in `subject_to`."
        for symbol, span in parameters.items()
        if span.symbols & variables.keys()
    ]
    circle = ", ".join(s.name for s in ranges if s not in in_dependency_order(ranges))
    if circle:
        faults.append(f"The ranges of {circle} depend on each other. Move a limit to `subject_to`.")
    if faults:
        raise InputError(*faults)


def _with_cuts_shown(objective: Objective, parameters: Ranges) -> Objective:
    """atan2 jumps by a full turn on the negative axis, so write it as the branches that it is."""

    def branches(y: sp.Expr, x: sp.Expr) -> sp.Expr:
        if bounds(x, {**parameters, **objective.variables})[0] >= 0:
            return sp.atan2(y, x)
        angle = sp.atan(y / x)
        return sp.Piecewise(
            (angle, x > 0),
            (angle + sp.pi, (x < 0) & (y >= 0)),
            (angle - sp.pi, x < 0),
            (sp.sign(y) * sp.pi / 2, True),
        )

    return replace(objective, expr=objective.expr.replace(sp.atan2, branches))


def _without_poles(parameters: Ranges, objective: Objective) -> Ranges:
    """An end belongs to a parameter's range only if the expression is finite there."""

    def is_pole(symbol: sp.Symbol, end: sp.Expr) -> bool:
        if end.is_infinite:
            return False
        try:
            there = objective.substitute({symbol: end})
        except (TypeError, ValueError):
            return True
        ends = [end for span in there.variables.values() for end in (span.low, span.high)]
        return bool(sp.Tuple(there.expr, *ends).has(sp.zoo, sp.nan))

    return {
        s: Range(r.low, r.high, r.open_low or is_pole(s, r.low), r.open_high or is_pole(s, r.high))
        for s, r in parameters.items()
    }


def _check_ranges(problem: Problem) -> None:
    domain = Domain(problem.parameters).extended_by(problem.objectives[0].variables)
    faults = []
    for symbol, span in domain.ranges.items():
        _, high = domain.bounds(span.high - span.low)
        if high < 0 or (high == 0 and symbol in problem.parameters):
            faults.append(
                f"The range of {symbol}, from {span.low} to {span.high}, has no room. "
                "Give the lower end first, or substitute a fixed value."
            )
    if faults:
        raise InputError(*faults)


def _renamed(minimum: Minimum, names: Mapping[sp.Symbol, sp.Symbol]) -> Minimum:
    problem = minimum.problem
    parameters = {names[s]: span.substitute(names) for s, span in problem.parameters.items()}
    return minimum.substitute(
        names, Problem((problem.objectives[0].substitute(names),), parameters)
    )
