"""Iterations give the same results in any units, and follow an optimum that lies far out."""

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import brentq, minimize

import yieldline as yl
from yieldline.derivations.logic.conditions import from_sympy
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.problem import Objective, Problem
from yieldline.derivations.minimiser.solving import minimise_numerically
from yieldline.derivations.minimiser.verification import _Search
from yieldline.generated import slope_spiral
from yieldline.pipeline.running import module_of

UNITS = 10.0 ** np.arange(-9, 10, 3)
x, y, a, b = sp.symbols("x y a b", real=True)
POSITIVE = Range(sp.S.Zero, sp.oo, open_low=True)


def close_to(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


def searched(expr, variables, parameters, constraint=sp.true):
    objective = Objective(expr, variables, from_sympy(constraint))
    return minimise_numerically(Problem((objective,), parameters), "")


def test_the_lower_of_two_dips_is_found_in_any_units():
    quartic = (x**4 - 3 * a**2 * x**2 + a**3 * b * x) / a**3
    least = np.polyval([1, 0, -3, 1, 0], np.roots([4, 0, -6, 1])).min()
    assert least == pytest.approx(-3.513905, abs=5e-7)
    implicit = yl.minimise(quartic, {x: (-sp.oo, sp.oo)}, {a: (0, sp.oo), b: (0, 1)})
    assert implicit.kind == "implicit"
    sizes = np.array([*UNITS, 1e5, 3e7])
    for found in (implicit, searched(quartic, {x: Range()}, {a: POSITIVE, b: POSITIVE})):
        assert found.evaluate(a=sizes, b=1) == close_to(least * sizes)


def test_unknowns_and_limits_of_different_dimensions():
    """The point of a circle that lies furthest along its diagonal, with its centre at (3, 3)."""
    circle = (x / a - 3) ** 2 + (y / b - 3) ** 2 <= 1
    box = {x: Range(), y: Range()}
    found = searched(x / a + y / b, box, {a: POSITIVE, b: POSITIVE}, circle & (x >= a) & (y >= b))
    assert found.evaluate(a=UNITS[:, None], b=UNITS[::3]) == close_to(6 - np.sqrt(2))


def test_a_size_that_is_zero_or_a_number_in_the_expression():
    found = searched((x - a) ** 2 / b + (x - b) ** 2 / b, {x: Range()}, {a: Range(), b: POSITIVE})
    assert found.evaluate(a=0, b=UNITS) == close_to(UNITS / 2)
    for unit in (sp.Rational(1, 10**12), 10**12):
        found = searched(2 - sp.exp(-((x / unit - 3) ** 2)), {x: Range()}, {})
        assert found.evaluate() == close_to(1)


def test_an_optimum_far_beyond_every_size_is_followed():
    found = searched(1 + (sp.log(x) - a) ** 2, {x: POSITIVE}, {a: POSITIVE})
    assert found.evaluate(a=[1, 30, 60, 100]) == close_to(1)


def test_the_value_that_an_iteration_finds_keeps_its_digits():
    found = searched((a - sp.sin(a)) / a**3 * sp.cosh(x - 1), {x: Range()}, {a: POSITIVE})
    assert found.evaluate(a=[1e-5, 1e-6]) == close_to(1 / 6)


def test_the_verification_searches_in_any_units():
    objective = Objective(x / a + 4 * a / (x - 2 * a), {x: Range(2 * a, sp.oo, open_low=True)})
    search = _Search(objective, [a])
    assert [float(search.lowest({a: u}, {a: u}, {})[0]) for u in UNITS] == close_to([6] * 7)


@pytest.mark.exhaustive
def test_a_numerical_module_in_pascals():
    f_c, f_y, f_t, tau = (yl.stress(name, name) for name in ("f_c", "f_y", "f_t", "tau"))
    along, across, s = (yl.stress(n, n, between=(-sp.oo, sp.oo)) for n in ("along", "across", "s"))
    ratio = yl.ratio("rho", "stirrups")
    zone = yl.Zone(
        (along, across, tau),
        material=yl.BalandinGeniev(f_c, f_t).plane_stress(),
        steel=[yl.SmearedSteel(ratio=ratio, yield_stress=f_y, direction=(0, 1), stress=s)],
        carries=(along, 0, tau),
    )
    web = yl.StressField(zone, load=tau, maximise_over=[along, s], from_equilibrium=[across])
    derivation = yl.derive(web, time_limit=0.001)
    assert derivation.kind == "numerical"
    # 3 τ² = f_c f_t − σ² − σ_y² + σ σ_y − (f_c − f_t)(σ + σ_y), greatest over σ at σ_y = −3.
    expected = np.sqrt((60 - 9 + 84 + 31**2 / 4) / 3)
    assert expected == pytest.approx(11.184066, abs=5e-7)
    loads = module_of(derivation).load(f_c=30 * UNITS, f_y=500 * UNITS, f_t=2 * UNITS, rho=0.006)
    assert loads == close_to(expected * UNITS)


def least_spiral_load(beta, phi):
    """Jensen's example 3.3 (d) for b = c = 1, over the pole, whose distance stays modest."""
    face, growth = np.exp(1j * (np.pi + beta)), np.tan(phi)

    def logarithm(pole):
        arm = np.exp(pole[0] + 1j * pole[1])

        def height(sweep):
            return ((arm - 1 - arm * np.exp(sweep * (growth + 1j))) / face).imag

        if arm.real <= 0.5 or not height(1e-9) < 0 < height(np.pi):
            return np.inf
        sweep = brentq(height, 1e-9, np.pi, xtol=1e-15, rtol=1e-15, maxiter=500)
        return np.log(abs(arm) ** 2 * np.expm1(2 * sweep * growth) / growth / (2 * arm.real - 1))

    grid = ([r, t] for r in np.linspace(-0.5, 9, 20) for t in np.linspace(0.05, 1.565, 20))
    options = {"xatol": 1e-10, "fatol": 1e-13, "maxiter": 3000}
    start = min(grid, key=logarithm)
    return np.exp(minimize(logarithm, start, method="Nelder-Mead", options=options).fun)


def test_slope_spiral_up_to_89_degrees_and_no_further():
    beta = np.radians([180, 180, 135, 180, 91, 120, 160, 180])
    phi = np.radians([83, 85, 87, 88, 89, 89, 89, 89])
    c = np.array([1, 1e9, 1, 1e-9, 1, 1e-9, 1, 1e9])
    expected = [least_spiral_load(*pair) for pair in zip(beta, phi, strict=True)]
    assert slope_spiral.load(beta=beta, phi=phi, c=c) == close_to(c * expected)
    with pytest.raises(ValueError, match="phi must be at least 0 and at most 89"):
        slope_spiral.load(beta=np.pi, phi=np.radians(89.1), c=1)
