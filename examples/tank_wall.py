"""The wall of a full tank is clamped along its base and sides, and free along its top."""

import yieldline as yl

L, H = yl.length("L", "width", typical=8), yl.length("H", "height", typical=3)
m = yl.force("m", "yield moment of each face, for each unit of width", typical=30)
p = yl.stress("p", "water pressure at the base")
s = yl.length("s", "distance from a side to where a line meets the top", below=L / 2)

left, right, top_right, top_left = (0, 0), (L, 0), (L, H), (0, H)
edges = ["clamped", "clamped", "free", "clamped"]

tank_wall = yl.Mechanism(
    yl.Slab([left, right, top_right, top_left], edges=edges, sagging=m, hogging=m),
    yl.Panel([left, right, (L - s, H), (s, H)], label="base"),
    yl.Panel([left, (s, H), top_left], label="left"),
    yl.Panel([right, top_right, (L - s, H)], label="right"),
    load=yl.Pressure(p, varying=lambda x, y: 1 - y / H, label="water"),
    minimise_over=[s],
    title="Tank wall under water pressure",
)
