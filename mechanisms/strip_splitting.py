"""A loaded strip drives a wedge into a block, whose two halves part along a central crack.

The wedge must fit in the block: the crack below it has no negative length.
"""

from sympy import cos, cot, pi, sin

from yieldline import Mechanism, ModifiedCoulomb, Pressure, YieldLine, angle, group, length, stress
from yieldline.mechanisms._common import JENSEN, f_c, f_t, f_t_is_attainable, phi, t

a, H = length("a", "half the width of the strip"), length("H", "height of the block")
L = length("L", "length of the strip")
sigma_f = stress("sigma_f", "bearing stress at failure")
beta = angle("beta", "half the angle at the tip of the wedge", between=(0, pi / 2))
alpha = angle("alpha", "angle from a face of the wedge to the jump", between=(0, pi / 2))

eta = group("eta", "slenderness of the block", H / a)

concrete = ModifiedCoulomb(f_c, f_t, phi).plane_strain()

strip_splitting = Mechanism(
    YieldLine(area=2 * a * L / sin(beta), angle=alpha, material=concrete, label="wedge"),
    YieldLine(
        area=(H - a * cot(beta)) * L,
        angle=pi / 2,
        jump=2 * sin(beta + alpha),
        material=concrete,
        label="crack",
    ),
    load=Pressure(sigma_f, area=2 * a * L, moves=cos(beta + alpha), label="bearing stress"),
    minimise_over=[beta, alpha],
    requires=[f_t_is_attainable],
    groups=[eta, t],
    title="Splitting under a loaded strip",
    source=f"{JENSEN}, section 6.3.1",
)
