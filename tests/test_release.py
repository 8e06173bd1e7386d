"""What version 0.1.0 offered still holds. The records in released/ were written by that version.

released/written/ holds a module and its --tests file as it wrote them, which pytest runs too.
released/templates/ holds its appendix templates, as a user would have copied them.
"""

import importlib.util
import json
import re
import runpy
import shutil
from dataclasses import dataclass, field, make_dataclass
from importlib import import_module

import numpy as np
import pytest
import sympy as sp
from latex_reader import PREFIX, equations
from released import describing
from support import ROOT, of

import yieldline as yl
from yieldline.codegen.latex.document import latex_file
from yieldline.codegen.latex.section import Style, section
from yieldline.derivations.language.fingerprint import Form, fingerprint
from yieldline.formulas.modules import cancelled_inputs
from yieldline.pipeline.running import module_of
from yieldline.storage.declarations import load_declaration

RELEASED = ROOT / "tests" / "released"
NAMES, COMMANDS, MODULES, DECLARATIONS = (
    json.loads((RELEASED / f"{name}.json").read_text("utf-8"))
    for name in ("names", "commands", "modules", "declarations")
)
# Its range of phi is no promise. The release's declaration is among the frozen files.
REDECLARED = {"slope_spiral"}


def keeps(old, new):
    """Whether every call that fits the old arguments means the same with the new."""
    # An argument that had no default may gain one.
    new = [bare if (bare := each.partition("=")[0]) in old else each for each in new]
    placed_before, placed = ([a for a in each if "POSITIONAL" in a] for each in (old, new))
    return (
        [each for each in new if each in old] == old
        and placed[: len(placed_before)] == placed_before
        and all("=" in each or each.startswith("VAR_") for each in new if each not in old)
    )


def check_loads(module, rows):
    for inputs, load, regime in rows:
        found = module.solve(**inputs)
        assert (found.load, found.regime) == (pytest.approx(load, rel=1e-9), regime), inputs


@pytest.mark.parametrize(
    ("later", "is_kept"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a=0, b=1, *, c=2: 0, True),
        (lambda a, b=1, d=0, *, e=0, c=2: 0, True),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
        (lambda a, b=3, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda x, b=1, *, c=2: 0, False),
    ],
)
def test_only_an_addition_with_a_default_keeps_the_arguments(later, is_kept):
    old = describing.arguments(lambda a, b=1, *, c=2: 0)
    assert keeps(old, describing.arguments(later)) == is_kept


def test_public_names_keep_their_arguments():
    now = describing.public_names()
    assert NAMES.keys() <= now.keys()
    # Only its methods make a Printed, since the rest of its own arguments were private.
    assert now["Printed"][:2] == NAMES["Printed"][:2]
    now["Printed"] = NAMES["Printed"]
    assert {
        n: now[n] for n, old in NAMES.items() if old is not None and not keeps(old, now[n])
    } == {}
    assert issubclass(yl.InputError, ValueError)
    assert issubclass(yl.DerivationError, RuntimeError)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_keeps_its_arguments_and_flags(name):
    old, now = COMMANDS[name], describing.commands()[name]
    count = len(old["arguments"])
    assert now["arguments"][:count] == old["arguments"]
    assert {flag: now["options"].get(flag) for flag in old["options"]} == old["options"]
    added = [each for flag, each in now["options"].items() if flag not in old["options"]]
    assert not any(each["required"] for each in added + now["arguments"][count:])


@pytest.mark.parametrize("name", MODULES)
def test_a_generated_module_keeps_its_interface_and_loads(name):
    module = import_module(f"yieldline.generated.{name}")
    old, now = MODULES[name]["interface"], describing.interface(module)
    assert set(old["names"]) <= set(now["names"])
    assert keeps(old["arguments"], now["arguments"])
    assert now["fields"][: len(old["fields"])] == old["fields"]
    assert now["bound"] == old["bound"]
    assert old["dimensions"].items() <= now["dimensions"].items()
    check_loads(module, MODULES[name]["loads"])


@pytest.mark.parametrize("name", sorted(MODULES.keys() - REDECLARED))
def test_the_catalogue_keeps_its_fingerprints(name):
    written = import_module(f"yieldline.generated.{name}").FINGERPRINT
    assert (
        fingerprint(load_declaration(name).declaration) == written == MODULES[name]["fingerprint"]
    )


