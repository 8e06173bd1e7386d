"""Symbols and sources that several declarations share."""

from sympy import Rational, atan, oo, pi, sin

from yieldline import angle, force, group, ratio, stress

f_c = stress("f_c", "compressive strength of the concrete", typical=30)
f_t = stress("f_t", "tensile strength of the concrete", at_least=0, default=0, typical=2)
f_y = stress("f_y", "yield stress of the steel", typical=500)
phi = angle("phi", "angle of friction", at_least=0, below=pi / 2, default=atan(Rational(3, 4)))
# Without friction Coulomb's condition has no apex.
positive_phi = angle("phi", "angle of friction", above=0, below=pi / 2, default=phi.facts.default)
c = stress("c", "cohesion", typical=4)
lesser_f_t = stress(
    "f_t", "tensile strength of the concrete", between=(0, f_c), default=0, typical=2
)
nu = ratio("nu", "effectiveness factor on the concrete's strengths", at_most=1, default=1)
rho = ratio("rho", "steel area over the area of the plane", between=(0, 1), typical=0.01)
sigma_n = stress("sigma_n", "normal stress, tension positive", between=(-oo, oo), default=0)

# Moments for each unit of width are forces.
m = force("m", "sagging yield moment for each unit of width", typical=40)
m_neg = force("m_neg", "hogging yield moment for each unit of width", at_least=0, typical=10)
m_x = force("m_x", "sagging yield moment of the bars along x, for each unit of width", typical=40)
m_y = force("m_y", "sagging yield moment of the bars along y, for each unit of width", typical=30)
p = stress("p", "uniform load")

t = group("t", "strength ratio", f_t / f_c)

# Sliding alone limits the strength in tension. A greater f_t would be no tensile strength.
f_t_is_attainable = f_t <= f_c * (1 - sin(phi)) / (1 + sin(phi))

JENSEN = (
    "B. C. Jensen, Some Applications of Plastic Analysis to Plain and Reinforced Concrete, "
    "Report 123, Institute of Building Design, Technical University of Denmark, 1977"
)
HOANG = (
    "L. C. Hoang, Yield Conditions for Cracked Reinforced Concrete Disks, Report R 66, "
    "Department of Structural Engineering and Materials, Technical University of Denmark, 2000"
)
DOVZHENKO = (
    "O. O. Dovzhenko, V. V. Pohribnyi, I. S. Usenko, O. O. Mal'ovana and M. K. Akopyan, Concrete "
    "Elements Strength under the Shear Action According to the Variation Method in the Theory of "
    "Plasticity and Tests, Theoretical & Applied Science 12 (44), 2016"
)
NIELSEN = (
    "M. P. Nielsen, The Theory of Plasticity for Reinforced Concrete Slabs, "
    "IABSE Reports of the Working Commissions 28, 1979"
)
BRAESTRUP = (
    "M. W. Braestrup, Punching Shear in Concrete Slabs, "
    "IABSE Reports of the Working Commissions 28, 1979"
)
BRAESTRUP_1981 = (
    "M. W. Braestrup, Structural Concrete as a Plastic Material, "
    "IABSE Reports of the Working Commissions 34, 1981"
)
