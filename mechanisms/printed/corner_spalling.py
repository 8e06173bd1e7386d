"""Jensen 1977, sections 6.2, 6.3.2 and 6.4."""

from sympy import Dummy

from yieldline import Printed, SquareLocus, StressField, Zone, ratio, stress
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import sigma_y, signed
from yieldline.mechanisms.corner_spalling import P, b

J = "jensen1977"

# A sloping strut with free sides, whose shear follows from equilibrium alone.
slope, push = ratio("s", "slope of the strut"), stress("p", "compression along x")
shear = signed("tau_xy", "shear stress")
corners = [(0, 0), (b, b * slope), (b, b * slope + b), (0, b)]
strut = StressField(
    Zone((-push, sigma_y, shear), corners=corners, material=SquareLocus(f_c).plane_stress()),
    supports=[corners[1:3], [corners[3], corners[0]]],
    from_equilibrium=[sigma_y, shear],
    load=push,
)
# Its stress function, which vanishes with its gradient along a free side.
x, y = Dummy(), Dummy()
psi = -push * (y - slope * x) ** 2 / 2

printed = [
    Printed.result(J, "6-1, normal", sigma_y, psi.diff(x, 2), mechanism=strut),
    Printed.result(J, "6-1", shear, psi.diff(x, y), correction=-psi.diff(x, y), mechanism=strut),
    Printed.result(J, "6-30", P, b**2 * f_c / 2),
    *(
        Printed.not_derivable(J, label, "it is a fit to tests; see yieldline.empirical")
        for label in ("6-31", "6-32", "6-33", "7-12")
    ),
]
