"""A derivation as a Python module that needs NumPy alone."""

import inspect
import json
import textwrap
from collections.abc import Iterator, Sequence

import sympy as sp

from yieldline.codegen.account import cases, limits_of, quantities, wrapped
from yieldline.codegen.cancellation import without_cancellation
from yieldline.codegen.mathematics import Text, plain_text
from yieldline.codegen.numpy_code import WIDTH, Body, NumpyCode, identifier
from yieldline.codegen.templates import rendered
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser import iteration
from yieldline.derivations.minimiser.result import LEEWAY, Regime
from yieldline.derivations.work.notation import expanded


def python_module(derivation: Derivation) -> str:
    regimes = _regime_lines(derivation)
    source = inspect.getsource(iteration)
    iterates = any(regime.iteration for regime in derivation.regimes)
    return rendered(
        "module.py.jinja",
        {},
        name=plain_text(derivation.name),
        docstring=_docstring(derivation),
        inputs=_inputs(derivation),
        variables=[identifier(x.name) for x in derivation.notation.variables],
        competing=len(derivation.formulation.equations) > 1,
        dead_loads=derivation.formulation.dead_loads,
        regimes=regimes,
        limits=_limit_lines(derivation),
        leeway=LEEWAY,
        uses_root=any("_root(" in line for line in regimes),
        iteration=source[source.index("_ROWS_AT_ONCE") :].rstrip() if iterates else "",
    )


def _inputs(derivation: Derivation) -> list[dict[str, str]]:
    defaults = {q: _default(q) for q in derivation.inputs} | dict.fromkeys(
        derivation.cancelled, " = 1.0"
    )
    return [{"name": identifier(q.name), "default": default} for q, default in defaults.items()]


def _default(quantity: Quantity) -> str:
    default = quantity.facts.default
    return "" if default is None else f" = {float(default)!r}".replace("e+", "e")


def _docstring(derivation: Derivation) -> str:
    filters = {"maths": Text(quantities(derivation)), "text": plain_text, "identifier": identifier}
    text = rendered(
        "docstring.txt.jinja",
        filters,
        d=derivation,
        load=derivation.notation.load,
        inputs=[(q, limits_of(q)) for q in derivation.inputs],
        cases=cases(derivation),
        always=sp.true,
        never=sp.false,
    )
    return wrapped(text, WIDTH - 8).replace("\\", "\\\\").replace('"', '\\"')


def _regime_lines(derivation: Derivation) -> list[str]:
    known = quantities(derivation)
    names = [quantity.name for quantity in known]
    body = Body(NumpyCode(known, guarded=True), names)
    unbounded = derivation.minimum.unbounded
    exprs = sp.Tuple(unbounded, *(e for regime in derivation.regimes for e in _exprs(regime)))
    needed = set(exprs.free_symbols)
    for group in reversed(derivation.notation.groups):
        needed |= _plain(group.facts.definition).free_symbols if group.plain in needed else set()
    for group in derivation.notation.groups:
        if group.plain in needed:
            body.assign(identifier(group.name), _plain(group.facts.definition))
    closed = [e for regime in derivation.regimes if not regime.iteration for e in _exprs(regime)]
    body.name_angle_functions([unbounded, *closed], {q.plain for q in derivation.inputs})
    variables = [x.plain for x in derivation.notation.variables]
    for number, regime in enumerate(derivation.regimes, 1):
        body.lines += [""] * bool(body.lines) + [f"# Regime {number}"]
        body.assign("_applies", regime.condition)
        if regime.iteration:
            body.forget_parts()
            lines = _iteration_lines(regime, number, known, body)
            body.lines += lines
        else:
            body.assign("_load", without_cancellation(regime.value, derivation))
        optimum = [body.fitted(regime.optimum.get(x, sp.nan), 37 + len(x.name)) for x in variables]
        results = [f"_best_{x}" for x in variables]
        for result, text in zip(results, optimum, strict=True):
            costly = "(" in text
            body.lines.append(f"{result} = {text}" + costly * " if _with_optimum else None")
        body.lines += _listed("yield ", ["_applies", "_load", *results], "", 4, brackets="()")
    if unbounded != sp.false:
        body.lines += ["", "# The dead load alone does more work than the body can resist."]
        # Written as "not at most", so that the second pass forgives rounding at this limit too.
        strict = unbounded.atoms(sp.Lt, sp.Gt)
        beyond = {r: sp.Not(sp.Le(r.gts, r.lts, evaluate=False), evaluate=False) for r in strict}
        body.lines.append(f"yield {body.fitted(unbounded.xreplace(beyond), 15)}, -np.inf")
    return body.lines


