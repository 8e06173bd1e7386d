"""Gather what one section of an appendix shows. Its template puts the words around it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import sympy as sp

from yieldline.codegen.account import Case, account, quantities
from yieldline.codegen.appendix.example import Example, Request
from yieldline.codegen.appendix.literature import Findings, entries, in_short
from yieldline.codegen.appendix.setter import PAGE, Setter, joined
from yieldline.codegen.appendix.tikz import tikz
from yieldline.codegen.figure.choosing import shown_at
from yieldline.codegen.figure.figure import figure_at
from yieldline.codegen.figure.plot import plot
from yieldline.codegen.latex import Inline, latex_text, number, with_quotes
from yieldline.codegen.templates import rendered
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.work.equation import Limit

_DIRECT = {sp.asin: sp.sin, sp.acos: sp.cos, sp.atan: sp.tan}
# A longer expression helps nobody who checks with a pencil.
_LONGEST = 170


@dataclass(frozen=True)
class Style:
    """`room` is the width of a formula in em. `references` gives each work in full, by its key."""

    room: float = PAGE
    templates: Path | None = None
    references: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    title: str
    latex: str
    # The keys of the works that it cites.
    cites: tuple[str, ...]


def section(
    derivation: Derivation,
    prefix: str,
    style: Style,
    findings: Findings = (),
    request: Request | None = None,
    inputs: Mapping[str, float] | None = None,
) -> Section:
    """The figures show the example's inputs, or else `inputs`, or else typical ones."""
    setter = Setter(_known(derivation, findings), prefix, style.room)
    values, regime = shown_at(derivation, request.inputs if request else inputs)
    drawing, curve = figure_at(derivation, values, regime), plot(derivation, values)
    source, cites = in_short(derivation.source, style.references)
    latex = _rendered(
        "section.tex.jinja",
        setter,
        style,
        **account(derivation),
        source=source,
        figure=(tikz(drawing, setter.maths), drawing),
        plot=curve and (tikz(curve.drawing, setter.maths), curve),
        example=request and Example(derivation, request, setter),
        entries=entries(findings, derivation, setter),
        solving=_solving,
    )
    return Section(derivation.title, latex, (*cites, *(f.printed.source for _, f in findings)))


def check_section(title: str, findings: Findings, prefix: str, style: Style) -> Section:
    """Every printed equation with its verdict."""
    setter = Setter(_known(None, findings), prefix, style.room)
    listed = entries(findings, None, setter)
    latex = _rendered("check.tex.jinja", setter, style, title=title, entries=listed)
    return Section(title, latex, tuple(finding.printed.source for _, finding in findings))


def _known(main: Derivation | None, findings: Findings) -> list[Any]:
    derivations = [*(derivation for derivation, _ in findings), *([main] if main else [])]
    return list({q.name: q for each in derivations for q in quantities(each)}.values())


def _rendered(template: str, setter: Setter, style: Style, **values: Any) -> str:
    maths = setter.maths
    filters = {
        "maths": maths,
        "small": Inline(setter.known),
        "work": lambda pair: sp.Eq(pair[0], pair[1].expr, evaluate=False),
        "let": lambda let: sp.Eq(let.symbol, let.expr, evaluate=False),
        "inline": lambda each: f"${each if isinstance(each, str) else Inline(setter.known)(each)}$",
        "text": latex_text,
        "words": lambda text: latex_text(with_quotes(text)),
        "tied": _tied,
        "dimension": _dimension,
        "joined": joined,
        "by_reason": _by_reason,
        "in_order": lambda labels: sorted(labels, key=_naturally),
        "caption": lambda pair: f"${maths(pair[0])} = {_as_latex(pair[1])}$",
    }
    return rendered(
        f"appendix/{template}",
        filters,
        style.templates,
        show=setter.show,
        ref=setter.ref,
        prefix=setter.prefix,
        equals=lambda left, right: sp.Eq(_symbol(left), right, evaluate=False),
        cases_of=lambda pairs: sp.Piecewise(*pairs, evaluate=False),
        **values,
    )


def _tied(latex: str) -> str:
    """With no break in "x = 0", nor before a last word as short as "y"."""
    return re.sub(r" (?=\w\w?$)", "~", latex.replace(" = ", "~=~"))


def _dimension(kind: str) -> str:
    """Words such as force/length^3, which may be broken to fit a column."""
    return re.sub(r"\^([\d/]+)", r"$^{\1}$", kind).replace("/l", r"/\allowbreak l")


def _by_reason(limits: Sequence[Limit]) -> list[tuple[str, list[int]]]:
    numbers: dict[str, list[int]] = {}
    for place, limit in enumerate(limits, 1):
        numbers.setdefault(limit.reason, []).append(place)
    return list(numbers.items())


def _naturally(label: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), label)


def _symbol(given: str | sp.Expr) -> sp.Expr:
    return sp.Symbol(given) if isinstance(given, str) else given


def _as_latex(written: str) -> str:
    value = number(float(written.removesuffix("°")), 4)
    return value + r"^\circ" * written.endswith("°")


@dataclass(frozen=True)
class Solving:
    """How one regime's optimum is found."""

    # The load as a function of the variables, if it is short enough to be worth showing.
    branch: sp.Expr | None
    active: list[sp.Basic]
    slopes: list[sp.Basic]
    optimum: list[sp.Basic]


def _solving(case: Case, derivation: Derivation) -> Solving:
    regime = case.regime
    optimum = [each for each in case.optimum if each not in regime.active]
    optimum = [
        sp.Eq(_DIRECT[value.func](x), value.args[0], evaluate=False)
        if value.func in _DIRECT
        else each
        for each in optimum
        for x, value in [each.args]
    ]
    if derivation.minimum.problem.objectives[regime.objective].is_convex:
        # The stresses themselves show which limits are reached.
        return Solving(None, [], [], optimum)
    branch = case.value if regime.iteration else _branch(regime, derivation)
    is_shown = regime.iteration or (case.slopes and size(branch) < _LONGEST)
    slopes = [slope for slope in case.slopes if size(slope.lhs) < _LONGEST]
    # Limits that are met on the way to a pole are stated in other variables.
    active = list(regime.active) if regime.attained else []
    return Solving(branch if is_shown else None, active, slopes, optimum)


def _branch(regime: Regime, derivation: Derivation) -> sp.Expr:
    """In the groups or in the inputs, whichever is shorter."""

    def collected(total: sp.Expr) -> sp.Expr:
        """A size that cancelled was set to 1, and goes again when this is multiplied out."""
        fixed, varying = total.as_independent(*regime.optimum, as_Add=True)
        return min(total, sp.expand_mul(fixed) + varying, key=size)

    in_inputs = regime.branch.xreplace(derivation.minimum.problem.groups)
    in_inputs = in_inputs.replace(lambda node: node.is_Add, collected)
    return derivation.formulation.sense * min(in_inputs, regime.branch, key=size)
