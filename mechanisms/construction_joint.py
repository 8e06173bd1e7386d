"""A prism in compression with an inclined construction joint.

Either the top slides down the joint, or the concrete itself fails along a line of any slope.
"""

from sympy import cos, pi, sin

from yieldline import Lowest, Mechanism, ModifiedCoulomb, Pressure, YieldLine, angle, length, stress
from yieldline.mechanisms._common import JENSEN, f_c, phi

b, d = length("b", "width of the prism"), length("d", "thickness of the prism")
beta = angle("beta", "slope of the joint to the cross-section", at_least=0, below=pi / 2)
c = stress("c", "cohesion of the joint")
f_t = stress("f_t", "tensile strength of the joint", at_least=0, default=0)
sigma = stress("sigma", "compressive stress at failure")
alpha = angle("alpha", "angle from the yield line to the motion", between=(-pi / 2, pi / 2))
theta = angle("theta", "slope of a yield line in the concrete", between=(0, pi / 2))

joint = ModifiedCoulomb.from_cohesion(c, f_t, phi).plane_strain()
concrete = ModifiedCoulomb(f_c, 0, phi).plane_strain()

in_joint = Mechanism(
    YieldLine(area=b * d / cos(beta), angle=alpha, material=joint, label="joint"),
    load=Pressure(sigma, area=b * d, moves=sin(beta - alpha), label="compression"),
    minimise_over=[alpha],
)
in_body = Mechanism(
    YieldLine(area=b * d / cos(theta), angle=alpha, material=concrete, label="concrete"),
    load=Pressure(sigma, area=b * d, moves=sin(theta - alpha), label="compression"),
    minimise_over=[theta, alpha],
)

construction_joint = Lowest(
    {"joint": in_joint, "body": in_body},
    title="Prism with an inclined construction joint",
    source=f"{JENSEN}, chapter 4",
)
