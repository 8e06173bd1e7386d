"""Terms of a tape as a loop without branches over the lanes of a table, for Numba.

The table is flat, with one stretch of `width` numbers for each argument and each result. Fixed
distances in one array let the compiler see that it may take many lanes at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yieldline.codegen.python.elementary import IN_ARITHMETIC
from yieldline.codegen.python.lines import indented
from yieldline.codegen.python.tape import Tape, Term, needed_for, replayed

_FORMS = {
    "add": "{} + {}",
    "subtract": "{} - {}",
    "negative": "-{}",
    "multiply": "{} * {}",
    "divide": "{} / {}",
    "power": "{} ** {}",
    "absolute": "abs({})",
    "less": "{} < {}",
    "less_equal": "{} <= {}",
    "greater": "{} > {}",
    "greater_equal": "{} >= {}",
    "equal": "{} == {}",
    "not_equal": "{} != {}",
    "bitwise_and": "{} & {}",
    "bitwise_or": "{} | {}",
    "invert": "not {}",
    "where": "pick({}, {}, {})",
    # NaN must pass through these two, as it does in NumPy.
    "maximum": "pick(({0} < {1}) | ({1} != {1}), {1}, {0})",
    "minimum": "pick(({0} > {1}) | ({1} != {1}), {1}, {0})",
    "two_to": "from_bits(to_bits({} + 4503599627371519.0) << 52)",
    "exponent_of": "np.float64((to_bits({}) >> 52) - 1023)",
}
_HEAD = """import numpy as np

from yieldline.formulas.instructions import from_bits, pick, to_bits


def kernel(table, row):"""
_TRUTHS = {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal"}
_TRUTHS |= {"bitwise_and", "bitwise_or", "invert", "isfinite", "isnan", "isinf"}


@dataclass(frozen=True)
class Lanes:
    """The source of `kernel(table, row)`, and the terms that are worked out once for each row."""

    source: str
    fixed: list[Term]
    inputs: list[Term]

    def fixed_for(self, given: Sequence[Any], rows: int) -> Any:
        """A table with those terms in each row, for the given columns of inputs."""
        known = {term.number: column for term, column in zip(self.inputs, given, strict=True)}
        table = np.empty((rows, len(self.fixed)))
        for index, column in enumerate(replayed(self.fixed, known, {})):
            table[:, index] = column
        return table


def lanes_of(
    arguments: list[Term], inputs: list[Term], results: list[Any], width: int, *, is_one_row: bool
) -> Lanes:
    """The table holds the arguments, then the results, then the fixed terms of each lane's row.

    If all lanes belong to one row, the fixed terms are in `row` instead.
    """
    used = [*results, *(p for term in needed_for(results) if term.varies for p in term.parts)]
    fixed = list({p.number: p for p in used if isinstance(p, Term) and not p.varies}.values())
    tape = Tape()
    read = tape.arguments(len(arguments) + len(fixed), varies=True)
    # What only the fixed terms rest on is not read.
    known: dict[int, Any] = {term.number: np.nan for term in needed_for(fixed)}
    known |= {term.number: new for term, new in zip([*arguments, *fixed], read, strict=True)}
    known |= {term.number: known[term.number] != 0 for term in fixed if term.operation in _TRUTHS}
    written = replayed(results, known, IN_ARITHMETIC)
    before, inside = [], [f"v{n} = table[i + {n * width}]" for n, _ in enumerate(arguments)]
    for n, term in enumerate(read[len(arguments) :]):
        if is_one_row:
            before.append(f"{_text(term)} = row[{n}]")
        else:
            inside.append(f"{_text(term)} = table[i + {(term.number + len(results)) * width}]")
    inside += [f"{_text(term)} = {_formula(term)}" for term in needed_for(written) if term.parts]
    inside += [
        f"table[i + {n * width}] = {_text(r)}" for n, r in enumerate(written, len(arguments))
    ]
    body = [*before, f"for i in range({width}):", *indented(inside)]
    return Lanes("\n".join([_HEAD, *indented(body), ""]), fixed, inputs)


def _formula(term: Term) -> str:
    call = f"np.{term.operation}({', '.join(['{}'] * len(term.parts))})"
    return _FORMS.get(term.operation, call).format(*map(_text, term.parts))


def _text(part: Any) -> str:
    if isinstance(part, Term):
        return f"v{part.number}"
    if isinstance(part, bool | np.bool_):
        return str(part)
    return f"({float(part)!r})".replace("inf", "np.inf").replace("nan", "np.nan")
