"""A prism in uniform compression, with the same joint and concrete as in the upper bound."""

from sympy import pi

from yieldline import ModifiedCoulomb, StressField, Zone, angle, stress
from yieldline.mechanisms._common import JENSEN, f_c, phi

beta = angle(
    "beta", "slope of the joint to the cross-section", at_least=0, below=pi / 2, typical=pi / 3
)
c = stress("c", "cohesion of the joint", typical=3)
f_t = stress("f_t", "tensile strength of the joint", at_least=0, default=0, typical=2)
sigma = stress("sigma", "compressive stress at failure")

joint = ModifiedCoulomb.from_cohesion(c, f_t, phi).plane_strain()
concrete = ModifiedCoulomb(f_c, 0, phi).plane_strain()
state = (0, -sigma, 0)

construction_joint_prism = StressField(
    Zone(state, material=concrete, planes=[(beta, joint)], carries=state, label="prism"),
    load=sigma,
    title="Uniform stress in a prism with a construction joint",
    source=f"{JENSEN}, chapter 4",
)
