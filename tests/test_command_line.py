import json
import shutil
import sys
from xml.etree import ElementTree

import pytest
from support import ROOT

from yieldline import InputError
from yieldline import cli as command
from yieldline.cli import parallel, report_commands
from yieldline.codegen.templates import MARK
from yieldline.derivations.minimiser import pipeline
from yieldline.storage import declarations
from yieldline.storage.declarations import catalogue, load_declaration
from yieldline.storage.files import write_all

TIE = """
from yieldline import Bar, Force, Mechanism, Printed, force
T, P = force("T", "yield force"), force("P", "load")
print("a line of the user's own")
tie = Mechanism(Bar(yield_force=T, stretch=2), load=Force(P, moves=1))
"""


def test_list_names_every_mechanism(cli):
    derived, typed = cli("list").stdout.split("\n\n")
    assert [line.split()[0] for line in derived.splitlines()] == catalogue()
    assert all("Empirical" in line for line in typed.splitlines())


def test_an_empirical_formula_is_evaluated_and_says_what_it_is(cli):
    found = json.loads(cli("eval", "nu_punching", "f_c=25", "--json").stdout)
    assert found == {"value": pytest.approx(0.844), "kind": "empirical"}
    assert "has no derivation" in cli("derive", "nu_punching").stderr


@pytest.mark.parametrize("name", ["list", "derive", "eval", "check", "appendix", "build"])
def test_help(cli, name):
    done = cli(name, "--help")
    assert done.returncode == 0
    assert f"Usage: yieldline {name}" in done.stdout


def test_eval_gives_json(cli):
    found = json.loads(
        cli("eval", "shear_plane_strain", "rho=.4", "f_y=1", "f_c=1", "--json").stdout
    )
    assert found == {
        "load": pytest.approx(0.55),
        "regime": 2,
        "optimum": {"alpha": pytest.approx(0.6435011)},
    }


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("derive shear_plain_stress", ["Did you mean 'shear_plane_stress'"]),
        ("derive missing.py", ["missing.py cannot be read"]),
        ("derive compression_test --time-limit 0", ["positive number of seconds"]),
        (
            "eval beam_shear fc=3 a=x b",
            ["Did you mean 'f_c'", "a=x is not a number", "h is missing", "key=value"],
        ),
        (
            "eval strip_splitting a=nan H=1 f_c=1 phi=37",
            ["a must be finite", "angles are in radians"],
        ),
    ],
)
def test_bad_input_exits_with_2(cli, arguments, words):
    done = cli(*arguments.split())
    assert done.returncode == 2
    assert all(each in done.stderr for each in words), done.stderr


def test_eval_of_a_users_file_keeps_its_prints_out_of_the_json(cli, tmp_path):
    (tmp_path / "mine.py").write_text(TIE)
    assert json.loads(cli("eval", "mine.py", "T=3", "--json").stdout)["load"] == 6


def test_derive_never_replaces_the_declaration_or_a_file_of_the_users(cli, tmp_path):
    (tmp_path / "tie.py").write_text(TIE)
    (tmp_path / "tie_formula.tex").write_text("my thesis")
    refused = cli("derive", "tie.py", "--out", ".")
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["tie.py", "tie_formula.tex"]
    assert cli("derive", "tie.py", "--out", ".", "--force").returncode == 0
    assert (tmp_path / "tie.py").read_text() == TIE
    assert MARK in (tmp_path / "tie_formula.tex").read_text()


def test_the_figure_shows_the_inputs_given(cli, tmp_path):
    assert cli("derive", "edge_spalling", "a=1", "b=3", "f_c=30", "--out", "new").returncode == 0
    text = "".join(ElementTree.parse(tmp_path / "new" / "edge_spalling.svg").getroot().itertext())
    assert all(part in text for part in ("b = 3", "= 60, β = 26.6°", "a + b"))


