"""A slab with its supports and steel, and the panels that it breaks into."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.algebra.vectors import Vector, plane_points, plus, times
from yieldline.derivations.errors import InputError, suggestion
from yieldline.derivations.fingerprint import Form
from yieldline.derivations.language.copying import Change, Copyable

Polygon = tuple[Vector, ...]
# Yield moments for each unit of width, from the bars along x and from those along y.
Pair = tuple[sp.Expr, sp.Expr]

_SUPPORTS = ("free", "simple", "clamped")


@dataclass(frozen=True)
class Clamped:
    """A clamped edge with a hogging yield moment of its own."""

    moment: Any

    _form = Form("Clamped", "moment")


Support = str | Clamped


class Slab:
    """A slab within an `outline`, or a circle of some `radius` about the origin, or else endless.

    `edges` is "free", "simple", "clamped" or Clamped(moment): one for all, or a list that starts
    with the edge from the first corner to the second. `sagging` and `hogging` are the yield
    moments of the bottom and the top steel, each one moment or (m_x, m_y).
    """

    _form = Form("Slab", "_outline _radius _sagging _hogging _edges _columns _openings")

    def __init__(
        self,
        outline: Any = None,
        *,
        sagging: Any,
        hogging: Any = 0,
        edges: Any = None,
        radius: Any = None,
        columns: Any = (),
        openings: Any = (),
    ) -> None:
        if outline is not None and radius is not None:
            raise InputError("The slab has both an outline and a `radius`. Keep one.")
        self._outline = () if outline is None else polygon(outline, "The slab's outline")
        self._radius = None if radius is None else exact(radius, "`radius` of the slab")
        self._sagging, self._hogging = _pair(sagging, "`sagging`"), _pair(hogging, "`hogging`")
        self._edges = _supports(edges, len(self._outline) + (radius is not None))
        self._columns = plane_points(columns, "`columns`")
        if not isinstance(openings, Sequence):
            raise InputError(f"`openings` is {openings!r}. Give a list of lists of corners.")
        self._openings = tuple(polygon(each, "An entry of `openings`") for each in openings)
        if "clamped" in self._edges and self._hogging == (0, 0):
            raise InputError(
                'An edge is "clamped", but the slab has no top steel. '
                "Give `hogging`, or write Clamped(moment) for that edge."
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
    """A rigid part of a slab. Its rotation follows from its supports and its neighbours.

    `axis` is two points of the line that it turns about, and `turns` its rotation relative to
    the other panels that give one. With both, the corners may be left out: the panel then
    covers the part of the slab where it deflects less than every other.
    """

    _form = Form("Panel", "label _corners _axis _turns _arc")

    def __init__(
        self, corners: Any = None, *, axis: Any = None, turns: Any = None, label: str = ""
    ) -> None:
        self.label = str(label)
        name = f"'{label}'" if label else "a panel"
        self._corners = () if corners is None else polygon(corners, f"The outline of {name}")
        self._axis = () if axis is None else plane_points(axis, f"`axis` of {name}")
        self._turns = None if turns is None else exact(turns, f"`turns` of {name}")
        self._arc: Arc | None = None
        if axis is not None and (len(self._axis) != 2 or self._axis[0] == self._axis[1]):
            raise InputError(f"`axis` of {name} must be two different points.")
        if (turns is not None and axis is None) or (corners is None and turns is None):
            raise InputError(f"Give {name} its corners, or both `axis` and `turns`, or all three.")

    @classmethod
    def fan(cls, centre: Any, radius: Any, *, between: Any = None, label: str = "") -> "Panel":
        """A cone with its tip at `centre`, whose rim stays where it is.

        `radius` is one length, or an ellipse's half-axes along x and y. A sector lies `between`
        two angles, anticlockwise from x and at most π apart.
        """
        (tip,) = plane_points([centre], "The centre of a fan")
        r_x, r_y = _pair(radius, "`radius` of a fan")
        between = (0, 2 * sp.pi) if between is None else between
        if not (isinstance(between, tuple | list) and len(between) == 2):
            raise InputError(f"`between` of a fan is {between!r}. Give two angles in radians.")
        start, end = (exact(angle, "An angle of a fan") for angle in between)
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
        """Whatever the other panels leave of the slab, which stays where it is."""
        return cls._without_corners("rest", None)

    @classmethod
    def _without_corners(cls, label: str, arc: Arc | None) -> "Panel":
        panel = object.__new__(cls)
        vars(panel).update(label=str(label), _corners=(), _axis=(), _turns=None, _arc=arc)
        return panel

    @property
    def _is_rest(self) -> bool:
        return not (self._corners or self._axis or self._arc)

    def _placed(self, place: Change, linear: Change, flip: int) -> dict[str, Any]:
        return {
            "_corners": tuple(map(place, self._corners)),
            "_axis": tuple(map(place, self._axis)),
            "_arc": self._arc and self._arc.placed(place, linear),
        }


def polygon(given: Any, role: str) -> Polygon:
    points = plane_points(given, role)
    corners = points[:-1] if points[:1] == points[-1:] else points
    if len(corners) < 3 or len(set(corners)) < len(corners):
        raise InputError(f"{role} needs at least three corners, in order and each once.")
    return corners


def _pair(given: Any, role: str) -> Pair:
    values = given if isinstance(given, tuple | list) else (given, given)
    if len(values) != 2:
        raise InputError(f"{role} is {given!r}. Give one value, or one for x and one for y.")
    return exact(values[0], role), exact(values[1], role)


def _supports(given: Any, count: int) -> tuple[Support, ...]:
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
        Clamped(exact(entry.moment, "The moment of a clamped edge"))
        if isinstance(entry, Clamped)
        else entry
        for entry in entries
    )
