"""A square slab on four corner columns folds across its middle, or beside each column."""

import yieldline as yl

a = yl.length("a", "side", typical=6)
m = yl.force("m", "sagging yield moment for each unit of width", typical=60)
m_neg = yl.force("m_neg", "hogging yield moment for each unit of width", at_least=0, typical=60)
p = yl.stress("p", "uniform load")
x = yl.length("x", "distance from an edge to the fold", between=(0, a))

A, B, C, D = corners = [(0, 0), (a, 0), (a, a), (0, a)]
slab = yl.Slab(corners, edges="free", columns=corners, sagging=m, hogging=m_neg)
load = yl.Pressure(p, label="load")

fold = yl.Mechanism(
    slab,
    yl.Panel([A, (x, 0), (x, a), D], label="left"),
    yl.Panel([(x, 0), B, C, (x, a)], label="right"),
    load=load,
    minimise_over=[x],
)
# A line cuts off each corner, and the middle sinks.
corner = yl.Panel([A, (x, 0), (0, x)], axis=[(-a, a), (a, -a)], label="corner")
octagon = [(x, 0), (a - x, 0), (a, x), (a, a - x), (a - x, a), (x, a), (0, a - x), (0, x)]
panels = [*corner.around(4, through=(a / 2, a / 2)), yl.Panel(octagon, label="middle")]
dish = yl.Mechanism(slab, *panels, load=load, minimise_over=[x])

corner_columns = yl.Lowest({"fold": fold, "corners": dish}, title="Square slab on corner columns")
