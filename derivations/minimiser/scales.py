"""How large an unknown is likely to be, read from the sums that it stands in.

In a x² + b x + c the terms trade places at x = b/a and at x = c/b. Such sizes change with the
units as x does, so a search that is measured in them is the same in any units.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, fabs, on_arrays
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.logic.conditions import signs
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.iteration import _units
from yieldline.derivations.minimiser.problem import Objective

_MOST = 12


def likely_sizes(
    exprs: Iterable[sp.Basic], box: Ranges, hidden: Collection[sp.Symbol] = ()
) -> list[list[sp.Expr]]:
    """For each unknown with an endless range, formulas in the inputs and the others' sizes.

    None of them holds a `hidden` symbol.
    """
    whole = sp.Tuple(*exprs)
    return [
        [each for each in _crossings(whole, x) if each.free_symbols.isdisjoint(hidden)][:_MOST]
        if sp.Tuple(span.low, span.high).has(sp.oo, -sp.oo, *box)
        else []
        for x, span in box.items()
    ]


def sizes_function(symbols: Sequence[sp.Symbol], sizes: list[list[sp.Expr]]) -> Callable[..., Any]:
    """The likely sizes as a function of arrays, as the iteration takes them."""
    return _compiled(tuple(symbols), tuple(map(tuple, sizes)))


@lru_cache(maxsize=256)
def _compiled(symbols: tuple[sp.Symbol, ...], sizes: tuple[Any, ...]) -> Callable[..., Any]:
    modules = [{"fabs": np.abs}, "numpy"]
    return sp.lambdify(symbols, [*map(list, sizes)], modules, dummify=True, docstring_limit=0)


def units_at(objective: Objective, parameters: Values) -> dict[sp.Symbol, Array]:
    """What to measure each variable in. A range that rests on another one counts as endless."""
    box = objective.variables
    if not box:
        return {}
    known = {**dict.fromkeys(box, np.inf), **parameters}
    low = np.array([on_arrays(span.low, known) for span in box.values()])
    high = np.array([on_arrays(span.high, known) for span in box.values()])
    sizes = likely_sizes([objective.expr, *(s.expr for s in signs(objective.feasible))], box)
    given = [np.asarray(value, dtype=float) for value in parameters.values()]
    with np.errstate(all="ignore"):
        units = _units(sizes_function((*box, *parameters), sizes), low, high, given)
    return dict(zip(box, units, strict=True))


@lru_cache(maxsize=1024)
def magnitude(expr: sp.Expr) -> sp.Expr:
    """The size that an expression has if nothing in it cancels."""
    return _by_power(expr, sp.Dummy()).get(sp.S.Zero, sp.S.Zero)


@lru_cache(maxsize=256)
def _crossings(whole: sp.Tuple, x: sp.Symbol) -> list[sp.Expr]:
    found = set()
    for terms in _compared(whole):
        powers = _added(terms, x) if sp.Tuple(*terms).has(x) else {}
        found |= {(powers[a] / powers[b]) ** (1 / (b - a)) for a, b in pairwise(sorted(powers))}
    return sorted(found, key=lambda each: (size(each), str(each)))


def _compared(whole: sp.Basic) -> Iterator[tuple[sp.Expr, ...]]:
    """Sets of terms that have one dimension."""
    for node in whole.atoms(sp.Add, sp.Rel, sp.Function, sp.Max, sp.Min, sp.Pow):
        if isinstance(node, sp.Add | sp.Rel | sp.Max | sp.Min | sp.atan2):
            yield node.args
        elif node.is_Pow:
            yield node.exp, sp.S.One
        elif not isinstance(node, sp.Piecewise | sp.Abs | sp.sign):
            yield node.args[0], sp.S.One


def _added(terms: Iterable[sp.Expr], x: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    total: dict[sp.Expr, sp.Expr] = {}
    for term in terms:
        for power, factor in _by_power(term, x).items():
            total[power] = total.get(power, sp.S.Zero) + factor
    return total


def _by_power(expr: sp.Expr, x: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """The size of what multiplies the lowest and the highest power of x. A function counts as 1."""
    if expr == x:
        return {sp.S.One: sp.S.One}
    if not expr.args:
        is_nothing = expr in (0, sp.nan, sp.oo, -sp.oo, sp.zoo)
        return {} if is_nothing else {sp.S.Zero: fabs(expr) if expr.is_Symbol else abs(expr)}
    if isinstance(expr, sp.Piecewise):
        return _added((value for value, _ in expr.args), x)
    if isinstance(expr, sp.Add | sp.Max | sp.Min | sp.Abs):
        return _added(expr.args, x)
    if expr.is_Pow and expr.exp.is_Rational:
        return {n * expr.exp: each**expr.exp for n, each in _by_power(expr.base, x).items()}
    if expr.is_Mul:
        parts = [_by_power(factor, x) for factor in expr.args]
        return {
            sum(map(end, parts), sp.S.Zero): sp.Mul(*(part[end(part)] for part in parts))
            for end in (min, max) * all(parts)
        }
    return {sp.S.Zero: sp.S.One}
