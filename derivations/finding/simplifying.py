"""Simple patterns whose load is near the upper bound."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from yieldline.derivations.finding.bounds import first_spacing
from yieldline.derivations.finding.fitting import Fit, fit_of
from yieldline.derivations.finding.folding import Programme
from yieldline.derivations.finding.landmarks import Landmarks
from yieldline.derivations.finding.mirrors import Mirror, folded
from yieldline.derivations.finding.nodes import grid_layout
from yieldline.derivations.finding.panels import panels_of
from yieldline.derivations.finding.sketch import Sketch, simpler_sketches, sketch_of, with_ridges
from yieldline.derivations.finding.solvers import Clock, UnsolvedError

# For a unit of rotation in any line, as a share of the greatest moment times the sheet's size.
_LINE_COSTS = (0.03, 0.01, 0.002, 0.1)
# A pattern is as good as another if its load is this near.
FEW_PER_CENT = 1.04
_PER_VERTEX = 3e-4
# The faces of a first sketch, and the panels of a declaration.
_MOST_FACES, _MOST_PANELS = 70, 20
_TRIES, _MOST_STARTS, _MOST_JUDGEMENTS = 8, 4, 1200


def simple_fits(marks: Landmarks, upper: float) -> Iterator[Fit]:
    """Those within a few per cent of `upper`, simplest first, and then the others by their load."""
    found: list[Fit] = []
    for start in islice(_starts(marks), _MOST_STARTS):
        found += _simplified(start, upper)
        least = min((each.load for each in found), default=np.inf)
        if least <= (2 * FEW_PER_CENT - 1 if _is_spent(marks) else FEW_PER_CENT) * upper:
            break
    for simplest in _ranked(found, upper)[:1]:
        sketch = simplest.optimised.sketch
        ridged = islice(with_ridges(sketch, marks.ranks(sketch.points)), 4)
        found[found.index(simplest)] = simplest.optimised
        found += [fit.optimised for each in ridged if (fit := fit_of(each, marks))]
    yield from _ranked(found, upper)


def _is_spent(marks: Landmarks) -> bool:
    return marks.case.judgements > _MOST_JUDGEMENTS


def _ranked(fits: list[Fit], upper: float) -> list[Fit]:
    """Of two with as many panels, the one with fewer vertices must be nearly as weak."""
    enough = max(FEW_PER_CENT * upper, 1.01 * min((each.load for each in fits), default=0))

    def rank(fit: Fit) -> tuple[float, ...]:
        panels, vertices = fit.sketch.intricacy
        return max(fit.load, enough), panels, fit.load * (1 + _PER_VERTEX * vertices)

    return sorted(fits, key=rank)


def _starts(marks: Landmarks) -> Iterator[Fit]:
    """From each grid, the simplest pattern that is not far off, and then the weakest."""
    for mirrors, divisions in ((marks.mirrors, 6), (marks.mirrors, 9), ([], 7)):
        fits = [fit for s in _sketches(marks, mirrors, divisions) if (fit := fit_of(s, marks))]
        fits.sort(key=lambda fit: fit.load)
        near = [fit for fit in fits if fit.load < 1.06 * fits[0].load]
        yield from dict.fromkeys([*sorted(near, key=lambda e: e.sketch.intricacy)[:1], *fits[:1]])


def _sketches(marks: Landmarks, mirrors: Sequence[Mirror], divisions: int) -> Iterator[Sketch]:
    """A cost for each line makes a pattern simple. No one cost suits every slab."""
    sheet = folded(marks.case.sheet, mirrors)
    programme = Programme(sheet, grid_layout(sheet, first_spacing(sheet, divisions), 20, True))
    for cost in _LINE_COSTS:
        with suppress(UnsolvedError):
            panels = panels_of(
                programme.solve(Clock(60), cost * np.sqrt(sheet.solid.area)), mirrors
            )
            if len(panels.shapes) <= _MOST_FACES:
                yield sketch_of(panels, marks.places)


def _simplified(fit: Fit, upper: float) -> Iterator[Fit]:
    """Drop weak folds and short sides, until there are few panels and then while that is cheap."""
    most = FEW_PER_CENT * upper
    while True:
        is_few = fit.sketch.intricacy[0] <= _MOST_PANELS
        if is_few and fit.load > most:
            fit = fit.optimised
            most = max(most, 1.005 * fit.load)
        yield from [fit] * is_few
        options = _simpler(fit)
        if is_few and options and options[0].load > most:
            better = (each.optimised for each in options[:2] if each.load < 1.15 * most)
            wanted = 0 if _is_spent(fit.ties.marks) else 1
            options = [*islice((each for each in better if each.load <= most), wanted)]
        if not options:
            return
        fit = options[0]


def _simpler(fit: Fit) -> list[Fit]:
    """A few, by their load. One that costs next to nothing ends the search."""
    marks, sketch, found = fit.ties.marks, fit.sketch, list[Fit]()
    sketches = simpler_sketches(sketch, marks.places, marks.ranks(sketch.points))
    for other in islice(
        (each for each in sketches if each.intricacy < sketch.intricacy), 3 * _TRIES
    ):
        found += filter(None, [fit_of(other, marks)])
        if len(found) == _TRIES or (found and found[-1].load < 1.001 * fit.load):
            break
    return sorted(found, key=lambda each: each.load)
