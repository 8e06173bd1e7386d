"""A derivation as a Python module that needs NumPy and the standard library alone."""

import inspect
import json
import re
import textwrap

import sympy as sp

from yieldline.codegen.account import cases, limits_of, quantities, standing, wrapped
from yieldline.codegen.mathematics import Text, plain_text
from yieldline.codegen.numpy_code import WIDTH, Body, NumpyCode, identifier, listed
from yieldline.codegen.regime_code import regime_code
from yieldline.codegen.scalar_code import ScalarCode
from yieldline.codegen.templates import rendered
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser import bracketing, iteration
from yieldline.derivations.minimiser.result import LEEWAY
from yieldline.derivations.work.notation import expanded


def python_module(derivation: Derivation) -> str:
    code = regime_code(derivation)
    regimes, scalar = code.arrays, code.numbers
    limits, scalar_limits = _limit_lines(derivation)
    source = inspect.getsource(iteration)
    roots = inspect.getsource(bracketing)
    has_roots = any("_zero_between" in line for line in regimes)
    iterates = any(regime.iteration for regime in derivation.regimes)
    scalar = [*scalar_limits, *scalar] if scalar else []
    return rendered(
        "module.py.jinja",
        {},
        name=plain_text(derivation.name),
        fingerprint=derivation.fingerprint,
        docstring=_docstring(derivation),
        inputs=_inputs(derivation),
        dimensions=_dimensions(derivation),
        unmet=_unmet(derivation),
        variables=[identifier(x.name) for x in derivation.notation.variables],
        competing=len(derivation.formulation.equations) > 1,
        dead_loads=derivation.formulation.dead_loads,
        bound=derivation.bound,
        resists=derivation.formulation.resists,
        is_greatest=derivation.formulation.sense < 0,
        regimes=regimes,
        retyped=_reassigned(regimes),
        scalar=scalar,
        exact=code.exact,
        limits=limits,
        leeway=LEEWAY,
        overlapping=derivation.minimum.has_surface,
        listed=lambda start, items, end: "\n    ".join(listed(start, items, end, 4, "[]")),
        bracketing=roots[roots.index("_MISS_ALLOWED") :].rstrip() if has_roots else "",
        uses_root=any("_root(" in line for line in regimes),
        uses_sqrt=any("_sqrt(" in line for line in scalar),
        iteration=source[source.index("_ROWS_AT_ONCE") :].rstrip() if iterates else "",
    )


def _dimensions(derivation: Derivation) -> dict[str, str]:
    def powers(quantity: Quantity) -> str:
        both = (quantity.facts.dimension.force, quantity.facts.dimension.length)
        numbers = tuple(int(power) if power.is_Integer else float(power) for power in both)
        return '"angle"' if quantity.facts.is_angle else str(numbers)

    others = (*derivation.inputs, *derivation.cancelled, *derivation.notation.variables)
    return {"load": powers(derivation.notation.load)} | {
        identifier(q.name): powers(q) for q in others
    }


def _reassigned(lines: list[str]) -> list[str]:
    """Names that hold numbers in one place and arrays in another, which mypy must be told."""
    assigned = (
        re.match(r"(?:    )?(_best_\w+|\w+(?= = _found)|_faces|_lost) = ", line) for line in lines
    )
    return list(dict.fromkeys(match[1] for match in assigned if match and match[1] != "_load"))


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


def _unmet(derivation: Derivation) -> list[str]:
    """As string literals, for the commands that show a load without its derivation."""
    filters = {"maths": Text(quantities(derivation)), "text": plain_text}
    notes = rendered("unmet.txt.jinja", filters, d=derivation).splitlines()
    return [json.dumps(note, ensure_ascii=False) for note in notes if note]


def _limit_lines(derivation: Derivation) -> tuple[list[str], list[str]]:
    """For arrays, and for single numbers."""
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
    reasons |= {need: f", since {why}" for need, why in derivation.formulation.reasons.items()}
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
    plain = Body(ScalarCode(known), [quantity.name for quantity in known])
    conditions = [clause for condition, _, _ in checks for clause in sp.And.make_args(condition)]
    tests = [plain.fitted(each, 12) for each in sorted(conditions, key=str) if each != sp.true]
    tests = [f"({test})" if " or " in test else test for test in tests]
    scalar = [*plain.lines, *_unless_all(tests, "return _math.nan")]
    return body.lines or ["yield from ()"], scalar


def _unless_all(tests: list[str], action: str) -> list[str]:
    """As many tests to a line as fit."""
    rows: list[list[str]] = []
    for test in tests:
        if not rows or len(" and ".join([*rows[-1], test])) > WIDTH - 14:
            rows.append([])
        rows[-1].append(test)
    heads = (f"if not ({' and '.join(row)}):" for row in rows)
    return [line for head in heads for line in (head, f"    {action}")]
