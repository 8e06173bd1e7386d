"""How a generated module behaves. Floating-point warnings are errors in all tests."""

import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar
from support import compiled_latex

import yieldline as yl
from yieldline.codegen.figure.figure import figure
from yieldline.codegen.figure.svg import svg
from yieldline.codegen.notation.latex import Latex
from yieldline.codegen.notation.mathematics import Text
from yieldline.codegen.python.module import python_module
from yieldline.generated import shear_plane_stress as shear
from yieldline.pipeline.outputs import latex_document
from yieldline.pipeline.running import module_of

STEEL = {"f_y": 500, "f_c": 30}


def test_scalars_give_plain_numbers_and_arrays_broadcast():
    one = shear.solve(rho=0.01, **STEEL)
    assert (type(one.load), type(one.regime), type(one.alpha)) == (float, int, float)
    many = shear.solve(rho=[[0.01], [0.015], [0.02], [0.2]], sigma_n=[0, -25], **STEEL)
    assert many.load.shape == many.regime.shape == many.alpha.shape == (4, 2)
    assert many.load[0, 0] == one.load == pytest.approx(30 * np.sqrt(1 / 6 * 5 / 6))
    assert set(many.regime.flat) == {1, 3, 4, 5}


def test_a_constant_regime_keeps_the_shape_and_nothing_gives_nothing():
    assert shear.load(rho=[0.5, 0.6], **STEEL).tolist() == [15, 15]
    assert shear.load(rho=[], **STEEL).shape == (0,)


def test_no_floating_point_error_escapes():
    with np.errstate(all="raise"):
        assert shear.solve(rho=[0, 1], phi=0, **STEEL).load.tolist() == [0, 15]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"phi": 37}, r"less than pi/2, and angles are in radians \(got phi = 37\)"),
        ({"rho": [0.1, 0.2, -1, -2]}, r"at least 0 and at most 1 \(got rho = -1 at index 2\)"),
        ({"f_c": [[30, 30], [np.nan, 30]]}, r"f_c must be finite \(got f_c = nan at index 1, 0\)"),
        ({"f_c": np.ma.masked_array([30, 30], [0, 1])}, "f_c must be finite .* at index 1"),
        ({"f_c": -1, "nu": 2}, "f_c must be greater than 0.*\nnu must be"),
        ({"f_t": 20}, "The inputs must meet f_t <="),
        ({"f_c": "30"}, "f_c must be a real number"),
        ({"f_c": 30 + 1j}, "f_c must be a real number"),
        ({"f_c": [1, 2], "f_y": [1, 2, 3]}, r"shapes do not fit together: f_c \(2,\), f_y \(3,\)"),
        ({"sigma_n": [0, 6]}, "fails under its dead load alone .*sigma_n = 6, .* at index 1"),
        ({"sigma_n": -36}, "fails under its dead load alone"),
    ],
)
def test_bad_inputs_are_explained(inputs, words):
    with pytest.raises(ValueError, match=words):
        shear.load(**{"rho": 0.01, **STEEL, **inputs})


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    st.floats(0.01, 0.7),
    st.floats(0, 0.15),
    st.floats(0, 0.8),
    st.floats(0.4, 1),
    st.floats(0, 0.95),
)
def test_shear_is_the_minimum_of_jensens_work_equation(steel, t, phi, nu, pressure):
    def load(alpha):
        s = np.sin(alpha)
        concrete = (1 - s) / 2 + t * max(s - np.sin(phi), 0) / (1 - np.sin(phi))
        return (nu * concrete + steel * abs(s) + pressure * nu * s) / np.cos(alpha)

    spans = [(-np.pi / 2, 0), (0, np.pi / 2)]
    searched = [minimize_scalar(load, bounds=span, options={"xatol": 1e-12}).fun for span in spans]
    found = shear.load(rho=steel, f_y=1, f_c=1, f_t=t, phi=phi, nu=nu, sigma_n=-pressure * nu)
    assert found == pytest.approx(min(*searched, load(0), load(phi)), rel=1e-7)


def test_importing_a_module_imports_numpy_alone():
    code = "import sys, yieldline.generated.beam_shear; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in modules
    assert not {"sympy", "scipy", "z3", "flint", "jinja2"} & set(modules)


