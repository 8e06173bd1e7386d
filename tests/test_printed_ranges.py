"""A result that states its range cannot pass with the formula of another regime."""

from dataclasses import replace

import pytest
import sympy as sp
from support import EVERY_MECHANISM, of

from yieldline import InputError, Printed
from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.checking.steps import Steps
from yieldline.derivations.checking.verdicts import judge_printed
from yieldline.mechanisms._common import f_c, f_t, nu, phi, sigma_n
from yieldline.mechanisms.shear_plane_stress import Phi, alpha, tau
from yieldline.reports.checks import printed_for
from yieldline.storage.declarations import NamedDeclaration


def swaps(derivation, equation):
    """The equation as it would read in each regime where it does not hold, with its old range."""
    right = equation.claim if equation.correction is None else equation.correction
    anywhere = replace(equation, claim=right, correction=None, where=None)
    for step in Steps(derivation, anywhere).results(equation.subject, right, closed_only=True):
        gap = step.left - step.right
        points = step.domain.points
        # A regime that the fixed values rule out, or in which the formula is the same, is no swap.
        if all(map(len, points.values())) and not is_zero(gap):
            size = abs(step.domain.values(step.left)) + abs(step.domain.values(step.right))
            if (abs(step.domain.values(gap)) > 1e-6 * size).any():
                yield replace(anywhere, claim=right + gap, where=equation.where)


def ranged(findings):
    for derivation, found in findings:
        equation = found.printed
        if equation.step == "result" and equation.where is not None:
            yield derivation, equation


@pytest.mark.parametrize("name", [*EVERY_MECHANISM, of("materials")])
@pytest.mark.exhaustive
def test_the_formula_of_another_regime_differs(name, findings):
    assert findings(name)
    for derivation, equation in ranged(findings(name)):
        for swapped in swaps(derivation, equation):
            found = judge_printed(derivation, swapped)
            assert found.verdict == "differs", (equation.label, swapped.claim)


@pytest.mark.parametrize("name", [of("shear_plane_stress")])
def test_it_is_the_range_that_catches_a_swap(name, derived):
    printed = {each.label: each for each in printed_for(NamedDeclaration(name, None))}
    # Jensen's four formulas for plane stress: the line has three rivals.
    assert len(list(swaps(derived(name), printed["5-54"]))) == 3
    for other in ("5-52", "5-56", "5-58"):
        swapped = replace(printed["5-54"], claim=printed[other].claim)
        assert judge_printed(derived(name), swapped).verdict == "differs", other
        assert judge_printed(derived(name), replace(swapped, where=None)).verdict == "proved", other


@pytest.mark.parametrize("name", [of("shear_plane_stress")])
def test_a_range_or_a_limit_may_speak_of_the_optimum(name, derived):
    plain = {nu: 1, sigma_n: 0, f_t: 0}
    circle = f_c * sp.sqrt(Phi * (1 - Phi))

    def verdict(make, *claim, **options):
        return judge_printed(derived(name), make("p", "1", *claim, given=plain, **options)).verdict

    # On the plateau the plane does not open, so only a strict range leaves it out.
    assert verdict(Printed.result, tau, circle, where=sp.sin(alpha) > 0) == "proved"
    assert verdict(Printed.result, tau, circle, where=sp.sin(alpha) >= 0) == "differs"
    assert verdict(Printed.result, tau, circle, where=tau < f_c / 2) == "proved"
    assert verdict(Printed.limit, sp.sin(alpha) > 0, of=circle) == "proved"
    assert verdict(Printed.limit, sp.sin(alpha) > sp.sin(phi) / 2, of=circle) == "differs"
    with pytest.raises(InputError, match="must be in the inputs"):
        verdict(Printed.limit, Phi < 0.5, of=circle, where=alpha > 0)
    with pytest.raises(InputError, match="`given` and `where` leave no admissible case"):
        verdict(Printed.result, tau, circle, where=tau > f_c)
