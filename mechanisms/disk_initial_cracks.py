"""A lightly reinforced disk under any stresses, with cracks along its first axis, n."""

from sympy import S

from yieldline.mechanisms._disks import lightly_reinforced

disk_initial_cracks = lightly_reinforced([S.Zero], "Lightly reinforced disk with initial cracks")
