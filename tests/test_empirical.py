"""The empirical formulas, against Jensen's tables and arithmetic worked out here."""

import inspect
import re
import subprocess
import sys
from math import acos, pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from yieldline import empirical

STEEL = {"rho": 0.004, "f_y": 500}  # rho f_y = 2 MPa
LOOP = {"f_c": 28, "D": 120, "d": 12}
BEAM = {"f_c": 25, "h": 0.25, "rho": 0.01}  # nu = 0.176 * 3 * 1.26 = 0.66528


def pressure(F, f):
    return 28 * (0.2 + 0.8 * sqrt(F / f))


def cut_half_circle(width, radius=66):
    segment = radius**2 * acos(width / radius) - width * sqrt(radius**2 - width**2)
    return pi * radius**2 / 2 - segment


WORKED = {
    "beam_shear_zhang": ({**BEAM, "a": 0.1875}, 0.66528 * 25 * (1.25 - 0.75) / 4),
    "bearing_bauschinger": ({"f_full": 30, "area_ratio": 8}, 60),
    "bearing_jensen": ({"f_c": 30, "area_ratio": 36}, 150),
    "bearing_reinforced": ({"f_c": 30, "area_ratio": 5, "Phi": 0.5}, 75),
    "bearing_stirrup": (LOOP, 28 * (0.2 + 0.4 * 132 * sqrt(pi / 2880))),
    "bearing_stirrup_edge": ({**LOOP, "a": 20}, pressure(cut_half_circle(40), 1440)),
    "bearing_stirrup_pair": (
        {**LOOP, "e": 37},
        pressure(pi * 132**2 / 8 + cut_half_circle(49), 2880),
    ),
    "bearing_wastlund": ({"f_full": 20, "area_ratio": 16}, 61.2),
    "floor_wall_strength": ({"f_c": 20, "a": 50, "t": 200}, 20 * (0.0375 + 0.3)),
    "keyed_joint_shear": ({**STEEL, "f_c": 40, "key_ratio": 0.5}, 3.8),
    "nu_beam": (BEAM, 0.66528),
    "nu_disk": ({"f_c": 32}, 1.9 / 2**1.7),
    "nu_punching": ({"f_c": 25}, 0.844),
    "punching_stress_aci_318_71": ({"P": 340e3, "p": 2000, "d": 200}, 1),
    "punching_stress_braestrup": ({"P": 1e5, "d_0": 300, "h": 100}, 2 / pi),
    "punching_stress_ceb_fip_1978": ({"P": 0.78, "p": 2, "d": 0.2, "rho": 0.004}, 1.25),
    "punching_stress_cp_110": ({"P": 720e3, "p": 4000, "d": 150, "xi_s": 1.2}, 1),
    "punching_stress_ds_411": ({"P": 900e3, "p": 3000, "h": 200}, 1.5),
    "shear_friction_birkeland": ({**STEEL, "f_c": 30, "tan_psi": 1.4}, 2.8),
    "shear_friction_hermansen_cowan": ({**STEEL, "c": 4}, 5.6),
    "shear_friction_mattock": ({**STEEL, "f_c": 30}, 4.36),
    "shear_friction_mattock_hawkins": ({**STEEL, "f_c": 30}, 2.98),
}
EVERY_INPUT = [(name, key) for name, (inputs, _) in WORKED.items() for key in inputs]


def call(name, **changes):
    return getattr(empirical, name)(**WORKED[name][0] | changes)


@pytest.mark.parametrize("name", empirical.__all__)
def test_worked_value(name):
    assert type(call(name)) is float
    assert call(name) == approx(WORKED[name][1], rel=1e-12)


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("beam_shear_zhang", {"a": 0.5}, 4.158 * (sqrt(5) - 2)),
        ("beam_shear_zhang", {"a": 1}, 4.158 * (sqrt(1 + 2.52**2) - 2.52)),
        ("bearing_jensen", {"area_ratio": 1}, 30),
        ("bearing_jensen", {"area_ratio": 100}, 246),
        ("bearing_reinforced", {"area_ratio": 4, "Phi": 0.1}, 54),
        ("bearing_stirrup_edge", {"a": 500}, WORKED["bearing_stirrup"][1]),
        ("bearing_stirrup_pair", {"e": 500}, WORKED["bearing_stirrup"][1]),
        ("floor_wall_strength", {"a": 200}, 15),
        ("keyed_joint_shear", {"rho": 0.0044, "f_y": 400, "f_c": 22}, 0.99 + 1.76),
        ("nu_disk", {"f_c": 5}, 1),
        ("nu_punching", {"f_c": 16}, 1.055),
        ("punching_stress_ceb_fip_1978", {"rho": 0.02}, 1.5 / 1.4),
        ("punching_stress_ceb_fip_1978", {"d": 0.65, "p": 4}, 0.25),
        ("shear_friction_birkeland", {"rho": 0.02}, 5.5),
        ("shear_friction_birkeland", {"rho": 0.02, "f_c": 20}, 4),
        ("shear_friction_mattock", {"rho": 0.03}, 9),
        ("shear_friction_mattock_hawkins", {"rho": 0.03}, 9),
    ],
)
def test_branches_and_caps(name, changes, expected):
    assert call(name, **changes) == approx(expected, rel=1e-12)


