"""C, workbooks, pages and Word files, each judged by the program that its user has."""

import json
import re
import shutil
import zipfile
from html import unescape

import numpy as np
import openpyxl
import pytest
from judges import (
    assert_agrees,
    in_browser,
    office,
    program,
    recalculated,
    run,
    trial_points,
)
from support import CLOSED_FORMS, EVERY_MECHANISM, IMPLICIT, ROOT

import yieldline as yl
from yieldline.codegen.export.c_source import c_files
from yieldline.codegen.export.infix import c_name
from yieldline.codegen.export.listing import IMPRECISE
from yieldline.formulas.modules import module_for

# The quick suite leaves the others to the exhaustive one.
QUICK = {"shear_plane_stress", "slab_rectangle", "slope_fan", "beam_strut", "punching"}


def few(params):
    slow = [pytest.mark.exhaustive]
    return [
        pytest.param(*p.values, marks=[*p.marks, *slow * (p.values[0] not in QUICK)])
        for p in params
    ]


def in_c(folder, files, rows, variables=()):
    """For each row of inputs: the load of each function, the regime, the optimum and the reason."""
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    stem = next(iter(files))[:-2]
    shown = "".join(f", s.{c_name(x)}" for x in variables)
    lines = [f'#include <stdio.h>\n#include <math.h>\n#include "{stem}.h"\nint main(void) {{']
    for row in rows:
        given = ", ".join(map(repr, map(float, row))).replace("nan", "NAN")
        lines.append(f"{{ {stem}_solution s = {stem}_solve({given});")
        form = "%.17g|%.17g|%d|" + "%.17g|" * len(variables)
        lines.append(
            f'printf("{form}%s\\n", {stem}_load({given}), s.load, s.regime{shown}, s.reason); }}'
        )
    (folder / "main.c").write_text("\n".join([*lines, "return 0; }"]))
    flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O2"]
    run(program("gcc"), *flags, "-c", f"{stem}.c", cwd=folder)
    run(program("gcc"), "-Wall", "-Werror", "main.c", f"{stem}.o", "-lm", "-o", "main", cwd=folder)
    found = [line.split("|") for line in run(folder / "main").splitlines()]
    return np.array([each[:-1] for each in found], dtype=float), [each[-1] for each in found]


def keeps_digits(columns, expected, reasons):
    """Without the rows that are refused for their rounding, which must be few."""
    kept = np.array([reason != IMPRECISE for reason in reasons])
    assert kept[np.abs(expected.load) < 1e100].mean() > 0.9
    fewer = type(expected)(*(values[kept] for values in vars(expected).values()))
    return kept, {name: values[kept] for name, values in columns.items()}, fewer


@pytest.mark.parametrize("name", few(CLOSED_FORMS))
def test_c_gives_the_loads_the_optimum_and_the_reasons_of_the_module(name, derived, tmp_path):
    derivation = derived(name)
    columns, expected, why = trial_points(derivation)
    variables = [x.name for x in derivation.notation.variables]
    found, reasons = in_c(
        tmp_path, c_files(derivation), zip(*columns.values(), strict=True), variables
    )
    np.testing.assert_array_equal(found[:, 0], found[:, 1])
    assert reasons[-len(derivation.inputs) :] == list(why[-len(derivation.inputs) :])
    kept, columns, expected = keeps_digits(columns, expected, reasons)
    assert_agrees(derivation, columns, expected, found[kept, 0], found[kept, 2])
    optima = np.array([*vars(expected).values()][2:]).reshape(len(variables), kept.sum()).T
    np.testing.assert_allclose(found[kept][:3, 3:], optima[:3], rtol=1e-7, atol=1e-12)


def assert_within_excel(path):
    functions = set()
    for cell in openpyxl.load_workbook(path).active[2]:
        if cell.data_type == "f":
            bare = re.sub(r'"[^"]*"', "", cell.value)
            depths = np.cumsum([{"(": 1, ")": -1}.get(sign, 0) for sign in bare])
            assert len(cell.value) <= 8192 and depths.max() <= 64
            assert all(len(text) <= 255 for text in re.findall(r'"([^"]*)"', cell.value))
            functions |= set(re.findall(r"([A-Z][A-Z0-9]*)\(", bare))
    known = """ABS ACOS AND ASIN ATAN ATAN2 CHOOSE COS COUNT COUNTIF EXACT EXP FIND IF IFERROR
        ISNUMBER LN LOWER MATCH MAX MIN NA NOT OR PI SIGN SIN SINH SQRT TAN TRIM"""
    assert {"IF"} < functions <= set(known.split())


