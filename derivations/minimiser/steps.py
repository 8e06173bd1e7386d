"""Quantities that are worked out one after another, some as the root of an equation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.minimiser.bracketing import _zero_between


@dataclass(frozen=True)
class Let:
    """`symbol = expr`. A constant is shared by regimes, and depends on the inputs alone."""

    symbol: sp.Symbol
    expr: sp.Expr
    is_constant: bool = False


@dataclass(frozen=True)
class Root:
    """`symbol` lies between `low` and `high`, where `expr = target`; it is NaN if nowhere.

    `expr` is monotonic, and uses the steps that follow, of which there is at least one.
    """

    symbol: sp.Symbol
    expr: sp.Expr
    target: sp.Expr
    low: sp.Expr
    high: sp.Expr
    rises: bool


Steps = Sequence[Let | Root]


def constants(steps: Steps) -> tuple[Let, ...]:
    """Those steps that depend on the inputs alone."""
    return tuple(step for step in steps if isinstance(step, Let) and step.is_constant)


def inline_steps(expr: sp.Basic, steps: Steps) -> sp.Basic:
    """The expression with each step that has a formula written out."""
    for step in reversed(steps):
        if isinstance(step, Let):
            expr = sp.sympify(expr.xreplace({step.symbol: step.expr}))
    return expr


def definitions(steps: Steps, groups: Values) -> dict[sp.Symbol, sp.Expr]:
    """The groups and the constants, each in terms of the inputs."""
    own = {let.symbol: inline_steps(let.expr, steps).xreplace(groups) for let in constants(steps)}
    return {**groups, **own}


@lru_cache(maxsize=256)
def miss_and_slope(root: Root, steps: tuple[Let | Root, ...]) -> tuple[sp.Expr, sp.Expr]:
    """The relative miss of the equation, made to rise, and its slope."""
    _, first, *later = steps[steps.index(root) :]
    expr = inline_steps(root.expr, later)
    # By the chain rule, since roots simplify while the first step is still a symbol.
    slope = expr.diff(root.symbol) + expr.diff(first.symbol) * first.expr.diff(root.symbol)
    side = 1 if root.rises else -1
    both = sp.Tuple(side * (expr / root.target - 1), side * slope / root.target)
    # NumPy's arcsinh is several times slower than its logarithm.
    both = both.replace(sp.asinh, lambda x: sp.log(x + sp.sqrt(x**2 + 1)))
    # A strength cancels once the constants that are multiples of it are written out.
    named = [let.symbol for let in constants(steps)]
    multiples = [let for let in constants(steps) if let.expr.is_Mul and let.expr.has(*named)]
    miss, slope = inline_steps(both, [*multiples, first])
    return miss, slope


def work_out_steps(steps: tuple[Let | Root, ...], values: Values) -> dict[sp.Symbol, Array]:
    """The values, with that of each step added."""
    known = dict(values)
    for step in steps:
        if isinstance(step, Let):
            known[step.symbol] = on_arrays(step.expr, known, known_real=True)
            continue
        equation, inputs = _compiled(step.symbol, miss_and_slope(step, steps))
        ends = (on_arrays(end, known, known_real=True) for end in (step.low, step.high))
        with np.errstate(all="ignore"):
            known[step.symbol] = _zero_between(equation, *ends, *(known[s] for s in inputs))
    return known


@lru_cache(maxsize=256)
def _compiled(
    unknown: sp.Symbol, exprs: tuple[sp.Expr, ...]
) -> tuple[Callable[..., Any], list[sp.Symbol]]:
    inputs = sorted(sp.Tuple(*exprs).free_symbols - {unknown}, key=str)
    forgiving = {"sqrt": lambda radicand: np.sqrt(np.maximum(radicand, 0))}
    modules = [forgiving, "numpy"]
    return sp.lambdify([unknown, *inputs], exprs, modules, dummify=True, cse=True), inputs