def test_a_failed_write_leaves_what_was_there(tmp_path):
    module = tmp_path / "a.py"
    write_all({module: f"# {MARK}\nold"})
    with pytest.raises(InputError, match="Cannot write"):
        write_all({module: f"# {MARK}\nnew", module / "a.tex": ""})
    assert list(tmp_path.iterdir()) == [module]
    assert module.read_text().endswith("old")
    write_all({module: f"# {MARK}\nnew"})
    assert module.read_text().endswith("new")


def test_check_fails_on_a_difference_that_is_not_recorded(cli, tmp_path):
    claims = 'printed = [Printed.result("me", "1", P, 2 * T), Printed.result("me", "2", P, T)]'
    (tmp_path / "mine.py").write_text(TIE + claims)
    done = cli("check", "mine.py", "--json")
    assert done.returncode == 1
    assert [(r["source"], r["label"], r["verdict"]) for r in json.loads(done.stdout)] == [
        ("me", "1", "proved"),
        ("me", "2", "differs"),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = 1\ny = (2,\n", "line 2: syntax error"),
        ("width = 1\n\nx = widht", "line 3: widht is not declared.* Did you mean 'width'"),
        ("x = cos(1)", "Add: from sympy import cos"),
        ("from yieldline import Yieldline", "Did you mean 'YieldLine'"),
        (
            "import math, yieldline\nmath.sin(yieldline.ratio('a', ''))",
            "line 2.* from sympy, not from math",
        ),
        ("raise SystemExit(3)", "line 1: SystemExit"),
        ("", "declares no mechanism"),
        (TIE + "other = Mechanism(load=())", "declares tie and other. Choose one"),
        ("\0", "not text in UTF-8"),
    ],
)
def test_a_mistake_in_a_users_file_is_located(tmp_path, text, words):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(InputError, match=words):
        load_declaration(tmp_path / "mine.py")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_as_editors_save_it(tmp_path, encoding):
    text = TIE + 'other = Mechanism(load=(), title="Brücke φ")'
    (tmp_path / "mine.py").write_text(text, encoding=encoding, newline="\r\n")
    assert load_declaration(f"{tmp_path / 'mine.py'}:other").declaration.title == "Brücke φ"


def test_build_finds_and_mends_stale_files(tmp_path, monkeypatch):
    from yieldline import DerivationError, generated

    for path in (ROOT / "generated").glob("compression_test.*"):
        shutil.copy(path, tmp_path)
    monkeypatch.setattr(generated, "__file__", str(tmp_path / "__init__.py"))
    monkeypatch.setattr(report_commands, "catalogue", lambda: ["compression_test"])
    module = tmp_path / "compression_test.py"
    fresh = module.read_bytes()
    module.write_bytes(fresh + b"# edited")
    (tmp_path / "gone.py").write_text(f"# {MARK}")
    with pytest.raises(DerivationError, match=r"compression_test\.py, gone\.py\. Run"):
        report_commands.build(only_check=True)
    report_commands.build()
    assert module.read_bytes() == fresh
    assert not (tmp_path / "gone.py").exists()


# Faults in yieldline, and mechanisms that fail among others.

CLAIM = 'printed = [Printed.result("me", "1", P, 2 * T)]'


