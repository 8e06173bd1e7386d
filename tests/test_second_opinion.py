"""A fault planted in the engine or the printer must not get past a derivation."""

import ast
import inspect
import math
import sys
import textwrap
from importlib import import_module

import pytest
from support import ROOT
from sympy import oo, pi

import yieldline as yl
from yieldline.codegen.text.terminal import terminal_text
from yieldline.derivations.errors import FaultWarning
from yieldline.pipeline.running import module_of

a, b = yl.length("a", "span", typical=6), yl.length("b", "depth", typical=2)
m, n = yl.force("m", "sagging", typical=30), yl.force("n", "hogging", typical=20)
M, P = yl.quantity("M", "moment", force=1, length=1, typical=90), yl.force("P", "load")
c, p = yl.stress("c", "cohesion", typical=20), yl.stress("p", "pressure")
gamma = yl.quantity("gamma", "unit weight", force=1, length=-3, typical=2)
CLAY = yl.Coulomb(c, 0).plane_strain()


def wedge():
    x = yl.length("x", "reach", between=(0, oo))
    return yl.Mechanism(
        yl.Block([(0, 0), (x, b), (0, b)], moves=(x, b)),
        yl.Weight(gamma),
        material=CLAY,
        surface=[(0, 0), (0, b), (b, b)],
        load=yl.Pressure(p, on=[(0, 0), (0, b)]),
        minimise_over=[x],
    )


def quarter_circle():
    arc = yl.Spiral((-a, 0), (0, -a), sweep=pi / 2, phi=0)
    return yl.Mechanism(
        yl.Block([(0, 0), arc], turns=1 / a, about=arc.pole),
        yl.Force(m, at=(-3 * a / 5, -3 * a / 5), direction=(0, -1)),
        yl.Force(n, at=(-a / 5, 0), direction=(0, -1)),
        material=CLAY,
        thickness=b,
        load=yl.Pressure(p, on=[(-a, 0), (0, 0)]),
    )


def footing():
    start = yl.towards(5 * pi / 4, a)
    fan = yl.Fan((0, 0), start, sweep=pi / 2, phi=0)
    heel, toe = (2 * start[0], 0), (2 * fan.end[0], 0)
    return yl.Mechanism(
        yl.Block([(0, 0), heel, start], moves=fan.start_moves),
        fan,
        yl.Block([(0, 0), fan.end, toe], moves=fan.end_moves),
        surface=[heel, (0, 0), toe],
        material=CLAY,
        load=yl.Pressure(p, on=[heel, (0, 0)]),
    )


def strip(start, end):
    return [(start, 0), (end, 0), (end, b), (start, b)]


def slab():
    e = yl.length("e", "part at rest", between=(0, a / 2))
    return yl.Mechanism(
        yl.Slab(strip(0, a), edges=["free", "clamped", "free", "simple"], sagging=m, hogging=n),
        *(yl.Panel(strip(e, a / 2)), yl.Panel(strip(a / 2, a)), yl.Panel.rest()),
        load=yl.Pressure(p),
        minimise_over=[e],
    )


def portal():
    A, B, C, D, E = (0, 0), (0, b), (a / 2, b), (a, b), (a, 0)
    members = [yl.Member(A, B, moment=M), yl.Member(D, E, moment=M)]
    return yl.Mechanism(
        yl.Frame(yl.Member(B, D, moment=2 * M, hogging=3 * M), *members, pinned=[A, E]),
        *map(yl.Hinge, [B, C, D]),
        load=[yl.Force(P, at=C), yl.Force(P / 2, at=B, direction=(1, 0))],
    )


def two_ways():
    """The second has its optimum inside the range where m < n, and else at the end."""
    x = yl.ratio("x", "speed", between=(1, oo))
    load = yl.Force(P, moves=1)
    bars = yl.Bar(yield_force=m, stretch=x), yl.Bar(yield_force=n, stretch=1 / x)
    return yl.Lowest(
        {
            "one": yl.Mechanism(yl.Bar(yield_force=m, stretch=3), load=load),
            "two": yl.Mechanism(*bars, load=load, minimise_over=[x]),
        }
    )


def prism():
    sigma = yl.stress("sigma", "compression", at_least=0)
    zone = yl.Zone((0, -sigma, 0), corners=strip(0, a), material=CLAY)
    return yl.StressField(
        zone,
        yl.Pressure(p, on=[(0, b), (a, b)]),
        supports=[[(0, 0), (a, 0)]],
        load=p,
        maximise_over=[sigma],
    )


# Rankine, a moment about the pole, Prandtl, and work equations by hand.
def ribbed():
    """A band of stronger steel and a beam, under a load that rises along the span."""
    corners, x = [(0, 0), (a, 0), (a, b), (0, b)], yl.length("x", "line", between=(0, a))
    band = yl.Region([(0, 0), (a, 0), (a, b / 3), (0, b / 3)], sagging=n)
    return yl.Mechanism(
        yl.Slab(corners, edges=["free", "simple"] * 2, sagging=m, regions=[band]),
        yl.Member((0, b / 2), (a, b / 2), moment=n * b),
        yl.Panel([(0, 0), (x, 0), (x, b), (0, b)]),
        yl.Panel([(x, 0), (a, 0), (a, b), (x, b)]),
        load=yl.Pressure(p, varying=lambda x, y: x / a),
        minimise_over=[x],
    )


