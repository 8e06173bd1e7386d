"""A folder for results that are slow to make. It may be deleted at any time."""

import hashlib
import os
import sys
from contextlib import suppress
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from platformdirs import user_cache_path

_LIBRARIES = ("sympy", "mpmath", "numpy", "scipy", "shapely", "python-flint", "z3-solver")


def place(name: str) -> Path:
    return Path(os.environ.get("YIELDLINE_CACHE") or user_cache_path("yieldline", False)) / name


def store(name: str, text: str) -> Path | None:
    """Keep a text in the cache.

    The file that holds the text, or None if the folder cannot be written to.
    """
    path, data = place(name), text.encode()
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


def engine_digest() -> str:
    """Changes with any source that derives or writes a module, and with what that runs on."""
    folders = [Path(str(files(f"yieldline.{name}"))) for name in ("derivations", "codegen")]
    paths = [p for f in folders for kind in ("*.py", "*.jinja") for p in sorted(f.rglob(kind))]
    paths += sorted(Path(str(files("yieldline.pipeline"))).glob("*.py"))
    return digest(sys.version, *map(version, _LIBRARIES), *(path.read_bytes() for path in paths))


def remember(name: str, key: str, text: str) -> None:
    """Keep a text under a name, sealed with a key."""
    store(name, f"{digest(key, text)}\n{text}")


def recall(name: str, key: str) -> str | None:
    """The text last remembered under this name, if it is whole and had this key."""
    try:
        seal, _, text = place(name).read_bytes().decode().partition("\n")
    except (OSError, UnicodeError):
        return None
    return text if seal == digest(key, text) else None
