"""Appendices, fragments, the report of the check, and display in notebooks."""

import pickle
import re
import subprocess
import unicodedata
from dataclasses import replace
from importlib import import_module

import pytest
import sympy as sp
from latex_reader import PREFIX, equations, formula
from support import (
    CLOSED_FORMS,
    EVERY_MECHANISM,
    ROOT,
    compiled_latex,
    needs_tex,
    of,
    verified_points,
)

import yieldline as yl
from yieldline.codegen.brevity.summary import summary_of
from yieldline.codegen.figure.choosing import choose_values
from yieldline.codegen.latex.document import latex_file
from yieldline.codegen.latex.example import Request
from yieldline.codegen.latex.section import Style, section
from yieldline.codegen.latex.setter import NARROW_PAGE
from yieldline.codegen.notation.latex import Latex
from yieldline.mechanisms.printed import REFERENCES
from yieldline.reports import appendices

INVERSES = {sp.sin: sp.asin, sp.cos: sp.acos, sp.tan: sp.atan, sp.cot: sp.acot}
STYLE = Style(references=REFERENCES)
FAULTS = "Overfull|undefined|multiply.defined|shrunk a formula"
TYPED = r"a_b 5% R&D #1 C:\x {y} \input{x} Bræstrup Müller αβ"
TIE = f'''
r"""{TYPED}"""
from yieldline import Bar, Force, Mechanism, force
T, P = force("f_c'", r"{TYPED}"), force("V_Rd_c", "load")
tie = Mechanism(Bar(yield_force=T, stretch=2), load=Force(P, moves=1), title=r"{TYPED}")
'''


def text_of(pdf):
    text = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8")
    return " ".join(unicodedata.normalize("NFKC", text).split())


@pytest.mark.parametrize("name", EVERY_MECHANISM)
def test_the_catalogue_compiles_as_one_appendix(name, derived, findings, shared, tmp_path, request):
    """Each process adds the sections that it has derived, and the last to do so compiles."""
    values, _ = choose_values(derived(name), None)
    example = Request({q.name: values[q.plain] for q in derived(name).inputs})
    own = section(derived(name), f"yl:{name}", STYLE, findings(name), example)
    assert not re.search(
        r"Piecewise|\b1\.0(?!\d)|[-+] *- |\bnan\b", own.latex.split("tikzpicture")[-1]
    )
    (tmp_path / name).write_bytes(pickle.dumps(own))
    (tmp_path / name).replace(shared / name)
    peers = (item for item in request.session.items if item.function is request.function)
    names = [item.callspec.params["name"] for item in peers]
    if all((shared / each).exists() for each in names):
        sections = [pickle.loads((shared / each).read_bytes()) for each in names]
        log = compiled_latex(latex_file(sections, STYLE), tmp_path, runs=2)
        assert not re.findall(FAULTS, log)


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_the_printed_formulas_give_what_the_module_returns(name, derived):
    latex = (ROOT / "generated" / f"{name}.tex").read_text(encoding="utf-8")
    module = import_module(f"yieldline.generated.{name}")
    definitions = dict(
        pair for key in ("groups", "part", "names") for pair in equations(latex, key)
    )
    if derived(name).sections:
        # The reader takes no cases, so the moments of sections are the derivation's.
        groups = derived(name).minimum.problem.groups
        renamed = {s: sp.Symbol(PREFIX + s.name) for s in derived(name).minimum.problem.parameters}
        for moment in derived(name).sections:
            definitions[sp.Symbol(PREFIX + moment.name)] = groups[moment.plain].xreplace(renamed)
    loads = [load for _, load in equations(latex, "load")]
    for _ in range(6):
        loads = [load.xreplace(definitions) for load in loads]
    met, summary = set(), summary_of(derived(name))
    for point in verified_points(derived(name)):
        inputs = {symbol.name: value for symbol, value in point.items()}
        try:
            found = module.solve(**inputs)
        except ValueError:
            continue
        values = {sp.Symbol(PREFIX + n): sp.Float(v, 40) for n, v in inputs.items()}
        load = loads[found.regime - 1]
        if any(
            when.subs(point) == sp.true for when, _ in summary.briefs[found.regime - 1].exceptions
        ):
            continue
        # A load in terms of the optimum takes that as it is printed, too.
        for left, right in equations(latex, f"optimum-{found.regime}-"):
            if load.has(*left.free_symbols):
                for _ in range(6):
                    right = right.xreplace(definitions)
                inverse = INVERSES.get(left.func, lambda value: value)
                load = load.xreplace({min(left.free_symbols): inverse(right)})
        read = complex(load.xreplace(values).evalf(30))
        assert read.real == pytest.approx(found.load, rel=1e-9, abs=1e-7 * (found.load == 0))
        met.add(found.regime)
    assert len(met) == len(loads)


