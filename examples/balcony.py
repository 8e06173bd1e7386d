import yieldline as yl

a, b = yl.length("a", "length", typical=6), yl.length("b", "width", typical=4)
m = yl.force("m", "yield moment for each unit of width", typical=30)
edges = ["simple", "simple", "free", "simple"]
slab = yl.Slab([(0, 0), (a, 0), (a, b), (0, b)], edges=edges, sagging=m, hogging=m)

balcony = yl.Mechanism(slab, load=yl.Pressure(yl.stress("p", "load")))
