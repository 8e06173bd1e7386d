"""What does not fit is solved, refused or named. It is never left out in silence."""

import math

import pytest
from sympy import Rational, cot, oo, pi

import yieldline as yl
from yieldline.codegen.text.terminal import terminal_text
from yieldline.pipeline.outputs import output_files
from yieldline.pipeline.running import module_of

L, B = yl.length("L", "span", typical=8), yl.length("B", "width", typical=4)
m, P = yl.force("m", "sagging", typical=30), yl.force("P", "load")
M, G = yl.quantity("M", "moment", force=1, length=1), yl.force("G", "dead load", at_least=0)
c, p = yl.stress("c", "cohesion", typical=30), yl.stress("p", "pressure")
gamma = yl.quantity("gamma", "unit weight", force=1, length=-3, typical=18)
BEAM = yl.Frame(yl.Member((0, 0), (L, 0), moment=M), pinned=[(0, 0)], rollers=[(L, 0)])


def strip(start, end):
    return [(start, 0), (end, 0), (end, B), (start, B)]


ONE_WAY = yl.Slab(strip(0, L), edges=["free", "simple", "free", "simple"], sagging=m)


def test_a_competitor_does_not_drop_out_with_a_load_that_leaves_the_body():
    s, live = yl.length("s", "place of G"), yl.Force(P, at=(L / 2, 0))
    crane = yl.Force(G, at=(s, 0), label="crane")
    beam = yl.Lowest(
        {
            "middle": yl.Mechanism(BEAM, yl.Hinge((L / 2, 0)), crane, load=live),
            "third": yl.Mechanism(BEAM, yl.Hinge((L / 3, 0)), load=live),
        }
    )
    load = module_of(yl.derive(beam)).load
    assert load(L=4, s=3, M=100, G=10) == pytest.approx(100 - 10 / 2)
    with pytest.raises(ValueError, match=r"'crane'.*must lie on the body"):
        load(L=4, s=5, M=100, G=10)


def test_the_same_on_a_slab():
    s = yl.length("s", "place of G")
    halves = yl.Panel(strip(0, L / 2)), yl.Panel(strip(L / 2, L))
    tank = yl.Force(G, at=(s, B / 2), label="tank")
    load = module_of(yl.derive(yl.Mechanism(ONE_WAY, *halves, tank, load=yl.Pressure(p)))).load
    assert load(L=8, B=4, m=30, G=16, s=2) == pytest.approx((60 - 8) / 16)
    with pytest.raises(ValueError, match=r"'tank'.*must lie on the body"):
        load(L=8, B=4, m=30, G=16, s=9)


def test_a_competitor_that_never_fits_is_refused_by_name():
    live = yl.Force(P, at=(L / 2, 0))
    beam = yl.Lowest(
        {
            "middle": yl.Mechanism(BEAM, yl.Hinge((L / 2, 0)), load=live),
            "beyond": yl.Mechanism(BEAM, yl.Hinge((2 * L, 0)), load=live),
        }
    )
    with pytest.raises(yl.InputError, match="'beyond'"):
        yl.derive(beam)


def test_the_part_of_a_range_that_does_not_fit_is_named():
    x = yl.length("x", "place of the hinge", between=(0, 2 * L))
    beam = yl.Mechanism(BEAM, yl.Hinge((x, 0)), load=yl.Force(P, at=(L / 2, 0)), minimise_over=[x])
    found = yl.derive(beam)
    assert module_of(found).load(L=4, M=100) == pytest.approx(100)
    assert "Left out: the mechanism, where" in terminal_text(found)


def test_a_speed_that_the_flow_rule_fixes_is_solved_for():
    """A tunnel's face in clay, held by a pressure. Davis et al. (1980) give such a mechanism."""
    C, D = yl.length("C", "cover", typical=10), yl.length("D", "height of the face", typical=6)
    x, y = yl.length("x", "width", between=(0, oo)), yl.length("y", "knee", between=(0, C + D))
    speed = yl.ratio("v", "speed of the chimney")

    def blocks(width, knee, sinks, variables):
        return yl.Mechanism(
            yl.Block([(0, 0), (width, knee), (0, D)], moves=(-1, -knee / width)),
            yl.Block([(0, D), (width, knee), (width, C + D), (0, C + D)], moves=(0, -sinks)),
            yl.Weight(gamma),
            material=yl.Tresca(c).plane_strain(),
            surface=[(-D, 0), (0, 0), (0, D), (-D, D), (-D, C + D), (D, C + D)],
            load=yl.Pressure(p, on=[(0, 0), (0, D)]),
            maximise_over=variables,
        )

    face = yl.Greatest({"square": blocks(D, D, 1, []), "any": blocks(x, y, speed, [x, y, speed])})
    found = module_of(yl.derive(face)).solve(C=10, D=6, c=30, gamma=18)
    assert found.load == pytest.approx(18 * 13 - 30 * math.sqrt(7 + 16 * 10 / 6), rel=1e-9)
    assert found.load == pytest.approx(59.9310, abs=5e-5)
    assert found.v == pytest.approx(6 / found.x, rel=1e-9)


