"""A load at a corner drives down a skew pyramid, and the prism splits along its diagonal.

The geometry is reconstructed from Jensen's formulas, as our copy lacks the figure. This need not
govern: the corner may spall off instead.
"""

from sympy import cos, cot, pi, sin

from yieldline import Block, Force, Mechanism, ModifiedCoulomb, angle, force, group, length
from yieldline.mechanisms._common import JENSEN, f_c, f_t, f_t_is_attainable, phi, t

b = length("b", "side of the pyramid's top, which holds the load", typical=100)
c = length("c", "side of the prism", at_least=b, typical=200)
H = length("H", "height of the prism", typical=350)
P = force("P", "load at failure")
beta = angle("beta", "angle from the vertical to a face of the pyramid", between=(0, pi / 2))
alpha = angle("alpha", "angle from a face of the pyramid to the jump", between=(0, pi / 2))

tip = (0, 0, -b * cot(beta))
top = [(0, 0, 0), (b, 0, 0), (b, b, 0), (0, b, 0)]
outer = [(c, y, z) for y in (0, c) for z in (0, -H)]
side = Block([*top[1:3], tip, (0, 0, -H), *outer], moves=(sin(beta + alpha), 0, 0), label="side")

corner_pyramid = Mechanism(
    Block([*top, tip], moves=(0, 0, -cos(beta + alpha)), label="pyramid"),
    side,
    side.mirrored(normal=(1, -1, 0)),
    material=ModifiedCoulomb(f_c, f_t, phi),
    load=Force(P, at=(b / 2, b / 2, 0), direction=(0, 0, -1), label="load"),
    minimise_over=[beta, alpha],
    requires=[f_t_is_attainable],
    groups=[
        group("eta", "slenderness of the prism", H / b),
        group("mu", "twice the side of the prism over that of the pyramid", 2 * c / b),
        t,
    ],
    title="Splitting of a prism under a load at its corner",
    source=f"{JENSEN}, section 6.3.2",
)
