"""A beam without stirrups as an arch: one strut between two nodes in hydrostatic pressure."""

from typing import Any

from sympy import cos, pi, sin

from yieldline import Force, StressField, Zone, angle, force, length, stress
from yieldline.mechanisms._disks import intact

a = length("a", "clear shear span", at_least=0, typical=300)
b, h = length("b", "width of the web", typical=200), length("h", "depth of the beam", typical=500)
V = force("V", "shear capacity")
theta = angle("theta", "slope of the strut", between=(0, pi / 2))
sigma_c = stress("sigma_c", "compression in the strut and the nodes", at_least=0)

# The strut runs between the inner edges of the plates. Each node is a right triangle on its end.
width = h * cos(theta) - a * sin(theta)
x_0, y_0 = width * sin(theta), width * cos(theta)
foot = [(0, 0), (-x_0, 0), (-x_0, y_0)]
head = [(a, h), (a + x_0, h), (a + x_0, h - y_0)]


def arch(planes: Any = (), free: Any = (theta, sigma_c), **words: Any) -> StressField:
    """The bottom bars, which do not yield, and the compression zone hold the nodes' backs."""
    strut, pressure = [foot[0], head[2], head[0], foot[2]], (-sigma_c, -sigma_c, 0)
    return StressField(
        Zone(
            (-sigma_c, 0), angle=theta, corners=strut, material=intact, planes=planes, label="strut"
        ),
        Zone(pressure, corners=foot, material=intact, label="lower node"),
        Zone(pressure, corners=head, material=intact, label="upper node"),
        Force(V, at=(a + x_0 / 2, h), direction=(0, -1), label="load"),
        supports=[foot[:2], foot[1:], head[1:]],
        thickness=b,
        load=V,
        maximise_over=free,
        subject_to=[width >= 0],
        **words,
    )
