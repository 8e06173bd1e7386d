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

c = stress("c", "cohesion", typical=4)
JENSEN = (
    "B. C. Jensen, Some Applications of Plastic Analysis to Plain and Reinforced Concrete, "
    "Report 123, Institute of Building Design, Technical University of Denmark, 1977"
)

# At a steeper angle of friction the toe lies millions of widths away, beyond the iteration's scan.
phi = angle("phi", "angle of friction", between=(0, 4 * pi / 9), default=atan(Rational(3, 4)))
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
