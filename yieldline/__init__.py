"""Symbolic derivation of collapse loads for the plastic analysis of concrete."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from yieldline._public import *  # noqa: F403

__all__ = [
    "Bar",
    "DerivationError",
    "Force",
    "InputError",
    "Lowest",
    "Mechanism",
    "ModifiedCoulomb",
    "Pressure",
    "Printed",
    "SmearedSteel",
    "YieldLine",
    "angle",
    "area",
    "derive",
    "force",
    "group",
    "length",
    "minimise",
    "quantity",
    "ratio",
    "stress",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that importing a generated module does not import SymPy.
    if name in __all__:
        return getattr(import_module("yieldline._public"), name)
    raise AttributeError(f"module 'yieldline' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
