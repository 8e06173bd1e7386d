"""A thin, tall prism without tensile strength, whose top slides down one inclined yield line.

The geometry is reconstructed from Jensen's text and formulas, as our copy lacks the figure.
"""

from sympy import pi, tan

from yieldline import Block, Mechanism, Pressure, SquareLocus, angle, length, stress, towards
from yieldline.mechanisms._common import JENSEN, f_c

b = length("b", "width of the prism", typical=150)
d = length("d", "thickness of the prism", typical=150)
p = stress("p", "compressive stress at failure")
beta = angle("beta", "slope of the yield line", between=(0, pi / 2))
alpha = angle("alpha", "angle from the yield line to the motion", between=(-pi / 2, beta))

foot, head = (0, 0), (b, b * tan(beta))
top = [(b, head[1] + b / 2), (0, head[1] + b / 2)]

compression_test = Mechanism(
    Block([foot, head, *top], moves=towards(pi + beta - alpha), label="concrete"),
    Block([foot, (0, -b / 2), (b, -b / 2), head], label="concrete"),
    material=SquareLocus(f_c).plane_stress(),
    thickness=d,
    load=Pressure(p, on=top, label="compression"),
    minimise_over=[beta, alpha],
    title="Uniaxial compression test",
    source=f"{JENSEN}, example 3.7",
)
