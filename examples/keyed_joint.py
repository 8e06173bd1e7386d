"""Shear in a keyed joint: the keys shear off, or the mortar splits from corner to corner."""

from sympy import atan, cos, pi, sin, sqrt

import yieldline as yl

b, t = yl.length("b", "thickness of the wall", typical=150), yl.length("t", "width of the joint", typical=40)
d = yl.length("d", "length of a key", typical=120)
f_c = yl.stress("f_c", "compressive strength of the mortar", typical=30)
T = yl.force("T", "yield force of the bars, for each key", typical=60_000)
V = yl.force("V", "shear capacity of each key")
alpha = yl.angle("alpha", "angle from the joint to the motion", between=(0, pi / 2))
mortar = yl.SquareLocus(f_c).plane_stress()


def failure(line):
    return yl.Mechanism(
        line,
        yl.Bar(yield_force=T, stretch=sin(alpha), label="bars"),
        load=yl.Force(V, moves=cos(alpha), label="shear"),
        minimise_over=[alpha],
        groups=[yl.group("Phi", "degree of reinforcement", T / (b * d * f_c))],
    )


key = yl.YieldLine(area=b * d, angle=alpha, material=mortar, label="key")
diagonal = yl.YieldLine(area=b * sqrt(d**2 + t**2), angle=alpha + atan(t / d), material=mortar, label="diagonal")

keyed_joint = yl.Lowest({"keys": failure(key), "diagonal": failure(diagonal)}, title="Keyed joint")
