"""A circular slab under uniform load, which deflects as a cone.

Its edge is clamped by the top steel, and is simply supported if there is none.
"""

from yieldline import Mechanism, Panel, Pressure, Slab, length
from yieldline.mechanisms._common import NIELSEN, m, m_neg, p

R = length("R", "radius of the slab", typical=3)
r = length("r", "radius of the fan", between=(0, R))

slab_circular = Mechanism(
    Slab(radius=R, edges="clamped", sagging=m, hogging=m_neg),
    Panel.fan((0, 0), r, label="fan"),
    Panel.rest(),
    load=Pressure(p, label="load"),
    minimise_over=[r],
    title="Circular slab",
    source=f"{NIELSEN}, section 6.1",
)
