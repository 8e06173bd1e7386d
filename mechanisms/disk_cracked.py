"""The yield surface of a disk with bars along x and y, whose concrete is cracked all ways."""

from yieldline import CrackedConcrete
from yieldline.mechanisms._common import HOANG, f_c, nu
from yieldline.mechanisms._disks import reinforced, sigma_x, sigma_y

disk_cracked = reinforced(
    (sigma_x, sigma_y),
    CrackedConcrete(nu * f_c).plane_stress(),
    title="Yield surface of a cracked reinforced disk",
    source=f"{HOANG}, sections 3.2 to 3.5",
)
