"""Formulas in the standard library's `decimal`, for the rows where floats lose their digits."""

import inspect
from collections.abc import Callable, Mapping, Sequence

import sympy as sp
from sympy.codegen.cfunctions import expm1

from yieldline.codegen.notation.printer import FormulaPrinter
from yieldline.codegen.python import decimal_functions
from yieldline.codegen.python.lines import FunctionBody, bracketed_lines, carried_source
from yieldline.codegen.python.numpy_code import NumpyCode, identifier
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser import reworking
from yieldline.derivations.precision.cancellation import GuardedFormula

_sine, _arctangent, _surd = map(sp.Function, ("_sine", "_arctangent", "_surd"))
# Every other function in terms of these three, exp and log.
_REDUCED: dict[type, Callable[..., sp.Expr]] = {
    sp.sin: _sine,
    sp.cos: lambda x: _sine(x, 1),
    sp.tan: lambda x: _sine(x) / _sine(x, 1),
    sp.cot: lambda x: _sine(x, 1) / _sine(x),
    sp.sec: lambda x: 1 / _sine(x, 1),
    sp.csc: lambda x: 1 / _sine(x),
    sp.asin: lambda x: _arctangent(x, _surd(1 - x**2)),
    sp.acos: lambda x: _arctangent(_surd(1 - x**2), x),
    sp.atan: lambda x: _arctangent(x, 1),
    sp.atan2: _arctangent,
    sp.sinh: lambda x: (sp.exp(x) - sp.exp(-x)) / 2,
    sp.cosh: lambda x: (sp.exp(x) + sp.exp(-x)) / 2,
    sp.tanh: lambda x: 1 - 2 / (sp.exp(2 * x) + 1),
    sp.asinh: lambda x: sp.log(x + _surd(x**2 + 1)),
    sp.acosh: lambda x: sp.log(x + _surd(x**2 - 1)),
    sp.atanh: lambda x: sp.log((1 + x) / (1 - x)) / 2,
    expm1: lambda x: sp.exp(x) - 1,
}
_METHODS = {sp.exp: "exp()", sp.log: "ln()", sp.Abs: "copy_abs()", sp.sign: "compare(0)"}


class _DecimalCode(NumpyCode):
    """No number in it is a float, so that a third is as exact as the rest."""

    def constant(self, expr: sp.Basic) -> str:
        return "_D(1).exp()" if expr is sp.E else f'_D("{float(expr)}")'

    def product(self, number: int, factors: list[sp.Expr], separator: str) -> str:
        return FormulaPrinter.product(self, number, factors, separator)

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        text = super().fraction(number, above, below)
        return text if above or below or number.q == 1 else f"_D({number.p}) / {number.q}"

    def root(self, radicand: sp.Expr) -> str:
        return self.call("_surd", self(radicand))

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent.is_Rational and not exponent.is_Integer:
            return super().power(_surd(base), 2 * exponent)
        return super().power(base, exponent)

    def function(self, call: sp.Expr) -> str:
        first, *others = map(self, call.args)
        if isinstance(call, sp.Max | sp.Min):
            name = call.func.__name__.lower()
            return f"_D({first})" + "".join(f".{name}({other})" for other in others)
        if call.func in _METHODS:
            return f"_D({first}).{_METHODS[call.func]}"
        return self.call(call.func.__name__, first, *others)

    def cases(self, expr: sp.Piecewise) -> str:
        text = '_D("nan")'
        for value, when in reversed(expr.args):
            own = self(value)
            text = own if when == sp.true else self.call("_either", self(when), own, text)
        return text


def _function(
    name: str, formula: GuardedFormula, known: Sequence[Quantity], calls: set[str]
) -> list[str]:
    expr = formula.exact.replace(lambda e: e.func in _REDUCED, lambda e: _REDUCED[e.func](*e.args))
    body = FunctionBody(_DecimalCode(known, calls=calls), [quantity.name for quantity in known])
    (expr,) = body.with_shared_parts([expr.xreplace({sp.pi: 4 * _arctangent(1, 1)})])
    result = body.fit_on_line(expr, 7)
    arguments = [f"{identifier(symbol.name)}: Any" for symbol in formula.inputs]
    head = bracketed_lines(f"def {name}", arguments, " -> Any:", 0, "()")
    return [*head, *(f"    {line}" for line in (*body.lines, f"return {result}"))]


def exact_source(
    formulas: Mapping[GuardedFormula, str], known: Sequence[Quantity]
) -> tuple[str, str]:
    """A function for each formula, under its name, and then all that those call."""
    calls: set[str] = set()
    parts = ["\n".join(_function(name, each, known, calls)) for each, name in formulas.items()]
    calls |= {"_arctangent"} if "_sine" in calls else set()
    helpers = [inspect.getsource(getattr(decimal_functions, n)).rstrip() for n in sorted(calls)]
    runtime = [carried_source(reworking), *helpers] if parts else []
    return "\n\n\n".join(parts), "\n\n\n".join(runtime)
