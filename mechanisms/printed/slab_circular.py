"""Nielsen 1979 gives the circular slab in figure 6.1.3 alone, which our copy lacks."""

from sympy import pi

from yieldline import Printed
from yieldline.mechanisms._common import m, m_neg

N = "nielsen1979"

printed = [
    Printed.work(N, "6.1, fan", ["fan, rays, sagging", "fan, rim, hogging"], 2 * pi * (m + m_neg)),
    Printed.not_derivable(N, "figure 6.1.3", "the copy lacks the figure"),
]
