"""A lightly reinforced disk under any stresses, with cracks along both its axes, n and t."""

from sympy import S, pi

from yieldline.mechanisms._disks import lightly_reinforced

disk_crossed_cracks = lightly_reinforced(
    [S.Zero, pi / 2], "Lightly reinforced disk with two families of cracks"
)
