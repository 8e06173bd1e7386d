"""Symbols and sections that the slabs with membrane action share."""

from sympy import Rational

from yieldline import Layer, Section, length, quantity, ratio
from yieldline.mechanisms._common import NIELSEN, f_c

SOURCE = f"{NIELSEN}, section 9"
delta = length("delta", "deflection at the centre", at_least=0, typical=0.05)

# The concrete below the bars is cracked, and is left out.
d = length("d", "depth of the bars", typical=0.15)
T = quantity(
    "T", "yield force of the bottom bars, for each unit of width", force=1, length=-1, typical=0.3
)
singly_reinforced = Section(depth=d, concrete=f_c, bars=[Layer(T, at=d)])

h = length("h", "depth of the slab", typical=0.18)
T_each = quantity(
    "T",
    "yield force of the bars at each face, for each unit of width",
    force=1,
    length=-1,
    at_least=0,
    default=0,
    typical=0.3,
)
gamma = ratio(
    "gamma",
    "distance from each face to its bars, over the depth",
    at_least=0,
    below=Rational(1, 2),
    default=Rational(1, 8),
)
doubly_reinforced = Section(
    depth=h, concrete=f_c, bars=[Layer(T_each, at=gamma * h), Layer(T_each, at=(1 - gamma) * h)]
)
