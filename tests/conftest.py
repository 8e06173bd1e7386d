import functools
import subprocess
import sys

import pytest

from yieldline import derive
from yieldline.reports.checks import check_printed, printed_for
from yieldline.storage.declarations import NamedDeclaration


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("YIELDLINE_CACHE", str(tmp_path_factory.mktemp("cache")))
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
def cli(tmp_path):
    """Run the command in a temporary folder, as a user would.

    A fault in yieldline fails the test, as it does in this process, unless the test `planted` it.
    """

    def run(*arguments, planted=False):
        done = subprocess.run(
            [sys.executable, "-m", "yieldline", *map(str, arguments)],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            timeout=280,
        )
        for sign in ("Traceback", "fault in yieldline", "yieldline itself failed"):
            assert planted or sign not in done.stderr, done.stderr
        return done

    return run
