"""How long a formula is in print, counted in characters other than spaces."""

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp

from yieldline.codegen.notation.mathematics import GREEK, name_parts


@lru_cache(maxsize=65536)
def printed_length(expr: sp.Basic) -> int:
    """About as many characters as the terminal shows. Printing would take far longer."""
    if expr.is_Symbol:
        words, mark = name_parts(expr.name)
        return len("_".join(GREEK.get(word, word) for word in words)) + bool(mark)
    if not expr.args:
        return len(str(expr)) if expr.is_Rational else 1
    if isinstance(expr, sp.And | sp.Or):
        return sum(printed_length(part) + 3 for part in expr.args) - 3
    if expr.is_Add:
        return sum(printed_length(t) + bool(t.as_coeff_Mul()[0] > 0) for t in expr.args) - 1
    if expr.is_Mul:
        number, factors = expr.as_coeff_mul()
        written = sum(len(str(n)) for n in (abs(number.p), number.q) if n != 1) + bool(number < 0)
        below = sum(bool(f.is_Pow and f.exp.is_negative) for f in factors) + (number.q != 1)
        return written + sum(map(_as_factor, factors)) + min(2 * below - 1, 3) * bool(below)
    if expr.is_Pow:
        return _as_factor(expr) + 2 * bool(expr.exp.is_negative)
    if isinstance(expr, sp.Rel):
        return printed_length(expr.lhs) + 1 + printed_length(expr.rhs)
    word = 0 if isinstance(expr, sp.Abs) else len(expr.func.__name__)
    brackets = 0 if word and len(expr.args) == 1 and expr.args[0].is_Symbol else 1 + len(expr.args)
    return word + brackets + sum(map(printed_length, expr.args))


def _as_factor(expr: sp.Expr) -> int:
    if not expr.is_Pow:
        return printed_length(expr) + 2 * bool(expr.is_Add)
    power = abs(expr.exp)
    if power == 1:
        return _as_factor(expr.base)
    brackets = 2 * bool(expr.base.args and not (expr.base.is_Function and power.is_Integer))
    sign = 1 if power.is_Integer or power == sp.S.Half else 3 + printed_length(power)
    return printed_length(expr.base) + brackets + sign


def total_length(exprs: Iterable[sp.Basic]) -> int:
    return sum(map(printed_length, exprs))
