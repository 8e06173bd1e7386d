"""A portal frame with fixed feet fails in its beam, by swaying, or in both ways at once."""

import yieldline as yl

L, h = yl.length("L", "span", typical=8), yl.length("h", "height", typical=4)
M_b = yl.quantity("M_b", "yield moment of the beam", force=1, length=1, typical=150)
M_c = yl.quantity("M_c", "yield moment of the columns", force=1, length=1, typical=100)
r = yl.ratio("r", "horizontal load over vertical load", typical=0.6)
P = yl.force("P", "vertical load")

A, B, C, D, E = (0, 0), (0, h), (L / 2, h), (L, h), (L, 0)
frame = yl.Frame(
    yl.Member(A, B, moment=M_c),
    yl.Member(B, D, moment=M_b),
    yl.Member(D, E, moment=M_c),
    fixed=[A, E],
)
loads = [yl.Force(P, at=C, label="roof"), yl.Force(r * P, at=B, direction=(1, 0), label="wind")]


def hinged_at(*points):
    return yl.Mechanism(frame, *map(yl.Hinge, points), load=loads)


portal_frame = yl.Lowest(
    {"beam": hinged_at(B, C, D), "sway": hinged_at(A, B, D, E), "combined": hinged_at(A, C, D, E)},
    title="Portal frame",
)
