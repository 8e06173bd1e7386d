"""A strip at the crest of a weightless slope, under which one block turns along a spiral.

The geometry is reconstructed from Jensen's text and formulas, as our copy lacks the figure.
"""

from sympy import Rational, atan, oo, pi

from yieldline import (
    Block,
    Coulomb,
    Mechanism,
    Pressure,
    Spiral,
    angle,
    length,
    ratio,
    stress,
    towards,
)
from yieldline.mechanisms._common import JENSEN, c

# At 89° the toe lies up to 10⁴¹ widths away. Beyond that, the slopes of the load overflow.
phi = angle("phi", "angle of friction", between=(0, 89 * pi / 180), default=atan(Rational(3, 4)))
beta = angle("beta", "angle inside the crest", between=(pi / 2, pi), typical=3 * pi / 4)
b = length("b", "width of the strip", typical=100)
p = stress("p", "pressure at failure")
theta = angle("theta", "sweep of the spiral", between=(0, pi))
d = ratio("d", "distance from the crest to the toe, over b", between=(0, oo))

crest, heel, toe = (0, 0), (-b, 0), towards(pi + beta, d * b)
spiral = Spiral(heel, toe, sweep=theta, phi=phi)

slope_spiral = Mechanism(
    Block([crest, spiral], turns=1 / b, about=spiral.pole, label="block"),
    material=Coulomb(c, phi).plane_strain(),
    load=Pressure(p, on=[heel, crest], label="pressure"),
    minimise_over=[theta, d],
    title="Bearing capacity at the crest of a slope, with a spiral",
    source=f"{JENSEN}, examples 3.2 and 3.3",
)
