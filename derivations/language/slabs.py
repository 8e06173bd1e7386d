"""A slab with its supports and steel, and the panels that it breaks into."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.vectors import Vector, plus, read_plane_points, times
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError, suggestion
from yieldline.derivations.language.arguments import Coordinates, Points, Scalar
from yieldline.derivations.language.coordinates import with_far
from yieldline.derivations.language.copying import Change, Copyable
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.sections import (
    Section,
    checked_section,
    is_positive,
    moment_symbol,
)

Polygon = tuple[Vector, ...]
# Yield moments for each unit of width, from the bars along x and from those along y.
Pair = tuple[sp.Expr, sp.Expr]

_SUPPORTS = ("free", "simple", "clamped", "symmetry")


@dataclass(frozen=True)
class Clamped:
    """A clamped edge of a Slab, with a hogging yield `moment` of its own.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    >>> slab = yl.Slab(corners, edges=[yl.Clamped(m), "free", "free", "free"], sagging=m)
    >>> yl.derive(yl.Mechanism(slab, yl.Panel(corners), load=yl.Pressure(p))).value
    2*m/a**2
    """

    moment: Scalar

    _form = Form("Clamped", "moment")


@dataclass(frozen=True)
class Support:
    """How an edge is held. A clamped one has its own `moment`, or else the slab's hogging one."""

    kind: str
    moment: sp.Expr | None = None

    @property
    def holds(self) -> bool:
        """Whether it keeps the slab from sinking."""
        return self.kind in ("simple", "clamped")

    @property
    def restrains(self) -> bool:
        """Whether it keeps the slab from turning, so that a yield line forms along it."""
        return self.kind in ("clamped", "symmetry")


@dataclass(frozen=True)
class Membrane:
    """What a slab states of membrane action."""

    section: Section
    deflection: sp.Expr
    # For each edge, whether it is held in the slab's plane.
    restrained: tuple[bool, ...]
    # Whether what lies at rest is held so.
    holds_rest: bool

    _form = Form("Membrane", "section deflection restrained holds_rest")


class Region:
    """A part of a Slab, within some `corners`, that has steel of its own.

    `sagging` and `hogging` are as for the slab, and one that is left out is the slab's. A `section`
    gives both. A yield line along its border takes the weaker side.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    >>> middle = yl.Region([(x / 2, y / 2) for x, y in corners], sagging=3 * m)
    >>> slab = yl.Slab(corners, edges="simple", sagging=m, regions=[middle])
    >>> quarters = yl.Panel([(0, 0), *corners[:2]]).around(4)
    >>> yl.derive(yl.Mechanism(slab, *quarters, load=yl.Pressure(p))).value
    48*m/a**2
    """

    _form = Form("Region", "corners sagging hogging")

    def __init__(
        self,
        corners: Points,
        *,
        sagging: Scalar | tuple[Scalar, Scalar] | None = None,
        hogging: Scalar | tuple[Scalar, Scalar] | None = None,
        section: Section | None = None,
    ) -> None:
        if section is not None:
            sagging, hogging = _moments_of(section, "Region", sagging, hogging)
        self.corners = polygon(with_far(corners), "The outline of a region")
        self.sagging = None if sagging is None else _pair(sagging, "`sagging` of a region")
        self.hogging = None if hogging is None else _pair(hogging, "`hogging` of a region")
        if sagging is None and hogging is None:
            raise InputError(
                "A Region has no steel of its own. Give it `sagging`, `hogging` or a `section`."
            )


