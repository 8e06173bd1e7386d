"""The yield moment of a slab with one layer of bars, for each unit of width.

A strip of the slab is built in at one end, and bent by a couple at the other.
"""

from yieldline import Couple, Mechanism, Panel, Slab, force, length
from yieldline.mechanisms._common import NIELSEN
from yieldline.mechanisms._sections import singly_reinforced

b = length("b", "side of the strip", typical=1)
m = force("m", "moment for each unit of width")

corners = [(0, 0), (b, 0), (b, b), (0, b)]

slab_section = Mechanism(
    Slab(corners, edges=["free", "free", "free", "clamped"], section=singly_reinforced),
    Panel(corners, label="strip"),
    load=Couple(m * b, at=(b, b / 2), axis=(0, -1), label="moment"),
    title="Yield moment of a slab's section",
    source=f"{NIELSEN}, section 3.3",
)
