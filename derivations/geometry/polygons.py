"""Blocks in the plane: their edges, whether they are sound, and when they fit."""

from collections.abc import Iterator
from itertools import combinations, pairwise

import shapely
import sympy as sp

from yieldline.derivations.algebra.numeric import Values
from yieldline.derivations.algebra.vectors import Vector, cross
from yieldline.derivations.geometry.deciding import Decider, coordinates_at
from yieldline.derivations.geometry.facets import Facet, Side, is_within, opposite
from yieldline.derivations.logic.conditions import Condition, Sign, all_of, any_of
from yieldline.derivations.terms.body import without_number

Corners = tuple[Vector, ...]


def outline_fault(
    named: list[tuple[str, Corners]], whole: Corners, surface: Corners, at: Values
) -> str | None:
    """What is wrong with these outlines at this point, if anything."""
    named = named + [("`body`", whole)] * bool(whole)
    outlines = {name: shapely.Polygon(coordinates_at(corners, at)) for name, corners in named}
    for name, outline in outlines.items():
        if not outline.is_valid or outline.area < 1e-12 * outline.length**2:
            return f"The outline of {name} crosses itself or has no area. List its corners in order"
    body = outlines.pop("`body`", None)
    # Shrunk a little, blocks that share an edge no longer touch.
    cores = {name: o.buffer(-1e-7 * o.area / o.length) for name, o in outlines.items()}
    for (first, a), (second, b) in combinations(cores.items(), 2):
        if a.intersects(b):
            return f"{first} and {second} overlap. Check their corners"
    for name, core in cores.items():
        if body is not None and not body.contains(core):
            return f"{name} reaches outside `body`. Check their corners"
        if surface and core.intersects(shapely.LineString(coordinates_at(surface, at))):
            return f"{name} crosses `surface`. Check their corners"
    return None


def twice_area(corners: Corners) -> sp.Expr:
    """Twice a polygon's area, negative if its corners run clockwise."""
    return sp.Add(*(cross(corners[i - 1], corner) for i, corner in enumerate(corners)))


def winding(corners: Corners, decider: Decider) -> int:
    """1 if the corners run anticlockwise."""
    return 1 if shapely.LinearRing(decider.place(corners)).is_ccw else -1


def faces(corners: Corners, decider: Decider) -> list[Facet]:
    """The edge from each corner to the next, with its normal outwards."""
    edges = zip(corners, (*corners[1:], corners[0]), strict=True)
    return [Facet(edge[:: winding(corners, decider)]) for edge in edges]


def cells(corners: Corners, decider: Decider) -> list[list[Side]]:
    """Convex parts that make up the polygon, each as its inner sides."""
    parts = convex_parts(corners, decider)
    return [[opposite(edge.height) for edge in faces(part, decider)] for part in parts]


def contains(corners: Corners, point: Vector, decider: Decider) -> bool:
    """Whether a polygon holds a point, which may lie on its edge."""
    return any(is_within(point, cell, decider) for cell in cells(corners, decider))


def convex_parts(corners: Corners, decider: Decider) -> list[Corners]:
    """The polygon if it is convex, and else triangles that make it up."""
    points = decider.place(corners)
    outline = shapely.Polygon(points)
    parts = [corners]
    if outline.convex_hull.area > outline.area * (1 + 1e-9):
        symbolic = dict(zip(map(tuple, points), corners, strict=True))
        triangles = shapely.constrained_delaunay_triangles(outline).geoms
        parts = [tuple(symbolic[point] for point in t.exterior.coords[:3]) for t in triangles]
    for part in parts:
        for i in range(len(part)):
            decider.sign(twice_area((part[i - 2], part[i - 1], part[i])))
    return parts


def fit(
    named: list[tuple[str, Corners]], whole: Corners, surface: Corners, decider: Decider
) -> Iterator[tuple[Condition, str]]:
    """The conditions under which named outlines stay sound, and in the body."""
    return keep_apart(named + [("the body", whole)] * bool(whole), decider, surface)


def keep_apart(
    named: list[tuple[str, Corners]], decider: Decider, surface: Corners = ()
) -> Iterator[tuple[Condition, str]]:
    """The conditions under which no outline turns inside out, and no two edges cross."""
    edges = [(name, edge) for name, corners in named for edge in faces(corners, decider)]
    edges += [("the surface", Facet(pair)) for pair in pairwise(surface)]
    for name, corners in named:
        yield (
            Sign(winding(corners, decider) * twice_area(corners)),
            f"{without_number(name)} cannot turn inside out",
        )
    seen = set()
    for (first, a), (second, b) in combinations(edges, 2):
        if decider.are_apart(a.points, b.points):
            continue
        key = frozenset((frozenset(a.points), frozenset(b.points)))
        if key in seen or {*a.points} & {*b.points}:
            continue
        seen.add(key)
        heights = [[x.height(point) for point in y.points] for x, y in ((a, b), (b, a))]
        if not any(decider.is_zero(height) for pair in heights for height in pair):
            apart = (all_of(*(Sign(s * h) for h in pair)) for pair in heights for s in (1, -1))
            yield any_of(*apart), _why_apart((first, a), (second, b), decider)


def _why_apart(one: tuple[str, Facet], other: tuple[str, Facet], decider: Decider) -> str:
    """Why two edges must not cross, with the one that is level or upright named by its side."""
    first, second = (without_number(name) for name, _ in (one, other))
    if one[0] == other[0]:
        return f"the edges of {first} cannot cross each other"
    for name, (owner, edge) in ((first, other), (second, one)):
        if owner == "the surface":
            return f"{name} cannot break through the surface"
        if name not in ("the surface", "the body", "the slab") and (
            side := _side_of(edge, decider)
        ):
            return f"{name} cannot reach beyond the {side} edge of {without_number(owner)}"
    return f"{first} cannot run into {'its copy' if first == second else second}"


def _side_of(edge: Facet, decider: Decider) -> str:
    for axis, sides in enumerate((("left", "right"), ("bottom", "top"))):
        if decider.is_zero(edge.normal[1 - axis]):
            return sides[int(decider.place((edge.normal,))[0, axis] > 0)]
    return ""