class Slab:
    """A slab within an `outline`, or a circle of some `radius` about the origin, or else endless.

    A corner of the outline may lie at `oo`. `edges` is "free", "simple", "clamped", Clamped(moment)
    or "symmetry": one for all, or a list that starts with the edge from the first corner to the
    second. `sagging` and `hogging` are the yield moments of the bottom and the top steel, each one
    moment or (m_x, m_y), or else a `section` gives them. `regions` lists the parts that have other
    steel. `columns` are points and `walls` are segments that do not deflect. `openings` is a list
    of outlines.

    With a `deflection`, a slab that has a section has already sunk by so much in the shape of its
    mechanism, and the result is an estimate of membrane action. Its edges slide, unless they are
    `restrained`: True for all but the free ones, or a list with True or False for each edge.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    >>> slab, quarter = yl.Slab(corners, edges="simple", sagging=m), [(0, 0), *corners[:2]]
    >>> yl.derive(yl.Mechanism(slab, *yl.Panel(quarter).around(4), load=yl.Pressure(p))).value
    24*m/a**2
    """

    _form = Form("Slab", "_outline _radius _sagging _hogging _edges _columns _openings")
    walls: tuple[Polygon, ...] = ()
    regions: tuple[Region, ...] = ()
    membrane: Membrane | None = None

    def __init__(
        self,
        outline: Points | None = None,
        *,
        sagging: Scalar | tuple[Scalar, Scalar] | None = None,
        hogging: Scalar | tuple[Scalar, Scalar] = 0,
        edges: str | Clamped | Sequence[str | Clamped] | None = None,
        radius: Scalar | None = None,
        columns: Points = (),
        openings: Sequence[Points] = (),
        walls: Sequence[Points] = (),
        regions: Sequence[Region] = (),
        section: Section | None = None,
        deflection: Scalar | None = None,
        restrained: bool | Sequence[bool] = False,
    ) -> None:
        if section is not None:
            sagging, hogging = _moments_of(section, "Slab", sagging, hogging or None)
        if sagging is None:
            raise InputError("The slab has no strength. Give it `sagging` or a `section`.")
        if outline is not None and radius is not None:
            raise InputError("The slab has both an outline and a `radius`. Keep one.")
        self.outline = () if outline is None else polygon(with_far(outline), "The slab's outline")
        self.radius = None if radius is None else read_expression(radius, "`radius` of the slab")
        self.sagging, self.hogging = _pair(sagging, "`sagging`"), _pair(hogging, "`hogging`")
        self.edges = _supports(edges, len(self.outline) + (radius is not None))
        self.columns = read_plane_points(columns, "`columns`")
        if not isinstance(openings, Sequence):
            raise InputError(f"`openings` is {openings!r}. Give a list of lists of corners.")
        self.openings = tuple(polygon(each, "An entry of `openings`") for each in openings)
        if not isinstance(walls, Sequence):
            raise InputError(f"`walls` is {walls!r}. Give a list, with the two ends of each wall.")
        self.walls = tuple(read_plane_points(with_far(each), "A wall") for each in walls)
        if any(len(ends) != 2 or ends[0] == ends[1] for ends in self.walls):
            raise InputError("Each entry of `walls` must be the two ends of a segment.")
        if not (isinstance(regions, Sequence) and len(of_kind(regions, Region)) == len(regions)):
            raise InputError("`regions` must be a list of Region(corners, sagging=, hogging=).")
        self.regions = tuple(regions)
        has_top_steel = any(each.hogging for each in self.regions) or self.hogging != (0, 0)
        if "clamped" in self.edges and not has_top_steel:
            raise InputError(
                'An edge is "clamped", but the slab has no top steel. '
                "Give `hogging`, or write Clamped(moment) for that edge."
            )
        if deflection is not None or restrained is not False:
            self.membrane = _membrane(section, deflection, restrained, self.edges)

    @property
    def supports(self) -> tuple[Support, ...]:
        """One for each edge."""
        return tuple(
            Support(edge) if isinstance(edge, str) else Support("clamped", edge.moment)
            for edge in self.edges
        )


@dataclass(frozen=True)
class Arc:
    """The points centre + first cos t + second sin t, for t from 0 to `sweep`."""

    centre: Vector
    first: Vector
    second: Vector
    sweep: sp.Expr

    _form = Form("Arc", "centre first second sweep")

    @property
    def is_closed(self) -> bool:
        return bool(self.sweep == 2 * sp.pi)

    def radius(self, t: sp.Expr) -> Vector:
        return plus(times(sp.cos(t), self.first), times(sp.sin(t), self.second))

    def at(self, t: sp.Expr) -> Vector:
        return plus(self.centre, self.radius(t))

    def placed(self, place: Change, linear: Change) -> "Arc":
        return Arc(place(self.centre), linear(self.first), linear(self.second), self.sweep)