def test_a_minus_does_not_stand_before_a_sum_of_minuses():
    a, b, c = sp.symbols("a b c")
    assert Latex()(sp.Add(1, sp.Mul(-1, -a - b, 1 / c))) == r"1 + \frac{a + b}{c}"


@pytest.mark.parametrize("name", [of("pyramid_splitting")])
def test_the_load_before_minimising_adds_no_number_to_a_length(name, derived):
    latex = section(derived(name), "yl", STYLE).latex
    shown = [expr for key in ("branch", "part") for _, expr in equations(latex, key)]
    lengths = {sp.Symbol(PREFIX + letter) for letter in "abcH"}
    sums = [total.args for expr in shown for total in expr.atoms(sp.Add)]
    assert sums
    assert not [terms for terms in sums if lengths & {*terms} and any(t.is_number for t in terms)]


def test_the_reader_reads():
    a, phi = sp.symbols(f"{PREFIX}a_1 {PREFIX}phi")
    read = formula(r"\tfrac{1}{2}\,a_{1}^{2} \sin^{2} \varphi - \frac{\sqrt{a_{1}}}{\cos \varphi}")
    assert read == a**2 * sp.sin(phi) ** 2 / 2 - sp.sqrt(a) / sp.cos(phi)


@pytest.mark.parametrize("name", [of("strip_splitting")])
@pytest.mark.parametrize("preamble", [r"\usepackage{amsmath,tikz}", ""])
def test_fragments_go_into_a_plain_report(name, preamble, derived, findings, tmp_path):
    style = replace(STYLE, room=NARROW_PAGE)
    for file in ("one", "two"):
        prefix = appendices.Order(tmp_path / f"{file}.tex", style, 1).prefix(name)
        own = section(derived(name), prefix, style, findings(name))
        (tmp_path / f"{file}.tex").write_text(latex_file([own], style, fragment=True), "utf-8")
    host = rf"""\documentclass{{report}}{preamble}\begin{{document}}\chapter{{Host}}\label{{figure}}
        \input{{one}}\input{{two}}\ifdefined\ylfit\leaked\fi\end{{document}}"""
    assert not re.findall(FAULTS, compiled_latex(host, tmp_path, runs=2))


@needs_tex
def test_text_appears_as_typed_and_the_example_is_worked(cli, tmp_path):
    (tmp_path / "tie.py").write_text(TIE, encoding="utf-8")
    assert cli("appendix", "tie.py", "f_c'=1234.5", "-o", "a.pdf").stdout == "Wrote a.pdf.\n"
    text = text_of(tmp_path / "a.pdf")
    assert text.startswith(f"{TYPED} {TYPED}")
    assert "= 2 · 1234.5 = 2469." in text
    assert appendices.place_order(tmp_path / "a.pdf", 1, force=False), "our own PDF may be replaced"


@pytest.mark.parametrize("name", [of("beam_shear")])
def test_a_worked_example_says_which_regime_governs_and_why(name, derived):
    inputs = {"a": 1000, "b": 200, "h": 500, "f_c": 30, "f_y": 500, "rho_v": 0.006, "nu": 0.5}
    latex = section(derived(name), "yl", STYLE, request=Request(inputs)).latex
    example = latex[latex.index("Worked example") :]
    # 30·200·500·√(0.1·0.4) = 600,000.
    for step in (
        r"\frac{0.006 \cdot 500}{30} = 0.1",
        "Regime 2 governs",
        r"0.1 \le 0.25",
        "600000",
    ):
        assert step in example


@pytest.mark.parametrize("name", [of("beam_strut")])
def test_the_caption_gives_the_load(name, derived):
    values, _ = choose_values(derived(name), {"a": 300, "b": 200, "h": 400, "f_c": 30})
    assert values[derived(name).notation.load.plain] == pytest.approx(600_000)


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("V_Rd_c", r"V_{\mathrm{Rd},c}"),
        ("f_c'", r"f_{c}^{\prime}"),
        ("f'_c", r"f_{c}^{\prime}"),
        ("DeltaH", r"\Delta H"),
        ("lambda", r"\lambda"),
        ("Delta_H", r"\Delta_{H}"),
        ("rebar", r"\mathit{rebar}"),
    ],
)
def test_names(name, latex):
    assert Latex()(yl.ratio(name, "")) == latex


