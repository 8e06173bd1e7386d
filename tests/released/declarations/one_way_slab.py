"""A point load on a one-way slab breaks it right across, or else in a fan around the load."""

import yieldline as yl

L, b = yl.length("L", "span", typical=4), yl.length("b", "width", typical=12)
a = yl.length("a", "distance from a support to the load", below=L, typical=1.5)
m = yl.force("m", "sagging yield moment for each unit of width", typical=30)
m_neg = yl.force("m_neg", "hogging yield moment for each unit of width", at_least=0, typical=10)
P = yl.force("P", "point load")
R = yl.length("R", "radius of the fan")

edges = ["free", "simple", "free", "simple"]
slab = yl.Slab([(0, 0), (L, 0), (L, b), (0, b)], edges=edges, sagging=m, hogging=m_neg)
load = yl.Force(P, at=(a, b / 2), label="load")

straight = yl.Mechanism(
    slab,
    yl.Panel([(0, 0), (a, 0), (a, b), (0, b)], label="left"),
    yl.Panel([(a, 0), (L, 0), (L, b), (a, b)], label="right"),
    load=load,
)
fan = yl.Mechanism(slab, yl.Panel.fan((a, b / 2), R), yl.Panel.rest(), load=load, minimise_over=[R])

one_way_slab = yl.Lowest(
    {"straight line": straight, "fan": fan}, title="Point load on a one-way slab"
)
