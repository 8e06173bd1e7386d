"""A derivation as a Python module that needs NumPy and the standard library alone."""

import json

from yieldline.codegen.document.building import document_of
from yieldline.codegen.document.record import Document
from yieldline.codegen.notation.mathematics import plain_text
from yieldline.codegen.program.building import program_of
from yieldline.codegen.program.idle import idle_inputs
from yieldline.codegen.program.record import Input
from yieldline.codegen.python import planning
from yieldline.codegen.python.arrays import ArrayForm, limit_lines
from yieldline.codegen.python.decimal_code import exact_source
from yieldline.codegen.python.lines import WIDTH, bracketed_lines, carried_source
from yieldline.codegen.python.numpy_code import identifier
from yieldline.codegen.python.reasons import DEAD_LOAD, failures_of
from yieldline.codegen.python.scalars import ScalarForm
from yieldline.codegen.templates import render
from yieldline.codegen.text.terminal import fill_template, wrap_lines
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import NUMBER, Quantity
from yieldline.derivations.minimiser import bracketing, iteration, newton
from yieldline.derivations.minimiser.result import LEEWAY


def python_module(derivation: Derivation) -> str:
    """The text of the module: its plain formulas, its interface, its array form and the runtime."""
    program, document = program_of(derivation), document_of(derivation, with_tables=False)
    calls: set[str] = set()
    arrays, scalars = ArrayForm(program, calls), ScalarForm(program, calls)
    formulas, least = scalars.formulas(), scalars.least(arrays) if program.is_formulas else []
    exact_formulas, exact_runtime = exact_source(arrays.risky, program.quantities)
    defaults = {identifier(each.name): _default(each) for each in program.inputs}
    cancelled = [identifier(each.name) for each in program.inputs if each.cancels]
    searching = [iteration, newton] if "_least_point" in calls else []
    return render(
        "python/module.py.jinja",
        {"typed": lambda name: f"{name}: float"},
        name=plain_text(derivation.name),
        fingerprint=derivation.fingerprint,
        docstring=_docstring(document),
        unmet=_unmet(document),
        result=document.result,
        competing=len(derivation.formulation.equations) > 1,
        program=program,
        inputs=defaults,
        cancelled=cancelled,
        idle=idle_inputs(derivation),
        typical=_typical_ratios(derivation),
        dimensions=_dimensions(derivation),
        variables=[identifier(x.name) for x in program.variables],
        arguments=[*(name for name in defaults if name not in cancelled), *scalars.unknowns],
        unknowns=scalars.unknowns,
        formulas=formulas,
        least=least,
        arrays=arrays,
        limits=limit_lines(program),
        calls=calls,
        from_math=sorted(name.removeprefix("math.") for name in calls if name.startswith("math.")),
        needs_math=bool(calls & {"_math", "sqrt", "_sqrt"}),
        exact_formulas=exact_formulas,
        exact=exact_runtime,
        planning=carried_source(planning) if least else "",
        iteration="\n\n\n".join(map(carried_source, searching)),
        bracketing=carried_source(bracketing) if "_zero_between" in calls else "",
        leeway=LEEWAY,
        dead_load=DEAD_LOAD,
        failures=failures_of(document.result),
        bracketed=bracketed_lines,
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


def _typical_ratios(derivation: Derivation) -> dict[str, float]:
    ratios = (q for q in derivation.inputs if q.facts.dimension == NUMBER and not q.facts.is_angle)
    return {q.name: float(q.facts.typical) for q in ratios if q.facts.typical}


def _default(given: Input) -> str:
    return "" if given.default is None else f" = {given.default!r}".replace("e+", "e")


def _docstring(document: Document) -> str:
    words = {"prefix": "", "has_arrays": True}
    text = fill_template("python/docstring.txt.jinja", document, words, identifier=identifier)
    return wrap_lines(text, WIDTH - 8).replace("\\", "\\\\").replace('"', '\\"')


def _unmet(document: Document) -> list[str]:
    """As string literals, for the commands that show a load without its derivation."""
    notes = fill_template("text/unmet.txt.jinja", document).splitlines()
    return [json.dumps(note, ensure_ascii=False) for note in notes if note]
