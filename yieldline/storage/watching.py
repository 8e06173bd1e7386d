"""Wait for a declaration, or a neighbour that it may import, to be saved."""

import time
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from yieldline.storage.files import is_generated

_POLL_SECONDS = 0.1


def saves(path: Path) -> Iterator[None]:
    """Yields at once, and then each time that the files have changed and come to rest."""
    seen = _state(path)
    while True:
        yield
        # An editor may empty or remove the file on its way to saving it.
        before = seen
        while (now := _state(path)) == seen or now != before or path not in now:
            before = now
            time.sleep(_POLL_SECONDS)
        seen = now


def _state(path: Path) -> dict[Path, tuple[int, int]]:
    """Without the modules that we write ourselves."""
    found = {}
    for each in dict.fromkeys([path, *path.parent.glob("*.py")]):
        with suppress(OSError):
            stamp = (each.stat().st_mtime_ns, each.stat().st_size)
            if each == path or not _is_ours(each, stamp):
                found[each] = stamp
    return found


@lru_cache(maxsize=1024)
def _is_ours(path: Path, stamp: object) -> bool:
    """`stamp` tells a file that has changed from one that is known."""
    return is_generated(path)
