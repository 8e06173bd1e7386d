"""Write every trigonometric and exponential function through as few basic ones as can be."""

from collections.abc import Sequence
from functools import cache
from math import lcm

import sympy as sp

TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
INVERSES = (sp.asin, sp.acos, sp.atan, sp.atan2)
_HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh)
# Higher multiples stay whole: their polynomials would cost more than they reveal.
_HIGHEST_MULTIPLE = 12


def multiples(argument: sp.Expr) -> dict[sp.Expr, sp.Rational]:
    """An argument as {part: rational multiple}."""
    parts: dict[sp.Expr, sp.Rational] = {}
    for term in sp.Add.make_args(argument):
        multiple, part = term.as_coeff_Mul(rational=True)
        if part.is_Add:
            inner = {p: multiple * m for p, m in multiples(part).items()}
        elif part in (1, sp.pi) or max(abs(multiple.p), multiple.q) > _HIGHEST_MULTIPLE:
            inner = {sp.sign(multiple) * term: sp.sign(multiple)}
        else:
            inner = {part: multiple}
        for key, value in inner.items():
            parts[key] = parts.get(key, sp.S.Zero) + value
    return {part: multiple for part, multiple in parts.items() if multiple}


def unfold(exprs: Sequence[sp.Expr]) -> list[sp.Expr]:
    """Leave only the sine, cosine and exponential of one base for each part of an argument."""
    exprs = [e.rewrite(_HYPERBOLIC, sp.exp) if e.has(*_HYPERBOLIC) else e for e in exprs]
    divisions: dict[sp.Expr, int] = {}
    steps: dict[sp.Expr, sp.Rational] = {}
    for expr in exprs:
        for call in expr.atoms(sp.exp):
            for part, multiple in _exponent(call).items():
                steps[part] = sp.gcd(steps.get(part, multiple), multiple)
        for call in expr.atoms(*TRIGONOMETRIC):
            for part, multiple in multiples(call.args[0]).items():
                divisions[part] = lcm(divisions.get(part, 1), multiple.q)

    @cache
    def walk(node: sp.Expr) -> sp.Expr:
        if isinstance(node, TRIGONOMETRIC):
            s, c = sine_and_cosine(node.args[0])
            forms = (s, c, s / c, c / s, 1 / c, 1 / s)
            return forms[TRIGONOMETRIC.index(node.func)]
        if isinstance(node, sp.exp):
            parts = _exponent(node).items()
            return sp.Mul(*(_held_exp(p * steps[p]) ** (m / steps[p]) for p, m in parts))
        if node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, sp.Abs):
            args = tuple(walk(arg) for arg in node.args)
            return node if args == node.args else node.func(*args)
        return node

    def sine_and_cosine(argument: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        s, c = sp.S.Zero, sp.S.One
        for part, multiple in multiples(argument).items():
            base = part / divisions[part]
            ds, dc = sp.sin(base), sp.cos(base)
            if isinstance(base, INVERSES):
                ds, dc = walk(ds), walk(dc)
            ds *= sp.sign(multiple)
            for _ in range(abs(multiple * divisions[part])):
                s, c = s * dc + c * ds, c * dc - s * ds
        return s, c

    return [walk(expr) for expr in exprs]


def _exponent(call: sp.Expr) -> dict[sp.Expr, sp.Rational]:
    """Multiplied out, so that equal exponents look alike however they were written."""
    return multiples(sp.expand_mul(call.args[0]))


class HeldExp(sp.Function):
    """An exponential that SymPy does not merge with its own powers."""


def _held_exp(argument: sp.Expr) -> sp.Expr:
    value = sp.exp(argument)
    return HeldExp(argument) if isinstance(value, sp.exp) else value


def release_exponentials(expr: sp.Expr) -> sp.Expr:
    """Undo the holding of exponentials."""
    return expr.replace(HeldExp, sp.exp) if expr.has(HeldExp) else expr
