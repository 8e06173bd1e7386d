import yieldline as yl

R, h = yl.length("R", "radius", typical=3), yl.length("h", "depth", typical=0.2)
f_c = yl.stress("f_c", "concrete strength", typical=30)
delta = yl.length("delta", "deflection at the centre", at_least=0, typical=0.05)

plain = yl.Section(depth=h, concrete=f_c)
slab = yl.Slab(radius=R, edges="simple", section=plain, deflection=delta, restrained=True)

arching_circle = yl.Mechanism(
    slab,
    yl.Panel.fan((0, 0), R, label="cone"),
    load=yl.Pressure(yl.stress("p", "load"), label="load"),
)
