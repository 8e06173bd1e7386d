"""Nielsen 1979, section 5.2."""

from yieldline import Printed
from yieldline.mechanisms._common import m_x, m_y, p
from yieldline.mechanisms.slab_strips import a, b, p_x, p_y

N = "nielsen1979"

printed = [
    # The parabola of height m over a span a has the second derivative −8 m/a².
    Printed.result(N, "5.2.1", -8 * m_x / a**2 - 8 * m_y / b**2, -p),
    Printed.equation(N, "5.2.2", p, p_x + p_y),
]
