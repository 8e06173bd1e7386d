"""`find` and `reinforce`, against exact solutions and statics by hand."""

import json
import math
import sys
from dataclasses import replace
from importlib import import_module
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from support import ROOT, compiled_latex, load_of
from sympy import oo, sqrt

import yieldline as yl
from yieldline.derivations.finding import bounds, carrying, folding, hinges, solvers
from yieldline.derivations.finding.question import Case, read_question
from yieldline.searches.finding import bracketed

a, b = yl.length("a", "length", typical=6), yl.length("b", "width", typical=4)
m, n = yl.force("m", "sagging", typical=30), yl.force("n", "hogging", typical=20)
p, g = yl.stress("p", "load"), yl.stress("g", "dead load", typical=2)
P, w = yl.force("P", "load"), yl.quantity("w", "load", force=1, length=-1)
TYPICAL = {"a": 6, "b": 4, "m": 30, "n": 20, "g": 2}
UNIFORM, SPAN, CANTILEVER = yl.Pressure(p), ["free", "simple"] * 2, ["free"] * 3 + ["clamped"]


def box(left=0, bottom=0, right=a, top=b):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


SQUARE = box(top=a)


def slab(outline=SQUARE, edges="simple", *parts, load=UNIFORM, sagging=m, hogging=m, **more):
    stated = yl.Slab(outline, edges=edges, sagging=sagging, hogging=hogging, **more)
    return yl.Mechanism(stated, *parts, load=load)


def bounds_for(declaration, gap=0.01):
    question = read_question(declaration)
    inputs = {each.name: TYPICAL[each.name] for each in question.notation.parameters}
    return bracketed(Case(question, inputs), gap, 60, lambda *_: None)[0]


def declared_in(found):
    space = {}
    exec(found.source, space)
    return space["slab_found"]


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.exhaustive)


EXACT = {
    "Prager's square": (slab(), 24 * 30 / 36),
    "Fox's square": (slab(edges="clamped"), 42.851 * 30 / 36),
    "a square with a hole": (slab(openings=[box(a / 4, a / 4, 3 * a / 4, 3 * a / 4)]), 20),
    "four columns": (slab(edges="free", columns=SQUARE), 8 * 30 / 36),
    "a propped span": (
        slab(box(), ["free", "simple", "free", "clamped"], sagging=(m, m / 3), hogging=n),
        2 * (30**0.5 + 50**0.5) ** 2 / 36,
    ),
    "an edge with less steel": (slab(box(), ["free", yl.Clamped(n / 2)] * 2), 8 * 40 / 36),
    "an edge with more steel": (slab(box(), ["free", yl.Clamped(3 * m)] * 2), 8 * 60 / 36),
    "a dead load": (slab(box(), SPAN, yl.Pressure(g)), 8 * 30 / 36 - 2),
    "uplift": (slab(box(), SPAN, yl.Pressure(g), load=yl.Pressure(-p), hogging=n), 160 / 36 + 2),
    "water": (
        slab(box(), SPAN, load=yl.Pressure(p, varying=lambda x, y: x / a)),
        9 * 3**0.5 * 30 / 36,
    ),
    "a patch": (slab(box(), SPAN, load=yl.Pressure(p, on=box(right=a / 2))), 128 * 30 / 9 / 36),
    "a line load": (
        slab(box(), CANTILEVER, load=yl.LineLoad(w, along=box()[1:3]), hogging=n),
        20 / 6,
    ),
    "a wall": (
        slab(box(right=2 * a), SPAN, walls=[box()[1:3]], hogging=n),
        2 * (30**0.5 + 50**0.5) ** 2 / 36,
    ),
    "a region": (
        slab(box(), SPAN, regions=[yl.Region(box(a / 4, 0, 3 * a / 4), sagging=2 * m)]),
        32 * 30 / 3 / 36,
    ),
    "a beam": (
        slab(box(), ["free", "clamped"] * 2, yl.Member((0, b / 2), (a, b / 2), moment=m * b / 8)),
        8 * 60 * 9 / 8 / 36,
    ),
    "symmetry": (slab(box(), ["symmetry"] * 3 + ["simple"]), 2 * 30 / 36),
    "a force": (slab(edges="clamped", load=yl.Force(P, at=(a / 2, a / 2))), 2 * math.pi * 60),
    "a simple circle": (slab(None, radius=a), 6 * 30 / 36),
    "a clamped circle": (slab(None, "clamped", radius=a, hogging=n), 6 * 50 / 36),
}