@pytest.mark.parametrize("name", DECLARATIONS)
def test_a_released_declaration_keeps_its_fingerprint(name):
    declaration = load_declaration(RELEASED / "declarations" / f"{name}.py").declaration
    assert fingerprint(declaration) == DECLARATIONS[name]["fingerprint"]


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", DECLARATIONS)
def test_a_released_declaration_keeps_its_loads(name):
    module = module_of(yl.derive(RELEASED / "declarations" / f"{name}.py"))
    old = DECLARATIONS[name]
    assert (old["bound"], old["fingerprint"]) == (module.BOUND, module.FINGERPRINT)
    for inputs, load, _ in old["loads"]:
        assert module.load(**inputs) == pytest.approx(load, rel=1e-9), inputs


def test_a_module_that_the_release_wrote_still_works(tmp_path):
    spec = importlib.util.spec_from_file_location("old", RELEASED / "written" / "keyed_joint.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    rows, loads, regimes = zip(*DECLARATIONS["keyed_joint"]["loads"], strict=True)
    expected = pytest.approx(list(loads), rel=1e-9)
    columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    assert yl.solve(module, **columns).load == expected
    assert yl.compiled(module)(**columns) == expected
    lines = [rows[0].keys(), *(map(str, row.values()) for row in rows)]
    (tmp_path / "rows.csv").write_text("\n".join(map(",".join, lines)))
    table = yl.table(module, tmp_path / "rows.csv")
    assert (table.load, tuple(table.regime)) == (expected, regimes)


def test_a_released_module_still_shows_which_sizes_cancel(tmp_path):
    """So that such a size needs no unit. Another input here has the same default of 1."""
    path = tmp_path / "old.py"
    source = (ROOT / "generated" / "slab_point_load.py").read_text("utf-8")
    path.write_text(source.replace("_CANCELLED", "_UNKNOWN_THEN"), "utf-8")
    now = import_module("yieldline.generated.slab_point_load")
    assert cancelled_inputs(runpy.run_path(str(path))) == now._CANCELLED != []


@pytest.mark.parametrize(
    "name",
    [of(name) for name in ("shear_plane_stress", "slab_two_edges", "beam_strut", "punching")],
)
def test_the_releases_templates_still_typeset_every_equation(name, derived, findings):
    result, style = derived(name), Style(templates=RELEASED / "templates")
    latex = latex_file([section(result, "yl", style, findings(name))], style)
    labels = set(re.findall(r"\\label\{yl:(.*?)\}", latex))
    for number, equation in enumerate(result.formulation.equations, 1):
        assert {f"work-{number}-{n}" for n in range(1, len(equation.works) + 1)} <= labels
    # They know no names, so each load must stand in the inputs, the groups and its own steps.
    parts, loads = dict(equations(latex, "part")), [load for _, load in equations(latex, "load")]
    for load, regime in zip(loads, result.regimes, strict=True):
        plain = regime.value.xreplace(
            {s: sp.Symbol(PREFIX + s.name) for s in regime.value.free_symbols}
        )
        point = {
            s: sp.Rational(7 + n, 31) for n, s in enumerate(sorted(plain.free_symbols, key=str))
        }
        read = load.xreplace(parts).xreplace(parts).xreplace(point)
        assert complex(read) == pytest.approx(complex(plain.xreplace(point)))


def test_a_released_template_mixes_with_todays(tmp_path):
    shutil.copy(RELEASED / "templates" / "work.tex.jinja", tmp_path)
    frame = yl.derive(ROOT / "examples" / "portal_frame.py")
    latex = section(frame, "yl", Style(templates=tmp_path)).latex
    assert "The hinges turn by" in latex
    assert "Second opinion" in latex


# The fingerprint's form.


def test_a_later_field_counts_only_where_it_is_used():
    old = yl.Pressure(3, area=2, moves=1)
    fields = [("depth", object, field(default=None)), *((name, object, None) for name in vars(old))]
    later = make_dataclass("Traction", fields, namespace={"_form": yl.Pressure._form})
    assert fingerprint(later(**vars(old))) == fingerprint(old)
    used = {fingerprint(later(depth=depth, **vars(old))) for depth in (None, 0, 1)}
    assert len(used) == 3


def test_names_and_order_in_the_code_do_not_count():
    @dataclass
    class Renamed:
        text: str
        direction: object
        size: object

        _form = Form("Weight", "size direction label", held_in={"label": "text"})

    assert fingerprint(Renamed("soil", None, 3)) == fingerprint(yl.Weight(3, label="soil"))
    assert fingerprint(Renamed("rock", None, 3)) != fingerprint(yl.Weight(3, label="soil"))


def test_an_attribute_that_no_form_knows_counts():
    class Tagged(yl.Hinge):
        def __init__(self, tag):
            super().__init__((0, 0))
            self.tag = tag

    assert len({fingerprint(each) for each in (Tagged(None), Tagged(1), yl.Hinge((0, 0)))}) == 3
