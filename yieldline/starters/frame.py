"""A beam is fixed at one end and propped at the other. Replace this text: it opens the appendix."""

import yieldline as yl

L = yl.length("L", "span", typical=6)
M = yl.quantity("M", "sagging yield moment", force=1, length=1, typical=120)
i = yl.ratio("i", "hogging over sagging yield moment", at_least=0, typical=1)
q = yl.quantity("q", "load for each unit of length", force=1, length=-1)
x = yl.length("x", "distance from the fixed end to the hinge", between=(0, L))

left, right = (0, 0), (L, 0)

# Give just enough hinges for one motion. The engine finds how each member moves.
propped_beam = yl.Mechanism(
    yl.Frame(yl.Member(left, right, moment=M, hogging=i * M), fixed=[left], rollers=[right]),
    yl.Hinge(left, label="support"),
    yl.Hinge((x, 0), label="span"),
    load=yl.LineLoad(q, along=[left, right], label="load"),
    minimise_over=[x],
    title="Propped beam",
)
