"""The inner steps of a module's iterations, as loops for Numba.

Each is recorded from the module's own functions, so the method is stated only once.
"""

from collections.abc import Callable
from functools import reduce
from operator import and_, or_
from typing import Any

import numpy as np

from yieldline.codegen.python.lanes import Lanes, lanes_of
from yieldline.codegen.python.tape import Tape, derivatives
from yieldline.derivations.minimiser.newton import _newton_step, _sizes, _stepped

# How many starts or roots are worked on side by side.
WIDTH = 64
Function = Callable[..., Any]


def scan_lanes(value: Function, margins: Function, counts: tuple[int, int, int], width: int) -> Lanes:
    """From the unknowns to the value, or inf, and by how much the margins are broken.

    `counts` are those of the unknowns, the inputs and the margins, whose weights follow the inputs.
    """
    tape = Tape()
    x = tape.arguments(counts[0], varies=True)
    given, weights = (tape.arguments(count, varies=False) for count in counts[1:])
    own, slack = value(*x, *given), margins(*x, *given)
    broken = sum(np.where(m >= 0, 0.0, -m) / w for m, w in zip(slack, weights, strict=True))
    is_allowed = reduce(and_, (margin >= 0 for margin in slack), np.abs(own) < np.inf)
    both = broken + own
    results = [np.where(is_allowed, own, np.inf), np.where(both == both, broken, np.inf)]
    return lanes_of(x, [*given, *weights], results, width, is_one_row=True)


def newton_lanes(
    margins: Function, slopes: Function, face: tuple[int, ...], count: int, inputs: int
) -> Lanes:
    """From the unknowns to the next ones, whether they have settled, and whether they still move.

    The low ends, the high ends and the units follow the inputs.
    """
    tape = Tape()
    x = tape.arguments(count, varies=True)
    given, *ends = (tape.arguments(n, varies=False) for n in (inputs, count, count, count))
    sides = list(zip(*ends, strict=True))
    found, slack = slopes(*x, *given), margins(*x, *given)
    gradients = [found[n * count : (n + 1) * count] for n in (0, *(index + 1 for index in face))]
    bends = [_second_derivatives(gradient, x) for gradient in gradients]
    size = [_sizes(*each) for each in zip(x, sides, strict=True)]
    step = _newton_step(gradients, bends, [slack[index] for index in face], size)
    there, is_settled, is_moving = zip(*map(_stepped, x, step, size, sides), strict=True)
    results = [*there, reduce(and_, is_settled), reduce(or_, is_moving)]
    return lanes_of(x, [*given, *(e for end in ends for e in end)], results, WIDTH, is_one_row=False)


def _second_derivatives(gradient: list[Any], x: list[Any]) -> list[list[Any]]:
    columns = [derivatives(gradient, unknown) for unknown in x]
    return [[columns[max(i, j)][min(i, j)] for j, _ in enumerate(x)] for i, _ in enumerate(x)]


def root_lanes(equation: Function, inputs: int) -> Lanes:
    """From the unknown to the miss and its slope."""
    tape = Tape()
    x, given = tape.arguments(1, varies=True), tape.arguments(inputs, varies=False)
    return lanes_of(x, given, list(equation(*x, *given)), WIDTH, is_one_row=False)
