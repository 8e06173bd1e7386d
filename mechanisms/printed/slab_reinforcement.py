"""Nielsen 1979: the yield condition of a slab, and the steel that it asks for."""

from functools import partial

from yieldline import Moments, Printed, Slab, StressField, force
from yieldline.mechanisms.slab_reinforcement import bottom, m_x, m_xy, m_y, top

N = "nielsen1979"
result = partial(Printed.result, N)

# Pure bending along x, as far as given steel allows.
M = force("M", "bending moment")
bending = StressField(Slab(sagging=bottom, hogging=top), Moments((M, 0, 0)), load=M)
twisted = (m_xy < 0) & (m_x**2 < m_xy**2) & (m_y**2 < m_xy**2)

printed = [
    result("3.3.1", m_xy**2, (bottom[0] - m_x) * (bottom[1] - m_y), where=twisted),
    result("3.3.1, top", m_xy**2, (top[0] + m_x) * (top[1] + m_y), where=twisted),
    result("3.3.1, sides", M, bottom[1], correction=bottom[0], mechanism=bending),
    Printed.not_derivable(N, "3.3.2", "it states the flow rule"),
    result("3.3.3 and 3.3.4", (bottom[1] - m_y) * (bottom[0] - m_x), m_xy**2),
    # With γ = 1, which needs the least steel.
    result("3.3.5", bottom[0], m_x + abs(m_xy)),
    result("3.3.5, top", top[1], -m_y + abs(m_xy)),
    result("8.1", bottom[0], m_x + m_xy, correction=m_x + abs(m_xy), where=twisted),
]
