"""Put values into a record that holds expressions, however deep they lie."""

from collections.abc import Mapping
from copy import copy
from dataclasses import is_dataclass
from typing import Any, TypeVar

import sympy as sp

Record = TypeVar("Record")


def with_values(record: Record, values: Mapping[sp.Symbol, sp.Expr]) -> Record:
    """A copy of a record with values put in for symbols.

    What holds none of the symbols is returned as it is.
    """
    found: Any = record
    if isinstance(record, sp.Basic):
        found = sp.sympify(record.xreplace(values))
    elif isinstance(record, tuple):
        found = tuple(with_values(part, values) for part in record)
    elif is_dataclass(record):
        found = copy(record)
        vars(found).update({n: with_values(part, values) for n, part in vars(record).items()})
    return record if found == record else found
