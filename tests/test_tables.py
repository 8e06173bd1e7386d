"""Beams without stirrups, for which V = f_c b (√(a² + h²) − a)/2 is worked by hand."""

import csv
import datetime
import re
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pint
import pytest

import yieldline as yl
from yieldline.tables import sheets

FIXED = {"rho_v": 0, "f_y": 500}
WITH_UNITS = {"rho_v": 0, "f_y": "500MPa"}
CLEAN = "name,a,b,h,f_c\nBjælke,300,200,400,30.5\nB2,500,100,1200,20\n"
LOADS = [610_000, 800_000]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def run(tmp_path):
    def table(content, out=None, **more):
        path = tmp_path / "in"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return yl.table("beam_shear", path, out and tmp_path / out, **(FIXED | more))

    return table


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,,,\n", ",\n")),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", " , ", "\u00a0,")),
        GERMAN,
        "sep=;\n" + GERMAN,
        GERMAN.replace("1200", "1.200"),
        GERMAN.replace("1200", "1 200,0"),
        CLEAN.replace("1200", '"1,200"'),
        CLEAN.replace("1200", "1.2E+03"),
        "Beams; series 2, of 1979, a, b\n\n" + CLEAN,
        CLEAN.upper(),
        CLEAN.replace("f_c", "Fc"),
    ],
    ids=range(24),
)
def test_files_as_people_save_them(run, content):
    assert run(content).load == pytest.approx(LOADS)


@pytest.mark.parametrize(
    "head",
    [
        "a [m],b (mm),h/cm,f_c in N/mm²",
        "a m,b_mm,h [cm],F_C [MPA]",
        "a,b,h,f_c\nm,mm,cm,MPa",
        "a,b,h,f_c\nspan,width,depth,strength\n[m],[mm],(cm),[N/mm2]",
        "m,mm,cm,MPa\na,b,h,f_c",
    ],
)
def test_units_in_the_file(run, head):
    found = run(f"{head}\n0.3,200,40,30\n", **WITH_UNITS)
    assert (found.load[-1], found.units["load"]) == (pytest.approx(600), "kN")


def test_units_in_the_cells(run):
    found = run(
        "a,b,h,f_c\n0.3 m,200,400,30\n300mm,200,400,30\n3,200,400,30\n",
        **WITH_UNITS,
        b="b[mm]",
        h="h[mm]",
        f_c="f_c[MPa]",
    )
    assert found.load[:2] == pytest.approx([600, 600])
    assert found.left_out == {4: "a has no unit, as it has in other rows."}


@pytest.mark.parametrize(
    ("content", "more", "words"),
    [
        ("a;b;h;f_c\n500;100;1.200;20\n", {}, "'1.200' in row 2, column h, could be 1.2 or 1200"),
        ('a,b,h,f_c\n500,100,"1,200",20\n', {}, "--decimal"),
        ('a,b,h,f_c\n1.125,1,1,"20,5"\n', {}, "--decimal"),
        ("a,b,H,f_c\n1,1,1,1\n", {}, "'H' may not be h"),
        ("A,B,H,F_C,N_u\n1,1,1,1,0.5\n", {}, "'N_u' may not be nu"),
        ("a,b,h,h,f_c\n1,1,1,1,1\n", {}, r"'h' \(column 3\) and 'h' \(column 4\)"),
        ("a,b,depth,f_c\n1,1,1,1\n", {}, "No column is named h.*depth"),
        ("a [m],b,h,f_c\n1,1,1,1\n", {}, "b has no unit, but a has"),
        ("a [m],b,h,f_c\n1,1,1,1\n", {"a": "a[mm]"}, "gives a in m, not in mm"),
        ("a [m],b,h,f_c\nmm,,,\n1,1,1,1\n", {}, "m, or mm"),
        ("a,b,h,f_c\n,,,kg/cm2\n1,1,1,1\n", {}, "holds a mass"),
        (CLEAN.replace("Bj", '"Bj'), {}, "quotation mark in row 2"),
        (CLEAN, {"fc": 3}, "Did you mean 'f_c'"),
        (CLEAN, {"where": "a > 1000"}, "selects none"),
        (CLEAN, {"encoding": "rot13"}, "no encoding"),
        (CLEAN, {"out": "out.xls"}, "Use .csv or .xlsx"),
        ("a,b,h,f_c\n", {}, "no data below"),
        ("", {}, "empty"),
        (b"PK\x03\x04broken", {}, "not a workbook"),
        (b"\xd0\xcf\x11\xe0", {}, "old .xls"),
    ],
)
def test_what_is_ambiguous_is_named(run, content, more, words):
    with pytest.raises(yl.InputError, match=words):
        run(content, **more)


