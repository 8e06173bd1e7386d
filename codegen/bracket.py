"""The comparison of two bounds, as terminal text."""

import sympy as sp

from yieldline.codegen.account import quantities, wrapped
from yieldline.codegen.mathematics import Text, plain_text
from yieldline.codegen.templates import rendered
from yieldline.derivations.bracket import Bracket
from yieldline.derivations.derivation import Derivation


def bracket_text(found: Bracket, upper: Derivation, lower: Derivation, width: int) -> str:
    filters = {"maths": Text([*quantities(lower), *quantities(upper)]), "text": plain_text}
    values = {"b": found, "upper": upper, "lower": lower, "always": sp.true, "never": sp.false}
    return wrapped(rendered("bracket.txt.jinja", filters, **values), width)
