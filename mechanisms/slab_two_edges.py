"""A rectangular slab under uniform load, simply supported on two edges that meet, else free.

One yield line runs from the supported corner to either of the free edges.
"""

from sympy import sqrt

from yieldline import Lowest, Mechanism, Panel, Pressure, Slab, group, length
from yieldline.mechanisms._common import NIELSEN, m_x, m_y, p

a, b = length("a", "side along x", typical=5), length("b", "side along y", typical=4)
xi = length("xi", "where the yield line meets the edge y = b", between=(0, a))
eta = length("eta", "where the yield line meets the edge x = a", between=(0, b))

lam = group("lambda", "effective ratio of the sides", b / a * sqrt(m_x / m_y))

A, B, C, D = (0, b), (0, 0), (a, 0), (a, b)
slab = Slab([A, B, C, D], edges=["simple", "simple", "free", "free"], sagging=(m_x, m_y))
load = Pressure(p, label="load")

slab_two_edges = Lowest(
    {
        "exit at y = b": Mechanism(
            *(slab, Panel([A, B, (xi, b)]), Panel([B, C, D, (xi, b)])),
            load=load,
            minimise_over=[xi],
            groups=[lam],
        ),
        "exit at x = a": Mechanism(
            *(slab, Panel([A, B, (a, eta), D]), Panel([B, C, (a, eta)])),
            load=load,
            minimise_over=[eta],
        ),
    },
    title="Rectangular slab supported on two adjacent edges",
    source=f"{NIELSEN}, figure 4.2.1",
)
