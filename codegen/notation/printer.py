"""The order and grouping in which an engineer writes a formula, whatever the notation."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import ClassVar

import sympy as sp

from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.language.quantities import Quantity

_ODD = (sp.sin, sp.tan, sp.cot, sp.asin, sp.atan)
_RANKS = {"number": 1, "area": 2, "length": 4}
# SymPy's own text, which breaks ties and is slow to make.
sympy_text = lru_cache(maxsize=20_000)(sp.Basic.__str__)


class FormulaPrinter:
    """Walks an expression. Subclasses spell its pieces."""

    minus: ClassVar[str] = "-"
    # What stands before a factor that begins with a digit, if not the usual separator.
    times: ClassVar[str] = ""
    relations: ClassVar[dict[str, str]] = {}

    def __init__(self, quantities: Iterable[Quantity] = ()) -> None:
        # Factors run as in ½ ν f_c b h: pure numbers, areas, strengths, lengths.
        self._ranks = {q.name: _RANKS.get(str(q.facts.dimension), 3) for q in quantities}
        # Breaking a formula into lines asks for each of its parts many times.
        self._signed = cache(self._sign_and_text)
        self._text = lru_cache(maxsize=None, typed=True)(self._spelled)

    def __call__(self, expr: sp.Basic) -> str:
        return self._text(expr)

    def _spelled(self, expr: sp.Basic) -> str:
        if isinstance(expr, sp.And | sp.Or):
            return self.logic(expr, self.ordered(expr))
        if isinstance(expr, sp.Rel):
            return f"{self(expr.lhs)} {self.relations[expr.rel_op]} {self(expr.rhs)}"
        if isinstance(expr, sp.Piecewise):
            return self.cases(expr)
        if expr.is_Symbol:
            return self.symbol(expr.name)
        if expr.is_Add:
            return " ".join(self.terms(expr))
        if expr.is_Mul or expr.is_Rational or (expr.is_Pow and expr.exp.is_negative):
            negative, text = self._signed(expr)
            return self.negative(expr) if negative else text
        if expr.is_Pow:
            return (
                self.root(expr.base) if expr.exp == sp.S.Half else self.power(expr.base, expr.exp)
            )
        return self.function(expr) if expr.args else self.constant(expr)

    def ordered(self, clauses: sp.Basic) -> list[sp.Basic]:
        return sorted(clauses.args, key=lambda clause: (size(clause), sympy_text(clause)))

    def terms(self, expr: sp.Expr) -> list[str]:
        """The texts of a sum's terms, each but the first led by its sign."""
        if not expr.is_Add:
            return [self(expr)]
        if _common_divisor(expr) != 1:
            return [self._signed(expr)[1]]
        terms = [(*self._signed(term), term) for term in expr.args]
        terms.sort(key=lambda t: (t[0], not t[2].is_number, self._term_order(t[2]), self._tie(t)))
        (negative, first, leading), *rest = terms
        others = [f"{self.minus if minus else '+'} {body}" for minus, body, _ in rest]
        return [self.negative(leading) if negative else first, *others]

    def _tie(self, term: tuple[bool, str, sp.Expr]) -> str:
        return by_subscripts(term[1])

    def _term_order(self, term: sp.Expr) -> tuple[bool, float]:
        return term.has(sp.sin, sp.cos, sp.tan), size(term)

    def _sign_and_text(self, expr: sp.Expr) -> tuple[bool, str]:
        """Whether a product is negative, and its text without the sign."""
        number, above, below = self.factors(expr)
        return bool(number < 0), self.fraction(abs(number), above, below)

    def factors(self, expr: sp.Expr) -> tuple[sp.Rational, list[sp.Expr], list[sp.Expr]]:
        """The number in a product, and its factors above and below the line, in order."""
        number, rest = expr.as_coeff_Mul(rational=True)
        factors = [factor for factor in sp.Mul.make_args(rest) if factor != 1]
        for index, factor in enumerate(factors):
            if factor.is_Add:
                divisor = _common_divisor(factor)
                number, factors[index] = number / divisor, factor * divisor
            if number < 0 and (turned := _negated(factors[index])) is not None:
                number, factors[index] = -number, turned
        factors.sort(key=self._factor_order)
        below = [f.base**-f.exp for f in factors if f.is_Pow and f.exp.is_negative]
        above = [f for f in factors if not (f.is_Pow and f.exp.is_negative)]
        return number, above, below

    def _factor_order(self, factor: sp.Expr) -> tuple[int, float, str]:
        base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
        if base.is_number:
            return -1, 0, str(base)
        if base.is_Symbol:
            return self._ranks.get(base.name, 1), 0, naturally(base.name.lower())
        kind = 8 if isinstance(base, sp.Piecewise) else 7 if base.is_Function else 5 + base.is_Pow
        return kind, size(base), sympy_text(base)

    def product(self, number: int, factors: list[sp.Expr], separator: str) -> str:
        texts = [str(number)] * (number != 1 or not factors)
        texts += [self.grouped(self(f)) if f.is_Add else self(f) for f in factors]
        # 8 2^(2/3) would read as 82.
        joins = [self.times if text[0].isdigit() and self.times else separator for text in texts]
        return "".join(join + text for join, text in zip(["", *joins[1:]], texts, strict=True))

    def negative(self, product: sp.Expr) -> str:
        return self.minus + self._signed(product)[1]

    def grouped(self, text: str) -> str:
        return f"({text})"

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        raise NotImplementedError

    def symbol(self, name: str) -> str:
        raise NotImplementedError

    def constant(self, expr: sp.Basic) -> str:
        raise NotImplementedError

    def root(self, radicand: sp.Expr) -> str:
        raise NotImplementedError

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        raise NotImplementedError

    def function(self, call: sp.Expr) -> str:
        raise NotImplementedError

    def cases(self, expr: sp.Piecewise) -> str:
        raise NotImplementedError

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        raise NotImplementedError


def naturally(text: str) -> str:
    """A key that sorts 1, 2, 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), text)


def by_subscripts(formula: str) -> str:
    """As `naturally`, for the numbers in names alone."""
    return re.sub(r"_\{?\w+", lambda name: naturally(name[0]), formula)


def _common_divisor(total: sp.Expr) -> int:
    """2 for 1/2 − x/2, which SymPy makes of (1 − x)/2."""
    divisors = {term.as_coeff_Mul(rational=True)[0].q for term in total.args}
    return divisors.pop() if len(divisors) == 1 and not total.has(sp.pi) else 1


def _negated(factor: sp.Expr) -> sp.Expr | None:
    """a + b for −a − b, and sin(b − a) for sin(a − b) or the same for its reciprocal."""
    if factor.is_Add and all(term.as_coeff_Mul()[0] < 0 for term in factor.args):
        return -factor
    base, power = factor.as_base_exp()
    if power not in (1, -1) or not (isinstance(base, _ODD) and _is_difference(base.args[0])):
        return None
    turned = base.func(-base.args[0], evaluate=False)
    return turned if power == 1 else sp.Pow(turned, -1, evaluate=False)


def _is_difference(expr: sp.Expr) -> bool:
    return bool(expr.is_Add) and any(term.as_coeff_Mul()[0] < 0 for term in expr.args)


def is_simple(expr: sp.Basic) -> bool:
    """Whether it needs no brackets as a base or an argument."""
    return bool(expr.is_Symbol or expr is sp.pi or (expr.is_Integer and expr >= 0))
