"""Wind on a masonry panel, held on four sides. The window hands its load to lintel and sill."""

import yieldline as yl

L, H = yl.length("L", "length", typical=5), yl.length("H", "height", typical=3)
b = yl.length("b", "width of the window", below=L, typical=2)
h = yl.length("h", "height of the window", below=H, typical=1)
m = yl.force("m", "yield moment in the span along the courses", typical=2)
mu = yl.ratio("mu", "that across the courses, over m", typical=0.35)
w = yl.stress("w", "wind pressure")
s = yl.length("s", "distance from the middle to where a line meets the sill", at_most=b / 2)


def rectangle(x, y):
    return [(-x, -y), (x, -y), (x, y), (-x, y)]


outer, window, ends = rectangle(L / 2, H / 2), rectangle(b / 2, h / 2), rectangle(s, h / 2)
frame = [yl.LineLoad(w * h / 2, along=side, label="window") for side in (window[:2], window[2:])]

masonry_panel = yl.Mechanism(
    yl.Slab(outer, edges="simple", sagging=(m, mu * m), openings=[window]),
    *yl.Panel([outer[0], outer[1], ends[1], ends[0]], label="spandrel").around(2),
    *yl.Panel([outer[1], outer[2], ends[2], ends[1]], label="pier").around(2),
    load=[yl.Pressure(w, label="wind"), *frame],
    minimise_over=[s],
    title="Masonry panel with a window",
)
