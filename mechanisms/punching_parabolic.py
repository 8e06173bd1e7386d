"""Punching of concrete with the parabolic envelope, which admits a surface of any slope.

Braestrup proposed the envelope for this purpose, and did not work the load out.
"""

from yieldline import Force, Mechanism, ParabolicEnvelope, Plug, force, length
from yieldline.mechanisms._common import BRAESTRUP_1981, f_c, f_t, nu, positive_phi

D = length("D", "diameter of the support", typical=900)
h = length("h", "depth of the slab", typical=200)
d_0 = length("d_0", "diameter of the punch", below=D, typical=200)
P = force("P", "punching load")
d_1 = length("d_1", "diameter of the plug at the far face", between=(d_0, D))

concrete = ParabolicEnvelope(nu * f_c, nu * f_t, positive_phi).plane_strain()

punching_parabolic = Mechanism(
    Plug(depth=h, radii=(d_0 / 2, d_1 / 2), material=concrete),
    load=Force(P, moves=1, label="punch"),
    minimise_over=[d_1],
    title="Punching of a slab, with a parabolic envelope",
    source=f"{BRAESTRUP_1981}, equation (14) and section 8",
)
