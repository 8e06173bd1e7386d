"""The dimension of an expression in declared quantities."""

from collections.abc import Iterable

import sympy as sp

from yieldline.derivations.errors import InputError
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.quantities import NUMBER, Dimension, Quantity


def dimension(expr: sp.Basic, role: str) -> Dimension | None:
    """The dimension of an expression. Raises InputError if it adds unlike things.

    None if any dimension fits, as it does for zero. `role` names the expression in errors.
    """
    if isinstance(expr, Quantity) and expr != FAR:
        definition = expr.facts.definition
        return expr.facts.dimension if definition is None else dimension(definition, role)
    if expr.is_Symbol or expr in (0, sp.oo, -sp.oo, sp.true, sp.false):
        return None
    if isinstance(expr, sp.Expr) and expr.is_number:
        return None if expr.is_zero else NUMBER
    if isinstance(expr, sp.Tuple):
        for part in expr:
            dimension(part, role)
        return None
    if isinstance(expr, sp.Piecewise):
        for _, when in expr.args:
            dimension(when, role)
        return _shared((value for value, _ in expr.args), role)
    if isinstance(expr, sp.Add | sp.Max | sp.Min | sp.Abs | sp.Rel):
        return _shared(expr.args, role)
    if isinstance(expr, sp.atan2 | sp.sign):
        _shared(expr.args, role)
        return NUMBER
    inner = [dimension(arg, role) for arg in expr.args]
    if expr.is_Mul:
        product = NUMBER
        for factor in inner:
            if factor is None:
                return None
            product *= factor
        return product
    if expr.is_Pow and expr.exp.is_Rational:
        return inner[0] and inner[0] ** expr.exp
    for arg, found in zip(expr.args, inner, strict=True):
        if isinstance(expr, sp.Expr) and found not in (None, NUMBER):
            raise InputError(
                f"{role} holds {expr}, but {arg} is of dimension {found}, not a pure number. "
                "Divide it by a quantity of the same dimension."
            )
    return NUMBER


def sum_of_alike(exprs: Iterable[sp.Expr]) -> sp.Expr:
    """An unevaluated sum, by which its terms are checked to share one dimension."""
    return sp.Add(*dict.fromkeys(exprs), evaluate=False)


def _shared(exprs: Iterable[sp.Expr], role: str) -> Dimension | None:
    found = {dimension(expr, role): expr for expr in exprs}
    found.pop(None, None)
    if len(found) > 1:
        listing = " and ".join(f"{expr} ({kind})" for kind, expr in found.items())
        raise InputError(
            f"{role} adds or compares {listing}. Give them one dimension; a number with a unit "
            "must be declared as a symbol with a default."
        )
    return next(iter(found), None)


def a_length(coordinates: Iterable[sp.Expr]) -> sp.Expr:
    """One of some coordinates, to stand for the dimension of them all."""
    return next((c for c in coordinates if c != 0 and not c.has(FAR)), sp.S.One)
