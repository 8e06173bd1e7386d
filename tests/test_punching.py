"""Surfaces of revolution, against values and minimisations that owe nothing to the engine."""

import math
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import minimize
from support import of

import yieldline as yl
from yieldline.codegen.figure.figure import figure
from yieldline.codegen.text.terminal import terminal_text
from yieldline.derivations.bodies.plugs.verification import verify_surface
from yieldline.generated import punching, punching_cone, punching_parabolic
from yieldline.pipeline.outputs import latex_document
from yieldline.pipeline.running import module_of

UNIT = {"h": 1, "f_c": 1}
FAR = 1e9
# d_0, D, f_t, then P, d_1 and h_0, from Braestrup's equations solved apart from the engine.
TABLE = [
    (1, 2.5, 0, 1.374447, 2.5, 1),
    (1, 2.5, 0.1, 1.374447, 2.5, 1),
    (1, 4, 0, 0.981761, 4, 0.2951),
    (1, 4, 1 / 400, 1.003850, 4, 0.2951),
    (1, 4, 1 / 100, 1.070118, 4, 0.2951),
    (1, 10, 0, 0.653516, 10, 0),
    (2, 10, 0, 0.948273, 10, 0),
    (2, 10, 1 / 400, 1.129656, 10, 0),
    (0, FAR, 1 / 400, 0.393271, 5.0325, 0.4204),
    (1, FAR, 1 / 400, 0.830620, 8.3875, 0.0340),
    (2, FAR, 1 / 400, 1.122053, 11.0915, 0),
    (0, FAR, 1 / 100, 0.468002, 3.0408, 0.5119),
    (1, FAR, 1 / 100, 1.038207, 5.0681, 0.1865),
    (2, FAR, 1 / 100, 1.502524, 7.0336, 0),
]


def polyline(dissipation, r_0, r_1, least_slope, other=lambda r: 0, count=30):
    """The least work over a chain of cones of unit depth, whose end is free up to r_1."""
    depths = np.diff(np.sin(np.linspace(0, np.pi / 2, count + 1)))
    nudges = 1e-7 * np.eye(count + 1, count, -1)

    def work_and_gradient(logs):
        slopes = np.exp(logs + nudges)
        radii, sides = r_0 + np.cumsum(slopes * depths, axis=1), np.hypot(1, slopes)
        areas = np.pi * (2 * radii - slopes * depths) * sides * depths
        works = (areas * dissipation(slopes / sides)).sum(axis=1) + other(radii[:, -1])
        return works[0], (works[1:] - works[0]) / 1e-7

    room = {
        "type": "ineq",
        "fun": lambda logs: r_1 - r_0 - np.exp(logs) @ depths,
        "jac": lambda logs: -np.exp(logs) * depths,
    }
    return minimize(
        work_and_gradient,
        np.full(count, np.log(max(least_slope, min(1, r_1 - r_0)))),
        jac=True,
        bounds=[(np.log(least_slope), 6)] * count,
        constraints=room,
        options={"ftol": 1e-10, "maxiter": 400},
    ).fun


def just_below(load, upper_bound):
    return upper_bound * (1 - 1e-3) < load <= upper_bound * (1 + 1e-9)


def test_the_table_row_by_row_and_as_arrays():
    d_0, D, f_t, load, d_1, h_0 = np.transpose(TABLE)
    found = punching.solve(d_0=d_0, D=D, f_t=f_t, **UNIT)
    assert found.load == pytest.approx(load, abs=1e-6)
    assert found.d_1 == pytest.approx(d_1, abs=1e-4)
    assert found.h_0 == pytest.approx(h_0, abs=1e-4)
    assert set(found.regime) == {1, 2, 3, 4, 5}
    for row, together in zip(TABLE, found.load, strict=True):
        alone = punching.load(d_0=row[0], D=row[1], f_t=row[2], **UNIT)
        assert alone == pytest.approx(together, rel=1e-12)