def test_loads_without_labels_keep_their_symbols():
    z = yl.length("z", "first wheel", between=(0, L / 2))
    wheels = [yl.Force(P, at=(z, B / 2)), yl.Force(P, at=(L / 2, B / 2))]
    halves = yl.Panel(strip(0, L / 2)), yl.Panel(strip(L / 2, L))
    load = module_of(yl.derive(yl.Mechanism(ONE_WAY, *halves, load=wheels))).load
    assert load(L=8, B=4, z=2, m=30) == pytest.approx(40)


@pytest.mark.parametrize("label", [None, "wheel"])
def test_a_load_on_a_support_is_named_whatever_its_label(label):
    named = {"label": label} if label else {}
    wheels = [yl.Force(P, at=(L / 2, 0), **named), yl.Force(P, at=(L, 0), **named)]
    found = yl.derive(yl.Mechanism(BEAM, yl.Hinge((L / 2, 0)), load=wheels))
    assert module_of(found).load(L=4, M=100) == pytest.approx(100)
    assert "at (L, 0)" in terminal_text(found).split("Left out:")[1]


def test_a_face_that_cannot_slide_is_named_with_the_remedy():
    """The wall's base is left off `surface`, and soil with friction would have to lift it."""
    phi = yl.angle("phi", "friction", between=(0, pi / 4))
    theta = yl.angle("theta", "slope of the slip line", between=(0, pi / 2 - phi))
    back, lifts = -B * Rational(1, 10), cot(pi / 2 - theta - phi)
    passive = yl.Mechanism(
        yl.Block([(0, 0), (B * cot(theta), B), (0, B)], moves=(1, lifts)),
        yl.Block([(0, 0), (0, B), (back, B), (back, 0)], moves=(1, 0), label="wall"),
        yl.Joint(on=[(0, 0), (0, B)], material=yl.Coulomb(0, 0).plane_strain()),
        yl.Weight(gamma),
        material=yl.Coulomb(0, phi).plane_strain(),
        surface=[(back, 0), (back, B), (0, B), (B, B)],
        load=yl.Pressure(p, on=[(back, 0), (back, B)]),
        minimise_over=[theta],
    )
    with pytest.raises(yl.InputError, match=r"face of 'wall' at .* only if phi = 0.*`surface`"):
        yl.derive(passive)


@pytest.mark.parametrize("time_limit", [60, 0.001])
def test_a_mechanism_that_can_never_move_is_refused(time_limit):
    x, y = (yl.ratio(name, "speed", between=(0, 1)) for name in "xy")
    stuck = yl.Mechanism(
        yl.Bar(yield_force=G, stretch=x + y),
        load=yl.Force(P, moves=1),
        minimise_over=[x, y],
        subject_to=[x * y >= Rational(1, 2), x + y <= 1],
    )
    with pytest.raises(yl.InputError, match="No motion is admissible"):
        yl.derive(stuck, time_limit=time_limit)


def test_a_fan_that_shrinks_to_a_point_is_drawn(tmp_path):
    """A column pushes up through a flat slab, whose load on the fan resists."""
    n, radius = yl.force("n", "top steel"), yl.length("r", "radius", between=(0, L / 2))
    flat = yl.Mechanism(
        yl.Slab(sagging=n, hogging=m),
        yl.Panel.fan((0, 0), radius),
        yl.Panel.rest(),
        load=[yl.Force(p * L**2, at=(0, 0)), yl.Pressure(-p)],
        minimise_over=[radius],
    )
    found = yl.derive(flat)
    assert module_of(found).load(L=7, m=40, n=60) == pytest.approx(2 * math.pi * 100 / 49)
    files = output_files(found, tmp_path, "flat")
    assert [path.suffix for path in files] == [".py", ".tex", ".svg"]
    assert "nan" not in files[tmp_path / "flat.svg"]
