"""Tables as people keep them, and files as desktops hold them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import sympy as sp
from judges import recalculated

import yieldline as yl
from yieldline.codegen.program.idle import _needed
from yieldline.storage.files import write_all
from yieldline.units import measures

HEADINGS = ["id", "a [mm]", "b [mm]", "h [mm]", "f_c [MPa]", "rho_v [%]", "f_y [MPa]"]
B1, B2 = ["B1", 750, 200, 500, 28, 0.3, 500], ["B2", 900, 200, 500, 36, 0.5, 500]


def shear(a, b, h, f_c, rho_v, f_y):
    """In kN, by Nielsen's two formulas. rho_v is in per cent."""
    psi = rho_v / 100 * f_y / f_c
    across = f_c / 2 * (np.hypot(a, h) - a) + psi * f_c * a
    steeper = f_c * h * np.sqrt(psi * (1 - psi))
    return b * np.where(2 * psi > 1 - a / np.hypot(a, h), steeper, across)[()] / 1e3


LOADS = [shear(*B1[1:]), shear(*B2[1:])]


@pytest.fixture
def read(tmp_path):
    def table(rows, merged=(), formats=None, kind="xlsx", **options):
        path = tmp_path / f"beams.{kind}"
        if kind == "csv":
            lines = (",".join("" if c is None else str(c) for c in row) for row in rows)
            path.write_text("\n".join(lines), "utf-8")
        else:
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append(row)
            for each in merged:
                book.active.merge_cells(each)
            for cell, style in (formats or {}).items():
                book.active[cell].number_format = style
            book.save(path)
        return yl.table("beam_shear", path, **options)

    return table


def changed(row, **cells):
    names = [heading.split()[0] for heading in HEADINGS]
    return [cells.get(name, cell) for name, cell in zip(names, row, strict=True)]


@pytest.mark.parametrize("heading", ["rho_v", "rho_v [%]"])
@pytest.mark.parametrize("style", ['0.00" %"', r"0.00\%", r"0.0\ \%;[Red]\-0.0", "0.0[$%]"])
def test_a_per_cent_sign_that_a_format_writes_out_is_the_unit(read, heading, style):
    found = read([changed(HEADINGS, rho_v=heading), B1, B2], formats={"F2": style, "F3": style})
    assert found.load == pytest.approx(LOADS)


def test_any_unit_that_a_format_writes_out_counts_with_its_scale(read):
    rows = [changed(HEADINGS, a="a"), changed(B1, b=20), B2]
    formats = {"B2": '0.00,"m"', "B3": '0" mm"', "C2": '0" cm"', "D2": '"h = "0'}
    assert read(rows, formats=formats).load == pytest.approx(LOADS)


@pytest.mark.parametrize("strange", ["10^-3", "1e-3", "10⁻³", "1000", "furlong", "x1000"])
def test_an_unknown_unit_of_another_column_costs_the_rest_nothing(read, strange):
    names = [*(each.split()[0] for each in HEADINGS), "strain"]
    units = ["", "m", "mm", "mm", "MPa", "%", "MPa", strange]
    found = read([names, units, [*changed(B1, a=0.75), 2.1]], kind="csv")
    assert (found.load, found.left_out) == (pytest.approx(LOADS[:1]), {})


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "second",
    [
        changed(HEADINGS, a="b [mm]", b="a [mm]"),
        changed(HEADINGS, a="a [cm]"),
        [*HEADINGS, "nu"],
        ["", "cm", "cm", "cm", "MPa", "%", "MPa"],
        ["test", "span", "width", "depth", "strength", "steel", "yield"],
    ],
)
def test_a_second_table_stops_the_command(read, second, kind):
    with pytest.raises(yl.InputError, match=r"Row 4 starts another table.* row 1\."):
        read([HEADINGS, B1, [], second, B2], kind=kind)


def test_headings_that_are_repeated_and_rows_of_words_are_only_bad_rows(read):
    found = read([HEADINGS, B1, HEADINGS, ["Series 2"], ["X", *["not given"] * 6], B2])
    assert found.load[[0, -1]] == pytest.approx(LOADS)
    assert (found.left_out[3], len(found.left_out)) == ("The row repeats the headings.", 3)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_heading_on_another_level_is_found(read, kind):
    top = ["id", "Geometry", None, None, "Materials", None, None, "nu"]
    rows = [top, [None, *HEADINGS[1:], None], [*B1, 0.5]]
    found = read(rows, ["A1:A2", "B1:D1", "E1:G1", "H1:H2"], kind=kind)
    assert found.load == pytest.approx([shear(750, 200, 500, 14, 0.3, 500)])