@pytest.mark.parametrize("name", EXACT)
def test_the_bracket_holds_the_exact_load(name):
    declaration, exact = EXACT[name]
    found = bounds_for(declaration)
    assert found.lower <= exact <= found.upper <= 1.01 * found.lower
    assert found.stopped == "gap"


def test_a_slab_without_top_steel():
    """Its corners lever: 22.004 m/a² by one lever each, and some 3 % less by fans."""
    found = bounds_for(slab(hogging=0))
    assert 21.2 < found.lower * 36 / 30 < found.upper * 36 / 30 < 21.7


@pytest.mark.exhaustive
def test_the_clamped_square_closely():
    found = bounds_for(slab(edges="clamped"), 0.003)
    assert found.lower * 36 / 30 < 42.851 < found.upper * 36 / 30 < 43


def test_the_rectangle_gives_ingerslevs_formula():
    found = yl.find(slab(box()))
    formula = 24 * m / (b * (sqrt(3 + (b / a) ** 2) - b / a)) ** 2
    assert found.declared == pytest.approx(float(formula.subs({a: 6, b: 4, m: 30})))
    assert load_of(declared_in(found), a=11, b=3, m=7) == pytest.approx(
        float(formula.subs({a: 11, b: 3, m: 7}))
    )
    assert "a = 6, b = 4, m = 30" in found.source and "above the lower bound" in found.source
    assert "Share of strength" in "".join(ElementTree.fromstring(found.svg).itertext())


@pytest.mark.exhaustive
def test_a_square_with_a_hole_gives_its_formula():
    c = yl.length("c", "side of the hole", below=a, typical=2)
    hole = box(*[(a - c) / 2] * 2, *[(a + c) / 2] * 2)
    result = yl.derive(declared_in(yl.find(slab(openings=[hole]))))
    value = result.value.subs({each: {"a": a, "c": c, "m": m}[each.name] for each in result.inputs})
    assert (value - 24 * m / ((a - c) * (a + 2 * c))).simplify() == 0


@pytest.mark.exhaustive
def test_a_sweep_gives_both_patterns_of_a_slab_on_three_edges():
    found = yl.find(slab(box(), ["simple", "simple", "free", "simple"]), b=(1, 8))
    assert len(found.sweep) == 5 and len(declared_in(found).mechanisms) == 2
    # Johansen's two formulas.
    long = 24 * 30 / (1.5 * (math.sqrt(4 * 1.5**2 + 9 * 36) - 3))
    deep = 24 * 30 / (6 * (math.sqrt(3 + (6 / 14) ** 2) - 6 / 14)) ** 2
    loads = load_of(declared_in(found), a=6, m=30, b=np.array([1.5, 7]))
    assert loads == pytest.approx([long, deep])


@pytest.mark.parametrize(
    "name",
    [
        "a force",
        "a simple circle",
        "an edge with more steel",
        "a beam",
        "a wall",
        "a region",
        "water",
        "a patch",
        "uplift",
    ],
)
@pytest.mark.exhaustive
def test_what_is_written_keeps_all_that_was_stated(name):
    declaration, exact = EXACT[name]
    assert load_of(declared_in(yl.find(declaration)), **TYPICAL) == pytest.approx(exact)


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "declaration",
    [slab(columns=[(a / 2, a / 2)]), slab(box(), "symmetry", columns=[(a / 2, b / 2)])],
)
def test_a_pattern_on_a_column_is_declared(declaration):
    found = yl.find(declaration)
    assert found.lower < load_of(declared_in(found), **TYPICAL) < 1.05 * found.lower


@pytest.mark.parametrize("seed", [3, 7, 38, 40])
@pytest.mark.exhaustive
def test_a_random_slab_in_metres_and_millimetres(seed, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, str(ROOT / "benchmarks")])
    gap, excess, _, notes = import_module("finding").tried(seed)
    assert 0 <= gap < 0.02 and excess < 0.1, notes


