"""A load inside a fan, or between a spiral and its chord, does its work."""

import math

import pytest
from scipy.integrate import quad
from sympy import Rational, oo, pi

import yieldline as yl
from yieldline.pipeline.running import module_of

r, t = yl.length("r", "first radius", typical=4), yl.length("t", "thickness", typical=1)
s = yl.length("s", "place of the dead load", typical=1)
c, p = yl.stress("c", "cohesion", typical=20), yl.stress("p", "pressure")
Q = yl.force("Q", "dead force", at_least=0, typical=50)
w = yl.quantity("w", "dead line load", force=1, length=-1, at_least=0, typical=20)
UP, DOWN = (0, 1), (0, -1)


def footing(dead, phi=0):
    """Prandtl's mechanism. Its fan starts at a speed of 1."""
    start = yl.towards(5 * pi / 4 + phi * Rational(1, 2), r)
    fan = yl.Fan((0, 0), start, sweep=pi / 2, phi=phi)
    heel, toe = (2 * start[0], 0), (2 * fan.end[0], 0)
    return yl.Mechanism(
        yl.Block([(0, 0), heel, start], moves=fan.start_moves),
        fan,
        yl.Block([(0, 0), fan.end, toe], moves=fan.end_moves),
        dead,
        surface=[heel, (0, 0), toe],
        material=yl.Coulomb(c, phi).plane_strain(),
        thickness=t,
        load=yl.Pressure(p, on=[heel, (0, 0)]),
    )


def rise(x, depth):
    """In clay with r = 4: in the fan, in the passive wedge, and beyond both."""
    if x <= depth:
        return x / math.hypot(x, depth)
    return math.sqrt(0.5) if x <= math.sqrt(32) - depth else 0.0


def test_a_force_in_a_fan_and_beyond_it():
    load = module_of(yl.derive(footing(yl.Force(Q, at=(s, -r / 4), direction=UP)))).load
    given = {"r": 4, "t": 1, "c": 20, "Q": 200}
    assert load(s=0.99, **given) == pytest.approx(67.6546, abs=5e-5)
    assert load(s=0.5, **given) == pytest.approx(80.4712, abs=5e-5)
    for place in (0.01, 1, 1.01, 4.6, 4.7, 30):
        expected = (2 + math.pi) * 20 - 200 * rise(place, 1) / 4
        assert load(s=place, **given) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "dead",
    [
        yl.LineLoad(w, along=[(r / 8, -r / 4), (r / 2, -r / 4)], direction=UP),
        yl.Pressure(w / t, on=[(r / 8, -r / 4), (r / 2, -r / 4)], direction=UP),
    ],
    ids=["line", "pressure"],
)
def test_a_load_that_runs_from_a_fan_into_a_block(dead):
    lifted = quad(rise, 0.5, 2, args=(1,), points=[1])[0]
    load = module_of(yl.derive(footing(dead))).load(r=4, t=1, c=20, w=30)
    assert load == pytest.approx((2 + math.pi) * 20 - 30 * lifted / 4, rel=1e-9)


def test_a_force_in_a_fan_with_friction():
    """Straight under the centre, the fan moves along x, faster by the growth of its spiral."""
    phi = math.pi / 6
    growth = math.exp((math.pi / 4 - phi / 2) * math.tan(phi))
    # The footing is r wide, and sinks at half the fan's first speed.
    N_c = (3 * math.exp(math.pi * math.tan(phi)) - 1) / math.tan(phi)
    found = yl.derive(footing(yl.Force(Q, at=(0, -r / 2), direction=(1, 0)), pi / 6))
    expected = N_c * 20 - 200 * growth / (4 * 0.5)
    assert module_of(found).load(r=4, t=1, c=20, Q=200) == pytest.approx(expected, rel=1e-9)


def test_a_line_load_across_a_fan_with_friction_is_refused_by_name():
    dead = yl.LineLoad(w, along=[(0, -r / 2), (r / 9, -r / 2)], direction=UP, label="plate")
    with pytest.raises(yl.InputError, match=r"'plate' can run across the rays.*a few Forces"):
        yl.derive(footing(dead, pi / 6))


def test_a_force_between_an_arc_and_its_chord():
    """A quarter circle turns about the crest of a cut. Its chord is x − y = r."""
    arc = yl.Spiral((-r, 0), (0, -r), sweep=pi / 2, phi=0)
    quarter = yl.Mechanism(
        yl.Block([(0, 0), arc], turns=1 / r, about=arc.pole),
        yl.Force(Q, at=(-s, -3 * r / 5), direction=DOWN),
        material=yl.Coulomb(c, 0).plane_strain(),
        thickness=t,
        load=yl.Pressure(p, on=[(-r, 0), (0, 0)]),
    )
    load = module_of(yl.derive(quarter)).load
    for place, arm in [(1, 1), (2.5, 2.5), (3.9, 3.9), (4.1, 0), (20, 0)]:
        expected = math.pi * 20 - 2 * 100 * arm / 25
        assert load(r=5, t=1, c=20, Q=100, s=place) == pytest.approx(expected, rel=1e-9)


@pytest.mark.exhaustive
def test_a_load_far_behind_a_cut_leaves_taylors_circle():
    H = yl.length("H", "height")
    sweep, x = yl.angle("theta", "sweep", between=(0, pi)), yl.length("x", "heel", between=(0, oo))
    arc = yl.Spiral((-x, H), (0, 0), sweep=sweep, phi=0)
    cut = yl.Mechanism(
        yl.Block([(0, H), arc], turns=1 / H, about=arc.pole),
        yl.Force(Q, at=(-s, H), direction=DOWN),
        material=yl.Coulomb(c, 0).plane_strain(),
        thickness=t,
        load=yl.Weight(yl.quantity("gamma", "weight at failure", force=1, length=-3)),
        minimise_over=[sweep, x],
    )
    found = module_of(yl.derive(cut)).load(H=5, c=20, t=1, Q=0, s=20)
    assert found == pytest.approx(15.3253, abs=5e-5)
