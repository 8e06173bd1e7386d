"""A punch pushes a plug out of a slab, whose bars prevent bending and do no work.

The shape of the plug is left open. Its far end is free, up to the support.
"""

from sympy import pi

from yieldline import Force, Mechanism, ModifiedCoulomb, Plug, Pressure, force, length, stress
from yieldline.mechanisms._common import BRAESTRUP, f_c, f_t, f_t_is_attainable, nu, phi

d_0 = length("d_0", "diameter of the punch", at_least=0, typical=200)
D = length("D", "diameter of the support", typical=900)
h = length("h", "depth of the slab", typical=200)
q = stress(
    "q", "counter-pressure on the ring between the punch and the plug's rim", at_least=0, default=0
)
P = force("P", "punching load")
d_1 = length("d_1", "diameter of the plug at the far face", between=(d_0, D))
h_0 = length("h_0", "depth of the conical part", between=(0, h))

concrete = ModifiedCoulomb(nu * f_c, nu * f_t, phi).plane_strain()

punching = Mechanism(
    Plug(depth=h, radii=(d_0 / 2, d_1 / 2), material=concrete, cone_depth=h_0),
    Pressure(q, area=pi * (d_1**2 - d_0**2) / 4, moves=-1, label="counter-pressure"),
    load=Force(P, moves=1, label="punch"),
    minimise_over=[d_1, h_0],
    requires=[f_t_is_attainable],
    title="Punching of a slab",
    source=f"{BRAESTRUP}, section 5",
)