def _plain(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace({q: q.plain for q in expr.atoms(Quantity)})


def _exprs(regime: Regime) -> Iterator[sp.Basic]:
    yield from (regime.value, regime.condition, *regime.optimum.values())
    if regime.iteration:
        yield from regime.iteration.margins
        yield from (end for span in regime.iteration.box.values() for end in (span.low, span.high))


def _iteration_lines(regime: Regime, number: int, known: list[Quantity], outer: Body) -> list[str]:
    assert regime.iteration
    box, slopes = regime.iteration.box, regime.iteration.slopes(regime.smooth)
    others = sorted(sp.Tuple(*_exprs(regime)).free_symbols - box.keys(), key=str)
    arguments = [f"{identifier(symbol.name)}: Any" for symbol in (*box, *others)]
    functions = {
        "value": [regime.value],
        "margins": regime.iteration.margins,
        "slopes": slopes,
    }
    lines = [""]
    for role, exprs in functions.items():
        if exprs or role == "margins":
            body = Body(NumpyCode(known), [q.name for q in known], indent=8)
            texts = [body.fitted(expr, 8) for expr in body.with_shared_parts(exprs)]
            end = (
                [f"return {texts[0]}"]
                if role == "value"
                else _listed("return ", texts, "", 8, "[]")
            )
            lines += _listed(f"def _{role}_{number}", arguments, " -> Any:", 4, "()")
            lines += [f"    {line}" for line in (*body.lines, *end)] + [""]
    ends = [f"({outer.fitted(s.low, 56)}, {outer.fitted(s.high, 56)})" for s in box.values()]
    lines += _listed("_box = ", ends, "", 4, "[]")
    lines += _listed("_inputs = ", [identifier(s.name) for s in others], "", 4, "[]")
    passed = [f"_value_{number}", f"_margins_{number}", "_box", "_inputs", "_applies"]
    if slopes:
        lines += _listed(
            "_faces = ", [str(list(face)) for face in regime.iteration.faces], "", 4, "[]"
        )
        passed += [f"_slopes_{number}", "_faces", f"search={regime.iteration.search}"]
    lines += _listed("_found = _least_point", passed, "", 4, "()")
    names = ["_load", *(identifier(x.name) for x in box)]
    return [*lines, *(f"{name} = _found[{index}]" for index, name in enumerate(names))]


def _listed(start: str, items: Sequence[str], end: str, indent: int, brackets: str) -> list[str]:
    """A list, tuple or signature on one line, or else with one item on each."""
    bare = start == "yield "
    joined = ", ".join(items)
    line = start + (joined if bare else brackets[0] + joined + brackets[1]) + end
    if len(line) + indent <= WIDTH:
        return [line]
    return [start + brackets[0], *(f"    {item}," for item in items), brackets[1] + end]


def _limit_lines(derivation: Derivation) -> list[str]:
    known = quantities(derivation)
    body = Body(NumpyCode(known), [quantity.name for quantity in known])
    checks = []
    # A range that rests on another input comes after that input's own.
    for quantity in derivation.notation.parameters:
        span = quantity.facts.range
        words = f"{identifier(quantity.name)} must be {span.in_words()}"
        words += ", and angles are in radians" if quantity.facts.is_angle else ""
        others = expanded(sp.Tuple(span.low, span.high)).free_symbols
        checks.append((limits_of(quantity), words, [quantity, *sorted(others, key=str)]))
    for requirement in derivation.formulation.requires:
        symbols = sorted(requirement.free_symbols, key=str)
        words = f"The inputs must meet {NumpyCode(known)(requirement).replace('np.', '')}"
        # An input computed to lie on the limit must not be refused for its last digit.
        if isinstance(requirement, sp.Le | sp.Ge):
            requirement = sp.Le(
                requirement.lts, requirement.gts + sp.Float(1e-14) * abs(requirement.lts)
            )
        checks.append((requirement, words, symbols))
    for condition, words, symbols in checks:
        if condition != sp.true:
            names = json.dumps([identifier(symbol.name) for symbol in symbols])
            test = body.fitted(condition, 6)
            chunks = textwrap.wrap(words, WIDTH - 12, drop_whitespace=False)
            lines = _listed("yield ", [test, json.dumps(words), names], "", 4, "()")
            if len(chunks) > 1:
                lines[2:3] = [f"    {json.dumps(chunk)}" for chunk in chunks]
                lines[len(chunks) + 1] += ","
            body.lines += lines
    return body.lines or ["yield from ()"]
