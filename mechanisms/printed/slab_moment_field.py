"""Nielsen 1979, sections 5.3 and 6.1: Prager's field. Our copy does not print its load."""

from yieldline import Printed
from yieldline.mechanisms._common import m, m_neg, p
from yieldline.mechanisms.printed import KNOWN
from yieldline.mechanisms.slab_moment_field import a, b

N = "nielsen1979"

printed = [
    Printed.result(KNOWN, "square", p, 24 * m / a**2, given={b: a}, where=m_neg >= m),
    Printed.limit(N, "6.1, top steel", m_neg >= m, of=24 * m / a**2, given={b: a}),
]