def test_counter_pressure_wide_supports_and_the_cone():
    loads = punching.load(d_0=1, D=FAR, q=[1 / 400, 1 / 100], **UNIT)
    assert loads == pytest.approx([0.835865, 1.064256], abs=1e-6)
    assert punching.load(d_0=1, D=[100, 1000], **UNIT) == pytest.approx([0.3393, 0.2271], abs=1e-4)
    assert punching_cone.load(d_0=1, **UNIT) == pytest.approx(1.374447, abs=1e-6)
    pressed = punching.solve(d_0=1, D=10, q=1, **UNIT)
    assert (pressed.d_1, pressed.h_0) == pytest.approx((2.5, 1))
    assert pressed.load == pytest.approx(1.374447 + math.pi * (2.5**2 - 1) / 4, abs=1e-6)


def test_a_point_load_reaches_the_support():
    assert just_below(
        punching.load(d_0=0, D=3, **UNIT), polyline(lambda s: (1 - s) / 2, 0, 1.5, 0.75)
    )


def test_a_far_support_loses_no_digits():
    # Far out, (14) is h = c ln(D/(a + b)), and (16) is π f_c (c h − c²/2 − a b + a²)/2.
    a, b = 0.5, 0.499
    c = math.sqrt(a * a - b * b)
    load = punching.load(d_0=1, D=(a + b) * math.exp(1 / c), **UNIT)
    assert load == pytest.approx(math.pi * (c - c * c / 2 - a * b + a * a) / 2, rel=1e-10)


@pytest.mark.exhaustive
def test_without_friction_the_cone_is_a_cylinder():
    assert punching.load(d_0=[0, 2], D=2, phi=0, **UNIT) == pytest.approx([0, math.pi])
    found = punching.solve(d_0=1, D=1.5, phi=0, **UNIT)
    assert found.h_0 == pytest.approx(1 - math.acosh(1.5) / 2)
    assert just_below(found.load, polyline(lambda s: (1 - s) / 2, 0.5, 0.75, 1e-6))


def test_a_wider_support_never_raises_the_load_and_nothing_jumps():
    random = np.random.default_rng(0)
    count = 300
    slabs = {
        "d_0": random.choice([0, 0.3, 1, 5, 50], count),
        "phi": random.choice([1e-9, 0.1, 0.6435, 1.2], count),
        "f_t": random.choice([0, 1e-6, 1e-3, 0.03], count),
        "q": random.choice([0, 1e-3, 0.05], count),
    }
    room = np.concatenate([[0], np.geomspace(1e-8, 1e4, 800)])[:, None]
    D = slabs["d_0"] + 2 * np.tan(slabs["phi"]) + room
    loads = punching.load(D=D, **slabs, **UNIT)
    assert (loads[1:] <= loads[:-1] * (1 + 1e-9)).all()
    # The load falls more slowly than the room grows.
    assert (np.diff(loads * room, axis=0) >= 0).all()


def test_a_support_too_near_is_refused_with_the_reason():
    words = r"D >= d_0 \+ 2 \* h \* tan\(phi\), since .* admits no steeper surface .* at index 1"
    with pytest.raises(ValueError, match=words):
        punching.load(d_0=1, D=[4, 2.4999], **UNIT)


def test_memory_grows_by_a_few_numbers_for_each_slab():
    D = np.linspace(3, 30, 400_000)
    tracemalloc.start()
    punching.load(d_0=1, D=D, **UNIT)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * D.nbytes


