"""Slabs that are not in the catalogue, each against a value worked out apart from the engine."""

import math

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import minimize, minimize_scalar

import yieldline as yl
from yieldline.codegen.figure.figure import figure
from yieldline.generated import slab_corner_levers, slab_rectangle, slab_two_edges
from yieldline.pipeline.running import module_of

a, b = yl.length("a", "side"), yl.length("b", "side")
m, n = yl.force("m", "sagging moment"), yl.force("n", "hogging moment")
p, P = yl.stress("p", "load"), yl.force("P", "load")
q = yl.quantity("q", "line load", force=1, length=-1)
x = yl.length("x", "place of a yield line", between=(0, a))
UNIFORM = yl.Pressure(p)
SQUARE, MIDDLE = [(0, 0), (a, 0), (a, a), (0, a)], (a / 2, a / 2)
OBLONG = [(0, 0), (a, 0), (a, b), (0, b)]
PYRAMID = yl.Panel([(0, 0), (a, 0), MIDDLE], label="side").around(4, through=MIDDLE)
HALVES = [yl.Panel([(0, 0), (x, 0), (x, b), (0, b)]), yl.Panel([(x, 0), (a, 0), (a, b), (x, b)])]


def derived(*parts, load=UNIFORM, **more):
    return yl.derive(yl.Mechanism(*parts, load=load, **more), time_limit=None)


def square(**more):
    return yl.Slab(SQUARE, **{"edges": "simple", "sagging": m, **more})


def one_way(left="simple", right="simple", **more):
    return yl.Slab(OBLONG, edges=["free", right, "free", left], sagging=m, **more)


def same(found, expected):
    return sp.simplify(found.value - expected) == 0


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        (UNIFORM, 24 * m / a**2),
        (yl.Force(P, at=MIDDLE), 8 * m),
        (yl.Force(P, at=(a / 4, a / 2)), 16 * m),
        # Along a diagonal, which two panels share, the mean deflection is a half.
        (yl.LineLoad(q, along=[(0, 0), (a, a)]), 8 * sp.sqrt(2) * m / a),
        # A quarter of the slab holds a quarter of the volume.
        (yl.Pressure(p, on=[(0, 0), (a / 2, 0), MIDDLE, (0, a / 2)]), 96 * m / a**2),
    ],
)
def test_each_kind_of_load_on_a_square(load, expected):
    assert same(derived(square(), *PYRAMID, load=load), expected)


def test_clamped_edges_hog_with_the_top_steel_and_dead_load_counts():
    g = yl.stress("g", "own weight")
    found = derived(square(edges="clamped", hogging=n), *PYRAMID, yl.Pressure(g))
    assert same(found, 24 * (m + n) / a**2 - g)


def test_a_propped_cantilever_finds_its_hinge():
    found = derived(one_way(left=yl.Clamped(m)), *HALVES, minimise_over=[x])
    assert float(found.value.subs({m: 1, a: 1})) == pytest.approx(6 + 4 * math.sqrt(2))


