"""A first-order bound on what floating point loses of a formula, as a formula itself.

Errors are counted in roundings. The few that every operation costs are left out, so the bound is
zero unless something can cancel.
"""

from collections.abc import Iterator, Mapping
from functools import cache

import sympy as sp

from yieldline.derivations.algebra.numeric import fabs
from yieldline.derivations.logic.ranges import Range, Ranges, bounds

# Keeps a quotient finite where a quantity and its error are both exactly zero.
_TINY = sp.Float(1e-300)
# So many roundings are not worth a test.
_FEW = 100
# Near zero these keep the relative error of their argument, and elsewhere they lessen it.
_GENTLE = (sp.Abs, sp.atan, sp.asinh, sp.tanh)
_PERIODIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)


def with_definitions(ranges: Ranges, definitions: Mapping[sp.Symbol, sp.Expr]) -> Ranges:
    """The ranges, with one for each symbol that stands for a formula: from that to itself."""
    return {**ranges, **{name: Range(each, each) for name, each in definitions.items()}}


def roundings_lost(
    expr: sp.Expr, ranges: Ranges, definitions: Mapping[sp.Symbol, sp.Expr]
) -> sp.Expr:
    """The relative error of a formula whose symbols have ranges or definitions."""
    errors = _Errors(expr, with_definitions(ranges, definitions), definitions)
    parts = ((base, errors.of(base, divides)) for base, divides in _bases(expr))
    return sp.Add(*(error / (errors.size(base) + _TINY) for base, error in parts if error != 0))


def _bases(expr: sp.Expr, divides: bool = False) -> Iterator[tuple[sp.Expr, bool]]:
    """The parts whose relative errors add up to that of the whole, and whether each divides."""
    if expr.is_Mul or isinstance(expr, _GENTLE):
        for part in expr.args:
            yield from _bases(part, divides)
    elif expr.is_Pow and expr.exp.is_Rational:
        yield from _bases(expr.base, divides or bool(expr.exp < 0))
    else:
        yield expr, divides