@pytest.mark.parametrize(
    ("d_0", "D", "f_t"), [(1, 1.5, 0), (1, 4, 0), (3, 9, 0), (1, 50, 0.01), (1, 50, 0.1)]
)
@pytest.mark.exhaustive
def test_the_parabola_against_a_chain_of_cones(d_0, D, f_t):
    def dissipation(sine):
        tension = min(f_t, 1 / 15)
        radius = 0.3 + math.sqrt(0.6 * (1 / 15 - tension))
        on_parabola = (0.16 * sine / 0.6 + 0.6 * (1 - sine**2) / sine) / 4
        return np.where(sine < 0.3 / radius, on_parabola, tension * sine + radius * (1 - sine))

    load = punching_parabolic.load(d_0=d_0, D=D, f_t=f_t, **UNIT)
    assert just_below(load, polyline(dissipation, d_0 / 2, D / 2, 1e-3))
    if f_t == 0 and d_0 + 1.5 <= D:
        assert load <= punching.load(d_0=d_0, D=D, **UNIT) * (1 + 1e-12)


@pytest.mark.parametrize("name", [of("punching")])
def test_the_derivation_shows_its_steps_and_draws_the_curve(name, derived):
    text = " ".join(terminal_text(derived(name)).split())
    for words in ("first integral", "cone, catenary; free end", "at a free end: σ = −q"):
        assert words in text
    assert "Beltrami" in latex_document(derived(name))
    inputs = {"d_0": 1, "D": 4, "f_t": 0, "q": 0, "nu": 1, "phi": math.atan(0.75), **UNIT}
    curve = next(s for s in figure(derived(name), inputs).strokes if s.style == "yield")
    r, x = (np.array(curve.points) / -curve.points[-1][1] * (1, -1)).T
    a = 0.5 + 0.75 * 0.2951
    z = (x - 0.2951) / (0.8 * a)
    expected = np.where(z < 0, 0.5 + 0.75 * x, a * (np.cosh(z) + 0.6 * np.sinh(z)))
    assert r == pytest.approx(expected, abs=5e-3)


@pytest.mark.parametrize("name", [of("punching")])
def test_verification_catches_a_wrong_or_missing_regime(name, derived):
    minimum, formulation = derived(name).minimum, derived(name).formulation
    term = formulation.equations[0].plug
    low = [replace(r, value=r.value * sp.Rational(99999, 100000)) for r in minimum.regimes]
    lost = [r for r in minimum.regimes if "free end" not in r.shape]
    for regimes in (low, lost):
        with pytest.raises(yl.DerivationError, match="failed verification"):
            wrong = replace(minimum, regimes=tuple(regimes))
            verify_surface(wrong, term, formulation.dissipations[term.material], True)


r_0, h = yl.length("r_0", "radius of the head"), yl.length("h", "depth")
R = yl.length("R", "radius of the support", at_least=r_0)
r_1 = yl.length("r_1", "radius at the far face", between=(r_0, R))
c, P = yl.stress("c", "strength"), yl.force("P", "load")
CONCRETE = yl.ModifiedCoulomb(c, 0, sp.atan(sp.Rational(3, 4))).plane_strain()


def pulled(material, *others, end=r_1, **options):
    return yl.Mechanism(
        yl.Plug(depth=h, radii=(r_0, end), material=material, **options),
        *others,
        load=yl.Force(P, moves=1),
        minimise_over=[r_1] if end == r_1 else [],
    )


def load_of(declaration):
    return module_of(yl.derive(declaration, time_limit=None)).load


def test_plain_coulomb_gives_a_cone_and_then_a_flat_ring():
    phi = yl.angle("phi", "friction", above=0, below=sp.pi / 2)
    result = yl.derive(pulled(yl.Coulomb(c, phi).plane_strain(), end=R), time_limit=None)
    # Coulomb's work is c cot φ on the area in plan, whatever the shape.
    value = result.value.subs({r_0: 1, R: 3, h: 1, c: 2, phi: sp.pi / 4})
    assert float(value) == pytest.approx(2 * math.pi * 8)


def test_without_friction_coulomb_and_tresca_punch_a_cylinder():
    phi = yl.angle("phi", "friction", at_least=0, below=sp.pi / 2, default=0)
    for material in (yl.Coulomb(c, phi), yl.Tresca(c)):
        load = load_of(pulled(material.plane_strain()))
        assert load(r_0=1, R=3, h=2, c=5) == pytest.approx(2 * math.pi * 1 * 2 * 5)


