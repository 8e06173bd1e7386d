"""A loaded strip drives a wedge into a tall block, whose two halves are tied by bars.

The block is taken as cracked beforehand, so only the wedge's faces and the bars resist.
"""

from sympy import cos, pi, sin

from yieldline import (
    Bar,
    Mechanism,
    ModifiedCoulomb,
    Pressure,
    YieldLine,
    angle,
    area,
    group,
    length,
    stress,
)
from yieldline.mechanisms._common import JENSEN, f_c, f_y, phi

a, L = length("a", "half the width of the strip"), length("L", "length of the strip")
A_s = area("A_s", "area of the bars across the crack", at_least=0)
sigma_f = stress("sigma_f", "bearing stress at failure")
beta = angle("beta", "half the angle at the tip of the wedge", between=(0, pi / 2))
alpha = angle("alpha", "angle from a face of the wedge to the jump", between=(0, pi / 2))

Phi = group("Phi", "degree of reinforcement", A_s * f_y / (2 * a * L * f_c))

concrete = ModifiedCoulomb(f_c, 0, phi).plane_strain()

reinforced_splitting = Mechanism(
    YieldLine(area=2 * a * L / sin(beta), angle=alpha, material=concrete, label="wedge"),
    Bar(yield_force=A_s * f_y, stretch=2 * sin(beta + alpha), label="bars"),
    load=Pressure(sigma_f, area=2 * a * L, moves=cos(beta + alpha), label="bearing stress"),
    minimise_over=[beta, alpha],
    groups=[Phi],
    title="Splitting of a reinforced block under a loaded strip",
    source=f"{JENSEN}, chapter 7",
)