class Panel(Copyable):
    """A rigid part of a slab, with its `corners` in order.

    Its rotation follows from its supports and its neighbours. `axis` is two points of the line that
    it turns about, and `turns` its rotation relative to the other panels that give one. With both,
    the corners may be left out: the panel then covers the part of the slab where it deflects less
    than every other. `label` names it in the derivation.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    >>> slab = yl.Slab(corners, edges=["simple", "free", "simple", "free"], sagging=m)
    >>> halves = [yl.Panel(axis=edge, turns=1) for edge in (corners[:2], corners[2:])]
    >>> yl.derive(yl.Mechanism(slab, *halves, load=yl.Pressure(p))).value
    8*m/a**2
    """

    _form = Form("Panel", "label _corners _axis _turns _arc")

    def __init__(
        self,
        corners: Points | None = None,
        *,
        axis: Points | None = None,
        turns: Scalar | None = None,
        label: str = "",
    ) -> None:
        self.label = str(label)
        name = f"'{label}'" if label else "a panel"
        self.corners = () if corners is None else polygon(corners, f"The outline of {name}")
        self.axis = () if axis is None else read_plane_points(axis, f"`axis` of {name}")
        self.turns = None if turns is None else read_expression(turns, f"`turns` of {name}")
        self.arc: Arc | None = None
        if axis is not None and (len(self.axis) != 2 or self.axis[0] == self.axis[1]):
            raise InputError(f"`axis` of {name} must be two different points.")
        if (turns is not None and axis is None) or (corners is None and turns is None):
            raise InputError(f"Give {name} its corners, or both `axis` and `turns`, or all three.")

    @classmethod
    def fan(
        cls,
        centre: Coordinates,
        radius: Scalar | tuple[Scalar, Scalar],
        *,
        between: tuple[Scalar, Scalar] | None = None,
        label: str = "",
    ) -> "Panel":
        """A cone with its tip at `centre`, whose rim stays where it is.

        `radius` is one length, or an ellipse's half-axes along x and y. A sector lies `between` two
        angles, anticlockwise from x and at most π apart. `label` names it in the derivation.

        >>> import yieldline as yl
        >>> R, m, p = yl.length("R", "radius"), yl.force("m", "moment"), yl.stress("p", "load")
        >>> slab = yl.Slab(radius=R, edges="simple", sagging=m)
        >>> yl.derive(yl.Mechanism(slab, yl.Panel.fan((0, 0), R), load=yl.Pressure(p))).value
        6*m/R**2
        """
        (tip,) = read_plane_points([centre], "The centre of a fan")
        r_x, r_y = _pair(radius, "`radius` of a fan")
        between = (0, 2 * sp.pi) if between is None else between
        if not (isinstance(between, tuple | list) and len(between) == 2):
            raise InputError(f"`between` of a fan is {between!r}. Give two angles in radians.")
        start, end = (read_expression(angle, "An angle of a fan") for angle in between)
        whole, sweep = Arc(tip, (r_x, sp.S.Zero), (sp.S.Zero, r_y), 2 * sp.pi), end - start
        if sweep.is_number and not (0 < sweep <= sp.pi or sweep == 2 * sp.pi):
            raise InputError(
                f"A fan sweeps {sweep}. Give angles in radians, the second above the first by at "
                "most pi. Make a wider sector of two fans."
            )
        arc = Arc(tip, whole.radius(start), whole.radius(start + sp.pi / 2), sweep)
        return cls._without_corners(label, arc)

    @classmethod
    def rest(cls) -> "Panel":
        """Whatever the other panels leave of the slab, which stays where it is.

        Round a fan that stands on a column, it sinks instead, and stays level.

        >>> import yieldline as yl
        >>> R, m, P = yl.length("R", "radius"), yl.force("m", "moment"), yl.force("P", "load")
        >>> parts = yl.Slab(sagging=m, hogging=m), yl.Panel.fan((0, 0), R), yl.Panel.rest()
        >>> yl.derive(yl.Mechanism(*parts, load=yl.Force(P, at=(0, 0)))).value
        4*pi*m
        """
        return cls._without_corners("rest", None)

    @classmethod
    def _without_corners(cls, label: str, arc: Arc | None) -> "Panel":
        panel = object.__new__(cls)
        vars(panel).update(label=str(label), corners=(), axis=(), turns=None, arc=arc)
        return panel

    @property
    def is_rest(self) -> bool:
        return not (self.corners or self.axis or self.arc)

    def _placed(self, place: Change, linear: Change, flip: int) -> dict[str, Any]:
        return {
            "corners": tuple(map(place, self.corners)),
            "axis": tuple(map(place, self.axis)),
            "arc": self.arc and self.arc.placed(place, linear),
        }


