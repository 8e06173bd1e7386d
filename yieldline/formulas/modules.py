"""The generated module of any mechanism."""

import dis
from collections.abc import Mapping
from importlib import import_module
from os import PathLike
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

from yieldline.derivations.errors import InputError
from yieldline.derivations.worker import TIME_LIMIT
from yieldline.pipeline.recalling import recalled_derivation, remembered
from yieldline.pipeline.running import from_source, module_of
from yieldline.storage.declarations import NamedDeclaration, catalogue, load_declaration

if TYPE_CHECKING:
    from yieldline.derivations.derivation import Derivation
    from yieldline.derivations.language.mechanism import Declaration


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
    return module_of(derivation_for(target, time_limit))


def derivation_for(target: Source, time_limit: float | None) -> "Derivation":
    """From the cache, if the target is a name or a file."""
    if isinstance(target, ModuleType):
        raise InputError(f"{target.__name__} holds no derivation. Give its declaration instead.")
    if isinstance(target, str | PathLike):
        return recalled_derivation(load_declaration(target), time_limit)
    from yieldline.derivations.derivation import Derivation
    from yieldline.pipeline.derive import derive

    return target if isinstance(target, Derivation) else derive(target, time_limit=time_limit)


def _source_for(found: NamedDeclaration, time_limit: float | None) -> str:
    """The module of a user's file, derived again only if the file or the engine has changed."""

    def written() -> str:
        from yieldline.codegen.python.module import python_module

        return python_module(recalled_derivation(found, time_limit))

    return remembered("formula", found, time_limit, written)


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
