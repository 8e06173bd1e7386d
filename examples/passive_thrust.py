"""A rough wall pushes a wedge of sand up a plane. The engine finds how the wedge moves."""

from sympy import cot, oo, pi

import yieldline as yl

H, b = yl.length("H", "height", typical=4), yl.length("b", "length of the wall", typical=1)
gamma = yl.quantity("gamma", "unit weight", force=1, length=-3, typical=18)
phi = yl.angle("phi", "friction in the sand", above=0, below=pi / 4, typical=pi / 6)
delta = yl.angle("delta", "friction on the wall", between=(0, phi), typical=pi / 12)
P = yl.force("P", "level part of the thrust")
theta = yl.angle("theta", "slope of the slip line", between=(0, pi / 2))

foot, top, back = (0, 0), (0, H), [(-H / 10, H), (-H / 10, 0)]

passive_thrust = yl.Mechanism(
    yl.Block([foot, top, *back], moves=(1, 0), label="wall"),
    yl.Block([foot, (H * cot(theta), H), top], moves="free", label="wedge"),
    yl.Joint(on=[foot, top], material=yl.Coulomb(0, delta).plane_strain(), label="wall face"),
    yl.Weight(gamma),
    material=yl.Coulomb(0, phi).plane_strain(),
    thickness=b,
    surface=[foot, *back[::-1], top, (oo, H)],
    load=yl.Force(P, at=(-H / 10, H / 3), direction=(1, 0), label="push"),
    minimise_over=[theta],
    title="Passive thrust on a rough wall",
)
