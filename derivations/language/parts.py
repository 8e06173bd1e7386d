"""What does work when a body breaks. Every motion is relative to one velocity of size 1.

Steel and loads are given either with their own motion, or with their place among blocks, on a
frame or on a slab, where loads act downwards.
"""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from yieldline.derivations.fingerprint import Form
from yieldline.derivations.language.blocks import Block, Fan, Joint
from yieldline.derivations.language.frames import Frame, Hinge
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.slabs import Panel, Slab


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

    _form = Form("YieldLine", "area angle material jump label")


@dataclass(frozen=True, kw_only=True)
class StrainField:
    """A `volume` with the same principal `strains` throughout: three, or two in a plane."""

    volume: Any
    strains: Any
    material: Material | YieldCondition
    label: str = "strain field"

    _form = Form("StrainField", "volume strains material label")


@dataclass(frozen=True, kw_only=True)
class Bar:
    """A bar that lengthens by `stretch`, or that runs `along` a segment through blocks.

    It yields in compression too, unless `tension_only`. In a stress field it has a `force`.
    """

    yield_force: Any
    stretch: Any = None
    along: Any = None
    tension_only: bool = False
    label: str = "bar"
    force: Any = None

    _form = Form("Bar", "yield_force stretch along tension_only label force")


@dataclass(frozen=True, kw_only=True)
class SmearedSteel:
    """Bars that make up `ratio` of the section square to them.

    They cross an `area` and lengthen by `stretch`, or run in a `direction` through all blocks.
    In a stress field they carry `stress`: their force over the whole section, concrete included.
    """

    ratio: Any
    yield_stress: Any
    area: Any = None
    stretch: Any = None
    direction: Any = None
    tension_only: bool = False
    label: str = "smeared steel"
    stress: Any = None

    _form = Form(
        "SmearedSteel", "ratio yield_stress area stretch direction tension_only label stress"
    )


@dataclass(frozen=True)
class Force:
    """A force that `moves` by so much in its own direction, or one `at` a point of a block."""

    size: Any
    _: KW_ONLY
    moves: Any = None
    at: Any = None
    direction: Any = None
    label: str = "force"

    _form = Form("Force", "size moves at direction label")


@dataclass(frozen=True)
class Pressure:
    """A stress on an `area` that `moves` by so much in the stress's direction, on average.

    Or one `on` a segment or polygon of the blocks' surface: inwards, or else in a `direction`.
    On a slab it covers everything, or the polygon that it is `on`.
    """

    size: Any
    _: KW_ONLY
    area: Any = None
    moves: Any = None
    on: Any = None
    direction: Any = None
    label: str = "stress"

    _form = Form("Pressure", "size area moves on direction label")


@dataclass(frozen=True)
class LineLoad:
    """A force for each unit of length `along` a segment, in a `direction`."""

    size: Any
    _: KW_ONLY
    along: Any
    direction: Any = None
    label: str = "line load"

    _form = Form("LineLoad", "size along direction label")


@dataclass(frozen=True)
class Weight:
    """A force on each unit of every block's volume: towards −y, or −z in space, by default."""

    size: Any
    _: KW_ONLY
    direction: Any = None
    label: str = "weight"

    _form = Form("Weight", "size direction label")


Load = Force | Pressure | LineLoad | Weight
Part = (
    YieldLine
    | StrainField
    | Bar
    | SmearedSteel
    | Load
    | Block
    | Fan
    | Joint
    | Slab
    | Panel
    | Plug
    | Frame
    | Hinge
)


def several(given: Any) -> tuple[Any, ...]:
    many = isinstance(given, Iterable) and not isinstance(given, str)
    if isinstance(given, set | frozenset):
        return tuple(sorted(given, key=str))
    return tuple(given) if many else (given,)
