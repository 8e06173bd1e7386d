"""One formula, spelled in plain Python, which is many times faster than NumPy on single numbers."""

from collections.abc import Collection, Iterable

import sympy as sp

from yieldline.codegen.notation.printer import FormulaPrinter
from yieldline.codegen.python.numpy_code import NumpyCode
from yieldline.derivations.algebra.numeric import NUMPY_NAMES, RECIPROCALS
from yieldline.derivations.language.quantities import Quantity


class ScalarCode(NumpyCode):
    """Operations come in the same order as for arrays, so both round alike.

    What NumPy would make NaN or infinite raises here, and the module then uses its arrays. The
    names of `math` stand bare, as on paper, unless a declared symbol has `taken` them.
    """

    def __init__(
        self, quantities: Iterable[Quantity], taken: Collection[str], calls: set[str]
    ) -> None:
        super().__init__(quantities, calls=calls)
        self._taken = taken

    def library(self, name: str) -> str:
        self.calls.add("_math" if name in self._taken else f"math.{name}")
        return f"_math.{name}" if name in self._taken else name

    def constant(self, expr: sp.Basic) -> str:
        return {sp.true: "True", sp.false: "False"}.get(expr) or super().constant(expr)

    def root(self, radicand: sp.Expr) -> str:
        return self.call("_sqrt" if "sqrt" in self._taken else "sqrt", self(radicand))

    def function(self, call: sp.Expr) -> str:
        args, name = ", ".join(map(self, call.args)), call.func.__name__
        if call.func in RECIPROCALS:
            return f"(1 / {self.library(RECIPROCALS[call.func].__name__)}({args}))"
        if call.func in NUMPY_NAMES and call.func != sp.sign:
            return f"{self.library('fabs' if name == 'Abs' else name)}({args})"
        if isinstance(call, sp.Max | sp.Min) and name.lower() not in self._taken:
            return f"{name.lower()}({args})"
        return f"{super().function(call)}.item()"

    def cases(self, expr: sp.Piecewise) -> str:
        return self.grouped(self.whole(expr))

    def whole(self, expr: sp.Expr) -> str:
        """The text of an expression that stands alone, so that a choice needs no brackets."""
        if not isinstance(expr, sp.Piecewise):
            return self(expr)
        rows = [f"{self(value)} if {self(when)}" for value, when in expr.args if when != sp.true]
        last, when = expr.args[-1]
        return " else ".join([*rows, self(last if when == sp.true else sp.nan)])

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        return (" and " if isinstance(expr, sp.And) else " or ").join(map(self.clause, clauses))

    def clause(self, clause: sp.Basic) -> str:
        """The text of a condition that stands among others."""
        return self.grouped(self(clause)) if isinstance(clause, sp.And | sp.Or) else self(clause)


class FloatCode(ScalarCode):
    """For speed alone: Python is far quicker between two floats than with an integer or a power."""

    def product(self, number: int, factors: list[sp.Expr], separator: str) -> str:
        return FormulaPrinter.product(self, float(number), factors, separator)  # type: ignore[arg-type]

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == 2 and base.is_Symbol:
            return self.grouped(f"{self(base)} * {self(base)}")
        return super().power(base, exponent)

    def negative(self, product: sp.Expr) -> str:
        """A square has its brackets already."""
        return FormulaPrinter.negative(self, product)
