"""Compile the source of a function with Numba, and keep the result in the cache."""

import hashlib
import sys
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
    return njit(signature, cache=bool(path), **options)(vars(home)[function])
