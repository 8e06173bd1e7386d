"""`minimise` against values worked by hand or found by brute force."""

import importlib.util
import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar
from sympy import Piecewise, Rational, cos, exp, oo, pi, sin, sqrt, tan

from yieldline import DerivationError, InputError, minimise
from yieldline.derivations import worker
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.descent import descend
from yieldline.derivations.minimiser.pieces import _one_period
from yieldline.derivations.minimiser.problem import Objective
from yieldline.derivations.minimiser.verification import verify_minimum

x, y, z, a, b = sp.symbols("x y z a b", real=True)
UNIT = {x: (0, 1)}


def closed(expr, over, given=None, subject_to=()):
    result = minimise(expr, over, given, subject_to, time_limit=None)
    assert result.kind == "closed form", result.note
    return result


def check(result, expected, **parameters):
    """Both ways to get a number must give the expected one."""
    values = {s: Rational(parameters[s.name]) for s in result.problem.parameters}
    expected = pytest.approx(expected, rel=1e-12, abs=1e-12)
    assert result.evaluate(**parameters) == expected
    assert float(result.value.subs(values)) == expected


@pytest.fixture(scope="module")
def clamped():
    return closed((x - a) ** 2, UNIT, {a: (-2, 3)})


@pytest.fixture(scope="module")
def benchmark():
    path = Path(__file__).parents[1] / "benchmarks" / "random_problems.py"
    spec = importlib.util.spec_from_file_location("random_problems", path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


# Problems that SymPy's own solvers get wrong, refuse or hang on.


@pytest.mark.parametrize(("side", "place"), [(1, 7 * pi / 4), (-1, 3 * pi / 4)])
def test_every_root_in_a_full_turn_is_found(side, place):
    result = closed(side * (sin(x) - cos(x)), {x: (0, 2 * pi)})
    assert result.value == -sqrt(2)
    assert result.regimes[0].optimum[x] == place


@pytest.mark.exhaustive
def test_slope_of_sine_plus_tangent_minus_one():
    result = closed(-cos(x) - sp.log(cos(x)) - x, UNIT)
    reference = minimize_scalar(
        lambda t: -math.cos(t) - math.log(math.cos(t)) - t, bracket=(0, 0.5, 1), tol=1e-12
    )
    check(result, reference.fun)


def test_optimum_is_clamped_to_its_range(clamped):
    assert len(clamped.regimes) == 3
    for value, expected in [(-2, 4), (0, 0), (0.5, 0), (1, 0), (3, 4)]:
        check(clamped, expected, a=value)


def test_local_minimum_of_a_product_of_cosines_is_passed_over():
    # With c = cos x this is 2c³ − c: a local minimum at c = 1/√6, and the least at c = −1.
    check(closed(cos(x) * cos(2 * x), {x: (0, pi)}), -1)
    check(closed(cos(x) * cos(2 * x), {x: (0, pi / 2)}), -math.sqrt(6) / 9)


def test_symbols_may_have_any_name():
    e, big_e, keyword = sp.symbols("e E lambda")
    ranges = {e: (1, 2), big_e: (1, 2), keyword: (0, 1)}
    result = closed(e * x + big_e * sp.E + keyword, {x: (1, 2)}, ranges)
    check(result, 2.5 + 1.5 * math.e, **{"e": 2, "E": 1.5, "lambda": 0.5})


def test_arccotangent_of_zero_is_a_right_angle():
    check(closed(-sp.acot(x), UNIT), -math.pi / 2)


# Textbook results.


def test_amplitude_of_a_wave():
    result = closed(a * sin(x) + b * cos(x), {x: (0, 2 * pi)}, {a: (-4, 4), b: (-4, 4)})
    for first, second in [(3, 4), (-3, 4), (0, -2), (1, 0), (0, 0)]:
        check(result, -math.hypot(first, second), a=first, b=second)


def test_arithmetic_and_geometric_means():
    p, q = sp.symbols("p q", positive=True)
    result = closed(p / x + q * x, {x: (0, oo)}, {p: (0, oo), q: (0, oo)})
    check(result, 12, p=4, q=9)


def test_float_for_a_right_angle():
    result = closed(1 / cos(x) - a * tan(x), {x: (0, math.pi / 2)}, {a: (0, 1)})
    check(result, math.sqrt(0.75), a=0.5)
    check(result, 0, a=1)


def test_line_over_a_half_circle():
    check(closed(a * x - sqrt(1 - x**2), {x: (-1, 1)}, {a: (-2, 2)}), -1.25, a=0.75)


def test_distance_to_a_half_plane():
    result = closed(x**2 + y**2, {x: (-oo, oo), y: (-oo, oo)}, {a: (-1, 2)}, [x + y >= a])
    check(result, 2, a=2)
    check(result, 0, a=-1)


def test_simply_supported_rectangular_slab():
    # Ingerslev's load, for a unit length and the width b.
    result = closed(12 * (b / x + 2 / b) / (b * (3 - 2 * x)), {x: (0, 0.5)}, {b: (0, 1)})
    for width in (0.25, 0.5, 1):
        check(result, 24 / (width * (math.sqrt(3 + width**2) - width)) ** 2, b=width)


def test_slab_with_four_edge_moments():
    moments = m1, m2, m3, m4 = sp.symbols("m1:5", positive=True)
    length, width = sp.symbols("length width", positive=True)
    work = m1 * width / x + m3 * width / z + m2 * length / y + m4 * length / (width - y)
    result = closed(
        6 * work / (width * (3 * length - x - z)),
        {x: (0, length), z: (0, length), y: (0, width)},
        dict.fromkeys((length, width, *moments), (0, oo)),
        [x + z <= length],
    )
    # Johansen's reduced sides turn it into a simply supported slab.
    long, short = 2 * 9 / (1 + 2), 2 * 4 / (3 + 1)
    expected = 24 / (short * (math.sqrt(3 + (short / long) ** 2) - short / long)) ** 2
    check(result, expected, length=9, width=4, m1=1, m2=9, m3=4, m4=1)


def test_power_of_a_number():
    expected = (1 - math.log(1 / math.log(2))) / math.log(2)
    check(closed(2**x - a * x, {x: (0, 4)}, {a: (0, 3)}), expected, a=1)


def test_valley_and_constant():
    check(closed((x - y) ** 2 + a, {x: (0, 1), y: (0, 1)}, {a: (0, 1)}), 0.5, a=0.5)
    assert closed(3, UNIT).value == 3


# Minima that jump at a single value of a parameter.


@pytest.mark.parametrize(
    ("expr", "over", "subject_to", "expected"),
    [
        (Piecewise((-1, x < a), (0, True)), UNIT, [], {-1: 0, 0: 0, 0.5: -1}),
        (Piecewise((x, a < 1), (x + 1, True)), UNIT, [], {0.5: 0, 1: 1, 2: 1}),
        (Piecewise((-5, sp.Eq(x, a)), (x, True)), UNIT, [], {-1: 0, 0: -5, 1: -5, 2: 0}),
        (sp.sign(x - a) + x, UNIT, [], {-1: 1, 0: 0, 0.5: -1}),
        (-(a**2) * x, {x: (0, oo)}, [], {-1: -math.inf, 0: 0, 1: -math.inf}),
        ((a * x - 1) ** 2, {x: (-oo, oo)}, [], {-1: 0, 0: 1, 1: 0}),
        (1 / (x - a), UNIT, [], {-1: 0.5, 0: 1, 1: -math.inf, 2: -1}),
        (x, {x: (-1, 1)}, [a * x >= 0], {-1: -1, 0: -1, 1: 0}),
        (-x * exp(-a * x), {x: (0, oo)}, [], {-1: -math.inf, 0: -math.inf, 2: -0.5 / math.e}),
    ],
    ids=str,
)
def test_minimum_on_a_border(expr, over, subject_to, expected):
    result = closed(expr, over, {a: (-1, 2)}, subject_to)
    for value, least in expected.items():
        check(result, least, a=value)


def test_branch_counts_only_where_it_can_be_approached():
    result = closed(Piecewise((x - 2, x**2 > x), (x, True)), {x: (0, 2)})
    check(result, -1)
    assert not result.regimes[0].attained


def test_no_value_is_given_where_the_expression_has_none():
    result = closed(x / a**2, {x: (0, 1)}, {a: (-1, 1)})
    check(result, 0, a=0.5)
    with pytest.raises(InputError, match="a = 0"):
        result.evaluate(a=0)


def test_step_is_a_half_at_zero():
    check(closed(sp.Heaviside(x) + x, UNIT), 0.5)


def test_angle_jumps_on_the_negative_axis():
    result = minimise(sp.atan2(x, -1) + x**2, {x: (-1, 1)}, time_limit=None)
    assert result.kind != "numerical"
    assert result.evaluate() == pytest.approx(-math.pi, rel=1e-12)


# Edges in two variables.

PLANE = {x: (-oo, oo), y: (-oo, oo)}


def test_no_fall_is_claimed_along_a_path_that_breaks_a_limit():
    check(closed(y - a * x, PLANE, {a: (-1, 2)}, [y >= x**2]), -1, a=2)
    check(closed(-x, {x: (0, oo), y: (0, 1)}, {}, [x * y <= 2 * y - 1]), -1)


def test_fall_along_a_valley_is_found():
    result = closed(x**2 + a * x * y + y**2 + x, PLANE, {a: (-3, 3)})
    check(result, -1 / 3, a=1)
    check(result, -math.inf, a=2)
    with pytest.raises(InputError, match="falls without bound"):
        minimise((y - x**2) ** 2 - x, PLANE, time_limit=None)


def test_least_value_at_a_corner_where_the_expression_has_none():
    check(closed((x - y) / (x + y) + 3 * x + 3 * y, {x: (0, 1), y: (0, 1)}), -1)


# Results without a closed form.


def test_transcendental_optimum_is_implicit():
    result = minimise(x**2 + a * cos(x), {x: (0, 3)}, {a: (0, 4)}, time_limit=None)
    assert (result.kind, result.value) == ("implicit", None)
    reference = minimize_scalar(lambda t: t**2 + 3 * math.cos(t), bracket=(0.5, 1.5, 3), tol=1e-12)
    assert result.evaluate(a=np.array([1, 3])) == pytest.approx([1, reference.fun], rel=1e-10)


def test_time_limit_gives_a_numerical_result_and_leaves_no_process(monkeypatch):
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *args, **options):
            super().__init__(*args, **options)
            started.append(self)

    worker.end_spares()
    monkeypatch.setattr(subprocess, "Popen", Recorded)
    result = minimise((x - a) ** 2, UNIT, {a: (-2, 3)}, time_limit=0.01)
    assert (result.kind, result.value) == ("numerical", None)
    assert "time limit of 0.01 s" in result.note
    assert result.evaluate(a=2.5) == pytest.approx(2.25, rel=1e-9)
    assert started
    assert all(process.returncode is not None for process in started)


