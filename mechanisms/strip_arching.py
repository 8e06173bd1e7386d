"""A strip under uniform load, whose ends can neither turn nor move apart.

It carries load by arching even without steel, and less of it the further it has deflected.
"""

from yieldline import Mechanism, Panel, Pressure, Slab, length
from yieldline.mechanisms._common import p
from yieldline.mechanisms._sections import SOURCE, delta, doubly_reinforced

L, b = length("L", "span", typical=4), length("b", "width", typical=1)

strip = Slab(
    [(0, 0), (L, 0), (L, b), (0, b)],
    edges=["free", "clamped", "free", "clamped"],
    section=doubly_reinforced,
    deflection=delta,
    restrained=True,
)

strip_arching = Mechanism(
    strip,
    Panel([(0, 0), (L / 2, 0), (L / 2, b), (0, b)], label="left half"),
    Panel([(L / 2, 0), (L, 0), (L, b), (L / 2, b)], label="right half"),
    load=Pressure(p, label="load"),
    title="Arching in a restrained strip",
    source=SOURCE,
)