def test_without_tex_the_source_is_written(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "Install TeX Live" in appendices.write_latex("source", tmp_path / "a.pdf", force=False)
    assert [path.name for path in tmp_path.iterdir()] == ["a.tex"]


@needs_tex
def test_tex_runs_no_command_and_its_error_is_passed_on(tmp_path):
    source = r"\documentclass{article}\ifnum\pdfshellescape=0 \errmessage{no escape}\fi"
    with pytest.raises(yl.DerivationError, match="no escape"):
        appendices.write_latex(source, tmp_path / "a.pdf", force=False)
    assert not list(tmp_path.iterdir())


def test_a_template_can_be_overridden(tmp_path):
    template = tmp_path / "document.tex.jinja"
    template.write_text("Ours: << title >>")
    assert latex_file([], Style(templates=tmp_path), "T") == "Ours: T"
    (tmp_path / "fragment.tex.jinja").write_text("\n<% if %>")
    with pytest.raises(yl.InputError, match=r"fragment\.tex\.jinja, line 2"):
        latex_file([], Style(templates=tmp_path), fragment=True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("beam_shear -o a.odt", "Use .tex, .pdf, .docx or .html"),
        ("beam_shear -o a.pdf --fragment", "A fragment goes in a file ending in .tex"),
        ("beam_shear -o thesis.tex", "was not generated by yieldline"),
        ("compression_test fc=30 -o a.tex", "Did you mean 'f_c'"),
    ],
)
def test_bad_orders_are_refused(arguments, words, cli, tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    done = cli("appendix", *arguments.split())
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


@needs_tex
def test_the_report_shows_each_verdict_and_difference(cli, tmp_path):
    assert cli("check", "construction_joint_stress", "-o", "r.pdf").returncode == 0
    text = text_of(tmp_path / "r.pdf")
    for words in (
        "4-5 proved",
        "4-8 differs",
        "It reads",
        "the derivation gives",
        "the formula gives",
    ):
        assert words in text


@pytest.mark.parametrize("name", [of("beam_shear")])
def test_results_materials_and_figures_show_in_a_notebook(name, derived):
    assert r"\sqrt{\Phi_{v}\,(\nu - \Phi_{v})}" in derived(name)._repr_latex_()
    assert "data:image/svg+xml;base64," in derived(name)._repr_markdown_()
    assert r"\le f_{c}" in yl.SquareLocus(yl.stress("f_c", "")).plane_stress()._repr_markdown_()
    picture = yl.figure(derived(name), a=777, b=200, h=500, f_c=30, f_y=500, rho_v=0)
    assert "= 777" in picture._repr_svg_()


@needs_tex
def test_a_table_that_breaks_repeats_its_heading(tmp_path):
    forces = [yl.force(f"T_{n}", f"yield force of bar {n}") for n in range(1, 61)]
    bars = [yl.Bar(yield_force=T, stretch=1, label=f"bar {T.name[2:]}") for T in forces]
    result = yl.derive(yl.Mechanism(*bars, load=yl.Force(yl.force("P", "load"), moves=1)))
    compiled_latex(latex_file([section(result, "yl", STYLE)], STYLE), tmp_path)
    (pdf,) = tmp_path.glob("*.pdf")
    pages = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8").split(
        "\f"
    )
    for row, heading in (
        (r"yield force of bar \d", r"Symbol +Meaning"),
        (r"\nbar \d+ +1 ", r"Part +Jump"),
    ):
        holding = [page for page in pages if re.search(row, re.sub(r"\n +", "\n", page))]
        assert len(holding) > 1
        assert all(re.search(heading, page) for page in holding)
    assert re.search(r"T_\{9\} \+ T_\{10\}", section(result, "yl", STYLE).latex)


@needs_tex
def test_captions_carry_units_and_a_slabs_moment_is_for_each_width(cli, tmp_path):
    cli("appendix", "slab_circular", "R=3m", "m=30kN", "m_neg=15kN", "-o", "a.tex")
    caption = re.search(r"\\caption.*?\\label", (tmp_path / "a.tex").read_text("utf-8"), re.S)[0]
    # 6 (30 + 15)/3² = 30.
    for words in (r"R = 3\ \mathrm{m}", r"m = 30\ \mathrm{kNm/m}", r"p = 30\ \mathrm{kN/m^{2}}"):
        assert words in caption
