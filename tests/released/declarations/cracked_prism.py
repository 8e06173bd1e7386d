"""A prism slides along an inclined crack, across which there is smeared steel."""

from sympy import atan, pi

import yieldline as yl

b = yl.length("b", "width", typical=100)
c, f_c = yl.stress("c", "cohesion", typical=2), yl.stress("f_c", "strength", typical=30)
s = yl.stress("s", "yield stress of the steel, smeared", typical=1)
p = yl.stress("p", "pressure at failure")
phi = atan("1/3")

crack = [(0, b), (b, 2 * b)]
cracked_prism = yl.Mechanism(
    yl.Block([(0, 0), (b, 0), *crack[::-1]], label="foot"),
    yl.Block([*crack, (b, 3 * b), (0, 3 * b)], moves=yl.towards(5 * pi / 4 - phi), label="head"),
    yl.Joint(on=crack, material=yl.Crack(c, phi)),
    yl.SmearedSteel(ratio=1, yield_stress=s, direction=(1, 0), tension_only=True),
    material=yl.SquareLocus(f_c).plane_stress(),
    load=yl.Pressure(p, on=[(0, 3 * b), (b, 3 * b)]),
)