@pytest.mark.parametrize("name", few(CLOSED_FORMS))
def test_a_workbook_gives_the_loads_of_the_module(name, derived, tmp_path):
    derivation = derived(name)
    columns, expected, why = trial_points(derivation)
    stated = {f"{each}_": f"{{x{n}}}" for n, each in enumerate(columns)}
    data = {f"x{n}": values for n, values in enumerate(columns.values())}
    yl.table(derivation, data, tmp_path / "live.xlsx", formulas=True, **stated)
    assert_within_excel(tmp_path / "live.xlsx")
    (rows,) = recalculated(tmp_path, tmp_path / "live.xlsx")
    reasons = [row["yieldline_note"] for row in rows]
    for row, reason in list(zip(rows, why, strict=True))[-len(derivation.inputs) :]:
        assert not reason or (row["load"], row["yieldline_note"]) == ("", reason)
    kept, columns, expected = keeps_digits(columns, expected, reasons)
    loads = np.array([float(row["load"] or "nan") for row in rows])
    regimes = np.array([int(row["regime"] or 0) for row in rows])
    assert_agrees(derivation, columns, expected, loads[kept], regimes[kept])


def test_a_load_follows_its_cells_through_units_and_arithmetic(cli, tmp_path):
    """Above Φ = ½ the plane carries f_c/2, and below it f_c √(Φ (1 − Φ))."""
    book = openpyxl.Workbook()
    book.active.append(["id", "As [cm2]", "b [m]", "h [mm]", "f_y [ksi]", "f_c", "kind"])
    for label in ("=1+1", "changed", "emptied", "negative", "other"):
        book.active.append(
            [label, 10, 0.2, 500, 72.5, "30 MPa", "wall" if label == "other" else "Joint"]
        )
    book.active["A2"].data_type = "s"
    book.save(tmp_path / "in.xlsx")
    rho = "rho=if(kind = 'joint', As / (b * h), 0)"
    done = cli(
        "table",
        "shear_plane_stress",
        "in.xlsx",
        rho,
        "phi=37deg",
        "--where",
        "id != 'other'",
        "--unit",
        "kPa",
        "--formulas",
        "-o",
        "live.xlsx",
    )
    assert done.returncode == 0, done.stderr
    book = openpyxl.load_workbook(tmp_path / "live.xlsx")
    book.active["B3"], book.active["B4"], book.active["F5"] = 100, None, -3
    book.save(tmp_path / "edited.xlsx")
    (rows,) = recalculated(tmp_path, tmp_path / "edited.xlsx")
    degree = 0.01 * 72.5 * 6.894757293168 / 30
    expected = [30e3 * np.sqrt(degree * (1 - degree)), 15e3]
    assert [float(row["load [kPa]"]) for row in rows[:2]] == pytest.approx(expected, rel=1e-9)
    assert (rows[0]["id"], float(rows[0]["Phi"])) == ("=1+1", pytest.approx(degree))
    assert [(row["load [kPa]"], row["yieldline_note"]) for row in rows[2:]] == [
        ("", "rho is missing, or no number."),
        ("", "f_c must be greater than 0."),
        ("", "Not selected."),
    ]


def entered(columns, angles=()):
    """A script that types each row into the fields, and notes what the page then shows."""
    shown = {n: (np.degrees(v) if n in angles else v).tolist() for n, v in columns.items()}
    return """const columns = %s, form = document.forms[0];
        return Object.values(columns)[0].map((_, row) => {
          for (const name in columns) form.elements.namedItem(name).value = columns[name][row];
          const name = Object.keys(columns)[0];
          enter(form, `input[name="${name}"]`, columns[name][row]);
          const count = (name) => shows(name).childElementCount;
          const values = ["load", "regime"].map((name) => shows(name).dataset.value);
          return [...values, shows("reason").value, count("sketch"), count("plot")];
        });""" % json.dumps(shown)  # noqa: UP031


