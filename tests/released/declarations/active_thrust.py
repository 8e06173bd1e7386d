"""A wedge of soil slides down behind a smooth wall, which must hold it."""

from sympy import cot, pi

import yieldline as yl

H, b = (
    yl.length("H", "height of the wall", typical=4),
    yl.length("b", "length of the wall", typical=1),
)
gamma = yl.quantity("gamma", "weight for each unit of volume", force=1, length=-3, typical=18)
c = yl.stress("c", "cohesion", at_least=0, default=0)
phi = yl.angle("phi", "angle of friction", at_least=0, below=pi / 2, typical=pi / 6)
P = yl.force("P", "thrust on the wall")
theta = yl.angle("theta", "slope of the slip line", between=(0, pi / 2))

foot, top, end = (0, 0), (0, H), (H * cot(theta), H)

active_thrust = yl.Mechanism(
    yl.Block([foot, end, top], moves=yl.towards(pi + theta - phi), label="wedge"),
    yl.Weight(gamma),
    material=yl.Coulomb(c, phi).plane_strain(),
    thickness=b,
    surface=[foot, top, (H, H)],
    # The wall pushes against the motion, so the greatest thrust governs.
    load=yl.Force(P, at=(0, H / 3), direction=(1, 0), label="wall"),
    maximise_over=[theta],
    title="Active thrust on a smooth wall",
)
