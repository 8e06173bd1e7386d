"""Jensen 1977, chapters 2 and 3: Coulomb's condition, modified or not, and its dissipation."""

from collections.abc import Callable
from functools import partial
from typing import Any

from sympy import Expr, cos, cot, pi, sin, sqrt, tan

from yieldline import Coulomb, Mechanism, ModifiedCoulomb, Printed, SquareLocus, ratio
from yieldline.mechanisms._common import c, f_c, f_t, positive_phi
from yieldline.mechanisms.printed._probes import (
    alpha,
    confined,
    contraction,
    field,
    line,
    p,
    pulled,
    sheared,
    sigma,
    sigma_1,
    squeezed,
    tau,
    tension,
)

J = "jensen1977"
phi = positive_phi
s = sin(phi)
k, sigma_c = (1 + s) / (1 - s), 2 * c * cos(phi) / (1 - s)
first, second = ratio("lambda_1", "a flow multiplier", at_least=0), ratio("lambda_2", "another")
e_1, shortening = (
    ratio("e_1", "a tensile strain"),
    ratio("e_2", "the size of a compressive strain", at_least=0),
)

coulomb, modified = Coulomb(c, phi), ModifiedCoulomb(f_c, f_t, phi)
with_cohesion = ModifiedCoulomb.from_cohesion(c, f_t, phi).plane_strain()
prism = confined(coulomb.plane_strain())
crushed = partial(Printed.result, J, mechanism=prism)
mohr = sigma_1 * (1 + s) / 2 + p * (1 - s) / 2


def about(mechanism: Mechanism) -> Callable[..., Printed]:
    """Makes a claim on the work of the mechanism's one part, or with two sides on its state."""

    def claim(label: str, *sides: Expr, **options: Any) -> Printed:
        make: Callable[..., Printed] = Printed.work if len(sides) == 1 else Printed.state
        return make(J, label, "it", *sides, mechanism=mechanism, **options)

    return claim


up, down = first * (1 + s) / 2, -first * (1 - s) / 2
s_1, s_2, s_3 = Printed.stresses
eps_1, eps_2, eps_3 = Printed.strains
section, tie = sheared(coulomb.plane_strain()), pulled(modified.plane_strain())
# The multipliers of 3-12 are λ₁ + λ₂ and λ₁, which keeps the strains in order.
more = second * (1 + s) / 2
flow = partial(Printed.result, J, mechanism=squeezed(coulomb, up + more, up))
# With λ₁ = 0 the strain is that of one face.
on_one_face = partial(flow, given={first: 0})
separates = f_t < f_c / k
at_point_2 = separates & (shortening <= e_1 / k)
on_face = about(field(coulomb, up, 0, down))
on_edge = about(field(coulomb, up + second * (1 + s) / 2, up, 2 * down - second * (1 - s) / 2))
at_apex = about(field(coulomb, first + second, first, first))
at_corner = about(field(with_cohesion, up + second, down))
in_disk, in_modified_disk = (
    about(field(m.plane_stress(), e_1, -shortening)) for m in (coulomb, modified)
)
coulomb_line, cut_line = about(line(coulomb.plane_strain())), about(line(with_cohesion))
thin_coulomb_line = line(coulomb.plane_stress())
thin_coulomb, thin_modified = about(thin_coulomb_line), about(line(modified.plane_stress()))

# The components of 3-25.
e_x, e_y, shear = 0, sin(alpha), cos(alpha)
greatest_shear = sqrt((e_x - e_y) ** 2 + shear**2)

sliding = (1 - sin(alpha)) / (1 - s) * c * cos(phi)
with_tension = (1 - sin(alpha)) / 2 * f_c + (sin(alpha) - s) / (1 - s) * f_t

