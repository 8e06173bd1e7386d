"""A point load on a slab that is clamped, or that goes on far beyond the load: an elliptic fan."""

from yieldline import Force, Mechanism, Panel, Slab, force, length, ratio
from yieldline.mechanisms._common import NIELSEN, m, m_neg

mu = ratio("mu", "yield moments of the bars along y over those along x", default=1)
r = length("r", "half-axis of the fan along x")
k = ratio("k", "half-axis along y over that along x")
P = force("P", "point load")

slab_point_load = Mechanism(
    Slab(sagging=(m, mu * m), hogging=(m_neg, mu * m_neg)),
    Panel.fan((0, 0), (r, k * r), label="fan"),
    Panel.rest(),
    load=Force(P, at=(0, 0), label="load"),
    minimise_over=[k],
    title="Point load on a slab",
    source=f"{NIELSEN}, sections 4.1 and 6.1",
)
