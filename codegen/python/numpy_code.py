"""One formula, spelled in NumPy."""

import keyword
from collections.abc import Iterable
from typing import ClassVar

import sympy as sp

from yieldline.codegen.notation.printer import FormulaPrinter, is_simple
from yieldline.derivations.algebra.numeric import NUMPY_NAMES, RECIPROCALS
from yieldline.derivations.language.quantities import Quantity

_TAKEN = {*keyword.kwlist, "np", "load", "regime", "solve", "self"}


def identifier(name: str) -> str:
    """The name of a symbol in Python. No declared name ends in an underscore, so none can clash."""
    return f"{name}_" if name in _TAKEN else name


class NumpyCode(FormulaPrinter):
    """With `guarded`, roots forgive rounding and inequalities go through `_at_most`.

    The helpers that its texts call are noted in `calls`, which printers may share.
    """

    prefix: ClassVar[str] = "np."
    relations: ClassVar = {op: op for op in ("<", "<=", ">", ">=", "==", "!=")}

    def __init__(
        self,
        quantities: Iterable[Quantity] = (),
        guarded: bool = False,
        calls: set[str] | None = None,
    ) -> None:
        super().__init__(quantities)
        self.guarded, self.calls = guarded, set() if calls is None else calls

    def call(self, helper: str, *arguments: str) -> str:
        """The text of a call to a helper that the module must then carry."""
        self.calls.add(helper)
        return f"{helper}({', '.join(arguments)})"

    def __call__(self, expr: sp.Basic) -> str:
        if self.guarded and isinstance(expr, sp.Le | sp.Ge):
            return f"_at_most({self(expr.lts)}, {self(expr.gts)})"
        if isinstance(expr, sp.Not):
            return f"~{self(expr.args[0])}"
        return super().__call__(expr)

    def negative(self, product: sp.Expr) -> str:
        """Formatters write −x² as -(x**2)."""
        number, above, below = self.factors(product)
        if number.p == -1 and above and above[0].is_Pow and above[0].exp != sp.S.Half:
            above[0] = sp.Symbol(self.grouped(self(above[0])))
        return f"-{self.fraction(-number, above, below)}"

    def symbol(self, name: str) -> str:
        return identifier(name)

    def constant(self, expr: sp.Basic) -> str:
        names = {sp.pi: "pi", sp.E: "e", sp.oo: "inf", sp.nan: "nan"}
        names |= {sp.true: "True_", sp.false: "False_"}
        if expr is sp.S.NegativeInfinity:
            return f"-{self(sp.oo)}"
        return self.library(names[expr]) if expr in names else repr(float(expr))

    def library(self, name: str) -> str:
        """How the code refers to one of NumPy's names."""
        return self.prefix + name

    def product(self, number: int, factors: list[sp.Expr], separator: str) -> str:
        # NumPy cannot take an integer beyond 64 bits.
        return super().product(number if number < 2**53 else float(number), factors, separator)  # type: ignore[arg-type]

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        top = self.product(number.p, above, " * ")
        if number.q == 1 and not below:
            return top
        bottom = self.product(number.q, below, " * ")
        return f"{top} / {self.grouped(bottom) if len(below) + (number.q != 1) > 1 else bottom}"

    def root(self, radicand: sp.Expr) -> str:
        if self.guarded:
            return self.call("_root", self(radicand))
        return f"{self.prefix}sqrt({self(radicand)})"

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        # Products are quicker than powers, and NumPy rounds them alike in numbers and in arrays.
        if exponent.is_Rational and exponent.q == 2 and exponent > 1:
            whole = (
                self.grouped(self(base)) if exponent < 2 else self.power(base, exponent - sp.S.Half)
            )
            return self.grouped(f"{whole} * {self.root(base)}")
        if self.guarded and exponent == 3 and base.is_Symbol:
            return f"({self(base)}**2 * {self(base)})"
        if self.guarded and exponent.is_Rational and not exponent.is_Integer:
            return f"{self.prefix}maximum({self(base)}, 0) ** ({self(exponent)})"
        bare = is_simple(base) or (base.is_Function and base.func not in RECIPROCALS)
        left = self(base) if bare else self.grouped(self(base))
        right = self(exponent) if is_simple(exponent) else self.grouped(self(exponent))
        return (
            f"{left}**{right}" if is_simple(base) and is_simple(exponent) else f"{left} ** {right}"
        )

    def function(self, call: sp.Expr) -> str:
        args = [self(arg) for arg in call.args]
        if isinstance(call, sp.Max | sp.Min):
            text, name = args.pop(), "maximum" if isinstance(call, sp.Max) else "minimum"
            for arg in reversed(args):
                text = f"{self.prefix}{name}({arg}, {text})"
            return text
        if call.func in RECIPROCALS:
            name = self.prefix + NUMPY_NAMES[RECIPROCALS[call.func]]
            return f"{self.prefix}reciprocal({name}({args[0]}))"
        if self.guarded and isinstance(call, sp.asin | sp.acos):
            args = [f"{self.prefix}clip({args[0]}, -1, 1)"]
        return f"{self.prefix}{NUMPY_NAMES[call.func]}({', '.join(args)})"

    def cases(self, expr: sp.Piecewise) -> str:
        text = self(sp.nan)
        for value, when in reversed(expr.args):
            text = (
                self(value)
                if when == sp.true
                else f"{self.prefix}where({self(when)}, {self(value)}, {text})"
            )
        return text

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        texts = [self(clause) for clause in clauses]
        called = [
            c.is_Symbol or (self.guarded and isinstance(c, sp.Le | sp.Ge | sp.Not)) for c in clauses
        ]
        texts = [t if bare else self.grouped(t) for t, bare in zip(texts, called, strict=True)]
        return (" & " if isinstance(expr, sp.And) else " | ").join(texts)


class BareCode(NumpyCode):
    """For a formula inside a message."""

    prefix = ""
