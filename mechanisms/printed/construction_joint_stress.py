"""Jensen 1977, section 4.1: the lower bound for a construction joint."""

from functools import partial
from typing import Any

from sympy import cos, sin, tan

from yieldline import Printed, StressField, SurfaceCondition, Zone
from yieldline.mechanisms._common import phi
from yieldline.mechanisms.construction_joint_stress import beta, c, sigma, state

result = partial(Printed.result, "jensen1977")
normal, shear = -sigma * cos(beta) ** 2, sigma * sin(beta) * cos(beta)


def limited(condition: Any) -> StressField:
    """The prism, loaded until one of the stresses on the joint is of the size c."""
    joint = SurfaceCondition("one stress", condition)
    return StressField(Zone(state, planes=[(beta, joint)], carries=state), load=sigma)


printed = [
    result("4-5", shear, c - normal * tan(phi)),
    result("4-6", -c, normal, mechanism=limited(lambda across, along: [across >= -c])),
    result("4-7", c, shear, mechanism=limited(lambda across, along: [along <= c])),
    result("4-8", shear, c + normal * tan(phi), correction=c - normal * tan(phi)),
    result("4-9", sigma, c * cos(phi) / (cos(beta) * sin(beta - phi))),
]
