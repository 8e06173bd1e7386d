"""What the papers print about materials and bars, each checked on a small mechanism of its own."""

from functools import partial

from sympy import Rational, atan, cos, pi, sin, sqrt, tan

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
from yieldline.mechanisms.printed._jensen_materials import k, phi, prism, section, separates, tie
from yieldline.mechanisms.printed._probes import alpha, field, line, p, sigma, sigma_1, tau, tension

B, B_1979, H, D = "braestrup1981", "braestrup1979", "hoang2000", _dovzhenko.D
s_1, s_2, _ = Printed.stresses
eps_1, eps_2, _ = Printed.strains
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
in_cracked = partial(Printed.state, H, part="it", mechanism=cracked)
square_line, thin_coulomb = line(square), _jensen_materials.thin_coulomb_line
at_corner = separates & (alpha >= phi)
product = s_1 * eps_1 + s_2 * eps_2

# Dovzhenko's F in plane stress, less its constant: T² + m σ.
F = (s_1**2 + s_2**2 - s_1 * s_2) / 3 + _dovzhenko.m * (s_1 + s_2) / 3
compressed = partial(Printed.result, given={sigma_1: 0}, mechanism=prism)
at_37 = {phi: DEGREES_37}

printed = [
    *_jensen_materials.printed,
    # Three papers state the same two conditions.
    *(
        Printed.result(*place, tau, c - sigma * tan(phi), mechanism=section, where=True)
        for place in ((B_1979, "1a"), (B, "1"), (H, "2.5"))
    ),
    *(
        Printed.result(*place, tension, f_t, mechanism=tie, where=separates)
        for place in ((B_1979, "1b"), (B, "4"), (H, "2.10"))
    ),
    compressed(B_1979, "2", p, 2 * c * sqrt(k)),
    compressed(B_1979, "3", (p / (2 * c)) ** 2, (1 + sin(phi)) / (1 - sin(phi))),
    Printed.state(B, "2a", "it", s_1, 2 * c / sqrt(k), where=alpha >= phi, mechanism=thin_coulomb),
    compressed(B, "2b", p, 2 * c * sqrt(k)),
    compressed(B, "3", (p / (2 * c)) ** 2, (1 + sin(phi)) / (1 - sin(phi))),
    Printed.not_derivable(B, "5", "it defines the reinforcement ratio"),
    Printed.state(B, "6a", "it", eps_1, (1 + sin(alpha)) / 2, mechanism=square_line),
    Printed.state(B, "6b", "it", eps_2, -(1 - sin(alpha)) / 2, mechanism=square_line),
    Printed.work(B, "7", "it", product, correction=thickness * product, mechanism=band),
    # 10 defines the ℓ and m of 8.
    *(
        Printed.work(
            B, n, "it", f_c * (ell - m * sin(alpha)) / 2, where=at_corner, mechanism=modified
        )
        for n in ("8", "10a", "10b")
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
    # Mohr's circle of stress is turned as that of strain is.
    Printed.state(
        B,
        "13a",
        "it",
        (s_1 + s_2 + (s_1 - s_2) * sin(alpha)) / 2,
        -f_c * (1 - sin(alpha)) / 2,
        mechanism=square_line,
    ),
    Printed.state(
        B, "13b", "it", (s_1 - s_2) * cos(alpha) / 2, f_c * cos(alpha) / 2, mechanism=square_line
    ),
    Printed.not_derivable(H, "2.1", "it is the general form of a yield condition"),
    hoang("2.2", "it", product, mechanism=cracked, where=True),
    hoang("2.3", "it", thickness * product, mechanism=band),
    Printed.not_derivable(H, "2.4", "it is the flow rule, which the theory assumes"),
    Printed.result(H, "2.6", _jensen_materials.mohr, c * cos(phi), mechanism=prism),
    compressed(H, "2.7", p, 2 * c * cos(phi) / (1 - sin(phi))),
    *(Printed.not_derivable(H, n, "it is taken from tests") for n in ("2.8", "2.13")),
    compressed(H, "2.9", c, p / 4, given={**at_37, sigma_1: 0}),
    Printed.not_derivable(H, "2.12", "it is taken from Zhang's micromechanical model"),
    # With 2.9, his f_c is 4c.
    Printed.result(H, "2.15", tau, 4 * c / 4 - 0.75 * sigma, given=at_37, mechanism=section),
    # Separation, as the line opens without slip.
    Printed.state(H, "2.16", "it", s_1, 0, given={alpha: pi / 2}, mechanism=cracked),
    # Cracks halve the cohesion, so Coulomb's condition gives 2.17 if his f_c is 8c.
    Printed.result(H, "2.17, Coulomb", 4 * sigma_1 + p, 8 * c / 2, given=at_37, mechanism=prism),
    in_cracked("2.17", left=4 * s_1 - s_2, right=f_c / 2, where=True),
    in_cracked("2.18", left=-s_2, right=f_c, where=sin(alpha) <= 0.6),
    in_cracked("2.19", left=s_1, right=0, where=sin(alpha) >= 0.6),
    in_cracked("2.20", left=eps_1, right=(sin(alpha) + 1) / 2),
    in_cracked("2.20, second", left=eps_2, right=(sin(alpha) - 1) / 2),
    hoang(
        "2.21",
        "it",
        (s_1 * (sin(alpha) + 1) + s_2 * (sin(alpha) - 1)) / 2,
        mechanism=cracked,
        where=True,
    ),
    hoang("2.22", "it", f_c * (1 - sin(alpha)) / 4, where=sin(alpha) >= 0.6, mechanism=cracked),
    hoang(
        "2.23", "it", f_c * (7 - 9 * sin(alpha)) / 16, where=sin(alpha) <= 0.6, mechanism=cracked
    ),
    hoang("4.20", "it", 0.5 * c * cos(alpha), mechanism=line(Crack(c / 2, phi))),
    Printed.state(D, "1", "it", F, f_c * _dovzhenko.f_t / 3, mechanism=paraboloid),
    # The ratio of the strains is free of λ.
    Printed.state(D, "2", "it", eps_1 / eps_2, F.diff(s_1) / F.diff(s_2), mechanism=paraboloid),
    dovzhenko("3", "it", equation_3, where=alpha > 0),
    dovzhenko(
        "3, closing",
        "it",
        equation_3,
        where=alpha < 0,
        correction=_dovzhenko.m * (2 * _dovzhenko.B * sqrt(opening**2 + slip**2 / 4) - opening),
    ),
]
