"""A rectangular slab under uniform load, supported on four edges, each clamped to its own degree.

Two triangles and two trapezoids turn about the edges, and meet in a ridge along x or along y.
"""

from sympy import Expr, sqrt

from yieldline import Clamped, Lowest, Mechanism, Panel, Pressure, Slab, group, length, ratio
from yieldline.mechanisms._common import NIELSEN, m_x, m_y, p

a, b = length("a", "side along x", typical=8), length("b", "side along y", typical=5)
i_1, i_2, i_3, i_4 = (
    ratio(f"i_{n}", f"hogging over sagging moment on the edge {edge}", at_least=0, default=0)
    for n, edge in enumerate(("x = 0", "y = 0", "x = a", "y = b"), 1)
)
x_1 = length("x_1", "distance from the ridge to the edge x = 0", between=(0, a))
x_3 = length("x_3", "distance from the ridge to the edge x = a", between=(0, a))
y_2 = length("y_2", "distance from the ridge to the edge y = 0", between=(0, b))
y_4 = length("y_4", "distance from the ridge to the edge y = b", between=(0, b))

M_x = group("M_x", "effective moment along x", m_x * (sqrt(1 + i_1) + sqrt(1 + i_3)) ** 2 / 4)
M_y = group("M_y", "effective moment along y", m_y * (sqrt(1 + i_2) + sqrt(1 + i_4)) ** 2 / 4)
lam = group("lambda", "effective ratio of the sides", b / a * sqrt(M_x / M_y))

A, B, C, D = (0, b), (0, 0), (a, 0), (a, b)
slab = Slab(
    [A, B, C, D],
    edges=[Clamped(i_1 * m_x), Clamped(i_2 * m_y), Clamped(i_3 * m_x), Clamped(i_4 * m_y)],
    sagging=(m_x, m_y),
)


def roof(outlines: list[list[tuple[Expr, Expr]]], variables: list[Expr]) -> Mechanism:
    return Mechanism(
        slab,
        *map(Panel, outlines),
        load=Pressure(p, label="load"),
        minimise_over=variables,
        groups=[M_x, M_y, lam],
    )


left, right = (x_1, y_2), (a - x_3, y_2)
low, high = (x_1, y_2), (x_1, b - y_4)

slab_rectangle = Lowest(
    {
        "ridge along x": roof(
            [[A, B, left], [B, C, right, left], [C, D, right], [D, A, left, right]], [x_1, y_2, x_3]
        ),
        "ridge along y": roof(
            [[A, B, low, high], [B, C, low], [C, D, high, low], [D, A, high]], [x_1, y_2, y_4]
        ),
    },
    title="Rectangular slab supported on four edges",
    source=f"{NIELSEN}, sections 4.1, 6.1 and 6.2",
)