@pytest.mark.parametrize("name", few(EVERY_MECHANISM))
def test_a_page_gives_the_loads_of_the_module(name, derived, cli, tmp_path):
    assert cli("appendix", name, "--no-literature", "-o", "page.html").returncode == 0
    page, derivation = tmp_path / "page.html", derived(name)
    text = page.read_text("utf-8")
    formulas = "".join(re.findall(r"<math.*?</math>", text.partition("<h2>Problem")[2]))
    assert "<mfrac>" in formulas and "\\" not in formulas
    assert not re.search(r'(src|href)="(?!data:|#)|url\(|@import', text)
    if name in IMPLICIT:
        assert "found by iteration" in text and "<form" not in text
        return
    assert f"({module_for(name).BOUND})" in text
    columns, expected, _ = trial_points(derivation)
    angles = [q.name for q in derivation.inputs if q.facts.is_angle]
    loads, regimes, reasons, marks, lines = zip(
        *in_browser(page, entered(columns, angles)), strict=True
    )
    assert all(bool(reason) == (load == "NaN") for load, reason in zip(loads, reasons, strict=True))
    is_drawn = [m > 1 and n > 5 for m, n, why in zip(marks, lines, reasons, strict=True) if not why]
    assert np.mean(is_drawn) > 0.7 or name == "slab_section"
    kept, columns, expected = keeps_digits(columns, expected, reasons)
    loads, regimes = np.array(loads, dtype=float), np.array(regimes, dtype=int)
    assert_agrees(derivation, columns, expected, loads[kept], regimes[kept])


def test_a_slider_moves_the_load_and_the_figures_in_the_units_of_the_example(cli, tmp_path):
    """Without stirrups a beam carries ½ b f_c (√(a² + h²) − a)."""
    given = ["a=900mm", "b=200mm", "h=500mm", "f_c=30MPa"]
    assert cli("appendix", "beam_strut", *given, "--no-literature", "-o", "p.html").returncode == 0
    script = """const state = () => ["load", "sketch", "plot"].map((name) => shows(name).innerHTML);
        const before = state();
        enter(document, "[data-slides=a]", 1200);
        return [before, state(), document.querySelector("[name=a]").value];"""
    before, after, field = in_browser(tmp_path / "p.html", script)
    assert (before[0], after[0], field) == ("388.69 kN", "300 kN", "1200")
    assert before[1] != after[1] and before[2] != after[2]


def word_text(path):
    return zipfile.ZipFile(path).read("word/document.xml").decode()


@pytest.mark.parametrize("name", few(EVERY_MECHANISM))
def test_a_word_file_has_every_equation_of_the_latex_as_a_native_one(name, cli, tmp_path):
    program("pandoc")
    assert cli("appendix", name, "--no-literature", "-o", "a.docx").returncode == 0
    xml, latex = (
        word_text(tmp_path / "a.docx"),
        (ROOT / "generated" / f"{name}.tex").read_text("utf-8"),
    )
    numbers = [int(n) for n in re.findall(r">\((\d+)\)</w:t></w:r></w:p></w:tc></w:tr>", xml)]
    assert numbers == list(range(1, len(numbers) + 1))
    # Its lines are narrower, so a long formula may have more parts.
    assert xml.count("<m:oMathPara>") >= len(numbers) >= latex.count("\\ylfit{") - 1
    assert xml.count('"Heading2"') == latex.count("\\ylstep{")
    assert xml.count("<w:drawing>") == latex.count("\\begin{figure}")
    assert xml.count("<w:tblHeader") == latex.count("\\ylopen{")
    bitmaps = [n for n in zipfile.ZipFile(tmp_path / "a.docx").namelist() if n.endswith(".png")]
    assert len(bitmaps) == xml.count("<w:drawing>") * bool(shutil.which("rsvg-convert"))
    assert "\\" not in xml and "$" not in xml


