"""Prandtl's footing sinks into soil under a surcharge. The engine finds how the soil moves."""

from sympy import oo, pi

import yieldline as yl

B = yl.length("B", "width of the footing", typical=2)
c, q = yl.stress("c", "cohesion", typical=10), yl.stress("q", "surcharge", at_least=0, typical=20)
phi = yl.angle("phi", "friction", above=0, below=pi / 3, typical=pi / 6)
p = yl.stress("p", "bearing pressure")

left, right = (-B / 2, 0), (B / 2, 0)
tip = yl.crossing(left, -pi / 4 - phi / 2, right, pi / 4 + phi / 2)
fan = yl.Fan(right, tip, sweep=pi / 2, phi=phi, label="fan")
toe = yl.crossing(right, 0, fan.end, pi / 4 - phi / 2)
side = [fan, yl.Block([right, fan.end, toe], moves="free", label="heave")]

footing = yl.Mechanism(
    yl.Block([left, tip, right], moves=(0, -1), label="wedge"),
    *side,
    *(part.mirrored() for part in side),
    yl.Pressure(q, on=[(-oo, 0), left], label="surcharge"),
    yl.Pressure(q, on=[right, (oo, 0)], label="surcharge"),
    material=yl.Coulomb(c, phi).plane_strain(),
    surface=[(-oo, 0), (oo, 0)],
    load=yl.Pressure(p, on=[left, right], label="footing"),
    title="Prandtl's footing",
)
