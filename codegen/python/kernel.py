"""A program as one loop without branches, for Numba.

What is repeated is done once, and what depends on no array is done before the loop.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce

import sympy as sp

from yieldline.codegen.program.record import Branch, Program
from yieldline.codegen.python.lines import indented
from yieldline.derivations.algebra.numeric import NUMPY_NAMES, RECIPROCALS
from yieldline.derivations.minimiser.reworking import _MOST_LOST

# Of two values each. NaN must pass through the last two, as it does in NumPy.
_FOLDS = {
    sp.Add: "{} + {}",
    sp.And: "{} & {}",
    sp.Or: "{} | {}",
    sp.Max: "{1} if ({0} < {1}) | ({1} != {1}) else {0}",
    sp.Min: "{1} if ({0} > {1}) | ({1} != {1}) else {0}",
}
_WHERE = "{1} if {0} else {2}"


@dataclass(frozen=True)
class _Value:
    """A name or a number in the kernel. A product is also known as a fixed and a varying factor."""

    text: str
    varies: bool = False
    factors: tuple["_Value", "_Value"] | None = None


_ONE = _Value("1.0")


class _Loop:
    """Gathers the kernel's assignments, each of one operation."""

    def __init__(self) -> None:
        self.assigned: dict[str, _Value] = {}
        self.known: dict[sp.Basic, _Value] = {}

    def apply(self, form: str, *values: _Value, varies: bool = False) -> _Value:
        varies = varies or any(value.varies for value in values)
        text = form.format(*(value.text for value in values))
        return self.assigned.setdefault(text, _Value(f"v{len(self.assigned)}", varies))

    def all_of(self, values: Iterable[_Value]) -> _Value:
        return reduce(partial(self.apply, "{} & {}"), values, _Value("True"))

    def value(self, expr: sp.Basic, known: dict[sp.Basic, _Value] | None = None) -> _Value:
        """`known` holds values that stand in for parts of the expression."""
        known = self.known if known is None else known
        if expr not in known:
            known[expr] = self._worked_out(expr, partial(self.value, known=known))
        return known[expr]

    def _worked_out(self, expr: sp.Basic, value: Callable[[sp.Basic], _Value]) -> _Value:
        if not expr.args:
            return _literal(expr)
        if isinstance(expr, sp.Piecewise):
            chosen = _literal(sp.nan)
            for each, when in reversed(expr.args):
                own = value(each)
                chosen = own if when == sp.true else self.apply(_WHERE, value(when), own, chosen)
            return chosen
        parts = [value(arg) for arg in expr.args]
        if expr.is_Mul:
            return reduce(self._product, parts)
        if expr.is_Pow:
            return self._power(parts[0], expr.exp, parts[1])
        if expr.func in _FOLDS:
            return reduce(partial(self.apply, _FOLDS[expr.func]), parts)
        if expr.is_Relational:
            return self.apply(f"{{}} {expr.rel_op} {{}}", *parts)
        if expr.func in (sp.Not, sp.ITE):
            return self.apply("not {}" if expr.func is sp.Not else _WHERE, *parts)
        name = NUMPY_NAMES[RECIPROCALS.get(expr.func, expr.func)]
        call = self.apply(f"np.{name}({', '.join(['{}'] * len(parts))})", *parts)
        return self._inverse(call) if expr.func in RECIPROCALS else call

    def _product(self, first: _Value, second: _Value) -> _Value:
        """Factors that do not vary are gathered, so that the loop multiplies by them once."""
        pairs = zip(_factors(first), _factors(second), strict=True)
        return self._scaled(*(self._times(a, b) for a, b in pairs))

    def _inverse(self, value: _Value) -> _Value:
        return self._scaled(
            *(f if f == _ONE else self.apply("1.0 / {}", f) for f in _factors(value))
        )

    def _scaled(self, fixed: _Value, varying: _Value) -> _Value:
        return replace(self._times(fixed, varying), factors=(fixed, varying))

    def _times(self, first: _Value, second: _Value) -> _Value:
        if _ONE in (first, second):
            return second if first == _ONE else first
        return self.apply("{} * {}", first, second)

    def _power(self, base: _Value, exponent: sp.Expr, value: _Value) -> _Value:
        if exponent == -1:
            return self._inverse(base)
        if exponent == sp.S.Half:
            return self.apply("np.sqrt({})", base)
        # Numba multiplies a whole power out.
        return self.apply(
            "{} ** {}", base, _Value(f"({exponent})") if exponent.is_Integer else value
        )

    def least(self, regimes: Sequence[Branch]) -> _Value:
        """The value of a regime that applies, or inf. Any will do, since each is the least there.

        A root is slow, so one root of the chosen radicand serves all regimes.
        """
        given = {s: value for s, value in self.known.items() if s.is_Symbol}
        roots = [self._outer_root(regime.least.quick) for regime in regimes]
        # Where all radicands are kept from falling below zero, that too is done once.
        bare = {root: _unclamped(root.base) for root in roots if root is not None}
        is_clamped = bool(bare) and None not in bare.values()
        radicand = None
        for regime, root in zip(regimes, roots, strict=True):
            if root is not None:
                own = self.value(bare[root] if is_clamped else root.base)
                applies = self.value(regime.applies)
                radicand = own if radicand is None else self.apply(_WHERE, applies, own, radicand)
        if radicand and is_clamped:
            radicand = self.apply(_FOLDS[sp.Max], _literal(sp.S.Zero), radicand)
        shared = self.apply("np.sqrt({})", radicand or _ONE)
        least = self.apply("np.inf", varies=True)
        for regime, root in zip(regimes, roots, strict=True):
            own = self.value(regime.least.quick, None if root is None else {**given, root: shared})
            least = self.apply(_WHERE, self.value(regime.applies), own, least)
        return least

    def _outer_root(self, expr: sp.Basic) -> sp.Pow | None:
        roots = (n for n in sp.preorder_traversal(expr) if n.is_Pow and n.exp == sp.S.Half)
        return next((root for root in roots if self.value(root.base).varies), None)


