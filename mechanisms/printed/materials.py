"""What the papers print about materials and bars, each checked on a small mechanism of its own."""

from functools import partial

from sympy import Rational, atan, cos, pi, sin, sqrt

from yieldline import (
    BalandinGeniev,
    Bar,
    Block,
    Crack,
    CrackedConcrete,
    Force,
    Mechanism,
    ModifiedCoulomb,
    Printed,
    SmearedSteel,
    SquareLocus,
    angle,
    force,
    length,
    ratio,
    towards,
)
from yieldline.mechanisms._common import c, f_c, f_t, f_y, rho
from yieldline.mechanisms.printed import _dovzhenko, _jensen_materials
from yieldline.mechanisms.printed._jensen_materials import k, phi, prism
from yieldline.mechanisms.printed._probes import alpha, field, line, p, sigma_1

B, H, D = "braestrup1981", "hoang2000", _dovzhenko.D
DEGREES_37 = atan(Rational(3, 4))
square = SquareLocus(f_c).plane_stress()

# Braestrup's band, by its thickness over that of the body.
thickness = ratio("Delta", "thickness of the band")
e_1, e_2 = (1 + sin(alpha)) / (2 * thickness), -(1 - sin(alpha)) / (2 * thickness)
band = field(square, e_1, e_2, volume=thickness)
ell, m = 1 - (k - 1) * f_t / f_c, 1 - (k + 1) * f_t / f_c
modified = line(ModifiedCoulomb(f_c, f_t, phi).plane_strain())
thin = line(ModifiedCoulomb(f_c, f_t, phi).plane_stress())

w, T = length("w", "length of the line"), force("T", "yield force of a bar")
beta = angle("beta", "angle from the line to the bars", above=0, below=pi)
reinforced = Mechanism(
    Block([(0, 0), (w, 0), (w, w), (0, w)], moves=towards(alpha)),
    Bar(
        yield_force=T,
        along=[towards(beta, r * w / 4, (w / 2, 0)) for r in (-1, 1)],
        tension_only=True,
    ),
    SmearedSteel(ratio=rho, yield_stress=f_y, direction=towards(beta), tension_only=True),
    body=[(0, -w), (w, -w), (w, w), (0, w)],
    material=square,
    thickness=w,
    load=Force(force("P", "any load"), moves=1),
)
stretched = cos(beta - alpha)

cracked = line(CrackedConcrete(f_c).plane_stress())
paraboloid = line(BalandinGeniev(f_c, _dovzhenko.f_t).plane_stress())
opening, slip = sin(alpha), cos(alpha)
equation_3 = _dovzhenko.m * (2 * _dovzhenko.B * sqrt(1 + (slip / opening) ** 2 / 4) - 1) * opening
hoang, dovzhenko = partial(Printed.work, H), partial(Printed.work, D, mechanism=paraboloid)

printed = [
    *_jensen_materials.printed,
    Printed.result(B, "2b", p, 2 * c * sqrt(k), given={sigma_1: 0}, mechanism=prism),
    # The strains of 6, by their work under the stresses (0, −f_c).
    Printed.work(B, "6", "it", thickness * e_2 * -f_c, mechanism=band),
    Printed.work(B, "7", "it", e_2 * -f_c, correction=thickness * e_2 * -f_c, mechanism=band),
    # 10 defines the ℓ and m of 8.
    *(
        Printed.work(B, n, "it", f_c * (ell - m * sin(alpha)) / 2, mechanism=modified)
        for n in ("8", "10")
    ),
    Printed.work(B, "9", "it", f_c * (1 - sin(alpha)) / 2, where=alpha <= phi, mechanism=thin),
    Printed.work(B, "11", "bar", T * stretched, where=stretched >= 0, mechanism=reinforced),
    Printed.work(
        B,
        "12",
        "smeared steel",
        w**2 * rho * f_y * stretched * sin(beta),
        where=stretched >= 0,
        mechanism=reinforced,
    ),
    # The stresses of 13, by their work on the jump.
    Printed.work(
        B,
        "13",
        "it",
        -f_c * (1 - sin(alpha)) / 2 * sin(alpha) + f_c * cos(alpha) / 2 * cos(alpha),
        mechanism=line(square),
    ),
    Printed.not_derivable(B, "14", "it proposes a yield condition, which is ParabolicEnvelope"),
    # Cracks halve the cohesion, so his f_c is 8c.
    Printed.result(H, "2.17", 4 * sigma_1 + p, 8 * c / 2, given={phi: DEGREES_37}, mechanism=prism),
    *(Printed.not_derivable(H, n, "it states the yield condition") for n in ("2.18", "2.19")),
    hoang("2.22", "it", f_c * (1 - sin(alpha)) / 4, where=sin(alpha) >= 0.6, mechanism=cracked),
    hoang(
        "2.23", "it", f_c * (7 - 9 * sin(alpha)) / 16, where=sin(alpha) <= 0.6, mechanism=cracked
    ),
    hoang("4.20", "it", 0.5 * c * cos(alpha), mechanism=line(Crack(c / 2, phi))),
    Printed.not_derivable(D, "1", "it states the yield condition, which is BalandinGeniev"),
    Printed.not_derivable(D, "2", "it states the flow rule"),
    dovzhenko("3", "it", equation_3, where=alpha > 0),
    dovzhenko(
        "3, closing",
        "it",
        equation_3,
        where=alpha < 0,
        correction=_dovzhenko.m * (2 * _dovzhenko.B * sqrt(opening**2 + slip**2 / 4) - opening),
    ),
]
