"""A plane frame with its supports, and the plastic hinges that make it a mechanism."""

from typing import Any

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.algebra.vectors import plane_points
from yieldline.derivations.errors import InputError
from yieldline.derivations.fingerprint import Form


class Member:
    """A straight beam or column with a yield `moment`, or with another one for `hogging`.

    Seen from `start` towards `end`, sagging stretches the right side: the underside of a beam
    that runs from left to right.
    """

    _form = Form("Member", "_ends _sagging _hogging")

    def __init__(self, start: Any, end: Any, *, moment: Any, hogging: Any = None) -> None:
        self._ends = plane_points([start, end], "A member")
        if self._ends[0] == self._ends[1]:
            raise InputError(f"A member starts and ends at {start}. Give two different points.")
        self._sagging = exact(moment, "`moment` of a member")
        self._hogging = self._sagging if hogging is None else exact(hogging, "`hogging`")


class Frame:
    """Members, rigidly joined wherever the end of one lies on another.

    The supports are lists of points. `rollers` move freely along x.
    """

    _form = Form("Frame", "_members _supports")

    def __init__(
        self, *members: Member, fixed: Any = (), pinned: Any = (), rollers: Any = ()
    ) -> None:
        if not members or not all(isinstance(member, Member) for member in members):
            raise InputError("A Frame takes one Member or more. Write *members to pass a list.")
        self._members = members
        given = {"fixed": fixed, "pinned": pinned, "rollers": rollers}
        self._supports = tuple(
            (point, kind)
            for kind, points in given.items()
            for point in plane_points(points, f"`{kind}`")
        )
        if not self._supports:
            raise InputError("The frame has no support. Give `fixed`, `pinned` or `rollers`.")


class Hinge:
    """A plastic hinge `at` a point of the frame. Where two members meet, the weaker one yields.

    Where more meet, name the `member` whose end yields. A `moment` replaces the member's.
    """

    _form = Form("Hinge", "_at _member label _moment")

    def __init__(
        self, at: Any, *, member: Member | None = None, moment: Any = None, label: str = ""
    ) -> None:
        (self._at,) = plane_points([at], "`at` of a hinge")
        self._member, self.label = member, str(label)
        self._moment = None if moment is None else exact(moment, "`moment` of a hinge")
