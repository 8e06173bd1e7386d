"""A loaded strip drives a wedge into a block, whose two halves part along a central crack.

The geometry is reconstructed from Jensen's text and formulas, as our copy lacks the figures.
"""

from sympy import cos, cot, pi, sin

from yieldline import Block, Mechanism, ModifiedCoulomb, Pressure, angle, group, length, stress
from yieldline.mechanisms._common import JENSEN, f_c, f_t, f_t_is_attainable, phi, t

a = length("a", "half the width of the strip", typical=50)
H = length("H", "height of the block", typical=280)
L = length("L", "length of the strip")
sigma_f = stress("sigma_f", "bearing stress at failure")
beta = angle("beta", "half the angle at the tip of the wedge", between=(0, pi / 2))
alpha = angle("alpha", "angle from a face of the wedge to the jump", between=(0, pi / 2))

tip = (0, -a * cot(beta))
wedge = Block([(-a, 0), tip, (a, 0)], moves=(0, -cos(beta + alpha)), label="wedge")
outline = [(a, 0), tip, (0, -H), (3 * a, -H), (3 * a, 0)]
side = Block(outline, moves=(sin(beta + alpha), 0), label="side")

strip_splitting = Mechanism(
    *(wedge, side, side.mirrored()),
    material=ModifiedCoulomb(f_c, f_t, phi).plane_strain(),
    thickness=L,
    load=Pressure(sigma_f, on=[(-a, 0), (a, 0)], label="bearing stress"),
    minimise_over=[beta, alpha],
    requires=[f_t_is_attainable],
    groups=[group("eta", "slenderness of the block", H / a), t],
    title="Splitting under a loaded strip",
    source=f"{JENSEN}, section 6.3.1",
)