def free_wedge():
    return yl.Mechanism(
        yl.Block([(0, 0), (a, a), (0, a)], moves="free"),
        material=yl.Coulomb(c, 0).plane_strain(),
        surface=[(0, 0), (0, a), (a, a)],
        load=yl.Pressure(p, on=[(0, 0), (0, a)]),
    )


BY_HAND = {
    wedge: ({"b": 2, "c": 20, "gamma": 2}, 2 * 20 + 2),
    quarter_circle: ({"a": 6, "b": 2, "c": 20, "m": 30, "n": 20}, 20 * math.pi - 22 / 6),
    footing: ({"c": 20}, (2 + math.pi) * 20),
    slab: ({"a": 6, "m": 30, "n": 20}, (8 * 30 + 4 * 20) / 36),
    portal: ({"a": 6, "b": 2, "M": 90}, 6 * 90 / 4),
    two_ways: ({"m": 30, "n": 60}, 2 * math.sqrt(1800)),
    prism: ({"c": 20}, 40),
    ribbed: ({"a": 5, "b": 3, "m": 30, "n": 60}, 9 * math.sqrt(3) * (60 + 60 + 60 * 3) / 75),
    free_wedge: ({"c": 20}, 40),
}

# The problem, the function, and the text in it with what takes its place.
IN_THE_WORK_OR_THE_CODE = {
    "geometry, a sign": (
        (wedge, "derivations.bodies.blocks.loads:BlockLoading._throughout"),
        ("return sp.Add(", "return -sp.Add("),
    ),
    "geometry, an area": (
        (wedge, "derivations.bodies.blocks.yield_lines:flat_terms"),
        ("area * thickness, speed", "area * thickness * 1001 / 1000, speed"),
    ),
    "geometry, a fan's shear lost": (
        (footing, "derivations.bodies.blocks.yield_lines:curved_terms"),
        ("* shape.is_fan", "* 0"),
    ),
    "geometry, a load beyond a chord lost": (
        (quarter_circle, "derivations.bodies.blocks.curved:CurvedPart.holds"),
        ("return is_within(", "return False and is_within("),
    ),
    "slabs, hogging taken for sagging": (
        (slab, "derivations.bodies.slabs.plan:Steel.against"),
        ("else self.hogging", "else self.sagging"),
    ),
    "slabs, a panel's load lost": (
        (slab, "derivations.bodies.slabs.loads:_over_area"),
        ("for tile in motion if tile.c", "for tile in [*motion][1:] if tile.c"),
    ),
    "slabs, the arrangement on the edge lost": (
        (slab, "derivations.bodies.slabs.jumps:_is_weaker"),
        ('return support.kind != "clamped"', "return False"),
    ),
    "slabs, a region lost": (
        (ribbed, "derivations.bodies.slabs.folds:regions_against"),
        ("in plate.regions if", "in plate.regions[1:] if"),
    ),
    "slabs, a beam lost": (
        (ribbed, "derivations.bodies.slabs.pattern:_arranged"),
        ("decider)) for each in found]", "decider)) for each in found[1:]]"),
    ),
    "loads, a profile lost": (
        (ribbed, "derivations.terms.integration:intensity_at"),
        ("return ", "return sp.S.One or "),
    ),
    "free blocks, a wrong jump": (
        (free_wedge, "derivations.bodies.blocks.yield_lines:flat_terms"),
        ("thickness, speed,", "thickness, speed * 11 / 10,"),
    ),
    "frames, the stronger member yields": (
        (portal, "derivations.bodies.frames.linkage:_weakest"),
        ("{1: last, -1: first", "{1: first, -1: last"),
    ),
    "frames, a sign": (
        (portal, "derivations.bodies.frames.linkage:_resistance"),
        ("(way > 0)", "(way < 0)"),
    ),
    "frames, mechanisms lost": (
        (portal, "derivations.bodies.frames.linkage:linkages"),
        ("for turning in choices:", "for turning in [*choices][:1]:"),
    ),
    "fields, a limit too wide": (
        (prism, "derivations.bodies.fields.demands:Demands.principal"),
        ("[*pair, across]", "[each / 2 for each in (*pair, across)]"),
    ),
    "fields, out of equilibrium": (
        (prism, "derivations.bodies.fields.zones:_force_on"),
        ("-load.size * disk", "-load.size / 2 * disk"),
    ),
    "printer, regimes swapped": (
        (two_ways, "codegen.python.numpy_code:NumpyCode.__call__"),
        ("{self(expr.lts)}, {self(expr.gts)}", "{self(expr.gts)}, {self(expr.lts)}"),
    ),
    "printer, a root lost": (
        (two_ways, "codegen.python.numpy_code:NumpyCode.root"),
        ('"_root"', '"np.abs"'),
    ),
    "printer, a root lost for single numbers": (
        (two_ways, "codegen.python.scalar_code:ScalarCode.root"),
        ('else "sqrt"', 'else "_math.fabs"'),
    ),
}
IN_THE_MINIMISER = {
    "the greatest taken for the least": (
        (two_ways, "derivations.minimiser.regimes:_beats"),
        ("rival.value - candidate.value", "candidate.value - rival.value"),
    ),
    "a regime lost": (
        (two_ways, "derivations.minimiser.regimes:least_candidates"),
        ("if regime]", "if regime][:2]"),
    ),
    "a candidate lost": (
        (two_ways, "derivations.minimiser.regimes:_merged"),
        ("return kept", "return kept[:2]"),
    ),
}


