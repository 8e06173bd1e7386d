"""A strut whose concrete has one family of cracks, with a given compression across the strut."""

from sympy import pi

from yieldline import StressField, Zone, angle, group, stress
from yieldline.mechanisms._common import HOANG, f_c
from yieldline.mechanisms._disks import crack, intact

theta = angle("theta", "angle from x to the strut", between=(0, pi / 2), typical=pi / 9)
beta = angle("beta", "angle from x to the cracks", between=(0, pi / 2), typical=pi / 4)
sigma_con = stress("sigma_con", "compression across the strut", between=(0, f_c), default=0)
sigma_c = stress("sigma_c", "compression along the strut")

Delta = group("Delta", "angle from the strut to the cracks", beta - theta)

# In axes along and across the strut.
state = (-sigma_c, -sigma_con, 0)

strut_across_crack = StressField(
    Zone(state, material=intact, planes=[(Delta, crack)], carries=state, label="strut"),
    load=sigma_c,
    groups=[Delta],
    title="Strut that crosses cracks",
    source=f"{HOANG}, equations (4.6), (4.7) and (4.19)",
)
