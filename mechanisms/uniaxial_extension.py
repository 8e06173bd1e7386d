"""A cube that is pulled along one axis, and held so that it cannot strain sideways."""

from yieldline import Coulomb, Mechanism, Pressure, StrainField, length, stress
from yieldline.mechanisms._common import JENSEN, c, positive_phi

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
