"""A prism of two materials carries the same stress all the way down."""

import yieldline as yl

b = yl.length("b", "width", typical=100)
f_1, f_2 = yl.stress("f_1", "strength below", typical=30), yl.stress("f_2", "above", typical=20)
p = yl.stress("p", "pressure")


def zone(low, strength, label):
    corners = [(0, low), (b, low), (b, low + b), (0, low + b)]
    material = yl.SquareLocus(strength).plane_stress()
    return yl.Zone((0, -p, 0), material=material, corners=corners, label=label)


two_zones = yl.StressField(
    zone(0, f_1, "foot"),
    zone(b, f_2, "head"),
    yl.Pressure(p, on=[(0, 2 * b), (b, 2 * b)]),
    supports=[[(0, 0), (b, 0)]],
    load=p,
)