@pytest.mark.exhaustive
def test_names_and_text_stay_as_they_are():
    x, lam = yl.length("x", 'a "span"\n\\', typical=6), yl.force("lambda", "moment", typical=30)
    A = yl.length("A", "width", typical=4)
    load = yl.Pressure(p, varying=lambda u, v: u / x, label='"""')
    outline = yl.Slab(box(0, 0, x, A), edges=SPAN, sagging=lam)
    written = declared_in(yl.find(yl.Mechanism(outline, load=load, title="');\n#")))
    assert (written.title, written.load[0].label) == ("');\n#", '"""')
    assert x in yl.derive(written).inputs
    assert load_of(written, x=3, A=1, lambda_=1) == pytest.approx(3**0.5)


@pytest.mark.exhaustive
def test_own_panels_are_set_beside_the_bounds(cli, tmp_path):
    given = ["slab_circular", "R=3m", "m=30kNm/m", "m_neg=20kNm/m", "--unit", "kPa", "--json"]
    found = json.loads(cli("find", *given).stdout)
    assert found["lower"] < found["own"] == pytest.approx(300 / 9) == found["declared"]
    assert found["units"] == {"load": "kPa"}
    assert {path.name for path in tmp_path.iterdir()} == {
        "slab_circular_found.py",
        "slab_circular_found.svg",
    }
    assert "yieldline find slab_circular" in cli("derive", "slab_circular").stdout


def test_a_users_file_is_not_replaced(cli, tmp_path):
    (tmp_path / "balcony_found.py").write_text("mine", encoding="utf-8")
    done = cli("find", ROOT / "examples/balcony.py")
    assert done.returncode == 2 and "--force" in done.stderr
    assert "yieldline find" in cli("derive", ROOT / "examples/balcony.py").stderr


@pytest.mark.exhaustive
def test_an_appendix_ends_with_the_bounds(cli, tmp_path):
    cli("appendix", "slab_circular", "R=3", "m=30", "m_neg=20", "--find", "-o", "out.tex")
    latex = (tmp_path / "out.tex").read_text("utf-8")
    assert r"\le p \le 33.334" in latex and "Overfull" not in compiled_latex(latex, tmp_path)


@pytest.mark.parametrize(
    ("declaration", "words"),
    [
        (slab(None, None, load=yl.Force(P, at=(0, 0))), "no support carries"),
        (slab(box(), CANTILEVER, load=yl.Couple(P * a, at=(a / 3, b / 3), axis=(0, 1))), "couple"),
        slow(slab([(-oo, 0), (oo, 0), (oo, b), (-oo, b)], ["simple", "free"] * 2), "has no end"),
    ],
)
def test_where_one_side_cannot_be_had_the_other_is_given(declaration, words):
    found = bounds_for(declaration)
    assert found.lower is None and found.upper > 0 and words in found.notes[0]


@pytest.mark.exhaustive
def test_the_time_limit_is_reported():
    found = yl.find(slab(box(), SPAN), gap=1e-9, time_limit=0.01)
    assert found.stopped == "time" and found.lower < 8 * 30 / 36 <= found.upper


