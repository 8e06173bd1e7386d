"""A folder for results that are slow to make. It may be deleted at any time."""

import os
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path


def place(name: str) -> Path:
    return Path(os.environ.get("YIELDLINE_CACHE") or user_cache_path("yieldline", False)) / name


def stored(name: str, text: str) -> Path | None:
    """The file that holds the text, or None if the folder cannot be written to."""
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
