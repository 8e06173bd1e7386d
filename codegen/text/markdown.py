"""Results and materials in Markdown with LaTeX formulas, for notebooks and for the gallery."""

import base64
import re
from collections.abc import Sequence

import sympy as sp

from yieldline.codegen.document.building import document_of
from yieldline.codegen.figure.figure import figure
from yieldline.codegen.figure.svg import svg
from yieldline.codegen.notation.latex import Latex
from yieldline.codegen.notation.mathematics import plain_text
from yieldline.codegen.templates import render
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.minimiser.result import Minimum, Regime


def markdown_text(text: str) -> str:
    """Text that stays text."""
    return re.sub(r"[\\`*_{}\[\]<>#|$&~!]", lambda sign: f"&#{ord(sign[0])};", plain_text(text))


def _rendered(template: str, derivation: Derivation, **values: object) -> str:
    document = document_of(derivation, with_tables=False)
    filters = {"maths": Latex(document.quantities), "text": markdown_text}
    return render(template, filters, doc=document, always=sp.true, **values)


def result_markdown(derivation: Derivation) -> str:
    picture = base64.b64encode(svg(figure(derivation), derivation.name).encode()).decode()
    image = f"data:image/svg+xml;base64,{picture}"
    return _rendered("text/result.md.jinja", derivation, image=image, in_gallery=False)


def gallery_entry(derivation: Derivation) -> str:
    """A derivation's section of the gallery."""
    return _rendered(
        "text/result.md.jinja", derivation, image=f"{derivation.name}.svg", in_gallery=True
    )


def gallery(entries: Sequence[tuple[str, str]]) -> str:
    """From (name, entry) pairs."""
    return render("text/gallery.md.jinja", {}, entries=entries)


def _as_cases(regimes: Sequence[Regime], maths: Latex) -> str:
    rows = [
        (
            r"\text{found by iteration}" if regime.iteration else maths(regime.value),
            regime.condition,
        )
        for regime in regimes
    ]
    if len(rows) == 1 and rows[0][1] == sp.true:
        return rows[0][0]
    lines = (rf"{value} & \text{{if }} {maths(when)}" for value, when in rows)
    return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"


def formula(shown: Derivation | Minimum | Material | YieldCondition) -> str:
    """One displayed formula: the load in each regime, or the yield condition."""
    if isinstance(shown, Derivation):
        maths = Latex(shown.notation.everything)
        return f"$${maths(shown.notation.load)} = {_as_cases(shown.regimes, maths)}$$"
    if isinstance(shown, Minimum):
        return rf"$$\min = {_as_cases(shown.regimes, Latex())}$$"
    condition = shown.condition if isinstance(shown, Material) else shown
    return "$$" + r", \qquad ".join(map(Latex(), condition.inequalities)) + "$$"


def material_markdown(shown: Material | YieldCondition) -> str:
    name = str(shown) if isinstance(shown, Material) else shown.name
    return f"**{markdown_text(name)}**, with tension positive:\n\n{formula(shown)}"
