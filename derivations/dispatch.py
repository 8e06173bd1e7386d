"""Tables that are keyed by a kind of thing, and picking things by their kind."""

from collections.abc import Iterable, Mapping
from types import UnionType
from typing import Any, TypeVar, overload

Entry = TypeVar("Entry")


def entry_for(table: Mapping[Any, Entry], thing: object) -> Entry:
    """The entry for a thing's class, or for its nearest base. There is no default to fall into."""
    for kind in type(thing).__mro__:
        if kind in table:
            return table[kind]
    raise LookupError(f"no entry for a {type(thing).__name__}")


def has_entry(table: Mapping[Any, object], thing: object) -> bool:
    """Whether `entry_for` would find one."""
    return any(kind in table for kind in type(thing).__mro__)


@overload
def of_kind(things: Iterable[object], kind: type[Entry]) -> list[Entry]: ...
@overload
def of_kind(things: Iterable[object], kind: UnionType) -> list[Any]: ...
def of_kind(things: Iterable[object], kind: Any) -> list[Any]:
    """Those of the things that are of this class, or of one in a union."""
    return [thing for thing in things if isinstance(thing, kind)]
