"""Pure shear: one half of a specimen moves along the shear plane, and may move away from it.

The whole line has its true dissipation, so this is an upper bound; the paper's equation 4 is not,
as it lets a tensile part slip for nothing. With one convex material on the whole line, no broken
line dissipates less than the straight one between its ends. The geometry is reconstructed, as
our copy lacks the figures.
"""

from yieldline import BalandinGeniev, Block, Force, Mechanism, force, length, ratio
from yieldline.mechanisms._common import DOVZHENKO, f_c, lesser_f_t

h = length("h", "height of the shear plane", typical=300)
b = length("b", "thickness of the specimen", typical=150)
P = force("P", "shear capacity")
k = ratio("k", "outward over downward velocity", at_least=0)

gvozdev_specimen = Mechanism(
    Block([(0, 0), (h / 2, 0), (h / 2, h), (0, h)], moves=(k, -1), label="half"),
    body=[(-h / 2, 0), (h / 2, 0), (h / 2, h), (-h / 2, h)],
    material=BalandinGeniev(f_c, lesser_f_t).plane_stress(),
    thickness=b,
    load=Force(P, at=(h / 8, h), direction=(0, -1), label="load"),
    minimise_over=[k],
    title="Gvozdev's shear specimen",
    source=f"{DOVZHENKO}, equations 4 and 5",
)
