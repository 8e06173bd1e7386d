"""A simply supported square slab under uniform load, whose corners are held down.

Each diagonal yield line forks before the corner. The triangle in the fork turns about a hogging
line across the corner.
"""

from yieldline import Mechanism, Panel, Pressure, Slab, group, length, ratio
from yieldline.mechanisms._common import NIELSEN, m, m_neg, p

a = length("a", "side of the slab", typical=5)
xi = ratio("xi", "distance from the corner to the hogging line's ends, over a", between=(0, 0.5))
eta = ratio("eta", "distance from the edges to the fork, over a", between=(0, 0.5))

i = group("i", "hogging over sagging moment", m_neg / m)

cut, tip, centre = xi * a, eta * a, (a / 2, a / 2)
side = Panel([(cut, 0), (a - cut, 0), (a - tip, tip), centre, (tip, tip)], label="side")
lever = Panel([(cut, 0), (tip, tip), (0, cut)], label="lever")
corner = Panel([(0, 0), (cut, 0), (0, cut)], label="corner")

slab_corner_levers = Mechanism(
    Slab([(0, 0), (a, 0), (a, a), (0, a)], edges="simple", sagging=m, hogging=m_neg),
    *(copy for panel in (side, lever, corner) for copy in panel.around(4, through=centre)),
    load=Pressure(p, label="load"),
    minimise_over=[xi, eta],
    groups=[i],
    title="Simply supported square slab with corner levers",
    source=f"{NIELSEN}, section 6.1",
)