class _Errors:
    """Absolute errors of the parts of one formula.

    An error that a change in the last digit of an input would explain is the problem's, not the
    formula's. It counts only where the formula is `strict`: in a divisor, or in a sum that cancels.
    """

    def __init__(
        self, whole: sp.Expr, ranges: Ranges, definitions: Mapping[sp.Symbol, sp.Expr]
    ) -> None:
        self._ranges, self._definitions = ranges, definitions
        self.of = cache(self._error)
        self._bounds = cache(lambda expr: bounds(expr, ranges))
        # (π/2 − x)/cos x is 0/0, although its divisor has no error to show it.
        below = [power.base for power in whole.atoms(sp.Pow) if power.exp.is_negative]
        calls = sp.Tuple(*below).atoms(sp.Function) | whole.atoms(*_PERIODIC[2:])
        self._at_poles = sp.Tuple(*calls).free_symbols

    def size(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Mul:
            return sp.Mul(*map(self.size, expr.args))
        if expr.is_Pow and expr.exp.is_Rational:
            return self.size(expr.base) ** expr.exp if expr.exp.is_odd else expr
        side = self._side(expr)
        # A sum that should not be negative may still come out so.
        is_sure = side and not (expr.is_Add and self.of(expr, True) != 0)
        return side * expr if is_sure else fabs(expr)

    def _side(self, expr: sp.Expr) -> int:
        low, high = self._bounds(expr)
        return 1 if low >= 0 else -1 if high <= 0 else 0

    def _error(self, expr: sp.Expr, strict: bool) -> sp.Expr:
        if expr in self._definitions:
            return self.of(self._definitions[expr], strict)
        if not expr.args or expr.has(sp.nan, sp.oo, -sp.oo, sp.zoo):
            return sp.S.Zero
        error = self._passed_on(expr, strict)
        low, high = self._bounds(expr)
        is_slight = error != 0 and bounds(error, self._ranges)[1] < _FEW * max(low, -high)
        return sp.S.Zero if is_slight else error

    def _passed_on(self, expr: sp.Expr, strict: bool) -> sp.Expr:
        args = expr.args
        if expr.is_Add:
            return self._of_sum(args, strict)
        if expr.is_Mul:
            errors = ((n, self.of(factor, strict)) for n, factor in enumerate(args))
            return sp.Add(
                *(e * self.size(sp.Mul(*args[:n], *args[n + 1 :])) for n, e in errors if e != 0)
            )
        if expr.is_Pow:
            return self._of_power(expr, strict)
        if isinstance(expr, sp.Piecewise):
            return sp.Piecewise(*((self.of(value, strict), when) for value, when in args))
        if isinstance(expr, sp.Max | sp.Min | sp.Abs):
            return sp.Add(*(self.of(arg, strict) for arg in args))
        if isinstance(expr, sp.atan2):
            y, x = args
            error = self.size(x) * self.of(y, strict) + self.size(y) * self.of(x, strict)
            return error / (x**2 + y**2 + _TINY)
        return self._of_call(expr, strict)

    def _of_sum(self, terms: tuple[sp.Expr, ...], strict: bool) -> sp.Expr:
        # The terms of one sign are no greater than the sum and the other terms together.
        sides = [self._side(term) for term in terms]
        side = max((1, -1), key=sides.count)
        others = [term for term, own in zip(terms, sides, strict=True) if own != side]
        if not others or (not strict and self._is_linear(terms)):
            return sp.Add(*(self.of(term, strict) for term in terms))
        return sp.Add(*map(self.size, others), *(self.of(term, True) for term in terms))

    def _is_linear(self, terms: tuple[sp.Expr, ...]) -> bool:
        """Whether every term but one is a multiple of a symbol that no other term holds."""

        def own(index: int) -> bool:
            rest = sp.Tuple(*terms[:index], *terms[index + 1 :]).free_symbols | self._at_poles
            return any(f.is_Symbol and f not in rest for f in sp.Mul.make_args(terms[index]))

        return sum(map(own, range(len(terms)))) >= len(terms) - 1

    def _of_power(self, power: sp.Expr, strict: bool) -> sp.Expr:
        base, exponent = power.args
        error = self.of(base, strict or not exponent.is_positive)
        if not exponent.is_Rational:
            # (1 + 1/n)ⁿ magnifies even the rounding of its base.
            relative = self.size(exponent) * (int(bool(base.args)) + error / (fabs(base) + _TINY))
            return fabs(power) * (relative + fabs(sp.log(base + _TINY)) * self.of(exponent, True))
        if error == 0:
            return error
        if 0 < exponent < 1:
            return error / (base ** (1 - exponent) + _TINY)
        return abs(exponent) * error * self.size(base ** (exponent - 1))

    def _of_call(self, call: sp.Expr, strict: bool) -> sp.Expr:
        (x,) = call.args
        if isinstance(call, sp.sign):
            return self.of(x, True) / (self.size(x) + _TINY)
        error = self.of(x, strict)
        if self._magnifies(call, strict):
            error += self.size(x)
        if error == 0 or isinstance(call, (sp.sin, sp.cos, *_GENTLE)):
            return error / (1 + x**2) if isinstance(call, sp.atan) else error
        if isinstance(call, sp.asin | sp.acos | sp.acosh):
            return error / (sp.sqrt(fabs(1 - x**2)) + _TINY)
        slope = call.func(dummy := sp.Dummy(real=True)).diff(dummy)
        return error * self.size(slope.xreplace({dummy: x}))

    def _magnifies(self, call: sp.Expr, strict: bool) -> bool:
        """Whether the rounding of the argument itself can grow, at a zero or a steep place."""
        (x,) = call.args
        if x.is_Symbol and x not in self._definitions:
            return False
        reach = max(map(abs, self._bounds(x)))
        if isinstance(call, _PERIODIC):
            is_plain = not strict and not x.atoms(sp.Function, sp.Pow)
            return not is_plain and reach > (3 if isinstance(call, sp.sin | sp.csc) else 1.5)
        if isinstance(call, sp.asin | sp.acos | sp.atanh):
            return reach > 0.99
        return isinstance(call, sp.log | sp.acosh)
