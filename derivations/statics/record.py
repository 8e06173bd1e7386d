"""What a derivation and a figure show of a stress field."""

from dataclasses import dataclass

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.statics.demands import Balance
from yieldline.derivations.statics.moments import SlabField
from yieldline.derivations.statics.zones import Disk


@dataclass(frozen=True)
class Statics:
    body: Disk | SlabField
    # In a slab, those of all its fields and strips together.
    moments: Vector
    balances: tuple[Balance, ...]
    # What equilibrium fixes, in terms of the variables.
    solved: Point
