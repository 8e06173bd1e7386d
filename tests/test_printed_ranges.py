"""A result that states its range cannot pass with the formula of another regime."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from support import EVERY_MECHANISM, of

from yieldline import InputError, Printed
from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.checking.steps import Steps
from yieldline.derivations.checking.verdicts import judge_printed
from yieldline.derivations.logic.conditions import ALWAYS
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.mechanisms._common import f_c, f_t, nu, phi, sigma_n
from yieldline.mechanisms.shear_plane_stress import Phi, alpha, tau
from yieldline.reports.checks import printed_for
from yieldline.storage.declarations import NamedDeclaration

# Of several regimes, but the paper gives no range for this mechanism.
NO_RANGE = {
    "beam_shear": {"4.4"},
    "corner_pyramid": {"6-28", "6-29"},
    "disk_cracked": {"3.14"},
    "disk_uncracked": {"section 3.6"},
    "pyramid_splitting": {"6-25", "6-26", "6-26, eccentric"},
    "slab_reinforcement": {"3.3.5", "3.3.5, top"},
    "strip_splitting": {"6-10, least angle", "6-10, least load", "6-13", "6-14"},
}


def regimes_of(derivation, equation):
    """Those that the fixed values and the range leave room for."""
    steps = Steps(derivation, equation).results(equation.subject, equation.claim, closed_only=True)
    return [step for step in steps if step.domain.where(ALWAYS).any()]


def swaps(derivation, equation):
    """The equation as it would read in each other regime, still with its own range."""
    right = equation.claim if equation.correction is None else equation.correction
    sound = replace(equation, claim=right, correction=None)
    own = regimes_of(derivation, sound)
    rounding = in_plain_symbols(equation.within or sp.S.Zero)
    for other in regimes_of(derivation, replace(sound, where=None)):
        gap = other.left - other.right
        if gap.has(sp.zoo, sp.nan) or is_zero(gap):
            continue
        # Regimes may share a formula, and to swap those changes nothing.
        is_same = (
            np.allclose(at(step.right + gap), at(step.right), rtol=1e-6, atol=1e-9 + at(rounding))
            for step in own
            for at in [step.domain.values]
        )
        if not all(is_same):
            yield replace(sound, claim=right + gap)


@pytest.mark.parametrize("name", [*EVERY_MECHANISM, of("materials")])
@pytest.mark.exhaustive
def test_the_formula_of_another_regime_differs(name, findings):
    results = [
        (derivation, found.printed)
        for derivation, found in findings(name)
        if found.printed.step == "result" and len(derivation.regimes) > 1
    ]
    assert {each.label for _, each in results if each.where is None} == NO_RANGE.get(name, set())
    for derivation, equation in results:
        for swapped in swaps(derivation, equation) if equation.where is not None else ():
            found = judge_printed(derivation, swapped)
            assert found.verdict == "differs", (equation.label, swapped.claim)


@pytest.mark.parametrize("name", [of("punching")])
@pytest.mark.exhaustive
def test_the_stretches_of_a_surface_cannot_be_swapped(name, derived):
    printed = {each.label: each for each in printed_for(NamedDeclaration(name, None))}
    cone, catenary = printed["11a"], printed["11b"]
    for swapped in (
        replace(cone, claim=catenary.claim, correction=None),
        replace(catenary, claim=cone.correction),
    ):
        assert judge_printed(derived(name), swapped).verdict == "differs", swapped.label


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
