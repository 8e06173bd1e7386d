"""Walls, regions, beams, edges of symmetry and endless outlines, against strips by hand."""

import math

import pytest
from support import load_of, solved
from sympy import oo

import yieldline as yl

a, b = yl.length("a", "span"), yl.length("b", "width")
m, n, k = (yl.force(name, "moment") for name in "mnk")
M = yl.quantity("M", "moment of the beam", force=1, length=1)
p, P = yl.stress("p", "load"), yl.force("P", "load")
x = yl.length("x", "place", between=(0, a))
AT = {"a": 5, "b": 3, "m": 30, "n": 20, "M": 70}
ENDS = ["free", "simple"] * 2


def strip(start, end):
    return [(start, 0), (end, 0), (end, b), (start, b)]


def span(*parts, end=a, edges=ENDS, **slab):
    """The span from 0 to a breaks at x."""
    return yl.Mechanism(
        yl.Slab(strip(0, end), edges=edges, sagging=m, hogging=n, **slab),
        *map(yl.Panel, (strip(0, x), strip(x, a))),
        *parts,
        load=yl.Pressure(p),
        minimise_over=[x],
    )


def test_a_wall_under_a_continuous_slab_props_it():
    continuous = span(yl.Panel.rest(), end=2 * a, walls=[[(a, 0), (a, b)]])
    assert load_of(continuous, **AT) == pytest.approx(2 * (30**0.5 + 50**0.5) ** 2 / 25)


def test_an_overhang_beyond_a_wall_lifts():
    slab = yl.Slab(
        strip(0, 5 * a / 4),
        edges=["free"] * 3 + ["simple"],
        sagging=m,
        hogging=n,
        walls=[[(a, 0), (a, b)]],
    )
    panels = map(yl.Panel, (strip(0, x), strip(x, 5 * a / 4)))
    found = load_of(yl.Mechanism(slab, *panels, load=yl.Pressure(p), minimise_over=[x]), **AT)
    reaction = (25 - 25 / 16) / (2 * 5)
    assert found == pytest.approx(30 / (reaction**2 / 2))


def test_a_line_on_the_border_of_a_region_takes_the_weaker_side():
    curtailed = span(regions=[yl.Region(strip(a / 4, 3 * a / 4), sagging=2 * m)])
    found = solved(curtailed, **AT)
    assert found.load == pytest.approx(30 / (3 * 25 / 32))
    assert found.x in (pytest.approx(1.25), pytest.approx(3.75))


@pytest.mark.parametrize("own", [10, 90])
def test_a_line_across_a_band_takes_both_steels(own):
    band = yl.Region([(0, 0), (a, 0), (a, b / 3), (0, b / 3)], sagging=k)
    assert load_of(span(regions=[band]), k=own, **AT) == pytest.approx(8 * (own + 60) / 3 / 25)


def test_a_region_keeps_the_steel_that_it_leaves_out():
    top = yl.Region(strip(0, a), hogging=k)
    found = load_of(span(edges=["free", "clamped"] * 2, regions=[top]), k=7, **AT)
    assert found == pytest.approx(8 * 37 / 25)


def test_a_beam_adds_its_sagging_and_hogging_moments():
    beam = yl.Member((0, b / 2), (a, b / 2), moment=M, hogging=2 * M)
    found = load_of(span(beam, edges=["free", "clamped"] * 2), **AT)
    assert found == pytest.approx(8 * (50 * 3 + 3 * 70) / (3 * 25))


def test_a_skew_beam_turns_by_its_share():
    beam = yl.Member((0, 0), (a, b), moment=M)
    expected = 8 * (30 * 3 + 70 * 5 / math.hypot(5, 3)) / (3 * 25)
    assert load_of(span(beam), **AT) == pytest.approx(expected)


def test_half_a_span_with_an_edge_of_symmetry():
    half = yl.Slab(strip(0, a), edges=["free", "symmetry", "free", "simple"], sagging=m)
    found = load_of(yl.Mechanism(half, yl.Panel(strip(0, a)), load=yl.Pressure(p)), **AT)
    assert found == pytest.approx(8 * 30 / 10**2)


def test_an_endless_cantilever_under_a_force_at_its_edge():
    s = yl.length("s", "half the length that breaks")
    outline = [(-oo, 0), (oo, 0), (oo, b), (-oo, b)]
    slab = yl.Slab(outline, edges=["clamped", "free", "free", "free"], sagging=m, hogging=n)
    half = yl.Panel([(0, 0), (s, b), (0, b)])
    parts = slab, half, half.mirrored(), yl.Panel.rest()
    result = yl.derive(yl.Mechanism(*parts, load=yl.Force(P, at=(0, b)), minimise_over=[s]))
    assert len(result.regimes) == 1
    # P = 2 (m + n) b/s + 2 n s/b.
    assert float(result.value.subs({m: 30, n: 20})) == pytest.approx(4 * math.sqrt(50 * 20))


@pytest.mark.exhaustive
def test_an_irregular_quadrilateral_is_shared_out():
    turns = [yl.ratio(f"t_{number}", "rotation") for number in (2, 3, 4)]
    corners = [(0, 0), (4 * a, -a), (4 * a, 3 * a), (0.5 * a, 1.9 * a)]
    axes = zip(corners, [*corners[1:], corners[0]], strict=True)
    panels = [yl.Panel(axis=axis, turns=t) for axis, t in zip(axes, [1, *turns], strict=True)]
    slab = yl.Slab(corners, edges="simple", sagging=m)
    found = solved(yl.Mechanism(slab, *panels, load=yl.Pressure(p), minimise_over=turns), a=1, m=1)
    assert found.load == pytest.approx(2.3407, abs=5e-5)


FAULTS = {
    "Region 1 and region 2 overlap": lambda: span(
        regions=[yl.Region(strip(0, a / 2), sagging=k), yl.Region(strip(a / 3, a), sagging=k)]
    ),
    "nothing of region 1": lambda: span(regions=[yl.Region(strip(2 * a, 3 * a), sagging=k)]),
    "no steel of its own": lambda: yl.Region(strip(0, a)),
    "all of wall 1": lambda: span(walls=[[(a, 0), (a, 2 * b)]]),
    "all of beam 1": lambda: span(yl.Member((0, b / 2), (2 * a, b / 2), moment=M)),
    "would move wall 1": lambda: span(walls=[[(0, b / 2), (a, b / 2)]]),
    "two ends of a segment": lambda: span(walls=[strip(0, a)]),
    "has no end": lambda: yl.Mechanism(
        yl.Slab([(0, 0), (oo, 0), (oo, b), (0, b)], edges="free", sagging=m, columns=[(a, b / 2)]),
        yl.Panel.fan((a, b / 2), x),
        yl.Panel.rest(),
        load=yl.Pressure(p),
        minimise_over=[x],
    ),
    "bare numbers": lambda: yl.Mechanism(
        yl.Slab([(0, 0), (4, 0), (4, 3)], edges=["clamped", "free", "free"], sagging=m, hogging=m),
        yl.Panel([(0, 0), (4, 0), (4, 3)]),
        load=yl.Pressure(p),
    ),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_is_named(words):
    with pytest.raises(yl.InputError, match=words):
        yl.derive(FAULTS[words]())