def test_the_decimal_mark_can_be_stated(run):
    assert run("a;b;h;f_c\n500;100;1.200;20\n", decimal=",").load == pytest.approx([800_000])
    assert run("a;b;h;f_c\n0.5;100;1.200;20\n", decimal=".").load == pytest.approx([800])


def test_bad_rows_are_reported_by_their_number_in_the_file(run):
    rows = ["1,1,-,1", "1,-1,1,1", "1,1,x,1", "1,1,1,30,5", "1,1,1", "1,1,inf,1", "3,2,4,1"]
    found = run("Title\n\nn,a,b,h,f_c\n" + "".join(f"B,{r}\n" for r in rows) + "Mean,1,1,1,1\n")
    words = [
        "h is missing",
        "b must be",
        "got 'x'",
        "6 cells",
        "4 cells",
        "not a number",
        "summary",
    ]
    assert list(found.left_out) == [4, 5, 6, 7, 8, 9, 11]
    assert all(w in why for w, why in zip(words, found.left_out.values(), strict=True))
    assert found.load == pytest.approx([np.nan] * 6 + [2, np.nan], nan_ok=True)
    assert found.regime.tolist() == [0] * 6 + [1, 0]


SIZES = {"k": ["K "], "p": [3], "q [m]": [0.002], "gap": [None], "x, y": [5], "r [%]": [50]}


