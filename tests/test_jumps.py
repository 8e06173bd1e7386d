"""Where a line reaches something weaker, at the end of a range, it does that thing's work."""

import math

import pytest

import yieldline as yl
from yieldline.pipeline.running import module_of

a, b = yl.length("a", "span", typical=6), yl.length("b", "width", typical=2)
m, n = yl.force("m", "sagging", typical=30), yl.force("n", "hogging", typical=30)
P = yl.force("P", "load")
SIZES = {"a": 6, "b": 2, "m": 30, "n": 30}


def strip(start, end):
    return yl.Panel([(start, 0), (end, 0), (end, b), (start, b)])


def slab(support):
    corners = [(0, 0), (a, 0), (a, b), (0, b)]
    return yl.Slab(corners, edges=["free", support, "free", support], sagging=m, hogging=n)


def span_between_hinges(support, e, variables):
    return yl.Mechanism(
        *(slab(support), strip(e, a / 2), strip(a / 2, a - e), yl.Panel.rest()),
        load=yl.Force(P, at=(a / 2, b / 2)),
        minimise_over=variables,
    )


@pytest.mark.parametrize(
    ("support", "moment"), [("simple", 0), (yl.Clamped(n / 3), 10), ("clamped", 30)]
)
def test_a_hogging_line_on_an_edge_has_that_edges_moment(support, moment):
    e = yl.length("e", "part at rest", between=(0, a / 2))
    found = module_of(yl.derive(span_between_hinges(support, e, [e]))).solve(**SIZES)
    assert (found.load, found.e) == (pytest.approx(4 * (30 + moment) * 2 / 6), 0)


def test_an_edge_that_is_stronger_leaves_the_line_just_short_of_it():
    e = yl.length("e", "part at rest", between=(0, a / 2))
    found = module_of(yl.derive(span_between_hinges(yl.Clamped(2 * n), e, [e])))
    assert found.load(**SIZES) == pytest.approx(4 * 60 * 2 / 6)


def test_the_same_where_an_input_reaches_the_edge():
    e = yl.length("e", "part at rest", at_least=0, below=a / 2)
    load = module_of(yl.derive(span_between_hinges("simple", e, []))).load
    assert load(e=0, **SIZES) == pytest.approx(40)
    assert load(e=1, **SIZES) == pytest.approx(4 * 60 * 2 / 4)


def test_a_fans_rim_on_a_simple_edge_does_no_work():
    radius = yl.length("r", "radius of the fan", between=(0, a))
    disc = yl.Mechanism(
        yl.Slab(radius=a, edges="simple", sagging=m, hogging=n),
        yl.Panel.fan((0, 0), radius),
        yl.Panel.rest(),
        load=yl.Pressure(yl.stress("p", "load")),
        minimise_over=[radius],
    )
    assert module_of(yl.derive(disc)).load(a=6, m=30, n=30) == pytest.approx(6 * 30 / 36)


def test_a_hinge_in_a_joint_has_the_weaker_members_moment():
    M = yl.quantity("M", "moment", force=1, length=1)
    x = yl.length("x", "place of the hinge", between=(0, a / 2))
    members = yl.Member((0, 0), (a / 2, 0), moment=M), yl.Member((a / 2, 0), (a, 0), moment=M / 2)
    beam = yl.Mechanism(
        yl.Frame(*members, pinned=[(0, 0)], rollers=[(a, 0)]),
        yl.Hinge((x, 0)),
        load=yl.Force(P, at=(a / 2, 0)),
        minimise_over=[x],
    )
    assert module_of(yl.derive(beam)).load(a=6, M=90) == pytest.approx(4 * 45 / 6)


def test_a_line_that_reaches_a_joint_has_its_material():
    """A block slides down a line of length l and run x, at f (l − x)/2 for each unit of width."""
    f, t = yl.stress("f", "strength"), yl.length("t", "thickness")
    x = yl.length("x", "run of the line", between=(0, a))
    web = yl.Mechanism(
        yl.Block([(0, 0), (a + b, 0), (a + b, b), (x, b)], moves=(0, -1)),
        yl.Joint(on=[(0, 0), (0, b)], material=yl.SquareLocus(f / 4).plane_stress()),
        body=[(-b, 0), (a + b, 0), (a + b, b), (-b, b)],
        material=yl.SquareLocus(f).plane_stress(),
        thickness=t,
        load=yl.Force(P, at=(a + b / 2, b), direction=(0, -1)),
        minimise_over=[x],
    )
    load = module_of(yl.derive(web)).load
    assert load(a=1, b=2, f=8, t=1) == pytest.approx(2)
    assert load(a=9, b=2, f=8, t=1) == pytest.approx(4 * (math.hypot(9, 2) - 9))
