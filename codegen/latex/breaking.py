"""Break a formula into rows that fit: between its terms, and by naming what is too long."""

from collections import Counter
from collections.abc import Callable, Iterable

import sympy as sp

from yieldline.codegen.latex.widths import width
from yieldline.codegen.notation.latex import Latex
from yieldline.codegen.notation.printer import sympy_text

# Gives a part of a formula its symbol.
Namer = Callable[[sp.Expr], sp.Symbol]

# Takes a part's place while it is measured. No declared name ends in an underscore.
_STAND_IN = sp.Symbol("A_1_")
_INDENT = r"\qquad "


def shorten_terms(
    expr: sp.Expr, room: float, widest: Callable[[sp.Expr], float], name: Namer
) -> sp.Expr:
    """Name parts of a formula until there is no choice in it, and each term fits the room."""
    for choice in [node for node in sp.preorder_traversal(expr) if isinstance(node, sp.Piecewise)]:
        expr = expr.xreplace({choice: name(choice)}) if expr.has(choice) else expr
    while widest(expr) > room:
        terms = [term for term in sp.Add.make_args(expr) if widest(term) > room] or [expr]
        nodes = (node for term in terms for node in sp.preorder_traversal(term) if node != term)
        parts = [node for node in dict.fromkeys(nodes) if node.is_Add and len(sympy_text(node)) > 7]
        if not parts:
            break
        counts = Counter(sp.preorder_traversal(expr))
        left = {part: widest(expr.xreplace({part: _STAND_IN})) for part in parts}
        # Of those that are enough, what is repeated saves most, and the shortest hides least.
        enough = [part for part in parts if left[part] <= room]
        part = (
            min(enough, key=lambda p: (-counts[p], len(sympy_text(p)), sympy_text(p)))
            if enough
            else min(parts, key=lambda p: (left[p], -len(sympy_text(p)), sympy_text(p)))
        )
        expr = expr.xreplace({part: name(part)})
    return expr


def widest_term(maths: Latex, expr: sp.Expr) -> float:
    """The width of the widest term of a formula."""
    return max(map(width, maths.terms(expr)))


def pack_rows(
    pieces: Iterable[str], room: float, indent: str = _INDENT, gap: str = " "
) -> list[str]:
    """Put as many pieces on a row as fit."""
    rows: list[str] = []
    for piece in pieces:
        if rows and width(rows[-1] + gap + piece) <= room:
            rows[-1] += gap + piece
        else:
            # The braces keep the space after a sign that starts a row.
            rows.append(f"{indent}{{}}{piece}" if rows else piece)
    return rows


class Breaker:
    """Breaks statements into rows of a given width."""

    def __init__(self, maths: Latex, room: float, name: Namer) -> None:
        self.maths, self.room, self.name = maths, room, name

    def rows(self, statement: sp.Basic, room: float | None = None) -> list[str]:
        room = self.room if room is None else room
        if not statement.has(sp.Piecewise) and width(self.maths(statement)) <= room:
            return [self.maths(statement)]
        if isinstance(statement, sp.And | sp.Or):
            return self._clauses(statement, room)
        if isinstance(statement.rhs, sp.Piecewise):
            return [self._cases(statement.lhs, statement.rhs, room)]
        relation = self.maths.relations[statement.rel_op]
        left = self._terms(statement.lhs, room - 4)
        lead = width(" ".join(left)) + 1.4 if len(left) == 1 and width(left[0]) < 6 else 4
        first, *rest = self._terms(statement.rhs, room - max(lead, 3.5))
        return pack_rows([*left, f"{relation} {first}", *rest], room)

    def _terms(self, expr: sp.Expr, room: float) -> list[str]:
        short = shorten_terms(expr, room, lambda each: widest_term(self.maths, each), self.name)
        return self.maths.terms(short)

    def _clauses(self, statement: sp.Basic, room: float) -> list[str]:
        word = rf"\text{{{'and' if isinstance(statement, sp.And) else 'or'}}}\quad "
        clauses = self.maths.clauses(statement)
        rows: list[str] = []
        was_whole = False
        for clause in clauses if len(clauses) > 1 else statement.args:
            own = self.rows(clause, room - 4)
            if isinstance(clause, sp.And | sp.Or) and (own[1:] or self.maths.clauses(clause)[1:]):
                own = [rf"\bigl[{own[0]}", *(rf"\quad {row}" for row in own[1:])]
                own[-1] += r"\bigr]"
            if was_whole and len(own) == 1 and width(rf"{rows[-1]} \quad {word}{own[0]}") <= room:
                rows[-1] += rf" \quad {word}{own[0]}"
            else:
                rows += [word * bool(rows) + own[0], *(_INDENT + row for row in own[1:])]
            was_whole = len(own) == 1
        return rows

    def _cases(self, left: sp.Expr, choice: sp.Piecewise, room: float) -> str:
        room -= width(self.maths(left)) + 3.5
        whens = [
            [r"\text{otherwise}"] if when == sp.true else self.rows(when, room - 3)
            for _, when in choice.args
        ]
        for (_, when), rows in zip(choice.args, whens, strict=True):
            rows[0] = r"\text{if } " * (when != sp.true) + rows[0]
        values = [pack_rows(self._terms(value, room - 3.5), room) for value, _ in choice.args]
        widths = [max(width(row) for rows in each for row in rows) for each in (values, whens)]
        if sum(widths) + 1 <= room and all(len(rows) == 1 for rows in (*values, *whens)):
            cases = [rf"\displaystyle {v[0]} & {w[0]}" for v, w in zip(values, whens, strict=True)]
        else:
            cases = [
                r" \\ ".join([*(rf"\displaystyle {r}" for r in v), *(_INDENT + r for r in w)])
                for v, w in zip(values, whens, strict=True)
            ]
        body = " \\\\[1.5ex]\n  ".join(cases)
        return f"{self.maths(left)} = \\begin{{cases}}\n  {body}\n  \\end{{cases}}"
