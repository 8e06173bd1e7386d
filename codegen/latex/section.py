"""Gather what one section of an appendix shows. Its template puts the words around it."""

import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import sympy as sp

from yieldline.codegen.document.building import document_of
from yieldline.codegen.document.units import moments_per_width, units_by_name
from yieldline.codegen.figure.choosing import choose_values
from yieldline.codegen.figure.drawing import Drawing
from yieldline.codegen.figure.figure import figure_at
from yieldline.codegen.figure.plot import plot
from yieldline.codegen.figure.svg import svg
from yieldline.codegen.latex.example import Example, Request
from yieldline.codegen.latex.literature import Findings, entries, short_source
from yieldline.codegen.latex.released import RELEASED_FILTERS, released_values
from yieldline.codegen.latex.setter import PAGE, Setter, join_words
from yieldline.codegen.latex.tikz import tikz
from yieldline.codegen.notation.latex import Inline, latex_text, number, with_quotes
from yieldline.codegen.notation.mathematics import plain_text
from yieldline.codegen.notation.printer import naturally
from yieldline.codegen.templates import render
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.work.equation import Limit


@dataclass(frozen=True)
class Style:
    """`room` is the width of a formula in em. `references` gives each work in full, by its key.

    LaTeX that `is_for_tex` can be compiled. The other kind is for conversion: it carries each text
    and each picture as it is, in base 64.
    """

    room: float = PAGE
    templates: Path | None = None
    references: Mapping[str, str] = field(default_factory=dict)
    is_for_tex: bool = True

    def text(self, words: str) -> str:
        return latex_text(words) if self.is_for_tex else rf"\yltext{{{_packed(plain_text(words))}}}"

    def picture(self, drawing: Drawing, setter: Setter) -> str:
        if self.is_for_tex:
            return tikz(drawing, setter.maths)
        return _packed(svg(replace(drawing, title="", caption=()), "").partition("\n")[2])


def _packed(text: str) -> str:
    return b64encode(text.encode()).decode()


@dataclass(frozen=True)
class TypesetSection:
    """The LaTeX of one derivation or one report."""

    title: str
    latex: str
    # The keys of the works that it cites.
    cites: tuple[str, ...]
    # On a web page, the HTML that follows its heading.
    calculator: str = ""


def section(
    derivation: Derivation,
    prefix: str,
    style: Style,
    findings: Findings = (),
    request: Request | None = None,
    shown: Request | None = None,
) -> TypesetSection:
    """Typeset one derivation.

    The figures show the example's inputs, or else those `shown`, or else typical ones.
    """
    document = document_of(derivation)
    known = [*_known(derivation, findings), *document.named]
    setter = Setter(known, prefix, style.room, document.definitions)
    shown = request or shown
    plain = units_shown(derivation, shown, document.named)
    units = {name: rf"\ {shown.typeset(unit)}" for name, unit in plain.items() if shown}
    values, regime = choose_values(derivation, shown.inputs if shown else None)
    drawing, curve = figure_at(derivation, values, regime, plain), plot(derivation, values, plain)
    source, cites = short_source(derivation.source, style.references)
    latex = _rendered(
        "section.tex.jinja",
        setter,
        style,
        units=units,
        doc=document,
        always=sp.true,
        never=sp.false,
        **(released_values(derivation, document) if style.templates else {}),
        source=source,
        figure=(style.picture(drawing, setter), drawing),
        plot=curve and (style.picture(curve.drawing, setter), curve),
        example=request and Example(derivation, document, request, setter, units),
        entries=entries(findings, derivation, setter),
    )
    return TypesetSection(
        derivation.title, latex, (*cites, *(f.printed.source for _, f in findings))
    )


def units_shown(
    derivation: Derivation, shown: Request | None, more: Sequence[Quantity] = ()
) -> dict[str, str]:
    """As plain text, by the symbols' names. Empty where the inputs came without units."""
    if not (shown and shown.units):
        return {}
    moments = moments_per_width(derivation)
    spelled = {name: unit for name, unit in shown.spellings.items() if name not in moments}
    return units_by_name(derivation, shown.units, more) | spelled


def with_bounds(
    plain: TypesetSection,
    derivation: Derivation,
    prefix: str,
    style: Style,
    drawing: Drawing,
    **words: Any,
) -> TypesetSection:
    """A section that ends with the bounds of a search. Its template names the `words`."""
    setter = Setter(_known(derivation, ()), prefix, style.room)
    shown = {"figure": style.picture(drawing, setter), "load": derivation.notation.load}
    latex = _rendered("bounds.tex.jinja", setter, style, **shown, **words)
    return replace(plain, latex=f"{plain.latex}\n{latex}")


def check_section(title: str, findings: Findings, prefix: str, style: Style) -> TypesetSection:
    """Every printed equation with its verdict."""
    setter = Setter(_known(None, findings), prefix, style.room)
    listed = entries(findings, None, setter)
    latex = _rendered("check.tex.jinja", setter, style, title=title, entries=listed)
    return TypesetSection(title, latex, tuple(finding.printed.source for _, finding in findings))


def _known(main: Derivation | None, findings: Findings) -> list[Any]:
    derivations = [*(derivation for derivation, _ in findings), *([main] if main else [])]
    return list({q.name: q for each in derivations for q in each.notation.everything}.values())


def _rendered(template: str, setter: Setter, style: Style, **values: Any) -> str:
    maths, units = setter.maths, values.get("units", {})

    def table_macros() -> str:
        """Once, before the first table. A user's copy of our other macros would lack them."""
        is_first, setter.has_table_macros = style.is_for_tex and not setter.has_table_macros, True
        return render("appendix/tables.tex.jinja", {}, style.templates) if is_first else ""

    filters = {
        "maths": maths,
        "small": Inline(setter.known),
        **RELEASED_FILTERS,
        "let": lambda let: sp.Eq(let.symbol, let.expr, evaluate=False),
        "inline": lambda each: f"${each if isinstance(each, str) else Inline(setter.known)(each)}$",
        "text": style.text,
        "words": lambda text: style.text(with_quotes(text)),
        "tied": _tied,
        "dimension": _dimension,
        "joined": join_words,
        "by_reason": _by_reason,
        "in_order": lambda labels: sorted(labels, key=naturally),
        "caption": lambda pair: (
            f"${maths(pair[0])} = {_as_latex(pair[1])}{units.get(pair[0].name, '')}$"
        ),
    }
    return render(
        f"appendix/{template}",
        filters,
        style.templates,
        show=setter.show,
        ref=setter.ref,
        table_macros=table_macros,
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


def _symbol(given: str | sp.Expr) -> sp.Expr:
    return sp.Symbol(given) if isinstance(given, str) else given


def _as_latex(written: str) -> str:
    value = number(float(written.removesuffix("°")), 4)
    return value + r"^\circ" * written.endswith("°")
