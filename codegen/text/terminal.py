"""A document as plain text with Unicode formulas."""

import re
import textwrap
from collections.abc import Callable, Mapping

import sympy as sp

from yieldline.codegen.document.building import document_of
from yieldline.codegen.document.record import Document
from yieldline.codegen.notation.mathematics import Text, plain_text
from yieldline.codegen.templates import render
from yieldline.codegen.text.tables import table_lines
from yieldline.derivations.derivation import Derivation


def fill_template(
    template: str,
    document: Document,
    values: Mapping[str, object] | None = None,
    **filters: Callable[[str], str],
) -> str:
    """Print a document, and any other `values`, through a template for plain text."""
    maths = Text(document.quantities)
    own = {"maths": maths, "text": plain_text, "lines": lambda table: table_lines(table, maths)}
    given = {"doc": document, "always": sp.true, "never": sp.false, **(values or {})}
    return render(template, {**own, **filters}, **given)


def terminal_text(derivation: Derivation, width: int = 100) -> str:
    """The whole derivation, as `yieldline derive` prints it."""
    return wrap_lines(fill_template("text/derivation.txt.jinja", document_of(derivation)), width)


def wrap_lines(text: str, width: int) -> str:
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
