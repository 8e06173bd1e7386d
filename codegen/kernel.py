"""A generated module's formulas as one loop without branches, for Numba.

The module's own functions are run on stand-ins that write down each operation. What is repeated is
then done once, and what depends on no array is done before the loop.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from types import FunctionType
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

_FORMS = {
    "add": "{} + {}",
    "subtract": "{} - {}",
    "multiply": "{} * {}",
    "divide": "{} / {}",
    "power": "{} ** {}",
    "negative": "-{}",
    "reciprocal": "1.0 / {}",
    "less": "{} < {}",
    "less_equal": "{} <= {}",
    "greater": "{} > {}",
    "greater_equal": "{} >= {}",
    "equal": "{} == {}",
    "not_equal": "{} != {}",
    "bitwise_and": "{} & {}",
    "bitwise_or": "{} | {}",
    "invert": "not {}",
    "absolute": "abs({})",
    "isfinite": "abs({}) < np.inf",
    "where": "{1} if {0} else {2}",
    # NaN must pass through these, as it does in NumPy.
    "maximum": "{1} if ({0} < {1}) | ({1} != {1}) else {0}",
    "minimum": "{1} if ({0} > {1}) | ({1} != {1}) else {0}",
    "clip": "{1} if {0} < {1} else {2} if {0} > {2} else {0}",
}


class _Record:
    def __init__(self) -> None:
        self.values: dict[str, _Value] = {}

    def value(self, text: str, varies: bool, *made_by: Any) -> "_Value":
        return self.values.setdefault(text, _Value(self, f"v{len(self.values)}", varies, made_by))

    def applied(self, operation: str, arguments: Sequence[Any]) -> Any:
        """Factors that do not vary are gathered, so that the loop multiplies by them once."""
        if operation in ("multiply", "divide") and any(map(_varies, arguments)):
            (scale, first), (other, second) = map(_split, arguments)
            if operation == "divide":
                other, second = (
                    np.divide(1.0, other),
                    second and self._noted("reciprocal", [second]),
                )
            rest = self._noted("multiply", [first, second]) if first and second else first or second
            return self._noted("multiply", [scale * other, rest])
        return self._noted(operation, arguments)

    def _noted(self, operation: str, arguments: Sequence[Any]) -> "_Value":
        form = _FORMS.get(operation) or f"np.{operation}({', '.join(['{}'] * len(arguments))})"
        texts = [_text(each) for each in arguments]
        if operation == "power" and isinstance(arguments[1], int):
            # Numba multiplies a whole power out.
            texts[1] = str(arguments[1])
        return self.value(form.format(*texts), any(map(_varies, arguments)), operation, *arguments)


@dataclass(eq=False)
class _Value(NDArrayOperatorsMixin):
    record: _Record
    name: str
    varies: bool
    # The operation and its arguments.
    made_by: tuple[Any, ...]

    def __array_ufunc__(self, ufunc: Any, _: str, *arguments: Any, **__: Any) -> "_Value":
        return self.record.applied(ufunc.__name__, arguments)

    def __array_function__(self, function: Any, _: Any, arguments: Any, __: Any) -> "_Value":
        return self.record.applied(function.__name__, arguments)


def _varies(value: Any) -> bool:
    return isinstance(value, _Value) and value.varies


def _split(value: Any) -> tuple[Any, "_Value | None"]:
    """A factor that does not vary, and the rest if there is any."""
    if not _varies(value):
        return value, None
    is_scaled = value.made_by[:1] == ("multiply",) and not _varies(value.made_by[1])
    return value.made_by[1:] if is_scaled else (1.0, value)


def _roots(value: Any) -> Iterator[_Value]:
    """The square roots in a value that vary, outer ones first."""
    if _varies(value):
        yield from [value] * (value.made_by[:1] == ("sqrt",))
        for argument in value.made_by[1:]:
            yield from _roots(argument)


def _replaced(value: Any, old: _Value | None, new: Any) -> Any:
    if value is old or not any(root is old for root in _roots(value)):
        return new if value is old else value
    operation, *arguments = value.made_by
    return value.record.applied(operation, [_replaced(each, old, new) for each in arguments])


def _chosen(record: _Record, regimes: list[tuple[Any, ...]]) -> Any:
    """The value of a regime that applies, or inf. Any will do, since each is the least there.

    A root is slow, so one root of the chosen radicand serves all regimes.
    """
    roots = [next(_roots(value), None) for _, value, *_ in regimes]
    radicands = [(r[0], root.made_by[1]) for r, root in zip(regimes, roots, strict=True) if root]
    radicand: Any = radicands[0][1] if radicands else 0.0
    for applies, own in radicands[1:]:
        radicand = np.where(applies, own, radicand)
    least = record.value("np.inf", True)
    for (applies, value, *_), root in zip(regimes, roots, strict=True):
        least = record.applied("where", [applies, _replaced(value, root, np.sqrt(radicand)), least])
    return least


def _text(value: Any) -> str:
    if isinstance(value, _Value):
        return value.name
    if isinstance(value, bool | np.bool_):
        return str(bool(value))
    return f"({float(value)!r})" if math.isfinite(value) else f'float("{float(value)}")'


def _traced(module: Any, given: dict[str, Any]) -> tuple[list[tuple[Any, ...]], list[Any]]:
    """The regimes, and for each formula that can cancel, where it has kept its digits."""
    trusted = []

    def noted(value: Any, lost: Any, wanted: Any, *_: Any) -> Any:
        trusted.append(np.invert(wanted) | (lost <= module._MOST_LOST))
        return value

    names = {**module._regimes.__globals__, "_reworked": noted}
    regimes = FunctionType(module._regimes.__code__, names)
    return list(regimes(np.less_equal, False, **given)), trusted


def kernel_source(module: Any, arrays: Collection[str]) -> str:
    """`kernel(out, *inputs)` writes NaN where it finds no load, and says whether it did so."""
    record = _Record()
    given: dict[str, Any] = {
        name: record.value(f"x{n}[i]" if name in arrays else f"x{n}", name in arrays)
        for n, name in enumerate(module._INPUTS)
    }
    regimes, trusted = _traced(module, given)
    least = _chosen(record, regimes)
    # A sum is finite only if all its terms are.
    fixed, varying = ([v for v in given.values() if v.varies == varies] for varies in (False, True))
    checks: list[Any] = [
        np.isfinite(reduce(np.add, terms)) for terms in (fixed, [*varying, least]) if terms
    ]
    checks += [met for met, _, _ in module._limits(**given)]
    checks += trusted
    checks += [least >= 0] * module._HAS_DEAD_LOAD
    is_sound = reduce(np.bitwise_and, filter(_varies, checks))
    is_sound_before = reduce(np.bitwise_and, (c for c in checks if not _varies(c)), np.True_)
    load: Any = np.where(is_sound, 0.0 - least if module._SEEKS_GREATEST else least, np.nan)
    before, inside = (
        [
            f"{value.name} = {text}"
            for text, value in record.values.items()
            if value.varies == varies
        ]
        for varies in (False, True)
    )
    before += [f"if not {_text(is_sound_before)}:", "    out[:] = np.nan", "    return True"]
    inside += [f"out[i] = {load.name}", f"faults |= not {is_sound.name}"]
    body = [
        *before,
        "faults = False",
        "for i in range(out.size):",
        *(f"    {line}" for line in inside),
    ]
    names = "".join(f", x{n}" for n in range(len(given)))
    lines = (f"    {line}\n" for line in [*body, "return faults"])
    return f"import numpy as np\n\n\ndef kernel(out{names}):\n{''.join(lines)}"
