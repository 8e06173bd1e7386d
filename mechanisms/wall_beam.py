"""One of the two yield lines of a wall-beam, from the loading plate to a support plate.

The middle block moves down, and the side block may slide outwards. The whole line has its true
dissipation, so this is an upper bound; the paper's equation 6 is not, as it lets a tensile part
slip for nothing. The geometry is reconstructed, as our copy lacks the figures.
"""

from yieldline import BalandinGeniev, Block, Force, Mechanism, force, length, ratio
from yieldline.mechanisms._common import DOVZHENKO, f_c, lesser_f_t

h = length("h", "height of the wall", typical=600)
b = length("b", "thickness of the wall", typical=150)
a = length("a", "clear distance between the plates", at_least=0, typical=200)
P = force("P", "force on one yield line")
k = ratio("k", "outward over downward velocity", at_least=0)

head, foot = (0, h), (a, 0)

wall_beam = Mechanism(
    Block([head, (-h, h), (-h, 0), foot], moves=(0, -1), label="middle"),
    Block([head, foot, (a + h / 2, 0), (a + h / 2, h)], moves=(k, 0), label="side"),
    material=BalandinGeniev(f_c, lesser_f_t).plane_stress(),
    thickness=b,
    load=Force(P, at=(-h / 4, h), direction=(0, -1), label="load"),
    minimise_over=[k],
    title="Wall-beam",
    source=f"{DOVZHENKO}, equations 6 and 7",
)
