"""Join sections into a document that stands alone, or into a fragment for \\input."""

from collections.abc import Sequence

from yieldline.codegen.appendix.literature import cited
from yieldline.codegen.appendix.section import Section, Style
from yieldline.codegen.latex import latex_text
from yieldline.codegen.templates import rendered


def document(
    sections: Sequence[Section], style: Style, title: str = "", fragment: bool = False
) -> str:
    keys = sorted({key for each in sections for key in each.cites if key in style.references})
    return rendered(
        f"appendix/{'fragment' if fragment else 'document'}.tex.jinja",
        {"text": latex_text},
        style.templates,
        title=title,
        sections=sections,
        references=[(cited(key), style.references[key]) for key in keys],
    )
