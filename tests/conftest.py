import functools
import subprocess
import sys

import pytest

from yieldline import derive


@pytest.fixture(scope="session")
def derived():
    """A catalogue mechanism's derivation, made once in each test process."""
    return functools.cache(derive)


@pytest.fixture
def cli(tmp_path):
    """Run the command in a temporary folder, as a user would."""

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, "-m", "yieldline", *map(str, arguments)],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            timeout=280,
        )
        assert "Traceback" not in done.stderr
        return done

    return run
