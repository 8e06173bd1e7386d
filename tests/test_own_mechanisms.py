"""What a user's own declaration meets: starters, held loads, limits, the cache and Ctrl-C."""

import json
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest
import sympy as sp
from support import ROOT

import yieldline as yl
from yieldline.formulas import modules
from yieldline.pipeline import derive as pipeline
from yieldline.pipeline import recalling
from yieldline.pipeline.running import module_of
from yieldline.starters import KINDS, start
from yieldline.storage import cache

W, P = yl.force("W", "weight"), yl.force("P", "force")
T = yl.force("T", "yield force")
x = yl.ratio("x", "how far the weight sinks", between=(1, 2))
STARTED = {
    "lines": ({"A": 1, "f_c": 30, "T": 3}, math.sqrt(3 * 27)),
    "blocks": ({"a": 9, "b": 1, "h": 1, "f_c": 30, "f_y": 300, "rho": 0.01}, math.sqrt(3 * 27)),
    "field": ({"f_c": 30, "f_y": 300, "rho": 0.01}, math.sqrt(3 * 27)),
    "slab": ({"a": 1, "m": 1, "i": 1}, 6 + 4 * math.sqrt(2)),
    "frame": ({"L": 1, "M": 1, "i": 1}, 6 + 4 * math.sqrt(2)),
    "material": ({"f_c": 32, "f_t": 2}, math.sqrt(32 * 2) / 2),
    "paper": ({"A": 1, "f_c": 30, "T": 3}, math.sqrt(3 * 27)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_starter_gives_its_known_load(kind, tmp_path):
    start(kind, tmp_path / "mine.py")
    inputs, expected = STARTED[kind]
    assert modules.module_for(tmp_path / "mine.py", None).load(**inputs) == pytest.approx(expected)


def test_new_overwrites_nothing_and_suggests_a_kind(cli, tmp_path):
    (tmp_path / "mine.py").write_text("work")
    assert "exists already" in cli("new", "slab", "mine.py").stderr
    assert (tmp_path / "mine.py").read_text() == "work"
    assert "Did you mean 'slab'" in cli("new", "slabs", "other.py").stderr


def held(sinks, **variables):
    """A weight that sinks, held by a bar and by the force."""
    parts = yl.Bar(yield_force=T, stretch=1), yl.Force(W, moves=sinks)
    return yl.Mechanism(*parts, load=yl.Force(P, moves=-1), **variables)


def test_the_greatest_of_the_forces_that_hold_a_body_governs():
    ways = {"far": held(x, maximise_over=[x]), "fixed": held(3 * T / W, maximise_over=[])}
    result = yl.derive(yl.Greatest(ways), time_limit=None)
    assert result.bound == "unsafe lower bound"
    assert [result.value.subs({W: w, T: 10}) for w in (1, 100)] == [20, 190]
    assert module_of(result).load(W=[1, 100], T=10).tolist() == [20, 190]


def test_loads_that_drive_and_that_hold_are_not_confused():
    with pytest.raises(yl.InputError, match="holds the body, use `maximise_over`"):
        yl.derive(held(x, minimise_over=[x]), time_limit=None)
    with pytest.raises(yl.InputError, match="compete in Greatest"):
        yl.Lowest({"one": held(x, maximise_over=[x])})
    with pytest.raises(yl.InputError, match="not both"):
        held(x, minimise_over=[x], maximise_over=[x])


@pytest.mark.parametrize("sides", [5, 7])
@pytest.mark.exhaustive
def test_a_regular_polygon_gives_a_short_formula(sides):
    R, m, p = yl.length("R", "outer radius"), yl.force("m", "moment"), yl.stress("p", "load")
    corners = [yl.towards(2 * k * sp.pi / sides, R) for k in range(sides)]
    panels = yl.Panel([(0, 0), *corners[:2]]).around(sides)
    slab = yl.Mechanism(yl.Slab(corners, edges="simple", sagging=m), *panels, load=yl.Pressure(p))
    value = yl.derive(slab, time_limit=None).value
    assert float(value.subs({R: 1, m: 1})) == pytest.approx(6 / math.cos(math.pi / sides) ** 2)
    assert len(str(value)) < 30


def test_an_angle_given_as_a_float_is_read_by_its_slope():
    assert yl.minimise(math.atan(0.75) + x, {x: (0, 1)}, time_limit=None).value == sp.atan("3/4")


def test_too_many_variables_or_mechanisms_are_refused():
    many = sp.symbols("x:17")
    with pytest.raises(yl.InputError, match="There are 17 variables"):
        yl.minimise(sum(many), dict.fromkeys(many, (0, 1)))
    shares = [yl.ratio(str(symbol), "share") for symbol in many]
    with pytest.raises(yl.InputError, match="There are 17 variables"):
        yl.derive(held(sum(shares), maximise_over=shares))
    with pytest.raises(yl.InputError, match="There are 257 mechanisms"):
        yl.derive(yl.Greatest({str(n): held(n, maximise_over=[]) for n in range(257)}))


def test_an_expression_with_too_many_branches_is_minimised_numerically():
    places = sp.symbols("a:9")
    spread = sum(abs(x - a) for a in places)
    found = yl.minimise(spread, {x: (0, 8)}, dict.fromkeys(places, (0, 8)), time_limit=None)
    assert "more than 256 smooth branches" in found.note
    assert found.evaluate(**{f"a{n}": n for n in range(9)}) == pytest.approx(20)


def test_a_file_is_derived_again_only_after_a_change(tmp_path, monkeypatch):
    calls, derived = [], pipeline.derive_named
    monkeypatch.setattr(pipeline, "derive_named", lambda *given: calls.append(1) or derived(*given))
    monkeypatch.setenv("YIELDLINE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    path, neighbour = tmp_path / "tie.py", tmp_path / "tie_sizes.py"
    text = "from yieldline import *\nfrom tie_sizes import n\n"
    text += "T, P = force('T', 'T'), force('P', 'P')\n"
    path.write_text(text + "tie = Mechanism(Bar(yield_force=T, stretch=n), load=Force(P, moves=1))")
    neighbour.write_text("n = 2")

    def used():
        return modules.module_for(path, None).load(T=1), len(calls)

    assert [used(), used()] == [(2, 1), (2, 1)]
    path.write_text(path.read_text().replace("moves=1", "moves=2"))
    assert used() == (1, 2)
    neighbour.write_text("n = 8")
    assert used() == (4, 3)
    for kept in (tmp_path / "cache").iterdir():
        kept.write_bytes(kept.read_bytes()[:-50])
    assert [used(), used()] == [(4, 4), (4, 4)]
    monkeypatch.setattr(recalling, "engine_digest", lambda: "another engine")
    assert used() == (4, 5)


def test_any_change_to_the_engine_changes_its_digest(tmp_path, monkeypatch):
    for name in ("derivations", "codegen"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("*.pyc"))
    monkeypatch.setattr(cache, "files", lambda package: tmp_path / package.split(".")[1])
    digests = [cache.engine_digest.__wrapped__(), cache.engine_digest.__wrapped__()]
    for name in ("derivations/minimiser/roots.py", "codegen/python/module.py.jinja"):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes() + b"\n")
        digests.append(cache.engine_digest.__wrapped__())
    assert digests[0] == digests[1]
    assert len(set(digests)) == 3


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGINT for one process")
@pytest.mark.parametrize(
    ("command", "workers"),
    [("derive disk_cracked --out out", 1), ("appendix disk_cracked slope_fan -o out.tex", 3)],
)
def test_ctrl_c_leaves_no_worker_and_no_file(command, workers, tmp_path):
    """Only the first process gets the signal, so each worker must be ended on purpose."""
    arguments = [sys.executable, "-m", "yieldline", *command.split()]
    # A background job's shell ignores the signal, and its children would inherit that.
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with psutil.Popen(
        arguments, cwd=tmp_path, stderr=subprocess.PIPE, text=True, preexec_fn=heeding
    ) as process:
        children = []
        while len(children) < min(workers, os.cpu_count()) and process.poll() is None:
            time.sleep(0.2)
            children = [c for c in process.children(recursive=True) if c.cpu_times().user > 1]
        children = process.children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=20)[1]
    assert children
    assert process.returncode != 0
    left = psutil.wait_procs(children, timeout=5)[1]
    assert [child for child in left if child.status() != psutil.STATUS_ZOMBIE] == []
    assert list(tmp_path.iterdir()) == []


H, c = yl.length("H", "height"), yl.stress("c", "cohesion")
gamma = yl.quantity("gamma", "weight", force=1, length=-3)


def test_the_ground_goes_on_past_its_last_point():
    beta = yl.angle("beta", "slope of the slip line", between=(0, sp.pi / 2))
    cut = yl.Mechanism(
        yl.Block([(0, 0), (H * sp.cot(beta), H), (0, H)], moves=yl.towards(sp.pi + beta)),
        surface=[(0, 0), (0, H), (H / 2, H)],
        material=yl.Tresca(c).plane_strain(),
        load=yl.Weight(gamma),
        minimise_over=[beta],
    )
    assert yl.derive(cut, time_limit=None).value == 4 * c / H


def test_a_face_that_always_passes_the_end_of_the_surface_is_a_yield_line():
    post = yl.Mechanism(
        yl.Block([(0, -H), (H, -H), (H, H), (0, H)], moves=(0, 1)),
        surface=[(0, 0), (0, H), (H, H), (H, 0)],
        free=[[(0, -H), (H, -H)]],
        material=yl.Tresca(c).plane_strain(),
        thickness=H,
        load=yl.Force(P, at=(H / 2, H), direction=(0, 1)),
    )
    assert yl.derive(post, time_limit=None).value == 2 * c * H**2


def test_a_bar_may_lie_in_the_surface_and_stick_out_but_not_pass_where_lines_meet():
    def pulled(*blocks, height):
        return yl.Mechanism(
            yl.Block([(-H, 0), (0, 0), (0, 2 * H), (-H, 2 * H)]),
            *(yl.Block([(0, y), (H, y), (H, top), (0, top)], moves=(1, 0)) for y, top in blocks),
            yl.Bar(yield_force=T, along=[(-5 * H, height), (5 * H, height)]),
            material=yl.SquareLocus(c).plane_stress(),
            thickness=H,
            load=yl.Force(P, at=(H, H / 2), direction=(1, 0)),
        )

    assert yl.derive(pulled((0, 2 * H), height=0), time_limit=None).value == T
    with pytest.raises(yl.InputError, match="where yield lines meet"):
        yl.derive(pulled((0, H), (H, 2 * H), height=H), time_limit=None)


def test_a_misspelt_argument_is_named(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text("import yieldline as yl\nm = yl.Mechanism(load=[], minimize_over=[])")
    with pytest.raises(yl.InputError, match="Did you mean 'minimise_over'"):
        yl.derive(path)


MISPLACED = r"""
import yieldline as yl

b, f_c = yl.length("b", "side"), yl.stress("f_c", "strength")
P, T = yl.force("P", "push"), yl.force("T", "dead load")
cube = yl.Mechanism(
    yl.Block([(0, 0), (b, 0), (b, b), (0, b)], moves=(1, 0)),
    *(yl.Force(T, at=(0, y), direction=(1, 0), label='a "\\n" load') for y in (b, -b)),
    body=[(0, -b), (b, -b), (b, b), (0, b)],
    material=yl.SquareLocus(f_c).plane_stress(),
    thickness=b,
    load=yl.Force(P, at=(b / 2, b), direction=(1, 0)),
)
"""


def test_a_load_that_is_left_out_is_named_wherever_a_result_is_shown(cli, tmp_path):
    path, rows = tmp_path / "cube.py", tmp_path / "rows.csv"
    path.write_text(MISPLACED)
    rows.write_text("b,f_c,T\n2,3,1\n")
    note = r"""Left out: 'a "\n" load' at (0, −b) lies on no block. Check its place."""

    done = cli("eval", path, "b=2", "f_c=3", "T=1", "--json")
    # Sliding takes f_c b²/2, and one T helps.
    assert json.loads(done.stdout) == {"load": 5, "regime": 1, "optimum": {}}
    assert done.stderr.strip() == note
    assert yl.table(path, rows).notes == (note,)
    with pytest.warns(UserWarning, match=re.escape(note)):
        assert yl.solve(path, b=2, f_c=3, T=1).load == 5
