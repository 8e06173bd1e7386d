"""Cut a frame at its joints, supports and hinges, and find the parts that stay rigid."""

from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise

from yieldline.derivations.algebra.vectors import Vector, dot, minus
from yieldline.derivations.bodies.frames.skeleton import Release, Skeleton
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.terms.arrangement import off_body
from yieldline.derivations.terms.loads import Spread


@dataclass(frozen=True)
class Segment:
    """The stretch of a member, given by its index, from one node to the next."""

    member: int
    ends: tuple[Vector, ...]


# What turns at a node: a segment, or None for a fixed support.
Arm = Segment | None


@dataclass(frozen=True)
class Cut:
    """A frame as stretches between nodes."""

    segments: tuple[Segment, ...]
    nodes: dict[Vector, list[Arm]]
    supports: tuple[tuple[Vector, str], ...]
    # Each hinge with its node, the segments that may yield in it, and the two arms that it parts.
    hinges: tuple[tuple[Release, Vector, tuple[Segment, ...], tuple[Arm, Arm]], ...]
    # For each arm, the one that stands for its rigid part. None stands for all that is at rest.
    parts: dict[Arm, Arm]
    # The node that each couple acts on, by the couple's point.
    turned: dict[Vector, Vector]


def lies_on(point: Vector, ends: tuple[Vector, ...], decider: Decider, reason: str) -> bool:
    """Whether a point lies on a segment. `reason` is recorded with what that takes."""
    if decider.are_apart((point,), ends):
        return False
    facet = Facet(ends)
    return decider.is_zero(facet.height(point)) and all(
        decider.sign(keep(point), reason) >= 0 for keep in facet.sides()
    )


def cut_frame(skeleton: Skeleton, decider: Decider) -> Cut:
    """Cut the members at every node, and group the stretches into rigid parts."""
    names = {point: "a member's end" for beam in skeleton.beams for point in beam.ends}
    names = {point: "a support" for point, _ in skeleton.supports} | names
    names = {hinge.at: f"'{hinge.label}'" for hinge in skeleton.hinges} | names
    couples = {load.points[0]: load for load in skeleton.loads if load.spread is Spread.COUPLE}
    names |= {point: f"'{load.label}'" for point, load in couples.items() if point not in names}
    same = _coinciding([*names], decider)
    nodes: dict[Vector, list[Arm]] = {point: [] for point in same.values()}
    segments = []
    for index, beam in enumerate(skeleton.beams):
        own = [p for p in nodes if lies_on(p, beam.ends, decider, f"{names[p]} stays in place")]
        for ends in pairwise(_in_order(own, beam.ends, decider)):
            segments.append(Segment(index, ends))
            for end in ends:
                nodes[end].append(segments[-1])
    for point, arms in nodes.items():
        if not arms and point in couples:
            raise off_body(couples[point], "is not on a member")
        if not arms:
            raise MisfitError(f"At {point}, {names[point]} lies on no member. Move it.")
    supports = tuple((same[point], kind) for point, kind in skeleton.supports)
    for point in {point for point, kind in supports if kind == "fixed"}:
        nodes[point].append(None)

    counts = {point: len(arms) for point, arms in nodes.items()}
    turned = {point: same[point] for point in couples}
    for point, arms in nodes.items():
        if (len(arms) > 2 or point in turned.values()) and None not in arms:
            # The joint itself, which can turn if every arm has a hinge.
            arms.append(Segment(-1, (point, point)))
    joined = {point: arms.copy() for point, arms in nodes.items()}
    releases, freed = [], []
    for hinge in skeleton.hinges:
        node = same[hinge.at]
        # A couple makes the moment jump, so the member may yield on either side of it, or on both.
        is_split = node in turned.values() and counts[node] == 2 and None not in nodes[node]
        for _ in range(2 if is_split and hinge.member is None else 1):
            arm, yielding = _freed(hinge, joined[node], counts[node])
            releases.append(hinge)
            freed.append((arm, (arm,) if is_split else yielding))
    hinges = []
    for hinge, (arm, yielding) in zip(releases, freed, strict=True):
        hinges.append((hinge, same[hinge.at], yielding, (arm, joined[same[hinge.at]][0])))
    return Cut(tuple(segments), nodes, supports, tuple(hinges), _rigid(nodes, joined), turned)


def _coinciding(points: list[Vector], decider: Decider) -> dict[Vector, Vector]:
    """For each point, the first one at the same place."""
    return {
        point: next(p for p in points if all(map(decider.is_zero, minus(p, point))))
        for point in points
    }


def _in_order(points: list[Vector], ends: tuple[Vector, ...], decider: Decider) -> list[Vector]:
    def compared(first: Vector, second: Vector) -> int:
        return decider.sign(dot(minus(first, second), minus(ends[1], ends[0])))

    return sorted(points, key=cmp_to_key(compared))


def _freed(hinge: Release, arms: list[Arm], count: int) -> tuple[Segment, tuple[Segment, ...]]:
    """Take one of a node's `count` arms from those still joined. Gives it, and what may yield."""
    where = f"'{hinge.label}' at {hinge.at}"
    segments = [
        arm for arm in arms if arm and arm.member >= 0 and hinge.member in (None, arm.member)
    ]
    if len(arms) < 2:
        raise InputError(f"{where} is where the frame turns freely already. Leave it out.")
    if not segments:
        raise InputError(f"{where} is not on its `member`, or that has a hinge there already.")
    if count > 2 and (hinge.member is None or len(segments) > 1):
        raise InputError(
            f"{where} is where {count} arms meet. Name the `member` whose end yields; "
            "declare one that runs through this point as two."
        )
    arms.remove(segments[0])
    return segments[0], tuple(segments)


def _rigid(nodes: dict[Vector, list[Arm]], joined: dict[Vector, list[Arm]]) -> dict[Arm, Arm]:
    parts: dict[Arm, Arm] = {None: None} | {arm: arm for arms in nodes.values() for arm in arms}
    for arms in joined.values():
        together = [parts[arm] for arm in arms]
        first = None if None in together else together[0]
        parts = {arm: first if part in together else part for arm, part in parts.items()}
    return parts