def _unclamped(expr: sp.Expr) -> sp.Expr | None:
    """x for max(0, x), and None for anything else."""
    others = [arg for arg in expr.args if arg != 0]
    return (
        others[0] if isinstance(expr, sp.Max) and len(expr.args) - 1 == len(others) == 1 else None
    )


def _factors(value: _Value) -> tuple[_Value, _Value]:
    return value.factors or ((_ONE, value) if value.varies else (value, _ONE))


def _literal(number: sp.Basic) -> _Value:
    if number in (sp.true, sp.false):
        return _Value(str(bool(number)))
    return _Value(f"({float(number)!r})" if number.is_finite else f'float("{float(number)}")')


def kernel_source(program: Program, arrays: Collection[str]) -> str:
    """The source of `kernel(out, *inputs)`, for these inputs as arrays and the rest as numbers.

    It writes NaN where it finds no load, and returns whether it did so.
    """
    loop, names = _Loop(), [each.name for each in program.inputs]
    given = [
        loop.apply(f"x{n}[i]" if name in arrays else f"x{n}", varies=name in arrays)
        for n, name in enumerate(names)
    ]
    used = [each.condition for each in program.checks]
    used += [e for r in program.regimes for e in (r.applies, r.least.quick, r.least.lost)]
    shared = program.shared_for(used)
    for symbol in sp.Tuple(*used, *(let.expr for let in shared)).atoms(sp.Symbol):
        loop.known |= {symbol: given[names.index(symbol.name)]} if symbol.name in names else {}
    for let in shared:
        loop.known[let.symbol] = loop.value(let.expr)
    least = loop.least(program.regimes)
    checks = list(_checks(loop, program, given, least))
    is_sound, is_sound_before = (
        loop.all_of(check for check in checks if check.varies == varies) for varies in (True, False)
    )
    load = loop.apply("0.0 - {}", least) if program.is_greatest else least
    before, inside = (
        [
            f"{value.text} = {text}"
            for text, value in loop.assigned.items()
            if value.varies == varies
        ]
        for varies in (False, True)
    )
    before += [f"if not {is_sound_before.text}:", "    out[:] = np.nan", "    return True"]
    inside += [f"out[i] = {load.text} if {is_sound.text} else np.nan"]
    inside += [f"faults |= not {is_sound.text}"]
    body = [*before, "faults = False", "for i in range(out.size):", *indented(inside)]
    head = f"def kernel(out{''.join(f', x{n}' for n in range(len(given)))}):"
    return "\n".join(["import numpy as np", "", "", head, *indented([*body, "return faults"]), ""])


def _checks(loop: _Loop, program: Program, given: list[_Value], least: _Value) -> Iterator[_Value]:
    # A sum is finite only if all its terms are.
    for varies in (False, True):
        if terms := [value for value in (*given, least) if value.varies == varies]:
            yield loop.apply("abs({}) < np.inf", reduce(partial(loop.apply, "{} + {}"), terms))
    yield from (loop.value(check.condition) for check in program.checks)
    for regime in program.regimes:
        if regime.least.lost != 0:
            applies, lost = loop.value(regime.applies), loop.value(regime.least.lost)
            yield loop.apply(f"(not {{}}) | ({{}} <= {_MOST_LOST})", applies, lost)
    if program.has_dead_load:
        yield loop.apply("{} >= 0", least)
