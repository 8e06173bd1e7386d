"""A loaded strip near a free side, where a triangle slides down and out of a tall block.

The geometry is reconstructed from Jensen's text and formulas, as our copy lacks the figure.
"""

from sympy import cot, pi

from yieldline import Block, Mechanism, ModifiedCoulomb, Pressure, angle, length, stress, towards
from yieldline.mechanisms._common import JENSEN, f_c, phi

a = length("a", "half the width of the strip", typical=50)
b = length("b", "distance from the strip's centre to the free side", at_least=a, typical=120)
sigma_f = stress("sigma_f", "bearing stress at failure")
beta = angle("beta", "angle from the vertical to the yield line", between=(0, pi / 2))
alpha = angle("alpha", "angle from the yield line to the motion", between=(0, pi / 2))

top, corner, toe = (-a, 0), (b, 0), (b, -(a + b) * cot(beta))

edge_spalling = Mechanism(
    Block([top, toe, corner], moves=towards(beta + alpha - pi / 2), label="spall"),
    surface=[(-2 * a, 0), corner, toe],
    material=ModifiedCoulomb(f_c, 0, phi).plane_strain(),
    load=Pressure(sigma_f, on=[top, (a, 0)], label="bearing stress"),
    minimise_over=[beta, alpha],
    title="Spalling of an edge under a loaded strip",
    source=f"{JENSEN}, section 6.3.1",
)
