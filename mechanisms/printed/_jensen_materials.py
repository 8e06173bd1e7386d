"""Jensen 1977, chapters 2 and 3: Coulomb's condition, modified or not, and its dissipation."""

from collections.abc import Callable
from functools import partial

from sympy import cos, cot, pi, sin, tan

from yieldline import Coulomb, Mechanism, ModifiedCoulomb, Printed, SquareLocus, ratio
from yieldline.mechanisms._common import c, f_c, f_t, positive_phi
from yieldline.mechanisms.printed._probes import alpha, confined, field, line, p, sigma_1

J = "jensen1977"
phi = positive_phi
s = sin(phi)
k, sigma_c = (1 + s) / (1 - s), 2 * c * cos(phi) / (1 - s)
first, second = ratio("lambda_1", "a flow multiplier"), ratio("lambda_2", "another")
e_1, shortening = ratio("e_1", "a tensile strain"), ratio("e_2", "the size of a compressive strain")

coulomb, modified = Coulomb(c, phi), ModifiedCoulomb(f_c, f_t, phi)
with_cohesion = ModifiedCoulomb.from_cohesion(c, f_t, phi).plane_strain()
prism = confined(coulomb.plane_strain())
crushed = partial(Printed.result, J, mechanism=prism)
mohr = sigma_1 * (1 + s) / 2 + p * (1 - s) / 2


def about(mechanism: Mechanism) -> Callable[..., Printed]:
    return lambda label, formula, **options: Printed.work(
        J, label, "it", formula, mechanism=mechanism, **options
    )


up, down = first * (1 + s) / 2, -first * (1 - s) / 2
on_face = about(field(coulomb, up, 0, down))
on_edge = about(field(coulomb, up + second * (1 + s) / 2, up, 2 * down - second * (1 - s) / 2))
at_apex = about(field(coulomb, first + second, first, first))
at_corner = about(field(with_cohesion, up + second, down))
in_disk, in_modified_disk = (
    about(field(m.plane_stress(), e_1, -shortening)) for m in (coulomb, modified)
)
coulomb_line, cut_line = about(line(coulomb.plane_strain())), about(line(with_cohesion))
thin_coulomb, thin_modified = (about(line(m.plane_stress())) for m in (coulomb, modified))

sliding = (1 - sin(alpha)) / (1 - s) * c * cos(phi)
with_tension = (1 - sin(alpha)) / 2 * f_c + (sin(alpha) - s) / (1 - s) * f_t

printed = [
    *(
        crushed(label, mohr, cos(phi), correction=c * cos(phi))
        for label in ("2-3", "3-3", "3-11", "3-17")
    ),
    *(Printed.not_derivable(J, label, "it states the hypothesis") for label in ("2-1", "2-10")),
    crushed("2-5", p - sigma_c, -(tan(pi / 4 + phi / 2) ** 2) * sigma_1),
    crushed("2-6", p, sigma_c, given={sigma_1: 0}),
    crushed("2-7", k * sigma_1 + p, sigma_c),
    # 2-8 gives the tensile strength that 2-9 is written in.
    *(crushed(label, sigma_1 / (sigma_c / k) + p / sigma_c, 1) for label in ("2-8", "2-9")),
    crushed("3-30", mohr, c * cos(phi)),
    # The strains of 3-4, by the work that 3-10 gives them.
    on_face("3-4", c * cot(phi) * (up - down), correction=c * cot(phi) * (up + down)),
    on_face("3-7", first * c * cos(phi)),
    on_face("3-8", 2 * c * tan(pi / 4 - phi / 2) * up),
    on_face("3-10", c * cot(phi) * first * s),
    on_edge("3-13", (2 * first + second) * c * cos(phi)),
    on_edge("3-14", 2 * c * cos(phi) / (1 + s) * (2 * up + second * (1 + s) / 2)),
    on_face("3-15", 2 * c * cos(phi) / (1 + s) * up),
    at_apex("3-16", c * cot(phi) * (3 * first + second)),
    on_face("3-22", (up - down) * c * cos(phi)),
    coulomb_line("3-28", c * cos(phi), given={alpha: phi}),
    coulomb_line("3-29", c * cot(phi) * sin(alpha)),
    about(field(with_cohesion, e_1, 0))("3-33", f_t * e_1),
    cut_line("3-34", f_t, given={alpha: pi / 2}),
    at_corner("3-37", first * c * cos(phi) + second * f_t),
    cut_line(
        "3-38",
        sliding + (sin(alpha) - s) / (1 - sin(alpha)) * f_t,
        correction=sliding + (sin(alpha) - s) / (1 - s) * f_t,
    ),
    about(line(modified.plane_strain()))("3-39", with_tension),
    in_disk("3-40", sigma_c * shortening, where=shortening >= e_1 / k),
    in_disk("3-41", sigma_c / k * e_1, where=shortening <= e_1 / k),
    thin_coulomb("3-44", sigma_c * (1 - sin(alpha)) / 2, where=alpha <= phi),
    thin_coulomb("3-45", sigma_c * (1 - s) / (1 + s) * (1 + sin(alpha)) / 2, where=alpha >= phi),
    in_modified_disk("3-47", f_t * e_1 - (k * f_t - f_c) * shortening),
    thin_modified("3-48", f_c * (1 - sin(alpha)) / 2, where=alpha <= phi),
    thin_modified("3-49", with_tension),
    about(field(SquareLocus(f_c).plane_stress(), e_1, -shortening))(
        "3-50", f_c * (e_1 + shortening - (e_1 - shortening)) / 2
    ),
    about(line(SquareLocus(f_c).plane_stress()))("3-51", f_c * (1 - sin(alpha)) / 2),
]
