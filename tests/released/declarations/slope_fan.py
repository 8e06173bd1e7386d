"""A weightless slope loaded up to its crest: two rigid triangles with a fan between them.

Each triangle slides at the angle of friction on the body at rest, as the fan's spiral does. The
geometry is reconstructed from Jensen's text and formulas, as our copy lacks the figure.
"""

from sympy import Rational, atan, pi

from yieldline import (
    Block,
    Coulomb,
    Fan,
    Mechanism,
    Pressure,
    angle,
    crossing,
    length,
    stress,
    towards,
)

phi = angle("phi", "angle of friction", at_least=0, below=pi / 2, default=atan(Rational(3, 4)))
c = stress("c", "cohesion", typical=4)
JENSEN = (
    "B. C. Jensen, Some Applications of Plastic Analysis to Plain and Reinforced Concrete, "
    "Report 123, Institute of Building Design, Technical University of Denmark, 1977"
)

beta = angle("beta", "angle inside the crest", between=(pi / 2, pi), typical=3 * pi / 4)
r_0 = length("r_0", "first radius of the fan")
p = stress("p", "pressure at failure")
xi = angle("xi", "angle of the loaded triangle at the crest", between=(0, pi / 2))
eta = angle("eta", "angle of the other triangle at the crest", between=(0, pi / 2 - phi))

# The top runs from the crest towards −x. Directions are anticlockwise from x.
crest, top, face = (0, 0), pi, pi + beta
fan_start = towards(top + xi, r_0)
fan = Fan(crest, fan_start, sweep=beta - xi - eta, phi=phi, label="fan")
heel = crossing(crest, top, fan_start, top + xi + pi / 2 - phi)
toe = crossing(crest, face, fan.end, face - eta + pi / 2 - phi)

slope_fan = Mechanism(
    Block([crest, heel, fan_start], moves=fan.start_moves, label="active"),
    fan,
    Block([crest, fan.end, toe], moves=fan.end_moves, label="passive"),
    surface=[heel, crest, toe],
    material=Coulomb(c, phi).plane_strain(),
    load=Pressure(p, on=[heel, crest], label="pressure"),
    minimise_over=[xi, eta],
    title="Bearing capacity at the crest of a slope, with a fan",
    source=f"{JENSEN}, example 3.4",
)
