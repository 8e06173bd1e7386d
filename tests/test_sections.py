"""Yield moments from sections, against stress blocks worked out by hand."""

import runpy

import pytest
import sympy as sp
from support import ROOT, load_of

import yieldline as yl
from yieldline.generated import slab_section
from yieldline.pipeline.running import module_of

a, b = yl.length("a", "span", typical=6), yl.length("b", "width", typical=4)
h, d = yl.length("h", "depth", typical=0.2), yl.length("d", "depth of the bars", typical=0.17)
f_c, p = yl.stress("f_c", "strength", typical=30), yl.stress("p", "load")
T = yl.quantity("T", "yield force", force=1, length=-1, typical=0.3)
F, P = yl.force("F", "yield force", typical=0.4), yl.force("P", "load")
CORNERS = [(0, 0), (a, 0), (a, b), (0, b)]
HALVES = [yl.Panel([(x, 0), (x + a / 2, 0), (x + a / 2, b), (x, b)]) for x in (0, a / 2)]
NUMBERS = {"a": 6, "b": 4, "h": 0.2, "d": 0.17, "f_c": 30, "T": 0.3, "F": 0.4}
SINGLE = yl.Section(depth=h, concrete=f_c, bars=[yl.Layer(T, at=d)])


def block(force, lever, width=1):
    """The moment of bars that yield, against a rectangular stress block."""
    return force * (lever - force / (2 * 30 * width))


def one_way(ends="simple", *parts, **slab):
    edges = ["free", ends, "free", ends]
    return yl.Mechanism(yl.Slab(CORNERS, edges=edges, **slab), *HALVES, *parts, load=yl.Pressure(p))


def test_the_moment_of_one_layer():
    assert slab_section.load(T=0.1, d=1, f_c=1) == pytest.approx(0.095, rel=1e-12)


def test_a_compression_zone_stops_at_the_bars():
    for T in (1, 1.5, 1e6):
        assert slab_section.load(T=T, d=1, f_c=1) == pytest.approx(0.5, rel=1e-12)


def test_bottom_bars_resist_hogging_by_their_cover_and_must_lie_in_the_section():
    module = module_of(yl.derive(one_way("clamped", section=SINGLE)))
    inputs = {name: NUMBERS[name] for name in ("a", "h", "d", "f_c", "T")}
    assert module.load(**inputs) == pytest.approx(8 * (block(0.3, 0.17) + block(0.3, 0.03)) / 36)
    with pytest.raises(ValueError, match="the bars must lie within their section"):
        module.load(**{**inputs, "d": 0.21})


@pytest.mark.exhaustive
def test_only_the_bars_across_a_line_count():
    layers = [yl.Layer(T, at=d, along="x"), yl.Layer(5 * T, at=h / 2, along="y")]
    slab = one_way(section=yl.Section(depth=h, concrete=f_c, bars=layers))
    assert load_of(slab, **NUMBERS) == pytest.approx(8 * block(0.3, 0.17) / 36)


@pytest.mark.exhaustive
def test_a_region_and_a_beam_have_sections_of_their_own():
    strong = yl.Section(depth=h, concrete=f_c, bars=[yl.Layer(2 * T, at=d)])
    band = yl.Region([(0, 0), (a, 0), (a, b / 4), (0, b / 4)], section=strong)
    web = yl.Section(depth=3 * h, width=h, concrete=f_c, bars=[yl.Layer(F, at=5 * h / 2)])
    beam = yl.Member((0, b / 2), (a, b / 2), section=web)
    moment = 3 * block(0.3, 0.17) + block(0.6, 0.17) + block(0.4, 0.5, 0.2)
    found = load_of(one_way("simple", beam, section=SINGLE, regions=[band]), **NUMBERS)
    assert found == pytest.approx(8 * moment / (36 * 4))


