"""An inner bay of a flat slab folds along a row of columns, or breaks in a fan on each column."""

import yieldline as yl

B = yl.length("B", "shorter span", typical=6)
L = yl.length("L", "longer span", at_least=B, typical=7)
m = yl.force("m", "yield moment of the bottom steel", typical=40)
m_neg = yl.force("m_neg", "yield moment of the top steel", typical=60)
p = yl.stress("p", "load")
R = yl.length("R", "radius of the fan", below=B / 2)

column, south, north = (0, 0), (0, -B / 2), (0, B / 2)
corners = [(-L / 2, -B / 2), (L / 2, -B / 2), (L / 2, B / 2), (-L / 2, B / 2)]
bay = yl.Slab(corners, edges="symmetry", columns=[column], sagging=m, hogging=m_neg)
half = yl.Panel([south, *corners[1:3], north], axis=[south, north], turns=1, label="half")
fan = yl.Panel.fan(column, R, label="fan")

flat_slab = yl.Lowest(
    {
        "folding": yl.Mechanism(bay, *half.around(2), load=yl.Pressure(p)),
        "fan": yl.Mechanism(bay, fan, yl.Panel.rest(), load=yl.Pressure(p), minimise_over=[R]),
    },
    title="Inner bay of a flat slab",
)
