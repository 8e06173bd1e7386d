"""A strut and a tie carry the load on a corbel. Each node is under f_c all round."""

from sympy import atan

import yieldline as yl

a = yl.length("a", "distance from the column to the load", typical=200)
b, h = yl.length("b", "width", typical=300), yl.length("h", "depth", typical=450)
d = yl.length("d", "height of the tie above the root", below=h, typical=400)
f_c = yl.stress("f_c", "compressive strength of the concrete", typical=30)
T = yl.force("T", "yield force of the tie", typical=500_000)
P, F = yl.force("P", "load on the corbel"), yl.force("F", "force in the tie")
x, y = yl.length("x", "width of a node"), yl.length("y", "height of a node", at_most=d)

concrete, all_round = yl.SquareLocus(f_c).plane_stress(), (-f_c, -f_c, 0)
root, heel, back = (0, 0), (-x, 0), (-x, y)
low, tip, high = (a + x / 2, d - y / 2), (a + x / 2, d + y / 2), (a - x / 2, d + y / 2)

corbel_strut = yl.StressField(
    yl.Zone(all_round, corners=[root, back, heel], material=concrete, label="lower node"),
    yl.Zone((-f_c, 0), angle=atan(x / y), corners=[root, low, high, back], material=concrete),
    yl.Zone(all_round, corners=[low, tip, high], material=concrete, label="upper node"),
    yl.Bar(yield_force=T, force=F, along=[(-x, d), (a + x / 2, d)], label="tie"),
    supports=[[root, heel], [heel, (-x, h)]],
    thickness=b,
    load=yl.Force(P, at=(a, d + y / 2), direction=(0, -1), label="load"),
    from_equilibrium=[x, F],
    maximise_over=[y],
    subject_to=[d + y / 2 <= h],
    groups=[yl.group("Phi", "degree of reinforcement", T / (b * d * f_c))],
    title="Strut and tie in a corbel",
)
