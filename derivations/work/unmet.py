"""The loads, bars, joints and openings that no mechanism ever meets."""

from collections.abc import Sequence

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.errors import Faults
from yieldline.derivations.terms.arrangement import Mention
from yieldline.derivations.work.equation import WorkEquation

# The label and the points of a part. Several may share them.
Place = tuple[str, tuple[Vector, ...]]


def _never_met(equations: Sequence[WorkEquation]) -> list[Mention]:
    met = {part for equation in equations for part in equation.met}
    parts = (part for e in equations for part in e.body.mentions)
    return [part for part in dict.fromkeys(parts) if part not in met]


def unmet_parts(equations: Sequence[WorkEquation]) -> dict[Place, str]:
    """The parts that take part in no work equation, each with the words for how it misses."""
    misses: dict[Place, list[str]] = {}
    for part in _never_met(equations):
        misses.setdefault((part.label, part.points), []).append(part.miss)
    return {place: ", and another there ".join(words) for place, words in misses.items()}


def check_labels_take_part(equations: Sequence[WorkEquation]) -> None:
    """A lone part that is never met is likely misplaced, but one in a row of bars need not be."""
    met = {work.label for equation in equations for work in equation.works}
    met |= {part.label for equation in equations for part in equation.met}
    faults = Faults()
    for part in _never_met(equations):
        if part.is_needed and part.label not in met:
            faults.add(f"'{part.label}' {part.miss}. Move it, or leave it out.")
    faults.raise_any()