def test_headings_take_the_unit_of_one_that_is_merged_over_them(read):
    top = ["id", "Sizes [mm]", None, None, *HEADINGS[4:]]
    rows = [top, [None, "a", "b", "h", None, None, None], B1]
    assert read(rows, ["B1:D1"]).load == pytest.approx(LOADS[:1])
    assert read(rows, ["B1:D1", "E1:E2", "F1:F2", "G1:G2"]).load == pytest.approx(LOADS[:1])


def test_merged_values_fill_their_cells(read):
    rows = [HEADINGS, B1, changed(B2, b=None, rho_v=None), changed(B1, b=400, h=None)]
    expected = [LOADS[0], shear(900, 200, 500, 36, 0.3, 500), shear(750, 400, 400, 28, 0.3, 500)]
    assert read(rows, ["C2:C3", "F2:F3", "C4:D4"]).load == pytest.approx(expected)


def test_rows_of_statistics_get_no_load_and_specimens_like_them_do(read):
    summaries = ["Min", "MAX:", "Avg.", "Std dev", "St. Dev.", "CoV (%)", "Mean value", "SD", "n"]
    summaries += ["Median", "Average of series A", "Mittelwert"]
    names = ["SD", "Max-1", "Min (2011)", "Mean1", "S"]
    rows = [HEADINGS, *(changed(B1, id=each) for each in (*names, *summaries))]
    assert [*read(rows).left_out] == [*range(len(names) + 2, len(rows) + 1)]
    unlabelled = read([HEADINGS, B1, B2, changed(B1, id=None, a="=AVERAGE(B2:B3)")])
    assert unlabelled.left_out == {4: "The row is a summary, by its formulas."}


def test_digits_of_full_width_are_read(read):
    assert read([HEADINGS, changed(B1, rho_v="０．３")], kind="csv").load == pytest.approx(
        LOADS[:1]
    )


def test_a_bare_percentage_is_warned_of(read, cli, tmp_path):
    rows = [changed(HEADINGS, rho_v="rho_v"), *(changed(B1, rho_v=x) for x in (0.3, 1.2, 0.02, 0))]
    found = read(rows, kind="csv", out=tmp_path / "out.csv")
    assert [*found.doubts] == [2, 3] and "per cent" in found.left_out[3]
    assert "in row 2 and 1 more, rho_v = 0.3" in " ".join(found.notes)
    assert "per cent" in (tmp_path / "out.csv").read_text("utf-8").splitlines()[1]
    given = ["eval", "beam_shear", "a=750", "b=200", "h=500", "f_c=28", "f_y=500"]
    texts = [cli(*given, f"rho_v={x}").stderr for x in ("0.3", "1.2", "30%", "0.003")]
    assert ["per cent" in each for each in texts] == [True, True, False, False]
    with pytest.warns(UserWarning, match=r"write rho_v=0\.3%"):
        yl.solve("beam_shear", a=750, b=200, h=500, f_c=28, f_y=500, rho_v=[0.01, 0.3])


NO_STEEL = [changed(B1, rho_v=0, f_y=each) for each in (0, "-", None, 500)]
PLAIN = shear(750, 200, 500, 28, 0, 0)


def test_an_input_that_cannot_affect_a_row_is_not_needed_for_it(read):
    found = read([HEADINGS, *NO_STEEL, changed(B1, f_y=0), changed(B1, f_y="-", rho_v="-")])
    assert (found.load[:4], [*found.left_out]) == (pytest.approx([PLAIN] * 4), [6, 7])
    assert read([HEADINGS[:-1], NO_STEEL[0][:-1]]).load == pytest.approx([PLAIN])
    with pytest.raises(yl.InputError, match="No column is named f_y"):
        read([HEADINGS[:-1], B1[:-1]])
    disks = {"rho_x": [0, 0], "rho_y": [0, 0.01], "f_y": [0, 0]}
    found = yl.table("disk_uncracked", disks, f_c=30, sigma_x=-5, sigma_y=-5)
    assert (found.load[0], [*found.left_out]) == (pytest.approx(5), [3])


