"""A square load drives a pyramid into a prism, which splits in four along diagonal cracks.

Two cracks run out to the distance b and two to c; c = b is the central load. The geometry is
reconstructed from Jensen's text and formulas, as our copy lacks the figures. Concrete beyond
the ends of the cracks only rides along, and is left out.
"""

from sympy import Expr, cos, cot, pi, sin

from yieldline import Block, Mechanism, ModifiedCoulomb, Pressure, angle, group, length, stress
from yieldline.mechanisms._common import JENSEN, f_c, f_t, f_t_is_attainable, phi, t

a = length("a", "half the side of the loaded square", typical=60)
H = length("H", "height of the prism", typical=320)
b = length("b", "distance from the load's centre to one side", at_least=a, typical=130)
c = length("c", "reach of the cracks towards the other side", at_least=a, typical=150)
sigma_f = stress("sigma_f", "bearing stress at failure")
beta = angle("beta", "angle from the vertical to a face of the pyramid", between=(0, pi / 2))
alpha = angle("alpha", "angle from a face of the pyramid to the jump", between=(0, pi / 2))

tip = (0, 0, -a * cot(beta))
square = [(a, a, 0), (-a, a, 0), (-a, -a, 0), (a, -a, 0)]


def side(right: Expr, left: Expr) -> Block:
    """The block that moves along x, between cracks that reach so far."""
    ends = [(reach, sign * reach, z) for reach, sign in ((right, -1), (left, 1)) for z in (0, -H)]
    corners = [(a, a, 0), (a, -a, 0), tip, (0, 0, -H), *ends]
    return Block(corners, moves=(sin(beta + alpha), 0, 0), label="side")


pyramid_splitting = Mechanism(
    Block([*square, tip], moves=(0, 0, -cos(beta + alpha)), label="pyramid"),
    *(side(*reach).rotated(n * pi / 2) for n, reach in enumerate([(b, b), (b, c), (c, c), (c, b)])),
    material=ModifiedCoulomb(f_c, f_t, phi),
    load=Pressure(sigma_f, on=square, label="bearing stress"),
    minimise_over=[beta, alpha],
    requires=[f_t_is_attainable],
    groups=[
        group("eta", "slenderness of the prism", H / a),
        group("mu", "width of the prism over that of the load", (b + c) / a),
        t,
    ],
    title="Splitting of a prism under a square load",
    source=f"{JENSEN}, section 6.3.2",
)
