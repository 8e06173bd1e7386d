"""`unknown=`, `solve_for` and `--for`, against formulas that are turned round by hand."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from support import load_of
from sympy import cos, oo, pi, sin, tan

import yieldline as yl
from yieldline.generated import shear_plane_stress

a, H = yl.length("a", "side"), yl.length("H", "height")
m, p, g = yl.force("m", "moment"), yl.stress("p", "load"), yl.stress("g", "dead load")
CORNERS = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]


def square(unknown):
    slab = yl.Slab(CORNERS, edges="simple", sagging=m)
    quarters = yl.Panel([(0, 0), *CORNERS[:2]]).around(4)
    return yl.Mechanism(slab, *quarters, yl.Pressure(g), load=yl.Pressure(p), unknown=unknown)


def test_the_moment_that_a_load_needs_errs_on_the_low_side():
    result = yl.derive(square(m))
    assert (result.value - (p + g) * a**2 / 24).expand() == 0
    assert result.bound == "unsafe lower bound"


def test_a_dead_load_may_be_sought():
    result = yl.derive(square(g))
    assert (result.value - 24 * m / a**2 + p).expand() == 0
    assert result.bound == "upper bound"


def test_the_hinge_moves_to_where_most_moment_is_needed():
    M, w = yl.quantity("M", "moment", force=1, length=1), yl.quantity("w", "w", force=1, length=-1)
    x = yl.length("x", "hinge", between=(0, a))
    frame = yl.Frame(yl.Member((0, 0), (a, 0), moment=M), fixed=[(0, 0)], rollers=[(a, 0)])
    parts = frame, yl.Hinge((0, 0)), yl.Hinge((x, 0))
    load = yl.LineLoad(w, along=[(0, 0), (a, 0)])
    found = load_of(yl.Mechanism(*parts, load=load, minimise_over=[x], unknown=M), a=6, w=10)
    assert found == pytest.approx(360 / (6 + 4 * 2**0.5))


@pytest.mark.exhaustive
def test_the_critical_height_of_a_cut():
    c, gamma = yl.stress("c", "cohesion"), yl.quantity("gamma", "weight", force=1, length=-3)
    phi = yl.angle("phi", "friction", between=(0, pi / 4))
    beta = yl.angle("beta", "slip line to the face", between=(0, pi / 2))
    cut = yl.Mechanism(
        yl.Block([(0, 0), (H * tan(beta), H), (0, H)], moves=(-sin(beta + phi), -cos(beta + phi))),
        material=yl.Coulomb(c, phi).plane_strain(),
        surface=[(0, 0), (0, H), (oo, H)],
        load=yl.Weight(gamma),
        minimise_over=[beta],
        unknown=H,
    )
    found = load_of(cut, c=20, gamma=18, phi=0.5)
    assert found == pytest.approx(4 * 20 / 18 * math.tan(math.pi / 4 + 0.25))


def test_an_unknown_that_is_not_linear_is_sent_to_solve_for():
    with pytest.raises(yl.InputError, match="--for a"):
        yl.derive(square(a))
    found = yl.solve_for("a", square(None), load=15, m=30, g=5)
    assert found == pytest.approx(6)


def test_solve_for_takes_arrays():
    loads = np.array([[3.0, 6.0], [9.0, 12.0]])
    found = yl.solve_for("rho", shear_plane_stress, load=loads, f_y=500, f_c=30)
    degree = (1 - np.sqrt(1 - 4 * (loads / 30) ** 2)) / 2
    assert found == pytest.approx(degree * 30 / 500, rel=1e-9)


@pytest.mark.parametrize(
    ("load", "words"), [(16, "No value of rho .* the most is 15"), (15, "More than one value")]
)
def test_solve_for_says_when_there_is_no_single_value(load, words):
    with pytest.raises(ValueError, match=words):
        yl.solve_for("rho", "shear_plane_stress", load=load, f_y=500, f_c=30)


def test_two_separate_values_are_both_given():
    """The joint is weakest at 45° + φ/2, and the load is the same on either side."""
    with pytest.raises(ValueError, match=r"More than one.* 0\.261799, 1\.309"):
        yl.solve_for("beta", "construction_joint_stress", load=4, c=1, phi=0)


def test_eval_for_with_units(cli):
    given = ["load=12MPa", "f_y=500MPa", "f_c=30MPa", "--for", "rho", "--json"]
    assert json.loads(cli("eval", "shear_plane_stress", *given).stdout)["rho"] == pytest.approx(
        0.012
    )


def test_table_for_gives_each_row_a_value_or_a_reason(cli, tmp_path):
    (tmp_path / "in.csv").write_text("load,f_c\n12,30\n16,30\n", encoding="utf-8")
    cli("table", "shear_plane_stress", "in.csv", "f_y=500", "--for", "rho", "-o", "out.csv")
    rows = pd.read_csv(tmp_path / "out.csv")
    assert rows["rho"][0] == pytest.approx(0.012) and math.isnan(rows["rho"][1])
    assert "No value of rho" in (tmp_path / "out.csv").read_text("utf-8").splitlines()[2]


def test_a_frame_of_data_for():
    rows = pd.DataFrame({"load": [12.0, 9.0], "f_c": 30.0})
    found = yl.table("shear_plane_stress", rows, solve_for="rho", f_y=500)
    assert list(found.optimum["rho"]) == pytest.approx([0.012, 0.006])
