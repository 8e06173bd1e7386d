"""Loads that the papers give, or that were worked out apart from the engine."""

import math
from importlib import import_module

import pytest
import sympy as sp
from support import of

PHI = math.atan(3 / 4)
SHEAR = {"f_y": 1, "f_c": 1}
JOINT = {"c": 1, "f_t": 0.2, "f_c": 1e6}
STRIP = {"a": 1, "f_c": 1, "f_t": 0.1}
TIED = {"a": 0.5, "L": 1, "f_y": 1, "f_c": 1}
BEAM = {"b": 1, "h": 1, "f_c": 1, "f_y": 1}
BRITTLE = {"f_c": 1, "f_t": 0.1}
WEDGE = {**BRITTLE, "h_w": 1, "b_w": 1}
SLAB = {"b": 1, "m_x": 1, "m_y": 1}
PURE = {**SHEAR, "sigma_x": 0, "sigma_y": 0}
STRUT = {"f_c": 1, "beta": math.pi / 4, "theta": math.radians(70)}
ARCH = {"b": 1, "h": 1, "f_c": 1}

VALUES = [
    ("shear_plane_strain", {**SHEAR, "rho": 0.1}, "0.300000"),
    ("shear_plane_strain", {**SHEAR, "rho": 0.4}, "0.550000"),
    ("shear_plane_strain", {**SHEAR, "rho": 0}, "0.000000"),
    ("shear_plane_strain", {**SHEAR, "rho": 0.4, "key_ratio": 0.5, "nu": 0.8}, "0.400000"),
    ("shear_plane_stress", {**SHEAR, "rho": 0.1, "sigma_n": -0.8}, "0.458258"),
    ("shear_plane_stress", {**SHEAR, "rho": 0.6}, "0.500000"),
    ("shear_plane_stress", {**SHEAR, "rho": 0, "f_t": 0.1}, "0.244949"),
    ("shear_plane_stress", {**SHEAR, "rho": 0.1, "f_t": 0.25}, "0.325000"),
    ("shear_plane_stress", {**SHEAR, "rho": 0.1, "sigma_n": -1.1}, "0.000000"),
    ("compression_test", {"f_c": 30}, "30.000000"),
    ("construction_joint", {**JOINT, "beta": math.radians(80)}, "6.345"),
    ("construction_joint", {**JOINT, "beta": math.radians(85)}, "10.801"),
    ("construction_joint", {**JOINT, "beta": math.radians(89)}, "47.36"),
    ("construction_joint", {**JOINT, "beta": math.pi / 4 + PHI / 2}, "4.000000"),
    ("construction_joint", {**JOINT, "beta": PHI, "f_c": 30}, "30.000000"),
    ("construction_joint", {**JOINT, "beta": 1.2, "f_c": 3}, "3.000000"),
    ("strip_splitting", {**STRIP, "H": 10}, "2.0461"),
    ("strip_splitting", {**STRIP, "H": 1.5}, "1.0833"),
    ("strip_splitting", {**STRIP, "H": 2}, "1.000000"),
    ("strip_splitting", {**STRIP, "H": 10, "f_t": 0}, "1.000000"),
    ("reinforced_splitting", {**TIED, "A_s": 0}, "1.000000"),
    ("reinforced_splitting", {**TIED, "A_s": 0.2}, "1.6828"),
    ("reinforced_splitting", {**TIED, "A_s": 0.5}, "2.5225"),
    ("reinforced_splitting", {**TIED, "A_s": 2}, "5.952"),
    ("beam_shear", {**BEAM, "a": 2, "rho_v": 0}, "0.118034"),
    ("beam_shear", {**BEAM, "a": 2, "rho_v": 0.2}, "0.400000"),
    ("beam_shear", {**BEAM, "a": 2, "rho_v": 0.7}, "0.500000"),
    ("uniaxial_extension", {"c": 3}, "4.000000"),
    ("edge_spalling", {"a": 1, "b": 3, "f_c": 1}, "2.000000"),
    ("pyramid_splitting", {**BRITTLE, "a": 1, "b": 2, "c": 2, "H": 4}, "2.7846"),
    ("pyramid_splitting", {**BRITTLE, "a": 1, "b": 2, "c": 2, "H": 2}, "2.200"),
    ("corner_pyramid", {**BRITTLE, "b": 1, "c": 4, "H": 16}, "13.530"),
    ("corner_pyramid", {**BRITTLE, "b": 1, "c": 4, "H": 4}, "4.754"),
    ("corner_spalling", {"b": 3, "f_c": 1}, "4.500000"),
    ("slope_fan", {"c": 1, "beta": math.pi / 2}, "4.000000"),
    ("slope_fan", {"c": 1, "beta": math.radians(135)}, "15.990"),
    ("slope_fan", {"c": 1, "beta": math.pi}, "54.937"),
    ("slope_fan", {"c": 1, "beta": math.pi, "phi": 0}, "5.141593"),
    ("slope_fan", {"c": 1, "beta": math.pi, "phi": 1e-16}, "5.141593"),
    ("slope_spiral", {"c": 1, "b": 2, "beta": math.pi, "phi": 0}, "5.52"),
    ("slope_spiral", {"c": 1, "b": 2, "beta": math.pi / 2}, "4.000000"),
    ("slope_spiral", {"c": 1, "b": 2, "beta": math.radians(135)}, "17.823"),
    ("slope_spiral", {"c": 1, "b": 2, "beta": math.pi}, "72.072"),
    ("truncated_wedge", {**WEDGE, "alpha": math.radians(30), "beta": math.radians(20)}, "1.102237"),
    ("truncated_wedge", {**WEDGE, "alpha": math.radians(45), "beta": math.radians(10)}, "1.272753"),
    ("truncated_wedge", {**WEDGE, "alpha": math.radians(30), "beta": math.radians(45)}, "0.629900"),
    ("truncated_wedge", {**WEDGE, "alpha": 0, "beta": 0}, "1.000000"),
    ("gvozdev_specimen", {**BRITTLE, "h": 1, "b": 1}, "0.317543"),
    ("wall_beam", {**BRITTLE, "h": 1, "b": 1, "a": 0.3}, "0.277818"),
    ("wall_beam", {**BRITTLE, "h": 1, "b": 1, "a": 1}, "0.312508"),
    ("slab_rectangle", {**SLAB, "a": 1}, "24.000000"),
    ("slab_rectangle", {**SLAB, "a": 1.5}, "16.969202"),
    ("slab_rectangle", {**SLAB, "a": 2}, "14.140735"),
    ("slab_rectangle", {**SLAB, "a": 1, "b": 3}, "11.728298"),
    ("slab_rectangle", {**SLAB, "a": 2, "m_y": 0.4}, "7.744425"),
    ("slab_rectangle", {**SLAB, "a": 1, "i_1": 1, "i_2": 1, "i_3": 1, "i_4": 1}, "48.000000"),
    ("slab_two_edges", {**SLAB, "a": 1}, "5.549704"),
    ("slab_two_edges", {**SLAB, "a": 1, "b": 1.5}, "3.324309"),
    ("slab_two_edges", {**SLAB, "a": 2, "m_y": 0.4}, "1.641428"),
    ("slab_corner_levers", {"a": 1, "m": 1, "m_neg": 0}, "22.004123"),
    ("slab_corner_levers", {"a": 1, "m": 1, "m_neg": 0.5}, "23.579829"),
    ("slab_point_load", {"m": 1, "m_neg": 1}, "12.566"),
    ("slab_point_load", {"m": 1, "m_neg": 0, "mu": 0.25}, "3.141593"),
    ("slab_circular", {"R": 2, "m": 1, "m_neg": 1}, "3.000000"),
    ("disk_cracked", {**PURE, "rho_x": 0.3, "rho_y": 0.4}, "0.305941"),
    ("disk_cracked", {**PURE, "sigma_y": -0.9, "rho_x": 0.1, "rho_y": 0.2}, "0.160000"),
    ("disk_cracked", {**PURE, "rho_x": 1, "rho_y": 1, "nu": 0.5}, "0.218750"),
    ("disk_uncracked", {**PURE, "rho_x": 0.1, "rho_y": 0.4}, "0.200000"),
    ("disk_shear_homogeneous", {**SHEAR, "rho_x": 0.3, "rho_y": 0.4}, "0.305941"),
    ("disk_shear_yield_line", {**SHEAR, "rho_y": 0.2}, "0.275000"),
    ("strut_across_crack", STRUT, "0.501872"),
    ("strut_across_crack", {**STRUT, "sigma_con": 0.05}, "0.702433"),
    ("strut_across_crack", {**STRUT, "theta": math.radians(42)}, "1.000000"),
    ("disk_shear_initial_crack", {**SHEAR, "rho_x": 1, "rho_y": 0.1}, "0.209902"),
    ("disk_shear_initial_crack", {**SHEAR, "rho_x": 0.01, "rho_y": 1}, "0.077703"),
    ("disk_crack_sliding", {**SHEAR, "rho_y": 0.1}, "0.225000"),
    ("disk_initial_cracks", {**SHEAR, "rho": 0.1, "sigma_n": -0.45, "sigma_t": -0.45}, "0.5375"),
    ("disk_initial_cracks", {**SHEAR, "rho": 0.1, "sigma_n": -0.5, "sigma_t": -0.1}, "0.275"),
    ("disk_crossed_cracks", {**SHEAR, "rho": 0.1, "sigma_n": -0.1, "sigma_t": -0.5}, "0.275"),
    ("beam_strut", {**ARCH, "a": 2}, "0.118034"),
    ("beam_strut_cracked", {**ARCH, "a": 0.1}, "0.452494"),
    ("beam_strut_cracked", {**ARCH, "a": 0.5}, "0.300000"),
    ("beam_strut_cracked", {**ARCH, "a": 2}, "0.062500"),
    ("construction_joint_stress", {"c": 1, "beta": math.radians(60)}, "4.073"),
    ("construction_joint_prism", {**JOINT, "beta": math.radians(80)}, "6.345"),
    ("slab_moment_field", {"a": 1, "b": 1, "m": 1, "m_neg": 1}, "24.000000"),
    ("slab_moment_field", {"a": 1, "b": 1, "m": 1, "m_neg": 0}, "16.000000"),
    ("slab_strips", {**SLAB, "a": 2}, "10.000000"),
    ("slab_reinforcement", {"m_x": 0, "m_y": 0, "m_xy": -5}, "20.000000"),
    ("slab_reinforcement", {"m_x": 0, "m_y": 0, "m_xy": 0}, "0.000000"),
]


