"""Symbolic derivation of collapse loads for the plastic analysis of concrete."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from yieldline.derivations import display as _display
from yieldline.notebook import render as _render

if TYPE_CHECKING:
    from yieldline.derivations.checking.printed import Printed
    from yieldline.derivations.derivation import Derivation
    from yieldline.derivations.errors import DerivationError, InputError
    from yieldline.derivations.language.blocks import Block, Fan, Joint
    from yieldline.derivations.language.concretes import (
        BalandinGeniev,
        Coulomb,
        Crack,
        CrackedConcrete,
        ModifiedCoulomb,
        ParabolicEnvelope,
        SquareLocus,
        Tresca,
    )
    from yieldline.derivations.language.curves import Spiral, crossing, towards
    from yieldline.derivations.language.fields import Design, Moments, StressField, Strips, Zone
    from yieldline.derivations.language.frames import Frame, Hinge, Member
    from yieldline.derivations.language.materials import SurfaceCondition, YieldCondition
    from yieldline.derivations.language.mechanism import Greatest, Lowest, Mechanism
    from yieldline.derivations.language.parts import (
        Bar,
        Couple,
        Force,
        LineLoad,
        Pressure,
        SmearedSteel,
        StrainField,
        Weight,
        YieldLine,
    )
    from yieldline.derivations.language.plug import Plug
    from yieldline.derivations.language.quantities import (
        angle,
        area,
        force,
        group,
        length,
        quantity,
        ratio,
        stress,
    )
    from yieldline.derivations.language.sections import Layer, Section
    from yieldline.derivations.language.slabs import Clamped, Panel, Region, Slab
    from yieldline.derivations.minimiser.interface import minimise
    from yieldline.formulas.evaluation import solve, solve_for
    from yieldline.formulas.kernels import compiled
    from yieldline.notebook import figure
    from yieldline.pipeline.derive import bracket, derive
    from yieldline.searches.finding import find
    from yieldline.searches.reinforcing import reinforce
    from yieldline.tables.calibration import calibrate
    from yieldline.tables.results import table

__version__ = "0.2.0"
__all__ = [
    "BalandinGeniev",
    "Bar",
    "Block",
    "Clamped",
    "Coulomb",
    "Couple",
    "Crack",
    "CrackedConcrete",
    "Derivation",
    "DerivationError",
    "Design",
    "Fan",
    "Force",
    "Frame",
    "Greatest",
    "Hinge",
    "InputError",
    "Joint",
    "Layer",
    "LineLoad",
    "Lowest",
    "Mechanism",
    "Member",
    "ModifiedCoulomb",
    "Moments",
    "Panel",
    "ParabolicEnvelope",
    "Plug",
    "Pressure",
    "Printed",
    "Region",
    "Section",
    "Slab",
    "SmearedSteel",
    "Spiral",
    "SquareLocus",
    "StrainField",
    "StressField",
    "Strips",
    "SurfaceCondition",
    "Tresca",
    "Weight",
    "YieldCondition",
    "YieldLine",
    "Zone",
    "angle",
    "area",
    "bracket",
    "calibrate",
    "compiled",
    "crossing",
    "derive",
    "figure",
    "find",
    "force",
    "group",
    "length",
    "minimise",
    "quantity",
    "ratio",
    "reinforce",
    "solve",
    "solve_for",
    "stress",
    "table",
    "towards",
]
_HOMES = [
    "derivations.errors",
    "derivations.language.quantities",
    "derivations.language.materials",
    "derivations.language.concretes",
    "derivations.language.curves",
    "derivations.language.blocks",
    "derivations.language.sections",
    "derivations.language.slabs",
    "derivations.language.frames",
    "derivations.language.plug",
    "derivations.language.parts",
    "derivations.language.fields",
    "derivations.language.mechanism",
    "derivations.minimiser.interface",
    "derivations.checking.printed",
    "notebook",
    "pipeline.derive",
    "searches.finding",
    "searches.reinforcing",
]
# These use formulas and need no SymPy, so they are not looked for among the others.
_USES = {
    "calibrate": "tables.calibration",
    "compiled": "formulas.kernels",
    "solve": "formulas.evaluation",
    "solve_for": "formulas.evaluation",
    "table": "tables.results",
}

_display.renderers.append(_render)


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that importing a generated module does not import SymPy.
    if name in _USES:
        return getattr(import_module(f"yieldline.{_USES[name]}"), name)
    for home in _HOMES if name in __all__ else ():
        module = import_module(f"yieldline.{home}")
        if hasattr(module, name):
            return getattr(module, name)
    raise AttributeError(f"module 'yieldline' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
