"""Formulas for people: what all notations share, and Unicode for the terminal."""

import re
import unicodedata
from typing import ClassVar

import sympy as sp

from yieldline.codegen.notation.printer import FormulaPrinter, is_simple
from yieldline.derivations.terms.records import LeastWork

_LOWER = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma"
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = {
    name: unicodedata.lookup(
        f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {name.upper().replace('MB', 'M')}"
    )
    for name in f"{_LOWER} tau upsilon phi chi psi omega {_UPPER}".split()
}
_WORDS = {
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "asinh": "arsinh",
    "log": "ln",
    "Max": "max",
    "Min": "min",
}
SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan, sp.cot)


class ForPeople(FormulaPrinter):
    """What the two notations share."""

    words: ClassVar[tuple[str, str]] = (" and ", " or ")
    integral: ClassVar[str] = "2π ∫ r G(p) dx"

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        parts = self.clauses(expr)
        if len(parts) == 1:
            low, high = sorted(clauses, key=lambda clause: "<" in clause.rel_op)
            return f"{self(low.reversed)} {self.relations[high.rel_op]} {self(high.rhs)}"
        is_nested = (isinstance(p, sp.And | sp.Or) and len(self.clauses(p)) > 1 for p in parts)
        texts = [
            self.grouped(self(p)) if n else self(p) for p, n in zip(parts, is_nested, strict=True)
        ]
        return self.words[isinstance(expr, sp.Or)].join(texts)

    def clauses(self, expr: sp.Basic) -> list[sp.Basic]:
        """In order, with two limits on one subject as one clause."""
        found, waiting = [], self.ordered(expr)
        while waiting:
            clause = waiting.pop(0)
            other = next((c for c in waiting if _brackets(clause, c)), None)
            if other is not None and isinstance(expr, sp.And):
                waiting.remove(other)
                clause &= other
            found.append(clause)
        return found

    def function(self, call: sp.Expr) -> str:
        if isinstance(call, LeastWork):
            return self.integral
        return self.applied(call, "")

    def applied(self, call: sp.Expr, power: str) -> str:
        word = self.operator(_WORDS.get(call.func.__name__, call.func.__name__)) + power
        if isinstance(call, sp.Abs):
            return f"|{self(call.args[0])}|"
        if len(call.args) == 1 and is_simple(call.args[0]):
            return f"{word} {self(call.args[0])}"
        return word + self.grouped(", ".join(map(self, call.args)))

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if isinstance(base, _TRIGONOMETRIC) and exponent.is_Integer:
            return self.applied(base, self.raised(exponent))
        starred = base.is_Symbol and base.name.endswith(("_star", "_prime"))
        bare = is_simple(base) and not starred
        return (self(base) if bare else self.grouped(self(base))) + self.raised(exponent)

    def operator(self, word: str) -> str:
        return word

    def raised(self, exponent: sp.Expr) -> str:
        raise NotImplementedError


def _brackets(first: sp.Basic, second: sp.Basic) -> bool:
    """Whether two inequalities bound one subject from both sides."""
    if not (isinstance(first, sp.Rel) and isinstance(second, sp.Rel)):
        return False
    return first.lhs == second.lhs and {first.rel_op[0], second.rel_op[0]} == {"<", ">"}


def name_parts(name: str) -> tuple[list[str], str]:
    """A name's words, and its mark: f_c_star is (f, c) with a star."""
    words = {"_angle": "alpha"}.get(name, name).removeprefix("_").split("_")
    mark = words.pop() if len(words) > 1 and words[-1] in ("star", "prime") else ""
    return words, mark


def letters_in(word: str) -> list[str]:
    """The two symbols in a word such as DeltaH or Deltasigma. Any other word is one."""
    found = re.fullmatch(r"([Dd]elta)(.+)", word)
    is_pair = found and (found[2] in GREEK or (len(found[2]) == 1 and found[2].isalpha()))
    return list(found.groups()) if found and is_pair else [word]


class Text(ForPeople):
    """Prints formulas in Unicode."""

    minus, times = "−", " · "
    relations: ClassVar = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}

    def symbol(self, name: str) -> str:
        if name == "_dissipation":
            return "𝒟"
        words, mark = name_parts(name)
        return (
            "_".join("".join(GREEK.get(p, p) for p in letters_in(w)) for w in words)
            + {"star": "*", "prime": "′", "": ""}[mark]
        )

    def constant(self, expr: sp.Basic) -> str:
        names = {sp.pi: "π", sp.E: "exp(1)", sp.oo: "∞", -sp.oo: "−∞", sp.true: "always"}
        return names.get(expr, str(expr))

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        if number == sp.S.Half and len(above) > 1 and not below:
            return "½ " + self.product(1, above, " ")
        top = self.product(number.p, above, " ")
        if number.q == 1 and not below:
            return top
        bottom = self.product(number.q, below, " ")
        several = len(below) + (number.q != 1) > 1
        # "sin φ/2" could be read as the sine of half the angle.
        gap = " " if above and above[-1].is_Function and not top.endswith(")") else ""
        return f"{top}{gap}/{gap}{self.grouped(bottom) if several else bottom}"

    def root(self, radicand: sp.Expr) -> str:
        return "√" + (self(radicand) if is_simple(radicand) else self.grouped(self(radicand)))

    def raised(self, exponent: sp.Expr) -> str:
        if exponent.is_Integer:
            return superscript(int(exponent))
        return f"^({self(exponent)})"

    def cases(self, expr: sp.Piecewise) -> str:
        rows = (
            f"{self(e)} {'otherwise' if c == sp.true else f'if {self(c)}'}" for e, c in expr.args
        )
        return "{" + "; ".join(rows) + "}"


def superscript(power: int) -> str:
    """A whole number in superscript digits."""
    return str(power).translate(str.maketrans("-0123456789", SUPERSCRIPTS))


def plain_text(text: str) -> str:
    """One line, with no control characters."""
    return "".join(c if c.isprintable() else "?" for c in " ".join(text.split()))
