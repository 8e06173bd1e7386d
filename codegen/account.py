"""The steps of a derivation as a reader is shown them, in LaTeX or in the terminal."""

import re
import textwrap
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.codegen.cfunctions import expm1

from yieldline.codegen.field_steps import field_steps
from yieldline.codegen.mathematics import Text, plain_text
from yieldline.codegen.templates import rendered
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.frames.linkage import Linkage
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import ALWAYS
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.steps import Let, Root, constants
from yieldline.derivations.second_opinion.judging import Opinion
from yieldline.derivations.slabs.bending import bending
from yieldline.derivations.slabs.pattern import Pattern
from yieldline.derivations.statics.record import Statics
from yieldline.derivations.work.equation import WorkEquation
from yieldline.derivations.work.formulation import HOLDING
from yieldline.derivations.work.notation import definition_of, expanded
from yieldline.derivations.work.term_work import Work
from yieldline.derivations.work.terms import Stretching

_SUBSCRIPTS = {"internal": "i", "dead": "d", "live": "e"}


@dataclass(frozen=True)
class Row:
    """A line of the notation table."""

    symbol: Quantity
    role: str
    limits: sp.Basic


@dataclass(frozen=True)
class Case:
    """A regime, numbered as in the generated module."""

    number: int
    mechanism: str
    regime: Regime
    value: sp.Expr
    # The variables that have a formula.
    optimum: list[sp.Basic]
    slopes: list[sp.Basic]
    # Each step as an equation, with the bracket of its unknown if it must be solved for that.
    steps: list[tuple[sp.Basic, Root | None]]


def quantities(derivation: Derivation) -> list[Quantity]:
    notation = derivation.notation
    return [
        notation.load,
        *notation.parameters,
        *notation.variables,
        *notation.added,
        *notation.groups,
    ]


def limits_of(quantity: Quantity) -> sp.Basic:
    span = quantity.facts.range
    ends = (
        (span.low, ">" if span.open_low else ">="),
        (span.high, "<" if span.open_high else "<="),
    )
    return sp.And(
        *(
            sp.Rel(quantity.plain, expanded(e), op, evaluate=False)
            for e, op in ends
            if not e.is_infinite
        )
    )


def rows(derivation: Derivation) -> list[Row]:
    notation, inputs = derivation.notation, derivation.inputs
    return [
        Row(notation.load, "load", sp.true),
        *(Row(q, "input", limits_of(q)) for q in inputs),
        *(Row(q, "cancels", limits_of(q)) for q in derivation.cancelled),
        *(Row(q, "variable", limits_of(q)) for q in (*notation.variables, *notation.added)),
    ]


def cases(derivation: Derivation) -> list[Case]:
    found = []
    for number, regime in enumerate(derivation.regimes, 1):
        solved = [_equals(x, value) for x, value in regime.optimum.items() if x != value]
        found.append(
            Case(
                number,
                derivation.formulation.equations[regime.objective].name,
                regime,
                _shown(regime, derivation.formulation.sense),
                solved,
                [_equals(slope, 0) for slope in regime.slopes if slope != 0],
                [_step(step) for step in regime.steps if step not in constants(regime.steps)],
            )
        )
    return found


def _step(step: Let | Root) -> tuple[sp.Basic, Root | None]:
    if isinstance(step, Root):
        return _equals(step.expr, step.target), step
    return _equals(step.symbol, step.expr), None


def _shown(regime: Regime, sense: int) -> sp.Expr:
    """An iterated value as a load, without what serves only its evaluation."""
    if not regime.iteration:
        return regime.value
    return sense * (
        regime.smooth.rewrite(expm1, sp.exp) if regime.iteration.faces else regime.value
    )


def _equals(left: sp.Expr, right: sp.Expr | int) -> sp.Basic:
    return sp.Eq(left, right, evaluate=False)


def _named_works(equation: WorkEquation) -> list[tuple[sp.Symbol, Work]]:
    found = []
    for work in equation.works:
        kin = [other for other in equation.works if other.kind == work.kind]
        place = next(n for n, other in enumerate(kin, 1) if other is work)
        suffix = str(place) if len(kin) > 1 else ""
        found.append((sp.Symbol(f"W_{_SUBSCRIPTS[work.kind]}{suffix}"), work))
    return found


def _balance(equation: WorkEquation) -> sp.Basic:
    works = _named_works(equation)
    internal = sp.Add(*(name for name, work in works if work.kind == "internal"))
    return _equals(sp.Add(*(name for name, _ in works)) - internal, internal)


