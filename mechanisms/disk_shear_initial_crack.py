"""A reinforced disk in pure shear, which can slide in the cracks that first formed, at 45°.

The concrete may be in any state of stress, where the report takes a uniaxial one.
"""

from sympy import pi

from yieldline.mechanisms._common import HOANG
from yieldline.mechanisms._disks import crack, intact, reinforced

# A positive shear compresses the diagonal that falls towards x, and cracks run along it.
disk_shear_initial_crack = reinforced(
    (0, 0),
    intact,
    planes=[(-pi / 4, crack)],
    title="Disk in pure shear with initial cracks",
    source=f"{HOANG}, section 4.2",
)
