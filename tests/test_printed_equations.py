from dataclasses import replace

import pytest
import sympy as sp
from support import EVERY_MECHANISM, of

from yieldline import InputError, Printed
from yieldline.checking import as_record, checked, printed_for
from yieldline.derivations.checking.verdicts import finding
from yieldline.loading import loaded
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms.compression_test import alpha, p

MUST_BE_PROVED = {"4-3", "5-6", "5-11", "5-12", "5-16", "5-26", "6-14", "7-9"}
# Found by working the papers through apart from the engine.
DIFFER = {"4-11", "4-15", "5-13", "5-27", "5-41", "table 5.1, line", "6-13"}


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_verdicts(name, derived):
    findings = checked(derived(name), printed_for(loaded(name)))
    assert findings
    for found in findings:
        label = found.printed.label
        assert not found.failure, label
        assert (found.verdict == "differs") == (label in DIFFER), label
        if label in MUST_BE_PROVED:
            assert found.verdict == "proved"
        if label in DIFFER:
            assert {"counter_example", "derived", "correction"} <= as_record(
                derived(name), found
            ).keys()


def mutations(claim):
    """The claim with a factor changed, and with a sign changed."""
    if isinstance(claim, sp.And):
        return [sp.And(changed, *claim.args[1:]) for changed in mutations(claim.args[0])]
    if isinstance(claim, sp.Rel):
        return [claim.func(claim.lhs, changed) for changed in mutations(claim.rhs)]
    total = next((node for node in sp.preorder_traversal(claim) if node.is_Add), None)
    flipped = -claim if total is None else claim.xreplace({total: total - 2 * total.args[0]})
    return [claim * sp.Rational(5, 4), flipped]


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_a_changed_sign_or_factor_differs(name, derived):
    right = [e for e in printed_for(loaded(name)) if e._step != "none" and e._correction is None]
    for equation in right:
        for claim in mutations(equation._claim):
            found = finding(derived(name), replace(equation, _claim=claim))
            assert found.verdict == "differs", (equation.label, claim)
            assert found.failure == "no correction is recorded"


@pytest.mark.parametrize("name", [of("strip_splitting")])
def test_the_range_where_an_equation_holds_is_given(name, derived):
    (equation,) = (e for e in printed_for(loaded(name)) if e.label == "6-14")
    where = finding(derived(name), equation).where
    eta, t, phi = sp.symbols("eta t phi", real=True)
    inputs = {t: 0.1, phi: sp.atan(0.75)}
    # The best wedge fits from H/a = 2.756 on.
    assert where.subs({**inputs, eta: 2.76}) == sp.true
    assert where.subs({**inputs, eta: 2.75}) == sp.false


@pytest.mark.parametrize("name", [of("compression_test")])
def test_corrections_and_rounding_are_checked_too(name, derived):
    def check(formula, **options):
        return finding(derived(name), Printed.result("paper", "1", p, formula, **options))

    assert check(2 * f_c, correction=f_c).failure == ""
    assert check(2 * f_c, correction=3 * f_c).failure == "the recorded correction differs too"
    assert "equation holds" in check(f_c, correction=f_c).failure
    assert check(1.004 * f_c, within=0.005 * f_c).verdict == "agrees"
    assert check(1.006 * f_c, within=0.005 * f_c).verdict == "differs"
    assert check(f_c * (1 + sp.Rational(1, 10**20))).verdict == "differs"
    assert check(f_c * sp.sqrt(alpha - 9)).verdict == "differs"
    with pytest.raises(InputError, match="uses z, which the mechanism does not"):
        check(sp.Symbol("z"))
    with pytest.raises(InputError, match="Did you mean 'concrete'"):
        finding(derived(name), Printed.work("paper", "2", "concret", f_c))