def _solved_for(load: sp.Symbol, equation: WorkEquation) -> sp.Basic:
    if not equation.has_live_work:
        return sp.false
    works = _named_works(equation)
    signs = {"internal": 1, "dead": -1, "live": 0}
    net = sp.Add(*(signs[work.kind] * name for name, work in works))
    per_unit = sp.Add(*(work.expr / load for _, work in works if work.kind == "live"))
    return _equals(load, net / per_unit)


def opinion_words(derivation: Derivation, with_counts: bool = True) -> str:
    """What the second opinion checked. Its counts hang on rounding, so files leave them out."""
    opinion = derivation.opinion or Opinion()
    is_field = any(isinstance(e.layout, Statics) for e in derivation.formulation.equations)
    step = "the equilibrium and safety of the field" if is_field else "the work equation"
    plugs = " and ".join(f"'{label}'" for label in dict.fromkeys(opinion.unchecked))
    unchecked = f"the work equation of {plugs}" if plugs else step
    if not opinion.confirmed:
        why = "a plug has none" if plugs else "floating point could not resolve its shapes"
        return f"No second opinion, as {why}: {unchecked} and the module's code are unchecked."
    inputs = f"{opinion.confirmed} inputs" if with_counts else "seeded inputs"
    motions = f"{opinion.motions} motions" if with_counts else "the others tried"
    found = (
        f"at {inputs}, the module's stresses are in equilibrium and safe"
        if is_field
        else f"at {inputs}, the module's optimum gives its load, and none of {motions} is worse"
    )
    rest = f" It leaves {unchecked} unchecked." if plugs else ""
    return f"Second opinion, worked out numerically from the declaration: {found}.{rest}"


def standing(derivation: Derivation) -> dict[str, Any]:
    """Words for what kind of result this is."""
    words = {
        "upper bound": "an upper bound on the collapse load",
        "lower bound": "a lower bound on the collapse load",
        HOLDING: "a lower bound on the force that holds the body, and so on the unsafe side",
        "safe design": "the least total with which these stresses are safe",
        "approximation": f"an approximation and no bound ({derivation.formulation.caveat})",
    }
    is_least = derivation.formulation.sense > 0
    peer = f"numerical {'minimisation' if is_least else 'maximisation'}"
    return {
        "bound": words[derivation.bound],
        "best": "least" if is_least else "greatest",
        "peer": "direct minimisation over a discretised curve" if derivation.surfaces else peer,
        "reasons": {r: f", since {why}" for r, why in derivation.formulation.reasons.items()},
    }


def account(derivation: Derivation) -> dict[str, Any]:
    """What the templates are given."""
    equations, load = derivation.formulation.equations, derivation.notation.load
    return {
        "d": derivation,
        "load": load,
        "rows": rows(derivation),
        "mechanisms": [
            (e, _named_works(e), _balance(e), _solved_for(load.plain, e))
            for e in equations
            if e.works
        ],
        "fields": [(e, field_steps(e.layout)) for e in equations if isinstance(e.layout, Statics)],
        **standing(derivation),
        "bending": bending() if any(isinstance(e.layout, Pattern) for e in equations) else None,
        "groups": [_equals(g.plain, definition_of(g)) for g in derivation.notation.groups],
        "has_steel": any(isinstance(term, Stretching) for e in equations for term in e.terms),
        "has_hinges": any(isinstance(e.layout, Linkage) for e in equations),
        "is_convex": all(equation.objective.is_convex for equation in equations),
        "opinion": opinion_words(derivation),
        "opinion_in_print": opinion_words(derivation, with_counts=False),
        "unlimited": ALWAYS,
        "cases": cases(derivation),
        "p": Plug.slope.plain,
        "always": sp.true,
        "never": sp.false,
    }


def terminal_text(derivation: Derivation, width: int = 100) -> str:
    filters = {"maths": Text(quantities(derivation)), "text": plain_text}
    text = rendered("derivation.txt.jinja", filters, **account(derivation))
    return wrapped(text, width)


def wrapped(text: str, width: int) -> str:
    """Break long lines, and indent what follows a break."""
    lines = []
    # Break only after a sign or between words, never inside "2 t sin φ".
    glued = re.sub(r"(?<=[\w)²*]) (?=[(√α-ωΑ-Ω]|(?:sin|cos|tan|cot|\w|\w_\w+)\b)", "\0", text)
    for line in glued.splitlines():
        indent = len(line) - len(line.lstrip())
        hanging = " " * (indent + 4 if indent else 0)
        lines += textwrap.wrap(line, width, subsequent_indent=hanging, break_on_hyphens=False) or [
            ""
        ]
    return "\n".join(lines).replace("\0", " ")