def span(expression, **more):
    """With no stirrups the yield line spans a, so x gives it back."""
    inputs = {"b": "p[mm]", "h": "1mm", "f_c": "1MPa", "unit": "mm", **WITH_UNITS}
    return yl.table("beam_shear", SIZES, a=expression, **inputs, **more).optimum["x"][0]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("x, y[mm]", 5),
        ("2.5cm", 25),
        ("{x, y} - p/2 [m]", 3500),
        ("p[mm] + q - 1mm", 4),
        ("sqrt(p[mm]*q*6)", 6),
        ("q^2/p[mm]*r", 2 / 3),
        ("10 - 2^2 - -p^2/3/3 + 2^3^0 [mm]", 9),
        ("if(k = 'k', p, gap)*pi [mm]", 3 * np.pi),
        ("if(missing(gap) and not p >= 4, max(q, 1[cm], 0), q)", 10),
        ("if(gap > 1 or q = 2[mm], abs(-q), 0)", 2),
        ("q*tan(45deg)*cos(atan(0))", 2),
    ],
)
def test_arithmetic(expression, value):
    assert span(expression) == pytest.approx(value)


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("__import__('os')", "not a function"),
        ("p.real", "out of place"),
        ("q - 1", "value without a unit"),
        ("p - 1[mm]", "value without a unit"),
        ("q*(1 - p) + q*sin(p)", "angle with its unit"),
        ("1 - p [%]", "not clear"),
        ("q*q", "given as an area"),
        ("(q", "ends too soon"),
        ("pp [mm]", "Did you mean 'p'"),
        ("if(1 < p < 4, q, q)", "chained"),
        ("if(p, q, q)", "condition is needed"),
        ("(" * 500 + "q" + ")" * 500, "too long"),
        ("q*9^9^9", "no finite number"),
        ("q/(p - 3)", "no finite number"),
        ("if(gap > 1, q, q)", "gap is missing"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_arithmetic(expression, words):
    with pytest.raises(yl.InputError, match=words):
        span(expression)


def test_a_data_frame_keeps_its_rows():
    frame = pd.DataFrame({"a": [3, None, 3], "b": [2, None, 4], "h": [4, None, 4]})
    found = yl.table("beam_shear", frame, f_c=1, where="b < 3", **FIXED)
    assert found.load == pytest.approx([2, np.nan, np.nan], nan_ok=True)
    assert found.left_out == {3: "b is missing."}


def test_columns_of_quantities():
    f_c = pint.Quantity([1.234, 2.345], "N/mm**2")
    assert yl.table("compression_test", {"f_c": f_c}, unit="kPa").load == pytest.approx(
        [1234, 2345]
    )


def test_formulas_give_their_saved_values_to_the_last_digit(tmp_path):
    workbook(["f_c", "remark"], ["=0.1+0.2", "=T(0)"]).save(tmp_path / "unsaved.xlsx")
    saved = {
        rb'"A2"><f>0.1\+0.2</f><v ?(/>|></v>)': b'"A2"><f>0.1+0.2</f><v>0.30000000000000004</v>',
        rb'"B2">': b'"B2" t="str">',
    }
    with (
        zipfile.ZipFile(tmp_path / "unsaved.xlsx") as old,
        zipfile.ZipFile(tmp_path / "in.xlsx", "w") as new,
    ):
        for name in old.namelist():
            content = old.read(name)
            for pattern, value in saved.items():
                content = re.sub(pattern, value, content)
            new.writestr(name, content)
    yl.table("compression_test", tmp_path / "in.xlsx", tmp_path / "out.xlsx")
    _, row = openpyxl.load_workbook(tmp_path / "out.xlsx").active.values
    assert row[:3] == (0.1 + 0.2, None, pytest.approx(0.3))


def test_text_output_keeps_the_rows_and_runs_nothing(run, tmp_path):
    rows = ["Title", "", "load;a;b;h;f_c", "=1+1;3,0;2;4;0,25", "007;-;2;4;-1", "@x;3;2;4;1;more"]
    found = run("\n".join(rows), "out.csv")
    assert "leading '" in found.notes[0]
    out = list(csv.reader((tmp_path / "out.csv").read_text("utf-8").splitlines(), delimiter=";"))
    assert out[2] == ["load", "a", "b", "h", "f_c", "", "load_2", "regime", "x", "yieldline_note"]
    assert out[3] == ["'=1+1", "3,0", "2", "4", "0,25", "", "0,5", "1", "3,0", ""]
    assert out[4] == ["007", "-", "2", "4", "-1", "", "", "", "", "a is missing."]
    assert out[5][:7] == ["'@x", "3", "2", "4", "1", "more", ""]


def test_a_workbook_holds_text_as_text(run, tmp_path):
    run("n,a,b,h,f_c\n=1+1,3,2,4,1.50\n007,3,2,4,1\n#N/A,3,2,4,1\n\a,3,2,4,1\n", "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(c.value, c.data_type) for c in sheet["A"][1:4]] == [
        (text, "s") for text in ("=1+1", "007", "#N/A")
    ]
    assert (sheet["E2"].value, sheet["E2"].number_format, sheet["F2"].value) == (1.5, "0.00", 3)


def test_a_workbook_as_people_save_it(run, tmp_path):
    day = datetime.datetime(2020, 3, 4)
    book = workbook(
        ["Beams"],
        ["name", "a", "b", "h", "f_c", "r [%]"],
        [day, 0, 2, "4", "1,5", 0.005],
        ["B", 0, 2, 4, 1.5, 0.5],
        ["C", day, True, "=2*2", 1, 0],
    )
    book.active["F3"].number_format = "0.0%"
    book.create_sheet("Notes", 0).append(["Nothing here"])
    found = run(book, "out.xlsx", a="a + 1000", f_y=60, rho_v="r")
    # V = f_c b h √(Φ (1 − Φ)), with Φ = 0.2.
    assert found.load[:2] == pytest.approx([4.8, 4.8])
    assert all(each in found.left_out[5] for each in ("a date", "'True'", "formula"))
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [cell.value for cell in sheet[3]][:6] == [day, 0, 2, "4", "1,5", 0.005]
    assert sheet["F3"].number_format == "0.0%"

    book.copy_worksheet(book["Sheet"])
    with pytest.raises(yl.InputError, match="--sheet"):
        run(book)
    assert run(book, sheet="Sheet Copy").load[0] == pytest.approx(6)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_only_its_own_files_are_replaced(run, tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(yl.InputError, match="--force"):
        run(CLEAN, name)
    run(CLEAN, name, force=True)
    run(CLEAN, name)
    with pytest.raises(yl.InputError, match="is the input"):
        yl.table("beam_shear", tmp_path / name, tmp_path / name, force=True, **FIXED)


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_UNPACKED", "MOST_ROWS", "MOST_CELLS"])
def test_size_limits(run, monkeypatch, limit):
    monkeypatch.setattr(sheets, limit, 1)
    with pytest.raises(yl.InputError, match="Split the file"):
        run(workbook(["a", "b", "h", "f_c"], [1] * 4, [1] * 4))


def test_a_long_text_file_is_refused(run):
    with pytest.raises(yl.InputError, match="100,000 rows"):
        run("a,b,h,f_c\n" + "1,1,1,1\n" * 1_000_000)


def test_a_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(yl.InputError, match=r"yieldline\[xlsx\]"):
        run(CLEAN, "out.xlsx")
