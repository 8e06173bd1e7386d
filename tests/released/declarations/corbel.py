"""A corbel turns about a hinge inside the column. Its tie yields and its root crushes."""

import yieldline as yl

a = yl.length("a", "distance from the column to the load", typical=200)
b, h = yl.length("b", "width", typical=300), yl.length("h", "depth", typical=450)
d = yl.length("d", "height of the tie above the root", below=h, typical=400)
f_c = yl.stress("f_c", "compressive strength of the concrete", typical=30)
T = yl.force("T", "yield force of the tie", typical=500_000)
P = yl.force("P", "load on the corbel")
x = yl.length("x", "depth of the hinge inside the column", between=(0, h))
y = yl.length("y", "height of the hinge", between=(0, d))

root, hinge, top = (0, 0), (-x, y), (0, h)
outline = [root, (3 * a / 2, d / 2), (3 * a / 2, h), top]

corbel = yl.Mechanism(
    yl.Block([*outline, hinge], turns=-1 / h, about=hinge, label="corbel"),
    yl.Bar(yield_force=T, along=[(-h, d), (3 * a / 2, d)], label="tie"),
    surface=[(0, -h / 4), *outline, (0, 5 * h / 4)],
    material=yl.SquareLocus(f_c).plane_stress(),
    thickness=b,
    load=yl.Force(P, at=(a, h), direction=(0, -1), label="load"),
    minimise_over=[x, y],
    groups=[yl.group("Phi", "degree of reinforcement", T / (b * d * f_c))],
    title="Corbel with a yielding tie",
)
