"""Nielsen 1979: the moment in a yield line.

Our copy names Ingerslev's rectangle and the affinity theorem, but prints neither formula.
"""

from functools import partial
from typing import Any

from sympy import Expr, cos, pi, sin, sqrt

from yieldline import Mechanism, Panel, Pressure, Printed, Slab, angle, towards
from yieldline.mechanisms._common import m_x, m_y, p
from yieldline.mechanisms.printed import KNOWN
from yieldline.mechanisms.slab_rectangle import a, b, i_1, i_2, i_3, i_4, x_1, x_3, y_2

N = "nielsen1979"
known = partial(Printed.result, KNOWN)

# A strip of span 2a and width b, with one yield line whose normal is at phi to x.
phi = angle("phi", "angle from x to the normal of the yield line", between=(0, pi / 2))
near = [towards(phi, span) for span in (-a, 0, a)]
far = [towards(phi + pi / 2, b, point) for point in near]
strip = Mechanism(
    Slab([near[0], near[2], far[2], far[0]], edges=["free", "simple"] * 2, sagging=(m_x, m_y)),
    Panel([near[0], near[1], far[1], far[0]], label="it"),
    Panel([near[1], near[2], far[2], far[1]], label="it"),
    load=Pressure(p),
)
c, s, rotation = cos(phi), sin(phi), 2 / a


def line(label: str, moment: Expr, **options: Any) -> Printed:
    return Printed.work(N, label, "it, sagging", moment * rotation * b, mechanism=strip, **options)


# The moments of 4.1.2. They hold for any κ/λ, for which this moment stands.
kappa = m_x + m_y
moments = (m_x - kappa * s**2, m_y - kappa * c**2, -kappa * s * c)
curvatures = (c**2, s**2, -s * c)

simple = dict.fromkeys((i_1, i_2, i_3, i_4), 0)


def ingerslev(long: Expr, short: Expr, moment: Expr) -> Expr:
    return 24 * moment / (short * (sqrt(3 + (short / long) ** 2) - short / long)) ** 2


# The moments of load and steel about each panel's axis, with that panel's rotation.
ridge = a - x_1 - x_3
panels = [(b * x**2 / 6, m_x * b * (1 + i), 1 / x) for x, i in ((x_1, i_1), (x_3, i_3))]
panels += [
    (y**2 * (a + 2 * ridge) / 6, m_y * a * (1 + i), 1 / y) for y, i in ((y_2, i_2), (b - y_2, i_4))
]

printed = [
    line("4.1.1", sum(n * m * k for n, m, k in zip((1, 1, 2), moments, curvatures, strict=True))),
    line("4.1.2", moments[0] * c**2 + moments[1] * s**2 - 2 * moments[2] * s * c),
    line("4.1.3", m_x * c**2 + m_y * s**2),
    line("4.1.5", m_x, given={m_y: m_x}),
    Printed.work(N, "4.1.7", "edge 1, hogging", i_1 * m_x * b / x_1),
    Printed.equation(
        N,
        "4.1.8",
        sum(p * load * turn for load, _, turn in panels),
        sum(steel * turn for _, steel, turn in panels),
    ),
    known("Ingerslev", p, ingerslev(a, b, m_x), given={**simple, m_y: m_x}, where=b <= a),
    # The isotropic slab whose lengths along y are divided by √μ.
    known(
        "affinity",
        p,
        ingerslev(a, b / sqrt(m_y / m_x), m_x),
        given=simple,
        where=b / sqrt(m_y / m_x) <= a,
    ),
    Printed.not_derivable(N, "6.1, Fox", "the exact 42.851 needs curved zones, not yield lines"),
]
