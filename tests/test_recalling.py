"""Results from the cache, and `derive --watch`."""

import os
import signal
import subprocess
import sys
import threading
from functools import partial
from itertools import takewhile
from pathlib import Path

import pytest

from yieldline.pipeline import derive as pipeline

TIE = """
import yieldline as yl
T, P = yl.force("T", "yield force"), yl.force("P", "load")
tie = yl.Mechanism(yl.Bar(yield_force=T, stretch={}), load=yl.Force(P, moves=1))
"""


@pytest.mark.parametrize("command", [("derive",), ("appendix", "-o", "a.tex"), ("eval", "T=1")])
def test_an_unchanged_declaration_is_recalled_and_any_other_derived(
    command, cli, tmp_path, monkeypatch
):
    calls, derive_named = [], pipeline.derive_named
    monkeypatch.setattr(pipeline, "derive_named", lambda *a: calls.append(a) or derive_named(*a))

    def derivations(*more):
        calls.clear()
        done = cli(command[0], "tie.py", *command[1:], *more, "--time-limit", "50")
        assert done.returncode == 0
        return len(calls), done.stdout

    (tmp_path / "tie.py").write_text(TIE.format(2))
    count, first = derivations()
    assert (count, derivations(), derivations("--fresh")) == (1, (0, first), (1, first))
    for entry in Path(os.environ["YIELDLINE_CACHE"]).iterdir():
        entry.write_bytes(entry.read_bytes()[:-9])
    assert derivations() == (1, first)
    (tmp_path / "tie.py").write_text(TIE.format(3))
    assert derivations()[0] == 1


def test_a_watched_file_is_derived_on_each_save_and_an_error_does_not_stop_it(tmp_path):
    file, figure = tmp_path / "tie.py", tmp_path / "tie.svg"
    file.write_text(TIE.format(2))
    command = [sys.executable, "-m", "yieldline", "derive", "tie.py", "T=7", "--watch"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    if sys.platform != "win32":
        # A background job's shell ignores the signal, and its children would inherit that.
        pipes["preexec_fn"] = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        guard = threading.Timer(200, process.kill)
        guard.start()

        def shown():
            return "".join(takewhile(lambda line: not line.startswith("Watching"), process.stdout))

        try:
            assert "P = 2 T" in shown() and "= 14" in figure.read_text("utf-8")
            file.write_text(TIE.format("(("))
            assert "syntax error" in shown()
            file.write_text(TIE.format(30))
            assert "P = 30 T" in shown() and "= 210" in figure.read_text("utf-8")
            if sys.platform != "win32":
                process.send_signal(signal.SIGINT)
                assert process.wait() == 0
        finally:
            guard.cancel()
            process.kill()


def test_only_a_file_can_be_watched(cli):
    done = cli("derive", "beam_shear", "--watch")
    assert (done.returncode, "needs a declaration file" in done.stderr) == (2, True)
