"""A generated module's formulas as one loop without branches, for Numba.

The module's own functions are run on stand-ins that write down each operation. What is repeated is
then done once, and what depends on no array is done before the loop.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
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

    def value(self, text: str, varies: bool) -> "_Value":
        return self.values.setdefault(text, _Value(self, f"v{len(self.values)}", varies))

    def applied(self, operation: str, arguments: tuple[Any, ...]) -> "_Value":
        form = _FORMS.get(operation) or f"np.{operation}({', '.join(['{}'] * len(arguments))})"
        texts = [_text(each) for each in arguments]
        if operation == "power" and isinstance(arguments[1], int):
            # Numba multiplies a whole power out.
            texts[1] = str(arguments[1])
        varies = any(isinstance(each, _Value) and each.varies for each in arguments)
        return self.value(form.format(*texts), varies)


@dataclass(eq=False)
class _Value(NDArrayOperatorsMixin):
    record: _Record
    name: str
    varies: bool

    def __array_ufunc__(self, ufunc: Any, _: str, *arguments: Any, **__: Any) -> "_Value":
        return self.record.applied(ufunc.__name__, arguments)

    def __array_function__(self, function: Any, _: Any, arguments: Any, __: Any) -> "_Value":
        return self.record.applied(function.__name__, arguments)


def _text(value: Any) -> str:
    if isinstance(value, _Value):
        return value.name
    if isinstance(value, bool | np.bool_):
        return str(bool(value))
    return f"({float(value)!r})" if math.isfinite(value) else f'float("{float(value)}")'


def kernel_source(module: Any, arrays: Collection[str]) -> str:
    """`kernel(out, *inputs)` writes NaN where it finds no load, and says whether it did so."""
    record = _Record()
    given = {
        name: record.value(f"x{n}[i]" if name in arrays else f"x{n}", name in arrays)
        for n, name in enumerate(module._INPUTS)
    }
    least: Any = record.value("np.inf", varies=True)
    for applies, value, *_ in module._regimes(np.less_equal, False, **given):
        least = np.where(applies & (value < least), value, least)
    is_sound = record.value("True", varies=True)
    for met, _, _ in module._checks(given):
        is_sound = is_sound & met
    for failed, _ in module._failures(least):
        is_sound = is_sound & ~failed
    load: Any = np.where(is_sound, 0.0 - least if module._SEEKS_GREATEST else least, np.nan)
    before, inside = (
        [
            f"{value.name} = {text}"
            for text, value in record.values.items()
            if value.varies == varies
        ]
        for varies in (False, True)
    )
    inside += [f"out[i] = {load.name}", f"faults += not {is_sound.name}"]
    body = [*before, "faults = 0", "for i in range(out.size):", *(f"    {line}" for line in inside)]
    names = "".join(f", x{n}" for n in range(len(given)))
    lines = (f"    {line}\n" for line in [*body, "return faults"])
    return f"import numpy as np\n\n\ndef kernel(out{names}):\n{''.join(lines)}"
