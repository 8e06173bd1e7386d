"""A slab and its loads as they are declared, without any panels, and that slab in numbers."""

from collections.abc import Collection, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.slabs.body import SlabBody
from yieldline.derivations.bodies.slabs.plan import Plan, Steel, sizes_and_moments
from yieldline.derivations.bodies.slabs.seams import REST
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError
from yieldline.derivations.finding.panels import Panels
from yieldline.derivations.finding.segments import (
    TOUCH,
    Segment,
    as_rows,
    dot,
    polygon,
)
from yieldline.derivations.finding.sheet import Beam, Burden, Edge, Layers, Sheet
from yieldline.derivations.finding.soundness import check_places, check_size
from yieldline.derivations.language.coordinates import COORDINATES, FAR
from yieldline.derivations.language.fields import Field
from yieldline.derivations.language.fingerprint import fingerprint
from yieldline.derivations.language.mechanism import Declaration, Mechanism, competitors, is_slab
from yieldline.derivations.language.numbering import with_sections_numbered
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.sections import MomentFacts, moments_among
from yieldline.derivations.language.slabs import Panel, Polygon, Slab
from yieldline.derivations.second_opinion.numbers import Numbers
from yieldline.derivations.second_opinion.patterns import GivenSlab
from yieldline.derivations.second_opinion.sampling import is_in_range
from yieldline.derivations.second_opinion.sections import with_yield_moments
from yieldline.derivations.terms.dimensions import a_length
from yieldline.derivations.terms.loads import PlacedLoad, Spread
from yieldline.derivations.terms.notation import Notation
from yieldline.derivations.work.statement import read_mechanisms

# What runs to infinity is cut off at this multiple of the greatest other coordinate.
REACH = 5
_ROUND = np.exp(2j * np.pi * np.arange(48) / 48)
_PLACE = [each.plain for each in COORDINATES]


@dataclass(frozen=True)
class Question:
    """`mechanism` has the slab, its beams and its loads, with one panel as a stand-in."""

    mechanism: Mechanism
    plan: Plan
    notation: Notation
    requires: tuple[sp.Basic, ...]
    has_own_panels: bool
    # The yield moments of sections, which the notation leaves out.
    moments: Mapping[Quantity, MomentFacts]

    @property
    def points(self) -> list[Vector]:
        """Every point that is stated."""
        plate = self.plan.plate
        shapes = [plate.outline, plate.columns, *plate.openings, *plate.walls]
        shapes += [*(e.corners for e in plate.regions), *(rib.ends for rib in self.plan.ribs)]
        return [p for shape in (*shapes, *(e.points for e in self.plan.loads)) for p in shape]


def read_question(declaration: Declaration) -> Question:
    """Check a declaration as for a derivation, but pass over its panels and their variables."""
    if isinstance(declaration, Field) or not is_slab(declaration):
        raise InputError("This is for a slab. Declare Mechanism(Slab(...), load=...).")
    ways = list(competitors(with_sections_numbered(declaration)).values())
    first, *others = map(_without_panels, ways)
    if any(fingerprint(other) != fingerprint(first) for other in others):
        raise InputError("The competing mechanisms differ in their slab or loads. Choose one.")
    if first.unknown is not None or ways[0].maximise_over is not None:
        raise InputError(
            "This takes a load that breaks the slab. Leave out `unknown` and `maximise_over`. "
            "For the steel that a load needs, use `reinforce`."
        )
    (statement,), notation = read_mechanisms(first, lambda _: SlabBody)
    for term in (*statement.terms, *statement.live):
        raise InputError(f"'{term.label}' states its own motion. Give it a place on the slab.")
    assert isinstance(statement.body, Plan)
    if statement.body.deflection is not None:
        raise InputError(
            "Bounds are found without membrane action. Leave out the slab's `deflection` and "
            "`restrained`, and put them into the declaration that is found."
        )
    has_own = all(of_kind(way.parts, Panel) for way in ways)
    moments = moments_among(notation.parameters)
    requires = [each for each in statement.requires if not each.has(*moments)]
    requires += [need for facts in moments.values() for need in facts.section.requires]
    notation = replace(
        notation, parameters=tuple(q for q in notation.parameters if q not in moments)
    )
    question = Question(
        first, statement.body, notation, (*dict.fromkeys(requires),), has_own, moments
    )
    check_size(question.plan, question.points)
    return question


