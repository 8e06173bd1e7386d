"""A digest of what a declaration states, whatever its file's layout and comments."""

import hashlib
from collections.abc import Mapping
from typing import Any

import sympy as sp


def fingerprint(declaration: object) -> str:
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
        return [type(value).__name__, _stated(vars(value))]
    return repr(value)