TRICKY = '=1+1 </script><!-- */ /* & φ 中 $x$ "q" <b>b</b> ??/ \\'
HOSTILE = f"""
import yieldline as yl
text = {TRICKY!r}
whole, bessel, cell = yl.force("int", text), yl.ratio("y1", "b", between=(0, 3)), yl.area("A1", "c")
f = yl.stress("NAN", "d")
bars = [yl.Bar(yield_force=whole, stretch=bessel**2, label=text)]
bars += [yl.Bar(yield_force=cell * f, stretch=1)]
tie = yl.Mechanism(*bars, load=yl.Force(yl.force("P", text), moves=1), title=text)
"""


def test_text_stays_text_and_any_name_works_in_every_format(cli, tmp_path):
    """P = int y1² + A1 NAN."""
    (tmp_path / "tie.py").write_text(HOSTILE, "utf-8")
    inputs = {"int": 2, "y1": 3, "A1": 5, "NAN": 7}
    pairs = [f"{name}={value}" for name, value in inputs.items()]

    assert cli("derive", "tie.py", "--out", "c", "--also", "c").returncode == 0
    files = {name: (tmp_path / "c" / name).read_text("utf-8") for name in ("tie.h", "tie.c")}
    order = re.findall(
        r"double (\w+?)_?[,)]", re.search(r"double tie_load\(.*\)", files["tie.h"])[0]
    )
    found, reasons = in_c(tmp_path, files, [[inputs[name] for name in order], [np.nan] * 4])
    assert (found[0, 0], np.isnan(found[1, 0]), reasons[1]) == (
        53,
        True,
        f"{order[0]} must be finite.",
    )
    assert TRICKY in files["tie.h"]

    assert cli("appendix", "tie.py", *pairs, "-o", "p.html").returncode == 0
    script = """const heading = document.querySelector("h1").innerText;
        return [document.title, heading, shows("load").value, document.querySelector("b")];"""
    assert in_browser(tmp_path / "p.html", script) == [TRICKY, TRICKY, "53", None]

    columns = {"label": [TRICKY]} | {name: [value] for name, value in inputs.items()}
    yl.table(tmp_path / "tie.py", columns, tmp_path / "w.xlsx", formulas=True)
    ((row,),) = recalculated(tmp_path, tmp_path / "w.xlsx")
    assert (row["label"], row["load"]) == (TRICKY, "53")

    program("pandoc")
    for _ in "12":
        assert cli("appendix", "tie.py", *pairs, "-o", "a.docx").returncode == 0
    assert unescape(word_text(tmp_path / "a.docx")).count(TRICKY) >= 4
    (text,) = office(tmp_path, "txt:Text (encoded):UTF8", tmp_path / "a.docx")
    assert all(words in text.read_text("utf-8") for words in (TRICKY, "Worked example"))


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("derive punching --out o --also c", "by iteration"),
        ("derive beam_strut --also c", "add --out"),
        ("derive beam_strut --out o --also rust", "Give --also c"),
        ("table punching t.csv --formulas -o o.xlsx", "by iteration"),
        ("table beam_strut t.csv --formulas -o o.csv", "ends in .xlsx"),
        ("table beam_strut t.csv --for a --formulas -o o.xlsx", "--for iterates"),
        ("appendix beam_strut --templates . -o o.html", "are for LaTeX"),
        ("appendix beam_strut -o o.docx", "apt install pandoc"),
    ],
)
@pytest.mark.xdist_group("punching")
def test_what_cannot_be_written_is_refused_and_leaves_no_file(
    command, words, cli, tmp_path, monkeypatch
):
    monkeypatch.setenv("PATH", "")
    done = cli(*command.split())
    assert (done.returncode, words in done.stderr, list(tmp_path.iterdir())) == (2, True, [])


EXAMPLES = [
    "bridge_deck",
    "corbel_strut",
    "footing",
    "masonry_panel",
    "passive_thrust",
    "portal_frame",
]


@pytest.mark.exhaustive
def test_one_page_holds_a_calculator_for_each_of_several_results(cli, tmp_path):
    files = [ROOT / "examples" / f"{name}.py" for name in EXAMPLES]
    assert cli("appendix", *files, "-o", "p.html").returncode == 0
    script = """return [...document.forms].map((form) =>
        shows("load", form).dataset.value > 0 && shows("sketch", form).childElementCount > 2);"""
    assert in_browser(tmp_path / "p.html", script) == [True] * len(EXAMPLES)