def polygon(given: Any, role: str) -> Polygon:
    """Read a user's outline in the plane. `role` names it in errors."""
    points = read_plane_points(given, role)
    corners = points[:-1] if points[:1] == points[-1:] else points
    if len(corners) < 3 or len(set(corners)) < len(corners):
        raise InputError(f"{role} needs at least three corners, in order and each once.")
    return corners


def _pair(given: Any, role: str) -> Pair:
    values = given if isinstance(given, tuple | list) else (given, given)
    if len(values) != 2:
        raise InputError(f"{role} is {given!r}. Give one value, or one for x and one for y.")
    return read_expression(values[0], role), read_expression(values[1], role)


def _moments_of(section: Section, owner: str, sagging: object, hogging: object) -> list[Pair]:
    section = checked_section(section, owner, {"sagging": sagging, "hogging": hogging})
    return [(moment_symbol(section, s, "x"), moment_symbol(section, s, "y")) for s in (1, -1)]


def _membrane(
    section: Section | None, deflection: Scalar | None, given: Any, edges: tuple[str | Clamped, ...]
) -> Membrane:
    if section is None or deflection is None:
        raise InputError(
            "Membrane action needs the slab's `section`, and the `deflection` that it has reached. "
            "Give both. The deflection may be 0."
        )
    sunk = read_expression(deflection, "`deflection` of the slab")
    if is_positive(-sunk) or sunk.has(sp.oo):
        raise InputError(
            f"`deflection` is {sunk}. Give how far the slab has moved with its load: at least 0."
        )
    is_list = isinstance(given, tuple | list)
    held = tuple(given) if is_list else tuple(given and edge != "free" for edge in edges)
    if len(held) != len(edges) or not all(
        isinstance(e, bool) for e in (held if is_list else [given])
    ):
        raise InputError(f"`restrained` is {given!r}. Give True or False, or one for each edge.")
    for number, (edge, is_held) in enumerate(zip(edges, held, strict=True), 1):
        if is_held and (edge == "free" or isinstance(edge, Clamped)):
            raise InputError(
                f"Edge {number} is `restrained`, but it is free or has a moment of its own. Make "
                'it "simple", "clamped" or "symmetry", so that the section gives its work.'
            )
    borne = [is_held for edge, is_held in zip(edges, held, strict=True) if edge != "free"]
    return Membrane(section, sunk, held, all(borne) if borne else given is True)


def _supports(given: Any, count: int) -> tuple[str | Clamped, ...]:
    if (given is None) != (count == 0):
        raise InputError("Give the slab `edges` together with its outline or `radius`.")
    entries = given if isinstance(given, tuple | list) else [given] * count
    if len(entries) != count:
        raise InputError(f"`edges` lists {len(entries)} supports for {count} edges. Give one each.")
    for entry in entries:
        if not isinstance(entry, Clamped) and entry not in _SUPPORTS:
            hint = suggestion(str(entry), [*_SUPPORTS, "Clamped(moment)"])
            raise InputError(f"{entry!r} in `edges` is no support.{hint}")
    return tuple(
        Clamped(read_expression(entry.moment, "The moment of a clamped edge"))
        if isinstance(entry, Clamped)
        else entry
        for entry in entries
    )
