"""What does work when a body breaks. Every motion is relative to one velocity of size 1.

Steel and loads are given either with their own motion, or with their place among blocks, on a
frame or on a slab, where loads act downwards.
"""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from yieldline.derivations.language.arguments import Coordinates, Points, Scalar
from yieldline.derivations.language.blocks import Block, Fan, Joint
from yieldline.derivations.language.coordinates import Profile, read_profile
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.frames import Frame, Hinge, Member
from yieldline.derivations.language.materials import Material, YieldCondition
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.slabs import Panel, Slab


@dataclass(frozen=True, kw_only=True)
class YieldLine:
    """A surface of some `area`, across which the velocity jumps by `jump`.

    `angle` is from the surface to the jump: 0 for sliding, π/2 for opening, and negative for
    closing. `material` is a yield condition in plane strain or plane stress. `label` names it in
    the derivation.

    >>> import yieldline as yl
    >>> f, tau = yl.stress("f", "a strength"), yl.stress("tau", "shear strength")
    >>> material = yl.Tresca(f).plane_strain()
    >>> line = yl.YieldLine(area=1, angle=0, material=material)
    >>> yl.derive(yl.Mechanism(line, load=yl.Pressure(tau, area=1, moves=1))).value
    f
    """

    area: Scalar
    angle: Scalar
    material: Material
    jump: Scalar = 1
    label: str = "yield line"

    _form = Form("YieldLine", "area angle material jump label")


@dataclass(frozen=True, kw_only=True)
class StrainField:
    """A `volume` of `material` with the same principal `strains` throughout.

    Give three strains and a yield condition, or two and a material in a plane. `label` names it in
    the derivation.

    >>> import yieldline as yl
    >>> f_c, p = yl.stress("f_c", "strength"), yl.stress("p", "pressure")
    >>> concrete = yl.SquareLocus(f_c).plane_stress()
    >>> cube = yl.StrainField(volume=1, strains=(0, -1), material=concrete)
    >>> yl.derive(yl.Mechanism(cube, load=yl.Pressure(p, area=1, moves=1))).value
    f_c
    """

    volume: Scalar
    strains: Sequence[Scalar]
    material: Material | YieldCondition
    label: str = "strain field"

    _form = Form("StrainField", "volume strains material label")


@dataclass(frozen=True, kw_only=True)
class Bar:
    """A bar with a `yield_force`, which lengthens by `stretch` or runs `along` a segment.

    It yields in compression too, unless `tension_only`. In a stress field it carries a `force`.
    `label` names it in the derivation.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> tie = yl.Mechanism(yl.Bar(yield_force=T, stretch=1), load=yl.Force(P, moves=1))
    >>> yl.derive(tie).value
    T
    """

    yield_force: Scalar
    stretch: Scalar | None = None
    along: Points | None = None
    tension_only: bool = False
    label: str = "bar"
    force: Scalar | None = None

    _form = Form("Bar", "yield_force stretch along tension_only label force")


@dataclass(frozen=True, kw_only=True)
class SmearedSteel:
    """Bars with a `yield_stress`, which make up `ratio` of the section square to them.

    They cross an `area` and lengthen by `stretch`, or run in a `direction` through all blocks. They
    yield in compression too, unless `tension_only`. In a stress field they carry `stress`: their
    force over the whole section, concrete included. `label` names them in the derivation.

    >>> import yieldline as yl
    >>> rho, f_y = yl.ratio("rho", "ratio of steel"), yl.stress("f_y", "yield stress")
    >>> mesh = yl.SmearedSteel(ratio=rho, yield_stress=f_y, area=1, stretch=1)
    >>> pull = yl.Pressure(yl.stress("p", "tension"), area=1, moves=1)
    >>> yl.derive(yl.Mechanism(mesh, load=pull)).value
    f_y*rho
    """

    ratio: Scalar
    yield_stress: Scalar
    area: Scalar | None = None
    stretch: Scalar | None = None
    direction: Coordinates | None = None
    tension_only: bool = False
    label: str = "smeared steel"
    stress: Scalar | None = None

    _form = Form(
        "SmearedSteel", "ratio yield_stress area stretch direction tension_only label stress"
    )


@dataclass(frozen=True)
class Force:
    """A force of some `size`, live or dead.

    Give how far it `moves` in its own direction, or else the point that it acts `at`. Among blocks
    it then needs a `direction`. On a frame that is downwards by default, and on a slab always.
    `label` names it in the derivation.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> lever = yl.Mechanism(yl.Bar(yield_force=T, stretch=1), load=yl.Force(P, moves=4))
    >>> yl.derive(lever).value
    T/4
    """

    size: Scalar
    _: KW_ONLY
    moves: Scalar | None = None
    at: Coordinates | None = None
    direction: Coordinates | None = None
    label: str = "force"

    _form = Form("Force", "size moves at direction label")


