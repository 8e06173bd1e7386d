"""A simply supported rectangle under uniform load: parabolic moments and a bilinear twist."""

from sympy import oo

from yieldline import (
    Moments,
    Pressure,
    Slab,
    StressField,
    force,
    length,
    stress,
)

m = force("m", "sagging yield moment for each unit of width", typical=40)
m_neg = force("m_neg", "hogging yield moment for each unit of width", at_least=0, typical=10)
p = stress("p", "uniform load")
NIELSEN = (
    "M. P. Nielsen, The Theory of Plasticity for Reinforced Concrete Slabs, "
    "IABSE Reports of the Working Commissions 28, 1979"
)

a, b = length("a", "side along x", typical=7), length("b", "side along y", typical=5)
M_x = force("M_x", "bending moment along x at the centre", between=(-oo, oo))
M_y = force("M_y", "bending moment along y at the centre", between=(-oo, oo))
M_xy = force("M_xy", "twisting moment at the corners", between=(-oo, oo))

corners = [(-a / 2, -b / 2), (a / 2, -b / 2), (a / 2, b / 2), (-a / 2, b / 2)]

slab_moment_field = StressField(
    Slab(corners, edges="simple", sagging=m, hogging=m_neg),
    Moments(
        lambda x, y: (
            M_x * (1 - 4 * x**2 / a**2),
            M_y * (1 - 4 * y**2 / b**2),
            -4 * M_xy * x * y / (a * b),
        )
    ),
    Pressure(p),
    load=p,
    maximise_over=[M_x, M_y, M_xy],
    title="Moment field in a simply supported rectangular slab",
    source=f"{NIELSEN}, section 5.3",
)
