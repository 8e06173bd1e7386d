"""The table of readers: every kind of body that a declaration can describe."""

from collections.abc import Sequence
from typing import TypeVar

from yieldline.derivations.bodies.blocks.body import BlockBody
from yieldline.derivations.bodies.fields.body import FieldBody
from yieldline.derivations.bodies.fields.moments import SlabField
from yieldline.derivations.bodies.fields.zones import Disk
from yieldline.derivations.bodies.frames.body import FrameBody
from yieldline.derivations.bodies.plugs.body import PlugBody
from yieldline.derivations.bodies.slabs.body import SlabBody
from yieldline.derivations.language.fields import Field
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.terms.body import Body

# The first that a declaration has a mark of is its kind, and else the last.
MECHANISMS: tuple[type[Body], ...] = (PlugBody, FrameBody, SlabBody, BlockBody, Body)
FIELDS: tuple[type[FieldBody], ...] = (SlabField, Disk)

Kind = TypeVar("Kind", bound=Body)


def kind_of(declaration: Mechanism | Field, table: Sequence[type[Kind]]) -> type[Kind]:
    """The kind of body that a declaration's parts describe."""
    marked = (kind for kind in table if any(isinstance(p, kind.marks) for p in declaration.parts))
    return next(marked, table[-1])