def _without_panels(mechanism: Mechanism) -> Mechanism:
    (slab,), bare = of_kind(mechanism.parts, Slab), copy(mechanism)
    size = a_length(sizes_and_moments(slab)[0])
    stand_in = Panel.fan((0, 0), size if size != 1 or slab.outline else 0)
    parts = [part for part in mechanism.parts if not isinstance(part, Panel)]
    emptied: dict[str, Any] = dict.fromkeys(("minimise_over", "subject_to", "groups"), ())
    vars(bare).update(emptied, parts=(*parts, stand_in), maximise_over=None, title="", source="")
    return bare


def input_faults(
    question: Question, inputs: Mapping[str, float], unused: Collection[str]
) -> Iterator[str]:
    """What is wrong with some inputs, by their names."""
    for quantity in (q for q in question.notation.parameters if q.name not in unused):
        if not (np.isfinite(value := inputs[quantity.name]) and is_in_range(quantity, inputs)):
            span = quantity.facts.range.in_words()
            yield f"{quantity} must be {span} (got {quantity} = {value:g}). Change it."
    for limit in question.requires:
        if not ({s.name for s in limit.free_symbols} & {*unused} or Numbers(inputs).meets(limit)):
            yield f"The inputs must meet {limit}. Change one of them."


class Case:
    """A question for one set of inputs. `sheet` is for mechanisms, and at rest beyond its solid."""

    def __init__(self, question: Question, inputs: Mapping[str, float]) -> None:
        self.question, self.inputs, plate = question, dict(inputs), question.plan.plate
        given = Numbers({**inputs, question.notation.load.name: 1.0})
        self.numbers = with_yield_moments(given, question.moments)
        self.values: Values = {sp.Symbol(n, real=True): v for n, v in self.numbers.values.items()}
        sizes = [c for point in question.points for c in point if not c.has(FAR.plain)]
        widest = max(sizes, key=lambda c: abs(self.number(c)), default=sp.S.Zero)
        self.far = REACH * widest * int(np.sign(self.number(widest))) or sp.S.One
        self.values = {**self.values, FAR.plain: self.number(self.far)}
        square = [(x * FAR.plain, y * FAR.plain) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        self.outline = () if plate.radius is not None else plate.outline or tuple(square)
        # How many patterns have been judged, which measures the effort spent.
        self.origin, self.size, self.judgements = 0j, 1.0, 0
        corners = self.places(self.outline) if self.outline else self.number(plate.radius) * _ROUND
        low, high = as_rows(corners).min(axis=0), as_rows(corners).max(axis=0)
        self.origin, self.size = complex(*(low + high) / 2), float((high - low).max()) or 1.0
        moments = [m for e in (plate.steel, *plate.regions) for m in (*e.sagging, *e.hogging)]
        self.moment = max(map(self.number, moments)) or 1.0
        self.sheet, self.load_unit = self._with_loads(
            self._bare((corners - self.origin) / self.size)
        )

    def number(self, expr: sp.Expr) -> float:
        value = float(on_arrays(sp.sympify(expr), self.values))
        if not np.isfinite(value):
            raise InputError(f"{expr} has no value for these inputs. Change one of them.")
        return value

    def places(self, points: Any) -> Array:
        """Symbolic points on the sheet."""
        found = np.array([complex(*map(self.number, point)) for point in points], dtype=complex)
        return (found - self.origin) / self.size

    def _ends(self, points: Any) -> Segment:
        start, end = self.places(points).tolist()
        if abs(end - start) < TOUCH:
            raise InputError(f"The segment {list(points)} has no length. Change the inputs.")
        return start, end

    def _shape(self, corners: Array, name: str) -> Any:
        if not (shape := polygon(corners)).is_valid or shape.area < TOUCH:
            raise InputError(
                f"The outline of {name} crosses itself or has no area. List its corners in order."
            )
        return shape

    def _layers(self, steel: Steel, shape: Any = None) -> Layers:
        pairs = (complex(*map(self.number, pair)) for pair in (steel.sagging, steel.hogging))
        sagging, hogging = (pair / self.moment for pair in pairs)
        return Layers(sagging, hogging, shape)

    def is_cut(self, ends: Polygon) -> bool:
        """Whether an edge lies wholly at infinity."""
        return any(a == b and a.has(FAR.plain) for a, b in zip(*ends, strict=True))

    def _edges(self, corners: Array) -> Iterator[Edge]:
        stated = self.question.plan.plate.edges
        for number, ends in enumerate(pairwise([*corners.tolist(), complex(corners[0])])):
            is_cut = not self.outline or self.is_cut((self.outline * 2)[number : number + 2])
            support = REST if is_cut else stated[number]
            own = np.inf if support.moment is None else self.number(support.moment) / self.moment
            if support.kind != "free" and abs(ends[1] - ends[0]) > TOUCH:
                yield Edge(ends, support, own)

    def _bare(self, corners: Array) -> Sheet:
        plan, plate = self.question.plan, self.question.plan.plate
        whole = self._shape(corners, "the slab")
        holes = [
            self._shape(self.places(e), f"opening {n}") for n, e in enumerate(plate.openings, 1)
        ]
        regions = [
            self._layers(each, self._shape(self.places(each.corners), f"region {number}"))
            for number, each in enumerate(plate.regions, 1)
        ]
        per_width = self.moment * self.size
        sheet = Sheet(
            shapely.difference(whole, shapely.union_all(holes)) if holes else whole,
            tuple(self._edges(corners)),
            tuple(self.places(plate.columns).tolist()),
            tuple(map(self._ends, plate.walls)),
            tuple(
                Beam(
                    self._ends(e.ends),
                    *(self.number(m) / per_width for m in (e.sagging, e.hogging)),
                )
                for e in plan.ribs
            ),
            self._layers(plate.steel),
            tuple(regions),
            tuple(map(self._burden, plan.loads)),
        )
        bounds = whole if self.outline else shapely.Point(0, 0).buffer(0.5001, 256)
        check_places(sheet, bounds, holes, [load.label for load in plan.loads])
        return sheet.within(sheet.solid)

    def _profile(self, profile: sp.Expr, points: Array) -> Any:
        real = self.origin + self.size * points
        return on_arrays(profile, {**self.values, _PLACE[0]: real.real, _PLACE[1]: real.imag})

    def _burden(self, load: PlacedLoad) -> Burden:
        axis = complex(*map(self.number, load.direction)) if load.direction else 1
        points = self._ends(load.points) if load.spread is Spread.LINE else self.places(load.points)
        return Burden(
            load.spread,
            tuple(map(complex, points)),
            self.number(load.size) * self.size**load.spread.value / self.moment,
            load.is_live,
            partial(self._profile, load.profile),
            max(0, sp.Poly(load.profile, *_PLACE).total_degree()),
            -1j * axis / abs(axis),
        )

    def _with_loads(self, sheet: Sheet) -> tuple[Sheet, float]:
        """With a live load of about 1, and the real load that this stands for."""
        total = sum(sheet.extent_of(load) for load in sheet.loads if load.is_live)
        if not total > 0:
            raise InputError("The live load is zero, or lies over an opening. Move it.")
        loads = (replace(e, size=e.size / total) if e.is_live else e for e in sheet.loads)
        return replace(sheet, loads=tuple(loads)), 1 / total

    def judged(self, pattern: Panels) -> float:
        """The load of a pattern by the second opinion, rounded up. Raises NoMotionError."""
        slopes = pattern.slopes / self.size
        shapes = shapely.transform(pattern.shapes, lambda r: as_rows(self.origin) + self.size * r)
        work = self._given.work(shapes, pattern.heights - dot(slopes, self.origin), slopes)
        self.judgements += 1
        return float(sum(work.least(1)))

    @cached_property
    def _given(self) -> GivenSlab:
        return GivenSlab(self.question.mechanism, self.numbers)
