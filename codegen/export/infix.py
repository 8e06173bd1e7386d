"""One formula in C or in JavaScript, with its operations in the order of the Python module."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import ClassVar

import sympy as sp

from yieldline.codegen.notation.printer import FormulaPrinter, is_simple
from yieldline.codegen.python.numpy_code import NumpyCode
from yieldline.derivations.algebra.numeric import RECIPROCALS
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.quantities import Quantity

# The words of C and C++, what our code calls, and what math.h or a compiler may define as a macro.
_RESERVED = re.compile(
    """alignas|alignof|and|and_eq|asm|auto|bitand|bitor|bool|break|case|catch|char|class|compl
    |concept|const|consteval|constexpr|continue|decltype|default|delete|do|double|else|enum|explicit
    |export|extern|false|float|for|friend|goto|if|inline|int|long|mutable|namespace|new|noexcept|not
    |not_eq|nullptr|operator|or|or_eq|private|protected|public|register|requires|restrict|return
    |short|signed|sizeof|static|struct|switch|template|this|throw|true|try|typedef|typeid|typename
    |typeof|union|unsigned|using|virtual|void|volatile|while|xor|xor_eq
    |a?(sin|cos|tan)h?|atan2|exp|expm1|log|pow|sqrt|fabs|isfinite|errno|math_errhandling|signgam
    |linux|unix|i386|near|far|complex|load|regime|reason|[A-Z]{3}.*|(M|FP)_[A-Z0-9].+|M_E""",
    re.X,
)


def c_name(name: str) -> str:
    """No declared name ends in an underscore, so none can clash."""
    return f"{name}_" if _RESERVED.fullmatch(name) else name


def repeated_in(exprs: Iterable[sp.Basic]) -> set[sp.Basic]:
    """The sums, roots and calls that come more than once."""
    counts: Counter[sp.Basic] = Counter()
    waiting = list(exprs)
    while waiting:
        counts[node := waiting.pop()] += 1
        waiting += node.args if counts[node] == 1 else ()
    twice = (node for node, count in counts.items() if count > 1 and isinstance(node, sp.Expr))
    return {n for n in twice if n.free_symbols and (n.is_Add or n.is_Function or is_root(n))}


class InfixCode(NumpyCode):
    """Without `has_leeway`, every inequality is exact. `parts` gathers the `shared` formulas."""

    # Of functions that the language calls otherwise than SymPy does.
    names: ClassVar[dict[str, str]] = {}

    def __init__(
        self,
        quantities: Iterable[Quantity] = (),
        has_leeway: bool = False,
        shared: Iterable[sp.Basic] = (),
    ) -> None:
        super().__init__(quantities)
        self.has_leeway, self._shared = has_leeway, set(shared)
        self.parts: dict[str, str] = {}

    def _spelled(self, expr: sp.Basic) -> str:
        if isinstance(expr, sp.Not):
            return self.opposite(self(expr.args[0]))
        if self.has_leeway and isinstance(expr, sp.Le | sp.Ge):
            return self.nearly_at_most(self(expr.lts), self(expr.gts))
        text = super()._spelled(expr)
        return self.part(text) if expr in self._shared else text

    def __call__(self, expr: sp.Basic) -> str:
        return self._text(expr)

    def part(self, text: str) -> str:
        self.parts[name := f"part_{len(self.parts) + 1}_"] = text
        return name

    def opposite(self, condition: str) -> str:
        return f"!({condition})"

    def nearly_at_most(self, small: str, large: str) -> str:
        return self.call("at_most_", small, large, "leeway_")

    def negative(self, product: sp.Expr) -> str:
        return FormulaPrinter.negative(self, product)

    def library(self, name: str) -> str:
        return self.prefix + self.names.get(name, name)

    def constant(self, expr: sp.Basic) -> str:
        if expr is sp.S.NegativeInfinity:
            return f"-{self(sp.oo)}"
        return self.names.get(str(expr)) or repr(float(expr))

    def root(self, radicand: sp.Expr) -> str:
        return self.call("root_", self(radicand))

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == 2:
            return self.call("square_", self(base))
        if exponent.is_Integer and exponent < 9:
            return self.call("power_", self(base), str(exponent))
        if exponent.is_Rational and exponent.q == 2:
            whole = self.power(base, exponent - sp.S.Half) if exponent > 2 else self.atom(base)
            return self.grouped(f"{whole} * {self.root(base)}")
        is_clamped = exponent.is_Rational and not exponent.is_Integer
        low = self.call("max_", self(base), "0") if is_clamped else self(base)
        return f"{self.library('pow')}({low}, {self(exponent)})"

    def atom(self, expr: sp.Expr) -> str:
        return self(expr) if is_simple(expr) else self.grouped(self(expr))

    def function(self, call: sp.Expr) -> str:
        name, args = call.func.__name__, [self(arg) for arg in call.args]
        if isinstance(call, sp.Max | sp.Min):
            text = args.pop()
            for arg in reversed(args):
                text = self.call(f"{name.lower()}_", arg, text)
            return text
        if call.func in RECIPROCALS:
            return f"(1.0 / {self.library(RECIPROCALS[call.func].__name__)}({args[0]}))"
        if isinstance(call, sp.sign):
            return self.call("sign_", *args)
        if isinstance(call, sp.asin | sp.acos):
            args = [self.call("min_", self.call("max_", args[0], "-1"), "1")]
        return f"{self.library(name)}({', '.join(args)})"

    def cases(self, expr: sp.Piecewise) -> str:
        text = self(sp.nan)
        for value, when in reversed(expr.args):
            text = self(value) if when == sp.true else f"{self(when)} ? {self(value)} : {text}"
        return self.grouped(text)

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        texts = (
            self.grouped(self(c)) if isinstance(c, sp.And | sp.Or) else self(c) for c in clauses
        )
        return (" && " if isinstance(expr, sp.And) else " || ").join(texts)


class CCode(InfixCode):
    prefix = ""
    names: ClassVar = {"Abs": "fabs", "oo": "INFINITY", "nan": "NAN", "True": "1", "False": "0"}

    def symbol(self, name: str) -> str:
        return c_name(name)

    def product(self, number: int, factors: list[sp.Expr], separator: str) -> str:
        """Between whole numbers, C would divide without a remainder."""
        return FormulaPrinter.product(self, float(number), factors, separator)  # type: ignore[arg-type]


class JavaScriptCode(InfixCode):
    prefix = "Math."
    names: ClassVar = {
        **{"Abs": "abs", "fabs": "abs", "oo": "Infinity", "nan": "NaN"},
        **{"True": "true", "False": "false"},
    }

    def symbol(self, name: str) -> str:
        return "far_" if name == FAR.name else f"${name}"
