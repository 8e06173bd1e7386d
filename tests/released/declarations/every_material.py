"""A line opens in several materials at once, one of them the user's own."""

from sympy import pi

import yieldline as yl

f_t = yl.stress("f_t", "tensile strength", typical=3)

materials = [
    yl.BalandinGeniev(f_t, f_t).plane_stress(),
    yl.CrackedConcrete(10 * f_t).plane_stress(),
    yl.ParabolicEnvelope(10 * f_t, f_t, pi / 6).plane_strain(),
    yl.ModifiedCoulomb.from_cohesion(3 * f_t, f_t, pi / 6).plane_strain(),
    yl.SurfaceCondition("glue", lambda sigma, tau: [sigma <= f_t, tau <= f_t]),
]
every_material = yl.Mechanism(
    *(yl.YieldLine(area=1, angle=pi / 2, material=each) for each in materials),
    load=yl.Pressure(yl.stress("p", "tension"), area=1, moves=1),
)