NASTY = 'a """ b \\ \\input{x} $ % & # _ ^ ~ {} [1] << 1 >> \n\x1b é φ 混凝土 😀 \\'


@pytest.fixture(scope="module")
def awkward():
    """Least of e·exp(1)·λ/x + γ·x·E·I·N/np, which is 2√(e·exp(1)·λ·γ·E·I·N/np)."""
    e, lam, gamma, young, inertia, n, numpy, load = (
        yl.ratio(name, NASTY) for name in ("e", "lambda", "gamma", "E", "I", "N", "np", "regime")
    )
    x = yl.ratio("load", NASTY)
    mechanism = yl.Mechanism(
        yl.Bar(yield_force=e * sp.E * lam, stretch=1 / x, label=NASTY),
        yl.Bar(yield_force=gamma * young * inertia * n / numpy, stretch=x),
        load=yl.Force(load, moves=1),
        minimise_over=x,
        title=NASTY,
        source=NASTY,
    )
    return yl.derive(mechanism, time_limit=None)


@pytest.mark.xdist_group("awkward")
def test_awkward_names_and_text_stay_what_they_are_in_python(awkward):
    found = module_of(awkward).solve(e=2, lambda_=3, gamma=5, E=7, I=11, N=13, np_=17)
    assert found.load == pytest.approx(2 * np.sqrt(2 * np.e * 3 * 5 * 7 * 11 * 13 / 17))
    assert found.load_ == pytest.approx(np.sqrt(2 * np.e * 3 * 17 / (5 * 7 * 11 * 13)))
    namespace = {"__name__": __name__}
    exec(python_module(awkward), namespace)
    assert 'a """ b \\ \\input{x}' in namespace["__doc__"]


@pytest.mark.xdist_group("awkward")
def test_awkward_text_stays_text_in_latex(awkward, tmp_path):
    text = latex_document(awkward)
    assert r"\input{x}" not in text
    assert "Output written" in compiled_latex(text, tmp_path)


@pytest.mark.xdist_group("awkward")
def test_awkward_text_stays_text_in_svg(awkward):
    root = ElementTree.fromstring(svg(figure(awkward), "awkward"))
    assert "& # _ ^ ~ {} [1] << 1 >>" in root.find("{*}title").text


def test_symbols_and_products_are_set_as_an_engineer_writes_them():
    nu, f_c = yl.ratio("nu", ""), yl.stress("f_c", "")
    b, h = yl.length("b", ""), yl.length("h", "")
    assert Text([nu, f_c, b, h])(nu * f_c * b * h / 2) == "½ ν f_c b h"
    assert Latex([nu, f_c, b, h])(nu * f_c * b * h / 2) == r"\tfrac{1}{2}\,\nu\,f_{c}\,b\,h"
    assert Text()(sp.sqrt(nu * (1 - nu))) == "√(ν (1 − ν))"


@pytest.mark.parametrize(("limit", "kind"), [(60, "implicit"), (0.001, "numerical")])
def test_a_result_without_closed_form_iterates_in_its_module(limit, kind, tmp_path):
    k, x = yl.ratio("k", "weight", between=(0.1, 30)), yl.ratio("x", "position", between=(0, 2))
    mechanism = yl.Mechanism(
        yl.Bar(yield_force=k, stretch=sp.exp(-x)),
        yl.Bar(yield_force=1, stretch=1 + x**2),
        load=yl.Force(yl.ratio("P", "load"), moves=1),
        minimise_over=[x],
    )
    derivation = yl.derive(mechanism, time_limit=limit)
    assert derivation.kind == kind
    # The slope vanishes where k = 2x·exp(x), which is beyond the limit for k = 30.
    best = np.array([0.1, 0.5, 1.5])
    found = module_of(derivation).solve(k=[*(2 * best * np.exp(best)), 30])
    assert found.load == pytest.approx([*(1 + best) ** 2, 30 / np.e**2 + 5], rel=1e-10)
    assert found.x == pytest.approx([*best, 2], rel=1e-5)
    assert "Output written" in compiled_latex(latex_document(derivation), tmp_path)
