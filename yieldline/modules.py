"""The generated module of any mechanism."""

import sys
from importlib import import_module
from os import PathLike
from types import ModuleType
from typing import TYPE_CHECKING, Any

from yieldline.caching import digest, engine_digest, recalled, remember
from yieldline.derivations.errors import FaultWarning, InputError, held_warnings, warn
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.loading import Loaded, catalogue, loaded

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
    if isinstance(target, str | PathLike):
        return from_source(_source_for(loaded(target), time_limit))
    from yieldline.derivations.derivation import Derivation
    from yieldline.deriving import derive

    is_derived = isinstance(target, Derivation)
    return module_of(target if is_derived else derive(target, time_limit=time_limit))


def _source_for(found: Loaded, time_limit: float | None) -> str:
    """The module of a user's file, derived again only if the file or the engine has changed."""
    from yieldline.derivations.fingerprint import fingerprint

    assert found.path
    # The file has run, so the fingerprint covers whatever it imports or reads.
    stated = (found.path.read_bytes(), fingerprint(found.declaration), time_limit)
    slot, key = digest(str(found.path.resolve()), found.name), digest(engine_digest(), *stated)
    if (source := recalled(f"formula_{slot}.txt", key)) is None:
        from yieldline.codegen.module import python_module
        from yieldline.deriving import derived

        try:
            with held_warnings() as raised:
                source = python_module(derived(found, time_limit))
        finally:
            warn(*raised)
        # From the cache, the result of a fault would come without its warning.
        if not any(isinstance(each, FaultWarning) for each in raised):
            remember(f"formula_{slot}.txt", key, source)
    return source


def module_of(derivation: "Derivation") -> Any:
    from yieldline.codegen.module import python_module

    return from_source(python_module(derivation))


def unmet_notes(module: Any) -> tuple[str, ...]:
    """A sentence for each declared load, bar or joint that takes no part in the result."""
    return tuple(getattr(module, "_UNMET", ()))


def from_source(source: str) -> ModuleType:
    name = f"_yieldline_{digest(source)[:16]}"
    if name not in sys.modules:
        sys.modules[name] = module = ModuleType(name)
        exec(compile(source, name, "exec"), vars(module))
    return sys.modules[name]