@dataclass(frozen=True)
class Pressure:
    """A stress of some `size`, live or dead.

    Give its `area` and how far that `moves` in the stress's direction, on average. Or give the
    segment or polygon of the blocks that it acts `on`: inwards, or else in a `direction`. On a slab
    it covers everything, or the polygon that it is `on`. A point of that
    place may lie at `oo`, and there the size is multiplied by `varying`, a polynomial in the
    coordinates. `label` names it in the derivation.

    >>> import yieldline as yl
    >>> b, c, p = yl.length("b", "side"), yl.stress("c", "cohesion"), yl.stress("p", "load")
    >>> upper = yl.Block([(0, 0), (b, 0), (b, b), (0, b)], moves=(1, 0))
    >>> lower = yl.Block([(0, 0), (b, 0), (b, -b), (0, -b)])
    >>> clay, push = yl.Tresca(c).plane_strain(), yl.Pressure(p, on=[(0, 0), (0, b)])
    >>> yl.derive(yl.Mechanism(upper, lower, material=clay, load=push)).value
    c
    """

    size: Scalar
    _: KW_ONLY
    area: Scalar | None = None
    moves: Scalar | None = None
    on: Points | None = None
    direction: Coordinates | None = None
    label: str = "stress"
    varying: Profile | None = None

    _form = Form("Pressure", "size area moves on direction label")

    def __post_init__(self) -> None:
        _read_varying(self)


@dataclass(frozen=True)
class LineLoad:
    """A force of some `size` for each unit of length `along` a segment, live or dead.

    Among blocks it needs a `direction`. On a frame that is downwards by default, and on a slab
    always. The size is multiplied by `varying`, a polynomial in the coordinates. An end may lie at
    `oo`. `label` names it in the derivation.

    >>> import yieldline as yl
    >>> L, M = yl.length("L", "span"), yl.quantity("M", "yield moment", force=1, length=1)
    >>> beam = yl.Frame(yl.Member((0, 0), (L, 0), moment=M), fixed=[(0, 0)])
    >>> w = yl.quantity("w", "load at the root", force=1, length=-1)
    >>> drift = yl.LineLoad(w, along=[(0, 0), (L, 0)], varying=lambda x, y: 1 - x / L)
    >>> yl.derive(yl.Mechanism(beam, yl.Hinge((0, 0)), load=drift)).value
    6*M/L**2
    """

    size: Scalar
    _: KW_ONLY
    along: Points
    direction: Coordinates | None = None
    label: str = "line load"
    varying: Profile | None = None

    _form = Form("LineLoad", "size along direction label")

    def __post_init__(self) -> None:
        _read_varying(self)


@dataclass(frozen=True)
class Weight:
    """A force of some `size` on each unit of every block's volume, live or dead.

    Its `direction` is −y, or −z in space, by default. `label` names it in the derivation.

    >>> import yieldline as yl
    >>> H, c = yl.length("H", "height of the cut"), yl.stress("c", "cohesion")
    >>> gamma = yl.quantity("gamma", "unit weight", force=1, length=-3)
    >>> wedge, ground = yl.Block([(0, 0), (H, H), (0, H)], moves=(-1, -1)), [(0, 0), (0, H), (H, H)]
    >>> clay = yl.Tresca(c).plane_strain()
    >>> yl.derive(yl.Mechanism(wedge, material=clay, surface=ground, load=yl.Weight(gamma))).value
    4*c/H
    """

    size: Scalar
    _: KW_ONLY
    direction: Coordinates | None = None
    label: str = "weight"

    _form = Form("Weight", "size direction label")


@dataclass(frozen=True)
class Couple:
    """A couple of some `size` that acts `at` a point, live or dead.

    In the plane it turns anticlockwise. In space and on a slab it turns about an `axis`, as the
    fingers of a right hand whose thumb points along that; on a slab z is upwards. `label` names it
    in the derivation.

    >>> import yieldline as yl
    >>> L, M = yl.length("L", "span"), yl.quantity("M", "yield moment", force=1, length=1)
    >>> beam = yl.Frame(yl.Member((0, 0), (L, 0), moment=M), fixed=[(0, 0)])
    >>> twist = yl.Couple(yl.quantity("C", "couple", force=1, length=1), at=(L, 0))
    >>> yl.derive(yl.Mechanism(beam, yl.Hinge((0, 0)), load=twist)).value
    M
    """

    size: Scalar
    _: KW_ONLY
    at: Coordinates
    axis: Coordinates | None = None
    label: str = "couple"

    _form = Form("Couple", "size at axis label")


def _read_varying(load: Pressure | LineLoad) -> None:
    """The function gives way to its polynomial, which can be hashed and sent to a worker."""
    if load.varying is not None:
        vars(load)["varying"] = read_profile(load.varying, load.label)


Load = Force | Pressure | LineLoad | Weight | Couple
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
    | Member
    | Hinge
)


def as_tuple(given: Any) -> tuple[Any, ...]:
    """One thing or several, as a tuple."""
    many = isinstance(given, Iterable) and not isinstance(given, str)
    if isinstance(given, set | frozenset):
        return tuple(sorted(given, key=str))
    return tuple(given) if many else (given,)
