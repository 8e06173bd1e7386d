"""A simply supported square slab under uniform load, which has deflected as a pyramid.

Its edges slide. The middle is then in tension and the corners in compression, and the load rises
with the deflection.
"""

from yieldline import Mechanism, Panel, Pressure, Slab, length
from yieldline.mechanisms._common import p
from yieldline.mechanisms._sections import SOURCE, delta, singly_reinforced

a = length("a", "side", typical=5)

corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]

slab_membrane_square = Mechanism(
    Slab(corners, edges="simple", section=singly_reinforced, deflection=delta),
    *Panel([(0, 0), *corners[:2]], label="quarter").around(4),
    load=Pressure(p, label="load"),
    title="Membrane action in a simply supported square slab",
    source=SOURCE,
)
