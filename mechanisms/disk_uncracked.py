"""The yield surface of a disk with bars along x and y, whose concrete takes no tension."""

from yieldline import SquareLocus
from yieldline.mechanisms._common import HOANG, f_c, nu
from yieldline.mechanisms._disks import reinforced, sigma_x, sigma_y

disk_uncracked = reinforced(
    (sigma_x, sigma_y),
    SquareLocus(nu * f_c).plane_stress(),
    title="Yield surface of an uncracked reinforced disk",
    source=f"{HOANG}, sections 3.6 and 4.2.1",
)
