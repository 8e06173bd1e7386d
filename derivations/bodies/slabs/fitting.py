"""Whether the panels are sound at a point, and the conditions under which they stay so."""

from collections.abc import Iterator
from itertools import combinations

import shapely
import sympy as sp

from yieldline.derivations.algebra.numeric import Values, on_arrays
from yieldline.derivations.algebra.vectors import Vector, dot, left_of, minus, plus
from yieldline.derivations.bodies.slabs.fans import misses, rim, spread, stays_behind
from yieldline.derivations.bodies.slabs.plan import Plan, Plate, Tile
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider, coordinates_at
from yieldline.derivations.geometry.endless import finite_points
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.geometry.polygons import convex_parts, faces, keep_apart
from yieldline.derivations.geometry.regions import divide_by_regions
from yieldline.derivations.language.slabs import Arc, Polygon
from yieldline.derivations.logic.conditions import Condition, Sign, all_of, any_of
from yieldline.derivations.terms.arrangement import misplaced

Fits = Iterator[tuple[Condition, str]]


def outlines(plan: Plan) -> list[Polygon]:
    """Points whose distances say how well proportioned the pattern is."""
    found = [_corners(tile, 3) for tile in plan.tiles]
    found += [finite_points(each) for each in (plan.plate.outline, *plan.plate.openings)]
    return [each for each in found if len(each) > 1]


def _corners(tile: Tile, steps: int) -> Polygon:
    if tile.arc is None:
        return tile.corners
    points = rim(tile.arc, steps)
    return points[:-1] if tile.arc.is_closed else (tile.arc.centre, *points)


def fault(plan: Plan, at: Values) -> str | None:
    """What is wrong with the slab or its panels at this point, if anything."""
    plate = plan.plate
    named = {tile.name: _corners(tile, 24) for tile in plan.tiles} | {"the slab": plate.outline}
    named |= {f"opening {n}": each for n, each in enumerate(plate.openings, 1)}
    regions = {f"region {n}": each.corners for n, each in enumerate(plate.regions, 1)}
    shapes = {
        name: shapely.Polygon(coordinates_at(each, at))
        for name, each in (named | regions).items()
        if each
    }
    for name, shape in shapes.items():
        if not shape.is_valid or shape.area < 1e-12 * shape.length**2:
            return f"The outline of {name} crosses itself or has no area. List its corners in order"
    shapes = {name: shape for name, shape in shapes.items() if name not in regions}
    whole = shapes.pop("the slab", None)
    if plate.radius is not None:
        # A little wide, so that this polygon holds the circle.
        whole = shapely.Point(0, 0).buffer(1.0001 * float(on_arrays(plate.radius, at)), 64)
    # Shrunk a little, panels that share an edge no longer touch.
    cores = {
        name: shape.buffer(-1e-7 * shape.area / shape.length) for name, shape in shapes.items()
    }
    for name, core in cores.items():
        if whole is not None and not whole.contains(core):
            return f"{name} reaches outside the slab. Check its corners"
    for (first, a), (second, b) in combinations(cores.items(), 2):
        if first.startswith("opening") == second.startswith("opening") and a.intersects(b):
            return f"{first} and {second} overlap. Check their corners"
    for column in plate.columns if whole is not None else ():
        if whole.distance(shapely.Point(coordinates_at((column,), at)[0])) > 1e-9 * whole.length:
            return f"The column at {column} stands outside the slab. Move it"
    return None


def fit(plan: Plan, decider: Decider) -> Fits:
    """The conditions under which the panels stay sound and in the slab."""
    plate = plan.plate
    whole = [("the slab", plate.outline)] * bool(plate.outline)
    holes = [(f"opening {n}", each) for n, each in enumerate(plate.openings, 1)]
    panels = [(tile.name, tile.corners) for tile in plan.tiles if tile.corners]
    yield from keep_apart([*whole, *holes], decider)
    for number, region in enumerate(plate.regions, 1):
        yield from keep_apart([(f"region {number}", region.corners)], decider)
    # Panels that keep their shapes, and whose edges all match up, cannot overlap.
    for group in [[*whole, *panels]] if plan.has_rest else [[each] for each in panels]:
        yield from keep_apart(group, decider)
    if plate.radius is not None:
        for name, corners in (*panels, *holes):
            inside = (Sign(plate.radius**2 - dot(corner, corner)) for corner in corners)
            yield all_of(*inside), f"{name} stays in the slab"
    for tile in plan.tiles:
        if tile.arc:
            yield from _fan_fits(tile, tile.arc, plan, [*panels, *holes], decider)


def _fan_fits(
    tile: Tile, arc: Arc, plan: Plan, obstacles: list[tuple[str, Polygon]], decider: Decider
) -> Fits:
    if not arc.is_closed:
        yield all_of(Sign(arc.sweep), Sign(sp.pi - arc.sweep)), f"{tile.name} sweeps 0 to π"
    decider.sign(spread(arc), f"{tile.name} cannot turn inside out")
    found = [(_in_slab(arc, plan.plate, decider), "stays in the slab")]
    columns = (each for each in plan.plate.columns if not is_centre(arc, each, decider))
    found += [(misses(arc, column), "misses the columns") for column in columns]
    found += [(_clear_of_wall(arc, wall, decider), "misses the walls") for wall in plan.plate.walls]
    found += [(clear_of(arc, each, decider), f"stays clear of {name}") for name, each in obstacles]
    for other in plan.tiles[: plan.tiles.index(tile)]:
        if other.arc:
            found.append((_apart(arc, other.arc, decider), f"stays clear of {other.name}"))
    for condition, words in found:
        if not decider.holds(condition):
            raise InputError(
                f"It cannot be shown that {tile.name} {words}. A fan needs a straight line between "
                "it and each column, wall, opening, other panel and edge. Narrow its ranges, or "
                "use triangular panels."
            )
        yield decider.without_zeros(condition), f"{tile.name} {words}"


