"""A loaded strip drives a wedge into a tall block, whose two halves are tied by bars.

The concrete has no tensile strength, so the crack does no work. The bars stretch alike at any
depth; here they are put below the wedge.
The geometry is reconstructed from Jensen's text and formulas, as our copy lacks the figures.
"""

from sympy import cos, cot, pi, sin

from yieldline import (
    Bar,
    Block,
    Mechanism,
    ModifiedCoulomb,
    Pressure,
    angle,
    area,
    group,
    length,
    stress,
)
from yieldline.mechanisms._common import JENSEN, f_c, f_y, phi

a = length("a", "half the width of the strip", typical=50)
L = length("L", "length of the strip", typical=200)
A_s = area("A_s", "area of the bars across the crack", at_least=0, typical=300)
sigma_f = stress("sigma_f", "bearing stress at failure")
beta = angle("beta", "half the angle at the tip of the wedge", between=(0, pi / 2))
alpha = angle("alpha", "angle from a face of the wedge to the jump", between=(0, pi / 2))

Phi = group("Phi", "degree of reinforcement", A_s * f_y / (2 * a * L * f_c))

depth = a * cot(beta)
wedge = Block([(-a, 0), (0, -depth), (a, 0)], moves=(0, -cos(beta + alpha)), label="wedge")
outline = [(a, 0), (0, -depth), (0, -depth - 2 * a), (3 * a, -depth - 2 * a), (3 * a, 0)]
side = Block(outline, moves=(sin(beta + alpha), 0), label="side")

reinforced_splitting = Mechanism(
    *(wedge, side, side.mirrored()),
    Bar(yield_force=A_s * f_y, along=[(-2 * a, -depth - a), (2 * a, -depth - a)], label="bars"),
    material=ModifiedCoulomb(f_c, 0, phi).plane_strain(),
    thickness=L,
    load=Pressure(sigma_f, on=[(-a, 0), (a, 0)], label="bearing stress"),
    minimise_over=[beta, alpha],
    groups=[Phi],
    title="Splitting of a reinforced block under a loaded strip",
    source=f"{JENSEN}, chapter 7",
)