printed = [
    *(
        crushed(label, mohr, cos(phi), correction=c * cos(phi))
        for label in ("2-3", "3-3", "3-11", "3-17")
    ),
    Printed.result(J, "2-1", tau, c - sigma * tan(phi), mechanism=section, where=True),
    Printed.not_derivable(J, "2-2", "it is the general form of a condition on a section"),
    crushed("2-4", k * sigma_1 + p, 2 * c * sqrt(k)),
    crushed("2-5", p - sigma_c, -(tan(pi / 4 + phi / 2) ** 2) * sigma_1),
    crushed("2-6", p, sigma_c, given={sigma_1: 0}),
    crushed("2-7", k * sigma_1 + p, sigma_c),
    in_disk("2-8", k * s_1, sigma_c, where=shortening <= e_1 / k),
    crushed("2-9", sigma_1 / (sigma_c / k) + p / sigma_c, 1),
    Printed.result(J, "2-10", tension, f_t, mechanism=tie, where=separates),
    Printed.not_derivable(J, "3-1", "it is the general form of a yield condition"),
    Printed.not_derivable(J, "3-2", "it is the flow rule, which the theory assumes"),
    crushed("3-30", mohr, c * cos(phi)),
    on_one_face("3-4", -contraction, second * (1 - s) / 2, correction=-second * (1 - s) / 2),
    at_apex("3-5", s_1 * eps_1 + s_2 * eps_2 + s_3 * eps_3),
    on_face("3-6", first * (s_1 * (1 + s) / 2 - s_3 * (1 - s) / 2)),
    on_face("3-7", first * c * cos(phi)),
    on_face("3-8", 2 * c * tan(pi / 4 - phi / 2) * up),
    on_one_face("3-9", more - contraction, second * s),
    on_face("3-10", c * cot(phi) * first * s),
    flow("3-12", -contraction, -(2 * first + second) * (1 - s) / 2),
    on_edge("3-13", (2 * first + second) * c * cos(phi)),
    on_edge("3-14", 2 * c * cos(phi) / (1 + s) * (2 * up + second * (1 + s) / 2)),
    on_face("3-15", 2 * c * cos(phi) / (1 + s) * up),
    at_apex("3-16", c * cot(phi) * (3 * first + second)),
    on_one_face("3-18", -contraction, -second * (1 - s) / 2),
    on_one_face("3-19", more + contraction, second),
    Printed.not_derivable(J, "3-20", "the copy lacks it"),
    coulomb_line("3-21", greatest_shear, eps_1 - eps_2),
    on_face("3-22", (up - down) * c * cos(phi)),
    coulomb_line("3-23", (eps_1 - eps_2) * c * cos(phi), given={alpha: phi}),
    coulomb_line("3-24", c * cos(phi) * greatest_shear, given={alpha: phi}),
    # The components, by their two invariants.
    thin_coulomb("3-25", eps_1 + eps_2, e_x + e_y),
    thin_coulomb("3-25, shear", eps_1 * eps_2, e_x * e_y - shear**2 / 4),
    thin_coulomb("3-26", eps_1, (sin(alpha) + 1) / 2),
    thin_coulomb("3-26, second", eps_2, (sin(alpha) - 1) / 2),
    thin_coulomb("3-27", eps_1 / eps_2, (sin(alpha) + 1) / (sin(alpha) - 1)),
    coulomb_line("3-28", c * cos(phi), given={alpha: phi}),
    coulomb_line("3-29", c * cot(phi) * sin(alpha)),
    cut_line("3-31", s_1, f_t, where=f_t < c * cot(phi)),
    Printed.result(J, "3-32", -contraction, 0, mechanism=tie, where=separates),
    about(field(with_cohesion, e_1, 0))("3-33", f_t * e_1),
    cut_line("3-34", f_t, given={alpha: pi / 2}),
    # These strains are answered by stresses that meet both 3-30 and 3-31.
    at_corner(
        "3-35", s_1 * (1 + s) / 2 - s_2 * (1 - s) / 2, c * cos(phi), where=f_t < c * cot(phi)
    ),
    at_corner("3-35, separation", s_1, f_t, where=f_t < c * cot(phi)),
    at_corner("3-36", s_1 * eps_1 + s_2 * eps_2),
    at_corner("3-37", first * c * cos(phi) + second * f_t),
    cut_line(
        "3-38",
        sliding + (sin(alpha) - s) / (1 - sin(alpha)) * f_t,
        correction=sliding + (sin(alpha) - s) / (1 - s) * f_t,
    ),
    about(line(modified.plane_strain()))("3-39", with_tension, where=separates & (alpha >= phi)),
    in_disk("3-40", sigma_c * shortening, where=shortening >= e_1 / k),
    in_disk("3-41", sigma_c / k * e_1, where=shortening <= e_1 / k),
    in_disk("3-42", sigma_c / k * e_1, given={shortening: e_1 / k}, where=True),
    in_disk("3-42, second", sigma_c * shortening, given={shortening: e_1 / k}, where=True),
    in_disk("3-43", sigma_c / k * e_1, given={shortening: 0}),
    thin_coulomb("3-44", sigma_c * (1 - sin(alpha)) / 2, where=alpha <= phi),
    thin_coulomb("3-45", sigma_c * (1 - s) / (1 + s) * (1 + sin(alpha)) / 2, where=alpha >= phi),
    in_modified_disk("3-46", s_1, f_t, where=at_point_2),
    in_modified_disk("3-46, second", s_2, k * f_t - f_c, where=at_point_2),
    in_modified_disk("3-47", f_t * e_1 - (k * f_t - f_c) * shortening, where=at_point_2),
    thin_modified("3-48", f_c * (1 - sin(alpha)) / 2, where=alpha <= phi),
    thin_modified("3-49", with_tension, where=separates & (alpha >= phi)),
    about(field(SquareLocus(f_c).plane_stress(), e_1, -shortening))(
        "3-50", f_c * (e_1 + shortening - (e_1 - shortening)) / 2
    ),
    about(line(SquareLocus(f_c).plane_stress()))("3-51", f_c * (1 - sin(alpha)) / 2),
]
