"""The regimes of a derivation as the body of a function: for arrays, and for single numbers."""

from dataclasses import dataclass

import sympy as sp

from yieldline.codegen.account import quantities
from yieldline.codegen.decimal_code import exact_function, exact_source
from yieldline.codegen.numpy_code import Body, NumpyCode, identifier, listed
from yieldline.codegen.scalar_code import ScalarCode
from yieldline.codegen.step_code import add_steps
from yieldline.derivations.algebra.cancellation import Guarded
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.steps import constants
from yieldline.derivations.work.notation import definition_of, expanded

_NO_LIMIT = {
    1: "The dead load alone does more work than the body can resist.",
    -1: "Nothing limits the load.",
}


@dataclass(frozen=True)
class RegimeCode:
    arrays: list[str]
    # Empty unless formulas alone decide.
    numbers: list[str]
    # What works out again the formulas that can cancel. Empty if none can.
    exact: str


def regime_code(derivation: Derivation) -> RegimeCode:
    known = quantities(derivation)
    plain = ScalarCode(known)
    body = Body(NumpyCode(known, guarded=True), _names(derivation), twin=plain)
    formulas = _shared_work(body, derivation)
    scalar = _twin_lines(body)
    variables = [x.plain for x in derivation.notation.variables]
    risky: dict[Guarded, str] = {}
    for number, regime in enumerate(derivation.regimes, 1):
        if _is_stepped(regime):
            body.lines += [""] * bool(body.lines) + [f"# Regime {number}: {regime.shape}"]
            body.lines += _stepped_lines(regime, number, derivation)
            continue
        body.lines += [""] * bool(body.lines) + [f"# Regime {number}"]
        condition, value = formulas.get(number, (regime.condition, None))
        body.assign("_applies", condition)
        scalar += [*_twin_lines(body), "if _applies:"]
        if value is None:
            body.forget_parts()
            formula = _guarded(regime.smooth, regime, derivation)
            lines = _iteration_lines(regime, regime.with_poles(formula.quick), number, known, body)
            body.lines += lines
            body.lines.append("_applies = _load < np.inf")
            if formula.lost != 0:
                with body.nested():
                    body.name_repeats([formula.lost])
                    _add_guard(body, "_load", formula, risky, "np.isfinite(_load)")
            add_steps(body, regime.steps, _names(derivation))
        else:
            with body.nested():
                _assign_guarded(body, "_load", value, risky)
            inside = [*_twin_lines(body), "_least = _load if _load < _least else _least"]
            scalar += [f"    {line}" for line in inside]
        _add_optimum(body, regime, derivation, risky)
        results = ["_applies", "_load", *(f"_best_{x}" for x in variables)]
        body.lines += listed("yield ", results, "", 4, brackets="()")
    if derivation.minimum.unbounded != sp.false:
        _add_unbounded(body, derivation)
    # Where regimes overlap, one that is lost to rounding would leave a higher one in its place.
    overlap = derivation.minimum.has_surface and len(derivation.regimes) > 1
    is_plain = derivation.kind == "closed form" and len(formulas) == len(derivation.regimes)
    exact = exact_source(exact_function(name, formula, known) for formula, name in risky.items())
    return RegimeCode(body.lines, scalar if is_plain and not overlap else [], exact)


def _guarded(expr: sp.Expr, regime: Regime, derivation: Derivation) -> Guarded:
    groups = {group.plain: expanded(group) for group in derivation.notation.groups}
    return regime.prepared(expr, derivation.minimum.problem.parameters, groups)


def _assign_guarded(body: Body, name: str, formula: Guarded, risky: dict[Guarded, str]) -> None:
    """A formula that can cancel is tested, and gets a name in `risky` for its exact form."""
    if formula.lost == 0:
        body.assign(name, formula.quick)
        return
    body.name_repeats([formula.quick, formula.lost])
    body.assign(name, formula.quick)
    _add_guard(body, name, formula, risky, "_applies")


def _add_guard(
    body: Body, name: str, formula: Guarded, risky: dict[Guarded, str], wanted: str
) -> None:
    body.assign("_lost", formula.lost)
    exact = risky.setdefault(formula, f"_exact_{len(risky) + 1}")
    passed = [name, "_lost", wanted, exact, *(identifier(s.name) for s in formula.inputs)]
    # The optimum stands under an `if`.
    indent = 4 if name == "_load" else body.indent
    body.lines += listed(f"{name} = _reworked", passed, "", indent, "()")
    body.twin_lines += ["if not _lost <= _MOST_LOST:", "    return _math.nan"]


def _twin_lines(body: Body) -> list[str]:
    lines, body.twin_lines = body.twin_lines, []
    return lines


def _is_stepped(regime: Regime) -> bool:
    return regime.steps != constants(regime.steps) and not regime.iteration


