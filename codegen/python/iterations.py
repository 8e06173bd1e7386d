"""The searches and the roots of a regime, as lines of NumPy."""

from collections.abc import Sequence

import sympy as sp

from yieldline.codegen.program.record import Branch, Program, Search
from yieldline.codegen.python.lines import FunctionBody, bracketed_lines, indented
from yieldline.codegen.python.numpy_code import NumpyCode, identifier
from yieldline.derivations.minimiser.steps import Let, Root, miss_and_slope


class _Quick(NumpyCode):
    """For the equation of a root, which is evaluated many times."""

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == sp.Rational(3, 2):
            return f"np.multiply({self(base)}, {self.root(base)})"
        return super().power(base, exponent)


def add_steps(body: FunctionBody, steps: tuple[Let | Root, ...], names: Sequence[str]) -> None:
    """Add a regime's steps, but for the constants. `names` are those not to be reused."""
    for step in steps:
        name = identifier(step.symbol.name)
        if isinstance(step, Let):
            if not step.is_constant:
                body.assign(name, step.expr)
            continue
        exprs = miss_and_slope(step, steps)
        inputs = sorted(identifier(s.name) for s in sp.Tuple(*exprs).free_symbols - {step.symbol})
        inner = FunctionBody(_Quick((), True, body.code.calls), names, body.indent + 4)
        miss, slope = inner.with_shared_parts(exprs)
        inner.assign("_miss", miss)
        inner.assign("_slope", slope)
        inner.lines.append("return _miss, _slope")
        body.lines += [""] * bool(body.lines)
        body.lines += _function(f"_equation_{name}", [name, *inputs], inner)
        body.assign("_low", step.low)
        body.assign("_high", step.high)
        passed = [f"_equation_{name}", "_low", "_high", *inputs]
        body.lines += bracketed_lines(f"{name} = _zero_between", passed, "", body.indent, "()")
        body.code.calls.add("_zero_between")


def add_search(outer: FunctionBody, regime: Branch, program: Program) -> None:
    """Add the lines that set `_load`, `_applies` and the unknowns of an iterated regime."""
    search, number, calls = regime.search, regime.number, outer.code.calls
    assert search
    arguments = [identifier(symbol.name) for symbol in (*search.box, *search.inputs)]
    fixed = _fixed_calls(search)
    # Only the slopes take those.
    others, lines = [*arguments, *["*_"] * bool(fixed)], [""]
    for role, exprs in {"value": (search.value,), "margins": search.margins}.items():
        code = NumpyCode(program.quantities, bool(regime.own_steps), calls)
        body = FunctionBody(code, program.names, indent=8)
        add_steps(body, regime.steps if role == "value" else (), program.names)
        texts = [body.fit_on_line(expr, 8) for expr in body.with_shared_parts(exprs)]
        listed = bracketed_lines("return ", texts, "", 8, "[]")
        body.lines += [f"return {texts[0]}"] if role == "value" else listed
        lines += _function(f"_{role}_{number}", others, body)
    if search.slopes:
        taken = ["_which", *arguments, *(symbol.name for symbol in fixed.values())]
        lines += _function(f"_slopes_{number}", taken, _slopes(search, fixed, code, program))
    if any(search.sizes):
        lines += _function(f"_sizes_{number}", others, _sizes(search.sizes, program))
    ends = [
        f"({outer.fit_on_line(s.low, 56)}, {outer.fit_on_line(s.high, 56)})"
        for s in search.box.values()
    ]
    lines += bracketed_lines("_box = ", ends, "", 4, "[]")
    inputs = [*arguments[len(ends) :], *(outer.fit_on_line(call, 8) for call in fixed)]
    lines += bracketed_lines("_inputs = ", inputs, "", 4, "[]")
    passed = [f"_value_{number}", f"_margins_{number}", "_box", "_inputs", "_applies"]
    if search.slopes:
        lines += bracketed_lines("_faces = ", [str(list(f)) for f in search.faces], "", 4, "[]")
        passed += [f"_slopes_{number}", "_faces", f"search={search.is_thorough}"]
    passed += [f"sizes=_sizes_{number}"] * any(search.sizes)
    lines += bracketed_lines("_found = _least_point", passed, "", 4, "()")
    lines += [f"{name} = _found[{n}]" for n, name in enumerate(["_load", *arguments[: len(ends)]])]
    outer.lines += [*lines, "_applies = _load < np.inf"]
    calls.add("_least_point")


def _fixed_calls(search: Search) -> dict[sp.Expr, sp.Symbol]:
    """Names for the sines and the like in the slopes that no step of the iteration changes."""
    calls = sp.Tuple(*search.slopes.values()).atoms(sp.sin, sp.cos, sp.tan, sp.exp, sp.log)
    fixed = (c for c in calls if c.free_symbols and c.free_symbols.isdisjoint(search.box))
    return {call: sp.Symbol(f"_fixed_{n}") for n, call in enumerate(sorted(fixed, key=str), 1)}


def _slopes(
    search: Search, fixed: dict[sp.Expr, sp.Symbol], code: NumpyCode, program: Program
) -> FunctionBody:
    """One case for each margin and the last for the value, so that a face pays only for its own."""
    whole = FunctionBody(code, program.names, indent=8)
    for which in sorted(search.slopes, key=lambda which: which or len(search.margins) + 1):
        body = FunctionBody(code, program.names, indent=12 if which else 8)
        exprs = body.with_shared_parts([expr.xreplace(fixed) for expr in search.slopes[which]])
        texts = [body.fit_on_line(expr, 8) for expr in exprs]
        body.lines += bracketed_lines("return ", texts, "", body.indent, "[]")
        whole.lines += [f"if _which == {which}:", *indented(body.lines)] if which else body.lines
    return whole


def _sizes(sizes: list[list[sp.Expr]], program: Program) -> FunctionBody:
    body = FunctionBody(NumpyCode(program.quantities), program.names, indent=8)
    lists = [f"_likely_{n}" for n, _ in enumerate(sizes, 1)]
    for name, own in zip(lists, sizes, strict=True):
        texts = [body.fit_on_line(each, 8) for each in own]
        body.lines += bracketed_lines(f"{name}: Any = ", texts, "", 8, "[]")
    body.lines += bracketed_lines("return ", lists, "", 8, "[]")
    return body


def _function(name: str, arguments: Sequence[str], body: FunctionBody) -> list[str]:
    typed = [f"{each}: Any" for each in arguments]
    head = bracketed_lines(f"def {name}", typed, " -> Any:", body.indent - 4, "()")
    return [*head, *indented(body.lines), ""]
