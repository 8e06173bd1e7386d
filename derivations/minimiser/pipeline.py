"""Solve a problem within a time limit, and return only what has been verified."""

from traceback import format_exc

from yieldline.derivations.errors import DerivationError, UndecidedError, warn_of_fault
from yieldline.derivations.minimiser.problem import Problem
from yieldline.derivations.minimiser.result import Minimum
from yieldline.derivations.minimiser.solving import minimise_numerically, minimise_symbolically
from yieldline.derivations.minimiser.verification import verify_minimum
from yieldline.derivations.worker import Worker


def find_minimum(problem: Problem, worker: Worker) -> Minimum:
    """The verified minimum: symbolic if that succeeds in the worker's time, and else numerical."""
    try:
        minimum = worker.run(minimise_symbolically, problem)
    except UndecidedError as reason:
        note = f"No closed form was found: {reason}."
    else:
        try:
            return verify_minimum(minimum)
        except DerivationError as fault:
            # A minimum at a corner where the expression is 0/0 escapes the symbolic search.
            note = f"The symbolic result failed verification and was discarded: {fault}."
            warn_of_fault(note.removesuffix("."), format_exc())
    try:
        return verify_minimum(minimise_numerically(problem, note))
    except DerivationError as fault:
        raise DerivationError(
            f"{note} The numerical result failed verification: {fault}. "
            "Narrow the ranges so that they keep clear of poles, or allow more time."
        ) from None
