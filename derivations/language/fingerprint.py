"""A digest of what a declaration states, whatever its file's layout and comments.

Users store these digests, so what is hashed is a promise: version 1 in docs/fingerprints.md.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from yieldline.derivations.logic.ranges import Range


@dataclass(frozen=True)
class Form:
    """How a class is written for hashing: its stated `name`, and its `fields` in order.

    A class keeps it as `_form`. The words never change. A field is held in the attribute of its
    name without any leading underscore, unless `held_in` leads to another. A new field is not
    listed. It needs a default on the class, and is written only where it differs from that.
    """

    name: str
    fields: str
    held_in: Mapping[str, str] = field(default_factory=dict)

    def named(self, name: str) -> "Form":
        """The form of a subclass that has the same fields."""
        return replace(self, name=name)


# The logic knows nothing of declarations, so the form of its one record in them is stated here.
_RANGE = Form("Range", "low high open_low open_high")


def fingerprint(declaration: object) -> str:
    """Sixteen hexadecimal digits, which are the same for declarations that state the same."""
    return hashlib.sha256(repr(_stated(declaration)).encode()).hexdigest()[:16]


def _stated(value: Any) -> Any:
    """As nested lists of text and numbers, in an order that no hash decides."""
    if isinstance(value, sp.Symbol) and hasattr(value, "facts"):
        return [value.name, _stated(value.facts)]
    if isinstance(value, sp.Basic):
        parts = [_stated(arg) for arg in value.args]
        if isinstance(value, sp.Add | sp.Mul | sp.And | sp.Or | sp.Max | sp.Min):
            parts.sort(key=repr)
        return [type(value).__name__, parts or sp.srepr(value)]
    if isinstance(value, Mapping):
        return [[_stated(key), _stated(each)] for key, each in value.items()]
    if isinstance(value, set | frozenset):
        return sorted(map(_stated, value), key=repr)
    if hasattr(value, "tolist"):
        # The text of a NumPy array is rounded.
        return _stated(value.tolist())
    if isinstance(value, list | tuple):
        return [_stated(each) for each in value]
    if hasattr(value, "__dict__") and not callable(value):
        return _record(value)
    return repr(value)


def _record(value: Any) -> list[Any]:
    kind = type(value)
    owner = next((each for each in kind.__mro__ if each is Range or "_form" in vars(each)), None)
    form = _RANGE if owner is Range else getattr(value, "_form", None)
    if owner is None or not isinstance(form, Form):
        return [kind.__name__, _stated(vars(value))]
    # A user's subclass may behave in its own way, so it goes by its own name.
    return [form.name if kind is owner else kind.__name__, _stated(_fields(value, form, owner))]


def _fields(value: Any, form: Form, owner: type) -> dict[str, Any]:
    """The form's fields in its order, a user's attributes in their places, then later fields."""
    names = {form.held_in.get(name, name.lstrip("_")): name for name in form.fields.split()}
    held = {names.get(key, key): each for key, each in vars(value).items() if key != "_form"}
    listed = [name for name in form.fields.split() if name in held]
    defaults = {
        name: getattr(owner, name) for name in held if name not in listed and hasattr(owner, name)
    }
    in_order = iter(listed)
    written = [next(in_order) if name in listed else name for name in held if name not in defaults]
    written += sorted(name for name in defaults if _stated(held[name]) != _stated(defaults[name]))
    return {name: held[name] for name in written}
