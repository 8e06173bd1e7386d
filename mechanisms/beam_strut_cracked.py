"""Shear in a beam without stirrups, carried by one strut that crosses cracks at 45°.

The report keeps the strut that is best without cracks. Here its slope is free.
"""

from sympy import pi

from yieldline.mechanisms._beams import arch
from yieldline.mechanisms._common import HOANG
from yieldline.mechanisms._disks import crack

beam_strut_cracked = arch(
    [(pi / 4, crack)],
    title="Strut in a cracked beam without stirrups",
    source=f"{HOANG}, equations (e) to (g)",
)
