"""A clamped square with a central opening breaks into four panels, under two kinds of load."""

import yieldline as yl

a = yl.length("a", "half the side", typical=3)
m = yl.force("m", "sagging yield moment for each unit of width", typical=30)
m_e = yl.force("m_e", "hogging yield moment of the edges", typical=20)
p = yl.stress("p", "uniform load")

corners = [(-a, -a), (a, -a), (a, a), (-a, a)]
opening = [(x / 4, y / 4) for x, y in corners]

slab_with_opening = yl.Mechanism(
    yl.Slab(corners, edges=yl.Clamped(m_e), sagging=m, openings=[opening]),
    *yl.Panel([corners[0], corners[1], opening[1], opening[0]], label="panel").around(4),
    load=[yl.Pressure(p), yl.LineLoad(p * a, along=[(-a / 4, -a / 2), (a / 4, -a / 2)])],
)
