"""Stress fields, yield surfaces and brackets, against values worked out apart from the engine."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog
from support import of

import yieldline as yl
from yieldline.codegen.figure.figure import figure
from yieldline.generated import disk_cracked, disk_initial_cracks, slab_reinforcement
from yieldline.pipeline.running import module_of

a, b, h = (yl.length(name, "size") for name in "abh")
f_c, p = yl.stress("f_c", "strength"), yl.stress("p", "load")
m, n = yl.force("m", "sagging moment"), yl.force("n", "hogging moment")
P, T, N = yl.force("P", "load"), yl.force("T", "yield force"), yl.force("N", "force in the tie")
s = yl.stress("s", "a stress", between=(-sp.oo, sp.oo))
CONCRETE = yl.SquareLocus(f_c).plane_stress()
OBLONG = [(0, 0), (a, 0), (a, b), (0, b)]


def solved(*parts, load=p, **more):
    return yl.derive(yl.StressField(*parts, load=load, **more), time_limit=None)


def greatest_shear(x, y, bars_x, bars_y):
    """By cutting planes on the principal stresses' hexagon. None outside the yield surface."""

    def cuts(angle):
        c, s = np.cos(angle), np.sin(angle)
        first, second = np.array([c * c, s * s, 2 * c * s]), np.array([s * s, c * c, -2 * c * s])
        return [first, -second, 4 * first - second], [0, 1, 0.5]

    rows, ends = [], []
    angles = np.linspace(0, np.pi, 12, endpoint=False)
    bounds = [(x - bars_x, x + bars_x), (y - bars_y, y + bars_y), (0, 1)]
    tight = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    for _ in range(60):
        for more, limits in map(cuts, angles):
            rows, ends = rows + more, ends + limits
        found = linprog([0, 0, -1], rows, ends, bounds=bounds, options=tight)
        if not found.success:
            return None
        angles = [np.arctan2(2 * found.x[2], found.x[0] - found.x[1]) / 2]
        more, limits = cuts(angles[0])
        if (np.array(more) @ found.x - limits).max() < 2e-10:
            break
    return found.x[2]


@settings(derandomize=True, max_examples=120, deadline=None, database=None)
@given(st.integers(0, 10**6))
def test_the_cracked_disk_is_the_greatest_shear_or_an_error(seed):
    random = np.random.default_rng(seed)
    bars, (x, y) = random.uniform(0, 0.35, 2), random.uniform(-1.25, 0.3, 2)
    inputs = {"sigma_x": x, "sigma_y": y, "rho_x": bars[0], "rho_y": bars[1], "f_y": 1, "f_c": 1}
    expected = greatest_shear(x, y, *bars)
    if expected is None:
        with pytest.raises(ValueError, match="outside the yield surface"):
            disk_cracked.load(**inputs)
    else:
        assert disk_cracked.load(**inputs) == pytest.approx(expected, abs=1e-7)


def test_the_fourteen_regions_leave_no_gap_and_their_stresses_are_safe():
    random = np.random.default_rng(0)
    hexagon = np.array([[0, 0], [0, -0.5], [-0.125, -1], [-1, -1], [-1, -0.125], [-0.5, 0]])
    bars = random.uniform(0, 0.4, (2, 200_000))
    shares = random.uniform(-1.3, 1.3, bars.shape).clip(-1, 1)
    x, y = (random.dirichlet([0.3] * 6, bars.shape[1]) @ hexagon).T + shares * bars
    found = disk_cracked.solve(sigma_x=x, sigma_y=y, rho_x=bars[0], rho_y=bars[1], f_y=1, f_c=1)
    assert set(found.regime) == set(range(1, 15))
    assert np.allclose([found.sigma_cx + found.s_x, found.sigma_cy + found.s_y], [x, y], atol=1e-14)
    centre = (found.sigma_cx + found.sigma_cy) / 2
    radius = np.hypot((found.sigma_cx - found.sigma_cy) / 2, found.load)
    excess = [centre + radius, radius - centre - 1, 3 * centre + 5 * radius - 0.5]
    assert np.abs(np.max(excess, axis=0)).max() < 1e-12
    assert (np.abs([found.s_x, found.s_y]) <= bars + 1e-12).all()