@pytest.mark.exhaustive
def test_a_users_parabola_gives_an_exponential():
    load = load_of(pulled(yl.SurfaceCondition("parabola", lambda s, t: [t**2 <= -c * s])))
    # G = c/(4p), and r = r_0 exp(x ln(R/r_0)/h) makes r G constant.
    assert load(r_0=1, R=3, h=2, c=5) == pytest.approx(math.pi * 5 * 2**2 / (2 * math.log(3)))


@pytest.mark.exhaustive
def test_a_users_polygon_gives_two_cones():
    polygon = yl.SurfaceCondition("two slopes", lambda s, t: [t <= c - s / 2, t <= -2 * s])
    load = load_of(pulled(polygon))
    for radius in (1.7, 2.4, 6):
        # The corners are (σ, τ) = (−2/3, 4/3) and (0, 0).
        def dissipation(sine):
            return np.maximum(4 / 3 * np.sqrt(1 - sine**2) - 2 / 3 * sine, 0)

        found, bound = load(r_0=1, R=radius, h=1, c=1), polyline(dissipation, 1, radius, 0.5)
        assert found == pytest.approx(bound, rel=1e-3, abs=1e-9)


@pytest.mark.exhaustive
def test_a_ring_load_on_the_end_is_searched_for():
    w = yl.quantity("w", "load along the rim", force=1, length=-1)
    result = yl.derive(pulled(CONCRETE, yl.Force(2 * sp.pi * r_1 * w, moves=-1)), time_limit=None)
    assert result.kind == "numerical"
    load = module_of(result).load(r_0=0.5, R=20, h=1, c=1, w=0.02)
    assert just_below(
        load, polyline(lambda s: (1 - s) / 2, 0.5, 20, 0.75, lambda r: 0.04 * np.pi * r)
    )


def test_a_plug_competes_with_an_ordinary_mechanism():
    T = yl.force("T", "yield force of the shank")
    shank = yl.Mechanism(yl.Bar(yield_force=T, stretch=1), load=yl.Force(P, moves=1))
    load = load_of(yl.Lowest({"concrete": pulled(CONCRETE), "shank": shank}))
    # No plug fits inside the last support.
    found = load(r_0=0.5, R=[2, 2, 1], h=1, c=1, T=[0.9, 5, 5])
    assert found == pytest.approx([0.9, 0.981761, 5], abs=1e-6)


@pytest.mark.parametrize(
    ("declaration", "words"),
    [
        (pulled(yl.SquareLocus(c).plane_stress()), "Use .plane_strain"),
        (pulled(yl.SurfaceCondition("disc", lambda s, t: [s**2 + t**2 <= c**2])), "could narrow"),
        (pulled(CONCRETE, end=c), "adds or compares"),
        (pulled(CONCRETE, end=r_0), "admits no steeper surface"),
        (pulled(CONCRETE, cone_depth=h), "only reports the cone"),
        (pulled(CONCRETE, yl.Plug(depth=h, radii=R, material=CONCRETE)), r"Give \(start, end\)"),
        (pulled(CONCRETE, yl.Plug(depth=h, radii=(R, R), material=CONCRETE)), "in a Lowest"),
    ],
)
def test_faults_in_a_declaration_are_explained(declaration, words):
    with pytest.raises(yl.InputError, match=words):
        yl.derive(declaration, time_limit=None)


def test_an_end_that_nothing_stops_is_refused():
    end = yl.length("end", "radius at the far face")
    plug = yl.Plug(depth=h, radii=(r_0, end), material=CONCRETE)
    with pytest.raises(yl.InputError, match="may widen without end"):
        yl.derive(
            yl.Mechanism(plug, load=yl.Force(P, moves=1), minimise_over=[end]), time_limit=None
        )
