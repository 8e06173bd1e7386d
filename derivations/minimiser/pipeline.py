"""Solve a problem within a time limit, and return only what has been verified."""

import math
from numbers import Real

from yieldline.derivations.errors import DerivationError, InputError, UndecidedError
from yieldline.derivations.minimiser.problem import Problem
from yieldline.derivations.minimiser.result import Minimum
from yieldline.derivations.minimiser.solving import numerically, symbolically
from yieldline.derivations.minimiser.verification import verified
from yieldline.derivations.worker import within

TIME_LIMIT = 60.0


def solved(problem: Problem, time_limit: float | None) -> Minimum:
    try:
        minimum = within(checked_limit(time_limit), symbolically, problem)
    except UndecidedError as reason:
        note = f"No closed form was found: {reason}."
    else:
        try:
            return verified(minimum)
        except DerivationError as fault:
            # A minimum at a corner where the expression is 0/0 escapes the symbolic search.
            note = f"The symbolic result failed verification and was discarded: {fault}."
    try:
        return verified(numerically(problem, note))
    except DerivationError as fault:
        raise DerivationError(
            f"{note} The numerical result failed verification: {fault}. "
            "Narrow the ranges so that they keep clear of poles, or allow more time."
        ) from None


def checked_limit(time_limit: float | None) -> float | None:
    if time_limit is None or time_limit == math.inf:
        return None
    if not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"The time limit is {time_limit!r}. Give a positive number of seconds.")
    return min(float(time_limit), 1e6)
