"""Compile the source of a function with Numba, and keep the result in the cache."""

import hashlib
import sys
from contextlib import suppress
from types import ModuleType
from typing import Any

from yieldline.storage.cache import store


def machine_code(source: str, function: str, signature: Any, liberties: set[str]) -> Any:
    """`liberties` are those of LLVM's flags for fast mathematics that may be taken."""
    from numba import njit

    name = f"kernel_{hashlib.sha256(source.encode()).hexdigest()[:24]}"
    # Numba keeps machine code only for a function that has a file and a module.
    path = store(f"{name}.py", source)
    home = sys.modules.setdefault(f"_yieldline_{name}", ModuleType(f"_yieldline_{name}"))
    exec(compile(source, str(path or name), "exec"), vars(home))
    options: Any = {"nogil": True, "error_model": "numpy", "fastmath": liberties}
    if path:
        # A damaged file can fail anywhere in Numba's loader. A fault of our own comes again below.
        with suppress(Exception):
            return njit(signature, cache=True, **options)(vars(home)[function])
        for damaged in path.parent.glob(f"__pycache__/{name}.*"):
            with suppress(OSError):
                damaged.unlink()
    return njit(signature, **options)(vars(home)[function])
