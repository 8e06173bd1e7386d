"""The generated module of any mechanism."""

import hashlib
import sys
from importlib import import_module
from os import PathLike
from types import ModuleType
from typing import TYPE_CHECKING, Any

from yieldline.derivations.errors import InputError
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.loading import catalogue

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation


def module_for(target: Any, time_limit: float | None = TIME_LIMIT) -> Any:
    """For a name in the catalogue, a file, a declaration, a derivation or a module."""
    if isinstance(target, ModuleType):
        if not hasattr(target, "DIMENSIONS"):
            raise InputError(
                f"{target.__name__} is no formula module of this version. "
                "Write it again with `yieldline derive --out`."
            )
        return target
    if isinstance(target, str | PathLike) and str(target) in catalogue():
        return import_module(f"yieldline.generated.{target}")
    from yieldline.derivations.derivation import Derivation
    from yieldline.deriving import derive

    is_derived = isinstance(target, Derivation)
    return module_of(target if is_derived else derive(target, time_limit=time_limit))


def module_of(derivation: "Derivation") -> Any:
    from yieldline.codegen.module import python_module

    return from_source(python_module(derivation))


def from_source(source: str) -> ModuleType:
    name = f"_yieldline_{hashlib.sha256(source.encode()).hexdigest()[:16]}"
    if name not in sys.modules:
        sys.modules[name] = module = ModuleType(name)
        exec(compile(source, name, "exec"), vars(module))
    return sys.modules[name]
