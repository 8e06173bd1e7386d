"""A mechanism, and the equations that a paper prints for it. Run `yieldline check` on this."""

from sympy import cos, pi, sin, sqrt

import yieldline as yl

A = yl.area("A", "area of the plane")
f_c, T = yl.stress("f_c", "concrete strength"), yl.force("T", "yield force of the bars")
V = yl.force("V", "shear capacity")
alpha = yl.angle("alpha", "angle from the plane to the motion", between=(0, pi / 2))
Phi = yl.group("Phi", "degree of reinforcement", T / (A * f_c))

thin_plane = yl.Mechanism(
    yl.YieldLine(area=A, angle=alpha, material=yl.SquareLocus(f_c).plane_stress(), label="plane"),
    yl.Bar(yield_force=T, stretch=sin(alpha), label="bars"),
    load=yl.Force(V, moves=cos(alpha)),
    minimise_over=[alpha],
    groups=[Phi],
    title="Shear across a plane in a thin body",
)

# Each has its source and its label first. The engine does not see them while it derives.
capacity = A * f_c * sqrt(Phi * (1 - Phi))
printed = [
    yl.Printed.work("my paper", "1", "plane", A * f_c * (1 - sin(alpha)) / 2),
    yl.Printed.result("my paper", "2", sin(alpha), 1 - 2 * Phi),
    yl.Printed.result("my paper", "3", V, capacity),
    yl.Printed.limit("my paper", "4", Phi <= 0.5, of=capacity),
]