def test_result_comes_back_from_the_other_process():
    check(minimise((x - a) ** 2, UNIT, {a: (-2, 3)}), 1, a=2)


# Bad input.


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((x + a, UNIT), "a has no range. Add it to `over`"),
        ((x, {x: (1, 0)}), "has no room. Give the lower end first"),
        ((x, UNIT, UNIT), "both `over` and `given`. Keep one"),
        (("x**2", UNIT), "Give a number or a SymPy expression"),
        ((sp.floor(x), UNIT), "uses floor. Use arithmetic"),
        ((x + sp.Symbol("x"), UNIT), "Two different symbols are named x. Create it once"),
        ((x, UNIT, {}, [sp.Eq(x, 1)]), "Give inequalities only"),
        ((x, UNIT, {}, [x >= 2]), "meets every limit. Widen a range"),
        ((-x, {x: (0, oo)}), "falls without bound.*Narrow the ranges"),
    ],
)
def test_error_names_cause_and_remedy(arguments, message):
    with pytest.raises(InputError, match=message):
        minimise(*arguments, time_limit=None)


def test_faults_are_reported_together():
    with pytest.raises(InputError, match="3 faults") as caught:
        minimise(sp.floor(x), {x: 1}, {"a": (0, 1)}, time_limit=None)
    assert all(word in str(caught.value) for word in ("floor", "range of x", "'a'"))


