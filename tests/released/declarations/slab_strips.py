"""A simply supported rectangle under uniform load, carried by two sets of beams (Hillerborg)."""

from yieldline import (
    Pressure,
    Slab,
    StressField,
    Strips,
    force,
    length,
    stress,
)

m_x = force("m_x", "sagging yield moment of the bars along x, for each unit of width", typical=40)
m_y = force("m_y", "sagging yield moment of the bars along y, for each unit of width", typical=30)
p = stress("p", "uniform load")
NIELSEN = (
    "M. P. Nielsen, The Theory of Plasticity for Reinforced Concrete Slabs, "
    "IABSE Reports of the Working Commissions 28, 1979"
)

a, b = length("a", "side along x", typical=7), length("b", "side along y", typical=5)
p_x = stress("p_x", "load on the strips along x", at_least=0)
p_y = stress("p_y", "load on the strips along y", at_least=0)

slab_strips = StressField(
    Slab([(0, 0), (a, 0), (a, b), (0, b)], edges="simple", sagging=(m_x, m_y)),
    Strips(p_x, along="x"),
    Strips(p_y, along="y"),
    Pressure(p),
    load=p,
    maximise_over=[p_x, p_y],
    title="Strips in a simply supported rectangular slab",
    source=f"{NIELSEN}, section 5.2",
)
