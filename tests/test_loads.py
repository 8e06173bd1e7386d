"""Loads that vary, couples, and loads on part of a fan, each against statics by hand."""

import math

import pytest
from support import load_of
from sympy import oo, pi, sin, sqrt

import yieldline as yl

a, b, t = yl.length("a", "span"), yl.length("b", "width"), yl.length("t", "thickness")
m, n = yl.force("m", "sagging"), yl.force("n", "hogging")
M, C = (yl.quantity(name, "moment", force=1, length=1) for name in "MC")
p, c, P = yl.stress("p", "load"), yl.stress("c", "cohesion"), yl.force("P", "load")
w = yl.quantity("w", "line load", force=1, length=-1)
gamma = yl.quantity("gamma", "weight", force=1, length=-3)
x = yl.length("x", "place", between=(0, a))
CORNERS = [(0, 0), (a, 0), (a, b), (0, b)]


def one_way(load):
    return yl.Mechanism(
        yl.Slab(CORNERS, edges=["free", "simple"] * 2, sagging=m),
        yl.Panel([(0, 0), (x, 0), (x, b), (0, b)]),
        yl.Panel([(x, 0), (a, 0), (a, b), (x, b)]),
        load=load,
        minimise_over=[x],
    )


def beam(load):
    frame = yl.Frame(yl.Member((0, 0), (a, 0), moment=M), pinned=[(0, 0)], rollers=[(a, 0)])
    return yl.Mechanism(frame, yl.Hinge((x, 0)), load=load, minimise_over=[x])


def overturning(load):
    wall = yl.Block(CORNERS, turns=-1 / b, about=(a, 0))
    sand = yl.Coulomb(0, pi / 6).plane_strain()
    surface = [(-oo, 0), (0, 0), (0, b), (a, b), (a, 0), (oo, 0)]
    rest = {"material": sand, "thickness": t, "surface": surface}
    return yl.Mechanism(wall, yl.Weight(gamma), load=load, **rest)


def cone(load):
    slab = yl.Slab(radius=a, edges="simple", sagging=m)
    return yl.Mechanism(slab, yl.Panel.fan((0, 0), a), load=load)


def cantilever(load):
    slab = yl.Slab(CORNERS, edges=["free"] * 3 + ["clamped"], sagging=m, hogging=n)
    return yl.Mechanism(slab, yl.Panel(CORNERS), load=load)


def rising(x, y):
    return x / a


def water(x, y):
    return 1 - y / b


SQUARE = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
AT = {"a": 5, "b": 3, "t": 2, "m": 30, "n": 20, "M": 70, "gamma": 24, "c": 9}
CASES = {
    # The greatest moment under a triangle is p a²/(9 √3).
    "triangle on a slab": (one_way, yl.Pressure(p, varying=rising), 9 * 3**0.5 * 30 / 25),
    "triangle along a slab": (
        one_way,
        yl.LineLoad(w, along=[(0, b / 3), (a, b / 3)], varying=rising),
        9 * 3**0.5 * 30 * 3 / 25,
    ),
    "triangle on a beam": (
        beam,
        yl.LineLoad(w, along=[(0, 0), (a, 0)], varying=rising),
        9 * 3**0.5 * 70 / 25,
    ),
    # 5 w a²/48.
    "parabola on a beam": (
        beam,
        yl.LineLoad(w, along=[(0, 0), (a, 0)], varying=lambda x, y: 4 * x * (a - x) / a**2),
        48 * 70 / 125,
    ),
    "product on a cantilever": (
        cantilever,
        yl.Pressure(p, varying=lambda x, y: x * y / (a * b)),
        20 * 6 / 25,
    ),
    "water on a dam": (
        overturning,
        yl.Pressure(p, on=[(0, 0), (0, b)], varying=water),
        (24 * 5 * 3 * 2.5) / (9 / 6),
    ),
    "water as a line load": (
        overturning,
        yl.LineLoad(w, along=[(0, 0), (0, b)], direction=(1, 0), varying=water),
        (24 * 5 * 3 * 2 * 2.5) / (9 / 6),
    ),
    "couple on a block": (overturning, yl.Couple(-C, at=(a / 2, b)), 24 * 5 * 3 * 2 * 2.5),
    "couple on a slab": (cantilever, yl.Couple(C, at=(a, b / 2), axis=(0, 1)), 20 * 3),
    # The moment is the couple's at its own end, and half of it on each side of the middle.
    "couple at the end of a beam": (beam, yl.Couple(C, at=(a, 0)), 70),
    "couple in the middle of a beam": (beam, yl.Couple(C, at=(a / 2, 0)), 140),
    "factor of a size": (beam, yl.LineLoad(p * b, along=[(0, 0), (a, 0)]), 8 * 70 / 25 / 3),
    # A cone of height 1 dissipates 2 π m.
    "diameter of a cone": (cone, yl.LineLoad(w, along=[(-a, 0), (a, 0)]), 2 * math.pi * 30 / 5),
    "square on a cone": (
        cone,
        yl.Pressure(p, on=SQUARE),
        2 * math.pi * 30 / (25 * (1 - (2**0.5 + math.asinh(1)) / 6)),
    ),
    "chord of a cone": (
        cone,
        yl.LineLoad(w, along=SQUARE[:2]),
        2 * math.pi * 30 / (5 * (1 - (2**0.5 + math.asinh(1)) / 4)),
    ),
    "bowl on a cone": (
        cone,
        yl.Pressure(p, varying=lambda x, y: (x**2 + y**2) / a**2),
        30 * 20 / 25,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_load(name):
    body, load, expected = CASES[name]
    assert load_of(body(load), **AT) == pytest.approx(expected)


def test_an_endless_surcharge_adds_no_regime_to_bells_formula():
    q, s = yl.stress("q", "surcharge"), yl.length("s", "reach")
    result = yl.derive(
        yl.Mechanism(
            yl.Block([(0, 0), (s, b), (0, b)], moves=(s, b)),
            yl.Pressure(q, on=[(0, b), (oo, b)]),
            material=yl.Tresca(c).plane_strain(),
            surface=[(0, 0), (0, b), (oo, b)],
            load=yl.Pressure(p, on=[(0, 0), (0, b)]),
            minimise_over=[s],
        )
    )
    assert len(result.regimes) == 1 and (result.value - 2 * c - q).expand() == 0


@pytest.mark.parametrize(
    "profile",
    [
        lambda x, y: sin(pi * x / a),
        lambda x, y: sqrt(x / a),
        lambda x, y: a / (a + x),
        lambda x, y: abs(x / a),
        lambda x, y: math.exp(x),
        lambda x, y: 1 if x > a else 0,
    ],
)
def test_a_profile_that_is_no_polynomial_is_named(profile):
    with pytest.raises(yl.InputError, match=r"`varying` of 'snow'.*polynomial"):
        yl.derive(one_way(yl.Pressure(p, varying=profile, label="snow")))


def test_a_profile_must_be_a_pure_number():
    with pytest.raises(yl.InputError, match="dimension"):
        yl.derive(one_way(yl.Pressure(p, varying=lambda x, y: a - x)))
    depth = yl.Pressure(gamma, varying=lambda x, y: a - x)
    assert load_of(one_way(depth), **{"a": 5, "b": 3, "m": 30}) == pytest.approx(
        9 * 3**0.5 * 30 / 125
    )


def test_a_couple_on_a_slab_needs_its_axis():
    with pytest.raises(yl.InputError, match=r"'couple' needs an `axis`"):
        yl.derive(cantilever(yl.Couple(C, at=(a, b / 2))))