def test_the_two_roots_meet_at_a_ratio_of_five():
    cube_root = call("bearing_bauschinger", f_full=20, area_ratio=5)
    assert call("bearing_wastlund", area_ratio=5.000001) == approx(cube_root, rel=5e-4)


def test_jensens_tables_6_5_and_6_6():
    # The tables omit f_c, so one row fixes it for the others of the same concrete.
    f_c = 28 * 54.4 / call("bearing_stirrup")
    assert f_c == approx(28, abs=0.05)
    found = call("bearing_stirrup_pair", f_c=f_c, D=[120, 121, 121], e=[37, 36, 39])
    assert found == approx([52.6, 52.4, 53.0], abs=0.1)


@pytest.mark.parametrize(("name", "key"), EVERY_INPUT)
def test_each_input_broadcasts(name, key):
    inputs, expected = WORKED[name]
    found = call(name, **{key: np.full((2, 3), inputs[key])})
    assert found == approx(np.full((2, 3), expected))


@pytest.mark.parametrize(("name", "key"), EVERY_INPUT)
def test_each_input_is_checked(name, key):
    good = WORKED[name][0][key]
    for bad in (np.nan, np.inf, -1):
        with pytest.raises(ValueError, match=rf"^{key} must be .* at index 1\)"):
            call(name, **{key: [good, bad, bad]})
    for bad in (None, "1", True, 1j, np.ma.array([good], mask=True)):
        with pytest.raises(ValueError, match=f"^{key} must be a real number"):
            call(name, **{key: bad})


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("beam_shear_zhang", {"a": 750}, "at most 50, in m (got a = 750)"),
        ("bearing_bauschinger", {"area_ratio": 0.5}, "area_ratio must be at least 1 and"),
        ("bearing_jensen", {"area_ratio": 181}, "at least 1 and at most 180"),
        ("bearing_jensen", {"f_c": [[30, 30], [41, 14]]}, "(got f_c = 41 at index (1, 0))"),
        ("bearing_reinforced", {"Phi": 0}, "Phi must be greater than 0"),
        ("bearing_reinforced", {"Phi": 50}, "not per cent"),
        ("bearing_stirrup", {"d": 0.012}, "the area ratio of D and d must be"),
        ("bearing_stirrup_edge", {"a": 5}, "a/d must be at least 0.5"),
        ("bearing_wastlund", {"area_ratio": 5}, "area_ratio must be greater than 5"),
        ("floor_wall_strength", {"a": 201}, "t/a must be at least 1"),
        ("keyed_joint_shear", {"f_c": 20}, "rho*f_y/f_c must be at least 0.01 and at most 0.08"),
        ("keyed_joint_shear", {"rho": 0.0005}, "rho*f_y/f_c must be"),
        ("keyed_joint_shear", {"key_ratio": 1.1}, "at most 1,"),
        ("nu_beam", {"h": 250}, "h must be at least 0.02 and at most 5, in m"),
        ("nu_beam", {"rho": 1.5}, "not per cent"),
        ("nu_disk", {"f_c": 30e6}, "f_c must be at least 5 and at most 200, in MPa"),
        ("punching_stress_aci_318_71", {"p": 2}, "p/d must be at least 3.14"),
        ("punching_stress_ceb_fip_1978", {"d": 200}, "in m (got d = 200)"),
        ("punching_stress_ceb_fip_1978", {"p": 2000}, "in m (got p = 2000)"),
        ("punching_stress_cp_110", {"p": 1000}, "p/d must be at least 9.42"),
        ("punching_stress_cp_110", {"xi_s": 0.9}, "xi_s must be at least 1"),
        ("punching_stress_ds_411", {"p": 1e-200, "h": 1e-200}, "floating point"),
        ("punching_stress_ds_411", {"p": 1e200, "h": 1e200}, "floating point"),
        ("shear_friction_birkeland", {"tan_psi": 54}, "at least 0.7 and at most 1.7"),
        ("shear_friction_hermansen_cowan", {"c": 4e6}, "in MPa"),
        ("shear_friction_mattock", {"rho": 0.002}, "rho*f_y must be at least 1.38"),
        ("shear_friction_mattock_hawkins", {"f_y": 60}, "f_y must be at least 100"),
        ("shear_friction_mattock_hawkins", {"rho": 0}, "rho must be greater than 0"),
    ],
)
def test_ranges_and_units(name, changes, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        call(name, **changes)


@pytest.mark.parametrize("name", WORKED)
def test_each_formula_is_listed_labelled_and_documented(name):
    function = getattr(empirical, name)
    assert name in empirical.__all__
    assert re.match(r"Empirical: .*\.\n\n", inspect.getdoc(function))
    inputs = inspect.signature(function).parameters
    assert all(each.kind is each.KEYWORD_ONLY for each in inputs.values())
    page = (Path(__file__).parents[1] / "docs" / "empirical.md").read_text("utf-8")
    assert f"| `{name}({', '.join(inputs)})` |" in page


def test_importing_does_not_load_sympy():
    code = "import sys, yieldline.empirical; assert not {'sympy', 'scipy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
