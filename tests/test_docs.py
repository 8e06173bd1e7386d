"""Every example in the README and the manual is run."""

import re
import shlex
import shutil
from importlib import import_module
from inspect import signature

import pytest
from support import ROOT

import yieldline
from yieldline.storage.declarations import catalogue

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    pattern = rf"(?:<!-- file: (\S+) -->\n)?```{language}\n(.*?)```"
    return [
        pytest.param(file, code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, (file, code) in enumerate(re.findall(pattern, page.read_text("utf-8"), re.S))
    ]


@pytest.mark.parametrize(("file", "code"), blocks("python"))
def test_python_example(file, code):
    if file:
        # A console example runs the file.
        assert code == (ROOT / file).read_text("utf-8")
        assert any(file in example.values[1] for example in blocks("console"))
    else:
        assert "assert" in code
        exec(code, {})


@pytest.mark.parametrize("fresh", [False, pytest.param(True, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize(("_", "session"), blocks("console"))
def test_console_example(_, session, fresh, cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for command, expected in re.findall(r"^\$ yieldline (.*)\n([^$]*)", session, re.M):
        done = cli(*shlex.split(command), fresh=fresh)
        pattern = ".*".join(re.escape(part.strip()) for part in expected.split("..."))
        assert re.fullmatch(pattern, (done.stdout + done.stderr).strip(), re.S), done.stdout


def test_ci_runs_the_readmes_test_line():
    line = blocks("sh")[1].values[1]
    assert line in (ROOT / ".ci" / "run").read_text("utf-8")


@pytest.mark.parametrize("name", catalogue())
def test_the_manual_lists_each_mechanism_with_its_inputs(name):
    (row,) = re.findall(
        rf"^\| `{name}` \|(.*)", (ROOT / "docs" / "commands.md").read_text("utf-8"), re.M
    )
    module = import_module(f"yieldline.generated.{name}")
    inputs = signature(module.load).parameters
    cancelled = set(module._CANCELLED)
    assert set(inputs) - cancelled <= set(re.findall(r"`(\w+)`", row)) <= set(inputs)


def test_the_reference_lists_just_the_public_names():
    rows = re.findall(r"^\| (.*?) \|", (ROOT / "docs" / "reference.md").read_text("utf-8"), re.M)
    assert sorted(re.findall(r"`(\w+)`", " ".join(r for r in rows if "Arg" not in r))) == sorted(
        yieldline.__all__
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
