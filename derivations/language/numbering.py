"""Give the yield moments of a declaration's sections names that differ."""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Any, TypeVar

from yieldline.derivations.language.fields import Field
from yieldline.derivations.language.frames import Frame, Hinge, Member
from yieldline.derivations.language.mechanism import Contest, Mechanism
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.sections import (
    MomentFacts,
    Section,
    moment_symbol,
    moments_among,
)
from yieldline.derivations.language.slabs import Region, Slab

Declared = TypeVar("Declared")
_HOLDERS = (Contest, Mechanism, Field, Slab, Region, Frame, Member, Hinge)


def with_sections_numbered(declaration: Declared) -> Declared:
    """The sections of slabs are counted in order of appearance, and so are those of members."""
    sections: dict[Section, None] = {}

    def numbered(moment: Quantity) -> Quantity:
        if not isinstance(facts := moment.facts, MomentFacts):
            return moment
        sections[facts.section] = None
        kin = [each for each in sections if (each.width is None) == (facts.section.width is None)]
        return moment_symbol(facts.section, facts.side, facts.along, kin.index(facts.section) + 1)

    changed: Declared = _changed(declaration, numbered, {})
    return changed if len(sections) > 1 else declaration


def moments_in(declaration: object) -> dict[Quantity, MomentFacts]:
    """The yield moments of its sections."""
    found: list[Quantity] = []

    def noted(moment: Quantity) -> Quantity:
        found.append(moment)
        return moment

    _changed(declaration, noted, {})
    return moments_among(found)


def _changed(value: Any, change: Callable[[Quantity], Quantity], copies: dict[int, Any]) -> Any:
    """A part is copied once, so that a hinge still names its frame's member."""
    if isinstance(value, Quantity):
        return change(value)
    if type(value) in (tuple, list):
        return type(value)(_changed(each, change, copies) for each in value)
    if isinstance(value, Mapping):
        return {key: _changed(each, change, copies) for key, each in value.items()}
    if isinstance(value, _HOLDERS) and id(value) not in copies:
        copies[id(value)] = copy(value)
        vars(copies[id(value)]).update(_changed(vars(value), change, copies))
    return copies.get(id(value), value)
