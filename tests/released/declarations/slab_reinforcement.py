"""The least yield moments, of bars along x and y, that carry given moments at one point."""

from sympy import oo

from yieldline import Design, Moments, Slab, force

NIELSEN = (
    "M. P. Nielsen, The Theory of Plasticity for Reinforced Concrete Slabs, "
    "IABSE Reports of the Working Commissions 28, 1979"
)

m_x = force("m_x", "bending moment along x, sagging positive", between=(-oo, oo), typical=30)
m_y = force("m_y", "bending moment along y, sagging positive", between=(-oo, oo), typical=-10)
m_xy = force("m_xy", "twisting moment", between=(-oo, oo), typical=15)
bottom = [force(f"m_F{s}", f"yield moment of the bottom bars along {s}", at_least=0) for s in "xy"]
top = [force(f"m_F{s}_prime", f"yield moment of the top bars along {s}", at_least=0) for s in "xy"]
total = force("m_total", "sum of the four yield moments")

slab_reinforcement = Design(
    Slab(sagging=bottom, hogging=top),
    Moments((m_x, m_y, m_xy)),
    total=total,
    minimise_over=[*bottom, *top],
    title="Least reinforcement for given moments in a slab",
    source=f"{NIELSEN}, section 3.3",
)
