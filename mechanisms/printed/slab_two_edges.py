"""Nielsen 1979, section 4.2: each panel is in equilibrium once the nodal forces act on it."""

from sympy import sqrt

from yieldline import Printed
from yieldline.mechanisms._common import m_x, m_y, p
from yieldline.mechanisms.printed import KNOWN
from yieldline.mechanisms.slab_two_edges import a, b, xi

N = "nielsen1979"
isotropic = {m_y: m_x}
nodal_force = m_x * xi / b
# The slab's side along y, in the isotropic slab of the affinity theorem, which our copy only names.
side = b / sqrt(m_y / m_x)

printed = [
    # Moments about each panel's support give the force that it needs at the free edge.
    Printed.result(
        N,
        "4.2, nodal force",
        (p * b * xi**2 / 6 - m_x * b) / -xi,
        nodal_force,
        given=isotropic,
        where=xi < a,
    ),
    Printed.result(
        N,
        "4.2, opposite nodal force",
        (p * b**2 * (3 * a - 2 * xi) / 6 - m_x * xi) / b,
        nodal_force,
        given=isotropic,
        where=xi < a,
    ),
    Printed.result(
        KNOWN, "affinity", p, 12 * m_x / (side * (sqrt(9 * a**2 + side**2) - side)), where=side <= a
    ),
]
