"""A slab spans from a clamped edge to a simple one. Replace this text: it opens the appendix."""

import yieldline as yl

a, b = yl.length("a", "span", typical=5), yl.length("b", "width", typical=3)
# A moment for each unit of width is a force.
m = yl.force("m", "sagging yield moment for each unit of width", typical=40)
i = yl.ratio("i", "hogging over sagging moment at the clamped edge", at_least=0, typical=1)
p = yl.stress("p", "uniform load")
x = yl.length("x", "distance from the clamped edge to the yield line", between=(0, a))

# The supports start with the edge from the first corner to the second.

# The panels cover the slab. The engine finds how each turns.
propped_slab = yl.Mechanism(
    yl.Slab(
        [(0, 0), (a, 0), (a, b), (0, b)],
        edges=["free", "simple", "free", yl.Clamped(i * m)],
        sagging=m,
    ),
    yl.Panel([(0, 0), (x, 0), (x, b), (0, b)], label="left"),
    yl.Panel([(x, 0), (a, 0), (a, b), (x, b)], label="right"),
    load=yl.Pressure(p, label="load"),
    minimise_over=[x],
    title="Propped one-way slab",
)
