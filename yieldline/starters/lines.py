"""Shear across a plane that bars cross. Replace this text: it opens the appendix."""

from sympy import atan, cos, pi, sin

import yieldline as yl

# Inputs. Each is positive, unless it is given a range.
A = yl.area("A", "area of the plane", typical=60_000)
f_c = yl.stress("f_c", "compressive strength of the concrete", typical=30)
T = yl.force("T", "yield force of the bars", at_least=0, typical=200_000)
# The load to be found, and what is unknown about the motion.
V = yl.force("V", "shear capacity")
alpha = yl.angle("alpha", "angle from the plane to the motion", between=(0, pi / 2))

concrete = yl.ModifiedCoulomb(f_c, f_t=0, phi=atan(0.75)).plane_strain()

# One side moves by 1. Each part says how much of that motion it feels.
shear_plane = yl.Mechanism(
    yl.YieldLine(area=A, angle=alpha, material=concrete, label="concrete"),
    yl.Bar(yield_force=T, stretch=sin(alpha), label="bars"),
    load=yl.Force(V, moves=cos(alpha), label="shear"),
    minimise_over=[alpha],
    groups=[yl.group("Phi", "degree of reinforcement", T / (A * f_c))],
    title="Shear across a plane",
)