def test_parameter_outside_its_range_is_refused(clamped):
    with pytest.raises(InputError, match="at least -2 and at most 3"):
        clamped.evaluate(a=4)


# Verification.


@pytest.mark.parametrize(("shift", "message"), [(1, "search reaches"), (-1, "does not give")])
def test_verification_refuses_a_wrong_value(clamped, shift, message):
    first, *others = clamped.regimes
    doctored = replace(first, value=first.value + Rational(shift, 10**5))
    with pytest.raises(DerivationError, match=message):
        verify_minimum(replace(clamped, regimes=(doctored, *others)))


def test_verification_refuses_a_missing_regime(clamped):
    with pytest.raises(DerivationError, match="no regime applies"):
        verify_minimum(replace(clamped, regimes=clamped.regimes[1:]))


# Random problems.


@pytest.mark.parametrize("index", range(11))
def test_random_problem_agrees_with_brute_force(benchmark, index):
    kind, _, faults, note = benchmark.examined(benchmark.problem(0, index), None)
    assert faults == []
    assert kind in ("closed form", "implicit"), note


def test_brute_force_notices_a_wrong_answer(benchmark, clamped):
    case = benchmark.Case((x - a) ** 2 + Rational(1, 10**4), UNIT, {a: (-2, 3)})
    assert benchmark.disagreements(case, clamped)


