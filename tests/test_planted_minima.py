"""Verification refuses a minimum in which one fault has been planted."""

from dataclasses import replace

import pytest
import sympy as sp

import yieldline as yl
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.minimiser.verification import verify_minimum

x = sp.Symbol("x", real=True)
f_c, k = sp.symbols("f_c k", positive=True)
ENDLESS = (0, sp.oo)
GIVEN = {f_c: ENDLESS, k: ENDLESS}


@pytest.fixture(scope="module")
def closed():
    return yl.minimise(f_c * x + k / x, {x: ENDLESS}, GIVEN, time_limit=None)


@pytest.fixture(scope="module")
def implicit():
    found = yl.minimise(f_c * (x**2 + sp.exp(-x)), {x: (0, 2)}, {f_c: ENDLESS}, time_limit=None)
    assert found.kind == "implicit"
    return found


def planted(minimum, value=1, optimum=1):
    regimes = (
        replace(r, value=value * r.value, optimum={s: optimum * e for s, e in r.optimum.items()})
        for r in minimum.regimes
    )
    return replace(minimum, regimes=tuple(regimes))


def between(low, high, factor):
    return sp.Piecewise((factor, (f_c > low) & (f_c < high)), (1, True))


@pytest.mark.parametrize("kind", ["closed", "implicit"])
def test_a_halved_optimum(kind, request):
    with pytest.raises(DerivationError, match="stated optimum does not give"):
        verify_minimum(planted(request.getfixturevalue(kind), optimum=sp.S.Half))


@pytest.mark.parametrize("ends", [(20, 90), (30, 35), (20e6, 90e6), (2e-4, 9e-4)])
@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"value": sp.Rational(1001, 1000)}, "a search reaches"),
        ({"value": sp.Rational(999, 1000)}, "does not give"),
        ({"optimum": sp.S.Half}, "does not give"),
    ],
)
def test_a_fault_in_a_narrow_range_of_one_input(closed, ends, fault, words):
    with pytest.raises(DerivationError, match=words):
        verify_minimum(planted(closed, **{name: between(*ends, f) for name, f in fault.items()}))


def test_a_point_that_is_not_the_least_in_a_narrow_range(closed):
    """At twice the optimum, the objective is 5/4 of its least."""
    wrong = planted(closed, between(30, 35, sp.Rational(5, 4)), between(30, 35, 2))
    with pytest.raises(DerivationError, match="a search reaches"):
        verify_minimum(wrong)


def test_a_narrow_range_with_no_regime(closed):
    (regime,) = closed.regimes
    wrong = replace(closed, regimes=(replace(regime, condition=(f_c <= 30) | (f_c >= 35)),))
    with pytest.raises(DerivationError, match="no regime applies"):
        verify_minimum(wrong)


def test_an_iterated_value_that_is_wrong_in_a_narrow_range(implicit):
    with pytest.raises(DerivationError, match="a search reaches"):
        verify_minimum(planted(implicit, value=between(20e6, 90e6, sp.Rational(11, 10))))


def test_a_value_that_is_only_approached_passes_and_a_wrong_one_does_not():
    found = yl.minimise(f_c + k / x, {x: ENDLESS}, GIVEN, time_limit=None)
    assert (found.kind, found.regimes[0].attained) == ("closed form", False)
    assert found.evaluate(f_c=30, k=1) == 30
    with pytest.raises(DerivationError, match="does not give"):
        verify_minimum(planted(found, value=between(30, 35, sp.Rational(9, 10))))
