"""A clamped square slab under uniform load, which has deflected as a pyramid.

Its edges cannot move apart. The load falls as the arch flattens, and with steel it rises again as
the slab comes to hang from its edges.
"""

from yieldline import Mechanism, Panel, Pressure, Slab, length
from yieldline.mechanisms._common import p
from yieldline.mechanisms._sections import SOURCE, delta, doubly_reinforced

a = length("a", "side", typical=5)

corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]

slab_membrane_restrained = Mechanism(
    Slab(corners, edges="clamped", section=doubly_reinforced, deflection=delta, restrained=True),
    *Panel([(0, 0), *corners[:2]], label="quarter").around(4),
    load=Pressure(p, label="load"),
    title="Membrane action in a restrained square slab",
    source=SOURCE,
)
