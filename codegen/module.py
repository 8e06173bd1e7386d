"""A derivation as a Python module that needs NumPy alone."""

import inspect
import json
import re
import textwrap
from collections import Counter

import sympy as sp

from yieldline.codegen.account import cases, limits_of, quantities, standing, wrapped
from yieldline.codegen.cancellation import without_cancellation
from yieldline.codegen.mathematics import Text, plain_text
from yieldline.codegen.numpy_code import WIDTH, Body, NumpyCode, identifier, listed
from yieldline.codegen.step_code import add_steps
from yieldline.codegen.templates import rendered
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser import bracketing, iteration
from yieldline.derivations.minimiser.result import LEEWAY, Regime
from yieldline.derivations.minimiser.steps import constants
from yieldline.derivations.work.notation import definition_of, expanded

_NO_LIMIT = {
    1: "The dead load alone does more work than the body can resist.",
    -1: "Nothing limits the load.",
}


def python_module(derivation: Derivation) -> str:
    regimes = _regime_lines(derivation)
    source = inspect.getsource(iteration)
    roots = inspect.getsource(bracketing)
    has_roots = any("_zero_between" in line for line in regimes)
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
        bound=derivation.bound,
        is_greatest=derivation.formulation.sense < 0,
        regimes=regimes,
        retyped=_reassigned(regimes),
        limits=_limit_lines(derivation),
        leeway=LEEWAY,
        in_blocks=derivation.minimum.has_surface,
        bracketing=roots[roots.index("_MISS_ALLOWED") :].rstrip() if has_roots else "",
        uses_root=any("_root(" in line for line in regimes),
        iteration=source[source.index("_ROWS_AT_ONCE") :].rstrip() if iterates else "",
    )


def _reassigned(lines: list[str]) -> list[str]:
    """Names that hold numbers in one place and arrays in another, which mypy must be told."""
    counts = Counter(line.partition(" = ")[0] for line in lines if re.match(r"\w+ = ", line))
    names = (name for name, count in counts.items() if count > 1 or name == "_faces")
    return [name for name in names if name not in ("_applies", "_load")]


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
        **standing(derivation),
        always=sp.true,
        never=sp.false,
    )
    return wrapped(text, WIDTH - 8).replace("\\", "\\\\").replace('"', '\\"')


def _regime_lines(derivation: Derivation) -> list[str]:
    known = quantities(derivation)
    body = Body(NumpyCode(known, guarded=True), _names(derivation))
    unbounded = derivation.minimum.unbounded
    exprs = sp.Tuple(unbounded, *(e for regime in derivation.regimes for e in regime.exprs))
    needed = set(exprs.free_symbols)
    for group in reversed(derivation.notation.groups):
        needed |= definition_of(group).free_symbols if group.plain in needed else set()
    for group in derivation.notation.groups:
        if group.plain in needed:
            body.assign(identifier(group.name), definition_of(group))
    closed = [e for r in derivation.regimes if not (r.iteration or r.steps) for e in r.exprs]
    body.name_angle_functions([unbounded, *closed], {q.plain for q in derivation.inputs})
    variables = [x.plain for x in derivation.notation.variables]
    for let in dict.fromkeys(let for r in derivation.regimes for let in constants(r.steps)):
        body.assign(identifier(let.symbol.name), let.expr)
    for number, regime in enumerate(derivation.regimes, 1):
        if regime.steps != constants(regime.steps) and not regime.iteration:
            body.lines += [""] * bool(body.lines) + [f"# Regime {number}: {regime.shape}"]
            body.lines += _stepped_lines(regime, number, derivation)
            continue
        body.lines += [""] * bool(body.lines) + [f"# Regime {number}"]
        body.assign("_applies", regime.condition)
        if regime.iteration:
            body.forget_parts()
            lines = _iteration_lines(regime, number, known, body)
            body.lines += lines
            add_steps(body, regime.steps, _names(derivation))
        else:
            body.assign("_load", without_cancellation(regime.value, derivation))
        optimum = [body.fitted(regime.optimum.get(x, sp.nan), 37 + len(x.name)) for x in variables]
        results = [f"_best_{x}" for x in variables]
        for result, text in zip(results, optimum, strict=True):
            costly = "(" in text
            body.lines.append(f"{result} = {text}" + costly * " if _with_optimum else None")
        load = "-_load" if derivation.formulation.sense < 0 and not regime.iteration else "_load"
        body.lines += listed("yield ", ["_applies", load, *results], "", 4, brackets="()")
    if unbounded != sp.false:
        body.lines += ["", f"# {_NO_LIMIT[derivation.formulation.sense]}"]
        # Written as "not at most", so that the second pass forgives rounding at this limit too.
        strict = unbounded.atoms(sp.Lt, sp.Gt)
        beyond = {r: sp.Not(sp.Le(r.gts, r.lts, evaluate=False), evaluate=False) for r in strict}
        body.lines.append(f"yield {body.fitted(unbounded.xreplace(beyond), 15)}, -np.inf")
    return body.lines


