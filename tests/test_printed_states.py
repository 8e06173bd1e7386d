"""Claims on the principal stresses and strains of a part."""

import pytest
from sympy import pi, sin

import yieldline as yl
from yieldline import InputError, Printed
from yieldline.reports.checks import as_record, check_printed

f_c, p = yl.stress("f_c", "strength"), yl.stress("p", "load")
alpha = yl.angle("alpha", "angle of the jump", between=(0, pi / 2))
(s_1, s_2, s_3), (e_1, e_2, _) = Printed.stresses, Printed.strains
square = yl.SquareLocus(f_c, f_c / 10).plane_stress()


def mechanism(*parts):
    return yl.Mechanism(*parts, load=yl.Pressure(p, area=1, moves=1, label="load"))


def field(material, *strains):
    return mechanism(yl.StrainField(volume=2, strains=strains, material=material, label="it"))


def line(material, angle=alpha):
    return mechanism(yl.YieldLine(area=1, jump=2, angle=angle, material=material, label="it"))


def record(make, about, *claim, **options):
    printed = make("paper", "1", *claim, mechanism=about, **options)
    return as_record(*check_printed(None, [printed], None)[0])


@pytest.mark.parametrize(
    ("about", "left", "right"),
    [
        (line(square), e_1, sin(alpha) + 1),
        (line(square), s_1 - s_2, 11 * f_c / 10),
        # The strains are sorted, however they are declared.
        (field(square, -3, 1), e_2, -3),
        (field(square, -3, -1), s_1, -f_c),
        # Both stretch, so the zero strain across the plane is the least.
        (field(yl.Coulomb(f_c, pi / 4).plane_strain(), 2, 1), s_2, f_c),
    ],
)
def test_a_state_follows_from_the_material(about, left, right):
    assert record(Printed.state, about, "it", left, right, where=True)["verdict"] == "proved"
    wrong = record(Printed.state, about, "it", left, 2 * right, correction=right)
    assert (wrong["verdict"], "failure" in wrong) == ("differs", False)


def test_a_work_may_be_written_in_stresses_and_strains():
    about, product = field(square, 1, -3), s_1 * e_1 + s_2 * e_2
    assert record(Printed.work, about, "it", 2 * product)["verdict"] == "proved"
    assert record(Printed.work, about, "it", product)["verdict"] == "differs"


@pytest.mark.parametrize(
    ("about", "claim", "message"),
    [
        (line(square), ("it", s_3, 0), "Use its first two"),
        (line(square), ("it", f_c, f_c), "says nothing of the part"),
        (line(square), ("itt", s_1, 0), "Did you mean 'it'"),
        (line(square), ("load", s_1, 0), "no one state"),
        (line(yl.Crack(f_c, pi / 6)), ("it", s_1, 0), "no one state"),
        (line(yl.Tresca(f_c).plane_strain(), 0), ("it", s_1, 0), "keeps its volume"),
    ],
)
def test_a_state_that_is_not_defined_is_refused(about, claim, message):
    with pytest.raises(InputError, match=message):
        record(Printed.state, about, *claim)


def test_stresses_stay_out_of_other_claims_and_of_ranges():
    with pytest.raises(InputError, match="uses sigma_I"):
        record(Printed.equation, line(square), p, s_1)
    with pytest.raises(InputError, match="uses sigma_I"):
        record(Printed.state, line(square), "it", s_2, -f_c, where=s_1 > 0)
    with pytest.raises(InputError, match="Name only one part"):
        record(Printed.work, line(square), ["it", "load"], s_1)
