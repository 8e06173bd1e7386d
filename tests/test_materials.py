"""Dissipation, derived from each yield condition, against values from outside the engine."""

import math
from itertools import permutations

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import linprog

import yieldline as yl
from yieldline.pipeline.running import module_of

f_c, f_t = yl.stress("f_c", ""), yl.stress("f_t", "", at_least=0)
p, alpha = yl.stress("p", ""), yl.angle("alpha", "", between=(-sp.pi / 2, sp.pi / 2))
DEGREES_37 = sp.atan(sp.Rational(3, 4))


def derived(part):
    return yl.derive(yl.Mechanism(part, load=yl.Pressure(p, area=1, moves=1)), time_limit=None)


def dissipation(material, angle=alpha):
    return module_of(derived(yl.YieldLine(area=1, angle=angle, material=material))).load


@pytest.mark.parametrize("state", ["plane_strain", "plane_stress"])
def test_modified_coulomb_does_the_greatest_work_that_a_linear_programme_finds(state):
    load = dissipation(
        getattr(yl.ModifiedCoulomb(f_c, f_t, yl.angle("phi", "", between=(0.1, 1))), state)()
    )
    k = (1 + math.sin(0.6)) / (1 - math.sin(0.6))
    rows = [*permutations([k, 0, -1]), *permutations([1, 0, 0])]
    bounds = [(None, None), (0, 0) if state == "plane_stress" else (None, None), (None, None)]
    for tension in (0, 0.1, 0.3, 2):
        for angle in (-1.2, 0, 0.5, 0.61, 1.4):
            strain = [-(math.sin(angle) + 1) / 2, 0, -(math.sin(angle) - 1) / 2]
            best = linprog(strain, rows, [1] * 6 + [tension] * 6, bounds=bounds)
            if best.success:
                assert load(f_c=1, f_t=tension, phi=0.6, alpha=angle) == pytest.approx(-best.fun)
            else:
                with pytest.raises(ValueError, match="No motion is admissible"):
                    load(f_c=1, f_t=tension, phi=0.6, alpha=angle)


def test_parabolic_envelope_gives_the_values_of_a_numerical_maximisation():
    load = dissipation(yl.ParabolicEnvelope(f_c, f_t, DEGREES_37).plane_strain())
    angles = np.array(
        [math.radians(10), math.radians(20), math.atan(0.75), math.pi / 3, math.pi / 2]
    )
    low = [0.849345, 0.410069, 0.2]
    expected = [[*low, 0.066987, 0], [*low, 0.073556, 0.01], [*low, 0.101036, 0.066667]]
    assert load(f_c=1, f_t=[[0], [0.01], [0.2]], alpha=angles) == pytest.approx(
        np.array(expected), abs=6e-7
    )
    with pytest.raises(ValueError, match="No motion is admissible"):
        load(f_c=1, f_t=0, alpha=-0.1)


def test_parabolic_envelope_in_plane_stress_without_tension_is_the_square():
    load = dissipation(yl.ParabolicEnvelope(f_c, 0, DEGREES_37).plane_stress())
    angles = np.linspace(-1.5, 1.5, 7)
    assert load(f_c=2, alpha=angles) == pytest.approx(1 - np.sin(angles))


def test_tresca_admits_sliding_alone_in_plane_strain():
    assert dissipation(yl.Tresca(f_c).plane_strain(), angle=0)(f_c=3) == 3
    assert dissipation(yl.Tresca(f_c).plane_stress())(f_c=3, alpha=-0.4) == pytest.approx(
        3 + 3 * math.sin(0.4)
    )
    with pytest.raises(yl.InputError, match="admits no other jump in 'yield line'"):
        dissipation(yl.Tresca(f_c).plane_strain(), angle=0.1)


def test_balandin_geniev_in_pure_slip_and_pure_opening():
    load = dissipation(yl.BalandinGeniev(f_c, f_c / 10).plane_stress())
    assert load(f_c=1, alpha=[0, math.pi / 2]) == pytest.approx([0.550757, 0.201514], abs=1e-6)


def test_a_users_own_conditions():
    mises = yl.YieldCondition(
        "von Mises",
        lambda a, b, c: [sp.sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2) <= f_c],
    )
    assert dissipation(mises.plane_stress())(f_c=1, alpha=0.5) == pytest.approx(
        math.sqrt(1 / 3 + math.sin(0.5) ** 2)
    )
    field = yl.StrainField(volume=1, strains=(-0.5, 1, -0.5), material=mises)
    assert derived(field).value == f_c
    disc = yl.SurfaceCondition("disc", lambda sigma, tau: [sigma**2 + tau**2 <= f_c**2])
    assert dissipation(disc)(f_c=2, alpha=[-1, 0.3]) == pytest.approx(2)
    diamond = yl.YieldCondition("diamond", lambda a, b: [abs(a) + abs(b) <= f_c])
    assert dissipation(diamond.plane_stress())(f_c=2, alpha=-0.3) == pytest.approx(
        1 + math.sin(0.3)
    )


@pytest.mark.parametrize(
    ("inequalities", "words"),
    [
        (lambda a, b: [a * b <= f_c**2], "'mine' is not convex: it admits the stresses"),
        (lambda a, b: [(a <= f_c) | (b <= f_c)], "'mine' is not convex"),
        (lambda a, b: [sp.Min(abs(a), abs(b)) <= f_c], "'mine' is not convex"),
        (lambda a, b: [a + f_c <= 0], "does not admit zero stress"),
        (lambda a, b: [a <= 30], "adds or compares"),
        (lambda a: [a <= f_c], "two or three principal stresses"),
    ],
)
def test_a_condition_that_will_not_do_is_refused(inequalities, words):
    with pytest.raises(yl.InputError, match=words):
        dissipation(yl.YieldCondition("mine", inequalities).plane_stress())
