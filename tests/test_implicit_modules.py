"""The iterated modules against minimisations of the papers' own formulas."""

import numpy as np
import pytest
from scipy.optimize import brentq, minimize, minimize_scalar

from yieldline.generated import slope_fan, slope_spiral, truncated_wedge


def least_spiral_load(beta, phi):
    """Jensen's example 3.3 (d) for b = c = 1, over the pole, with the sweep found by bisection."""
    heel, face = -1, np.exp(1j * (np.pi + beta))

    def load(x):
        pole = heel + np.exp(x[0] + 1j * x[1])

        def height(sweep):
            return ((pole + (heel - pole) * np.exp(sweep * (np.tan(phi) + 1j))) / face).imag

        lever = 2 * (pole - heel).real - 1
        if lever <= 0 or not height(1e-9) < 0 < height(np.pi):
            return np.inf
        sweep = brentq(height, 1e-9, np.pi, xtol=1e-15, rtol=1e-15)
        return abs(pole - heel) ** 2 * np.expm1(2 * sweep * np.tan(phi)) / np.tan(phi) / lever

    start = min(
        ([r, a] for r in np.linspace(-0.5, 7, 16) for a in np.linspace(0.05, 1.5, 16)), key=load
    )
    options = {"xatol": 1e-9, "fatol": 1e-14, "maxiter": 2000}
    return minimize(load, start, method="Nelder-Mead", options=options).fun


def test_slope_spiral_agrees_with_a_search_over_the_pole():
    beta = np.radians([90.5, 95, 120, 135, 160, 180, 180, 150, 180])
    phi = np.radians([30, 5, 45, 37, 20, 1, 50, 60, 80])
    expected = [least_spiral_load(*pair) for pair in zip(beta, phi, strict=True)]
    assert slope_spiral.load(beta=beta, phi=phi, c=2, b=300) == pytest.approx(
        2 * np.array(expected), rel=1e-8
    )


def test_slope_spiral_converges_everywhere_and_never_undercuts_the_exact_load():
    beta = np.pi / 2 + np.array([0, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2, 0.3, 1, np.pi / 2])[:, None]
    phi = np.radians([0.01, 1, 20, 45, 70, 80])
    ratio = slope_spiral.load(beta=beta, phi=phi, c=1, b=1) / slope_fan.load(
        beta=beta, phi=phi, c=1
    )
    assert (ratio > 1 - 1e-8).all()
    # At a right-angled crest both give the strength in compression.
    assert ratio[:3] == pytest.approx(1, rel=1e-8)


def least_wedge_load(alpha, beta, f_t):
    """Dovzhenko's dissipation on a straight line, over its end and the direction of motion."""
    m, b = 1 - f_t, np.sqrt((1 - f_t + f_t**2) / 3)

    def best_motion(line):
        def load(direction):
            jump = np.exp(1j * direction) * np.conj(line)
            work = 2 * b * np.hypot(jump.imag, jump.real / 2) - m * jump.imag
            return work / np.cos(direction - beta + np.pi / 2)

        return minimize_scalar(load, bounds=(beta - np.pi, beta), options={"xatol": 1e-11}).fun

    lines = [lambda d: 1 + 1j * d, lambda d: 1 + d * np.exp(1j * (alpha - np.pi / 2))]
    found = [
        minimize_scalar(
            lambda u, line=line: best_motion(line(np.tan(u))),
            bounds=(0, 1.57),
            options={"xatol": 1e-10},
        )
        for line in lines
    ]
    return min(*(each.fun for each in found), best_motion(1))


def test_truncated_wedge_agrees_with_a_search_over_line_and_motion():
    random = np.random.default_rng(0)
    alpha, beta, f_t = random.uniform([0, -1.5, 0.01], [1.5, 1.5, 1], (25, 3)).T
    expected = [least_wedge_load(*row) for row in zip(alpha, beta, f_t, strict=True)]
    found = truncated_wedge.load(alpha=alpha, beta=beta, f_t=30 * f_t, f_c=30, h_w=200, b_w=100)
    assert found == pytest.approx(30 * 200 * 100 * np.array(expected), rel=1e-8)