def test_a_live_workbook_does_not_need_it_either(read, tmp_path):
    read([HEADINGS, *NO_STEEL, changed(B1, f_y=0)], out=tmp_path / "live.xlsx", formulas=True)
    (rows,) = recalculated(tmp_path, tmp_path / "live.xlsx")
    loads = [float(row["load [kN]"] or "nan") for row in rows]
    assert loads == pytest.approx([*[PLAIN] * 4, np.nan], nan_ok=True)


def test_an_input_is_needed_where_its_product_with_zero_is_divided_by_zero():
    t, x = sp.symbols("t x")
    exprs = [1 + t * x, (1 - sp.cos(t * x)) / t**2, sp.sin(t * x) * sp.cot(t), t * x / (1 + t)]
    assert [x in _needed([e], {}, frozenset([t])) for e in exprs] == [False, True, True, False]


@pytest.mark.parametrize(
    ("text", "size"),
    [
        *[("in.", 25.4), ("ft.", 304.8), ("in.2", 645.16), ("sq. in.", 645.16), ("tonf", 9806.65)],
        *[("Nmm-2", 1), ("Nmm⁻²", 1), ("kNm^-2", 1e-3), ("kip-ft.", 4448.2216152605 * 304.8)],
    ],
)
def test_units_as_they_are_written(text, size):
    assert measures.looks_like_unit(text.replace("kip-", "kip*"))
    assert measures.unit(text).size == pytest.approx(size, rel=1e-12)
    assert measures.as_quantity(1.0, measures.unit(text)).magnitude == 1


@pytest.mark.parametrize("heading", ["f'c", "f′c", "f’_c", "fc'", "F'c"])
def test_the_cylinder_strength_may_have_its_prime(read, heading):
    assert read([changed(HEADINGS, f_c=f"{heading} [MPa]"), B1]).load == pytest.approx(LOADS[:1])


def test_a_prime_on_the_strength_of_steel_marks_other_steel(read):
    with pytest.raises(yl.InputError, match="No column is named f_y"):
        read([changed(HEADINGS, f_y="f'y [MPa]"), B1])


@pytest.mark.parametrize(
    "saved",
    [lambda t: t.encode("cp1253"), lambda t: t.encode().decode("cp1252", "replace").encode()],
)
def test_garbled_headings_suggest_an_encoding(saved, tmp_path):
    (tmp_path / "t.csv").write_bytes(saved("ρ,f_y,f_c\n0.01,500,30"))
    with pytest.raises(yl.InputError, match=r"(?s)No column is named rho.*--encoding"):
        yl.table("shear_plane_stress", tmp_path / "t.csv")


# Calibration.

NAMES = ["A", "B", "C", "D"]


def beams(scatter):
    """Tests that follow ν = 35 f_c^-0.4 h^-0.35, capped at 1, times a factor for each series."""
    random = np.random.default_rng(1)
    f_c, h = random.uniform(15, 90, 40), random.uniform(80, 1500, 40)
    nu = np.minimum(35 * f_c**-0.4 * h**-0.35, 1)
    factors = np.repeat(scatter, 10)
    test = 1e3 * shear(600, 200, h, nu * f_c, 0, 0) * factors
    return {"f_c": f_c, "h": h, "test": test, "lab": np.repeat(NAMES, 10)}, nu


GIVEN = {"a": 600, "b": 200, "rho_v": 0}


def test_a_power_law_is_recovered_within_its_cap():
    tests, nu = beams([1, 1, 1, 1])
    found = yl.calibrate("beam_shear", tests, fit=["f_c", "h"], series="lab", **GIVEN)
    law = found.fits["power law"]
    assert (law.value, law.exponents) == (
        pytest.approx(35),
        pytest.approx({"f_c": -0.4, "h": -0.35}),
    )
    assert law.capped == (nu == 1).sum() > 0 and law.held_out.cov < 1e-6
    assert found.ranges["h"] == (tests["h"].min(), tests["h"].max(), "")


