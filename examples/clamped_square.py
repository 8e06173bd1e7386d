import yieldline as yl

a = yl.length("a", "side", typical=6)
m = yl.force("m", "yield moment of each face, for each unit of width", typical=30)
slab = yl.Slab([(0, 0), (a, 0), (a, a), (0, a)], edges="clamped", sagging=m, hogging=m)

clamped_square = yl.Mechanism(slab, load=yl.Pressure(yl.stress("p", "load")))
