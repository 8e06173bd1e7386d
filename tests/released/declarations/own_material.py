"""Pure shear in a material of your own. Replace this text: it opens the appendix."""

from sympy import cos, pi

import yieldline as yl

f_c = yl.stress("f_c", "compressive strength", typical=30)
f_t = yl.stress("f_t", "tensile strength", below=f_c, typical=3)
tau = yl.stress("tau", "shear strength")
alpha = yl.angle("alpha", "angle from the plane to the motion", between=(0, pi / 2))

# What the principal stresses must meet in every order, tension positive. The engine derives the
# dissipation from it, and which motions are admissible.
mohr = yl.YieldCondition("Mohr", lambda s1, s2, s3: [s1 / f_t - s3 / f_c <= 1])

pure_shear = yl.Mechanism(
    yl.YieldLine(area=1, angle=alpha, material=mohr.plane_strain(), label="plane"),
    load=yl.Pressure(tau, area=1, moves=cos(alpha), label="shear"),
    minimise_over=[alpha],
    title="Pure shear in Mohr's material",
)
