"""Join sections into one HTML file: a page for a browser, or what Pandoc makes a Word file of."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files

from yieldline.codegen.latex.document import references_of
from yieldline.codegen.latex.section import Style, TypesetSection
from yieldline.codegen.notation.mathematics import plain_text
from yieldline.codegen.templates import render
from yieldline.codegen.web.markup import Maths, blocks_of
from yieldline.codegen.web.maths import for_pandoc, mathml


def web_page(sections: Sequence[TypesetSection], style: Style) -> str:
    """It needs no other file, and no network."""
    folder = files("yieldline.codegen.web")
    own = {kind: (folder / f"page.{kind}").read_text("utf-8") for kind in ("css", "js")}
    return _filled("web/page.html.jinja", sections, style, mathml, **own)


def word_source(sections: Sequence[TypesetSection], style: Style) -> str:
    return _filled("web/word.html.jinja", sections, style, for_pandoc)


def _filled(
    template: str, sections: Sequence[TypesetSection], style: Style, maths: Maths, **values: str
) -> str:
    numbers = [str(n) * (len(sections) > 1) for n in range(1, len(sections) + 1)]
    return render(
        template,
        {"text": lambda text: escape(plain_text(text))},
        sections=[
            (number, each, blocks_of(each.latex, maths, number))
            for number, each in zip(numbers, sections, strict=True)
        ],
        references=references_of(sections, style),
        **values,
    )
