"""A result in closed form as a header and a source in C99."""

import re
import textwrap

from yieldline.codegen.document.building import document_of
from yieldline.codegen.export.body import body_code
from yieldline.codegen.export.infix import CCode, c_name
from yieldline.codegen.export.listing import IMPRECISE, MOST_LOST, listing_of
from yieldline.codegen.templates import render
from yieldline.codegen.text.terminal import fill_template, wrap_lines
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.minimiser.result import LEEWAY

_WIDTH = 100


def c_files(derivation: Derivation) -> dict[str, str]:
    """The text of each file, by its name. Raises InputError for a result that iterates."""
    document = document_of(derivation, with_tables=False)
    listing = listing_of(derivation, document, "C")
    name = re.sub(r"[^A-Za-z0-9_]", lambda sign: f"u{ord(sign[0]):04x}", derivation.name)
    words = {"prefix": f"{name}_", "has_arrays": False}
    docstring = fill_template("python/docstring.txt.jinja", document, words, identifier=c_name)
    values = {
        "name": name,
        "fingerprint": derivation.fingerprint,
        "comment": [*map(_comment, wrap_lines(docstring, _WIDTH - 8).splitlines())],
        "inputs": [each.name for each in listing.program.inputs],
        "variables": [each.name for each in listing.program.variables],
        "listing": listing,
        "body": body_code(listing, CCode),
        **{"imprecise": IMPRECISE, "most_lost": MOST_LOST, "leeway": LEEWAY},
    }
    filters = {"name": c_name, "string": _string, "typed": lambda each: f"double {c_name(each)}"}
    texts = {kind: render(f"export/source.{kind}.jinja", filters, **values) for kind in "hc"}
    return {f"{name}.{kind}": _wrapped(text) for kind, text in texts.items()}


def _comment(line: str) -> str:
    """A backslash at the end, or the trigraph for one, would join the next line to it."""
    return f"// {line}".rstrip() + " //" * line.rstrip().endswith(("\\", "??/"))


def _string(text: str) -> str:
    signs = (
        chr(b) if 31 < b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in text.encode()
    )
    return f'"{"".join(signs)}"'


def _wrapped(source: str) -> str:
    """Long lines of code are broken at spaces. Those with text in them stay whole."""
    lines = []
    for line in source.splitlines():
        indent = " " * (len(line) - len(line.lstrip()) + 8)
        broken = textwrap.wrap(
            line, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )
        lines += [line] if '"' in line or "//" in line or not line else broken
    return "\n".join(lines) + "\n"
