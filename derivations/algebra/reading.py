"""Read a user's number or expression as exact SymPy."""

import math
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.numeric import unknown_functions
from yieldline.derivations.errors import InputError


def read_expression(value: Any, role: str) -> sp.Expr:
    """Read a user's number or expression as exact SymPy. `role` names it in errors."""
    expr = _read(value, role)
    if not isinstance(expr, sp.Expr):
        raise InputError(f"{role} is {value!r}. Give a number or a SymPy expression.")
    return expr


def read_inequality(value: Any, role: str) -> sp.Basic:
    """Read a user's inequality as exact SymPy. `role` names it in errors."""
    statement = _read(value, role)
    if statement.has(sp.Eq, sp.Ne):
        raise InputError(
            f"{role} is the equation {statement}. Give inequalities only: "
            "solve an equation for one variable and substitute it."
        )
    if not isinstance(statement, sp.logic.boolalg.Boolean) or statement.is_Symbol:
        raise InputError(f"{role} is {value!r}. Give an inequality, such as x <= a.")
    return statement


def _read(value: Any, role: str) -> sp.Basic:
    try:
        # Strict, so that text is never run as code.
        expr = sp.sympify(value, strict=True)
    except sp.SympifyError:
        raise InputError(f"{role} is {value!r}. Give a number or a SymPy expression.") from None
    if not isinstance(expr, sp.Basic) or expr.has(sp.nan, sp.zoo, sp.I):
        raise InputError(f"{role} is {expr}, which is not a real number. Look for 0/0 or √−1.")
    expr = expr.xreplace({number: _exact_number(number) for number in expr.atoms(sp.Float)})
    expr = expr.replace(sp.acot, lambda x: sp.atan2(sp.Piecewise((-1, x < 0), (1, True)), abs(x)))
    expr = expr.replace(sp.Heaviside, _step)
    expr = expr.replace(lambda n: isinstance(n, sp.Not | sp.ITE), lambda n: n.to_nnf(False))
    unknown = unknown_functions(expr)
    if unknown:
        raise InputError(
            f"{role} uses {', '.join(unknown)}. Use arithmetic, powers, exp, log, trigonometric "
            "and hyperbolic functions, Abs, Min, Max and Piecewise."
        )
    return expr


def _step(x: sp.Expr, at_zero: sp.Expr = sp.S.Half) -> sp.Expr:
    return sp.Piecewise((0, x < 0), (1, x > 0), (at_zero, True))


def _exact_number(number: sp.Float) -> sp.Expr:
    """The fraction, multiple of π, arctangent or decimal that a float was written for."""
    value = float(number)
    for unit in (sp.S.One, sp.pi):
        simple = sp.Rational(value / float(unit)).limit_denominator(360) * unit
        if math.isclose(float(simple), value, rel_tol=4e-16) and (unit == 1 or abs(value) < 100):
            return simple
    # An angle given by its slope, as in atan(0.75).
    slope = sp.Rational(math.tan(value)).limit_denominator(100)
    if abs(value) < 1.5 and math.isclose(math.atan(slope), value, rel_tol=4e-16):
        return sp.atan(slope)
    return sp.Rational(repr(value))
