"""A plane frame with its supports, and the plastic hinges that make it a mechanism."""

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.algebra.vectors import read_plane_points
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Coordinates, Points, Scalar
from yieldline.derivations.language.coordinates import with_far
from yieldline.derivations.language.fingerprint import Form
from yieldline.derivations.language.sections import Section, checked_section, moment_symbol


class Member:
    """A straight beam or column from `start` to `end`, with a yield `moment` or else a `section`.

    It is part of a Frame, or stands among a slab's parts as a beam in that slab.
    Give `hogging` if that moment differs. In a frame, sagging stretches the right side, seen from
    `start`: the underside of a beam that runs from left to right. That is a section's bottom.

    >>> import yieldline as yl
    >>> L, P = yl.length("L", "span"), yl.force("P", "load")
    >>> M = yl.quantity("M", "yield moment", force=1, length=1)
    >>> beam = yl.Frame(yl.Member((0, 0), (L, 0), moment=M, hogging=2 * M), fixed=[(0, 0)])
    >>> yl.derive(yl.Mechanism(beam, yl.Hinge((0, 0)), load=yl.Force(P, at=(L, 0)))).value
    2*M/L
    """

    _form = Form("Member", "_ends _sagging _hogging")

    def __init__(
        self,
        start: Coordinates,
        end: Coordinates,
        *,
        moment: Scalar | None = None,
        hogging: Scalar | None = None,
        section: Section | None = None,
    ) -> None:
        self.ends = read_plane_points(with_far([start, end]), "A member")
        if self.ends[0] == self.ends[1]:
            raise InputError(f"A member starts and ends at {start}. Give two different points.")
        if section is not None:
            section = checked_section(section, "Member", {"moment": moment, "hogging": hogging})
            moment, hogging = (moment_symbol(section, side) for side in (1, -1))
        if moment is None:
            raise InputError("A Member has no strength. Give it a `moment` or a `section`.")
        self.sagging = read_expression(moment, "`moment` of a member")
        self.hogging = self.sagging if hogging is None else read_expression(hogging, "`hogging`")


class Frame:
    """A plane frame of `members`, rigidly joined wherever the end of one lies on another.

    `fixed`, `pinned` and `rollers` are lists of supported points. Rollers move freely along x.

    >>> import yieldline as yl
    >>> L, P = yl.length("L", "span"), yl.force("P", "load")
    >>> M = yl.quantity("M", "yield moment", force=1, length=1)
    >>> beam = yl.Frame(yl.Member((0, 0), (L, 0), moment=M), pinned=[(0, 0)], rollers=[(L, 0)])
    >>> middle = (L / 2, 0)
    >>> yl.derive(yl.Mechanism(beam, yl.Hinge(middle), load=yl.Force(P, at=middle))).value
    4*M/L
    """

    _form = Form("Frame", "_members _supports")

    def __init__(
        self, *members: Member, fixed: Points = (), pinned: Points = (), rollers: Points = ()
    ) -> None:
        if not members or not all(isinstance(member, Member) for member in members):
            raise InputError("A Frame takes one Member or more. Write *members to pass a list.")
        self.members = members
        given = {"fixed": fixed, "pinned": pinned, "rollers": rollers}
        self.supports = tuple(
            (point, kind)
            for kind, points in given.items()
            for point in read_plane_points(points, f"`{kind}`")
        )
        if not self.supports:
            raise InputError("The frame has no support. Give `fixed`, `pinned` or `rollers`.")


class Hinge:
    """A plastic hinge `at` a point of a frame. Where two members meet, the weaker one yields.

    Where more meet, name the `member` whose end yields. A `moment` replaces the member's. `label`
    names it in the derivation.

    >>> import yieldline as yl
    >>> L, P = yl.length("L", "span"), yl.force("P", "load")
    >>> M = yl.quantity("M", "yield moment", force=1, length=1)
    >>> beam = yl.Frame(yl.Member((0, 0), (L, 0), moment=M), fixed=[(0, 0)])
    >>> splice = yl.Hinge((0, 0), moment=M / 2)
    >>> yl.derive(yl.Mechanism(beam, splice, load=yl.Force(P, at=(L, 0)))).value
    M/(2*L)
    """

    _form = Form("Hinge", "_at _member label _moment")

    def __init__(
        self,
        at: Coordinates,
        *,
        member: Member | None = None,
        moment: Scalar | None = None,
        label: str = "",
    ) -> None:
        (self.at,) = read_plane_points([at], "`at` of a hinge")
        self.member, self.label = member, str(label)
        self.moment = None if moment is None else read_expression(moment, "`moment` of a hinge")
