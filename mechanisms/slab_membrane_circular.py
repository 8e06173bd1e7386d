"""A simply supported circular slab with a load at its centre, which has deflected as a cone.

Its edge slides. The middle is then in tension and the rim in compression, and the load rises with
the deflection.
"""

from yieldline import Force, Mechanism, Panel, Slab, force, length
from yieldline.mechanisms._sections import SOURCE, delta, singly_reinforced

R = length("R", "radius of the slab", typical=3)
P = force("P", "load at the centre")

slab_membrane_circular = Mechanism(
    Slab(radius=R, edges="simple", section=singly_reinforced, deflection=delta),
    Panel.fan((0, 0), R, label="cone"),
    load=Force(P, at=(0, 0), label="load"),
    title="Membrane action in a circular slab with a central load",
    source=SOURCE,
)
