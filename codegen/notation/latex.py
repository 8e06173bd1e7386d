"""Formulas, numbers and text in LaTeX."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection
from typing import ClassVar

import sympy as sp

from yieldline.codegen.notation.mathematics import (
    GREEK,
    SUPERSCRIPTS,
    ForPeople,
    letters_in,
    name_parts,
)
from yieldline.codegen.notation.printer import by_subscripts
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.quantities import Quantity

_OPERATORS = "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh exp ln max min"


class Latex(ForPeople):
    """Prints formulas in LaTeX."""

    relations: ClassVar = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
    integral = r"2\pi \int r\,G(p)\,\mathrm{d}x"
    words = (r" \quad\text{and}\quad ", r" \quad\text{or}\quad ")
    gap, times = r"\,", r" \cdot "

    def symbol(self, name: str) -> str:
        if name == FAR.name:
            return r"\infty"
        if name == "_dissipation":
            # In script, so that it is never taken for a declared symbol.
            return r"\mathcal{D}"
        words, mark = name_parts(name)
        head, *subscripts = (_word(word, index > 0) for index, word in enumerate(words))
        lower = f"_{{{','.join(subscripts)}}}" if subscripts else ""
        return head + lower + {"star": "^{*}", "prime": r"^{\prime}", "": ""}[mark]

    def constant(self, expr: sp.Basic) -> str:
        names = {sp.E: r"\mathrm{e}", sp.true: r"\text{always}", sp.false: r"\text{never}"}
        return names.get(expr) or sp.latex(expr)

    def grouped(self, text: str) -> str:
        if any(sign in text for sign in (r"\frac", r"\begin")):
            return rf"\mathopen{{}}\left({text}\right)"
        # Outer brackets grow, so that the eye can pair them.
        return rf"\bigl({text}\bigr)" if "(" in text or r"\sqrt" in text else f"({text})"

    def product(self, number: int, factors: list[sp.Expr], separator: str) -> str:
        # TeX spaces an operator by itself.
        spaced = re.escape(separator) + rf"(?=\\(?:{_OPERATORS.replace(' ', '|')})(?![a-z]))"
        text = super().product(number, factors, separator)
        return re.sub(spaced, " ", text) if separator == r"\," else text

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        if number.q == 1 and not below:
            return self.product(number.p, above, self.gap)
        if not below and (len(above) > 1 or any(f.is_Add for f in above)) and number.q < 100:
            return rf"\tfrac{{{number.p}}}{{{number.q}}}{self.gap}" + self.product(
                1, above, self.gap
            )
        tall = [f for f in above if _is_tall(self(f)) and len(above) > 1]
        top, bottom = (
            self(factors[0]) if n == 1 and len(factors) == 1 else self.product(n, factors, self.gap)
            for n, factors in ((number.p, [f for f in above if f not in tall]), (number.q, below))
        )
        rest = self.gap + self.product(1, tall, self.gap) if tall else ""
        kind = "frac" if above or below else "tfrac"
        return rf"\{kind}{{{top}}}{{{bottom}}}{rest}"

    def root(self, radicand: sp.Expr) -> str:
        return rf"\sqrt{{{self(radicand)}}}"

    def operator(self, word: str) -> str:
        return f"\\{word}" if word in _OPERATORS.split() else rf"\operatorname{{{word}}}"

    def raised(self, exponent: sp.Expr) -> str:
        return f"^{{{exponent if exponent.is_Rational else self(exponent)}}}"

    def cases(self, expr: sp.Piecewise) -> str:
        rows = (
            rf"\displaystyle {self(value)} & "
            + (r"\text{otherwise}" if when == sp.true else rf"\text{{if }} {self(when)}")
            for value, when in expr.args
        )
        return r"\begin{cases} " + r" \\[1ex] ".join(rows) + r" \end{cases}"


class Inline(Latex):
    """For running text, where a fraction is written with a slash."""

    words = (r"\ \text{ and }\ ", r"\ \text{ or }\ ")

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        top = self.product(number.p, above, self.gap)
        if number.q == 1 and not below:
            return top
        # sin φ/2 could be read as the sine of half the angle.
        top = self.grouped(top) if above and above[-1].is_Function and top[-1] != ")" else top
        bottom = self.product(number.q, below, self.gap)
        return f"{top}/{self.grouped(bottom) if len(below) + (number.q != 1) > 1 else bottom}"


class NumbersPutIn(Latex):
    """A formula with its numbers put in. `written` gives each name its value and its digits."""

    gap = r" \cdot "

    def __init__(
        self,
        quantities: Collection[Quantity],
        written: Callable[[str], tuple[float, int]],
        angles: Collection[str],
        degrees: bool = False,
    ) -> None:
        super().__init__(quantities)
        self._symbols = Latex(quantities)
        self._written, self._angles, self._degrees = written, angles, degrees
        self._for_angles = self if degrees else NumbersPutIn(quantities, written, angles, True)

    def in_degrees(self, expr: sp.Expr) -> "NumbersPutIn":
        """What writes an angle: in degrees if it is a plain sum of angles."""
        parts = (term.as_coeff_Mul()[1] for term in sp.Add.make_args(expr))
        is_sum = all(p is sp.pi or (p.is_Symbol and p.name in self._angles) for p in parts)
        return self._for_angles if is_sum else self

    def symbol(self, name: str) -> str:
        value, digits = self._written(name)
        text = (
            number(math.degrees(value), 5) + r"^\circ" if self._degrees else number(value, digits)
        )
        return f"({text})" if value < 0 or r"\times" in text else text

    def _tie(self, term: tuple[bool, str, sp.Expr]) -> str:
        """The numbers stand in the order of their symbols."""
        return by_subscripts(self._symbols._signed(term[2])[1])

    def constant(self, expr: sp.Basic) -> str:
        return r"180^\circ" if expr is sp.pi and self._degrees else super().constant(expr)

    def applied(self, call: sp.Expr, power: str) -> str:
        is_circular = isinstance(call, sp.sin | sp.cos | sp.tan | sp.cot)
        return Latex.applied(self.in_degrees(call.args[0]) if is_circular else self, call, power)


def number(value: float, digits: int) -> str:
    """To so many significant figures, without zeros that say nothing."""
    if math.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    rounded = float(f"{value:.{digits}g}") + 0.0
    if rounded == 0 or 1e-4 <= abs(rounded) < 1e6:
        return f"{rounded:.15g}"
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    return rf"{mantissa.rstrip('0').rstrip('.')} \times 10^{{{int(exponent)}}}"


def _is_tall(latex: str) -> bool:
    return r"\frac" in latex or r"\begin" in latex


def _word(word: str, is_subscript: bool) -> str:
    if len(letters := letters_in(word)) > 1:
        return " ".join(_word(each, is_subscript) for each in letters)
    if word in GREEK:
        return r"\varphi" if word == "phi" else f"\\{word}"
    # Axes and counts are indices, and so in italics. Numerals and abbreviations are upright.
    if re.fullmatch(r"\d+|[A-Za-z]([xyz]|\d*)" if is_subscript else r"[A-Za-z]", word):
        return r"\mathrm{I}" if is_subscript and word == "I" else word
    return rf"\mathrm{{{word}}}" if is_subscript else rf"\mathit{{{word}}}"


_MATHS = {
    **{letter: f"\\{name}" for name, letter in GREEK.items()},
    **{g: rf"\mathrm{{{c}}}" for g, c in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
    **{"φ": r"\varphi", "ϕ": r"\phi", "ε": r"\varepsilon", "ϵ": r"\epsilon", "ϑ": r"\vartheta"},
    **{"ς": r"\varsigma", "ο": "o", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx"},
    **{
        "−": "-",
        "×": r"\times",
        "√": r"\surd",
        "∞": r"\infty",
        "→": r"\to",
        "′": "'",
        "<": "<",
        ">": ">",
        "|": "|",
    },
}
_SPECIALS = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"${latex}$" for sign, latex in _MATHS.items()},
    # The oldest encoding, which a host document may still use, lacks these.
    **{c: rf"{{\fontencoding{{T1}}\selectfont {c}}}" for c in '"«»ÐðÞþĄąĐđĘęĮįŊŋŲų'},
    **{sign: f"{sign}{{}}" for sign in "-`'"},
    **{c: f"$^{{{plain}}}$" for c, plain in zip(SUPERSCRIPTS, "-0123456789", strict=True)},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "]": "{]}",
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


def with_quotes(text: str) -> str:
    """The engine's straight quotes around a label as printer's quotes."""
    return re.sub(r"(?<!\w)'([^']*)'(?!\w)", r"‘\1’", text)