def module(name):
    return import_module(f"yieldline.generated.{name}")


@pytest.mark.parametrize(("name", "inputs", "printed"), VALUES)
def test_load_rounds_to_the_known_value(name, inputs, printed):
    decimals = len(printed.partition(".")[2])
    assert f"{module(name).load(**inputs):.{decimals}f}" == printed


def test_wedge_finds_its_angle_or_reaches_the_base():
    tall, low = (module("strip_splitting").solve(**STRIP, H=height) for height in (10, 1.5))
    assert 1 / math.tan(tall.beta) == pytest.approx(3.989, abs=5e-4)
    assert 1 / math.tan(low.beta) == pytest.approx(1.5)
    assert tall.alpha == low.alpha == PHI
    assert tall.regime != low.regime


def test_a_block_too_low_for_any_wedge_is_refused():
    with pytest.raises(ValueError, match="No motion is admissible"):
        module("strip_splitting").load(**STRIP, H=0.7)


@pytest.mark.parametrize("name", [of("shear_plane_stress")])
def test_shear_has_jensens_four_regimes_in_forms_no_longer_and_the_closing_one(name, derived):
    f_c, nu, t, phi, opening, closing = sp.symbols("f_c nu t phi Phi_star Psi", real=True)
    s = sp.sin(phi)
    jensen = [
        sp.sqrt((opening + nu * t) * (nu * (1 - s - 2 * t * s) / (1 - s) - (opening + nu * t))),
        nu * (1 - s) / (2 * sp.cos(phi)) + opening * sp.tan(phi),
        sp.sqrt(opening * (nu - opening)),
        nu / 2,
        sp.sqrt(closing * (nu - closing)),
    ]
    point = {f_c: 3, nu: 0.9, t: 0.07, phi: 0.5, opening: 0.11, closing: 0.6}
    for regime, formula in zip(derived(name).regimes, jensen, strict=True):
        assert float(regime.value.subs(point)) == pytest.approx(3 * float(formula.subs(point)))
        assert sp.count_ops(regime.value) <= sp.count_ops(f_c * formula)
        assert not any(power.exp == sp.S.Half for power in regime.condition.atoms(sp.Pow))
