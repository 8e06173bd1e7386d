from dataclasses import replace

import pytest
import sympy as sp
from support import EVERY_MECHANISM, of

from yieldline import InputError, Printed
from yieldline.derivations.checking.verdicts import judge_printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms.compression_test import alpha, p
from yieldline.reports.checks import MATERIALS, as_record, check_printed, printed_for
from yieldline.storage.declarations import NamedDeclaration, load_declaration

MUST_BE_PROVED = {"4-3", "5-6", "5-11", "5-12", "5-16", "5-26", "6-14", "7-9"}
MUST_BE_PROVED |= {"3-39", "6-18", "6-26", "6-30", "2.22", "2.23", "example 3.4 f"}
MUST_BE_PROVED |= {"4.1.3", "18", "3.57", "3.66", "3.88", "3.124", "4.17"}
# Found by working the papers through apart from the engine.
DIFFER = {"4-8", "4-11", "4-15", "5-13", "5-27", "5-41", "table 5.1, line", "6-13"}
DIFFER |= {"2-3", "3-3", "3-4", "3-11", "3-17", "3-38", "example 3.4 e", "6-25", "6-27", "6-28"}
DIFFER |= {"6-1"}
DIFFER_ELSEWHERE = {"braestrup1981": {"7"}, "dovzhenko2016": {"3, closing", "4", "6", "8", "9"}}
DIFFER_ELSEWHERE["braestrup1979"] = {"11a", "16"}
DIFFER_ELSEWHERE["nielsen1979"] = {"3.3.1, sides", "4.1.9", "8.1"}
DIFFER_ELSEWHERE["hoang2000"] = {"3.4, third row", "3.37", "3.59", "3.60", "3.61", "3.70", "3.85"}
DIFFER_ELSEWHERE["hoang2000"] |= {"4.7", "4.10", "4.19", "4.22", "4.24, sides"}
EVERYTHING = [
    *EVERY_MECHANISM,
    pytest.param(MATERIALS, marks=[*of(MATERIALS).marks, pytest.mark.exhaustive]),
]


@pytest.mark.parametrize("name", EVERYTHING)
def test_verdicts(name, findings):
    check_verdicts(findings(name))


def test_verdicts_on_the_dissipation_formulas():
    """The quicker part of the materials."""
    printed = printed_for(NamedDeclaration(MATERIALS, None))
    works = [e for e in printed if e.step == "work" and not e.claim.has(*Printed.stresses)]
    check_verdicts(check_printed(None, works, None))


def check_verdicts(findings):
    assert findings
    for derivation, found in findings:
        source, label = found.printed.source, found.printed.label
        differs = label in (DIFFER if source == "jensen1977" else DIFFER_ELSEWHERE.get(source, ()))
        assert not found.failure, label
        # A claim must not lapse because its mechanism has no closed form.
        assert (found.verdict == "not derivable") == (found.printed.step == "none"), label
        assert (found.verdict == "differs") == differs, label
        if label in MUST_BE_PROVED or (source, label) == ("braestrup1981", "8"):
            assert found.verdict == "proved", label
        if differs:
            assert {"counter_example", "derived", "correction"} <= as_record(
                derivation, found
            ).keys()


def mutations(claim):
    """The claim with a factor changed, and with a sign changed."""
    if isinstance(claim, sp.And):
        return [sp.And(changed, *claim.args[1:]) for changed in mutations(claim.args[0])]
    if isinstance(claim, sp.Rel):
        return [claim.func(claim.lhs, changed) for changed in mutations(claim.rhs)]
    if claim == 0:
        return [sp.Rational(1, 4), sp.Rational(-1, 4)]
    # A change under a square may be none.
    flipped = with_one_sign_changed(claim)
    return [claim * sp.Rational(5, 4), -claim if flipped == claim else flipped]


def with_one_sign_changed(expr):
    if expr.is_Add:
        return expr - 2 * expr.args[0]
    inner = [arg for arg in expr.args if (expr.is_Mul or expr.is_Pow) and arg.has(sp.Add)]
    if not inner:
        return -expr
    return expr.func(*(with_one_sign_changed(a) if a is inner[0] else a for a in expr.args))


@pytest.mark.parametrize("name", EVERYTHING)
@pytest.mark.exhaustive
def test_a_changed_sign_or_factor_differs(name, findings):
    sound = [pair for pair in findings(name) if pair[1].verdict in ("proved", "agrees")]
    for number, (derivation, original) in enumerate(sound):
        equation = original.printed
        changed = mutations(equation.claim)
        # A long list of equations takes the two changes in turn.
        for claim in [changed[number % 2]] if len(sound) > 10 else changed:
            found = judge_printed(derivation, replace(equation, claim=claim))
            assert found.verdict == "differs", (equation.label, claim)
            assert found.failure == "no correction is recorded"


@pytest.mark.parametrize("name", [of("strip_splitting")])
def test_the_range_where_an_equation_holds_is_given(name, derived):
    (equation,) = (e for e in printed_for(load_declaration(name)) if e.label == "6-14")
    where = judge_printed(derived(name), equation).where
    eta, t, phi = sp.symbols("eta t phi", real=True)
    inputs = {t: 0.1, phi: sp.atan(0.75)}
    # The best wedge fits from H/a = 2.756 on.
    assert where.subs({**inputs, eta: 2.76}) == sp.true
    assert where.subs({**inputs, eta: 2.75}) == sp.false


@pytest.mark.parametrize("name", [of("compression_test")])
def test_corrections_and_rounding_are_checked_too(name, derived):
    def check(formula, **options):
        return judge_printed(derived(name), Printed.result("paper", "1", p, formula, **options))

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
        judge_printed(derived(name), Printed.work("paper", "2", "concret", f_c))
