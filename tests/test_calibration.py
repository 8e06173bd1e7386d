"""The tests here are made up, from closed forms in which ν is known."""

import json
import re
import shlex
from itertools import product
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from support import ROOT
from typer.testing import CliRunner

import yieldline as yl
from yieldline.cli import app

F_C = np.array([9.0, 25, 36, 64])


def with_stirrups(nu):
    """Long beams with ρ f_y = 2 MPa: V = b h √(ρ f_y (ν f_c − ρ f_y)), in kN."""
    data = {"f_c [kPa]": 1000 * F_C, "test [kN]": 100 * np.sqrt(2 * (nu * F_C - 2))}
    sizes = {"a": "9m", "b": "200mm", "h": "0.5m", "f_y": "500MPa", "rho_v": "0.4%"}
    return yl.calibrate("beam_shear", data, **sizes)


def test_statistics_by_regime_and_rows_left_out():
    # V is 2 without stirrups, and f_c b h/2 = 4 with many.
    data = {"rho_v": [0, 0, 0, 1, 0, 0, 2, 0], "V": [0.8, 1, 1.2, 3.6, None, 0, 1, 99]}
    found = yl.calibrate("beam_shear", data, test="V", where="V < 9", a=3, b=2, h=4, f_c=1, f_y=1)
    assert vars(found.regimes[1]) == pytest.approx({"count": 3, "mean": 0.5, "cov": 0.2})
    assert vars(found.regimes[3]) == pytest.approx({"count": 1, "mean": 0.9, "cov": None})
    assert vars(found.overall) == pytest.approx(
        {"count": 4, "mean": 0.6, "cov": np.sqrt(0.14 / 3) / 0.6}
    )
    assert (found.rows.tolist(), found.not_selected) == ([2, 3, 4, 5], 1)
    words = {6: "V is missing", 7: "not above 0", 8: "rho_v must"}
    assert [*found.left_out] == [*words]
    assert all(words[row] in why for row, why in found.left_out.items())


def test_nu_is_fitted_and_not_taken_for_the_mean():
    found = with_stirrups(0.6)
    assert found.overall.mean > 0.7
    assert found.fits["constant"].value == pytest.approx(0.6)
    assert found.fits["constant"].overall.cov == pytest.approx(0, abs=1e-7)


def test_k_is_for_megapascals_and_nu_stays_at_most_1():
    fit = with_stirrups(np.minimum(4 / np.sqrt(F_C), 1)).fits["k/sqrt(f_c)"]
    assert (fit.value, fit.capped) == (pytest.approx(4), 1)


def test_no_fit_is_given_where_none_exists():
    found = with_stirrups(1.5)
    assert not found.fits
    assert "No ν ≤ 1 fits" in found.notes[0]


def test_without_an_input_nu_the_strengths_are_scaled():
    found = yl.calibrate("compression_test", {"f_c": F_C, "test": 0.8 * F_C})
    assert found.fits["constant"].value == pytest.approx(0.8)
    assert "multiplies f_c" in found.notes[0]


def test_a_bare_test_load_does_not_join_inputs_with_units():
    with pytest.raises(yl.InputError, match="test has no unit"):
        yl.calibrate("compression_test", {"f_c [MPa]": F_C, "test": F_C})


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_a_plot_is_known_as_generated(tmp_path, kind, start):
    from yieldline.storage.files import is_generated

    path = tmp_path / f"plot.{kind}"
    yl.calibrate("slab_point_load", {"m": [1], "test": [5]}, m_neg=0, plot=path)
    assert path.read_bytes().startswith(start)
    assert is_generated(path)


def test_the_commands_of_the_validation_page(tmp_path, monkeypatch):
    """On workbooks with the compilers' headings, where each test is half of the prediction."""
    # With D = d_0 + 2 h tan φ the plug is a cone: P = π f_c h (d_0 + 3h/4)/4.
    slabs = [["Lasteinleitung", "h", "d", "Stütze", "c1", "c2", "fcm,cyl", "V_test"]]
    beams = [["h", "d", "b", "a", "fck", "rho_v", "fyv", "rho_h", "w_tp", "w_bp", "V"]]
    slabs[0] += ["rho_l", "Forscher"]
    beams[0] += ["rho", "Author"]
    columns = (("k", "-", 200), ("q", "-", 800 / np.pi), ("r", 300, 1000 / np.pi))
    for n, (f_c, (shape, c2, d_0)) in enumerate(product((25, 36, 49), columns)):
        load, more = np.pi * f_c * 100 * (d_0 + 75) / 4e6, [0.01 * (1 + n % 4), "ABC"[n % 3]]
        slabs.append(
            [(d_0 + 150.000001) / 1000, 100, 80 + n * n / 9, shape, 200, c2, f_c, load / 2, *more]
        )
        for rho_v, fyv, rho_h, V in ((0, 0, 0, 10), (0.08, 400, 0, 20), (0, 0, 0.01, 10)):
            beams.append(
                [400, 300 + n * n, 200, 400, f_c, rho_v, fyv, rho_h, 80, 120, V * f_c, *more]
            )
    monkeypatch.chdir(tmp_path)
    for name, rows in (("punching-siburg", slabs), ("deep-beams-megahed", beams)):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(f"{name}.xlsx")

    page = (ROOT / "docs" / "validation.md").read_text("utf-8")
    commands = re.findall(r"```sh\nyieldline (.*?)```", page.replace("\\\n", ""), re.S)
    for command, count in zip(commands, (9, 27, 9), strict=True):
        done = CliRunner().invoke(app, [*shlex.split(command), "--json"], catch_exceptions=False)
        found = json.loads(done.stdout)
        expected = {"count": count, "mean": 0.5, "cov": 0}
        assert found["overall"] == pytest.approx(expected, abs=1e-4)
        assert found["times_root_f_c"]["mean"] == pytest.approx(3, rel=1e-4)
    for picture in re.findall(r"!\[.*\]\((.*)\)", page):
        assert (ROOT / "docs" / picture).is_file()
        assert "predicted [kN]" in "".join(
            ElementTree.parse(f"docs/{picture}").getroot().itertext()
        )
