"""What a pattern's vertices may be tied to: the stated points and lines, in the user's symbols."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import Vector, minus, plus
from yieldline.derivations.errors import InputError
from yieldline.derivations.finding.mirrors import Mirror, mirrors_of
from yieldline.derivations.finding.question import Case
from yieldline.derivations.finding.segments import (
    TOUCH,
    Segment,
    as_rows,
    lies_on,
)
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.terms.loads import Spread


class Landmarks:
    """Each point and line comes twice: in plain symbols, and on the sheet."""

    def __init__(self, case: Case) -> None:
        self.case, plan = case, case.question.plan
        plate = plan.plate
        shapes = [case.outline, *plate.openings, *(each.corners for each in plate.regions)]
        lines: list[tuple[Vector, ...]] = []
        lines += [(a, b) for each in shapes for a, b in zip(each, each[1:] + each[:1], strict=True)]
        lines += [*plate.walls, *(rib.ends for rib in plan.ribs)]
        lines += [load.points for load in plan.loads if load.spread is Spread.LINE]
        points = [*(end for line in lines for end in line), *plate.columns]
        points += [load.points[0] for load in plan.loads if load.spread is Spread.POINT]
        self.lines = [self._finite(e) for e in lines if abs(np.diff(case.places(e))[0]) > TOUCH]
        self.points = list(dict.fromkeys(self._finite(points)))
        self.places = case.places(self.points)
        self.segments: list[Segment] = [tuple(case.places(line)) for line in self.lines]
        self.columns = self._finite(plate.columns)
        self.walls = [self._finite(wall) for wall in plate.walls]
        rim = [(s * plate.radius,) * 2 for s in (-1, 1)] if plate.radius is not None else []
        self._box = [self._sorted(axis, rim or self._finite(case.outline)) for axis in (0, 1)]

    def _finite(self, points: Iterable[Vector]) -> tuple[Vector, ...]:
        return with_values(tuple(points), {FAR.plain: self.case.far})

    def _sorted(self, axis: int, points: Iterable[Vector]) -> list[sp.Expr]:
        return sorted(dict.fromkeys(point[axis] for point in points), key=self.case.number)

    def point_at(self, place: complex) -> Vector | None:
        gaps = np.abs(self.places - place)
        return self.points[gaps.argmin()] if gaps.min(initial=1) < TOUCH else None

    def lines_through(self, place: complex) -> list[tuple[Vector, ...]]:
        pairs = zip(self.lines, self.segments, strict=True)
        return [line for line, ends in pairs if lies_on(ends, place)]

    def ranks(self, places: Array) -> Array:
        """2 for a stated point, 1 on a stated line, and else 0."""
        return np.array([2 if self.point_at(p) else bool(self.lines_through(p)) for p in places])

    @cached_property
    def mirrors(self) -> list[Mirror]:
        """Those that the slab has for all inputs, and not just for these."""
        case, random = self.case, np.random.default_rng(0)
        inputs = {name: (v or 1e-3) * random.uniform(1, 1.001) for name, v in case.inputs.items()}
        with suppress(InputError):
            lasting = {mirror.along for mirror in mirrors_of(Case(case.question, inputs).sheet)}
            return [mirror for mirror in mirrors_of(case.sheet) if mirror.along in lasting]
        return []

    def image(self, mirror: Mirror, point: Vector) -> Vector:
        """In symbols. The box round the slab is its own image."""
        middle = tuple((each[0] + each[-1]) / 2 for each in self._box)
        turn, (x, y) = mirror.along**2, minus(point, middle)
        cosine, sine = round(turn.real), round(turn.imag)
        return plus(middle, (cosine * x + sine * y, sine * x - cosine * y))

    def around(self, axis: int, value: float) -> tuple[sp.Expr, sp.Expr]:
        """The nearest stated coordinates below and above one in real units. A mirror counts too."""
        box, number = self._box[axis], self.case.number
        is_halved = any(abs(as_rows(each.along)[axis]) < 0.1 for each in self.mirrors)
        known = [*box, *self._sorted(axis, self.points), *[(box[0] + box[-1]) / 2] * is_halved]
        below = max((c for c in known if number(c) <= value), key=number, default=box[0])
        return below, min((c for c in known if number(c) > value), key=number, default=box[-1])
