"""Braestrup 1981 proposes the envelope, and prints no load for it."""

from sympy import sin

from yieldline import ParabolicEnvelope, Printed
from yieldline.mechanisms._common import f_c, positive_phi
from yieldline.mechanisms.printed._probes import sheared, sigma, tau

B, s = "braestrup1981", sin(positive_phi)
section = sheared(ParabolicEnvelope(f_c, 0, positive_phi).plane_strain())
# The parabola takes over from the cut-off at the stress of uniaxial compression.
beyond_cut_off = sigma <= -f_c * (1 - s) / 2

printed = [
    Printed.result(
        B,
        "14",
        tau**2,
        f_c**2 * (1 - s) ** 2 / 4 - sigma * f_c * s,
        where=beyond_cut_off,
        mechanism=section,
    ),
    Printed.not_derivable(B, "section 8", "it proposes this analysis in words alone"),
]
