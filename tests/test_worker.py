"""A bug is never passed over, and time is processor time. No test here reads a clock."""

import math
import os
import signal
import subprocess
import sys
import time
import warnings
from contextlib import suppress
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import psutil
import pytest

from yieldline.cli import parallel
from yieldline.derivations import worker
from yieldline.derivations.errors import (
    BackstopWarning,
    DerivationError,
    FaultWarning,
    UndecidedError,
    warn,
)
from yieldline.derivations.worker import Worker

# The jobs are sent by name, so a worker imports this file. SymPy would make that slow.


def spin(seconds=math.inf):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass


def nested(job, *args):
    with Worker(1000) as inner:
        return inner.run(job, *args)


def buggy():
    raise NameError("planted")


def fall_back(target):
    if target == "slow":
        spin()
    if target == "buggy":
        with suppress(UndecidedError):
            nested(buggy)
    return target


def run(limit, job, *args):
    with Worker(limit) as each:
        return each.run(job, *args)


def test_a_job_that_sleeps_does_not_run_out_of_time():
    assert run(0.3, time.sleep, 1) is None


@pytest.mark.parametrize("job", [(spin,), (nested, spin)], ids=["itself", "in a child"])
def test_a_job_that_spins_runs_out_of_time_and_the_next_is_served(job):
    with Worker(0.3) as each:
        with pytest.raises(UndecidedError, match=r"time limit of 0\.3 s"):
            each.run(*job)
        assert each.run(abs, -2) == 2


def test_a_late_look_does_not_save_a_job_that_took_too_long(monkeypatch):
    monkeypatch.setattr(worker, "_POLL_SECONDS", 100)
    with pytest.raises(UndecidedError, match="time limit"):
        run(0.05, spin, 0.1)


def test_a_process_that_stands_still_is_ended(monkeypatch):
    monkeypatch.setattr(worker, "_IDLE_SECONDS", 0.3)
    with pytest.warns(BackstopWarning), pytest.raises(UndecidedError, match="stood still"):
        run(60, time.sleep, 1000)


@pytest.mark.skipif(os.name == "nt", reason="on Windows this takes the wall clock's backstop")
def test_an_orphan_ends_even_in_a_call_that_holds_the_interpreter():
    job = (
        "import yieldline.derivations.worker as w\n"
        "w._ORPHAN_SECONDS = 0\n"
        "with w._ending_after(0.1): sum(range(10**18))"
    )
    done = subprocess.run([sys.executable, "-c", job], timeout=200)
    assert done.returncode == -signal.SIGXCPU


def test_a_worker_ends_when_its_parent_is_killed():
    job = (
        "import os, time; from yieldline.derivations.worker import Worker\n"
        "with Worker(1000) as w: print(w.run(os.getpid), flush=True); w.run(time.sleep, 1000)"
    )
    with subprocess.Popen([sys.executable, "-c", job], stdout=subprocess.PIPE) as parent:
        orphan = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    for _ in range(2000):
        try:
            status = orphan.status()
        except psutil.NoSuchProcess:
            status = psutil.STATUS_DEAD
        if status in (psutil.STATUS_DEAD, psutil.STATUS_ZOMBIE):
            break
        time.sleep(0.05)
    assert status in (psutil.STATUS_DEAD, psutil.STATUS_ZOMBIE)


@pytest.mark.parametrize(
    "call", [(None, buggy), (60, buggy), (60, nested, buggy)], ids=["in place", "apart", "nested"]
)
def test_a_bug_warns_with_its_traceback(call):
    with pytest.warns(FaultWarning, match="planted") as raised, pytest.raises(UndecidedError):
        run(*call)
    (warning,) = raised
    assert "in buggy" in warning.message.trace


def test_a_bug_fails_a_test_that_does_not_expect_it():
    with pytest.raises(FaultWarning):
        run(60, fall_back, "buggy")


def test_a_crash_warns():
    with pytest.warns(FaultWarning, match="crashed"), pytest.raises(UndecidedError):
        run(60, os._exit, 3)


def test_a_backstop_is_passed_on():
    with pytest.warns(BackstopWarning, match="too slow"):
        run(60, warn, BackstopWarning("too slow"))


def test_one_time_out_does_not_stop_the_others(monkeypatch):
    monkeypatch.setattr(parallel, "_SECONDS_EACH", 0.3)
    slow, quick = parallel.in_parallel(fall_back, ["slow", "quick"])
    assert isinstance(slow.outcome, DerivationError)
    assert "time limit" in str(slow.outcome)
    assert quick.outcome == "quick"


def test_a_symbolic_result_that_fails_verification_warns(monkeypatch):
    import sympy as sp

    from yieldline import minimise
    from yieldline.derivations.minimiser import pipeline

    def spoilt(problem, symbolically=pipeline.minimise_symbolically):
        found = symbolically(problem)
        return replace(found, regimes=tuple(replace(r, value=r.value + 1) for r in found.regimes))

    monkeypatch.setattr(pipeline, "minimise_symbolically", spoilt)
    x = sp.Symbol("x")
    with pytest.warns(FaultWarning, match="failed verification"):
        found = minimise(x**2 + 2, {x: (1, 2)}, time_limit=None)
    assert (found.kind, found.evaluate()) == ("numerical", pytest.approx(3, rel=1e-9))


def proved_with_clocks(monkeypatch, processor_step, starved):
    """Whether x² + 1 < 0 is refuted, if the first checks are `starved` until the timer rings."""
    import sympy as sp
    import z3

    from yieldline.derivations.logic import prover
    from yieldline.derivations.logic.conditions import Sign
    from yieldline.derivations.logic.ranges import Range

    prover.reset_prover()
    checks, check = count(), z3.Solver.check
    monkeypatch.setattr(
        z3.Solver, "check", lambda self: z3.unknown if next(checks) < starved else check(self)
    )
    wall, processor = count(step=1000), count(step=processor_step)
    clocks = SimpleNamespace(perf_counter=wall.__next__, thread_time=processor.__next__)
    monkeypatch.setattr(prover, "time", clocks)
    x = sp.Symbol("x", real=True)
    return prover.decide(Sign(-(x**2) - 1, ">"), {x: Range()}).impossible


def test_a_proof_that_was_starved_of_time_is_tried_again(monkeypatch):
    with warnings.catch_warnings(action="error"):
        assert proved_with_clocks(monkeypatch, processor_step=0.1, starved=5)


def test_a_proof_that_used_its_time_is_reported(monkeypatch):
    with pytest.warns(BackstopWarning, match="4 s of processor time"):
        assert not proved_with_clocks(monkeypatch, processor_step=5, starved=5)
