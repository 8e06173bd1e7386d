"""Simple patterns whose load is near the upper bound."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from yieldline.derivations.finding.bounds import first_spacing
from yieldline.derivations.finding.eliminating import TangledError
from yieldline.derivations.finding.family import Family
from yieldline.derivations.finding.folding import Programme
from yieldline.derivations.finding.landmarks import Landmarks
from yieldline.derivations.finding.mirrors import Mirror, folded
from yieldline.derivations.finding.nodes import grid_layout
from yieldline.derivations.finding.panels import panels_of
from yieldline.derivations.finding.sketch import Sketch, simpler_sketches, sketch_of, with_ridges
from yieldline.derivations.finding.solvers import Clock, UnsolvedError

# For a unit of rotation in any line, as a share of the greatest moment times the sheet's size.
_LINE_COSTS = (0.03, 0.01, 0.003, 0.1, 0.001)
# A pattern is as good as another if its load is this near.
FEW_PER_CENT = 1.04
_PER_VERTEX = 3e-4
_MOST_FACES, _TRIES, _MOST_OPTIMISED = 36, 4, 8


def simple_families(marks: Landmarks, upper: float) -> list[Family]:
    """Those within a few per cent of `upper`, simplest first, and then the others by their load."""
    found: list[Family] = []
    for family in _candidates(marks):
        found.append(family)
        if family.best[0] <= FEW_PER_CENT * upper or len(found) == _MOST_OPTIMISED:
            break
    if not found:
        return []
    first = _ranked(found, upper)[0]
    found += _simplified(first, max(FEW_PER_CENT * upper, 1.005 * first.best[0]))
    simplest = _ranked(found, upper)[0]
    sketch = simplest.at(simplest.best[1])
    ridged = islice(with_ridges(sketch, marks.ranks(sketch.points)), _TRIES)
    return _ranked([*found, *filter(None, (_family(each, marks) for each in ridged))], upper)


def _candidates(marks: Landmarks) -> Iterator[Family]:
    """Parts that mirror each other may move independently, so at last the whole slab is tried."""
    for mirrors in ([marks.mirrors] if marks.mirrors else []) + [[]]:
        for divisions in (6, 9):
            sketches = sorted(_sketches(marks, mirrors, divisions), key=lambda s: s.intricacy)
            yield from filter(None, (_family(sketch, marks) for sketch in sketches))


def _ranked(families: list[Family], upper: float) -> list[Family]:
    """Of two with as many panels, the one with fewer vertices must be nearly as weak."""
    enough = max(FEW_PER_CENT * upper, 1.01 * min((each.best[0] for each in families), default=0))

    def rank(family: Family) -> tuple[float, ...]:
        load, (panels, vertices) = family.best[0], family.sketch.intricacy
        return max(load, enough), panels, load * (1 + _PER_VERTEX * vertices)

    return sorted(families, key=rank)


def _sketches(marks: Landmarks, mirrors: Sequence[Mirror], divisions: int) -> Iterator[Sketch]:
    """A cost for each line makes a pattern simple. No one cost suits every slab."""
    sheet, seen = folded(marks.case.sheet, mirrors), set()
    spacing = first_spacing(sheet, divisions)
    programme = Programme(sheet, grid_layout(sheet, spacing, 20, True))
    for cost in _LINE_COSTS:
        with suppress(UnsolvedError):
            motion = programme.solve(Clock(60), cost * np.sqrt(sheet.solid.area))
            panels = panels_of(motion, mirrors)
            if round(motion.load, 6) not in seen and len(panels.shapes) <= _MOST_FACES:
                seen.add(round(motion.load, 6))
                yield sketch_of(panels, marks.places)


def _family(sketch: Sketch, marks: Landmarks) -> Family | None:
    with suppress(TangledError):
        if np.isfinite((family := Family(sketch, marks)).load_at(family.start)):
            return family
    return None


def _simplified(family: Family, most: float) -> Iterator[Family]:
    """Drop weak folds and short sides, for as long as the load stays below `most`."""
    marks, left = family.marks, _MOST_OPTIMISED
    while left > 0:
        sketch = family.at(family.best[1])
        options = simpler_sketches(sketch, marks.places, marks.ranks(sketch.points))
        simpler = (
            each for each in islice(options, 2 * _TRIES) if each.intricacy < sketch.intricacy
        )
        for other in islice(filter(None, (_family(each, marks) for each in simpler)), _TRIES):
            if other.load_at(other.start) > 1.1 * most:
                continue
            left -= 1
            if other.best[0] <= most:
                yield (family := other)
                break
        else:
            return