@settings(max_examples=15, derandomize=True, deadline=None, database=None)
@given(st.lists(st.integers(-4, 4), min_size=4, max_size=4))
def test_cubic_is_least_at_an_end_or_a_root_of_its_slope(coefficients):
    cubic = np.polynomial.Polynomial(coefficients)
    places = [-1, 2, *np.clip(cubic.deriv().roots().real, -1, 2)]
    expr = sum(k * x**power for power, k in enumerate(coefficients))
    check(closed(expr, {x: (-1, 2)}), min(map(cubic, places)))


def test_a_variable_outside_the_sines_is_not_taken_for_periodic():
    x = sp.Symbol("x")
    objective = Objective(x * (sp.sin(x) - sp.cos(x)), {x: Range(sp.S.Zero, sp.oo)})
    assert _one_period(objective).variables[x].high == sp.oo


def test_a_root_that_was_squared_away_leaves_no_nested_root():
    result = closed((a + sqrt(x**2 + 3)) / (x + 1), {x: (0, 4)}, {a: (0, 2)})
    places = np.linspace(0, 4, 400_001)
    for value in (0.1, 1, 1.7):
        least = ((value + np.sqrt(places**2 + 3)) / (places + 1)).min()
        assert result.evaluate(a=value) == pytest.approx(least)
    roots = [p for p in result.value.atoms(sp.Pow) if not p.exp.is_Integer]
    assert not any(root.base.has(other) for root in roots for other in roots)


def test_the_verifications_search_finds_a_minimum_on_a_curved_limit():
    # The least of x + y in the unit disk is −√2.
    end = descend(lambda p: np.array([p.sum(), 1 - p @ p]), np.array([0.3, 0.1]), 1e-13, 100)
    assert end == pytest.approx([-(0.5**0.5)] * 2, abs=1e-6)