def _stepped_lines(regime: Regime, number: int, derivation: Derivation) -> list[str]:
    """A function of its own, so that the steps of different regimes can share their names."""
    known, variables = quantities(derivation), [x.plain for x in derivation.notation.variables]
    body = Body(NumpyCode(known, guarded=True), _names(derivation), indent=8)
    own = {step.symbol for step in regime.steps if step not in constants(regime.steps)}
    clauses = sorted(sp.And.make_args(regime.condition), key=str)
    early = [clause for clause in clauses if clause != sp.true and not clause.free_symbols & own]
    if early:
        body.assign("_applies", sp.And(*early))
        body.lines += ["if not np.any(_applies):", "    return False, np.nan"]
    add_steps(body, regime.steps, _names(derivation))
    late = [sp.Symbol("_applies")] * bool(early) + [c for c in clauses if c not in early]
    body.assign("_applies", sp.And(*late))
    body.assign("_load", regime.value)
    for x in variables:
        body.assign(f"_best_{x}", regime.optimum.get(x, sp.nan))
    results = ["_applies", "_load", *(f"_best_{x}" for x in variables)]
    body.lines = [line for line in body.lines if line != "_applies = _applies"]
    body.lines += listed("return ", results, "", 8, "()")
    inside = [line and f"    {line}" for line in body.lines]
    return [f"def _regime_{number}() -> tuple[Any, ...]:", *inside, "", f"yield _regime_{number}()"]


def _names(derivation: Derivation) -> list[str]:
    steps = [step.symbol for regime in derivation.regimes for step in regime.steps]
    return [symbol.name for symbol in (*quantities(derivation), *steps)]


def _iteration_lines(regime: Regime, number: int, known: list[Quantity], outer: Body) -> list[str]:
    assert regime.iteration
    box, slopes = regime.iteration.box, regime.iteration.slopes(regime.smooth)
    own = {step.symbol for step in regime.steps if step not in constants(regime.steps)}
    others = sorted(sp.Tuple(*regime.exprs).free_symbols - box.keys() - own, key=str)
    arguments = [f"{identifier(symbol.name)}: Any" for symbol in (*box, *others)]
    functions = {
        "value": [regime.value],
        "margins": regime.iteration.margins,
        "slopes": slopes,
    }
    lines = [""]
    for role, exprs in functions.items():
        if exprs or role == "margins":
            names = [symbol.name for symbol in (*known, *others, *own)]
            body = Body(NumpyCode(known, guarded=bool(own)), names, indent=8)
            add_steps(body, regime.steps if role == "value" else (), names)
            texts = [body.fitted(expr, 8) for expr in body.with_shared_parts(exprs)]
            end = (
                [f"return {texts[0]}"] if role == "value" else listed("return ", texts, "", 8, "[]")
            )
            lines += listed(f"def _{role}_{number}", arguments, " -> Any:", 4, "()")
            lines += [line and f"    {line}" for line in (*body.lines, *end)] + [""]
    ends = [f"({outer.fitted(s.low, 56)}, {outer.fitted(s.high, 56)})" for s in box.values()]
    lines += listed("_box = ", ends, "", 4, "[]")
    lines += listed("_inputs = ", [identifier(s.name) for s in others], "", 4, "[]")
    passed = [f"_value_{number}", f"_margins_{number}", "_box", "_inputs", "_applies"]
    if slopes:
        lines += listed(
            "_faces = ", [str(list(face)) for face in regime.iteration.faces], "", 4, "[]"
        )
        passed += [f"_slopes_{number}", "_faces", f"search={regime.iteration.search}"]
    lines += listed("_found = _least_point", passed, "", 4, "()")
    names = ["_load", *(identifier(x.name) for x in box)]
    return [*lines, *(f"{name} = _found[{index}]" for index, name in enumerate(names))]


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
    reasons = dict.fromkeys(derivation.formulation.requires, "")
    # Among competitors, a surface that does not fit merely drops out.
    if len(derivation.formulation.equations) == 1:
        needs = (need for surface in derivation.surfaces.values() for need in surface.needs)
        reasons |= {need.inequality: f", since {need.reason}" for need in needs}
    for requirement, reason in reasons.items():
        symbols = sorted(requirement.free_symbols, key=str)
        words = f"The inputs must meet {NumpyCode(known)(requirement).replace('np.', '')}{reason}"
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
            lines = listed("yield ", [test, json.dumps(words), names], "", 4, "()")
            if len(chunks) > 1:
                lines[2:3] = [f"    {json.dumps(chunk)}" for chunk in chunks]
                lines[len(chunks) + 1] += ","
            body.lines += lines
    return body.lines or ["yield from ()"]
