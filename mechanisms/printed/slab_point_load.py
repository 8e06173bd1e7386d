"""Nielsen 1979: the dissipation in a field of curvature, and the load on a fan."""

from sympy import Dummy, integrate, pi, sqrt

from yieldline import Printed
from yieldline.mechanisms._common import m, m_neg
from yieldline.mechanisms.printed import KNOWN
from yieldline.mechanisms.slab_point_load import P, k, mu, r

N = "nielsen1979"

# A cone of height 1 is straight along its rays, and curves around them.
radius = Dummy(positive=True)
around = 1 / (r * radius)
density = (m + m_neg) * around / 2 + (m - m_neg) * around / 2
whole = integrate(density * 2 * pi * radius, (radius, 0, r))

printed = [
    Printed.work(
        N, "4.1.9", "fan, rays, sagging", whole / 2, given={mu: 1, k: 1}, correction=whole
    ),
    Printed.result(N, "6.1, point load", P, 2 * pi * (m + m_neg), given={mu: 1}),
    # The isotropic slab carries the point load divided by √μ. Our copy only names the theorem.
    Printed.result(KNOWN, "affinity", P / sqrt(mu), 2 * pi * (m + m_neg)),
]
