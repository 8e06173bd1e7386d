"""The declaration language: what it derives, and how it explains mistakes."""

import math

import pytest
import sympy as sp
from sympy import cos, pi, sin

import yieldline as yl
from yieldline.pipeline.running import module_of

A, f_c = yl.area("A", "area"), yl.stress("f_c", "strength")
T, P, b = yl.force("T", "yield force"), yl.force("P", "load"), yl.length("b", "width")
alpha = yl.angle("alpha", "angle of the motion", between=(0, pi / 2))
CONCRETE = yl.ModifiedCoulomb(f_c, 0, pi / 6)
LINE = yl.YieldLine(area=A, angle=alpha, material=CONCRETE.plane_stress())
BAR = yl.Bar(yield_force=T, stretch=sin(alpha))
PUSH = yl.Force(P, moves=cos(alpha))


def derived(*parts, load=PUSH, minimise_over=(alpha,), **more):
    mechanism = yl.Mechanism(*parts, load=load, minimise_over=minimise_over, **more)
    return yl.derive(mechanism, time_limit=None)


def fault(*parts, **more):
    with pytest.raises(yl.InputError) as caught:
        derived(*parts, **more)
    return str(caught.value)


def test_groups_change_how_a_result_is_written_and_not_its_value():
    degree = yl.group("Phi", "degree of reinforcement", T / (A * f_c))
    for result in (derived(LINE, BAR), derived(LINE, BAR, groups=[degree])):
        assert result.value.subs({A: 2, f_c: 5, T: 1}) == 3
        assert result.value.subs({A: 2, f_c: 5, T: 7}) == 5
    assert all(not regime.value.has(T.plain) for regime in result.regimes)


def test_a_limit_on_the_variable_makes_a_regime():
    load = module_of(derived(LINE, BAR, subject_to=[alpha <= pi / 6])).load
    assert load(A=2, f_c=5, T=1) == pytest.approx((5 * 0.5 + 0.5) / math.cos(math.pi / 6))


def test_a_bar_that_takes_tension_only_does_no_work_when_shortened():
    parts = [yl.Bar(yield_force=T, stretch=3), yl.Bar(yield_force=T, stretch=-2)]
    slack = yl.Bar(yield_force=T, stretch=-7, tension_only=True)
    assert derived(*parts, slack, load=yl.Force(P, moves=1), minimise_over=()).value == 5 * T


def test_the_lowest_mechanism_governs():
    def tie(size):
        return yl.Mechanism(yl.Bar(yield_force=size, stretch=1), load=yl.Force(P, moves=1))

    result = yl.derive(yl.Lowest({"steel": tie(T), "concrete": tie(A * f_c)}), time_limit=None)
    found = module_of(result).solve(T=[1, 9], A=2, f_c=3)
    assert (found.load.tolist(), found.regime.tolist()) == ([1, 6], [1, 2])


def test_all_faults_are_reported_together():
    text = fault(
        yl.YieldLine(area=b, angle=alpha, material=CONCRETE.plane_stress(), label="web"),
        yl.Bar(yield_force=T + b, stretch=sp.Symbol("z"), label="tie"),
        yl.YieldLine(area=A, angle=alpha, material=CONCRETE, label="flange"),
        minimise_over=[alpha, yl.ratio("idle", "unused")],
    )
    assert "5 faults" in text
    assert "'web' has dimension force/length, but that of 'force' has dimension force" in text
    assert "'tie' adds or compares" in text
    assert "'tie' uses z, which is not declared" in text
    assert "Add .plane_strain() or .plane_stress()" in text
    assert "idle is in `minimise_over`, but nothing depends on it" in text


@pytest.mark.parametrize(
    ("parts", "more", "words"),
    [
        ([LINE], {"load": yl.Force(P, moves=0)}, "P does no positive work"),
        ([LINE], {"load": yl.Force(P, moves=-cos(alpha))}, "P does no positive work"),
        ([LINE], {"load": yl.Force(P + T, moves=1)}, "does not show which symbol is sought"),
        ([LINE, yl.Force(P, moves=1)], {}, "P appears outside `load`"),
        ([], {}, "Nothing resists the load"),
        ([[LINE, BAR]], {}, "Write *parts"),
        ([LINE, yl.Bar(yield_force=yl.force("A", "other"), stretch=1)], {}, "A is declared twice"),
        ([LINE, yl.Bar(yield_force=T, stretch=sin(b))], {}, "b is of dimension length"),
        ([LINE, yl.Bar(yield_force="T", stretch=1)], {}, "Give a number or a SymPy expression"),
        ([LINE, yl.Bar(yield_force=math.nan, stretch=1)], {}, "not a real number"),
        ([LINE], {"requires": [f_c < 0]}, "which they never do"),
        (
            [LINE, yl.Force(A * f_c, moves=1, label="weight")],
            {},
            "fails under its dead load alone ('weight')",
        ),
        (
            [yl.YieldLine(area=A, angle=alpha, material=CONCRETE.plane_strain())],
            {"subject_to": [alpha <= pi / 12]},
            "No motion is admissible",
        ),
    ],
)
def test_a_fault_names_its_cause(parts, more, words):
    assert words in fault(*parts, **more)


@pytest.mark.parametrize(
    ("declare", "words"),
    [
        (lambda: yl.angle("a", ""), "needs both ends"),
        (lambda: yl.angle("a", "", between=(0, 90)), "angles are in radians"),
        (lambda: yl.angle("a", "", between=(0, 1), default=37), "Angles are in radians"),
        (lambda: yl.length("a b", ""), "cannot name a symbol"),
        (lambda: yl.length("a", "", between=(2, 1)), "lower end first"),
        (lambda: yl.length("a", "", above=0, at_least=1), "two limits on the same side"),
        (lambda: yl.length("a", "", minimum=1), "Choose from: between"),
        (lambda: yl.ModifiedCoulomb(f_c, 0, 37), "friction is 37, but it must be in radians"),
        (lambda: yl.Lowest([]), "takes mechanisms by name"),
        (lambda: yl.derive(3), "cannot be derived"),
    ],
)
def test_a_bad_symbol_or_call_is_refused(declare, words):
    with pytest.raises(yl.InputError, match=words):
        declare()


@pytest.mark.parametrize("through", [lambda end: end, lambda end: yl.group("g", "", end)])
def test_a_redeclared_input_is_not_taken_for_the_old_one_inside_a_range(through):
    """SymPy's cache hands back an earlier expression whose symbols are equal."""

    def load_with(default):
        end = yl.ratio("end", "least stretch", default=default)
        x = yl.ratio("x", "stretch", at_least=through(end))
        tie = yl.Mechanism(
            yl.Bar(yield_force=yl.force("T", ""), stretch=2 * x),
            load=yl.Force(yl.force("P", ""), moves=1),
            minimise_over=[x],
        )
        return yl.solve(yl.derive(tie, time_limit=None), T=1).load

    assert [load_with(5), load_with(1)] == [10, 2]