def plant(monkeypatch, place, old, new):
    """Change the text of a function, for all who have imported it."""
    module, _, names = place.partition(":")
    function = import_module(f"yieldline.{module}")
    for name in names.split("."):
        function = getattr(function, name)
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(old) == 1
    # In a class, so that `super()` finds its cell.
    source = f"class _Planted:\n{textwrap.indent(source.replace(old, new), '    ')}"
    made = {}
    exec(source, function.__globals__, made)
    monkeypatch.setattr(function, "__code__", vars(made["_Planted"])[name].__code__)


@pytest.mark.parametrize("problem", BY_HAND, ids=lambda problem: problem.__name__)
def test_without_a_fault_the_load_is_right_and_confirmed(problem):
    inputs, load = BY_HAND[problem]
    found = yl.derive(problem(), time_limit=None)
    assert module_of(found).load(**inputs) == pytest.approx(load, rel=1e-12)
    assert found.opinion.confirmed > 10
    assert "Second opinion, worked out numerically" in terminal_text(found)


@pytest.mark.parametrize("fault", IN_THE_WORK_OR_THE_CODE)
def test_a_planted_fault_is_refused(fault, monkeypatch):
    (problem, place), change = IN_THE_WORK_OR_THE_CODE[fault]
    plant(monkeypatch, place, *change)
    with pytest.raises(yl.DerivationError, match=r"second opinion disagrees|`load` gives"):
        yl.derive(problem(), time_limit=None)


@pytest.mark.parametrize("fault", IN_THE_MINIMISER)
def test_a_fault_in_the_minimiser_has_its_formula_refused(fault, monkeypatch):
    (problem, place), change = IN_THE_MINIMISER[fault]
    plant(monkeypatch, place, *change)
    with pytest.warns(FaultWarning, match="failed verification and was discarded"):
        found = yl.derive(problem(), time_limit=None)
    inputs, load = BY_HAND[problem]
    assert found.kind == "numerical"
    assert module_of(found).load(**inputs) == pytest.approx(load, rel=1e-7)


@pytest.mark.parametrize("fault", IN_THE_MINIMISER)
def test_the_second_opinion_finds_it_too(fault, monkeypatch):
    (problem, place), change = IN_THE_MINIMISER[fault]
    plant(monkeypatch, place, *change)
    plant(monkeypatch, "derivations.minimiser.verification:_refuse", "if fault:", "if False:")
    with pytest.raises(yl.DerivationError, match="second opinion disagrees"):
        yl.derive(problem(), time_limit=None)


def test_nothing_is_written_after_a_disagreement(cli, tmp_path):
    (tmp_path / "spoilt.py").write_text(
        "from yieldline.codegen.python.numpy_code import NumpyCode\n"
        "NumpyCode.root = lambda self, radicand: f'np.abs({self(radicand)})'\n"
        + (ROOT / "examples" / "push_off.py").read_text("utf-8"),
        encoding="utf-8",
    )
    done = cli("derive", "spoilt.py", "--out", "out", planted=True)
    assert (done.returncode, "no result is given" in done.stderr) == (1, True)
    assert "Verified" not in done.stdout
    assert not (tmp_path / "out").exists()


def test_it_imports_nothing_that_sets_up_or_minimises_a_work_equation():
    allowed = (
        "second_opinion",
        "language",
        "errors",
        "dispatch",
        "algebra.numeric",
        "algebra.reading",
    )
    imported = {
        node.module.removeprefix("yieldline.derivations.")
        for path in ROOT.glob("derivations/second_opinion/*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("yieldline")
    }
    assert "language.mechanism" in imported
    assert [name for name in imported if not name.startswith(allowed)] == []


def test_a_plug_gets_a_second_opinion(derived):
    assert derived("punching").opinion.confirmed > 10


@pytest.mark.parametrize(
    "seed",
    [
        1,
        4,
        *(
            pytest.param(n, marks=pytest.mark.exhaustive)
            for n in (3, *range(12, 24), 228, 272, *range(300, 312))
        ),
    ],
)
def test_a_random_declaration(seed, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, str(ROOT / "benchmarks")])
    outcome = import_module("random_declarations").tried(seed, rounds=1)
    assert outcome.verdict in ("closed form", "implicit"), outcome.words
