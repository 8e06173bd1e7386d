"""A simply supported regular hexagon breaks into six triangles."""

from sympy import cos, pi

import yieldline as yl

r = yl.length("r", "inner radius", typical=3)
m = yl.force("m", "yield moment for each unit of width", typical=30)
p = yl.stress("p", "uniform load")

corners = [yl.towards(k * pi / 3, r / cos(pi / 6)) for k in range(6)]

hexagonal_slab = yl.Mechanism(
    yl.Slab(corners, edges="simple", sagging=m),
    *yl.Panel([(0, 0), corners[0], corners[1]], label="triangle").around(6),
    load=yl.Pressure(p, label="load"),
    title="Simply supported hexagonal slab",
)
