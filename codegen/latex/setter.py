"""Set the numbered equations of one section, and refer to them."""

import re
from collections.abc import Iterable, Sequence
from string import ascii_uppercase

import sympy as sp

from yieldline.codegen.latex.breaking import Breaker
from yieldline.codegen.latex.widths import width
from yieldline.codegen.notation.latex import Latex
from yieldline.derivations.language.quantities import Quantity

# Characters are about this many em to a line, less an equation's number.
PAGE, NARROW_PAGE = 36.0, 29.0


class Setter:
    """Sets the numbered equations of one section.

    Labels begin with `prefix`. A part that is too long gets a symbol, defined after its use.
    """

    def __init__(
        self, known: Sequence[Quantity], prefix: str, room: float, taken: Iterable[sp.Symbol] = ()
    ) -> None:
        self.known, self.maths, self.prefix, self.room = known, Latex(known), prefix, room
        self.named: dict[sp.Expr, sp.Symbol] = {}
        self._breaker = Breaker(self.maths, room - 0.5, self.name)
        self._used: list[sp.Expr] = []
        self._defined: set[sp.Expr] = set()
        self._counts: dict[str, int] = {}
        self.has_table_macros = False
        # The templates have their own uses for some capitals.
        letters = {*"CDGIOPRW", *(symbol.name.split("_")[0] for symbol in (*known, *taken))}
        self._letter = next((c for c in ascii_uppercase if c not in letters), "Part")

    def name(self, part: sp.Expr) -> sp.Symbol:
        self._used.append(part)
        return self.named.setdefault(part, sp.Symbol(f"{self._letter}_{len(self.named) + 1}"))

    def show(
        self,
        statements: sp.Basic | Iterable[sp.Basic],
        key: str,
        end: str = ".",
        together: bool = False,
    ) -> str:
        """Each statement as a numbered equation. `end` closes the sentence, or leads on.

        With `together`, short ones share a line and its number.
        """
        listed = [statements] if isinstance(statements, sp.Basic) else list(statements)
        self._used = []
        broken = [self._breaker.rows(_without_leading_minus(each)) for each in listed]
        broken = self._side_by_side(broken) if together else broken
        self._counts[key] = len(broken)
        main = {f"{key}-{n}": rows for n, rows in enumerate(broken, 1)}
        parts, earlier = {}, {}
        # Breaking one definition may call for another, which joins the list.
        for part in self._used:
            symbol = self.named[part]
            if part not in self._defined:
                self._defined.add(part)
                parts[f"part-{symbol}"] = self._breaker.rows(sp.Eq(symbol, part, evaluate=False))
            elif f"part-{symbol}" not in parts:
                earlier[f"${self.maths(symbol)}$"] = self._reference(f"part-{symbol}")
        text = self.display(main, "," if parts or earlier else end)
        if parts:
            text += "\nwhere\n" + self.display(parts, "," if earlier else end)
        if earlier:
            text += f"\nwith {join_words([f'{s} from {r}' for s, r in earlier.items()])}{end}"
        return text

    def _side_by_side(self, equations: list[list[str]]) -> list[list[str]]:
        lines: list[list[str]] = []
        for rows in equations:
            both = r", \qquad ".join([*lines[-1], *rows]) if lines else ""
            if lines and len(lines[-1]) == len(rows) == 1 and width(both) < self.room - 3:
                lines[-1] = [both]
            else:
                lines.append(rows)
        return lines

    def display(self, equations: dict[str, list[str]], end: str) -> str:
        """The rows of each equation, by its key."""
        bodies = []
        for number, (key, rows) in enumerate(equations.items(), 1):
            # TeX would space a minus that follows a word or the margin as if it subtracted.
            rows = [re.sub(r"(^|\\quad )-", r"\1{-}", row) for row in rows]
            rows = [*rows[:-1], rows[-1] + (end if number == len(equations) else ",")]
            stacked = r"\begin{aligned}" + " \\\\".join(f"\n  &{row}" for row in rows)
            body = stacked + "\n\\end{aligned}" if rows[1:] else rows[0]
            bodies.append(f"\\label{{{self.prefix}:{key}}}\n\\ylfit{{{body}}}")
        kind = "gather" if bodies[1:] else "equation"
        return f"\\begin{{{kind}}}\n" + " \\\\\n".join(bodies) + f"\n\\end{{{kind}}}"

    def ref(self, key: str, *numbers: int) -> str:
        """To some of the equations shown under a key, or to them all."""
        numbers = numbers or tuple(range(1, self._counts[key] + 1))
        texts = [self._reference(f"{key}-{number}") for number in numbers]
        is_run = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
        return f"{texts[0]}--{texts[-1]}" if is_run else join_words(texts)

    def _reference(self, key: str) -> str:
        return f"\\eqref{{{self.prefix}:{key}}}"


def _without_leading_minus(statement: sp.Basic) -> sp.Basic:
    """−σ ≤ f as σ ≥ −f."""
    if isinstance(statement, sp.Rel) and statement.lhs.as_coeff_Mul()[0] < 0:
        return statement.reversed.func(-statement.lhs, -statement.rhs, evaluate=False)
    return statement


def join_words(texts: Iterable[object], word: str = "and") -> str:
    """A list as a sentence has it: a, b and c."""
    *others, last = map(str, texts)
    return f"{', '.join(others)} {word} {last}" if others else last
