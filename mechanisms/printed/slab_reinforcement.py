"""Nielsen 1979: the yield condition of a slab, its flow rule, and the steel that it asks for."""

from functools import partial

from sympy import oo

from yieldline import Moments, Printed, Slab, SquareLocus, StressField, force, ratio
from yieldline.mechanisms._common import f_c, f_t
from yieldline.mechanisms.printed._probes import contraction, pulled
from yieldline.mechanisms.slab_reinforcement import bottom, m_x, m_xy, m_y, top

N = "nielsen1979"
result = partial(Printed.result, N)

# Pure bending along x, as far as given steel allows.
M = force("M", "bending moment")
bending = StressField(Slab(sagging=bottom, hogging=top), Moments((M, 0, 0)), load=M)
twisted = (m_xy < 0) & (m_x**2 < m_xy**2) & (m_y**2 < m_xy**2)

# The greatest moment M across a line whose normal has the slope t, in Nielsen's signs. A yield line
# leaves one of the three moments free, so m_x is given.
t, twist = ratio("t", "tan φ"), force("m_t", "twisting moment", between=(-oo, oo))
cc, ss, sc = (each / (1 + t**2) for each in (1, t**2, t))
m_y_there = (M - m_x * cc + 2 * twist * sc) / ss
hinge = StressField(
    Slab(sagging=bottom, hogging=top),
    Moments((m_x, m_y_there, twist)),
    load=M,
    maximise_over=[twist],
)
# Where the first cone of 3.3.1 is reached, and not the second.
in_hinge = partial(result, mechanism=hinge, where=(top[0] + m_x) * (top[1] + m_y_there) > twist**2)
m_nt = (m_x - m_y_there) * sc + twist * (cc - ss)

printed = [
    result("3.3.1", m_xy**2, (bottom[0] - m_x) * (bottom[1] - m_y), where=twisted),
    result("3.3.1, top", m_xy**2, (top[0] + m_x) * (top[1] + m_y), where=twisted),
    result("3.3.1, sides", M, bottom[1], correction=bottom[0], mechanism=bending),
    Printed.not_derivable(N, "3.3.2", "it is the flow rule, which the theory assumes"),
    # The curvatures of a yield line, as ratios that are free of λ.
    in_hinge("3.3.3", cc / -sc, (bottom[1] - m_y_there) / twist),
    in_hinge("3.3.3, second", ss / -sc, (bottom[0] - m_x) / twist),
    # With the curvatures of 3.3.3.
    result("3.3.4", (bottom[1] - m_y) * (bottom[0] - m_x), m_xy**2, where=twisted),
    # With γ = 1, which needs the least steel.
    result("3.3.5", bottom[0], m_x + abs(m_xy)),
    result("3.3.5, top", top[1], -m_y + abs(m_xy)),
    in_hinge("4.1.4", m_nt, (bottom[0] - bottom[1]) * 2 * sc / 2),
    in_hinge("4.1.6", m_nt, 0, given={bottom[1]: bottom[0]}),
    # Johansen's locus is a square in the principal moments, and κ₁ is 1 here.
    result("6.1.2", 1 * -contraction, 0, mechanism=pulled(SquareLocus(f_c, f_t).plane_stress())),
    result("8.1", bottom[0], m_x + m_xy, correction=m_x + abs(m_xy), where=twisted),
]