@pytest.mark.parametrize("name", [of("disk_cracked")])
def test_the_figure_maps_every_region(name, derived):
    assert len(derived(name).regimes) == 14
    assert {str(n) for n in range(1, 15)} <= {each.content for each in figure(derived(name)).labels}


def test_reinforcement_is_wood_and_armers():
    moments = np.random.default_rng(1).integers(-4, 5, (3, 500)).astype(float)

    def layer(m_x, m_y, twist):
        x, y = m_x + abs(twist), m_y + abs(twist)
        if x < 0:
            x, y = 0, m_y + twist**2 / abs(m_x)
        elif y < 0:
            x, y = m_x + twist**2 / abs(m_y), 0
        return max(x, 0), max(y, 0)

    expected = [(*layer(*row), *layer(*-row)) for row in moments.T]
    found = slab_reinforcement.solve(m_x=moments[0], m_y=moments[1], m_xy=moments[2])
    assert np.transpose([found.m_Fx, found.m_Fy, found.m_Fx_prime, found.m_Fy_prime]) == (
        pytest.approx(np.array(expected))
    )


def test_each_module_says_what_it_is(cli):
    assert (disk_cracked.BOUND, disk_initial_cracks.BOUND) == ("lower bound", "approximation")
    assert "an approximation and no bound" in " ".join(disk_initial_cracks.__doc__.split())
    assert "(lower bound)" in cli("eval", "beam_strut", "a=1", "b=1", "h=1", "f_c=1").stdout


def test_a_tie_limits_a_strut_and_tie_model():
    """Half a beam of span 2a and lever arm h, with nodes as large as the load makes them."""
    t = yl.ratio("t", "size of the nodes over the lever arms", between=(0, sp.Rational(1, 10)))
    node, x, y = (-f_c, -f_c, 0), t * h / 2, t * a / 2
    foot, head = [(x, -y), (-x, -y), (-x, y)], [(a - x, h + y), (a + x, h + y), (a + x, h - y)]
    strut = [foot[0], head[2], head[0], foot[2]]
    found = solved(
        yl.Zone(node, corners=foot, material=CONCRETE),
        yl.Zone(node, corners=head, material=CONCRETE),
        yl.Zone(
            [-f_c * e / (a**2 + h**2) for e in (a**2, h**2, a * h)],
            corners=strut,
            material=CONCRETE,
        ),
        yl.Bar(yield_force=T, along=[(-x, 0), (a + x, 0)], force=N),
        yl.Force(P, at=(a, h + y), direction=(0, -1)),
        supports=[foot[:2], [(a + x, -h), (a + x, h + y)]],
        thickness=b,
        load=P,
        maximise_over=[t],
        from_equilibrium=[N],
        requires=[a <= 5 * h, h <= 5 * a],
    )
    loads = module_of(found).load(a=2, h=1, b=1, f_c=100, T=[3, 50])
    assert loads == pytest.approx([3 / 2, 10])


def test_a_clamped_strip_is_safe_between_its_ends_too():
    M = yl.force("M", "moment at the clamped end", at_least=0)
    slab = yl.Slab(OBLONG, edges=["free", "simple", "free", "clamped"], sagging=m, hogging=m)
    found = solved(slab, yl.Strips(p, "x", ends=(M, 0)), yl.Pressure(p), maximise_over=[M])
    assert module_of(found).load(a=1, m=1) == pytest.approx(6 + 4 * np.sqrt(2))


def test_a_square_on_four_columns_needs_twist():
    slab = yl.Slab(OBLONG, edges="free", sagging=m, hogging=m, columns=OBLONG)

    def moments(x, y):
        return p * x * (a - x) / 2, p * y * (b - y) / 2, p * (x - a / 2) * (y - b / 2) / 2

    found = solved(slab, yl.Moments(moments), yl.Pressure(p))
    assert module_of(found).load(a=1, b=1, m=1) == pytest.approx(8)


