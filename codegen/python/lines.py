"""Lines of Python, short enough to need no reformatting."""

import ast
import builtins
import inspect
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from types import ModuleType

import sympy as sp

from yieldline.codegen.python.numpy_code import NumpyCode, identifier
from yieldline.derivations.algebra.tidying import size

WIDTH = 100


class FunctionBody:
    """The statements of one function. A formula too long for a line gives its parts names."""

    def __init__(self, code: NumpyCode, names: Iterable[str], indent: int = 4) -> None:
        self.code, self.indent = code, indent
        self.lines: list[str] = []
        # What each name was last given, in the order in which the names first came.
        self.assigned: dict[str, sp.Basic] = {}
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
        self.assigned[name] = expr
        self.lines.append(f"{name} = {self.code(expr)}")

    def fit_on_line(self, expr: sp.Basic, used: int) -> str:
        """The text of an expression for a line that has `used` other characters."""
        return self.code(self._shortened(expr, used))

    def _shortened(self, expr: sp.Basic, used: int) -> sp.Basic:
        room = WIDTH - self.indent - used
        expr = self._with_names(expr)
        while len(self.code(expr)) > room:
            parts = [p for p in _proper_parts(expr) if len(self.code(p)) > 12]
            short = [p for p in parts if len(self.code(p)) <= WIDTH - self.indent - 12]
            if not parts and len(expr.args) > 2 and isinstance(expr, sp.Piecewise):
                later = self._name(sp.Piecewise(*expr.args[len(expr.args) // 2 :]), "part")
                expr = sp.Piecewise(*expr.args[: len(expr.args) // 2], (later, True))
            elif not parts and len(expr.args) > 2:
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


def bracketed_lines(
    start: str, items: Sequence[str], end: str, indent: int, brackets: str
) -> list[str]:
    """A list, tuple or signature on one line, or else with one item on each."""
    bare = start in ("yield ", "return ", "from math import ") and brackets == "()"
    joined = ", ".join(items)
    line = start + (joined if bare else brackets[0] + joined + brackets[1]) + end
    if len(line) + indent <= WIDTH:
        return [line]
    return [start + brackets[0], *(f"    {item}," for item in items), brackets[1] + end]


def indented(lines: Iterable[str]) -> list[str]:
    """The lines, one level further in."""
    return [line and f"    {line}" for line in lines]


def carried_source(module: ModuleType) -> str:
    """The source of one of the engine's modules after its imports, for a generated one to carry."""
    source = inspect.getsource(module)
    imports = [n for n in ast.parse(source).body if isinstance(n, ast.Import | ast.ImportFrom)]
    return "\n".join(source.splitlines()[imports[-1].end_lineno :]).strip()
