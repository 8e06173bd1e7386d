"""Where each public name lives."""

from yieldline.derivations.errors import DerivationError, InputError
from yieldline.derivations.language.materials import ModifiedCoulomb
from yieldline.derivations.language.mechanism import Lowest, Mechanism
from yieldline.derivations.language.parts import Bar, Force, Pressure, SmearedSteel, YieldLine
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
from yieldline.derivations.minimiser.interface import minimise
