"""Both sides of a trench fall in under their own weight, each along a spiral through its toe."""

from sympy import pi

import yieldline as yl

H = yl.length("H", "depth of the trench", typical=5)
c = yl.stress("c", "cohesion", typical=20)
phi = pi / 6
gamma = yl.quantity("gamma", "weight for each unit of volume at failure", force=1, length=-3)

spiral = yl.Spiral((-2 * H, H), (-H, 0), sweep=pi / 3, phi=phi)
left = yl.Block([(-H, H), spiral], turns=1 / H, about=spiral.pole, label="side")

mirrored_spiral = yl.Mechanism(
    left,
    left.mirrored(),
    material=yl.Coulomb(c, phi).plane_strain(),
    surface=[(-2 * H, H), (-H, H), (-H, 0), (H, 0), (H, H), (2 * H, H)],
    load=yl.Weight(gamma),
)
