"""The generated module of any mechanism."""

import dis
from collections.abc import Mapping
from importlib import import_module
from os import PathLike
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import FaultWarning, InputError, held_warnings, warn
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.pipeline.running import from_source, module_of
from yieldline.storage.cache import digest, engine_digest, recall, remember
from yieldline.storage.declarations import NamedDeclaration, catalogue, load_declaration

if TYPE_CHECKING:
    from yieldline.derivations.language.mechanism import Declaration

    pass


Source: TypeAlias = "str | PathLike[str] | Declaration | Derivation | ModuleType"


def module_for(target: Source, time_limit: float | None = TIME_LIMIT) -> Any:
    """The generated module of a catalogue name, a file, a declaration or a derivation."""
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
        return from_source(_source_for(load_declaration(target), time_limit))
    from yieldline.derivations.derivation import Derivation
    from yieldline.pipeline.derive import derive

    if isinstance(target, Derivation):
        return module_of(target)
    return module_of(derive(target, time_limit=time_limit))


def _source_for(found: NamedDeclaration, time_limit: float | None) -> str:
    """The module of a user's file, derived again only if the file or the engine has changed."""
    from yieldline.derivations.language.fingerprint import fingerprint

    assert found.path
    # The file has run, so the fingerprint covers whatever it imports or reads.
    stated = (found.path.read_bytes(), fingerprint(found.declaration), time_limit)
    slot, key = digest(str(found.path.resolve()), found.name), digest(engine_digest(), *stated)
    if (source := recall(f"formula_{slot}.txt", key)) is None:
        from yieldline.codegen.python.module import python_module
        from yieldline.pipeline.derive import derive_named

        try:
            with held_warnings() as raised:
                source = python_module(derive_named(found, time_limit))
        finally:
            warn(*raised)
        # From the cache, the result of a fault would come without its warning.
        if not any(isinstance(each, FaultWarning) for each in raised):
            remember(f"formula_{slot}.txt", key, source)
    return source


def unmet_notes(module: Any) -> tuple[str, ...]:
    """A sentence for each declared load, bar or joint that takes no part in the result."""
    return tuple(getattr(module, "_UNMET", ()))


def cancelled_inputs(namespace: Mapping[str, Any]) -> list[str]:
    """The inputs of a module on which its load does not depend."""
    if "_CANCELLED" in namespace:
        return list(namespace["_CANCELLED"])
    # Version 0.1.0 kept no list. There they are those with a default of 1 that no regime reads.
    operands = (step.argval for step in dis.get_instructions(namespace["_regimes"]))
    read = {name for each in operands for name in (each if isinstance(each, tuple) else [each])}
    defaults = namespace["load"].__kwdefaults__ or {}
    return [name for name, value in defaults.items() if value == 1 and name not in read]
