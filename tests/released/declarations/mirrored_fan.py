"""A point load on an endless slab breaks it into two half cones."""

from sympy import pi

import yieldline as yl

m = yl.force("m", "sagging yield moment for each unit of width", typical=30)
m_neg = yl.force("m_neg", "hogging yield moment for each unit of width", typical=10)
R, P = yl.length("R", "radius of the fan", typical=2), yl.force("P", "point load")

half = yl.Panel.fan((0, 0), R, between=(0, pi), label="half")

mirrored_fan = yl.Mechanism(
    yl.Slab(sagging=m, hogging=m_neg),
    half,
    half.mirrored((0, 1)),
    yl.Panel.rest(),
    load=yl.Force(P, at=(0, 0)),
)
