"""Shear in a beam: one straight yield line over the depth, across which the motion is vertical.

The longitudinal bars do not yield, and the concrete has no tensile strength.
"""

from yieldline import (
    Block,
    Force,
    Mechanism,
    SmearedSteel,
    SquareLocus,
    force,
    group,
    length,
    ratio,
)
from yieldline.mechanisms._common import HOANG, f_c, f_y, nu

a = length("a", "clear shear span", at_least=0, typical=1000)
b, h = length("b", "width of the web", typical=200), length("h", "depth of the beam", typical=500)
rho_v = ratio("rho_v", "stirrup area over the web's plan area", between=(0, 1), typical=0.008)
V = force("V", "shear capacity")
x = length("x", "horizontal projection of the yield line", between=(0, a))

Phi_v = group("Phi_v", "degree of shear reinforcement", rho_v * f_y / f_c)

# The support ends at 0, and the loading plate begins at a.
foot, head = (0, 0), (x, h)

beam_shear = Mechanism(
    Block([foot, (a + h / 2, 0), (a + h / 2, h), (a, h), head], moves=(0, -1), label="web"),
    SmearedSteel(ratio=rho_v, yield_stress=f_y, direction=(0, 1), label="stirrups"),
    body=[(-h / 2, 0), (a + h / 2, 0), (a + h / 2, h), (-h / 2, h)],
    material=SquareLocus(nu * f_c).plane_stress(),
    thickness=b,
    load=Force(V, at=(a + h / 4, h), direction=(0, -1), label="shear force"),
    minimise_over=[x],
    groups=[Phi_v],
    title="Shear in a beam with vertical stirrups",
    source=f"{HOANG}, equations (d) and (4.4)",
)
