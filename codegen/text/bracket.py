"""The comparison of two bounds, as terminal text."""

import sympy as sp

from yieldline.codegen.notation.mathematics import Text, plain_text
from yieldline.codegen.templates import render
from yieldline.codegen.text.terminal import wrap_lines
from yieldline.derivations.bracket import Bracket
from yieldline.derivations.derivation import Derivation


def bracket_text(found: Bracket, upper: Derivation, lower: Derivation, width: int) -> str:
    """The comparison of two bounds, wrapped to a width."""
    filters = {
        "maths": Text([*lower.notation.everything, *upper.notation.everything]),
        "text": plain_text,
    }
    values = {"b": found, "upper": upper, "lower": lower, "always": sp.true, "never": sp.false}
    return wrap_lines(render("text/bracket.txt.jinja", filters, **values), width)
