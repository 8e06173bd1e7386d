"""Blocks whose motion the engine finds, round cones, and steel across curved parts."""

import math

import pytest
from support import load_of, solved
from sympy import Rational, cos, oo, pi, sqrt

import yieldline as yl

a, H = yl.length("a", "width"), yl.length("H", "height")
c, p, f = yl.stress("c", "cohesion"), yl.stress("p", "load"), yl.stress("f", "steel")
y = yl.length("y", "depth")
CLAY, GROUND = yl.Tresca(c).plane_strain(), [(-oo, 0), (oo, 0)]


@pytest.mark.exhaustive
def test_three_triangles_under_a_footing():
    """The textbook's 6 c with equilateral triangles, and 4 √2 c at the best depth."""
    triangles = [[(-a, 0), (-a / 2, -y), (0, 0)], [(0, 0), (-a / 2, -y), (a / 2, -y)]]
    triangles.append([(0, 0), (a / 2, -y), (a, 0)])
    blocks = [yl.Block(each, moves="free") for each in triangles]
    footing = yl.Pressure(p, on=[(-a, 0), (0, 0)])
    declared = yl.Mechanism(*blocks, material=CLAY, surface=GROUND, load=footing, minimise_over=[y])
    found = solved(declared, a=2, c=10)
    assert (found.load, found.y) == pytest.approx((40 * 2**0.5, 2**0.5))


def test_a_freedom_that_is_left_becomes_a_variable():
    """Jensen's push-off in plane stress: P = f_c b h √(Φ (1 − Φ))."""
    T, P = yl.force("T", "bars"), yl.force("P", "load")
    push_off = yl.Mechanism(
        yl.Block([(0, 0), (a, 0), (a, H), (0, H)], moves="free"),
        yl.Bar(yield_force=T, along=[(a / 2, -H), (a / 2, H)]),
        material=yl.SquareLocus(c).plane_stress(),
        thickness=y,
        body=[(0, -H), (a, -H), (a, H), (0, H)],
        load=yl.Force(P, at=(0, H / 2), direction=(1, 0)),
    )
    found = solved(push_off, a=200, H=100, y=100, c=30, T=120_000)
    assert found.load == pytest.approx(600_000 * 0.4)
    assert math.sin(found.alpha) == pytest.approx(0.6)


def test_friction_given_as_a_number_needs_no_further_variable():
    """Bell's passive pressure, 2 c √K."""
    wedge = yl.Mechanism(
        yl.Block([(0, 0), (y, H), (0, H)], moves="free"),
        material=yl.Coulomb(c, pi / 6).plane_strain(),
        surface=[(0, 0), (0, H), (oo, H)],
        load=yl.Pressure(p, on=[(0, 0), (0, H)]),
        minimise_over=[y],
    )
    found = solved(wedge, c=10, H=1)
    assert found.load == pytest.approx(20 * 3**0.5) and not hasattr(found, "alpha")


def fan(*steel, sweep=pi / 2):
    """Hill's wedge, fan and wedge."""
    start = (-a / 2, -a / 2)
    sector = yl.Fan((0, 0), start, sweep=sweep, phi=0)
    wedges = [(-a, 0), start, (0, 0)], [(0, 0), sector.end, (a, 0)]
    return yl.Mechanism(
        sector,
        *(yl.Block(each, moves="free") for each in wedges),
        *steel,
        material=CLAY,
        surface=GROUND,
        load=yl.Pressure(p, on=[(-a, 0), (0, 0)]),
    )


def test_a_fan_takes_its_speed_from_its_neighbours():
    assert load_of(fan(), c=10) == pytest.approx(10 * (2 + math.pi))


@pytest.mark.exhaustive
def test_level_steel_across_a_fan():
    """Each level of the footing's wedge is stretched by its own motion, and so is the fan's."""
    steel = yl.SmearedSteel(ratio=1, yield_stress=f, direction=(1, 0), tension_only=True)
    # The wedge moves by (1, -1). Along a level, the stretches add up to the greatest level speed:
    # √2 cos θ on the rim, and √2 under the centre.
    radius = math.sqrt(0.5)
    assert load_of(fan(steel), c=10, f=3) == pytest.approx(
        10 * (2 + math.pi) + 3 * math.sqrt(2) * radius
    )


def test_steel_across_a_circle():
    """A quarter disc turns about its centre. Upright bars slip by ω x."""
    arc = yl.Spiral((-a, 0), (0, -a), sweep=pi / 2, phi=0)
    block = yl.Block([arc, (0, 0)], turns=1 / a, about=arc.pole)
    steel = yl.SmearedSteel(ratio=1, yield_stress=f, direction=(0, 1))
    surface = [(-oo, 0), (0, 0), (0, -oo)]
    load = yl.Pressure(p, on=[(-a, 0), (0, 0)])
    declared = yl.Mechanism(block, steel, material=CLAY, surface=surface, load=load)
    assert load_of(declared, c=10, f=3) == pytest.approx(10 * math.pi + 3)


def test_upright_steel_across_a_plug():
    P, concrete = yl.force("P", "load"), yl.ModifiedCoulomb(c, 0, pi / 4).plane_strain()
    plug = yl.Plug(depth=H, radii=(a, a + H), material=concrete)
    steel = yl.SmearedSteel(ratio=1, yield_stress=f, direction=(0, 0, 1))
    found = load_of(yl.Mechanism(plug, steel, load=yl.Force(P, moves=1)), a=1, H=2, c=30, f=2)
    assert found == pytest.approx(8 * math.pi * (15 * (2**0.5 - 1) + 2))


def drucker_prager(slope):
    def cone(s1, s2, s3):
        deviator = ((s1 - s2) ** 2 + (s2 - s3) ** 2 + (s3 - s1) ** 2) / 6
        return [sqrt(deviator) + slope * (s1 + s2 + s3) <= c]

    return yl.YieldCondition("Drucker and Prager", cone)


@pytest.mark.parametrize(("state", "share"), [("plane_strain", 12), ("plane_stress", 3)])
def test_a_round_cone(state, share):
    """Drucker and Prager's cohesion in plane strain, and the ellipse's greatest shear."""
    slope, alpha = Rational(1, 5), yl.angle("alpha", "jump", between=(0, pi / 2))
    line = yl.YieldLine(area=1, angle=alpha, material=getattr(drucker_prager(slope), state)())
    load = yl.Pressure(p, area=1, moves=cos(alpha))
    found = load_of(yl.Mechanism(line, load=load, minimise_over=[alpha]), c=10)
    assert found == pytest.approx(10 / math.sqrt(1 - share / 25))


def test_free_blocks_that_cannot_move_are_named():
    keyed = yl.Block([(-a, 0), (-a, -a), (0, -a), (0, 0)], moves="free", label="key")
    load = yl.Pressure(p, on=[(-a, 0), (0, 0)])
    with pytest.raises(yl.InputError, match="'key'"):
        yl.derive(yl.Mechanism(keyed, material=CLAY, surface=GROUND, load=load))
