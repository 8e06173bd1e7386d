"""The room that a label takes. The reader's font is not known, so this allows for a wide one."""

import re
from functools import lru_cache
from unicodedata import east_asian_width

import numpy as np
import sympy as sp

from yieldline.codegen.notation.mathematics import Text, plain_text
from yieldline.derivations.algebra.numeric import Array

# The sizes of the letters, in points.
WORDS, MATHS = 12, 15
SUBSCRIPT = re.compile(r"_(\w+)")
_EMS = {
    **dict.fromkeys("ijlI .,:;'|/!", 0.35),
    **dict.fromkeys("frt()[]-²³", 0.45),
    **dict.fromkeys("w+−=<>×&#~^ωφψ", 0.85),
    **dict.fromkeys("mMW%@", 1.03),
}


def width_of(text: str) -> float:
    """In units of the size of its letters."""
    return sum(
        _EMS.get(c) or (1 if east_asian_width(c) == "W" else 0.8 if c.isupper() else 0.65)
        for c in text
    )


@lru_cache(maxsize=1024)
def half_size(content: sp.Basic | str) -> Array:
    """Half the width and half the height of a label."""
    if isinstance(content, str):
        return np.array([WORDS * width_of(plain_text(content)) / 2, 6.5])
    parts = SUBSCRIPT.split(Text()(content))
    width = width_of("".join(parts[::2])) + 0.75 * width_of("".join(parts[1::2]))
    is_tall = len(parts) > 1 or "/" in parts[0]
    return np.array([MATHS * width / 2 + 1, 10 if is_tall else 8])