@pytest.mark.exhaustive
@pytest.mark.parametrize("only_pulls", [False, True])
def test_bars_in_compression(only_pulls):
    layers = [yl.Layer(F / 2, at=h / 20, tension_only=only_pulls), yl.Layer(F, at=9 * h / 10)]
    member = yl.Member(
        (0, 0), (a, 0), section=yl.Section(depth=h, width=h, concrete=f_c, bars=layers)
    )
    frame, middle = yl.Frame(member, pinned=[(0, 0)], rollers=[(a, 0)]), (a / 2, 0)
    beam = yl.Mechanism(frame, yl.Hinge(middle, member=member), load=yl.Force(P, at=middle))
    moment = block(0.4, 0.18, 0.2) if only_pulls else block(0.2, 0.18, 0.2) + 0.2 * 0.17
    assert load_of(beam, **NUMBERS) == pytest.approx(4 * moment / 6)


@pytest.mark.exhaustive
def test_strips_meet_the_mechanism_of_a_slab_with_a_section():
    mechanism = one_way(section=SINGLE)
    strips = yl.StressField(mechanism.parts[0], yl.Strips(p, along="x"), load=yl.Pressure(p))
    assert yl.bracket(mechanism, strips).exact == sp.true


@pytest.mark.exhaustive
@pytest.mark.parametrize("concrete", [f_c, yl.ModifiedCoulomb(f_c, 0, sp.pi / 6)])
def test_find_keeps_the_section(concrete, tmp_path):
    section = yl.Section(depth=h, concrete=concrete, bars=[yl.Layer(T, at=d)])
    slab = yl.Slab(CORNERS, edges=["free", "simple", "free", "simple"], section=section)
    found = yl.find(yl.Mechanism(slab, load=yl.Pressure(p)))
    exact = 8 * block(0.3, 0.17) / 36
    assert found.lower <= exact <= found.upper <= 1.01 * found.lower
    (tmp_path / "found.py").write_text(found.source, encoding="utf-8")
    assert load_of(tmp_path / "found.py", **{**NUMBERS, "T": 0.6}) == pytest.approx(
        8 * block(0.6, 0.17) / 36
    )


def section(**changes):
    return yl.Section(**{"depth": h, "concrete": f_c, **changes})


FAULTS = {
    "lie outside their section": lambda: section(bars=[yl.Layer(T, at=h + d)]),
    "Measure `at` downwards": lambda: section(bars=[yl.Layer(T, at=-d)]),
    "list of Layer": lambda: section(bars=[T]),
    'Give "x" or "y"': lambda: yl.Layer(T, at=d, along="z"),
    "bends in plane stress": lambda: section(concrete=yl.Tresca(f_c).plane_strain()),
    "both a `section` and `sagging`": lambda: one_way(section=SINGLE, sagging=F),
    "no strength": lambda: one_way(),
    "needs a `width`": lambda: yl.Member((0, 0), (a, 0), section=SINGLE),
    "Leave out its `width`": lambda: one_way(section=section(width=b)),
    "over the spacing": lambda: yl.derive(one_way(section=section(bars=[yl.Layer(F, at=d)]))),
    "Give a length": lambda: yl.derive(one_way(section=section(depth=0.2))),
    "eval --for T": lambda: yl.derive(
        yl.Mechanism(*one_way(section=SINGLE).parts, yl.Pressure(p), unknown=T)
    ),
}


@pytest.mark.parametrize("words", FAULTS)
def test_faults_are_named(words):
    with pytest.raises(yl.InputError, match=words):
        FAULTS[words]()


@pytest.mark.parametrize(
    ("n", "iyengar"),
    [
        (3, 0.100),
        *(
            pytest.param(*row, marks=pytest.mark.exhaustive)
            for row in [(30, 0.015), (20, 0.022), (10, 0.042), (5, 0.072)]
        ),
    ],
)
def test_the_elastic_strip_slides_before_it_separates(n, iyengar):
    """Iyengar's row of table 6.1 in Jensen (1977)."""
    failure = runpy.run_path(str(ROOT / "examples" / "elastic_strip.py"))["failure"]
    tension, sliding, separation = failure(1 / n)
    assert tension == pytest.approx(iyengar, abs=0.004)
    assert separation == pytest.approx(0.1 / iyengar, rel=0.06)
    assert 1 <= sliding < separation
