"""Nielsen 1979, sections 5.3 and 6.1: Prager's field. The copy has it in a figure that it lacks."""

from yieldline import Printed
from yieldline.mechanisms._common import m, m_neg, p
from yieldline.mechanisms.slab_moment_field import a, b

N = "nielsen1979"

printed = [
    Printed.result(N, "5.3, Prager", p, 24 * m / a**2, given={b: a}),
    Printed.limit(N, "6.1, top steel", m_neg >= m, of=24 * m / a**2, given={b: a}),
]
