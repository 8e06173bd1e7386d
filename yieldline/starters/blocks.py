"""The web of a beam fails in shear. Replace this text: it opens the appendix."""

import yieldline as yl

a = yl.length("a", "clear shear span", typical=1000)
b, h = yl.length("b", "width", typical=200), yl.length("h", "depth", typical=500)
f_c = yl.stress("f_c", "compressive strength of the concrete", typical=30)
f_y = yl.stress("f_y", "yield stress of the stirrups", typical=500)
rho = yl.ratio("rho", "ratio of stirrups", between=(0, 1), typical=0.006)
V = yl.force("V", "shear capacity")
x = yl.length("x", "length that the yield line covers", between=(0, a))

# Give each block's corners in order, and its motion. A face that two share is a yield line.
web = yl.Mechanism(
    yl.Block([(-h, 0), (0, 0), (x, h), (-h, h)], label="support"),
    yl.Block([(0, 0), (a + h, 0), (a + h, h), (x, h)], moves=(0, -1), label="span"),
    yl.SmearedSteel(ratio=rho, yield_stress=f_y, direction=(0, 1), label="stirrups"),
    material=yl.SquareLocus(f_c).plane_stress(),
    thickness=b,
    load=yl.Force(V, at=(a + h / 2, h), direction=(0, -1), label="load"),
    minimise_over=[x],
    groups=[yl.group("Phi", "degree of reinforcement", rho * f_y / f_c)],
    title="Shear in a web",
)
