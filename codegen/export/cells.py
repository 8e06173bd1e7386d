"""A listing as the formulas of one row of a spreadsheet, for Excel and LibreOffice alike.

A formula refers to another cell of its row by that cell's key between two signs, which `placed`
turns into an address.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import sympy as sp

from yieldline.codegen.export.infix import InfixCode
from yieldline.codegen.export.listing import IMPRECISE, MOST_LOST, Listing
from yieldline.codegen.notation.printer import FormulaPrinter
from yieldline.codegen.program.record import Branch
from yieldline.derivations.algebra.numeric import RECIPROCALS
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.result import LEEWAY

# Excel allows 8,192 characters and 64 levels. A part beyond these gets a cell of its own.
_LONGEST, _DEEPEST, _LONGEST_TEXT = 1200, 24, 250
# Text never holds these, since `quoted` drops control characters.
_KEY = re.compile("\x02(.*?)\x03")


def at(key: str) -> str:
    return f"\x02{key}\x03"


def placed(formula: str, addresses: Mapping[str, str]) -> str:
    return "=" + _KEY.sub(lambda key: addresses[key[1]], formula)


def quoted(text: str) -> str:
    """Excel allows 255 characters between two quotation marks."""
    text = "".join(filter(str.isprintable, text))
    pieces = (text[n : n + _LONGEST_TEXT] for n in range(0, len(text) or 1, _LONGEST_TEXT))
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


@dataclass(frozen=True)
class Row:
    """Formulas by their keys. An input is referred to by its name, and must be filled in."""

    load: str
    regime: str
    optimum: dict[str, str]
    reason: str
    # The groups and the steps to the load, whose keys are their headings.
    working: dict[str, str]
    # Pieces of long formulas. They show an error where their regime does not apply.
    parts: dict[str, str]


class CellCode(InfixCode):
    prefix = ""
    relations: ClassVar = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "==": "=", "!=": "<>"}
    names: ClassVar = {
        **{"log": "ln", "fabs": "abs", "pi": "PI()", "True": "TRUE", "False": "FALSE"},
        **{"oo": "NA()", "nan": "NA()"},
    }

    def __init__(
        self, quantities: Iterable[Quantity], has_leeway: bool, parts: dict[str, str]
    ) -> None:
        super().__init__(quantities, has_leeway)
        self.parts = parts

    def _spelled(self, expr: sp.Basic) -> str:
        return self.fitted(super()._spelled(expr))

    def fitted(self, text: str, longest: int = _LONGEST) -> str:
        """The text, or a cell that holds it if it is too long or too deep."""
        return self.part(text) if len(text) > longest or _depth(text) > _DEEPEST else text

    def arguments(self, exprs: Iterable[sp.Basic]) -> list[str]:
        """Their texts, or a cell for each if they are too long together."""
        texts = [*map(self, exprs)]
        return [*map(self.part, texts)] if sum(map(len, texts)) > 4 * _LONGEST else texts

    def part(self, text: str) -> str:
        known = (key for key, other in self.parts.items() if other == text)
        self.parts[key := next(known, f"part {len(self.parts) + 1}")] = text
        return at(key)

    def terms(self, expr: sp.Expr) -> list[str]:
        first, *others = super().terms(expr)
        for term in others:
            first = f"{self.part(first) if len(first) > _LONGEST else first} {term}"
        return [first]

    def symbol(self, name: str) -> str:
        return at(name)

    def opposite(self, condition: str) -> str:
        return f"NOT({condition})"

    def nearly_at_most(self, small: str, large: str) -> str:
        return f"{small} <= {large} + {LEEWAY:.0E} * (ABS({small}) + ABS({large}))"

    def negative(self, product: sp.Expr) -> str:
        """A spreadsheet reads −x^2 as (−x)²."""
        text = FormulaPrinter.negative(self, product)
        return f"-({text[1:]})" if "^" in text else text

    def root(self, radicand: sp.Expr) -> str:
        return f"SQRT(MAX({self(radicand)}, 0))"

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        is_clamped = exponent.is_Rational and not exponent.is_Integer
        low = f"MAX({self(base)}, 0)" if is_clamped else self.atom(base)
        return f"{low}^{self.atom(exponent)}"

    def function(self, call: sp.Expr) -> str:
        name, args = call.func.__name__, [self(arg) for arg in call.args]
        if name == "expm1":
            return f"(2 * SINH(({args[0]}) / 2) * EXP(({args[0]}) / 2))"
        if call.func in RECIPROCALS:
            return f"(1 / {RECIPROCALS[call.func].__name__.upper()}({args[0]}))"
        if isinstance(call, sp.asin | sp.acos):
            args = [f"MIN(MAX({args[0]}, -1), 1)"]
        # ATAN2 takes x first.
        return f"{self.library(name).upper()}({', '.join(args[:: -1 if name == 'atan2' else 1])})"

    def cases(self, expr: sp.Piecewise) -> str:
        text = self(sp.nan)
        for value, when in reversed(expr.args):
            text = self.fitted(text)
            text = self(value) if when == sp.true else f"IF({self(when)}, {self(value)}, {text})"
        return text

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        texts = self.arguments(clauses)
        if isinstance(expr, sp.And):
            return f"AND({', '.join(texts)})"
        # An error in one alternative would hide another that holds.
        return f"OR({', '.join(f'IFERROR({text}, FALSE)' for text in texts)})"


def _depth(text: str) -> int:
    depth = deepest = 0
    for bracket in re.findall(r"[()]", text):
        depth += 1 if bracket == "(" else -1
        deepest = max(deepest, depth)
    return deepest


def row_of(listing: Listing) -> Row:
    program, parts = listing.program, dict[str, str]()
    exact, near = (CellCode(program.quantities, leeway, parts) for leeway in (False, True))
    fault, least, regime = map(at, ("fault in the inputs", "least value", "regime number"))

    def if_valid(formula: str) -> str:
        return f'IF({fault} = "", {formula}, "")'

    given = (each.name for each in program.inputs)
    faults = [(f"NOT(ISNUMBER({at(name)}))", f"{name} is missing, or no number.") for name in given]
    faults += [
        (f"NOT(IFERROR({exact(condition)}, FALSE))", reason) for condition, reason in listing.checks
    ]
    working = {"fault in the inputs": _first_of(faults, exact)}
    working |= {let.symbol.name: if_valid(exact(let.expr)) for let in listing.lets}
    holds = {
        f"regime {each.number} holds": if_valid(f"IFERROR({exact(each.applies)}, FALSE)")
        for each in program.regimes
    }
    none_holds = f"NOT(OR({at(next(iter(holds)))}:{at([*holds][-1])}))"
    values = {
        f"regime {each.number} gives": if_valid(_value(each, none_holds, exact, near))
        for each in program.regimes
    }
    span = f"{at(next(iter(values)))}:{at([*values][-1])}"
    working |= holds | values | {"least value": f'IF(COUNT({span}) > 0, MIN({span}), "")'}
    unbounded = f"IFERROR(AND({none_holds}, {near(listing.unbounded)}), FALSE)"
    failures = [(unbounded, listing.if_unbounded)] * (listing.unbounded != sp.false)
    failures += [(f'AND({least} = "", COUNTIF({span}, "imprecise") > 0)', IMPRECISE)]
    failures += [(f'{least} = ""', listing.if_nothing)]
    failures += [(f"{least} < 0", listing.if_negative)] * program.has_dead_load
    working["why there is no load"] = f'IF({fault} <> "", {fault}, {_first_of(failures, exact)})'
    reason = at("why there is no load")
    return Row(
        f"0 - {least}" if program.is_greatest else least,
        f"MATCH({least}, {span}, 0)",
        {x.name: _optimum(x, program.regimes, regime, exact) for x in program.variables},
        reason,
        working,
        parts,
    )


def _first_of(faults: Sequence[tuple[str, str]], code: CellCode) -> str:
    """The reason of the first fault that holds, or else empty text."""
    text = '""'
    for holds, reason in reversed(faults):
        text = f"IF({holds}, {quoted(reason)}, {code.fitted(text, 4 * _LONGEST)})"
    return text


def _value(regime: Branch, none_holds: str, exact: CellCode, near: CellCode) -> str:
    """Rounding can leave a point between two regimes, which then get some leeway."""
    value, lost = exact(regime.least.quick), regime.least.lost
    if lost != 0:
        is_sound = f"{exact.part(exact(lost))} <= {MOST_LOST:.0f}"
        value = f'IFERROR(IF({is_sound}, {value}, "imprecise"), "imprecise")'
    holds, nearly = at(f"regime {regime.number} holds"), near(regime.applies)
    if nearly != exact(regime.applies):
        holds = f"OR({holds}, AND({none_holds}, IFERROR({near.part(nearly)}, FALSE)))"
    return f'IFERROR(IF({holds}, {value}, ""), "")'


def _optimum(x: sp.Symbol, regimes: Sequence[Branch], number: str, code: CellCode) -> str:
    texts = code.arguments(each.optimum[x].quick for each in regimes)
    return f"CHOOSE({number}, {', '.join(texts)})"
