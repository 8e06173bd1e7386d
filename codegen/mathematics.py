"""Formulas for people: in Unicode for the terminal, and in LaTeX."""

import unicodedata
from typing import ClassVar

import sympy as sp

from yieldline.codegen.layout import Layout, is_simple
from yieldline.derivations.work.terms import LeastWork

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
_TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan, sp.cot)


class _ForPeople(Layout):
    """What the two notations share."""

    words: ClassVar[tuple[str, str]] = (" and ", " or ")
    integral: ClassVar[str] = "2π ∫ r G(p) dx"

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        texts = []
        while clauses:
            clause = clauses.pop(0)
            other = next((c for c in clauses if _brackets(clause, c)), None)
            if other is not None and isinstance(expr, sp.And):
                clauses.remove(other)
                low, high = (clause, other) if ">" in clause.rel_op else (other, clause)
                texts.append(f"{self(low.reversed)} {self.relations[high.rel_op]} {self(high.rhs)}")
            else:
                nested = isinstance(clause, sp.And | sp.Or)
                texts.append(self.grouped(self(clause)) if nested else self(clause))
        return self.words[isinstance(expr, sp.Or)].join(texts)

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


def _parts(name: str) -> tuple[list[str], str]:
    """A name's words, and its mark: f_c_star is (f, c) with a star."""
    words = {"_angle": "alpha"}.get(name, name).removeprefix("_").split("_")
    mark = words.pop() if len(words) > 1 and words[-1] in ("star", "prime") else ""
    return words, mark


class Text(_ForPeople):
    minus = "−"
    relations: ClassVar = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}

    def symbol(self, name: str) -> str:
        words, mark = _parts(name)
        return "_".join(GREEK.get(w, w) for w in words) + {"star": "*", "prime": "′", "": ""}[mark]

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
            return str(exponent).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return f"^({self(exponent)})"

    def cases(self, expr: sp.Piecewise) -> str:
        rows = (
            f"{self(e)} {'otherwise' if c == sp.true else f'if {self(c)}'}" for e, c in expr.args
        )
        return "{" + "; ".join(rows) + "}"


class Latex(_ForPeople):
    relations: ClassVar = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
    integral = r"2\pi \int r\,G(p)\,\mathrm{d}x"
    words = (r" \quad\text{and}\quad ", r" \quad\text{or}\quad ")

    def symbol(self, name: str) -> str:
        if name.startswith("_part_"):
            # In script, so that it is never taken for a declared symbol.
            return rf"\mathcal{{S}}_{{{name.removeprefix('_part_')}}}"
        words, mark = _parts(name)
        head, *subscripts = (_latex_word(word, index > 0) for index, word in enumerate(words))
        lower = f"_{{{','.join(subscripts)}}}" if subscripts else ""
        return head + lower + {"star": "^{*}", "prime": r"^{\prime}", "": ""}[mark]

    def constant(self, expr: sp.Basic) -> str:
        names = {sp.E: r"\mathrm{e}", sp.true: r"\text{always}", sp.false: r"\text{never}"}
        return names.get(expr) or sp.latex(expr)

    def grouped(self, text: str) -> str:
        tall = any(sign in text for sign in (r"\frac", r"\sqrt", r"\begin"))
        return rf"\mathopen{{}}\left({text}\right)" if tall else f"({text})"

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        if number.q == 1 and not below:
            return self.product(number.p, above, r"\,")
        if not below and (len(above) > 1 or any(f.is_Add and _is_tall(self(f)) for f in above)):
            return rf"\tfrac{{{number.p}}}{{{number.q}}}\," + self.product(1, above, r"\,")
        tall = [f for f in above if _is_tall(self(f)) and len(above) > 1]
        top, bottom = (
            self(factors[0]) if n == 1 and len(factors) == 1 else self.product(n, factors, r"\,")
            for n, factors in ((number.p, [f for f in above if f not in tall]), (number.q, below))
        )
        rest = r"\," + self.product(1, tall, r"\,") if tall else ""
        return rf"\frac{{{top}}}{{{bottom}}}{rest}"

    def root(self, radicand: sp.Expr) -> str:
        return rf"\sqrt{{{self(radicand)}}}"

    def operator(self, word: str) -> str:
        return rf"\operatorname{{{word}}}"

    def raised(self, exponent: sp.Expr) -> str:
        return f"^{{{exponent if exponent.is_Rational else self(exponent)}}}"

    def cases(self, expr: sp.Piecewise) -> str:
        rows = (
            rf"\displaystyle {self(value)} & "
            + (r"\text{otherwise}" if when == sp.true else rf"\text{{if }} {self(when)}")
            for value, when in expr.args
        )
        return r"\begin{cases} " + r" \\[1ex] ".join(rows) + r" \end{cases}"


def _is_tall(latex: str) -> bool:
    return r"\frac" in latex or r"\begin" in latex


def _latex_word(word: str, is_subscript: bool) -> str:
    if word in GREEK:
        return r"\varphi" if word == "phi" else f"\\{word}"
    if len(word) == 1 or word.isdigit():
        return word
    return rf"\mathrm{{{word}}}" if is_subscript else rf"\mathit{{{word}}}"


_SPECIALS = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{letter: f"${_latex_word(name, False)}$" for name, letter in GREEK.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "]": "{]}",
    "-": "-{}",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "−": "$-$",
    "√": r"$\surd$",
}
# The letters and signs that pdfLaTeX's T1 fonts hold.
_TYPESETTABLE = {*map(chr, [*range(0x20, 0x7F), *range(0xA1, 0x180)]), *"–—‘’“”…€"} - {*"ĦħĸĿŀŉŦŧſ"}


def latex_text(text: str) -> str:
    """Text that stays text. A character that pdfLaTeX cannot set shows as its code point."""
    letters = " ".join(unicodedata.normalize("NFC", text).split())
    return "".join(
        _SPECIALS.get(c) or (c if c in _TYPESETTABLE else f"{{[}}U+{ord(c):04X}{{]}}")
        for c in letters
    )


def plain_text(text: str) -> str:
    """One line, with no control characters."""
    return "".join(c if c.isprintable() else "?" for c in " ".join(text.split()))
