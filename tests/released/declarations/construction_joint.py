"""A tall prism in compression with an inclined construction joint.

Either the top slides down the joint, or the concrete itself fails along a line of any slope.
The geometry is reconstructed from Jensen's text and formulas, as our copy lacks the figures.
"""

from sympy import Expr, Rational, atan, pi, tan

from yieldline import (
    Block,
    Lowest,
    Mechanism,
    ModifiedCoulomb,
    Pressure,
    angle,
    length,
    stress,
    towards,
)

f_c = stress("f_c", "compressive strength of the concrete", typical=30)
phi = angle("phi", "angle of friction", at_least=0, below=pi / 2, default=atan(Rational(3, 4)))
JENSEN = (
    "B. C. Jensen, Some Applications of Plastic Analysis to Plain and Reinforced Concrete, "
    "Report 123, Institute of Building Design, Technical University of Denmark, 1977"
)

b = length("b", "width of the prism", typical=150)
d = length("d", "thickness of the prism", typical=150)
beta = angle(
    "beta", "slope of the joint to the cross-section", at_least=0, below=pi / 2, typical=pi / 3
)
c = stress("c", "cohesion of the joint", typical=3)
f_t = stress("f_t", "tensile strength of the joint", at_least=0, default=0, typical=2)
sigma = stress("sigma", "compressive stress at failure")
alpha = angle("alpha", "angle from the yield line to the motion", between=(0, pi / 2))
theta = angle("theta", "slope of a yield line in the concrete", between=(0, pi / 2))


def sliding(slope: Expr, material: ModifiedCoulomb, label: str, free: list[Expr]) -> Mechanism:
    foot, head = (0, 0), (b, b * tan(slope))
    top = [(b, head[1] + b / 2), (0, head[1] + b / 2)]
    return Mechanism(
        Block([foot, head, *top], moves=towards(pi + slope - alpha), label=label),
        Block([foot, (0, -b / 2), (b, -b / 2), head], label=label),
        material=material.plane_strain(),
        thickness=d,
        load=Pressure(sigma, on=top, label="compression"),
        minimise_over=free,
    )


construction_joint = Lowest(
    {
        "joint": sliding(beta, ModifiedCoulomb.from_cohesion(c, f_t, phi), "joint", [alpha]),
        "body": sliding(theta, ModifiedCoulomb(f_c, 0, phi), "concrete", [theta, alpha]),
    },
    title="Prism with an inclined construction joint",
    source=f"{JENSEN}, chapter 4",
)
