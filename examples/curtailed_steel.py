"""A clamped square whose top steel stops short of the middle breaks at its edges or further in."""

import yieldline as yl

a = yl.length("a", "side", typical=6)
c = yl.length("c", "reach of the top steel from each edge", below=a / 2, typical=1)
m = yl.force("m", "yield moment of the bottom steel", typical=30)
m_neg = yl.force("m_neg", "yield moment of the top steel", typical=30)
p = yl.stress("p", "load")
s = yl.length("s", "side of the part that sinks", at_most=a)


def square(side):
    return [(side / 2 * x, side / 2 * y) for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]


middle = yl.Region(square(a - 2 * c), hogging=0)

curtailed_steel = yl.Mechanism(
    yl.Slab(square(a), edges="clamped", sagging=m, hogging=m_neg, regions=[middle]),
    *yl.Panel([(0, 0), *square(s)[:2]], label="quarter").around(4),
    yl.Panel.rest(),
    load=yl.Pressure(p),
    minimise_over=[s],
    title="Clamped square with curtailed top steel",
)
