"""Formulas as lines of NumPy, short enough to need no reformatting."""

import ast
import builtins
import keyword
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import ClassVar

import sympy as sp

from yieldline.codegen.layout import Layout, is_simple
from yieldline.derivations.algebra.numeric import NUMPY_NAMES, RECIPROCALS
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.language.quantities import Quantity

WIDTH = 100
_TAKEN = {*keyword.kwlist, "np", "load", "regime", "solve", "self"}


def identifier(name: str) -> str:
    """A symbol's name in Python. No declared name ends in an underscore, so none can clash."""
    return f"{name}_" if name in _TAKEN else name


class NumpyCode(Layout):
    """With `guarded`, roots forgive rounding and inequalities go through `_at_most`."""

    relations: ClassVar = {op: op for op in ("<", "<=", ">", ">=", "==", "!=")}

    def __init__(self, quantities: Iterable[Quantity] = (), guarded: bool = False) -> None:
        super().__init__(quantities)
        self.guarded = guarded

    def __call__(self, expr: sp.Basic) -> str:
        if self.guarded and isinstance(expr, sp.Le | sp.Ge):
            return f"_at_most({self(expr.lts)}, {self(expr.gts)})"
        if isinstance(expr, sp.Not):
            return f"~{self(expr.args[0])}"
        return super().__call__(expr)

    def negative(self, product: str) -> str:
        """Formatters write −x² as -(x**2)."""
        first = ast.parse(product, mode="eval").body
        while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Mult | ast.Div):
            first = first.left
        if isinstance(first, ast.BinOp) and isinstance(first.op, ast.Pow) and not first.col_offset:
            return f"-({product[: first.end_col_offset]}){product[first.end_col_offset :]}"
        return f"-{product}"

    def symbol(self, name: str) -> str:
        return identifier(name)

    def constant(self, expr: sp.Basic) -> str:
        names = {sp.pi: "np.pi", sp.E: "np.e", sp.oo: "np.inf", -sp.oo: "-np.inf", sp.nan: "np.nan"}
        names |= {sp.true: "np.True_", sp.false: "np.False_"}
        return names.get(expr) or repr(float(expr))

    def product(self, number: int, factors: list[sp.Expr], separator: str) -> str:
        # NumPy cannot take an integer beyond 64 bits.
        return super().product(number if number < 2**53 else float(number), factors, separator)  # type: ignore[arg-type]

    def fraction(self, number: sp.Rational, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        top = self.product(number.p, above, " * ")
        if number.q == 1 and not below:
            return top
        bottom = self.product(number.q, below, " * ")
        return f"{top} / {self.grouped(bottom) if len(below) + (number.q != 1) > 1 else bottom}"

    def root(self, radicand: sp.Expr) -> str:
        return f"{'_root' if self.guarded else 'np.sqrt'}({self(radicand)})"

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if self.guarded and exponent.is_Rational and not exponent.is_Integer:
            return f"np.maximum({self(base)}, 0) ** ({self(exponent)})"
        bare = is_simple(base) or (base.is_Function and base.func not in RECIPROCALS)
        left = self(base) if bare else self.grouped(self(base))
        right = self(exponent) if is_simple(exponent) else self.grouped(self(exponent))
        return (
            f"{left}**{right}" if is_simple(base) and is_simple(exponent) else f"{left} ** {right}"
        )

    def function(self, call: sp.Expr) -> str:
        args = [self(arg) for arg in call.args]
        if isinstance(call, sp.Max | sp.Min):
            text = args.pop()
            for arg in reversed(args):
                text = f"np.{'maximum' if isinstance(call, sp.Max) else 'minimum'}({arg}, {text})"
            return text
        if call.func in RECIPROCALS:
            return f"np.reciprocal(np.{NUMPY_NAMES[RECIPROCALS[call.func]]}({args[0]}))"
        if self.guarded and isinstance(call, sp.asin | sp.acos):
            args = [f"np.clip({args[0]}, -1, 1)"]
        return f"np.{NUMPY_NAMES[call.func]}({', '.join(args)})"

    def cases(self, expr: sp.Piecewise) -> str:
        text = "np.nan"
        for value, when in reversed(expr.args):
            text = (
                self(value) if when == sp.true else f"np.where({self(when)}, {self(value)}, {text})"
            )
        return text

    def logic(self, expr: sp.Basic, clauses: list[sp.Basic]) -> str:
        texts = [self(clause) for clause in clauses]
        called = [
            c.is_Symbol or (self.guarded and isinstance(c, sp.Le | sp.Ge | sp.Not)) for c in clauses
        ]
        texts = [t if bare else self.grouped(t) for t, bare in zip(texts, called, strict=True)]
        return (" & " if isinstance(expr, sp.And) else " | ").join(texts)


class Body:
    """The statements of one function. A formula too long for a line gives its parts names.

    A `twin` writes each assignment a second time, in `twin_lines`.
    """

    def __init__(
        self, code: NumpyCode, names: Iterable[str], indent: int = 4, twin: NumpyCode | None = None
    ) -> None:
        self.code, self.indent, self._twin = code, indent, twin or code
        self.lines: list[str] = []
        self.twin_lines: list[str] = []
        self._names = {*map(identifier, names), *dir(builtins)}
        self._named: dict[sp.Basic, sp.Symbol] = {}

    def name_angle_functions(self, exprs: Iterable[sp.Basic], known: set[sp.Symbol]) -> None:
        """Compute the sine, cosine or tangent of an input once."""
        calls = sp.Tuple(*exprs).atoms(sp.sin, sp.cos, sp.tan)
        for call in sorted((c for c in calls if c.args[0] in known), key=str):
            self._name(call, f"{call.func.__name__}_{call.args[0]}")

    def name_repeats(self, exprs: Iterable[sp.Basic]) -> None:
        """Compute once each sum, product or limit that stands in several places."""
        counts: Counter[sp.Basic] = Counter()

        def visit(node: sp.Basic) -> None:
            counts[node] += 1
            for part in _children(node) if counts[node] == 1 else ():
                visit(part)

        for expr in exprs:
            visit(self._with_names(expr))
        # A name for anything shorter would cost the reader more than it saves the processor.
        repeats = [
            node
            for node, times in counts.items()
            if times > 1 and size(node) > 6 and (node.is_Add or node.is_Mul or node.is_Relational)
        ]
        for node in sorted(repeats, key=lambda node: (size(node), str(node))):
            self._name(self._with_names(node), "limit" if node.is_Relational else "part")

    @contextmanager
    def nested(self) -> Iterator[None]:
        """For statements under an `if`, whose parts cannot be used after it."""
        named, self.indent = dict(self._named), self.indent + 4
        yield
        self._named, self.indent = named, self.indent - 4

    def with_shared_parts(self, exprs: Sequence[sp.Expr]) -> list[sp.Expr]:
        """Compute once what the expressions repeat."""
        free = (sp.Symbol(f"term_{n}") for n in count(1) if f"term_{n}" not in self._names)
        shared, rest = sp.cse(list(exprs), symbols=free)
        for symbol, part in shared:
            self.assign(symbol.name, part)
        return list(rest)

    def forget_parts(self) -> None:
        """Parts named so far may hold a variable that is about to change."""
        self._named = {
            e: name for e, name in self._named.items() if not name.name.startswith("part_")
        }

    def assign(self, name: str, expr: sp.Basic) -> None:
        expr = self._shortened(expr, len(name) + 3)
        self.lines.append(f"{name} = {self.code(expr)}")
        self.twin_lines.append(f"{name} = {self._twin(expr)}")

    def fitted(self, expr: sp.Basic, used: int) -> str:
        """The text of an expression for a line that has `used` other characters."""
        return self.code(self._shortened(expr, used))

    def _shortened(self, expr: sp.Basic, used: int) -> sp.Basic:
        room = WIDTH - self.indent - used
        expr = self._with_names(expr)
        while max(len(self.code(expr)), len(self._twin(expr))) > room:
            parts = [p for p in _proper_parts(expr) if len(self.code(p)) > 12]
            short = [p for p in parts if len(self.code(p)) <= WIDTH - self.indent - 12]
            if not parts and len(expr.args) > 2:
                half = expr.func(*expr.args[::2])
                expr = expr.func(self._name(half, "part"), *expr.args[1::2])
            elif not parts:
                break
            else:
                # A whole inequality or radicand means more than an arbitrary piece.
                part = max(
                    short or parts, key=lambda p: (p.is_Relational, p.is_Add, len(self.code(p)))
                )
                self._name(part, "limit" if isinstance(part, sp.Rel | sp.And | sp.Or) else "part")
                expr = self._with_names(expr)
        return expr

    def _with_names(self, expr: sp.Basic) -> sp.Basic:
        for part, name in self._named.items():
            expr = _replaced(expr, part, name)
        return expr

    def _name(self, part: sp.Basic, stem: str) -> sp.Symbol:
        numbered = (f"{stem}_{n}" for n in range(1, 10**6))
        wanted = [] if stem in ("part", "limit") else [stem]
        name = next(n for names in (wanted, numbered) for n in names if n not in self._names)
        self._names.add(name)
        self.assign(name, part)
        self._named[self._with_names(part)] = symbol = sp.Symbol(name)
        return symbol


def _replaced(expr: sp.Basic, part: sp.Basic, name: sp.Symbol) -> sp.Basic:
    """Like xreplace, but inequalities and their negations stay as they are written."""
    if expr != part and isinstance(expr, sp.Rel | sp.Not):
        return expr.func(*(_replaced(arg, part, name) for arg in expr.args), evaluate=False)
    if expr != part and isinstance(expr, sp.And | sp.Or):
        return expr.func(*(_replaced(arg, part, name) for arg in expr.args))
    return expr.xreplace({part: name})


def _children(expr: sp.Basic) -> tuple[sp.Basic, ...]:
    return () if isinstance(expr, sp.Piecewise) else expr.args


def _proper_parts(expr: sp.Basic) -> list[sp.Basic]:
    # SymPy's own traversal takes the clauses of a condition in the order of their hashes.
    nodes = [node for arg in expr.args for node in (arg, *_proper_parts(arg))]
    return [n for n in nodes if n.args and isinstance(n, sp.Expr | sp.Rel | sp.And | sp.Or)]


def listed(start: str, items: Sequence[str], end: str, indent: int, brackets: str) -> list[str]:
    """A list, tuple or signature on one line, or else with one item on each."""
    bare = start in ("yield ", "return ") and brackets == "()"
    joined = ", ".join(items)
    line = start + (joined if bare else brackets[0] + joined + brackets[1]) + end
    if len(line) + indent <= WIDTH:
        return [line]
    return [start + brackets[0], *(f"    {item}," for item in items), brackets[1] + end]
