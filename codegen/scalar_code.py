"""Formulas as plain Python, which is many times faster than NumPy on single numbers."""

import sympy as sp

from yieldline.codegen.numpy_code import NumpyCode
from yieldline.derivations.algebra.numeric import NUMPY_NAMES, RECIPROCALS


class ScalarCode(NumpyCode):
    """Operations come in the same order as for arrays, so both round alike.

    What NumPy would make NaN or infinite raises here, and the module then uses its arrays.
    """

    def constant(self, expr: sp.Basic) -> str:
        words = {sp.true: "True", sp.false: "False"}
        return words.get(expr) or super().constant(expr).replace("np.", "_math.")

    def root(self, radicand: sp.Expr) -> str:
        return f"_sqrt({self(radicand)})"

    def function(self, call: sp.Expr) -> str:
        args = ", ".join(map(self, call.args))
        if call.func in RECIPROCALS:
            return f"(1 / _math.{RECIPROCALS[call.func].__name__}({args}))"
        if call.func in NUMPY_NAMES and call.func != sp.sign:
            return f"_math.{call.func.__name__.replace('Abs', 'fabs')}({args})"
        return f"{super().function(call)}.item()"

    def cases(self, expr: sp.Piecewise) -> str:
        return f"{super().cases(expr)}.item()"

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        texts = (
            self.grouped(self(clause)) if isinstance(clause, sp.And | sp.Or) else self(clause)
            for clause in clauses
        )
        return (" and " if isinstance(expr, sp.And) else " or ").join(texts)
