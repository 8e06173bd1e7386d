import functools
import os
import subprocess
import sys

import pytest

from yieldline import derive
from yieldline.cli import main, parallel
from yieldline.pipeline import derive as pipeline
from yieldline.reports import checks
from yieldline.reports.checks import check_printed, printed_for
from yieldline.storage.declarations import NamedDeclaration, catalogue

# The tests run side by side, so NumPy's own threads would only wait for each other.
os.environ.setdefault("OMP_NUM_THREADS", "1")


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("YIELDLINE_CACHE", str(tmp_path_factory.mktemp("cache")))
        # The width that the manual's examples are shown at.
        patch.setenv("COLUMNS", "100")
        yield


@pytest.fixture(scope="session")
def derived():
    """A catalogue mechanism's derivation, made once in each test process."""
    return functools.cache(derive)


@pytest.fixture(scope="session")
def findings(derived):
    @functools.cache
    def of_mechanism(name):
        return check_printed(lambda: derived(name), printed_for(NamedDeclaration(name, None)), None)

    return of_mechanism


@pytest.fixture(scope="session")
def shared(tmp_path_factory, worker_id):
    """A folder that all processes of this run see."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "shared"
    folder.mkdir(exist_ok=True)
    return folder


@pytest.fixture
def cli(tmp_path, tmp_path_factory, monkeypatch, capsys, derived):
    """Run the command in a temporary folder, as a user would.

    It runs in this process, which saves the imports, unless it is to be `fresh`. A fault in
    yieldline fails the test, unless the test `planted` it.
    """

    # A result that another test has left must not stand in for this one's.
    monkeypatch.setenv("YIELDLINE_CACHE", str(tmp_path_factory.mktemp("cache")))

    def in_place(arguments):
        def shared_derivation(found, time_limit, derive_named=pipeline.derive_named):
            if found.path is None and found.name in catalogue() and found.description:
                with pytest.MonkeyPatch.context() as patch:
                    patch.setattr(pipeline, "derive_named", derive_named)
                    return derived(found.name)
            return derive_named(found, time_limit)

        with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as ended:
            patch.chdir(tmp_path)
            patch.setattr(sys, "argv", ["yieldline", *arguments])
            patch.setattr(parallel, "_SECONDS_EACH", None)
            patch.setattr(parallel, "_MOST_AT_ONCE", 1)
            for user in (pipeline, checks) if "--time-limit" not in arguments else ():
                patch.setattr(user, "derive_named", shared_derivation)
            main()
        return subprocess.CompletedProcess(arguments, ended.value.code, *capsys.readouterr())

    def apart(arguments):
        command = [sys.executable, "-m", "yieldline", *arguments]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=280
        )

    def run(*arguments, planted=False, fresh=False):
        done = (apart if planted or fresh else in_place)([*map(str, arguments)])
        for sign in ("Traceback", "fault in yieldline", "yieldline itself failed"):
            assert planted or sign not in done.stderr, done.stderr
        return done

    return run
