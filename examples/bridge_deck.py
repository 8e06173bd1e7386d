"""A deck carries its own weight, and a wheel that may stand anywhere along its middle."""

import yieldline as yl

L = yl.length("L", "span", typical=8)
b = yl.length("b", "width", at_least=L / 2, typical=10)
m = yl.force("m", "yield moment of the bottom steel", typical=200)
m_neg = yl.force("m_neg", "yield moment of the top steel", typical=50)
g, P = yl.stress("g", "own weight", typical=9), yl.force("P", "wheel load")
x = yl.length("x", "distance from the wheel to a support", below=L)
R = yl.length("R", "radius of the fan")

corners = [(0, -b / 2), (L, -b / 2), (L, b / 2), (0, b / 2)]
deck = yl.Slab(corners, edges=["free", "simple", "free", "simple"], sagging=m, hogging=m_neg)
weight, wheel = yl.Pressure(g, label="weight"), yl.Force(P, at=(x, 0), label="wheel")
south, north = (x, -b / 2), (x, b / 2)
halves = yl.Panel([corners[0], south, north, corners[3]]), yl.Panel([south, *corners[1:3], north])
fan = yl.Panel.fan((x, 0), R), yl.Panel.rest()

bridge_deck = yl.Lowest(
    {
        "fold": yl.Mechanism(deck, weight, *halves, load=wheel, minimise_over=[x]),
        "fan": yl.Mechanism(deck, weight, *fan, load=wheel, minimise_over=[x, R]),
    },
    title="Bridge deck under a wheel",
)
