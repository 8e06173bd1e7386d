"""The layers of the project, and its tables of kinds."""

import typing

import pytest
from support import ROOT, imports

import yieldline as yl
from yieldline.codegen.figure.figure import _DRAWERS
from yieldline.codegen.figure.sketches import _SKETCHERS
from yieldline.derivations.bodies.kinds import FIELDS, MECHANISMS
from yieldline.derivations.dispatch import entry_for
from yieldline.derivations.language.parts import Load
from yieldline.derivations.second_opinion import loads as second_loads
from yieldline.derivations.terms import loads, records
from yieldline.derivations.work.term_work import _RULES

ENGINE = """
    errors display dispatch estimates processes
    limits worker algebra
    logic
    language precision
    minimiser second_opinion
    terms
    geometry
    work
    bodies.blocks bodies.slabs bodies.frames bodies.plugs
    bodies.fields
    bodies moments
    derivation finding
    checking
    bracket
"""
CODEGEN = """
    templates notation
    brevity
    document program
    figure
    text latex
    python
    export
    web
"""
FRONT = """
    empirical extras mechanisms generated
    storage units
    pipeline starters
    formulas
    searches
    tables reports notebook
    cli
    launch
    __main__
"""
# From the bottom up. Each part may import those of earlier rows, and so no two import each other.
LAYERS = [
    [prefix + name for name in row.split()]
    for prefix, rows in (("derivations.", ENGINE), ("codegen.", CODEGEN), ("", FRONT))
    for row in rows.strip().splitlines()
]
LEVELS = {part: level for level, row in enumerate(LAYERS) for part in row}


def part_of(module):
    """The most specific part that holds a module, or None."""
    return max((p for p in LEVELS if f"{module}.".startswith(f"{p}.")), key=len, default=None)


def sources():
    for folder in ("derivations", "codegen", "yieldline"):
        for path in (ROOT / folder).rglob("*.py"):
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removeprefix("yieldline.")
            # The front door imports everything, and the other two hold nothing.
            if name not in ("__init__", "derivations.__init__", "codegen.__init__"):
                yield name, path


def test_every_package_has_a_layer_and_imports_only_lower_ones():
    upwards = set()
    for name, path in sources():
        own = part_of(name)
        assert own, f"{name} has no layer"
        used = {part_of(m.removeprefix("yieldline.")) for m in imports(path) if "yieldline." in m}
        upwards |= {(own, other) for other in used - {own, None} if LEVELS[other] >= LEVELS[own]}
    assert upwards == set()


@pytest.mark.parametrize(
    ("pattern", "allowed"),
    [("mechanisms/*.py", ("yieldline.mechanisms._",)), ("generated/*.py", ())],
)
def test_the_catalogue_uses_public_names_and_its_modules_none(pattern, allowed):
    public = {"yieldline", *(f"yieldline.{name}" for name in yl.__all__)} if allowed else set()
    used = {name for path in ROOT.glob(pattern) for name in imports(path)}
    assert used
    assert [
        n for n in used - public if n.startswith("yieldline") and not n.startswith(allowed)
    ] == []


def test_the_engine_knows_no_mechanism_by_name():
    names = [path.stem for path in ROOT.glob("mechanisms/[a-z]*.py")]
    for pattern in ("derivations/**/*.py", "codegen/**/*.py", "codegen/**/*.jinja"):
        for path in ROOT.glob(pattern):
            assert not [name for name in names if name in path.read_text(encoding="utf-8")], path


def test_every_kind_of_load_is_read_on_both_roads():
    assert set(typing.get_args(Load)) == set(loads._READERS) == set(second_loads._READERS)


def test_every_kind_of_body_has_a_drawer():
    assert {*MECHANISMS, *FIELDS} == set(_DRAWERS) == set(_SKETCHERS)


def test_every_kind_of_term_has_a_rule():
    kinds = {*records.Term.__subclasses__(), *records.Dissipating.__subclasses__()}
    assert kinds - {records.Dissipating} == set(_RULES)


def test_an_unknown_kind_falls_through_to_nothing():
    with pytest.raises(LookupError, match="no entry for a str"):
        entry_for(loads._READERS, "wind")


def test_a_subclass_of_a_load_is_read_as_that_load():
    class Snow(yl.Pressure):
        pass

    b, c, p = yl.length("b", "side"), yl.stress("c", "cohesion"), yl.stress("p", "load")
    upper = yl.Block([(0, 0), (b, 0), (b, 2 * b), (0, 2 * b)], moves=(1, 0))
    lower = yl.Block([(0, 0), (b, 0), (b, -b), (0, -b)])
    load = Snow(p, on=[(0, 0), (0, 2 * b)])
    sliding = yl.Mechanism(upper, lower, material=yl.Tresca(c).plane_strain(), load=load)
    assert yl.derive(sliding, time_limit=None).value == c / 2
