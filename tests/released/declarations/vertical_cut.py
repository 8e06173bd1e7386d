"""A vertical cut fails under its own weight. One block turns along a spiral through the toe."""

from sympy import oo, pi

import yieldline as yl

H = yl.length("H", "height of the cut", typical=5)
c = yl.stress("c", "cohesion", typical=20)
phi = yl.angle("phi", "angle of friction", between=(0, pi / 3), typical=pi / 6)
gamma = yl.quantity("gamma", "weight for each unit of volume at failure", force=1, length=-3)
theta = yl.angle("theta", "sweep of the spiral", between=(0, pi))
x = yl.length("x", "distance from the crest to the spiral", between=(0, oo))

heel, crest, toe = (-x, H), (0, H), (0, 0)
spiral = yl.Spiral(heel, toe, sweep=theta, phi=phi)

vertical_cut = yl.Mechanism(
    yl.Block([crest, spiral], turns=1 / H, about=spiral.pole, label="block"),
    material=yl.Coulomb(c, phi).plane_strain(),
    surface=[heel, crest, toe],
    load=yl.Weight(gamma),
    minimise_over=[theta, x],
    title="Stability of a vertical cut",
)
