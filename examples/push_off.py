from sympy import cos, pi, sin

import yieldline as yl

b, h = yl.length("b", "width of the plane"), yl.length("h", "height of the plane")
f_c, T = yl.stress("f_c", "concrete strength"), yl.force("T", "yield force of the bars")
alpha = yl.angle("alpha", "angle from the plane to the motion", between=(0, pi / 2))
concrete = yl.ModifiedCoulomb(f_c, f_t=0, phi=pi / 6).plane_stress()

push_off = yl.Mechanism(
    yl.YieldLine(area=b * h, angle=alpha, material=concrete),
    yl.Bar(yield_force=T, stretch=sin(alpha)),
    load=yl.Force(yl.force("P", "shear capacity"), moves=cos(alpha)),
    minimise_over=[alpha],
    groups=[yl.group("Phi", "degree of reinforcement", T / (b * h * f_c))],
)
