"""A rectangular brace pushes in the face of a hollow steel chord."""

from sympy import oo

import yieldline as yl

b, t = yl.length("b", "width of the chord", typical=200), yl.length("t", "its wall", typical=8)
beta = yl.ratio("beta", "width of the brace over b", between=(0, 1), typical=0.6)
eta = yl.ratio("eta", "depth of the brace over b", typical=0.6)
f_y, N = yl.stress("f_y", "yield stress", typical=355), yl.force("N", "force in the brace")
s = yl.length("s", "reach of the pattern beyond the brace")


def rectangle(length, width):
    return [(length / 2 * x, width / 2 * y) for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]


inner, outer, m = rectangle(eta * b, beta * b), rectangle(eta * b + 2 * s, b), f_y * t**2 / 4

chord_face = yl.Mechanism(
    yl.Slab(rectangle(oo, b), edges=["clamped", "free"] * 2, sagging=m, hogging=m),
    yl.Panel(inner, label="brace"),
    *yl.Panel([outer[0], outer[1], inner[1], inner[0]], label="side").around(2),
    *yl.Panel([outer[1], outer[2], inner[2], inner[1]], label="end").around(2),
    yl.Panel.rest(),
    load=yl.Force(N, at=(0, 0)),
    minimise_over=[s],
    title="Face of a hollow chord",
)
