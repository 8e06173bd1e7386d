"""A cube that is pulled along one axis, and held so that it cannot strain sideways."""

from sympy import Rational, atan, pi

from yieldline import (
    Coulomb,
    Mechanism,
    Pressure,
    StrainField,
    angle,
    length,
    stress,
)

positive_phi = angle(
    "phi", "angle of friction", above=0, below=pi / 2, default=atan(Rational(3, 4))
)
c = stress("c", "cohesion", typical=4)
JENSEN = (
    "B. C. Jensen, Some Applications of Plastic Analysis to Plain and Reinforced Concrete, "
    "Report 123, Institute of Building Design, Technical University of Denmark, 1977"
)

a = length("a", "side of the cube", typical=100)
sigma = stress("sigma", "tensile stress at failure")

uniaxial_extension = Mechanism(
    StrainField(
        volume=a**3, strains=(1 / a, 0, 0), material=Coulomb(c, positive_phi), label="cube"
    ),
    load=Pressure(sigma, area=a**2, moves=1, label="tension"),
    title="Uniaxial extension of a restrained cube",
    source=f"{JENSEN}, example 3.1",
)
