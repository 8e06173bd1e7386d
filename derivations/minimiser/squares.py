"""Take the square roots or the sizes of parameters as the parameters, where that is simpler.

With m = s², a root such as √(1 + √(m₁ m₂)) has only a polynomial under it. A parameter whose sign
does not matter would double the regimes.
"""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.logic.conditions import signs, substitute, symbols_in
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.problem import Candidate, Problem


def under_nested_roots(problem: Problem, candidates: Sequence[Candidate]) -> list[sp.Symbol]:
    """The parameters, never negative, whose product is under a root within a root."""
    outer = radicands(sp.Tuple(*(c.value for c in candidates if not c.box)))
    inner = [radicand.as_coeff_Mul()[1] for radicand in radicands(sp.Tuple(*outer))]
    factors = {factor for radicand in inner for factor in sp.Mul.make_args(radicand)}
    return [
        symbol
        for symbol, span in problem.parameters.items()
        if symbol in factors and not span.symbols and span.low >= 0
    ]


def in_square_roots(problem: Problem, symbols: Sequence[sp.Symbol]) -> Problem:
    """The problem in which each of these symbols stands for its own square root."""
    squares = {symbol: symbol**2 for symbol in symbols}
    parameters = {
        s: Range(sp.sqrt(r.low), sp.sqrt(r.high), r.open_low, r.open_high)
        if s in squares
        else r.substitute(squares)
        for s, r in problem.parameters.items()
    }
    return replace(
        problem,
        objectives=tuple(objective.substitute(squares) for objective in problem.objectives),
        parameters=parameters,
        facts=substitute(problem.facts, squares),
        groups={},
    )


def signless_parameters(problem: Problem) -> list[sp.Symbol]:
    """The parameters of either sign whose sign does not matter."""
    parts = [(o.expr, *(sign.expr for sign in signs(o.feasible))) for o in problem.objectives]
    exprs = sp.Tuple(*parts)
    tied = symbols_in(problem.facts).union(*(span.symbols for span in problem.parameters.values()))
    return [
        symbol
        for symbol, span in problem.parameters.items()
        if span == Range() and symbol not in tied and exprs.has(symbol)
        if exprs.xreplace({symbol: -symbol}) == exprs
    ]


def in_absolute_values(problem: Problem, symbols: Sequence[sp.Symbol]) -> Problem:
    """The problem in which each of these symbols stands for its own size."""
    sizes = dict.fromkeys(symbols, Range(sp.S.Zero, sp.oo))
    return replace(problem, parameters={**problem.parameters, **sizes})