def _in_slab(arc: Arc, plate: Plate, decider: Decider) -> Condition:
    if plate.radius is None:
        edges = faces(plate.outline, decider) if plate.outline else []
        return all_of(*(stays_behind(arc, edge) for edge in edges))
    reach = (decider.length(radius) for radius in (arc.first, arc.second))
    return all_of(*(Sign(plate.radius - decider.length(arc.centre) - each) for each in reach))


def clear_of(arc: Arc, corners: Polygon, decider: Decider) -> Condition:
    """For each convex part, one of its own edges or of the fan's rays parts it from the fan."""

    def parted(part: Polygon) -> Condition:
        own = (stays_behind(arc, Facet(edge.points[::-1])) for edge in faces(part, decider))
        beyond = (all_of(*(Sign(ray.height(c)) for c in part)) for ray in rays(arc, decider))
        return any_of(*own, *beyond)

    return all_of(*map(parted, convex_parts(corners, decider)))


def _clear_of_wall(arc: Arc, ends: Polygon, decider: Decider) -> Condition:
    """The wall's own line parts it from the fan, or one across its end, or a ray."""
    across = (Facet((a, plus(a, left_of(minus(b, a))))) for a, b in (ends, ends[::-1]))
    own = (stays_behind(arc, line) for line in (Facet(ends), Facet(ends[::-1]), *across))
    beyond = (all_of(*(Sign(ray.height(end)) for end in ends)) for ray in rays(arc, decider))
    return any_of(*own, *beyond)


def is_centre(arc: Arc, point: Vector, decider: Decider) -> bool:
    """Whether a point is always at the centre of a fan."""
    return all(map(decider.is_zero, minus(point, arc.centre)))


def is_on_slab(points: Polygon, plate: Plate, decider: Decider) -> bool:
    """Whether a segment or a polygon lies wholly within the slab's edge."""
    if plate.radius is not None:
        return all(decider.sign(plate.radius**2 - dot(p, p)) >= 0 for p in points)
    pieces = [points] if len(points) == 2 else convex_parts(points, decider)
    return not (plate.outline and divide_by_regions(pieces, [plate.outline], decider)[1])


def check_fixed_parts(plan: Plan, decider: Decider) -> None:
    """Raise OffBodyError unless the walls, beams and regions lie where they can."""
    plate = plan.plate
    lines = [(f"wall {number}", ends) for number, ends in enumerate(plate.walls, 1)]
    for name, ends in (*lines, *((rib.label, rib.ends) for rib in plan.ribs)):
        if not is_on_slab(ends, plate, decider):
            raise misplaced(
                f"The slab does not hold all of {name}, from {ends[0]} to {ends[1]}. Move its "
                "ends onto the slab.",
                f"{name} must lie in the slab",
            )
    for rib in plan.ribs:
        if divide_by_regions([rib.ends], plate.openings, decider, with_edges=False)[0]:
            raise misplaced(
                f"An opening lies across {rib.label}. Declare it as two openings beside the beam, "
                "or end the beam at its edge.",
                f"{rib.label} must miss the openings",
            )
    for number, region in enumerate(plate.regions, 1):
        parts = convex_parts(region.corners, decider)
        if plate.outline and not divide_by_regions(parts, [plate.outline], decider)[0]:
            raise misplaced(
                f"The slab holds nothing of region {number}. Move that onto the slab.",
                f"region {number} must lie on the slab",
            )
        for earlier, other in enumerate(plate.regions[: number - 1], 1):
            if divide_by_regions(parts, [other.corners], decider)[0]:
                raise misplaced(
                    f"Region {earlier} and region {number} overlap. Move their corners apart, and "
                    "make what they share a region of its own.",
                    f"regions {earlier} and {number} must not overlap",
                )


def rays(arc: Arc, decider: Decider) -> list[Facet]:
    """The first and the last ray, with their normals outwards."""
    pairs = [(arc.centre, arc.at(sp.S.Zero)), (arc.at(arc.sweep), arc.centre)]
    return [] if arc.is_closed else [Facet(pair[:: decider.sign(spread(arc))]) for pair in pairs]


def _apart(first: Arc, second: Arc, decider: Decider) -> Condition:
    """A ray of either parts them, or the line halfway between their centres does."""
    lines = [*rays(first, decider), *(Facet(ray.points[::-1]) for ray in rays(second, decider))]
    if first.centre != second.centre:
        middle: Vector = tuple(c / 2 for c in plus(first.centre, second.centre))
        lines.append(Facet((middle, plus(middle, left_of(minus(second.centre, first.centre))))))
    return any_of(
        *(
            all_of(stays_behind(first, line), stays_behind(second, Facet(line.points[::-1])))
            for line in lines
        )
    )
