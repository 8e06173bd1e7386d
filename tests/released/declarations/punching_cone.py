"""A disc is pulled out against a ring that leaves room for one plug only, as in the Lok test."""

from sympy import Rational, atan, pi, tan

from yieldline import (
    Force,
    Mechanism,
    ModifiedCoulomb,
    Plug,
    angle,
    force,
    length,
    stress,
)

f_c = stress("f_c", "compressive strength of the concrete", typical=30)
phi = angle("phi", "angle of friction", at_least=0, below=pi / 2, default=atan(Rational(3, 4)))
BRAESTRUP = (
    "M. W. Braestrup, Punching Shear in Concrete Slabs, "
    "IABSE Reports of the Working Commissions 28, 1979"
)

d_0 = length("d_0", "diameter of the disc", at_least=0, typical=55)
h = length("h", "depth of the disc", typical=25)
P = force("P", "pull-out force")

ring = d_0 + 2 * h * tan(phi)

punching_cone = Mechanism(
    Plug(depth=h, radii=(d_0 / 2, ring / 2), material=ModifiedCoulomb(f_c, 0, phi).plane_strain()),
    load=Force(P, moves=1, label="disc"),
    title="Punching against the narrowest support (the Lok test)",
    source=f"{BRAESTRUP}, equation (18)",
)