def test_an_opening_loses_its_load_and_its_yield_lines():
    k = yl.ratio("k", "side of the opening over a", below=1)
    hole = [
        ((1 + i * k) * a / 2, (1 + j * k) * a / 2) for i, j in [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    ]
    around = yl.Panel([(0, 0), (a, 0), hole[1], hole[0]]).around(4, through=MIDDLE)
    for panels in (PYRAMID, around):
        found = derived(square(openings=[hole]), *panels)
        assert same(found, 24 * m / (a**2 * (1 - k) * (1 + 2 * k)))


def test_panels_turn_about_columns():
    slab = yl.Slab(OBLONG, edges="free", sagging=m, columns=OBLONG)
    found = derived(slab, *HALVES, minimise_over=[x])
    assert same(found, 8 * m / a**2)


def test_an_overhang_lifts_and_its_line_hogs():
    slab = yl.Slab(OBLONG, edges=["free", "free", "free", "clamped"], sagging=m, hogging=(n, 7 * n))
    found = derived(slab, HALVES[1], yl.Panel.rest(), minimise_over=[x])
    assert same(found, 2 * n / a**2)


def test_a_skew_line_takes_both_layers_of_steel():
    corners = [(0, 0), (a, 0), (0, b)]
    slab = yl.Slab(corners, edges=["free", "clamped", "free"], sagging=m, hogging=(m, n))
    # The load acts at the height of the triangle from its clamped side.
    found = derived(slab, yl.Panel(corners), load=yl.Force(P, at=(0, 0)))
    assert same(found, m * b / a + n * a / b)


def test_panels_given_by_axes_alone_share_out_the_slab():
    k = yl.ratio("k", "rotation of the ends")
    edges = zip(OBLONG, [*OBLONG[1:], OBLONG[0]], strict=True)
    panels = [yl.Panel(axis=edge, turns=rate) for edge, rate in zip(edges, [1, k] * 2, strict=True)]
    found = derived(yl.Slab(OBLONG, edges="simple", sagging=m), *panels, minimise_over=[k])
    assert found.kind == "closed form"
    loads = module_of(found).load(a=[2, 1, 1], b=[1, 1, 3], m=1)
    assert loads == pytest.approx([14.140735, 24, 11.728298], abs=1e-6)


def test_corner_fans_lower_the_load_on_a_clamped_square():
    r = yl.ratio("r", "radius over a", between=(0, 0.5))
    tip = (r * a, r * a)
    fan = yl.Panel.fan(tip, r * a, between=(sp.pi, 3 * sp.pi / 2), label="fan")
    side = yl.Panel([(r * a, 0), (a - r * a, 0), (a - r * a, r * a), MIDDLE, tip], label="side")
    parts = [*fan.around(4, through=MIDDLE), *side.around(4, through=MIDDLE), yl.Panel.rest()]
    found = derived(square(edges="clamped", hogging=m), *parts, minimise_over=[r])

    def load(r):
        return (16 * (1 - 2 * r) + 8 * np.pi * r) / (1 / 3 - 2 * r**3 * (4 - np.pi) / 3)

    least = minimize_scalar(load, bounds=(0, 0.5), options={"xatol": 1e-12}).fun
    assert module_of(found).load(a=1, m=1) == pytest.approx(least, rel=1e-9)
    assert 42.851 < least < 44
    assert {"hogging", "yield"} <= {stroke.style for stroke in figure(found).strokes}


def test_a_fan_on_a_simply_supported_circle_has_no_hogging_rim():
    slab = yl.Slab(radius=a, edges="simple", sagging=m, hogging=n)
    assert same(derived(slab, yl.Panel.fan((0, 0), a)), 6 * m / a**2)


def test_a_fan_stays_inside_the_slab():
    r = yl.length("r", "radius")
    parts = (square(hogging=n), yl.Panel.fan((a / 4, a / 2), r), yl.Panel.rest())
    assert same(derived(*parts, minimise_over=[r]), 96 * (m + n) / a**2)


def test_half_a_fan_at_a_free_edge():
    slab = yl.Slab(SQUARE, edges=["free", *["simple"] * 3], sagging=(m, 2 * m), hogging=n)
    fan = yl.Panel.fan((a / 2, 0), a / 4, between=(0, sp.pi))
    found = derived(slab, fan, yl.Panel.rest(), load=yl.Force(P, at=(a / 2, 0)))
    assert same(found, sp.pi * (3 * m / 2 + n))


def triangles(tip, labels="ABCD"):
    edges = zip(SQUARE, [*SQUARE[1:], SQUARE[0]], labels, strict=False)
    return [yl.Panel([start, end, tip], label=label) for start, end, label in edges]


LEFT, RIGHT = (a / 4, a / 3), (3 * a / 4, a / 2)
SKEW_RIDGE = [
    yl.Panel([SQUARE[3], SQUARE[0], LEFT], label="A"),
    yl.Panel([SQUARE[0], SQUARE[1], RIGHT, LEFT], label="B"),
    yl.Panel([SQUARE[1], SQUARE[2], RIGHT], label="C"),
    yl.Panel([SQUARE[2], SQUARE[3], LEFT, RIGHT], label="D"),
]
ASKEW = yl.Panel([(0, 0), (a, 0), MIDDLE], axis=[(0, 0), (a, -a)], label="askew")
FLOATING = [yl.Panel(SQUARE[:3], label="A"), yl.Panel([SQUARE[0], *SQUARE[2:]], label="B")]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ([square(), *triangles(MIDDLE, "ABC")], "gap beside 'A'"),
        ([square(), *triangles(MIDDLE)[1:], *triangles((a / 2, a / 3), "A")], "gap beside 'B'"),
        ([square(), *triangles(MIDDLE)[1:], *triangles(RIGHT, "A")], "'B' and 'A' overlap"),
        ([square(), *triangles((a / 2, 2 * a), "A")], "'A' reaches outside the slab"),
        ([square(), *SKEW_RIDGE], "'D' cannot stay plane and meet 'B'"),
        ([square(), ASKEW, *PYRAMID[1:]], "'askew' would move the support of edge 1"),
        ([square(), *FLOATING], "'B' would move the support of edge 4"),
        ([square(columns=[(a / 2, a / 4)]), *triangles(MIDDLE)], "'A' cannot turn.* a support"),
        ([square(edges="free"), *FLOATING], "4 independent ways.*'[AB]'"),
        ([square(columns=[(2 * a, 0)]), *PYRAMID], "column .* outside the slab"),
        ([square(), yl.Panel.fan(MIDDLE, a / 4)], "gap beside 'fan 1', along its rim"),
        ([square(), *PYRAMID, yl.Force(n, at=(-a, 0), label="F")], "'F' .* is not on the slab"),
        ([square(), *PYRAMID, yl.Weight(n)], "Weight is no load on a slab"),
        ([square(sagging=m * a), *PYRAMID], "moments are for each unit of width"),
        (PYRAMID, "needs one Slab"),
    ],
)
def test_faults_name_the_panel(parts, words):
    with pytest.raises(yl.InputError, match=words):
        derived(*parts)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: square(edges="simpel"), "Did you mean 'simple'"),
        (lambda: square(edges=["free"] * 3), "3 supports for 4 edges"),
        (lambda: square(edges="clamped"), "no top steel"),
        (lambda: yl.Panel(axis=SQUARE[:2]), "both `axis` and `turns`"),
        (lambda: yl.Panel.fan(MIDDLE, a, between=(0, 90)), "radians"),
    ],
)
def test_faults_in_one_part(make, words):
    with pytest.raises(yl.InputError, match=words):
        make()


