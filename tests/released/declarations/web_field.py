"""A web with stirrups carries shear. Replace this text: it opens the appendix."""

from sympy import oo

import yieldline as yl

f_c = yl.stress("f_c", "compressive strength of the concrete", typical=30)
f_y = yl.stress("f_y", "yield stress of the stirrups", typical=500)
rho = yl.ratio("rho", "ratio of stirrups", between=(0, 1), typical=0.006)
tau = yl.stress("tau", "shear strength")
# The unknown stresses, tension positive.
c_x = yl.stress("c_x", "concrete stress along the web", between=(-oo, oo))
c_y = yl.stress("c_y", "concrete stress across the web", between=(-oo, oo))
s = yl.stress("s", "stress in the stirrups, smeared", between=(-oo, oo))

# A field that is in equilibrium and safe gives a lower bound. The flanges take c_x.
web_field = yl.StressField(
    yl.Zone(
        (c_x, c_y, tau),
        material=yl.SquareLocus(f_c).plane_stress(),
        steel=[yl.SmearedSteel(ratio=rho, yield_stress=f_y, direction=(0, 1), stress=s)],
        carries=(c_x, 0, tau),
        label="web",
    ),
    load=tau,
    maximise_over=[c_x, s],
    from_equilibrium=[c_y],
    groups=[yl.group("Phi", "degree of reinforcement", rho * f_y / f_c)],
    title="Stress field in a web",
)
