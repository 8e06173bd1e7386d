"""Expected values are worked by hand, from the definitions of the inch and the pound-force."""

import json
import math
import subprocess
import sys
from importlib import import_module
from inspect import signature

import numpy as np
import pint
import pytest
from typer.testing import CliRunner

import yieldline as yl
from yieldline import empirical
from yieldline.cli import app
from yieldline.formulas.evaluation import evaluate_pairs, formula_of
from yieldline.generated import beam_shear
from yieldline.reports import appendices
from yieldline.storage.declarations import catalogue
from yieldline.units import measures
from yieldline.units.conversion import Formula, convert_inputs

LBF, INCH = 4.4482216152605, 25.4
Q = pint.get_application_registry().Quantity
# Without stirrups, V = f_c b (√(a² + h²) − a)/2 = 30 · 200 · (500 − 300)/2 N.
BEAM = {"a": "0.3m", "b": "200mm", "h": "40cm", "f_c": "30MPa", "f_y": "500MPa", "rho_v": "0"}


def beam(*wanted, **changes):
    return evaluate_pairs(
        "beam_shear", [f"{k}={v}" for k, v in (BEAM | changes).items()], 1, wanted
    )


@pytest.mark.parametrize(
    ("texts", "size", "dimension"),
    [
        ("MPa|N/mm2|N/mm²|N/mm^2|N / mm**2|MN/m2|mpa|MPA|[MPa]|N·mm⁻²|N/(mm*mm)", 1, (1, -2)),
        ("kN/m2|kPa|KN/M2|kN/m/m", 1e-3, (1, -2)),
        ("ksi|kip/in2", 1000 * LBF / INCH**2, (1, -2)),
        ("psf", LBF / (12 * INCH) ** 2, (1, -2)),
        ("kgf/cm2|kp/cm²", 0.0980665, (1, -2)),
        ("kN|kn|kNm/m|kN*m/m|kN m/m|kN.m/m", 1000, (1, 0)),
        ("kip-ft/ft|kips", 1000 * LBF, (1, 0)),
        ("Nm", 1000, (1, 1)),
        ("deg|°|degrees", math.pi / 180, "angle"),
        ("%|percent", 0.01, (0, 0)),
        ("‰|mm/m", 0.001, (0, 0)),
    ],
)
def test_spellings(texts, size, dimension):
    for text in texts.split("|"):
        found = measures.unit(text)
        assert (found.size, found.dimension) == (pytest.approx(size, rel=1e-13), dimension), text
        assert measures.measure("x", measures.as_quantity(1, found)).unit.size == pytest.approx(
            size
        )


def test_mixed_units_give_the_load_in_the_chosen_one():
    assert (beam()["load"], beam()["units"]) == (pytest.approx(600), {"load": "kN", "x": "mm"})
    found = beam("kip", "m", f_c=f"{30 * INCH**2 / LBF}psi")
    assert found["load"] == pytest.approx(600 / LBF)
    assert found["optimum"] == {"x": pytest.approx(0.3)}


def test_customary_inputs_give_customary_results():
    found = beam(a="30in", b="10in", h="40in", f_c="4ksi", f_y="60ksi")
    assert (found["load"], found["units"]) == (pytest.approx(400), {"load": "kip", "x": "in"})


def test_per_cent_and_degrees_may_join_bare_values():
    found = evaluate_pairs("shear_plane_stress", ["rho=1%", "f_y=500", "f_c=30", "phi=30deg"], 1)
    assert found["load"] == pytest.approx(math.sqrt(5 * 25))
    assert found["optimum"] == {"alpha": pytest.approx(math.degrees(math.asin(2 / 3)))}
    assert found["units"] == {"alpha": "deg"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"b": "200"}, "b has no unit, but a has"),
        ({"b": "200kN"}, "b is a length, but was given as a force"),
        ({"rho_v": "1deg"}, "rho_v is a pure number, but was given as an angle"),
        ({"f_c": "300kg/cm2"}, "holds a mass"),
        ({"f_c": "4000lb/in2"}, "holds a mass"),
        ({"f_c": "30mPa"}, "If you mean MPa"),
        ({"f_c": "30N/mm mm"}, "not a clear unit"),
        ({"f_c": "30,5MPa"}, "not a number"),
        ({"b": "1 200mm"}, "not a number"),
        ({"b": "2m**9**9**9"}, "not a unit"),
        ({"b": "2degC"}, "not a unit"),
        ({"b": "2blips"}, "'blips' is not a unit"),
        ({"b": "-0.2m"}, r"b = -0.2\).* in MN and m"),
    ],
)
def test_what_could_mislead_is_refused(changes, words):
    with pytest.raises(yl.InputError, match=words):
        beam(**changes)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"c": "3MPa", "phi": 0.5, "beta": "1deg"}, "phi has no unit"),
        ({"c": 3, "phi": "30deg", "beta": 1}, "beta has no unit"),
        ({"c": 3, "phi": "30%", "beta": 1}, "phi is an angle"),
        ({"c": 3, "phi": 0.5, "beta": 1, "unit": "MPa"}, "needs inputs with units"),
        ({"c": "3MPa", "phi": 0, "beta": 0, "unit": "kN"}, "The load is a stress"),
        ({"c": "3MPa", "phi": 0, "beta": 0, "unit": ["MPa", "psi"]}, "Keep one"),
    ],
)
def test_angles_and_output_units(inputs, words):
    with pytest.raises(yl.InputError, match=words):
        yl.solve("slope_fan", **inputs)


