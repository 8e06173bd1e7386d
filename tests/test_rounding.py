"""Formulas that cancel keep their digits: for numbers, arrays, kernels and in the engine."""

import decimal
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import mpmath
import numpy as np
import pytest
import sympy as sp
from support import ROOT

import yieldline as yl
from yieldline.codegen.python.decimal_code import exact_source
from yieldline.codegen.python.module import python_module
from yieldline.derivations.algebra.numeric import NUMPY_NAMES, RECIPROCALS, fabs
from yieldline.derivations.bracket import compare_bounds
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.precision.cancellation import GuardedFormula
from yieldline.derivations.precision.rounding import roundings_lost
from yieldline.pipeline.running import module_of

GAPS = np.array([1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10, 1e-13, 2.3e-16])
BESIDE_ONE = np.concatenate([1 - GAPS, 1 + GAPS])


def close_to(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


def in_every_form(derivation, **inputs):
    """The loads from arrays, without a plan and with one, from numbers and from the engine."""
    module = module_of(derivation)
    columns = dict(zip(inputs, np.broadcast_arrays(*inputs.values()), strict=True))
    yield module.load(**inputs)
    with patch.multiple(module, _WORTH_A_PLAN=1, _BLOCK=3):
        planned = module.load(**inputs)
    yield planned
    rows = zip(*columns.values(), strict=True)
    yield [module.load(**dict(zip(inputs, map(float, row), strict=True))) for row in rows]
    yield derivation.at({q.plain: columns[q.name] * 1.0 for q in derivation.inputs}).value


@cache
def two_bars(weight):
    """The least of w²/x + x is 2 w, at x = w. It is planted, so that nothing simplifies it."""
    u, x = yl.ratio("u", "input"), yl.ratio("x", "position")
    mechanism = yl.Mechanism(
        yl.Bar(yield_force=u**2, stretch=1 / x),
        yl.Bar(yield_force=1, stretch=x),
        load=yl.Force(yl.ratio("P", "load"), moves=1),
        minimise_over=[x],
    )
    derivation = yl.derive(mechanism, time_limit=None)
    (regime,) = derivation.minimum.regimes
    w = weight(u.plain)
    regime = replace(regime, value=2 * w, optimum={x.plain: w})
    return replace(derivation, minimum=replace(derivation.minimum, regimes=(regime,)))


def root_over_difference(u):
    return (sp.sqrt(2 + 2 * u**2) - 1 - u) / (u - 1) ** 2


CANCELLING = [
    (root_over_difference, BESIDE_ONE),
    (lambda u: (u**3 - 3 * u + 2) / (u**2 - 2 * u + 1), BESIDE_ONE),
    (lambda u: (u - sp.sin(u)) / u**3, GAPS),
    (lambda u: (sp.tan(u) - sp.atan(u)) / u**3, GAPS),
    (lambda u: (sp.exp(u) - 1 - u) / u**2, GAPS),
    (lambda u: sp.log(1 + u) / u, [*GAPS, 1e-40, 1e-200]),
    (lambda u: sp.acos(1 / (1 + u)), GAPS),
    (lambda u: (1 + u) ** (1 / u), GAPS),
    (lambda u: (sp.pi / 2 - u) / sp.cos(u), np.pi / 2 * BESIDE_ONE),
    (lambda u: (1 - sp.sin(u)) / sp.cos(u) ** 2, np.pi / 2 * BESIDE_ONE),
    (lambda u: sp.cbrt(u**3 + 1) - u, 1 / GAPS),
    (lambda u: sp.sqrt(u**2 + 3) - u, 1 / GAPS),
]


@pytest.mark.parametrize(("weight", "inputs"), CANCELLING)
def test_a_load_and_an_optimum_that_cancel_keep_nine_digits(weight, inputs):
    u = sp.Symbol("u")
    with mpmath.workdps(400):
        exact = sp.lambdify(u, weight(u), "mpmath")
        expected = np.array([float(exact(mpmath.mpf(each))) for each in inputs])
    for loads in in_every_form(two_bars(weight), u=np.array(inputs)):
        assert loads == close_to(2 * expected)
    assert module_of(two_bars(weight)).solve(u=inputs).x == close_to(expected)


def test_a_kernel_leaves_such_rows_to_its_module_and_zero_over_zero_is_its_limit():
    u = np.array([0.5, *BESIDE_ONE, 1])
    expected = 2 / (np.sqrt(2 + 2 * u**2) + 1 + u)
    derivation = two_bars(root_over_difference)
    for loads in (yl.compiled(module_of(derivation))(u=u), *in_every_form(derivation, u=u)):
        assert loads == close_to(expected)


def test_the_callers_decimal_context_does_not_matter():
    with decimal.localcontext(prec=3, traps=[decimal.Inexact, decimal.FloatOperation]):
        assert module_of(two_bars(root_over_difference)).load(u=1 + 1e-12) == close_to(0.5)


@pytest.mark.parametrize("function", [f for f in (*NUMPY_NAMES, *RECIPROCALS) if f is not fabs])
def test_every_function_has_many_digits_in_decimal(function):
    x = sp.Symbol("x")
    expr = function(x, x - 1) if function is sp.atan2 else function(x)
    source = "\n".join(exact_source({GuardedFormula(expr, expr, expr): "exact"}, []))
    exec(source, names := {"_decimal": decimal, "Any": object, "Callable": tuple})
    values = {each: expr.subs(x, sp.Rational(each)).evalf(70) for each in ("-0.3", "0.9", "41")}
    real = {each: value for each, value in values.items() if value.is_real}
    with decimal.localcontext(prec=60):
        found = {each: sp.Float(str(names["exact"](decimal.Decimal(each))), 70) for each in real}
    assert max(abs(found[each] / value - 1) for each, value in real.items()) < 1e-50


def test_what_cannot_lose_digits_is_not_tested():
    a, b, phi = sp.symbols("a b phi", real=True)
    ranges = {a: Range(sp.S.Zero), b: Range(sp.S.Zero), phi: Range(sp.S.Zero, sp.pi / 2)}
    for safe in (a / (a + sp.sqrt(a**2 + b**2)), sp.sqrt(a * (1 - a)), a * sp.tan(phi) - b):
        assert roundings_lost(safe, ranges, {}) == 0
    absorbed = roundings_lost(a + b * (1 - 2 * sp.sin(phi)), ranges, {})
    assert absorbed.subs({a: 1, b: 1, phi: sp.pi / 6}).replace(fabs, sp.Abs) < 10
    assert "decimal" not in python_module(yl.derive(ROOT / "examples" / "push_off.py"))


def test_no_steel_gives_exactly_nothing_without_the_slow_path(monkeypatch):
    rho, k, f_c = yl.ratio("rho", "", at_least=0), yl.ratio("k", ""), yl.stress("f_c", "")
    strength = f_c * (sp.sqrt(k**2 + rho) + rho - k)
    load = yl.Force(yl.stress("p", ""), moves=1)
    tie = yl.Mechanism(yl.Bar(yield_force=strength, stretch=1), load=load)
    module = module_of(yl.derive(tie, time_limit=None))
    monkeypatch.setattr(module, "_settled", None)
    assert module.load(rho=[0, 0, 5], k=[0.1, 0.3, 2], f_c=10).tolist() == [0, 0, 60]


def test_minimise_keeps_its_digits_at_an_extreme_ratio():
    x, a = sp.symbols("x a", positive=True)
    found = yl.minimise(sp.sqrt(1 + x**2) * (1 + a) - x - a, {x: (0, sp.oo)}, {a: (0, sp.oo)})
    size = 1 / GAPS
    assert found.evaluate(a=size) == close_to(2 * size / (np.sqrt(size * (size + 2)) + size))


def strut_and_tie(share=1):
    """For examples/corbel.py, with both nodes under equal pressure from all sides."""
    a, b, h = (yl.length(name, name) for name in "abh")
    d, f_c = yl.length("d", "height of the tie", below=h), yl.stress("f_c", "concrete")
    T, P, F = yl.force("T", "tie"), yl.force("P", "load"), yl.force("F", "pull", at_least=0)
    y = yl.length("y", "height of a node", between=(0, d))
    x, f = sp.sqrt(a**2 + y * (2 * d - y)) - a, share * f_c
    concrete = yl.SquareLocus(f).plane_stress()
    foot = [(0, 0), (-x, 0), (-x, y)]
    head = [(a - x / 2, d + y / 2), (a + x / 2, d + y / 2), (a + x / 2, d - y / 2)]
    strut = [foot[0], head[2], head[0], foot[2]]
    field = yl.StressField(
        yl.Zone((-f, 0), angle=sp.atan(x / y), corners=strut, material=concrete),
        *(yl.Zone((-f, -f, 0), corners=node, material=concrete) for node in (foot, head)),
        yl.Bar(yield_force=T, along=[(a + x / 2, d), (-h, d)], force=F),
        yl.Force(P, at=(a, d + y / 2), direction=(0, -1)),
        supports=[foot[:2], foot[1:], [(-h, 0), (-h, h)]],
        thickness=b,
        load=P,
        maximise_over=[y],
        from_equilibrium=[F],
        subject_to=[d + y / 2 <= h],
    )
    return yl.derive(field)


@pytest.mark.exhaustive
def test_a_bracket_tells_rounding_from_a_contradiction():
    corbel = yl.derive(ROOT / "examples" / "corbel.py")
    exact = compare_bounds(corbel, strut_and_tie(), {}).exact
    # The node is min(Φ, 1) d high, and half of it must fit above the tie.
    for h, degree, fits in [(450, 0.2, True), (450, 0.3, False), (590, 2, False), (610, 2, True)]:
        values = {"d": 400, "h": h, "Phi": degree}
        assert exact.subs({s: values[s.name] for s in exact.free_symbols}) == fits
    with pytest.raises(DerivationError, match="is above the upper bound"):
        compare_bounds(corbel, strut_and_tie(sp.Rational(10001, 10000)), {})


@pytest.mark.exhaustive
def test_a_triangle_that_is_nearly_isosceles():
    """The yield lines meet at the centre of the inscribed circle, and the load is 6 m/r²."""
    a, h, m = yl.length("a", "base"), yl.length("h", "height"), yl.force("m", "moment")
    c, x = (yl.length(name, name, between=(0, a)) for name in "cx")
    y = yl.length("y", "y", between=(0, h))
    corners = [(0, 0), (a, 0), (c, h)]
    derivation = yl.derive(
        yl.Mechanism(
            yl.Slab(corners, edges="simple", sagging=m),
            *(yl.Panel([corners[n - 1], corners[n], (x, y)]) for n in range(3)),
            load=yl.Pressure(yl.stress("p", "load")),
            minimise_over=[x, y],
        )
    )
    foot, height = 2.3 * np.array([1, *BESIDE_ONE]), np.array([[4], [1e-3], [1e6]])
    foot, height = (each.ravel() for each in np.broadcast_arrays(foot, height))
    left, right = np.hypot(foot, height), np.hypot(4.6 - foot, height)
    radius = 4.6 * height / (4.6 + left + right)
    inputs, module = {"a": 4.6, "c": foot, "h": height, "m": 30}, module_of(derivation)
    for loads in (yl.compiled(module)(**inputs), *in_every_form(derivation, **inputs)):
        assert loads == close_to(180 / radius**2)
        assert loads[0] == pytest.approx(101.6645, abs=5e-5)
    assert module.solve(**inputs).y == close_to(radius)
    assert module.solve(**inputs).x == close_to(4.6 * (left + foot) / (4.6 + left + right))
