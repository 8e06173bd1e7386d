"""Shear in a keyed joint: the keys shear off, or the mortar splits from corner to corner."""

from sympy import atan, cos, pi, sin, sqrt

import yieldline as yl

b = yl.length("b", "thickness of the wall", typical=200)
k = yl.length("k", "thickness of a key", at_most=b, typical=180)
d = yl.length("d", "length of a key", typical=120)
t = yl.length("t", "width of the joint", typical=60)
f_c = yl.stress("f_c", "compressive strength of the mortar", typical=30)
T = yl.force("T", "yield force of the bars, for each key", typical=100_000)
V = yl.force("V", "shear capacity of each key")
alpha = yl.angle("alpha", "angle from the joint to the motion", between=(0, pi / 2))
mortar = yl.SquareLocus(f_c).plane_stress()


def failure(area, slope, label):
    return yl.Mechanism(
        yl.YieldLine(area=area, angle=alpha + slope, material=mortar, label=label),
        yl.Bar(yield_force=T, stretch=sin(alpha), label="bars"),
        load=yl.Force(V, moves=cos(alpha), label="shear"),
        minimise_over=[alpha],
        groups=[yl.group("Phi", "degree of reinforcement", T / (b * d * f_c))],
    )


keyed_joint = yl.Lowest(
    {
        "keys": failure(k * d, 0, "root of a key"),
        "diagonal": failure(b * sqrt(d**2 + t**2), atan(t / d), "diagonal line"),
    },
    title="Keyed joint",
)
