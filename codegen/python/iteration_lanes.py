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


def scan_lanes(
    value: Function, margins: Function, counts: tuple[int, int, int], width: int
) -> Lanes:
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


def newton_lanes(slopes: Function, face: tuple[int, ...], count: int, inputs: int) -> Lanes:
    """From the state of a start to the next, and whether it has settled, is given up, or goes on.

    The state is the unknowns, and how far past a side each last aimed. The inputs are followed by
    the low ends, the high ends, the units, and 1 for a patient search or else 0.
    """
    tape = Tape()
    x, before = (tape.arguments(count, varies=True) for _ in range(2))
    fixed = tape.arguments(inputs + 3 * count + 1, varies=False)
    given, sides = fixed[:inputs], [fixed[inputs + n : -1 : count] for n in range(count)]
    found = [slopes(which, *x, *given) for which in (0, *(index + 1 for index in face))]
    gradients, gaps = [own[:count] for own in found], [own[count] for own in found[1:]]
    bends = [_second_derivatives(gradient, x) for gradient in gradients]
    size = [_sizes(*each) for each in zip(x, sides, strict=True)]
    step = _newton_step(gradients, bends, gaps, size)
    there, past, settled, moving, stuck = zip(
        *map(_stepped, x, before, step, size, sides), strict=True
    )
    is_given_up = reduce(or_, stuck) & (fixed[-1] == 0)
    is_going = reduce(or_, moving) & ~is_given_up
    results = [*there, *past, reduce(and_, settled), is_given_up, is_going]
    return lanes_of([*x, *before], fixed, results, WIDTH, is_one_row=False)


def _second_derivatives(gradient: list[Any], x: list[Any]) -> list[list[Any]]:
    columns = [derivatives(gradient, unknown) for unknown in x]
    return [[columns[max(i, j)][min(i, j)] for j, _ in enumerate(x)] for i, _ in enumerate(x)]


def root_lanes(equation: Function, inputs: int) -> Lanes:
    """From the unknown to the miss and its slope."""
    tape = Tape()
    x, given = tape.arguments(1, varies=True), tape.arguments(inputs, varies=False)
    return lanes_of(x, given, list(equation(*x, *given)), WIDTH, is_one_row=False)
