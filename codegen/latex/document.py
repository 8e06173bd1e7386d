"""Join sections into a document that stands alone, or into a fragment for \\input."""

from collections.abc import Sequence

from yieldline.codegen.latex.literature import citation
from yieldline.codegen.latex.section import Style, TypesetSection
from yieldline.codegen.notation.latex import latex_text
from yieldline.codegen.templates import render


def latex_file(
    sections: Sequence[TypesetSection], style: Style, title: str = "", fragment: bool = False
) -> str:
    """Join sections into a LaTeX document, or into a fragment for a host to take in."""
    return render(
        f"appendix/{'fragment' if fragment else 'document'}.tex.jinja",
        {"text": latex_text},
        style.templates,
        title=title,
        sections=sections,
        references=references_of(sections, style),
    )


def references_of(sections: Sequence[TypesetSection], style: Style) -> list[tuple[str, str]]:
    """Each work that is cited, in short and in full."""
    keys = sorted({key for each in sections for key in each.cites if key in style.references})
    return [(citation(key), style.references[key]) for key in keys]