@pytest.mark.parametrize("seed", range(6))
def test_the_rectangle_is_the_least_over_both_ridges(seed):
    side_x, side_y, m_x, m_y, *fixity = np.random.default_rng(seed).uniform(0.3, 3, 8)

    def roof(span, width, along, across, ends, sides):
        def load(v):
            work = along * width * ((1 + ends[0]) / v[0] + (1 + ends[1]) / v[1])
            work += across * span * ((1 + sides[0]) / v[2] + (1 + sides[1]) / (width - v[2]))
            return 6 * work / (width * (3 * span - v[0] - v[1]))

        limit = {"type": "ineq", "fun": lambda v: span - v[0] - v[1]}
        bounds = [(0.01, span), (0.01, span), (0.01, width - 0.01)]
        start = [span / 3, span / 3, width / 2]
        return minimize(load, start, bounds=bounds, constraints=limit, tol=1e-13).fun

    least = min(
        roof(side_x, side_y, m_x, m_y, fixity[::2], fixity[1::2]),
        roof(side_y, side_x, m_y, m_x, fixity[1::2], fixity[::2]),
    )
    edges = {f"i_{number}": value for number, value in enumerate(fixity, 1)}
    found = slab_rectangle.load(a=side_x, b=side_y, m_x=m_x, m_y=m_y, **edges)
    assert found == pytest.approx(least, rel=1e-8)


@pytest.mark.parametrize("module", [slab_rectangle, slab_two_edges])
def test_the_affinity_theorem(module):
    mu = np.geomspace(0.02, 50, 30)
    isotropic = module.load(a=2, b=1 / np.sqrt(mu), m_x=3, m_y=3)
    assert module.load(a=2, b=1, m_x=3, m_y=3 * mu) == pytest.approx(isotropic, rel=1e-13)


def test_levers_stop_governing_once_the_top_steel_equals_the_bottom():
    found = slab_corner_levers.load(a=1, m=1, m_neg=[0.9, 1, 1.001, 3])
    assert found[0] < 23.999
    assert found[1:] == pytest.approx(24, rel=1e-12)
