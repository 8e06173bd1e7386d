"""Read the parts of a frame mechanism: the frame, its hinges, and the loads placed on it."""

from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, plane_points
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.geometry.parts import Mention
from yieldline.derivations.geometry.scene import check_has_no_blocks, told_apart
from yieldline.derivations.language.frames import Frame, Hinge
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import Force, LineLoad, Part
from yieldline.derivations.limits import MOST_PARTS, check_count
from yieldline.derivations.work.dimensions import alike
from yieldline.derivations.work.notation import expanded, plain_points
from yieldline.derivations.work.terms import field


@dataclass(frozen=True)
class Beam:
    """A member in plain symbols. Its moments are by the sign of the kink: 1 for sagging."""

    ends: tuple[Vector, ...]
    sagging: sp.Expr
    hogging: sp.Expr


@dataclass(frozen=True)
class Release:
    """A hinge in plain symbols. `member` is an index."""

    label: str
    at: Vector
    member: int | None
    moment: sp.Expr | None


@dataclass(frozen=True)
class Action:
    """A force at one point, or a line load between two."""

    label: str
    size: sp.Expr
    points: tuple[Vector, ...]
    direction: Vector
    is_live: bool


@dataclass(frozen=True)
class Skeleton:
    """The last five fields keep the declared symbols, as those of a Plan do."""

    beams: tuple[Beam, ...]
    supports: tuple[tuple[Vector, str], ...]
    hinges: tuple[Release, ...]
    loads: tuple[Action, ...]
    fixed: tuple[sp.Expr, ...]
    requires: tuple[sp.Basic, ...]
    stated: tuple[tuple[str, sp.Basic], ...]
    live_sizes: tuple[sp.Expr, ...]
    measures: tuple[tuple[str, sp.Expr], ...]

    @property
    def outlines(self) -> list[tuple[Vector, ...]]:
        return [beam.ends for beam in self.beams]

    @property
    def mentions(self) -> list[Mention]:
        return [Mention(e.label, e.points, "does no work in any mechanism", e) for e in self.loads]


def has_frame(mechanism: Mechanism) -> bool:
    return any(isinstance(part, Frame | Hinge) for part in mechanism.parts)


def skeleton_of(mechanism: Mechanism) -> Skeleton:
    frames = [part for part in mechanism.parts if isinstance(part, Frame)]
    given = [part for part in mechanism.parts if isinstance(part, Hinge)]
    if len(frames) != 1 or not given:
        raise InputError("A frame mechanism needs one Frame, and at least one Hinge.")
    check_has_no_blocks(mechanism, "the Frame holds the members and their yield moments")
    (frame,), faults = frames, Faults()
    check_count(frame._members, "members", MOST_PARTS)
    check_count(given, "hinges", MOST_PARTS)
    labels = [hinge.label or f"hinge {n}" for n, hinge in enumerate(given, 1)]
    hinges, loads = [], []
    for hinge, label in zip(given, labels, strict=True):
        with faults:
            hinges.append(_release(hinge, label, frame))
    for parts, is_live in ((mechanism.load, True), (mechanism.parts, False)):
        for part in parts:
            with faults:
                if isinstance(part, Part) and (is_live or not isinstance(part, Frame | Hinge)):
                    loads.append(_action(part, is_live))
    faults.raise_any()

    own = [*(p for m in frame._members for p in m._ends), *(p for p, _ in frame._supports)]
    sizes = [c for point in own for c in point]
    moments = [moment for m in frame._members for moment in (m._sagging, m._hogging)]
    moments += [hinge.moment for hinge in hinges if hinge.moment is not None]
    places = [(name, [*hinge.at]) for name, hinge in zip(told_apart(labels), hinges, strict=True)]
    places += [(f"'{each.label}'", [c for p in each.points for c in p]) for each in loads]
    coordinates = [*sizes, *(c for _, each in places for c in each)]
    length = next(c for c in coordinates if c != 0)
    return Skeleton(
        tuple(
            Beam(plain_points(m._ends), expanded(m._sagging), expanded(m._hogging))
            for m in frame._members
        ),
        tuple((plain_points((point,))[0], kind) for point, kind in frame._supports),
        tuple(
            replace(h, at=plain_points((h.at,))[0], moment=h.moment and expanded(h.moment))
            for h in hinges
        ),
        tuple(map(_plain_action, loads)),
        (*sizes, *moments),
        tuple(sp.Ge(moment, 0, evaluate=False) for moment in dict.fromkeys(moments)),
        (
            ("The frame", sp.Tuple(*sizes, *moments)),
            *((f"The place of {name}", sp.Tuple(*each)) for name, each in places),
            *((f"`direction` of '{each.label}'", alike([*each.direction])) for each in loads),
            *((f"'{each.label}'", each.size) for each in loads if not each.is_live),
            ("The list of all coordinates", alike(coordinates)),
            ("The list of all yield moments", alike(moments)),
        ),
        tuple(each.size for each in loads if each.is_live),
        (
            *((each.label, each.size * length ** len(each.points)) for each in loads),
            ("the hinges, whose moments are a force times a length", alike(moments)),
        ),
    )


def _release(hinge: Hinge, label: str, frame: Frame) -> Release:
    if hinge._member is not None and hinge._member not in frame._members:
        raise InputError(f"`member` of '{label}' is not in the frame. Give one of its Members.")
    index = None if hinge._member is None else frame._members.index(hinge._member)
    return Release(label, hinge._at, index, hinge._moment)


def _action(part: Any, is_live: bool) -> Action:
    if not isinstance(part, Force | LineLoad) or getattr(part, "moves", None) is not None:
        raise InputError(
            f"A frame cannot take this {type(part).__name__}. Its loads are Force(size, at=) and "
            "LineLoad(size, along=), and its strength is in its members' moments."
        )
    label = str(part.label)
    given = [part.at] if isinstance(part, Force) else part.along
    points = plane_points(given, f"The place of '{label}'")
    if isinstance(part, LineLoad) and (len(points) != 2 or points[0] == points[1]):
        raise InputError(f"`along` of '{label}' must be the two ends of a segment.")
    heading = (0, -1) if part.direction is None else part.direction
    (direction,) = plane_points([heading], f"`direction` of '{label}'")
    if not any(direction):
        raise InputError(f"`direction` of '{label}' is zero. Give a vector such as (1, 0).")
    return Action(label, field(part, "size"), points, direction, is_live)


def _plain_action(action: Action) -> Action:
    direction, *points = plain_points((action.direction, *action.points))
    return replace(action, size=expanded(action.size), points=(*points,), direction=direction)