def _shared_work(body: Body, derivation: Derivation) -> dict[int, tuple[sp.Basic, Guarded]]:
    """Work out what regimes share. Gives the condition and value of each that has formulas."""
    unbounded, regimes = derivation.minimum.unbounded, derivation.regimes
    needed = set(sp.Tuple(unbounded, *(e for regime in regimes for e in regime.exprs)).free_symbols)
    for group in reversed(derivation.notation.groups):
        needed |= definition_of(group).free_symbols if group.plain in needed else set()
    for group in derivation.notation.groups:
        if group.plain in needed:
            body.assign(identifier(group.name), definition_of(group))
    closed = {n: r for n, r in enumerate(regimes, 1) if not (r.iteration or _is_stepped(r))}
    sense = derivation.formulation.sense
    formulas = {
        number: (regime.condition, _guarded(sense * regime.value, regime, derivation))
        for number, regime in closed.items()
    }
    used = [each for condition, value in formulas.values() for each in (condition, value.quick)]
    exprs = [unbounded, *used, *(e for regime in closed.values() for e in regime.optimum.values())]
    body.name_angle_functions(exprs, {q.plain for q in derivation.inputs})
    for let in dict.fromkeys(let for regime in regimes for let in constants(regime.steps)):
        body.assign(identifier(let.symbol.name), let.expr)
    body.name_repeats(used)
    return formulas


def _add_optimum(
    body: Body, regime: Regime, derivation: Derivation, risky: dict[Guarded, str]
) -> None:
    """`load` has no use for it, so what takes work is done only on request."""
    variables = [x.plain for x in derivation.notation.variables]
    formulas = {f"_best_{x}": regime.optimum.get(x, sp.nan) for x in variables}
    costly = {
        name: formula for name, formula in formulas.items() if formula.free_symbols - {formula}
    }
    start = len(body.lines)
    with body.nested():
        for name, formula in costly.items():
            _assign_guarded(body, name, _guarded(formula, regime, derivation), risky)
    if costly:
        body.lines[start:] = ["if _with_optimum:", *(f"    {line}" for line in body.lines[start:])]
    for name, formula in formulas.items():
        if name not in costly:
            body.assign(name, formula)
    body.twin_lines = []


def _add_unbounded(body: Body, derivation: Derivation) -> None:
    unbounded = derivation.minimum.unbounded
    body.lines += ["", f"# {_NO_LIMIT[derivation.formulation.sense]}"]
    if derivation.kind == "closed form":
        body.lines += [
            "# No regime applies there, so this can wait for the second pass.",
            "if _at_most is np.less_equal:",
            "    return",
        ]
    # Written as "not at most", so that the second pass forgives rounding at this limit too.
    strict = unbounded.atoms(sp.Lt, sp.Gt)
    beyond = {r: sp.Not(sp.Le(r.gts, r.lts, evaluate=False), evaluate=False) for r in strict}
    body.lines.append(f"yield {body.fitted(unbounded.xreplace(beyond), 15)}, -np.inf")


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


def _size_lines(regime: Regime, known: list[Quantity], names: list[str]) -> list[str]:
    body = Body(NumpyCode(known), names, indent=8)
    lists = [f"_likely_{n}" for n, _ in enumerate(regime.sizes, 1)]
    for name, sizes in zip(lists, regime.sizes, strict=True):
        texts = [body.fitted(each, 8) for each in sizes]
        body.lines += listed(f"{name}: Any = ", texts, "", 8, "[]")
    return [*body.lines, *listed("return ", lists, "", 8, "[]")]


def _iteration_lines(
    regime: Regime, value: sp.Expr, number: int, known: list[Quantity], outer: Body
) -> list[str]:
    assert regime.iteration
    box, slopes = regime.iteration.box, regime.iteration.slopes(regime.smooth)
    own = {step.symbol for step in regime.steps if step not in constants(regime.steps)}
    others = sorted(sp.Tuple(*regime.exprs).free_symbols - box.keys() - own, key=str)
    arguments = [f"{identifier(symbol.name)}: Any" for symbol in (*box, *others)]
    functions = {
        "value": [value],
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
    if any(regime.sizes):
        names = [symbol.name for symbol in (*known, *others, *own)]
        lines += listed(f"def _sizes_{number}", arguments, " -> Any:", 4, "()")
        lines += [f"    {line}" for line in _size_lines(regime, known, names)] + [""]
    ends = [f"({outer.fitted(s.low, 56)}, {outer.fitted(s.high, 56)})" for s in box.values()]
    lines += listed("_box = ", ends, "", 4, "[]")
    lines += listed("_inputs = ", [identifier(s.name) for s in others], "", 4, "[]")
    passed = [f"_value_{number}", f"_margins_{number}", "_box", "_inputs", "_applies"]
    if slopes:
        lines += listed(
            "_faces = ", [str(list(face)) for face in regime.iteration.faces], "", 4, "[]"
        )
        passed += [f"_slopes_{number}", "_faces", f"search={regime.iteration.search}"]
    passed += [f"sizes=_sizes_{number}"] * any(regime.sizes)
    lines += listed("_found = _least_point", passed, "", 4, "()")
    names = ["_load", *(identifier(x.name) for x in box)]
    return [*lines, *(f"{name} = _found[{index}]" for index, name in enumerate(names))]
