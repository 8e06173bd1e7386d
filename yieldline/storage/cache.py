"""A folder for results that are slow to make. It may be deleted at any time."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.resources import files
from pathlib import Path

from platformdirs import user_cache_path

_LIBRARIES = ("sympy", "mpmath", "nlopt", "numpy", "scipy", "shapely", "python-flint", "z3-solver")
# Set in the environment, so that it reaches the processes of a command.
_FRESH = "YIELDLINE_FRESH"


def place(name: str) -> Path:
    return Path(os.environ.get("YIELDLINE_CACHE") or user_cache_path("yieldline", False)) / name


def store(name: str, text: str | bytes) -> Path | None:
    """Keep a text in the cache.

    The file that holds the text, or None if the folder cannot be written to.
    """
    path, data = place(name), text.encode() if isinstance(text, str) else text
    draft = path.with_name(f".{name}.{os.getpid()}.tmp")
    try:
        if not (path.is_file() and path.read_bytes() == data):
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            draft.write_bytes(data)
            draft.replace(path)
    except OSError:
        return None
    finally:
        with suppress(OSError):
            draft.unlink()
    return path


def digest(*parts: object) -> str:
    """A hash of some values."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


@cache
def engine_digest() -> str:
    """Changes with any source that derives or writes a module, and with what that runs on."""
    from importlib.metadata import version

    folders = [Path(str(files(f"yieldline.{name}"))) for name in ("derivations", "codegen")]
    paths = [p for f in folders for kind in ("*.py", "*.jinja") for p in sorted(f.rglob(kind))]
    paths += sorted(Path(str(files("yieldline.pipeline"))).glob("*.py"))
    sources = hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()
    return digest(sys.version, *map(version, _LIBRARIES), sources)


def remember(name: str, key: str, data: bytes) -> None:
    """Keep some bytes under a name, sealed with a key."""
    store(name, _seal(key, data) + b"\n" + data)


def _seal(key: str, data: bytes) -> bytes:
    return hashlib.sha256(key.encode() + data).hexdigest().encode()


def recall(name: str, key: str) -> bytes | None:
    """What was last remembered under this name, if it is whole and had this key."""
    try:
        seal, _, data = place(name).read_bytes().partition(b"\n")
    except OSError:
        return None
    return data if seal == _seal(key, data) and not os.environ.get(_FRESH) else None


@contextmanager
def passed_over(is_fresh: bool) -> Iterator[None]:
    """If `is_fresh`, a context in which nothing is recalled."""
    is_ours = is_fresh and not os.environ.get(_FRESH)
    os.environ.update({_FRESH: "1"} if is_ours else {})
    try:
        yield
    finally:
        if is_ours:
            del os.environ[_FRESH]
