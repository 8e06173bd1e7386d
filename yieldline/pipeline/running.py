"""Run a derivation's module without writing it to a file."""

import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any

from yieldline.storage.cache import digest

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation


def module_of(derivation: "Derivation") -> Any:
    """The generated module of a derivation."""
    from yieldline.codegen.python.module import python_module

    return from_source(python_module(derivation))


def from_source(source: str) -> ModuleType:
    """The module that has this text. Each text is run once."""
    name = f"_yieldline_{digest(source)[:16]}"
    if name not in sys.modules:
        sys.modules[name] = module = ModuleType(name)
        exec(compile(source, name, "exec"), vars(module))
    return sys.modules[name]