@pytest.fixture
def in_place(tmp_path, monkeypatch, capsys):
    """Run the command in this process, so that faults can be planted. Status, stdout, stderr."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(parallel, "_SECONDS_EACH", None)
    monkeypatch.setattr(parallel, "_MOST_AT_ONCE", 1)
    (tmp_path / "tie.py").write_text(TIE + CLAIM)
    (tmp_path / "bad.py").write_text((TIE + CLAIM).replace("tie =", "bad ="))

    def run(arguments):
        limit = [] if arguments.startswith("build") else ["--time-limit", "inf"]
        monkeypatch.setattr(sys, "argv", ["yieldline", *arguments.split(), *limit])
        with pytest.raises(SystemExit) as ended:
            command.main()
        return ended.value.code, *capsys.readouterr()

    return run


def buggy(*_):
    raise NameError("planted")


@pytest.fixture
def bad_fails(monkeypatch):
    def run(*file, run=declarations._run):
        namespace = run(*file)
        # The declaration is accepted, and the engine then trips over it.
        if "bad" in namespace:
            vars(namespace["bad"])["parts"] = None
        return namespace

    monkeypatch.setattr(declarations, "_run", run)


def test_a_bug_gives_a_numerical_load_and_a_warning_every_time(in_place, monkeypatch):
    monkeypatch.setattr(pipeline, "minimise_symbolically", buggy)
    for flag in ("", "--verbose"):
        status, out, err = in_place(f"eval tie.py T=3 --json {flag}")
        assert (status, json.loads(out)["load"]) == (0, pytest.approx(6, rel=1e-9))
        assert "\nWarning: The work stopped with NameError: planted. This is a fault in" in err
        assert ("in buggy" in err) == bool(flag)


def test_a_bug_in_a_worker_fails_a_test_of_the_command(cli, tmp_path):
    plant = "import math, yieldline.derivations.minimiser.pipeline as p\n"
    plant += "p.minimise_symbolically = math.sqrt"
    (tmp_path / "tie.py").write_text(TIE + plant)
    with pytest.raises(AssertionError, match="Warning: The work stopped with TypeError"):
        cli("eval", "tie.py", "T=3", fresh=True)


@pytest.mark.parametrize("flag", ["", "--verbose"])
def test_a_crash_gives_its_traceback_on_request(in_place, bad_fails, flag):
    status, _, err = in_place(f"derive bad.py {flag}")
    assert (status, "yieldline itself failed with TypeError" in err) == (1, True)
    assert ("Traceback" in err) == bool(flag)


def test_check_names_a_failure_and_gives_the_other_verdicts(in_place, bad_fails, tmp_path):
    status, out, err = in_place("check bad.py tie.py")
    assert (status, "Error: bad.py failed" in err) == (1, True)
    assert out.startswith("bad.py\n  not checked: ")
    assert "1 not checked, 1 proved." in out
    status, out, _ = in_place("check bad.py tie.py --json -o report.tex")
    verdicts = [(record["mechanism"], record["verdict"]) for record in json.loads(out)]
    assert (status, verdicts) == (1, [("bad.py", "not checked"), ("tie", "proved")])
    report = (tmp_path / "report.tex").read_text("utf-8")
    assert all(words in report for words in ("{bad.py}\nNot checked", "proved"))


def test_appendix_typesets_the_others_and_names_a_failure(in_place, bad_fails, tmp_path):
    status, _, err = in_place("appendix bad.py tie.py -o out.tex")
    assert (status, "Error: bad.py failed" in err) == (1, True)
    assert r"\section{Tie}" in (tmp_path / "out.tex").read_text("utf-8")


def test_build_fails_on_a_bug_and_goes_on_with_the_others(in_place, tmp_path, monkeypatch):
    from yieldline import generated

    routes = iter([buggy, pipeline.minimise_symbolically])
    monkeypatch.setattr(pipeline, "minimise_symbolically", lambda problem: next(routes)(problem))
    monkeypatch.setattr(generated, "__file__", str(tmp_path / "__init__.py"))
    monkeypatch.setattr(
        report_commands, "catalogue", lambda: ["slab_circular", "uniaxial_extension"]
    )
    kept = [tmp_path / "slab_circular.py", tmp_path / "README.md"]
    for path in kept:
        path.write_text(f"# {MARK}")
    status, _, err = in_place("build")
    assert (status, "Error: slab_circular failed. A fault in yieldline" in err) == (1, True)
    assert [path.read_text() for path in kept] == [f"# {MARK}"] * 2
    assert (tmp_path / "uniaxial_extension.py").exists()
