"""A prism in uniform compression, limited by sliding in an inclined joint alone."""

from sympy import pi

from yieldline import Crack, StressField, Zone, angle, stress
from yieldline.mechanisms._common import JENSEN, phi

# A joint no steeper than its angle of friction never slides.
beta = angle(
    "beta", "slope of the joint to the cross-section", above=phi, below=pi / 2, typical=pi / 3
)
c = stress("c", "cohesion of the joint", typical=3)
sigma = stress("sigma", "compressive stress at failure")

state = (0, -sigma, 0)

construction_joint_stress = StressField(
    Zone(state, planes=[(beta, Crack(c, phi))], carries=state, label="prism"),
    load=sigma,
    title="Uniform stress across a construction joint",
    source=f"{JENSEN}, section 4.1",
)