def test_a_default_with_a_dimension_counts_as_bare():
    formula = Formula.of(lambda *, h, cover=25: 0, dict.fromkeys(("load", "h", "cover"), (0, 1)))
    with pytest.raises(yl.InputError, match="default of cover has no unit"):
        convert_inputs(formula, {"h": measures.measure("h", "0.2m")})


def test_quantities_give_quantities():
    given = BEAM | {"b": Q(np.array([0.2, 0.1]), "m"), "h": [Q(0.4, "m"), Q(400, "mm")]}
    found = yl.solve(beam_shear, **given, unit="MN")
    assert found.load.magnitude == pytest.approx([0.6, 0.3])
    assert (found.load + Q(1, "kN")).units == Q(1, "MN").units
    assert found.x.m_as("mm") == pytest.approx([300, 300])
    assert yl.solve("compression_test", f_c=30).load == pytest.approx(30)


@pytest.mark.parametrize("value", [Q(1, "%"), Q(np.ones(2), "%"), [Q(1, "%")]])
def test_a_module_does_not_strip_a_quantity(value):
    with pytest.raises(ValueError, match="units"):
        beam_shear.load(a=300, b=200, h=400, f_c=30, f_y=500, rho_v=value)


@pytest.mark.parametrize("f_c", [Q(20, "MPa"), [Q(20, "MPa")]])
def test_an_empirical_formula_does_not_strip_a_quantity(f_c):
    with pytest.raises(ValueError, match="unit"):
        empirical.bearing_jensen(f_c=f_c, area_ratio=4)


def test_empirical_formulas_get_the_units_that_they_were_fitted_in():
    found = evaluate_pairs("nu_beam", ["f_c=25000kPa", "h=250mm", "rho=1%"], 1)
    assert found == {"value": pytest.approx(0.88 * 3 * 1.26 / 5), "kind": "empirical"}
    found = evaluate_pairs("punching_stress_ds_411", ["P=500kN", "p=2m", "h=250mm"], 1, "kPa")
    assert (found["value"], found["units"]) == (pytest.approx(1000), {"value": "kPa"})
    found = yl.solve("bearing_jensen", f_c=Q(20_000, "kPa"), area_ratio=4)
    assert found.m_as("MPa") == pytest.approx(20 * (0.2 + 0.8 * 2))
    for name in empirical.__all__:
        function = getattr(empirical, name)
        assert list(formula_of(function).dimensions) == list(signature(function).parameters)


def test_every_dimension_in_the_catalogue_has_a_unit():
    for name in catalogue():
        for dimension in import_module(f"yieldline.generated.{name}").DIMENSIONS.values():
            assert measures.unit(measures.usual_unit(dimension)).dimension == dimension


def test_json_names_the_units():
    done = CliRunner().invoke(
        app, ["eval", "compression_test", "f_c=1ksi", "--unit", "psi", "--json"]
    )
    found = json.loads(done.stdout)
    assert (found["load"], found["units"]["load"]) == (pytest.approx(1000), "psi")


def test_bare_numbers_do_not_import_pint():
    code = (
        "import sys, yieldline.cli; from yieldline.formulas.evaluation import evaluate_pairs;"
        "assert 'units' not in evaluate_pairs('compression_test', ['f_c=30'], 1);"
        "assert not {'pint', 'openpyxl', 'matplotlib'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_worked_example_shows_units(derived, monkeypatch, tmp_path):
    monkeypatch.setattr(appendices, "recalled_derivation", lambda found, _: derived(found.name))
    order = appendices.place_order(tmp_path / "out.tex", 60, False)
    order = appendices.with_examples(order, ["f_c=4kip/in2"], False, ["N/mm2"])
    latex = appendices.appendix_section("compression_test", order)[0].latex
    assert r"= 4\ \mathrm{kip/in^{2}}" in latex
    assert r"= 4\ \mathrm{ksi}" in latex
    assert r"27.58\ \mathrm{N/mm^{2}}" in latex
