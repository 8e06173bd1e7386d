"""Find the velocities of free blocks and fans from what each face admits.

If every face dissipates in proportion to its opening and its slip, as with friction, the load is
least on an edge of the cone of admissible motions, and each edge competes. Otherwise the angles of
the jumps are variables, as many as it takes to fix the motion.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.vectors import Vector, cross, dot, left_of, minus, plus, times
from yieldline.derivations.bodies.blocks.contacts import Contacts
from yieldline.derivations.bodies.blocks.scene import Scene, Shape
from yieldline.derivations.errors import InputError, MisfitError
from yieldline.derivations.geometry.cones import Cone
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.language.blocks import Motion, translation
from yieldline.derivations.language.materials import Material
from yieldline.derivations.limits import MOST_ARRANGEMENTS, MOST_REGIMES, check_count
from yieldline.derivations.logic.conditions import Condition, Sign, conjuncts, signs
from yieldline.derivations.work.dissipation import OPENING, Dissipation

_ZERO, _ONE = sp.S.Zero, sp.S.One
Cut = tuple[Vector, tuple[int, ...]]


@dataclass(frozen=True)
class Hodograph:
    """The shapes with their velocities. `limits` are on the angles of their jumps."""

    shapes: tuple[Shape, ...]
    # Whether the motions that are stated take part, at their own size.
    has_stated: bool
    limits: tuple[tuple[Condition, str], ...] = ()


@dataclass(frozen=True)
class _Face:
    """A contact, whose jump is a linear function of the rates in each of its components."""

    label: str
    material: Material
    normal: Vector
    jumps: tuple[Vector, ...]

    def along(self, direction: Vector) -> Vector:
        return tuple(dot(jump, direction) for jump in self.jumps)

    def heading(self, sine: sp.Expr, cosine: sp.Expr) -> Vector:
        """The direction of a jump at some angle to the face."""
        return plus(times(sine, self.normal), times(cosine, left_of(self.normal)))


def least_sine(law: Dissipation) -> sp.Expr | None:
    """Of the angle of an admissible jump, if the work is linear in opening and slip. Else None."""
    (work, _), *others = law.branches
    cosine = sp.Dummy(positive=True)
    work = sp.expand(work.xreplace({sp.sqrt(1 - OPENING**2): cosine}))
    limits = [*signs(law.admissible)]
    if _only_slides(law):
        return _ZERO
    rates = [work.diff(each) for each in (OPENING, cosine)]
    is_linear = not sp.Tuple(*rates).has(OPENING, cosine) and not others
    if not (
        is_linear and is_zero(work - dot(tuple(rates), (OPENING, cosine))) and len(limits) == 1
    ):
        return None
    rate = limits[0].expr.diff(OPENING)
    is_lower = rate.is_number and rate > 0 and limits[0].expr.xreplace({OPENING: 1}) != 0
    return -limits[0].expr.xreplace({OPENING: 0}) / rate if is_lower else None


def _only_slides(law: Dissipation) -> bool:
    return {Sign(OPENING), Sign(-OPENING)} <= {*conjuncts(law.admissible)}


def freedoms(scene: Scene) -> list[dict[Shape, tuple[Motion, ...]]]:
    """The independent motions, led by that of all the shapes which state theirs, if any moves."""
    stated = {s: s.motions for s in scene.shapes if not s.is_free and s.moves}
    found = [stated] if stated else []
    for shape in (shape for shape in scene.shapes if shape.is_free):
        units = [(translation(axis),) for axis in ((_ONE, _ZERO), (_ZERO, _ONE))]
        found += [{shape: motions} for motions in ([shape.motions] if shape.is_fan else units)]
    return found


class _Drawing:
    """The hodographs of one arrangement."""

    def __init__(self, scene: Scene, layout: Contacts, decider: Decider) -> None:
        self.scene, self.decider, self.freedoms = scene, decider, freedoms(scene)
        self.has_stated = not next(iter(self.freedoms[0])).is_free
        self.faces = []
        for contact in layout.contacts:
            near, far = contact.face, contact.other
            if near.shape.is_free or (far and far.shape.is_free):
                sides = [(self._rates(f.shape, f.ray) if f else None) for f in (near, far)]
                assert sides[0]
                jumps = map(minus, sides[1] or [(_ZERO, _ZERO)] * len(sides[0]), sides[0])
                normal = tuple(map(decider.simplify, decider.unit(near.facet.normal)))
                self.faces.append(_Face(contact.label, contact.material, normal, tuple(jumps)))

    def _rates(self, shape: Shape, ray: int) -> list[Vector]:
        """The velocity of a block, or of one ray of a fan, in each of the independent motions."""
        return [e[shape][ray].moves if shape in e else (_ZERO, _ZERO) for e in self.freedoms]

    def _hodograph(self, rates: Vector) -> Hodograph:
        def moving(shape: Shape) -> Shape:
            velocities = (
                plus(*map(times, rates, self._rates(shape, ray)))
                for ray in range(len(shape.motions))
            )
            tidy = (tuple(map(self.decider.simplify, each)) for each in velocities)
            is_kept = not shape.is_free and rates[0] == 1
            return shape if is_kept else replace(shape, motions=tuple(map(translation, tidy)))

        return Hodograph(tuple(map(moving, self.scene.shapes)), self.has_stated and rates[0] != 0)

    def edges(self, laws: Mapping[Material, Dissipation]) -> list[Hodograph]:
        """A hodograph for each edge of the cone of admissible motions, and of its kinks."""
        cones = [Cone.whole(len(self.freedoms))]
        for function, sides in self._cuts(laws):
            cones = [part for cone in cones for part in cone.cut(function, sides, self.decider)]
            check_count(cones, "ways for the free blocks to slip", MOST_REGIMES)
        if any(cone.lines for cone in cones):
            raise InputError(
                "A free block touches nothing. Check its corners, or give its `moves`."
            )
        found: list[Vector] = []
        for rates in map(self._scaled, (edge for cone in cones for edge in cone.edges)):
            if not any(all(map(self.decider.is_zero, minus(rates, each))) for each in found):
                found.append(rates)
        if not any(rates[0] != 0 or not self.has_stated for rates in found):
            raise cannot_move(self.scene)
        return [self._hodograph(rates) for rates in found]

    def _cuts(self, laws: Mapping[Material, Dissipation]) -> Iterator[Cut]:
        """Each limit, led by the equalities, and then each place where the work has a kink."""
        axes = Cone.whole(len(self.freedoms)).lines
        limits: list[Cut] = []
        kinks: list[Vector] = []
        for face in self.faces:
            law = laws[face.material]
            sine = least_sine(law)
            assert sine is not None
            cosine = self.decider.simplify(sp.sqrt(1 - sine**2))
            if _only_slides(law):
                yield face.along(face.normal), (0,)
            else:
                limits += [(face.along(face.heading(cosine, s)), (1,)) for s in (sine, -sine)]
            if sine == 0 or not is_zero(law.branches[0][0].diff(OPENING, 2)):
                kinks.append(face.along(left_of(face.normal)))
            kinks += [face.along(steel.direction) for steel in self.scene.steel]
        for axis, (shape, *_) in zip(axes, self.freedoms, strict=True):
            if not shape.is_free:
                yield axis, (1,)
            elif shape.spiral and (side := self.decider.sign(shape.spiral.phi)):
                limits.append((axis, (side,)))
            elif shape.spiral:
                kinks.append(axis)
        yield from limits
        yield from ((kink, (1, -1)) for kink in kinks)

    def _scaled(self, rates: Vector) -> Vector:
        """With the stated motions at their own size, or else the first shape that moves at 1."""
        (shape, *_), rate = next(p for p in zip(self.freedoms, rates, strict=True) if p[1] != 0)
        if shape.is_free:
            rate = self.decider.length(plus(*map(times, rates, self._rates(shape, 0))))
        return tuple(self.decider.reduce(each / rate) for each in rates)

    def at_angles(self, angles: Sequence[sp.Symbol]) -> list[Hodograph]:
        """A hodograph for each way in which the faces that fix the motion can slip."""
        check_count([*product(*[(1, -1)] * len(angles))], "ways to slip", MOST_ARRANGEMENTS)
        return [self._slipping(angles, ways) for ways in product(*[(1, -1)] * len(angles))]

    def _slipping(self, angles: Sequence[sp.Symbol], ways: Sequence[int]) -> Hodograph:
        cone, waiting, sizes = Cone.whole(len(self.freedoms)), [*zip(angles, ways, strict=True)], {}
        for face in self.faces:
            jumps = [plus(*map(times, line, face.jumps)) for line in cone.lines]
            if not all(self.decider.is_zero(cross(a, b)) for a, b in product(jumps, jumps)):
                angle, way = waiting.pop(0)
                heading = face.heading(sp.sin(angle), way * sp.cos(angle))
                (cone,) = cone.cut(face.along(left_of(heading)), (0,), self.decider)
                sizes[face.along(heading)] = f"{angle} is the angle of the jump in '{face.label}'"
        if waiting or not (sizes or self.has_stated):
            raise InputError(
                "The directions of the jumps do not fix how the free blocks move. Give one of "
                "them its `moves`, with a variable for its speed."
            )
        (line,) = cone.lines
        scale = line[0] if self.has_stated else dot(next(iter(sizes)), line)
        if self.decider.is_zero(scale):
            raise cannot_move(self.scene)
        rates = tuple(self.decider.reduce(rate / scale) for rate in line)
        limits = ((Sign(self.decider.reduce(dot(size, rates))), why) for size, why in sizes.items())
        return replace(self._hodograph(rates), limits=tuple(limits))


def hodographs(scene: Scene, layout: Contacts, decider: Decider) -> list[Hodograph]:
    """Each motion of the free blocks that may give the least load."""
    drawing = _Drawing(scene, layout, decider)
    return drawing.at_angles(scene.angles) if scene.angles else drawing.edges(dict(scene.laws))


def cannot_move(scene: Scene) -> MisfitError:
    """The error for free blocks that are locked."""
    names = " and ".join(shape.name for shape in scene.shapes if shape.is_free)
    return MisfitError(
        f"The free blocks cannot move: no velocity of {names} suits every face. Add a block, "
        "put a face that is free on `surface` or `body`, or turn a stated motion so that it opens."
    )
