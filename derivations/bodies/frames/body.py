"""A frame with its hinges as a kind of body, and how it is read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self

import sympy as sp

from yieldline.derivations.bodies.frames.linkage import Linkage, linkages
from yieldline.derivations.bodies.frames.loads import WORK_BY_SPREAD
from yieldline.derivations.bodies.frames.skeleton import Beam, Release, Skeleton
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.language.frames import Frame, Hinge, Member
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.limits import MOST_PARTS, check_count
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.arrangement import Arrangement, Misfit
from yieldline.derivations.terms.body import (
    Declared,
    Placed,
    check_has_no_blocks,
    check_is_finite,
    distinct_names,
    not_negative,
)
from yieldline.derivations.terms.dimensions import a_length, sum_of_alike
from yieldline.derivations.terms.loads import PlacedLoad, Spread
from yieldline.derivations.terms.notation import in_plain_symbols, plain_points


class FrameBody(Skeleton):
    """A plane frame that turns in plastic hinges."""

    marks = (Frame, Hinge)
    spreads = frozenset(WORK_BY_SPREAD)
    takes_stated_motions = False
    refusal = (
        "A frame cannot take this {}. Its loads are Force(size, at=), Couple(size, at=) and "
        "LineLoad(size, along=), and its strength is in its members' moments."
    )

    @classmethod
    def read(cls, mechanism: Mechanism, placed: Sequence[Placed]) -> Self:
        frames, given = of_kind(placed, Frame), of_kind(placed, Hinge)
        if len(frames) != 1 or not given:
            raise InputError("A frame mechanism needs one Frame, and at least one Hinge.")
        check_has_no_blocks(mechanism, "the Frame holds the members and their yield moments")
        (frame,), faults = frames, Faults()
        check_count(frame.members, "members", MOST_PARTS)
        check_count(given, "hinges", MOST_PARTS)
        check_is_finite(
            (end for member in frame.members for end in member.ends), "A frame's member"
        )
        hinges, loads = [], []
        for number, hinge in enumerate(given, 1):
            with faults:
                hinges.append(_release(hinge, hinge.label or f"hinge {number}", frame))
        for load in of_kind(placed, PlacedLoad):
            with faults:
                load.check_is_in_plane()
                check_is_finite(load.points, f"'{load.label}' on a frame")
                if load.spread is Spread.COUPLE and load.direction:
                    raise InputError(f"'{load.label}' turns anticlockwise. Drop its `axis`.")
                loads.append(replace(load, direction=load.direction or (sp.S.Zero, -sp.S.One)))
        faults.raise_any()
        return cls(
            tuple(map(plain_beam, frame.members)),
            tuple((plain_points([point])[0], kind) for point, kind in frame.supports),
            tuple(map(_plain_release, hinges)),
            loads=tuple(load.plain() for load in loads),
            declared=_declared(frame, hinges, loads),
        )

    def arrangements(self, domain: Domain, sense: int) -> Iterator[Arrangement[Linkage] | Misfit]:
        return linkages(self, domain, sense)


def plain_beam(member: Member) -> Beam:
    """A member in plain symbols."""
    return Beam(plain_points(member.ends), *map(in_plain_symbols, (member.sagging, member.hogging)))


def _plain_release(hinge: Release) -> Release:
    moment = hinge.moment and in_plain_symbols(hinge.moment)
    return replace(hinge, at=plain_points([hinge.at])[0], moment=moment)


def _declared(frame: Frame, hinges: list[Release], loads: list[PlacedLoad]) -> Declared:
    own = [*(p for m in frame.members for p in m.ends), *(p for p, _ in frame.supports)]
    sizes = [c for point in own for c in point]
    moments = [moment for m in frame.members for moment in (m.sagging, m.hogging)]
    moments += [hinge.moment for hinge in hinges if hinge.moment is not None]
    names = distinct_names([hinge.label for hinge in hinges])
    places = [(name, [*hinge.at]) for name, hinge in zip(names, hinges, strict=True)]
    places += [(f"'{load.label}'", load.coordinates) for load in loads]
    coordinates = [*sizes, *(c for _, each in places for c in each)]
    length = a_length(coordinates)
    stated = (
        ("The frame", sp.Tuple(*sizes, *moments)),
        *((f"The place of {name}", sp.Tuple(*each)) for name, each in places),
        *((f"`direction` of '{load.label}'", sum_of_alike(load.direction or ())) for load in loads),
        *((f"'{load.label}'", load.size) for load in loads if not load.is_live),
        ("The list of all coordinates", sum_of_alike(coordinates)),
        ("The list of all yield moments", sum_of_alike(moments)),
        *((f"`varying` of '{load.label}'", load.profile_like(length)) for load in loads),
    )
    measures = (
        *(
            (e.label, e.size * e.profile_like(length) * length ** (e.spread.value + 1))
            for e in loads
        ),
        ("the hinges, whose moments are a force times a length", sum_of_alike(moments)),
    )
    return Declared(stated, measures, (*sizes, *moments), not_negative(moments))


def _release(hinge: Hinge, label: str, frame: Frame) -> Release:
    if hinge.member is not None and hinge.member not in frame.members:
        raise InputError(f"`member` of '{label}' is not in the frame. Give one of its Members.")
    index = None if hinge.member is None else frame.members.index(hinge.member)
    return Release(label, hinge.at, index, hinge.moment)
