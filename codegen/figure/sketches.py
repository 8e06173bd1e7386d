"""A mechanism as marks whose places are formulas, so that a page can draw it for any inputs.

A sketch has less than a figure: no dimensions, no hatching and no bars.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from yieldline.codegen.figure.blocks import centre_of, velocity_of
from yieldline.codegen.figure.marks import MEANINGS
from yieldline.codegen.figure.styles import Style
from yieldline.codegen.figure.view import FROM_SPACE
from yieldline.derivations.algebra.vectors import (
    Vector,
    complex_times,
    dot,
    mean,
    minus,
    plus,
    times,
)
from yieldline.derivations.bodies.blocks.body import BlockBody
from yieldline.derivations.bodies.fields.moments import PLACE, SlabField
from yieldline.derivations.bodies.fields.zones import Disk
from yieldline.derivations.bodies.frames.body import FrameBody
from yieldline.derivations.bodies.plugs.body import PlugBody
from yieldline.derivations.bodies.slabs.body import SlabBody
from yieldline.derivations.bodies.slabs.motion import WHOLE_SLAB
from yieldline.derivations.bodies.slabs.plan import Plate
from yieldline.derivations.dispatch import entry_for, of_kind
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.language.curves import Spiral, turn
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.slabs import Arc
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.terms.body import Body
from yieldline.derivations.terms.loads import PlacedLoad, Spread
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import Sliding, Straining
from yieldline.derivations.work.equation import WorkEquation

# A point that holds this stands for a curve, along which it runs from 0 to 1.
SHARE = sp.Symbol("share_", real=True)
_ZERO, _ONE = sp.S.Zero, sp.S.One
_ORIGIN = (_ZERO, _ZERO)
_SQUARE = ((-_ONE, -_ONE), (_ONE, -_ONE), (_ONE, _ONE), (-_ONE, _ONE))
_HALF = ((-3 * _ONE, _ZERO), (3 * _ONE, _ZERO), (3 * _ONE, 2 * _ONE), (-3 * _ONE, 2 * _ONE))


@dataclass(frozen=True)
class Mark:
    """A line or an area through points, or a dot at one. `key` is its entry in the legend.

    It is left out where its `size` is zero. `shifts` move its points on the page, so that the
    longest among the marks of one `scale` has a set length.
    """

    style: Style
    points: Sequence[Vector]
    key: str = ""
    label: str = ""
    shifts: Sequence[Vector] = ()
    scale: str = ""
    has_head: bool = False
    size: sp.Expr = _ONE


def sketch(equation: WorkEquation, regime: Regime) -> list[Mark]:
    """In the plane of the page. Empty for a declaration that has nothing to draw."""
    marks = entry_for(_SKETCHERS, equation.body)(equation, regime)
    return [replace(m, points=_flat(m.points), shifts=_flat(m.shifts)) for m in marks]


def _flat(points: Sequence[Vector]) -> list[Vector]:
    def seen(point: Vector) -> Vector:
        return tuple(
            sp.Add(*(k * x for k, x in zip(row, point, strict=True))) for row in FROM_SPACE
        )

    return [seen(point) if len(point) == 3 else point for point in points]


def _arrow(style: Style, at: Vector, start: Vector, end: Vector, key: str, scale: str) -> Mark:
    return Mark(style, (at, at), key, shifts=(start, end), scale=scale, has_head=True)


def _closed(points: Sequence[Vector]) -> tuple[Vector, ...]:
    return (*points, points[0])


def _loads(loads: Iterable[PlacedLoad]) -> Iterator[Mark]:
    for number, load in enumerate(loads):
        style: Style = "load" if load.is_live else "dead_load"
        if load.points:
            places = _closed(load.points) if len(load.points) > 2 else load.points
            yield Mark(style, places, load.label)
        if load.points and load.direction and load.spread is not Spread.COUPLE:
            back, tip = times(-1, load.direction), times(0, load.direction)
            yield from (
                _arrow(style, at, back, tip, load.label, f"load {number}") for at in load.points
            )


def _along(spiral: Spiral) -> Vector:
    radius = minus(spiral.start, spiral.pole)
    return plus(spiral.pole, complex_times(turn(spiral, share=SHARE), radius))


def _blocks(equation: WorkEquation, _: Regime) -> Iterator[Mark]:
    scene, layout = equation.body, equation.layout
    assert isinstance(scene, BlockBody)
    if scene.dimensions == 2:
        yield from [Mark("rest", scene.body, MEANINGS["rest"])] * bool(scene.body)
        yield from [Mark("edge", scene.surface)] * bool(scene.surface)
    yield from (Mark("guide", _closed(f.points)) for f in layout.outline if scene.dimensions == 3)
    for shape, faces in zip(scene.shapes, layout.faces, strict=True):
        style: Style = "block" if shape.moves else "rest"
        curved = {shape.spiral.start: _along(shape.spiral)} if shape.spiral else {}
        outlines = [[curved.get(corner, corner) for corner in shape.corners]]
        outlines = outlines if scene.dimensions == 2 else [list(face.points) for face in faces]
        yield from (Mark(style, each, MEANINGS[style]) for each in outlines)
    for contact in layout.contacts:
        points = contact.face.facet.points
        if any(part != 0 for point in points for part in contact.jump(point)):
            is_flat = scene.dimensions == 2
            yield (
                Mark("yield", points, "yield line")
                if is_flat
                else Mark("yield_face", points, "yield surface")
            )
    for shape in scene.shapes:
        yield from [Mark("yield", [_along(shape.spiral)], "yield line")] if shape.spiral else ()
        half = times(sp.S.Half, velocity_of(shape))
        arrow = _arrow("velocity", centre_of(shape), times(-1, half), half, "velocity", "velocity")
        yield replace(arrow, label=shape.label, key=arrow.key * shape.moves)
    yield from (Mark("steel", each.ends, each.label) for each in scene.steel if each.ends)
    yield from _loads(_inwards(each, centre_of(scene.shapes[0])) for each in scene.loads)


def _inwards(load: PlacedLoad, inside: Vector) -> PlacedLoad:
    """A pressure that states no direction pushes inwards."""
    if load.direction or len(load.points) < 2:
        return load
    normal = Facet(load.points).normal
    side = sp.sign(dot(normal, minus(inside, load.points[0])), evaluate=False)
    return replace(load, direction=tuple(sp.Mul(side, each, evaluate=False) for each in normal))


def _rim(arc: Arc) -> Vector:
    return arc.at(arc.sweep * SHARE)


def _plate(plate: Plate, style: Style) -> Iterator[Mark]:
    angle = 2 * sp.pi * SHARE
    circle = [times(plate.radius, (sp.cos(angle), sp.sin(angle)))] if plate.radius else []
    if outline := circle or plate.outline:
        yield Mark(style, outline, MEANINGS[style] * (style == "rest"))


def _supports(plate: Plate) -> Iterator[Mark]:
    yield from (Mark("opening", each, "opening") for each in plate.openings)
    yield from (Mark("column", [each], "column") for each in plate.columns)
    ends = zip(plate.outline, (*plate.outline[1:], *plate.outline[:1]), plate.edges, strict=False)
    held = [*plate.walls, *((start, end) for start, end, support in ends if support.holds)]
    yield from (Mark("support", each, "support") for each in held)


def _slab(equation: WorkEquation, _: Regime) -> Iterator[Mark]:
    plan, pattern = equation.body, equation.layout
    assert isinstance(plan, SlabBody)
    yield from _plate(plan.plate, "block" if WHOLE_SLAB in pattern.motion else "rest")
    for tile in (each for each in pattern.tiles if each in pattern.motion):
        fan = [tile.arc.centre] * (not tile.arc.is_closed) + [_rim(tile.arc)] if tile.arc else []
        yield Mark("block", fan or tile.corners, MEANINGS["block"], tile.label)
    yield from _supports(plan.plate)
    yield from (Mark("steel", rib.ends, rib.label) for rib in plan.ribs)
    for fold in pattern.folds:
        lines: list[Sequence[Vector]] = [[_rim(fold.rim)] if fold.rim else fold.ends]
        if arc := fold.rays:
            lines = [(arc.centre, arc.at(arc.sweep * n / 8)) for n in range(1, 9)]
        style: Style = "yield" if fold.side > 0 else "hogging"
        # A clamped edge without a moment of its own is a simple support.
        size = fold.work if fold.edge else _ONE
        key = "sagging" if fold.side > 0 else "hogging"
        yield from (Mark(style, line, key, size=size) for line in lines)
    yield from _loads(replace(load, direction=None) for load in plan.loads)


def _frame(equation: WorkEquation, _: Regime) -> Iterator[Mark]:
    skeleton, linkage = equation.body, equation.layout
    assert isinstance(skeleton, FrameBody)
    speeds: dict[Vector, Vector] = {}
    for ends, velocities in linkage.moving:
        speeds |= dict(zip(ends, velocities, strict=True))
        yield Mark("edge", ends, "at rest")
        yield Mark("yield", ends, "as it moves", shifts=velocities, scale="motion")
    yield from (Mark("column", [point], "support") for point, _ in skeleton.supports)
    for kink in linkage.kinks:
        yield Mark("opening", [kink.at], "hinge", kink.label, [speeds[kink.at]], "motion")
    yield from _loads(skeleton.loads)


def _plug(equation: WorkEquation, regime: Regime) -> Iterator[Mark]:
    term, right, left, top = equation.plug, list[Vector](), list[Vector](), _ZERO
    assert term
    for radius, bottom in regime.curve:
        x = top + SHARE * (bottom - top)
        right.append((radius.xreplace({Plug.x.plain: x}), -x))
        left.insert(0, (-right[-1][0].xreplace({SHARE: 1 - SHARE}), -(top + bottom - x)))
        top = bottom
    right, left = [*right, (term.end, -term.depth)], [(-term.end, -term.depth), *left]
    edge = (11 * term.end + 3 * term.depth) / 10
    slab = [(-edge, _ZERO), (edge, _ZERO), (edge, -term.depth), (-edge, -term.depth)]
    yield Mark("rest", slab, MEANINGS["rest"])
    yield Mark("block", [*right, *left], MEANINGS["block"])
    yield from (Mark("yield", side, "yield surface") for side in (right, left))
    yield _arrow("load", _ORIGIN, (_ZERO, _ONE), _ORIGIN, "load", "load")


def _principal(at: Vector, stress: Vector, keys: tuple[str, str]) -> Iterator[Mark]:
    """Each principal value as a line of that length. `keys` are for positive and for negative."""
    s_x, s_y, shear = stress
    angle = sp.atan2(2 * shear, s_x - s_y, evaluate=False) / 2
    radius = sp.sqrt((s_x - s_y) ** 2 / 4 + shear**2)
    for side, along in ((1, (sp.cos(angle), sp.sin(angle))), (-1, (-sp.sin(angle), sp.cos(angle)))):
        size = (s_x + s_y) / 2 + side * radius
        styles: tuple[Style, Style] = ("yield", "velocity")
        for style, key, sign in zip(styles, keys, (1, -1), strict=True):
            half = times(sp.Max(sign * size, 0, evaluate=False), along)
            yield Mark(style, (at, at), key, shifts=(times(-1, half), half), scale="stress")


def _disk(equation: WorkEquation, _: Regime) -> Iterator[Mark]:
    disk = equation.body
    assert isinstance(disk, Disk)
    yield from [Mark("rest", disk.outline, "unstressed")] * bool(disk.outline)
    for number, zone in enumerate(disk.zones):
        corners = zone.corners or [plus(each, (3 * number * _ONE, _ZERO)) for each in _SQUARE]
        yield Mark("block", corners, "uniform stress")
        keys = ("tension in the concrete", "compression in the concrete")
        yield from _principal(mean(corners), zone.stress, keys)
    if disk.named:
        yield from (Mark("support", each, "support") for each in disk.supports)
        yield from (Mark("steel", tie.points, tie.label) for tie in disk.ties)
        yield from _loads(replace(load, is_live=True) for load in disk.loads)


def _moment_field(equation: WorkEquation, _: Regime) -> Iterator[Mark]:
    """Each bending moment along the line through the middle, hung on its tension side."""
    slab, ((_, components),) = equation.body, equation.layout.stresses
    assert isinstance(slab, SlabField)
    moments = tuple(components.values())
    if not slab.named:
        yield Mark("block", _SQUARE)
        yield from _principal(_ORIGIN, moments, ("sagging moment", "hogging moment"))
        return
    yield from (*_plate(slab.plate, "block"), *_supports(slab.plate))
    columns = list(zip(*slab.plate.outline, strict=True))
    low, high = (
        tuple(pick(*each, evaluate=False) for each in columns) for pick in (sp.Min, sp.Max)
    )
    for axis, across in enumerate(((_ZERO, -_ONE), (_ONE, _ZERO))):
        shares = (SHARE if n == axis else sp.S.Half for n in range(2))
        point = tuple(a + s * (b - a) for a, b, s in zip(low, high, shares, strict=True))
        size = moments[axis].xreplace(dict(zip(PLACE, point, strict=True)))
        yield Mark("guide", [point])
        yield Mark("velocity", [point], "bending moment", "", [times(size, across)], "moment")


def _lines_alone(equation: WorkEquation, _: Regime) -> Iterator[Mark]:
    """For a declaration without geometry: each yield line with its jump, and each strain."""
    for number, term in enumerate(of_kind(equation.terms, Sliding | Straining)):
        origin = (7 * (number % 2) * _ONE, -5 * (number // 2) * _ONE)
        if isinstance(term, Straining):
            yield Mark("block", [plus(origin, each) for each in _SQUARE], label=term.label)
            strains = (*map(in_plain_symbols, term.strains[:2]), _ZERO)
            yield from _principal(origin, strains, ("extension", "shortening"))
            continue
        angle, jump = (in_plain_symbols(each) for each in (term.angle, term.jump))
        yield Mark("block", [plus(origin, each) for each in _HALF], MEANINGS["block"])
        yield Mark("rest", [minus(origin, each) for each in _HALF], MEANINGS["rest"], term.label)
        yield Mark("yield", [plus(origin, each) for each in _HALF[:2]], "yield line")
        heading = times(jump, (sp.cos(angle), sp.sin(angle)))
        yield _arrow("velocity", origin, _ORIGIN, heading, "jump", "jump")


# One for every kind of body.
_SKETCHERS: dict[type[Body], Callable[[WorkEquation, Regime], Iterator[Mark]]] = {
    BlockBody: _blocks,
    SlabBody: _slab,
    FrameBody: _frame,
    PlugBody: _plug,
    Disk: _disk,
    SlabField: _moment_field,
    Body: _lines_alone,
}
