"""A vehicle strikes the top of an endless concrete barrier, which has a beam along that top."""

from sympy import oo

import yieldline as yl

H = yl.length("H", "height", typical=0.9)
L_t = yl.length("L_t", "length that is struck", typical=1.07)
M_b = yl.quantity("M_b", "yield moment of the beam", force=1, length=1, typical=20)
M_w = yl.quantity(
    "M_w", "yield moment of the whole wall's level bars", force=1, length=1, typical=40
)
M_c = yl.force("M_c", "yield moment of the upright bars, for each unit of length", typical=70)
F = yl.force("F", "force of the impact")
L_c = yl.length("L_c", "length that breaks", at_least=L_t)

outline, steel = [(-oo, 0), (oo, 0), (oo, H), (-oo, H)], (M_w / H, M_c)
half = yl.Panel([(0, 0), (L_c / 2, H), (0, H)], label="half")

barrier = yl.Mechanism(
    yl.Slab(outline, edges=["clamped", "free", "free", "free"], sagging=steel, hogging=steel),
    yl.Member((-oo, H), (oo, H), moment=M_b),
    half,
    half.mirrored(),
    yl.Panel.rest(),
    load=yl.LineLoad(F / L_t, along=[(-L_t / 2, H), (L_t / 2, H)], label="impact"),
    minimise_over=[L_c],
    title="Barrier with a beam along its top",
)