def test_a_series_is_predicted_by_the_others_alone():
    """The load is in proportion to ν, so a constant one is the mean ratio of the others."""
    tests, _ = beams([0.5, 0.6, 0.7, 0.9])
    found = yl.calibrate("beam_shear", tests, fit="h", series="lab", **GIVEN)
    ratio = tests["test"] / (1e3 * shear(600, 200, tests["h"], tests["f_c"], 0, 0))
    unseen = np.concatenate(
        [ratio[tests["lab"] == n] / ratio[tests["lab"] != n].mean() for n in NAMES]
    )
    held_out = found.fits["constant"].held_out
    assert (held_out.mean, held_out.cov) == pytest.approx(
        (unseen.mean(), unseen.std(ddof=1) / unseen.mean())
    )
    assert found.fits["power law"].held_out.cov > found.fits["power law"].overall.cov


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"fit": ["h", "2*h"]}, "follows from the others"),
        ({"fit": "b"}, "constant"),
        ({"fit": "depth"}, "no column 'depth'"),
        ({"fit": "0*h"}, "not above 0"),
        ({"series": "lab", "where": "lab = 'A'"}, "of one series"),
    ],
)
def test_a_fit_that_cannot_be_made_is_refused(options, words):
    with pytest.raises(yl.InputError, match=words):
        yl.calibrate("beam_shear", beams([1] * 4)[0], **options, **GIVEN)


def test_the_command_takes_several_columns_after_one_flag(cli, tmp_path):
    tests, _ = beams([1] * 4)
    lines = [
        ",".join(tests),
        *(",".join(map(str, row)) for row in zip(*tests.values(), strict=True)),
    ]
    (tmp_path / "t.csv").write_text("\n".join(lines))
    flags = ["--fit", "f_c", "h", "--series", "lab", "a=600", "b=200", "rho_v=0"]
    text = cli("calibrate", "beam_shear", "t.csv", *flags).stdout
    assert "ν = 35.00 f_c^-0.400 h^-0.350" in text and "each of 4 series held out" in text
    record = json.loads(cli("calibrate", "beam_shear", "t.csv", *flags, "--json").stdout)
    assert (record["series"], record["ranges"]["f_c"]["low"]) == (4, tests["f_c"].min())


# Desktops.


@pytest.mark.skipif(os.name == "nt", reason="Windows has other permissions, and guards links")
def test_a_replaced_file_keeps_its_permissions_and_its_link(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_all({link: "new"}, force=True)
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


@pytest.mark.parametrize("step", ["replace", "open"])
def test_a_workbook_that_is_held_open_is_named(step, read, tmp_path, monkeypatch):
    out, usual = tmp_path / "loads.xlsx", getattr(Path, step)
    read([HEADINGS, B1], out=out)
    before = out.read_bytes()

    def held(path, *more, **options):
        if out in (path, *more):
            raise PermissionError(13, "Permission denied")
        return usual(path, *more, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, step, held)
        with pytest.raises(yl.InputError, match=r"loads\.xlsx.*close it"):
            read([HEADINGS, B2], out=out)
    assert (out.read_bytes(), len([*tmp_path.iterdir()])) == (before, 2)


def test_a_worker_bears_a_path_in_sys_path_and_prints_while_python_starts(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import os\nprint('hi', end='')\nos.write(1, b'ho')")
    job = """if True:
        import pathlib, sys
        from yieldline.derivations.worker import Worker
        sys.path += [pathlib.Path("."), None]
        with Worker(60) as worker:
            print(worker.run(print, "x" * 99999), worker.run(abs, -3))"""
    paths = os.pathsep.join([str(tmp_path), *sys.path])
    done = subprocess.run(
        [sys.executable, "-c", job],
        env=os.environ | {"PYTHONPATH": paths},
        capture_output=True,
        text=True,
        timeout=100,
    )
    assert (done.stdout[-7:], done.stderr) == ("None 3\n", "")


@pytest.mark.exhaustive
def test_a_damaged_kernel_is_compiled_again(tmp_path, monkeypatch):
    monkeypatch.setenv("YIELDLINE_CACHE", str(tmp_path))
    code = "import yieldline; print(yieldline.compiled('compression_test')(f_c=[30]))"
    for kind in ("nbi", "nbc", "none"):
        assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[30.]\n"
        assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[30.]\n"
        files = [*tmp_path.rglob(f"*.{kind}")]
        assert bool(files) == (kind != "none")
        for each in files:
            each.write_bytes(b"")
