"""A loaded corner of a tall prism breaks off along one plane, and slides down its diagonal.

The geometry is reconstructed from Jensen's formula, as our copy lacks the figure.
"""

from sympy import Rational, atan, cos, cot, pi, sin, sqrt

from yieldline import (
    Block,
    Force,
    Mechanism,
    ModifiedCoulomb,
    angle,
    force,
    length,
    stress,
)

f_c = stress("f_c", "compressive strength of the concrete", typical=30)
phi = angle("phi", "angle of friction", at_least=0, below=pi / 2, default=atan(Rational(3, 4)))
JENSEN = (
    "B. C. Jensen, Some Applications of Plastic Analysis to Plain and Reinforced Concrete, "
    "Report 123, Institute of Building Design, Technical University of Denmark, 1977"
)

b = length("b", "leg of the triangle that breaks off, which holds the load", typical=100)
P = force("P", "load at failure")
beta = angle("beta", "angle from the vertical to the yield plane", between=(0, pi / 2))
alpha = angle("alpha", "angle from the yield plane to the motion", between=(0, pi / 2))

depth = b * cot(beta) / sqrt(2)
outwards = -sin(beta + alpha) / sqrt(2)
corners = [(0, 0, 0), (b, 0, 0), (0, b, 0), (0, 0, -depth)]

corner_spalling = Mechanism(
    Block(corners, moves=(outwards, outwards, -cos(beta + alpha)), label="spall"),
    body=[(x, y, z) for x in (0, 2 * b) for y in (0, 2 * b) for z in (0, -depth - b)],
    material=ModifiedCoulomb(f_c, 0, phi),
    load=Force(P, at=(b / 4, b / 4, 0), direction=(0, 0, -1), label="load"),
    minimise_over=[beta, alpha],
    title="Spalling of a loaded corner",
    source=f"{JENSEN}, section 6.3.2",
)