SIMPLE = yl.Slab(OBLONG, edges="simple", sagging=m)
ONE_WAY = yl.Slab(OBLONG, edges=["free", "simple"] * 2, sagging=m)
PRISM = {"corners": OBLONG, "material": CONCRETE, "label": "prism"}
TOP = yl.Pressure(p, on=OBLONG[2:], label="top")
LOADED = yl.Pressure(p)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ([yl.Zone((0, -p, 0), material=CONCRETE, carries=(0, -2 * p, 0))], "component y is p"),
        ([yl.Zone((0, -p, 0), **PRISM), TOP], "a free edge of 'prism', along y is a\\*p"),
        ([SIMPLE, yl.Strips(p / 2, "x"), LOADED], "residual for inside the slab is -p/2"),
        ([SIMPLE, yl.Strips(p, "x", ends=(m, 0)), LOADED], "moment on edge 4 is -m"),
        ([ONE_WAY, yl.Strips(p, "y"), LOADED], "shear on edge 1"),
        ([yl.Zone((0, -p * a, 0), **PRISM), TOP], "The stress in 'prism' adds or compares"),
        (
            [yl.Zone((0, -p, 0), **PRISM), yl.Force(p * a, at=(0, 0), direction=(0, 1))],
            "not carried",
        ),
        ([yl.Zone((p, 0, 0), material=CONCRETE, carries=(p, 0, 0))], "No stress field is safe"),
        (
            [yl.Zone((-p, -p, 0), planes=[(0, yl.Crack(f_c, 1))], carries=(-p, -p, 0))],
            "Nothing limits",
        ),
    ],
)
def test_a_field_that_is_no_lower_bound_is_refused(parts, words):
    with pytest.raises(yl.InputError, match=words):
        solved(*parts)


def test_an_implicit_or_numerical_field_is_still_maximised():
    x = yl.ratio("x", "share", between=(0, 2))
    k = yl.ratio("k", "rate", between=(1, 2))
    carried = -s * x * sp.cos(k * x)
    field = yl.StressField(
        yl.Zone((-s, 0, 0), material=CONCRETE, carries=(-s, 0, 0)),
        yl.Zone(
            (carried, 0, 0), material=yl.SquareLocus(9 * f_c).plane_stress(), carries=(-p, 0, 0)
        ),
        load=p,
        maximise_over=[s, x],
    )
    found = yl.derive(field, time_limit=0.001)
    assert found.kind == "numerical"
    # The greatest x cos x is 0.5610963382, where x tan x = 1.
    assert module_of(found).load(f_c=2, k=1) == pytest.approx(2 * 0.5610963382, rel=1e-7)


@pytest.mark.parametrize(
    ("upper", "lower", "fixed"),
    [
        of("construction_joint", "construction_joint_prism", {}),
        of("beam_shear", "beam_strut", {"rho_v": 0}),
        of("disk_shear_homogeneous", "disk_cracked", {"sigma_x": 0, "sigma_y": 0}),
    ],
)
def test_exact_loads(upper, lower, fixed, derived):
    found = yl.bracket(derived(upper), derived(lower), fixed)
    assert (found.exact, found.gaps) == (sp.true, ())


@pytest.mark.parametrize(("upper", "lower"), [of("disk_crack_sliding", "disk_shear_initial_crack")])
def test_sliding_in_initial_cracks_leaves_a_gap(upper, lower, derived):
    found = yl.bracket(derived(upper), derived(lower))
    assert found.exact == sp.false
    # At Φ_y = 0.36 the bounds are 0.485 and 0.48.
    assert 1 - 0.48 / 0.485 <= min(gap.least for gap in found.gaps) < 0.015


@pytest.mark.parametrize(
    ("upper", "lower"), [of("construction_joint", "construction_joint_stress")]
)
def test_a_lower_bound_above_an_upper_bound_is_an_error(upper, lower, derived):
    with pytest.raises(yl.DerivationError, match="is above the upper bound"):
        yl.bracket(derived(upper), derived(lower))
    with pytest.raises(yl.InputError, match="Give a mechanism first"):
        yl.bracket(derived(lower), derived(upper))
    with pytest.raises(yl.InputError, match="Did you mean 'beta'"):
        yl.bracket(derived(upper), derived(lower), {"betta": 1})
