"""The released version, which some benchmarks take as their peer."""

import io
import subprocess
import tarfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "6cd23e9"


def unpack_release(folder: Path) -> Path:
    """Put the release's tree in a folder, from which Python can then import it."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="fully_trusted")
    return folder