FAULTS = {
    "supports do not hold": (slab(edges=["simple"] + ["free"] * 3), {}),
    "dead load alone. It carries at most 80 %": (slab(SQUARE, "simple", yl.Pressure(g)), {"g": 25}),
    "dead load alone": (slab(box(), SPAN, yl.Pressure(g), load=yl.Pressure(-p)), {"g": 9}),
    "carries no load": (
        slab(box(), "free", columns=box(a / 3, b / 3, a / 2, b / 2), hogging=0),
        {},
    ),
    "does no work": (slab(load=yl.Force(P, at=(0, a / 2))), {}),
    "all of column 1": (slab(columns=[(2 * a, 0)]), {}),
    "all of 'force'": (slab(load=yl.Force(P, at=(a, b))), {"b": 7}),
    "crosses itself": (slab([(0, 0), (a, a), (a, 0), (0, a)]), {}),
    "at most 80 can be": (slab(columns=[(a * k / 90, a / 2) for k in range(90)]), {}),
    "a must be greater than 0": (slab(), {"a": -1}),
    "'q' is not an input": (slab(), {"q": 1}),
    "p is the load": (slab(), {"p": 1}),
    "Sweep one input only": (slab(), {"a": (1, 2), "m": "1..2"}),
    "does not rise": (slab(), {"a": "3..2"}),
    "m has no unit": (slab(), {"a": "6m"}),
    "The gap is": (slab(), {"gap": 5}),
    "This is for a slab": ("beam_shear", {}),
    "states its own motion": (slab(SQUARE, "simple", yl.Force(m, moves=1)), {}),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_is_named(words):
    declaration, inputs = FAULTS[words]
    with pytest.raises(yl.InputError, match=words):
        yl.find(declaration, **inputs)


def test_a_solver_that_does_not_converge_is_named(monkeypatch):
    monkeypatch.setattr(solvers.Clock, "allowance", 1e-9)
    with pytest.raises(yl.DerivationError, match="the solver did not converge"):
        yl.find(slab(edges="clamped"))


@pytest.mark.parametrize("hogging", [m, 0])
@pytest.mark.parametrize("spoilt", ["all", "load"])
def test_a_solvers_error_cannot_raise_the_lower_bound(spoilt, hogging, monkeypatch):
    def too_hopeful(*problem):
        found, prices = solvers.solve_cones(*problem)
        found[0 if spoilt == "all" else -1 :] *= 1.001
        return found, prices

    monkeypatch.setattr(carrying, "solve_cones", too_hopeful)
    found = bounds_for(slab(box(), SPAN, hogging=hogging))
    assert found.lower is None and "not safe" in found.notes[0]


@pytest.mark.parametrize("fault", ["work", "resistance", "support"])
def test_the_second_opinion_rejects_a_wrong_pattern(fault, monkeypatch):
    if fault == "support":
        monkeypatch.setattr(folding, "spaced", lambda points: np.array([], dtype=complex))
    else:
        right = getattr(hinges.Hinges, fault)
        monkeypatch.setattr(hinges.Hinges, fault, lambda *given: 1.01 * right(*given))
    with pytest.raises(yl.DerivationError, match="second opinion rejects"):
        bounds_for(slab(columns=[(a / 2, a / 2)]))


def test_bounds_that_cross_are_an_error(monkeypatch):
    def too_high(*problem):
        found = carrying.greatest_load(*problem)
        return replace(found, load=1.01 * found.load)

    monkeypatch.setattr(bounds, "greatest_load", too_high)
    with pytest.raises(yl.DerivationError, match="is above the upper bound"):
        bounds_for(slab())


@pytest.mark.exhaustive
def test_the_least_steel_is_morleys():
    least = 5 * 10 * 6**4 / 96
    assert least <= yl.reinforce(slab(), p=10, directions="any").volume < 1.02 * least


@pytest.mark.exhaustive
def test_bars_along_the_edges_need_less_than_strips():
    assert 5 / 96 < yl.reinforce(slab(), p=10).volume / (10 * 6**4) < 1 / 16


def test_the_map_of_a_cantilever_is_its_moment():
    found = yl.reinforce(slab(box(), CANTILEVER, yl.Pressure(g)), p=8)
    assert found.volume == pytest.approx(10 * 4 * 6**3 / 6, rel=1e-3)
    assert found.maps["hogging_x"] == pytest.approx(5 * (6 - found.points[:, 0]) ** 2, abs=2)


def test_constant_steel_in_each_region():
    outer = yl.Region(box(a / 2), hogging=n)
    found = yl.reinforce(slab(box(), CANTILEVER, regions=[outer]), p=10, constant=True)
    assert [each["hogging_x"] for each in found.regions] == pytest.approx([180, 45], rel=1e-3)


@pytest.mark.exhaustive
def test_reinforce_writes_maps_with_units(cli, tmp_path):
    given = ["a=6m", "b=4m", "p=10kPa", "--constant", "--json", "--gap", "5%"]
    found = json.loads(cli("reinforce", ROOT / "examples/balcony.py", *given).stdout)
    table = pd.read_csv(tmp_path / "balcony_steel.csv")
    assert table["x [m]"].max() == pytest.approx(6)
    assert table["sagging_x [kN]"].max() == pytest.approx(found["greatest"]["sagging_x"], 1e-5)
    # A mechanism with that steel must carry the load.
    steel = found["regions"][0]
    moments = [
        (steel[f"{face}_x"] * m / 30, steel[f"{face}_y"] * m / 30)
        for face in ("sagging", "hogging")
    ]
    edges = ["simple", "simple", "free", "simple"]
    assert 10 <= bounds_for(slab(box(), edges, sagging=moments[0], hogging=moments[1])).upper < 10.3
