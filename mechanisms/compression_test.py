"""A thin prism without tensile strength, whose top slides down one inclined yield line."""

from sympy import cos, pi, sin

from yieldline import Mechanism, ModifiedCoulomb, Pressure, YieldLine, angle, length, stress
from yieldline.mechanisms._common import JENSEN, f_c, phi

b, d = length("b", "width of the prism"), length("d", "thickness of the prism")
p = stress("p", "compressive stress at failure")
beta = angle("beta", "slope of the yield line", between=(0, pi / 2))
alpha = angle("alpha", "angle from the yield line to the motion", between=(-pi / 2, beta))

concrete = ModifiedCoulomb(f_c, 0, phi).plane_stress()

compression_test = Mechanism(
    YieldLine(area=b * d / cos(beta), angle=alpha, material=concrete, label="concrete"),
    load=Pressure(p, area=b * d, moves=sin(beta - alpha), label="compression"),
    minimise_over=[beta, alpha],
    title="Uniaxial compression test",
    source=f"{JENSEN}, example 3.7",
)
