"""A truncated wedge under an inclined load, from which one straight line cuts the loaded end.

One side is square to the loaded facet, and the other flares out by α. The line runs from one
corner of the facet to the opposite side, and the block may move in any direction. The geometry
is reconstructed from the paper's formulas, as our copy lacks the figures.
"""

from sympy import Expr, oo, pi

from yieldline import (
    BalandinGeniev,
    Block,
    Force,
    Lowest,
    Mechanism,
    angle,
    force,
    length,
    ratio,
    towards,
)
from yieldline.mechanisms._common import DOVZHENKO, f_c, lesser_f_t

h_w = length("h_w", "width of the loaded facet", typical=100)
b_w = length("b_w", "thickness of the wedge", typical=150)
alpha = angle("alpha", "flare of one side", at_least=0, below=pi / 2, typical=pi / 6)
beta = angle(
    "beta", "lean of the load towards the flared side", above=-pi / 2, below=pi / 2, typical=pi / 9
)
P = force("P", "load at failure")
d = ratio("d", "distance down a side to the line's end, over the facet's width", between=(0, oo))
k = ratio("k", "velocity across the load over that along it", between=(-oo, oo))

square_corner, flared_corner = (0, 0), (h_w, 0)
along = beta - pi / 2
on_square_side = (0, -d * h_w)
on_flared_side = towards(alpha - pi / 2, d * h_w, flared_corner)


def cut_to(end: tuple[Expr, ...]) -> Mechanism:
    velocity = towards(along + pi / 2, k, start=towards(along))
    return Mechanism(
        Block([square_corner, end, flared_corner], moves=velocity, label="block"),
        surface=[on_square_side, square_corner, flared_corner, on_flared_side],
        material=BalandinGeniev(f_c, lesser_f_t).plane_stress(),
        thickness=b_w,
        load=Force(P, at=(h_w / 2, 0), direction=towards(along), label="load"),
        minimise_over=[d, k],
    )


truncated_wedge = Lowest(
    {"case I": cut_to(on_square_side), "case II": cut_to(on_flared_side)},
    title="Truncated wedge under an inclined load",
    source=f"{DOVZHENKO}, equations 8 and 9",
)
