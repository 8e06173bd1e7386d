"""What does work when a body breaks. Every motion is relative to one velocity of size 1."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from yieldline.derivations.language.materials import Material


@dataclass(frozen=True, kw_only=True)
class YieldLine:
    """A surface across which the velocity jumps by `jump`, at `angle` to the surface.

    The angle is 0 for pure sliding, π/2 for pure opening, and negative for closing.
    """

    area: Any
    angle: Any
    material: Material
    jump: Any = 1
    label: str = "yield line"


@dataclass(frozen=True, kw_only=True)
class Bar:
    """A bar that lengthens by `stretch`. It yields in compression too, unless `tension_only`."""

    yield_force: Any
    stretch: Any
    tension_only: bool = False
    label: str = "bar"


@dataclass(frozen=True, kw_only=True)
class SmearedSteel:
    """Bars that make up `ratio` of an `area` square to them, and lengthen by `stretch`."""

    ratio: Any
    yield_stress: Any
    area: Any
    stretch: Any
    tension_only: bool = False
    label: str = "smeared steel"


@dataclass(frozen=True)
class Force:
    """A force whose point of application `moves` by so much in the force's direction."""

    size: Any
    _: KW_ONLY
    moves: Any
    label: str = "force"


@dataclass(frozen=True)
class Pressure:
    """A stress on an `area` that `moves` by so much, on average, in the stress's direction."""

    size: Any
    _: KW_ONLY
    area: Any
    moves: Any
    label: str = "stress"


Load = Force | Pressure
Part = YieldLine | Bar | SmearedSteel | Load
